//! Knows the kinds of damage that one accident does to a whole file.
//!
//! The reader meets such damage as a run of small faults, and mending those would only hide it.

use super::fault::{Fault, FaultKind};
use super::lex;
use super::span::Span;

const CONFLICT_MARKERS: [&str; 3] = ["<<<<<<<", "=======", ">>>>>>>"];
const FENCES: [&str; 2] = ["```", "~~~"];

/// Puts the cause in the place of the faults that follow from it. A sound text stays sound.
pub(super) fn name_damage(text: &str, mut faults: Vec<Fault>) -> Vec<Fault> {
    let Some(&first) = faults.first() else {
        return faults;
    };
    let whole = line_starting_with(text, &CONFLICT_MARKERS)
        .map(|span| (FaultKind::ConflictMarker, span))
        .or_else(|| line_starting_with(text, &FENCES).map(|span| (FaultKind::MarkdownFence, span)))
        .or_else(|| doubled_quotes(text, first).map(|span| (FaultKind::DoubledQuotes, span)));
    if let Some((kind, span)) = whole {
        return vec![Fault { kind, span }];
    }

    let Some(last) = faults.pop() else {
        return faults;
    };
    let end = text.trim_end().len();
    let reaches_end = |fault: &Fault| {
        let rest = text.get(fault.span.end()..end).unwrap_or_default();
        matches!(rest, "" | ":" | ",")
    };
    let named = match last.kind {
        FaultKind::Unclosed(_) | FaultKind::Unexpected if is_doubled_brace(text, last.span) => {
            FaultKind::DoubledBrace
        }
        // The half of a word or a member that is left is no slip of its own.
        FaultKind::Unclosed(_) if last.span.start() >= end => {
            while faults.pop_if(|fault| reaches_end(fault)).is_some() {}
            last.kind
        }
        _ => last.kind,
    };
    faults.push(Fault {
        kind: named,
        ..last
    });
    faults
}

/// The first line that starts with one of `marks`.
fn line_starting_with(text: &str, marks: &[&str]) -> Option<Span> {
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        if marks.iter().any(|mark| line.starts_with(mark)) {
            return Some(Span::new(start, start + line.trim_end().len()));
        }
        start += line.len();
    }
    None
}

/// A key as a spreadsheet or a verbatim string has it, `""name""`, at the first fault.
fn doubled_quotes(text: &str, first: Fault) -> Option<Span> {
    let start = first.span.start();
    let inner = lex::lookahead(text.get(start..)?).strip_prefix("\"\"");
    let (start, inner) = match inner {
        Some(inner) => (start, inner),
        None if text[..start].ends_with("\"\"") => (start - 2, lex::lookahead(&text[start..])),
        None => return None,
    };
    let (key, _) = inner.split_once("\"\":")?;
    let is_key = !key.is_empty() && !key.contains(['"', '\n']);
    is_key.then(|| Span::new(start, start + key.len() + 4))
}

/// A format string or a template writes `{{` for `{`.
fn is_doubled_brace(text: &str, span: Span) -> bool {
    text[span.range()] == *"{" && text[..span.start()].ends_with('{')
}
