use serde_json::Value;

use crate::json::{self, Edit, Fault, FaultKind, Json, Kind, MAX_DEPTH, Node, Span, string};
use crate::lint::check::Check;
use crate::lint::problem::Certainty::{Certain, Guess};
use crate::lint::problem::{Problem, Rule, Severity, printable, quoted};

pub static SYNTAX: Rule = Rule {
    code: "syntax",
    severity: Severity::Error,
    summary: "The text is not JSON as Terminal reads it: quotes, commas, colons, brackets, bare words, `#` comments, \
              odd spaces, or nesting past 1,000.",
    check: |check| {
        use FaultKind::*;
        report_faults(check, |kind| {
            !matches!(
                kind,
                BadEscape | NoValue | CommentBeforeColon | CommentBeforeListEnd
            )
        });
    },
};

pub static MISPLACED_COMMENT: Rule = Rule {
    code: "misplaced-comment",
    severity: Severity::Error,
    summary: "A comment stands after a list's trailing comma, alone in a list, or between a key and its colon.",
    check: |check| {
        report_faults(check, |kind| {
            matches!(
                kind,
                FaultKind::CommentBeforeColon | FaultKind::CommentBeforeListEnd
            )
        })
    },
};

pub static STRAY_TEXT: Rule = Rule {
    code: "stray-text",
    severity: Severity::Warning,
    summary: "Terminal passes over text after the root value, or takes a stray token after a comment for a comma.",
    check: |check| {
        let Some(root) = check.root().filter(|root| root.is(Kind::Object)) else {
            return;
        };
        if let Some(rest) = check.json.after_root() {
            let line = check.json.line(root.span().end());
            let message = format!(
                "Terminal ignores everything from here on: the root object already ends on line {line}. \
                 Move this into that object, or remove it."
            );
            check
                .report(rest, message)
                .offer_edit(Guess, "Remove it", root, Edit::delete(rest));
        }
        if check.json.faults().is_empty() && !check.json.comments_in(root.span()).is_empty() {
            for stray in check
                .json
                .nodes()
                .filter_map(Node::comma)
                .filter(|&comma| check.json.slice(comma) != ",")
                .collect::<Vec<_>>()
            {
                let message = format!(
                    "Terminal takes {} for a comma only because a comment stands before it, and builds with a newer \
                     JSON reader drop the whole file. Write a comma.",
                    quoted(check.json.slice(stray))
                );
                check.report(stray, message).offer_edit(
                    Guess,
                    "Write a comma",
                    root,
                    Edit::replace(stray, ","),
                );
            }
        }
    },
};

fn report_faults(check: &mut Check<'_>, is_mine: fn(FaultKind) -> bool) {
    let json = check.json;
    for &fault in json.faults().iter().filter(|fault| is_mine(fault.kind)) {
        let problem = check.report(
            fault.span,
            format!(
                "Terminal drops the whole file: {}.",
                describe_fault(json, fault)
            ),
        );
        if let Some(node) = json.node_at(fault.span.start()).or(json.root()) {
            offer_fix(problem, fault, node);
        }
    }
}

/// The cause of a fault and its cure, as part of a sentence.
pub fn describe_fault(json: &Json, Fault { kind, span }: Fault) -> String {
    let text = json.slice(span);
    let fixed = match kind {
        FaultKind::ForeignQuotes if text.starts_with('\'') => {
            "this string has single quotes. Use straight double quotes"
        }
        FaultKind::ForeignQuotes => "this string has curly quotes. Use straight double quotes",
        FaultKind::BadEscape => {
            r"a backslash in this string starts no escape. Write each backslash of a path twice: \\"
        }
        FaultKind::InnerQuotes => r#"a quote inside this string ends it early. Write it as \""#,
        FaultKind::MissingComma => "a comma is missing here",
        FaultKind::ExtraComma => "this comma has no value before it. Remove it",
        FaultKind::MissingColon => "a colon must follow the key",
        FaultKind::CommentBeforeColon => {
            "a comment stands between a key and its colon. Move it after the colon"
        }
        FaultKind::CommentBeforeListEnd => {
            "a comment stands where the list's next item should. Remove the comma before it, or move it out of an empty list"
        }
        FaultKind::HashComment => "# does not start a comment. Use //",
        FaultKind::UnclosedString => "this string has no closing quote",
        FaultKind::UnclosedComment => "this comment has no closing */",
        FaultKind::MissingOpenBrace => {
            "this key stands directly in a list. A { before it, or a ] to end the list, is missing"
        }
        FaultKind::NoValue => "it holds no JSON",
        FaultKind::UnquotedKey => {
            return format!("the key {} needs double quotes", printable(text));
        }
        FaultKind::MissingValue => return format!("the key {} has no value", printable(text)),
        FaultKind::Unexpected => {
            return format!(
                "{} does not belong here. Check the brackets and quotes before it",
                quoted(text)
            );
        }
        FaultKind::TooDeep => {
            return format!("lists and objects are nested more than {MAX_DEPTH} deep");
        }
        FaultKind::BareWord => {
            return format!(
                "{} is not a JSON value. Text needs double quotes; true, false and null are lower case",
                printable(text)
            );
        }
        FaultKind::OddSpace => {
            let code = text.chars().next().map_or(0, u32::from);
            return format!(
                "this is a no-break space or another invisible character (U+{code:04X}). Use a plain space"
            );
        }
        FaultKind::Unclosed(start) => {
            let (noun, bracket) = if json.text()[start..].starts_with('[') {
                ("list", ']')
            } else {
                ("object", '}')
            };
            return format!(
                "the {noun} that opens on line {} is not closed. A {bracket} is missing here or earlier",
                json.line(start)
            );
        }
    };
    fixed.into()
}

/// `node` is the innermost one at the fault.
fn offer_fix(problem: &mut Problem, Fault { kind, span }: Fault, node: Node<'_>) {
    let text = node.json().slice(span);
    let requoted = || {
        string::quote(&if span == node.span() {
            node.as_str().unwrap_or_default()
        } else {
            node.key()
        })
    };
    let (certainty, title, new) = match kind {
        FaultKind::ForeignQuotes => (Certain, "Use double quotes", requoted()),
        FaultKind::UnquotedKey => (Certain, "Quote the key", requoted()),
        FaultKind::InnerQuotes => (Guess, "Escape the quotes", requoted()),
        FaultKind::MissingComma => (Certain, "Add the comma", ",".into()),
        FaultKind::ExtraComma => (Certain, "Remove the comma", String::new()),
        FaultKind::MissingColon => (Certain, "Add the colon", ":".into()),
        FaultKind::HashComment => (Certain, "Use //", "//".into()),
        FaultKind::OddSpace => (
            Certain,
            "Use plain spaces",
            " ".repeat(text.chars().filter(|c| c.is_whitespace()).count()),
        ),
        FaultKind::UnclosedString => (Guess, "Close the string", format!("{text}\"")),
        FaultKind::MissingOpenBrace => (Guess, "Add the {", format!("{{ {text}")),
        FaultKind::BareWord => match bare_word_as_json(text) {
            Some(value) => (Certain, "Write it as JSON", value.to_string()),
            None => (Guess, "Quote it", string::quote(text)),
        },
        FaultKind::CommentBeforeColon => {
            return problem.offer(Certain, "Move the comment", node, move |member| {
                colon_first(member, span)
            });
        }
        FaultKind::CommentBeforeListEnd => {
            return problem.offer(Certain, "Mend the list", node, move |near| {
                mend_list_end(near, span)
            });
        }
        FaultKind::Unclosed(start) => {
            return problem.offer(Guess, "Close it", node, move |near| {
                close(near.json(), start)
            });
        }
        _ => return,
    };
    problem.offer_edit(certainty, title, node, Edit::replace(span, new));
}

fn bare_word_as_json(word: &str) -> Option<Value> {
    match word.to_lowercase().trim_start_matches('$') {
        "true" => Some(true.into()),
        "false" => Some(false.into()),
        "null" => Some(Value::Null),
        fraction if fraction.starts_with('.') => fraction
            .parse()
            .ok()
            .filter(|n: &f64| n.is_finite())
            .map(json::number),
        _ => None,
    }
}

fn colon_first(member: Node<'_>, comments: Span) -> Vec<Edit> {
    let rest = &member.json().text()[comments.end()..];
    let colon = comments.end() + rest.find([':', '=']).unwrap_or_default();
    vec![
        Edit::insert(member.head().end(), ":"),
        Edit::delete(Span::new(colon, colon + 1)),
    ]
}

fn mend_list_end(near: Node<'_>, comments: Span) -> Vec<Edit> {
    let Some(list) = near
        .ancestors()
        .find(|node| node.is(Kind::List) && node.span().covers(comments))
    else {
        return Vec::new();
    };
    match list.last_child() {
        Some(last) => last.comma().map(Edit::delete).into_iter().collect(),
        None => vec![
            list.comments_above(near.json().comments_in(comments)),
            Edit::replace(list.span(), "[]"),
        ],
    }
}

fn close(json: &Json, start: usize) -> Vec<Edit> {
    let Some(open) = json.node_at(start) else {
        return Vec::new();
    };
    let end = open
        .last_child()
        .map_or(start + 1, |last| last.span().end());
    vec![Edit::insert(
        end,
        if open.is(Kind::List) { "]" } else { "}" },
    )]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::testing::Case;

    #[test]
    fn slips_with_one_right_answer_are_fixed() {
        for (before, mention, after) in [
            (
                r#""tabTitle": 'it\'s "x"'"#,
                "single quotes",
                r#""tabTitle": "it's \"x\"""#,
            ),
            (r#"“tabTitle”: "x""#, "curly quotes", r#""tabTitle": "x""#),
            (r#"tabTitle: "x""#, "tabTitle", r#""tabTitle": "x""#),
            (
                "\"hidden\": true // why\n\"elevate\": true",
                "comma",
                "\"hidden\": true, // why\n\"elevate\": true",
            ),
            (r#", "hidden": true"#, "comma", r#" "hidden": true"#),
            (r#""hidden" = true"#, "colon", r#""hidden" : true"#),
            (r#""hidden": True"#, "lower case", r#""hidden": true"#),
            (
                r#""backgroundImageOpacity": .5"#,
                ".5",
                r#""backgroundImageOpacity": 0.5"#,
            ),
            ("# why\n", "#", "// why\n"),
            ("\u{A0}\"hidden\": true", "U+00A0", " \"hidden\": true"),
        ] {
            Case::profile(before)
                .fires(&SYNTAX, mention)
                .fixes_to(after);
        }
        Case::profile("/* fine */ \"hidden\": true, // fine too\n").is_fine_by(&SYNTAX);
    }

    #[test]
    fn other_slips_get_a_guess() {
        Case::profile(r#""background": #102030"#)
            .fires(&SYNTAX, "quotes")
            .guesses(r##""background": "#102030""##);
        Case::profile(r#""commandline": "sh -c "ls"""#)
            .fires(&SYNTAX, "quote")
            .guesses(r#""commandline": "sh -c \"ls\"""#);
        Case::list("profiles", r#"{"name": "A", {"name": "B"}"#)
            .fires(&SYNTAX, "not closed")
            .guesses(r#"{"name": "A"}, {"name": "B"}"#);
    }

    #[test]
    fn misplaced_comments_are_kept_and_mended() {
        Case::list("profiles", "{\"name\": \"A\"},\n// old\n")
            .fires(&MISPLACED_COMMENT, "comment")
            .fixes_to("{\"name\": \"A\"}\n// old\n");
        Case::profile("\"hidden\" /* why */ : true")
            .fires(&MISPLACED_COMMENT, "colon")
            .fixes_to("\"hidden\": /* why */  true");
        Case::profile("\n\"bellSound\": [ // none\n]")
            .fires(&MISPLACED_COMMENT, "empty")
            .fixes_to("\n// none\n\"bellSound\": []");
        Case::list("profiles", "{\"name\": \"A\"} // old\n").is_fine_by(&MISPLACED_COMMENT);
    }

    #[test]
    fn stray_text_is_a_warning() {
        let sound = r#"{"profiles": [{"name": "A"}]}"#;
        Case::file(&format!("{sound}}}\n"))
            .fires(&STRAY_TEXT, "line 1")
            .guesses(&format!("{sound}\n"));
        Case::profile(r#""hidden": true /**/ ; "elevate": true"#)
            .fires(&STRAY_TEXT, ";")
            .guesses(r#""hidden": true /**/ , "elevate": true"#);
        Case::file(&format!("{sound} // the end")).is_fine_by(&STRAY_TEXT);
    }
}
