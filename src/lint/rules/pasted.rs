//! Valid JSON that another program has spoiled on the way: a word processor, Explorer, PowerShell.

use crate::json::{Kind, Node};
use crate::lint::check::Check;
use crate::lint::problem::{Certainty, Severity};
use crate::lint::quote::{is_invisible, is_odd_dash, quoted};
use crate::lint::role::Role;
use crate::lint::rule::{Needs, Rule, Topic};

pub static LOOKALIKE_CHARACTER: Rule = Rule {
    code: "lookalike-character",
    severity: Severity::Warning,
    topic: Topic::Escapes,
    needs: Needs::Tree,
    summary: "A path or a command line holds an invisible character, or an option starts with a \
              dash that is not `-`.",
    search: Some(lookalike_character),
};

fn lookalike_character(check: &mut Check<'_>) {
    if check.json.text().is_ascii() && !check.json.mentions(r"\u") {
        return;
    }
    for node in check.json.nodes() {
        if node.is(Kind::String) && (node.escaped_source().is_some() || !node.source().is_ascii()) {
            report_if_lookalike(check, node);
        }
    }
}

fn report_if_lookalike(check: &mut Check<'_>, node: Node<'_>) {
    let role = Role::of(node);
    let text = node.as_str().unwrap_or_default();
    if !matches!(role, Role::Path | Role::Commandline) {
        return;
    }
    let mut first = None;
    let mut plain = String::new();
    for (at, character) in text.char_indices() {
        let after = &text[at + character.len_utf8()..];
        let starts_option = role == Role::Commandline
            && is_odd_dash(character)
            && plain.ends_with([' ', '-'])
            && after.starts_with(|next: char| !next.is_whitespace());
        if starts_option {
            first.get_or_insert((character, "a dash that only looks like -"));
            // A word processor makes one long dash of two.
            plain.push_str(if character == '—' { "--" } else { "-" });
        } else if is_invisible(&text, at) {
            first.get_or_insert((character, "an invisible character"));
            if character.is_whitespace() {
                plain.push(' ');
            }
        } else {
            plain.push(character);
        }
    }
    let Some((character, noun)) = first else {
        return;
    };
    let message = format!(
        "Terminal takes {} as it stands, with {noun} (U+{:04X}). Type that part again.",
        quoted(&text),
        u32::from(character)
    );
    let problem = check.report(&LOOKALIKE_CHARACTER, node.span(), message);
    problem.offer_value(Certainty::Guess, "Use plain characters", node, plain.into());
}

pub static FLATTENED_VALUE: Rule = Rule {
    code: "flattened-value",
    severity: Severity::Warning,
    topic: Topic::Values,
    needs: Needs::Tree,
    summary: "PowerShell's `ConvertTo-Json` ran without `-Depth`, and left a text such as \
              `System.Collections.Hashtable` in the place of an object.",
    search: None,
};

const DEPTH_ADVICE: &str = "PowerShell's ConvertTo-Json writes this for what lies too deep. \
                            Run it again with -Depth 10.";

/// Runs after the other rules. Where one has found the symptom, its problem gets the cause.
pub fn flattened_values(check: &mut Check<'_>) {
    let json = check.json;
    let has =
        |start: &str| memchr::memmem::find(json.text().as_bytes(), start.as_bytes()).is_some();
    if !has("\"System.") && !has("\"@{") {
        return;
    }
    let mut explained = Vec::new();
    for problem in check.problems_so_far() {
        if let Some(node) = json.node_at(problem.span.start())
            && is_flattened(node)
        {
            problem.message = format!("{} {DEPTH_ADVICE}", problem.message);
            // The value is gone, and no edit brings it back.
            problem.fixes.clear();
            explained.push(node.span().start());
        }
    }
    explained.sort_unstable();
    for node in json.nodes() {
        if is_flattened(node) && explained.binary_search(&node.span().start()).is_err() {
            let text = quoted(&node.as_str().unwrap_or_default());
            let message = format!("Terminal takes {text} as plain text. {DEPTH_ADVICE}");
            check.report(&FLATTENED_VALUE, node.span(), message);
        }
    }
}

/// Whether this is what `ToString` gives for a hash table, an array or a `PSCustomObject`.
fn is_flattened(node: Node<'_>) -> bool {
    let Some(text) = node.as_str() else {
        return false;
    };
    text.starts_with("System.Collections.")
        || (text.starts_with("System.") && text.ends_with("[]"))
        || (text.starts_with("@{") && text.ends_with('}') && text.contains('='))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::testing::Case;

    #[test]
    fn what_only_looks_right_is_shown() {
        Case::profile("\"commandline\": «\"a.exe –login —all\"»")
            .fires(&LOOKALIKE_CHARACTER, "a.exe <U+2013>login")
            .guesses(r#""commandline": "a.exe -login --all""#);
        Case::profile("\"startingDirectory\": «\"\u{202A}C:/a\u{A0}b\"»")
            .fires(&LOOKALIKE_CHARACTER, "<U+202A>C:/a<U+00A0>b")
            .guesses(r#""startingDirectory": "C:/a b""#);
    }

    #[test]
    fn a_dash_in_a_name_and_the_joiner_in_an_emoji_are_meant() {
        Case::profile("\"commandline\": \"a.exe A – B 1–2\", \"icon\": \"👩\u{200D}💻\"")
            .is_fine_by(&LOOKALIKE_CHARACTER);
    }

    #[test]
    fn a_flattened_value_is_named_once_and_never_fixed() {
        Case::profile(r#""tabTitle": «"System.Object[]"»"#).fires(&FLATTENED_VALUE, "-Depth");
        for case in [
            Case::profile(r#""font": "System.Collections.Hashtable""#),
            Case::profile(r#""colorScheme": "@{dark=A; light=B}""#),
            Case::list("profiles", r#"{"name": "A"}, "@{name=B}""#),
            Case::command(r#""System.Collections.Specialized.OrderedDictionary""#),
        ] {
            let mut problems = case.problems();
            problems.retain(|problem| problem.message.contains("-Depth"));
            assert_eq!(problems.len(), 1);
            assert!(problems[0].fixes.is_empty());
        }
    }
}
