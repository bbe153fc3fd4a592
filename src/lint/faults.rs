//! Puts syntax faults into words.

use super::quote::{printable, quoted};
use crate::json::{Fault, FaultKind, Json, MAX_DEPTH};

/// The cause of a fault and its cure, as part of a sentence.
pub fn describe_fault(json: &Json, fault: Fault) -> String {
    let text = json.slice(fault.span);
    match fault.kind {
        FaultKind::ForeignQuotes => {
            let style = if text.starts_with('\'') {
                "single"
            } else {
                "curly"
            };
            format!("this string has {style} quotes. Use straight double quotes")
        }
        FaultKind::BadEscape => "a backslash in this string starts no escape. \
             Write each backslash of a path twice: \\\\"
            .into(),
        FaultKind::InnerQuotes if has_doubled_quotes(text) => {
            r#"this string has doubled quotes, which JSON does not know. Write each "" as \""#
                .into()
        }
        FaultKind::InnerQuotes => {
            r#"a quote inside this string ends it early. Write it as \""#.into()
        }
        FaultKind::UnquotedKey => format!("the key {} needs double quotes", printable(text)),
        FaultKind::BareWord if text.starts_with('#') => format!(
            "the color {} has no quotes. Text needs double quotes",
            printable(text)
        ),
        FaultKind::BareWord => format!(
            "{} is not a JSON value. Text needs double quotes; true, false and null are lower case",
            printable(text)
        ),
        FaultKind::MissingComma => "a comma is missing here".into(),
        FaultKind::ExtraComma => "this comma has no value before it. Remove it".into(),
        FaultKind::MissingColon => "a colon must follow the key".into(),
        FaultKind::MissingValue => format!("the key {} has no value", printable(text)),
        FaultKind::CommentBeforeColon => {
            "a comment stands between a key and its colon. Move it after the colon".into()
        }
        FaultKind::CommentBeforeListEnd => "a comment stands where the list's next item should. \
             Remove the comma before it, or move it out of an empty list"
            .into(),
        FaultKind::HashComment => "# does not start a comment. Use //".into(),
        FaultKind::OddSpace => {
            let code = text.chars().next().map_or(0, u32::from);
            format!(
                "this is a no-break space or another invisible character (U+{code:04X}). \
                 Use a plain space"
            )
        }
        FaultKind::UnclosedString if is_at_end(json, fault) => {
            "it ends within this string, so it was probably cut off. Get the rest of it".into()
        }
        FaultKind::UnclosedString => "this string has no closing quote".into(),
        FaultKind::UnclosedComment => "this comment has no closing */".into(),
        FaultKind::Unclosed(start) => describe_unclosed(json, fault, start),
        FaultKind::MissingOpenBrace => "this key stands directly in a list. \
             A { before it, or a ] to end the list, is missing"
            .into(),
        FaultKind::ConflictMarker => "this is a Git conflict marker. \
             Keep one side of the conflict, and remove the markers"
            .into(),
        FaultKind::MarkdownFence => "this line is a Markdown code fence. \
             Keep only what stands between the fences"
            .into(),
        FaultKind::DoubledQuotes => "it has doubled quotes, as a spreadsheet or a script's string \
             does. Write each \"\" as \""
            .into(),
        FaultKind::DoubledBrace => "it has doubled braces, as a template or a format string does. \
             Write each {{ as { and each }} as }, or fill the template in"
            .into(),
        FaultKind::Unexpected => format!(
            "{} does not belong here. Check the brackets and quotes before it",
            quoted(text)
        ),
        FaultKind::TooDeep => format!("lists and objects are nested more than {MAX_DEPTH} deep"),
        FaultKind::NoValue => "it holds no JSON".into(),
    }
}

/// Whether every quote within the string `source` is one of a pair, as in `"pwsh -c ""hi"""`.
pub fn has_doubled_quotes(source: &str) -> bool {
    let raw = source.get(1..source.len().saturating_sub(1));
    raw.is_some_and(|raw| !raw.replace("\"\"", "").contains('"'))
}

fn is_at_end(json: &Json, fault: Fault) -> bool {
    json.text()[fault.span.end()..].trim_start().is_empty()
}

fn describe_unclosed(json: &Json, fault: Fault, start: usize) -> String {
    let (noun, bracket) = if json.text()[start..].starts_with('[') {
        ("list", ']')
    } else {
        ("object", '}')
    };
    let line = json.line(start);
    if fault.span.is_empty() && is_at_end(json, fault) {
        return format!(
            "the {noun} that opens on line {line} is not closed. \
             The file is cut off, or a {bracket} is missing here or earlier"
        );
    }
    format!(
        "the {noun} that opens on line {line} is not closed. A {bracket} is missing here or earlier"
    )
}

/// The whole message for a fault in a fragment.
///
/// jsoncpp gives up at its first fault, and `SettingsLoader::_parseJSON` then throws. Its caller
/// `FindFragmentsAndMergeIntoUserSettings` only logs that (`CascadiaSettingsSerialization.cpp`).
pub fn fault_message(json: &Json, fault: Fault) -> String {
    let description = describe_fault(json, fault);
    format!("Terminal drops the whole file: {description}.")
}
