//! Guesses where a mistyped string was meant to end.
//!
//! A string that ends in the wrong place turns the rest of the file inside out. A good guess keeps
//! one slip to one fault, and lets the forms show everything after it.

use super::fault::FaultKind;
use super::lex;

/// Where a string stands, which tells what may come after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum StringRole {
    Key,
    /// A value in an object or a list.
    Value,
    /// The whole document.
    Root,
}

impl StringRole {
    /// Whether `after` starts as the text after such a string usually does.
    pub fn expects(self, after: &str) -> bool {
        match after.trim_ascii_start().as_bytes() {
            [] | [b'/', b'/' | b'*', ..] => true,
            [b':', ..] => self == Self::Key,
            [b',' | b']' | b'}', ..] => self == Self::Value,
            _ => false,
        }
    }
}

/// How long a string is taken to be, and what is wrong with its quotes if it is that long.
pub(super) struct StringEnd {
    pub length: usize,
    pub fault: Option<FaultKind>,
}

impl StringEnd {
    pub fn sound(length: usize) -> Self {
        Self {
            length,
            fault: None,
        }
    }

    fn faulty(length: usize, fault: FaultKind) -> Self {
        Self {
            length,
            fault: Some(fault),
        }
    }
}

/// A quote of any style, and the offset after it.
#[derive(Clone, Copy)]
struct Quote {
    mark: char,
    end: usize,
}

/// Finds the end of the string at the start of `text`, when jsoncpp's end for it is in doubt.
///
/// `strict` is the length that jsoncpp finds: none, or one with something unexpected after it.
/// The rival is the first quote on the line that is followed by what `role` expects. The first
/// of these cases that fits decides between the two:
///
/// | text | the string | fault |
/// |---|---|---|
/// | `"a ""x""", "b": 2` | `"a ""x"""` | `InnerQuotes` |
/// | `"x" "b": 2` | `"x"` | none: the reader reports the missing comma |
/// | `"C:\\dir\", "b": 2` | `"C:\\dir\"` | `BadEscape` |
/// | `"cmd /k "x"", "b": 2` | `"cmd /k "x""` | `InnerQuotes` |
/// | `'x', "b": 2` or `"x”, "b": 2` | `'x'` or `"x”` | `ForeignQuotes` |
/// | `"x" "y"]` | `"x"` | none, as in the second case |
/// | `'x' "b": 2` | `'x'` | `ForeignQuotes` |
/// | `"x,` and a line break | `"x` | `UnclosedString` |
pub(super) fn guess_string(text: &str, strict: Option<usize>, role: StringRole) -> StringEnd {
    // People do not mean a string to span lines, though jsoncpp lets it.
    let line = &text[..lex::line_length(lex::lookahead(text))];
    let strict_on_line = strict.filter(|&length| length <= line.len());
    let opens_straight = text.starts_with('"');

    if role == StringRole::Value
        && let Some(length) = length_with_doubled_quotes(line)
        && role.expects(&line[length..])
    {
        return StringEnd::faulty(length, FaultKind::InnerQuotes);
    }

    if let Some(length) = strict_on_line
        && (role == StringRole::Key || lacks_only_punctuation(&line[length..]))
    {
        return StringEnd::sound(length);
    }

    let rival = later_quotes(line).find(|quote| role.expects(&line[quote.end..]));
    if let Some(Quote { mark, end }) = rival {
        let ends_before = |other: Option<usize>| other.is_none_or(|length| end < length);
        if !opens_straight {
            return StringEnd::faulty(end, FaultKind::ForeignQuotes);
        }
        if mark == '"' {
            // jsoncpp passes a straight quote only if a backslash hides it.
            if ends_before(strict) {
                return StringEnd::faulty(end, FaultKind::BadEscape);
            }
            if strict_on_line.is_some_and(|length| is_one_string(line, length, end)) {
                return StringEnd::faulty(end, FaultKind::InnerQuotes);
            }
        } else if ends_before(strict_on_line) {
            return StringEnd::faulty(end, FaultKind::ForeignQuotes);
        }
    }

    if let Some(length) = strict_on_line {
        return StringEnd::sound(length);
    }
    if !opens_straight && let Some(quote) = later_quotes(line).next() {
        return StringEnd::faulty(quote.end, FaultKind::ForeignQuotes);
    }
    let unclosed = line.trim_end().trim_end_matches(',');
    StringEnd::faulty(unclosed.len(), FaultKind::UnclosedString)
}

/// The length of the string that starts `line`, if `""` stands for a quote in it and does occur.
fn length_with_doubled_quotes(line: &str) -> Option<usize> {
    let mut rest = line.strip_prefix('"')?;
    let mut has_pair = false;
    loop {
        (_, rest) = rest.split_once('"')?;
        let Some(after_pair) = rest.strip_prefix('"') else {
            return has_pair.then_some(line.len() - rest.len());
        };
        has_pair = true;
        rest = after_pair;
    }
}

/// The quotes in `line` after the one that opens it.
fn later_quotes(line: &str) -> impl Iterator<Item = Quote> {
    line.char_indices()
        .skip(1)
        .filter(|&(_, c)| lex::is_quote(c))
        .map(|(at, mark)| Quote {
            mark,
            end: at + mark.len_utf8(),
        })
}

/// Whether the rest of a string's line starts something new, so that the string itself is whole.
fn lacks_only_punctuation(after: &str) -> bool {
    let next = after.trim_start();
    next.is_empty()
        || next.starts_with([';', '=', '#', '{', '[', ':'])
        || lex::starts_with_key(next)
}

/// Whether `line` up to `end` is one string with quotes inside, though jsoncpp stops at `strict`.
///
/// `"x" "y"` is not: it is two strings that lack a comma. In `"x""` the last quote opens nothing.
fn is_one_string(line: &str, strict: usize, end: usize) -> bool {
    let quote_follows = line[strict..].trim_start().starts_with('"');
    !quote_follows || end == strict + 1
}
