//! Text that jsoncpp rejects, or accepts only by passing over a part of it.
//!
//! Terminal uses that reader with its default settings (`SettingsLoader::_parseJSON` in
//! `CascadiaSettingsSerialization.cpp`).

use serde_json::Value;

use crate::json::{self, Edit, Fault, FaultKind, Json, Kind, Node, Span, string};
use crate::lint::check::Check;
use crate::lint::escapes::Literal;
use crate::lint::faults::{fault_message, has_doubled_quotes};
use crate::lint::problem::Certainty::{Certain, Guess};
use crate::lint::problem::{Certainty, Problem, Severity};
use crate::lint::quote::quoted;
use crate::lint::rule::{Needs, Rule, Topic};

/// How far a line is searched, so that many faults on one line still take linear time.
const LONGEST_LINE: usize = 1024;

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
    let staying = StayingFaults::of(json);
    for &fault in json.faults() {
        if has_own_rule(fault.kind) {
            continue;
        }
        let problem = check.report(&SYNTAX, fault.span, fault_message(json, fault));
        if let Some(node) = node_at_fault(json, fault) {
            offer_syntax_fix(problem, fault, node, staying.certainty(json, fault));
        }
    }
}

/// The faults that have no certain fix.
///
/// What looks like a missing comma beside one of them may be only its echo.
struct StayingFaults {
    /// Sorted.
    lines: Vec<usize>,
}

impl StayingFaults {
    fn of(json: &Json) -> Self {
        let faults = json.faults().iter();
        let staying = faults.filter(|&&fault| !is_plain_slip(json, fault));
        let mut lines: Vec<_> = staying.map(|fault| json.line(fault.span.start())).collect();
        lines.sort_unstable();
        Self { lines }
    }

    /// Whether the usual fix for `fault` may be made unasked.
    fn certainty(&self, json: &Json, fault: Fault) -> Certainty {
        let line = json.line(fault.span.start());
        let next = self.lines.partition_point(|&staying| staying + 1 < line);
        let is_beside = self.lines.get(next).is_some_and(|&next| next <= line + 1);
        Certainty::certain_if(!is_beside && !json.is_derailed())
    }
}

/// Whether the fault, taken alone, has one right answer.
fn is_plain_slip(json: &Json, fault: Fault) -> bool {
    let text = json.slice(fault.span);
    match fault.kind {
        FaultKind::MissingComma | FaultKind::HashComment => !may_be_in_string(json, fault.span),
        FaultKind::BareWord => bare_word_as_json(text).is_some(),
        FaultKind::ForeignQuotes => has_plain_contents(text),
        FaultKind::BadEscape => json
            .node_at(fault.span.start())
            .is_some_and(|node| Literal::at(node, fault.span).certainty() == Certain),
        FaultKind::MissingColon => !follows_value_closely(json, fault.span),
        FaultKind::ExtraComma
        | FaultKind::UnquotedKey
        | FaultKind::OddSpace
        | FaultKind::CommentBeforeColon
        | FaultKind::CommentBeforeListEnd => true,
        _ => false,
    }
}

/// In `"echo "#1" done"` and `"ls "//host/a""`, what looks like a comment is more of the string.
fn may_be_in_string(json: &Json, place: Span) -> bool {
    let (before, after) = json.text().split_at(place.start());
    let after = after[..after.floor_char_boundary(LONGEST_LINE)].trim_start_matches(' ');
    before.trim_end_matches(' ').ends_with('"')
        && after.starts_with(['#', '/'])
        && after.lines().next().is_some_and(|line| line.contains('"'))
}

/// Whether the key that ends at `end` has no comma between it and a string before it, as `"b"` in
/// `"run" "b" "c"`. Those are more likely one command's words than two slips.
fn follows_value_closely(json: &Json, end: Span) -> bool {
    let before = json.text()[..end.start()].strip_suffix('"');
    let before_key = before.and_then(|before| before.rsplit_once('"'));
    before_key.is_some_and(|(before, _)| before.trim_end_matches(' ').ends_with('"'))
}

/// Whether nothing in a string with single or curly quotes can be read in two ways.
///
/// `''` is PowerShell's apostrophe, `\'` may end a folder's path, and curly quotes within were
/// probably straight once too.
fn has_plain_contents(source: &str) -> bool {
    let raw = without_quotes(source);
    let has_path = raw.replace(r"\'", "").replace(r"\\", "").contains('\\');
    let is_doubtful = if source.starts_with('\'') {
        raw.replace(r"\'", "").contains('\'') || !source.ends_with('\'')
    } else {
        raw.contains(['“', '”', '„', '‘', '’', '"'])
    };
    !(is_doubtful || (has_path && raw.contains(r"\'")))
}

fn without_quotes(source: &str) -> &str {
    let mut characters = source.chars();
    characters.next();
    characters.next_back();
    characters.as_str()
}

/// Changes only the quotes of a string. Its other backslashes are for their own rules to judge.
fn in_double_quotes(source: &str) -> String {
    let mut text = String::from('"');
    let mut is_escaped = false;
    for character in without_quotes(source).chars() {
        match character {
            '\'' if is_escaped => text.truncate(text.len() - 1),
            '"' if !is_escaped => text.push('\\'),
            _ => {}
        }
        text.push(character);
        is_escaped = character == '\\' && !is_escaped;
    }
    text + "\""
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

fn offer_syntax_fix(problem: &mut Problem, fault: Fault, node: Node<'_>, certainty: Certainty) {
    let span = fault.span;
    let text = node.json().slice(span);
    let requote = move |node: Node<'_>| vec![with_double_quotes(node, span)];
    let mut replace = |certainty, title, new_text: &str| {
        problem.offer_edit(certainty, title, Edit::replace(span, new_text));
    };
    match fault.kind {
        FaultKind::MissingComma => replace(certainty, "Add the comma", ","),
        FaultKind::ExtraComma => replace(certainty, "Remove the comma", ""),
        FaultKind::MissingColon => replace(certainty, "Add the colon", ":"),
        FaultKind::HashComment => replace(certainty, "Use //", "//"),
        FaultKind::OddSpace => {
            // A character without width, such as a stray BOM, is not replaced but removed.
            let width = text.chars().filter(|c| c.is_whitespace()).count();
            replace(Certain, "Use plain spaces", &" ".repeat(width));
        }
        FaultKind::UnclosedString => replace(Guess, "Close the string", &format!("{text}\"")),
        FaultKind::MissingOpenBrace => replace(Guess, "Add the {", &format!("{{ {text}")),
        FaultKind::BareWord => match bare_word_as_json(text) {
            Some(value) => replace(certainty, "Write it as JSON", &value.to_string()),
            None => replace(Guess, "Quote it", &string::quote(text)),
        },
        FaultKind::ForeignQuotes => {
            replace(certainty, "Use double quotes", &in_double_quotes(text));
        }
        FaultKind::UnquotedKey => problem.offer(certainty, "Quote the key", node, requote),
        FaultKind::InnerQuotes if has_doubled_quotes(text) => {
            let raw = without_quotes(text).replace("\"\"", "\\\"");
            replace(Guess, "Escape the quotes", &format!("\"{raw}\""));
        }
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
    let staying = StayingFaults::of(json);
    for &fault in json.faults() {
        let (title, mend): (_, MendComments) = match fault.kind {
            FaultKind::CommentBeforeColon => ("Move the comment", put_colon_first),
            FaultKind::CommentBeforeListEnd => ("Mend the list", mend_list_end),
            _ => continue,
        };
        let problem = check.report(&MISPLACED_COMMENT, fault.span, fault_message(json, fault));
        if let Some(node) = node_at_fault(json, fault) {
            let certainty = staying.certainty(json, fault);
            problem.offer(certainty, title, node, move |node| mend(node, fault.span));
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
        "Terminal takes {} for a comma only because a comment stands before it, and from 1.25 \
         it drops the whole file. Write a comma.",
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
    fn no_punctuation_is_fixed_beside_a_fault_that_stays() {
        for members in [
            r#""commandline": "a.exe" "-i""#,
            r#""commandline": "a.exe" "b" "c""#,
            "\"commandline\": \"echo \"#1\" done\",\n\"hidden\": true",
            "\"commandline\": \"ls \"//host/a\"\",\n\"hidden\": true",
            "\"tabColor\": #FF80,\n\"hidden\": true",
            "\"tabTitle\": 'it''s'",
            "\"hidden\": true\n\n\n\"font\": {",
        ] {
            let case = Case::profile(members);
            assert_eq!(case.all_fixed(), case.subject().fragment.json.text());
        }
    }

    #[test]
    fn damage_is_called_by_its_name() {
        for (text, cause) in [
            ("[\n«<<<<<<< HEAD»\n1\n=======\n2\n>>>>>>> b\n]", "conflict"),
            ("Here it is:\n«```json»\n{}\n```", "Markdown"),
            (r#"{"profiles": [{"name": «"Ac»"#, "cut off"),
            (r#"{"profiles": [{"name":«»"#, "cut off"),
            (r#"{«""profiles""»: []}"#, "doubled quotes"),
            (r#"{«{»"profiles": []}}"#, "doubled braces"),
        ] {
            Case::file(text).fires(&SYNTAX, cause);
        }
        Case::profile(r#""commandline": «"pwsh -c ""hi"""»"#)
            .fires(&SYNTAX, "doubled quotes")
            .guesses(r#""commandline": "pwsh -c \"hi\"""#);
        Case::profile(r#""tabColor": «#FF80»"#).fires(&SYNTAX, "the color #FF80");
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
    fn a_token_after_a_comment_passes_for_a_comma_up_to_1_24() {
        let case = Case::profile(r#""hidden": true /**/ «;» "elevate": true"#);
        case.clone()
            .fires(&SYNTAX, "comma")
            .fixes_to(r#""hidden": true /**/ , "elevate": true"#);
        case.version("1.24")
            .fires(&STRAY_TEXT, r#"takes ";" for a comma"#)
            .guesses(r#""hidden": true /**/ , "elevate": true"#);
    }
}
