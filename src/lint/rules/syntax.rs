//! Text that jsoncpp rejects, or accepts only by passing over a part of it.
//!
//! Terminal uses that reader with its default settings (`SettingsLoader::_parseJSON` in
//! `CascadiaSettingsSerialization.cpp`).

use serde_json::Value;

use crate::json::{self, Edit, Fault, FaultKind, Json, Kind, Node, Span, string};
use crate::lint::check::Check;
use crate::lint::faults::fault_message;
use crate::lint::problem::Certainty::{Certain, Guess};
use crate::lint::problem::{Problem, Severity};
use crate::lint::quote::quoted;
use crate::lint::rule::{Needs, Rule, Topic};

pub static SYNTAX: Rule = Rule {
    code: "syntax",
    severity: Severity::Error,
    topic: Topic::Syntax,
    needs: Needs::Text,
    summary: "The text is not JSON as Terminal reads it: quotes, commas, colons, brackets, bare \
              words, `#` comments, odd spaces, or nesting past 1,000.",
    search: Some(syntax),
};

fn syntax(check: &mut Check<'_>) {
    let json = check.json;
    for &fault in json.faults() {
        if has_own_rule(fault.kind) {
            continue;
        }
        let problem = check.report(&SYNTAX, fault.span, fault_message(json, fault));
        if let Some(node) = node_at_fault(json, fault) {
            offer_syntax_fix(problem, fault, node);
        }
    }
}

/// These faults are reported as `unescaped-backslash`, `empty-fragment` and `misplaced-comment`.
fn has_own_rule(kind: FaultKind) -> bool {
    matches!(
        kind,
        FaultKind::BadEscape
            | FaultKind::NoValue
            | FaultKind::CommentBeforeColon
            | FaultKind::CommentBeforeListEnd
    )
}

/// The innermost node at the fault. For a fault outside the root, that is the root.
fn node_at_fault(json: &Json, fault: Fault) -> Option<Node<'_>> {
    json.node_at(fault.span.start()).or(json.root())
}

fn offer_syntax_fix(problem: &mut Problem, fault: Fault, node: Node<'_>) {
    let span = fault.span;
    let text = node.json().slice(span);
    let requote = move |node: Node<'_>| vec![with_double_quotes(node, span)];
    let mut replace = |certainty, title, new_text: &str| {
        problem.offer_edit(certainty, title, Edit::replace(span, new_text));
    };
    match fault.kind {
        FaultKind::MissingComma => replace(Certain, "Add the comma", ","),
        FaultKind::ExtraComma => replace(Certain, "Remove the comma", ""),
        FaultKind::MissingColon => replace(Certain, "Add the colon", ":"),
        FaultKind::HashComment => replace(Certain, "Use //", "//"),
        FaultKind::OddSpace => {
            // A character without width, such as a stray BOM, is not replaced but removed.
            let width = text.chars().filter(|c| c.is_whitespace()).count();
            replace(Certain, "Use plain spaces", &" ".repeat(width));
        }
        FaultKind::UnclosedString => replace(Guess, "Close the string", &format!("{text}\"")),
        FaultKind::MissingOpenBrace => replace(Guess, "Add the {", &format!("{{ {text}")),
        FaultKind::BareWord => match bare_word_as_json(text) {
            Some(value) => replace(Certain, "Write it as JSON", &value.to_string()),
            None => replace(Guess, "Quote it", &string::quote(text)),
        },
        FaultKind::ForeignQuotes => problem.offer(Certain, "Use double quotes", node, requote),
        FaultKind::UnquotedKey => problem.offer(Certain, "Quote the key", node, requote),
        FaultKind::InnerQuotes => problem.offer(Guess, "Escape the quotes", node, requote),
        FaultKind::Unclosed(start) => {
            problem.offer(Guess, "Close it", node, move |node| {
                close(node.json(), start)
            });
        }
        _ => {}
    }
}

/// Rewrites the node's value or its key, whichever is at `span`, as a sound string.
fn with_double_quotes(node: Node<'_>, span: Span) -> Edit {
    let text = if span == node.span() {
        node.as_str().unwrap_or_default()
    } else {
        node.key()
    };
    Edit::replace(span, string::quote(&text))
}

/// Reads what other languages allow: Python's `True`, PowerShell's `$null`, and `.5`.
fn bare_word_as_json(word: &str) -> Option<Value> {
    match word.to_lowercase().trim_start_matches('$') {
        "true" => Some(true.into()),
        "false" => Some(false.into()),
        "null" => Some(Value::Null),
        fraction if fraction.starts_with('.') => {
            let number: f64 = fraction.parse().ok()?;
            number.is_finite().then(|| json::number(number))
        }
        _ => None,
    }
}

/// Closes the list or object that opens at `start`, after the last thing that was read into it.
fn close(json: &Json, start: usize) -> Vec<Edit> {
    let Some(unclosed) = json.node_at(start) else {
        return Vec::new();
    };
    let last = unclosed.last_child();
    let end = last.map_or(start + 1, |last| last.span().end());
    let bracket = if unclosed.is(Kind::List) { "]" } else { "}" };
    vec![Edit::insert(end, bracket)]
}

pub static MISPLACED_COMMENT: Rule = Rule {
    code: "misplaced-comment",
    severity: Severity::Error,
    topic: Topic::Comments,
    needs: Needs::Text,
    summary: "A comment stands after a list's trailing comma, alone in a list, or between a key \
              and its colon.",
    search: Some(misplaced_comment),
};

fn misplaced_comment(check: &mut Check<'_>) {
    let json = check.json;
    for &fault in json.faults() {
        let (title, mend): (_, MendComments) = match fault.kind {
            FaultKind::CommentBeforeColon => ("Move the comment", put_colon_first),
            FaultKind::CommentBeforeListEnd => ("Mend the list", mend_list_end),
            _ => continue,
        };
        let problem = check.report(&MISPLACED_COMMENT, fault.span, fault_message(json, fault));
        if let Some(node) = node_at_fault(json, fault) {
            problem.offer(Certain, title, node, move |node| mend(node, fault.span));
        }
    }
}

/// Takes the node at the comments, and their span.
type MendComments = fn(Node<'_>, Span) -> Vec<Edit>;

fn put_colon_first(member: Node<'_>, comments: Span) -> Vec<Edit> {
    let rest = &member.json().text()[comments.end()..];
    let colon = comments.end() + rest.find([':', '=']).unwrap_or_default();
    vec![
        Edit::insert(member.head().end(), ":"),
        Edit::delete(Span::new(colon, colon + 1)),
    ]
}

/// Removes the list's trailing comma, or moves the comments out of a list without items.
fn mend_list_end(node: Node<'_>, comments: Span) -> Vec<Edit> {
    let is_their_list = |outer: &Node<'_>| outer.is(Kind::List) && outer.span().covers(comments);
    let Some(list) = node.ancestors().find(is_their_list) else {
        return Vec::new();
    };
    match list.last_child() {
        Some(last) => Vec::from_iter(last.comma().map(Edit::delete)),
        None => vec![
            list.comments_above(list.json().comments_in(comments)),
            Edit::replace(list.span(), "[]"),
        ],
    }
}

pub static STRAY_TEXT: Rule = Rule {
    code: "stray-text",
    severity: Severity::Warning,
    topic: Topic::Syntax,
    needs: Needs::Tree,
    summary: "Terminal passes over text after the root value, or takes a stray token after a \
              comment for a comma.",
    search: Some(stray_text),
};

fn stray_text(check: &mut Check<'_>) {
    let json = check.json;
    let Some(root) = json.root().filter(|root| root.is(Kind::Object)) else {
        return;
    };
    if let Some(rest) = json.after_root() {
        report_text_after_root(check, root, rest);
    }
    // Without a comment there is no such token, and beside a fault it is that fault's `;`.
    if !json.faults().is_empty() || json.comments_in(root.span()).is_empty() {
        return;
    }
    for separator in json.nodes().filter_map(Node::comma) {
        if json.slice(separator) != "," {
            report_token_for_comma(check, separator);
        }
    }
}

fn report_text_after_root(check: &mut Check<'_>, root: Node<'_>, rest: Span) {
    let message = format!(
        "Terminal ignores everything from here on: the root object already ends on line {}. \
         Move this into that object, or remove it.",
        check.json.line(root.span().end())
    );
    let problem = check.report(&STRAY_TEXT, rest, message);
    problem.offer_edit(Guess, "Remove it", Edit::delete(rest));
}

fn report_token_for_comma(check: &mut Check<'_>, token: Span) {
    let message = format!(
        "Terminal takes {} for a comma only because a comment stands before it, and builds with \
         a newer JSON reader drop the whole file. Write a comma.",
        quoted(check.json.slice(token))
    );
    let problem = check.report(&STRAY_TEXT, token, message);
    problem.offer_edit(Guess, "Write a comma", Edit::replace(token, ","));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::testing::Case;

    #[test]
    fn quotes_are_fixed() {
        Case::profile(r#""tabTitle": «'it\'s "x"'»"#)
            .fires(&SYNTAX, "single quotes")
            .fixes_to(r#""tabTitle": "it's \"x\"""#);
        Case::profile(r#"«“tabTitle”»: "x""#)
            .fires(&SYNTAX, "curly quotes")
            .fixes_to(r#""tabTitle": "x""#);
        Case::profile(r#"«tabTitle»: "x""#)
            .fires(&SYNTAX, "the key tabTitle needs double quotes")
            .fixes_to(r#""tabTitle": "x""#);
    }

    #[test]
    fn commas_and_colons_are_fixed() {
        Case::profile("\"hidden\": true«» // why\n\"elevate\": true")
            .fires(&SYNTAX, "a comma is missing")
            .fixes_to("\"hidden\": true, // why\n\"elevate\": true");
        Case::profile(r#"«,» "hidden": true"#)
            .fires(&SYNTAX, "no value before it")
            .fixes_to(r#" "hidden": true"#);
        Case::profile(r#""hidden" «=» true"#)
            .fires(&SYNTAX, "a colon must follow")
            .fixes_to(r#""hidden" : true"#);
    }

    #[test]
    fn what_other_languages_allow_is_fixed() {
        Case::profile(r#""hidden": «True»"#)
            .fires(&SYNTAX, "lower case")
            .fixes_to(r#""hidden": true"#);
        Case::profile(r#""backgroundImageOpacity": «.5»"#)
            .fires(&SYNTAX, ".5 is not a JSON value")
            .fixes_to(r#""backgroundImageOpacity": 0.5"#);
        Case::profile("«#» why\n")
            .fires(&SYNTAX, "does not start a comment")
            .fixes_to("// why\n");
        Case::profile("«\u{A0}»\"hidden\": true")
            .fires(&SYNTAX, "U+00A0")
            .fixes_to(" \"hidden\": true");
    }

    #[test]
    fn comments_and_a_trailing_comma_in_an_object_are_fine() {
        Case::profile("/* fine */ \"hidden\": true, // fine too\n").is_fine_by(&SYNTAX);
    }

    #[test]
    fn other_slips_get_a_guess() {
        Case::profile(r#""background": «#102030»"#)
            .fires(&SYNTAX, "Text needs double quotes")
            .guesses(r##""background": "#102030""##);
        Case::profile(r#""commandline": «"sh -c "ls""»"#)
            .fires(&SYNTAX, "ends it early")
            .guesses(r#""commandline": "sh -c \"ls\"""#);
        Case::list("profiles", r#"{"name": "A", «{»"name": "B"}"#)
            .fires(&SYNTAX, "not closed")
            .guesses(r#"{"name": "A"}, {"name": "B"}"#);
    }

    #[test]
    fn misplaced_comments_are_kept_and_mended() {
        Case::list("profiles", "{\"name\": \"A\"},\n«// old»\n")
            .fires(&MISPLACED_COMMENT, "Remove the comma")
            .fixes_to("{\"name\": \"A\"}\n// old\n");
        Case::profile("\"hidden\" «/* why */» : true")
            .fires(&MISPLACED_COMMENT, "after the colon")
            .fixes_to("\"hidden\": /* why */  true");
        Case::profile("\n\"bellSound\": [ «// none»\n]")
            .fires(&MISPLACED_COMMENT, "an empty list")
            .fixes_to("\n// none\n\"bellSound\": []");
        Case::list("profiles", "{\"name\": \"A\"} // old\n").is_fine_by(&MISPLACED_COMMENT);
    }

    #[test]
    fn text_after_the_root_is_a_warning() {
        let sound = r#"{"profiles": [{"name": "A"}]}"#;
        Case::file(&format!("{sound}«}}»\n"))
            .fires(&STRAY_TEXT, "ends on line 1")
            .guesses(&format!("{sound}\n"));
        Case::file(&format!("{sound} // the end")).is_fine_by(&STRAY_TEXT);
    }

    #[test]
    fn a_token_after_a_comment_passes_for_a_comma() {
        Case::profile(r#""hidden": true /**/ «;» "elevate": true"#)
            .fires(&STRAY_TEXT, r#"takes ";" for a comma"#)
            .guesses(r#""hidden": true /**/ , "elevate": true"#);
    }
}
