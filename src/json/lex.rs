//! Measures the token at the start of a text. Nothing here keeps state or reports a fault.

use super::tree::Kind;

/// How many bytes a guess may look ahead.
///
/// Without a bound, each fault on one long line would search the rest of it, in quadratic time.
const LOOKAHEAD: usize = 1024;

/// The start of `text`, as far as a guess may look.
pub(super) fn lookahead(text: &str) -> &str {
    &text[..text.floor_char_boundary(LOOKAHEAD)]
}

/// The length of the blanks at the start of `bytes`.
///
/// Only these four count as blank (`json_reader.cpp`, `OurReader::skipSpaces`).
#[inline]
pub(super) fn blank_length(bytes: &[u8]) -> usize {
    let mut rest = bytes;
    while let [b' ' | b'\t' | b'\r' | b'\n', tail @ ..] = rest {
        rest = tail;
        // Much of a file is indentation, which goes faster four spaces at a time.
        while let Some(tail) = rest.strip_prefix(b"    ") {
            rest = tail;
        }
    }
    bytes.len() - rest.len()
}

/// Whether `c` looks like a blank or like nothing at all, but is no blank to jsoncpp.
pub(super) fn is_odd_space(c: char) -> bool {
    match c {
        // The vertical tab and the form feed.
        '\u{B}' | '\u{C}' => true,
        // Zero-width spaces and joiners, direction marks, and a stray BOM.
        '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}' => true,
        _ => !c.is_ascii() && c.is_whitespace(),
    }
}

/// Whether someone might have typed or pasted `c` as a string's quote.
pub(super) fn is_quote(c: char) -> bool {
    matches!(c, '"' | '\'' | '“' | '”' | '„' | '‘' | '’')
}

/// The length of the first line, without its line break.
pub(super) fn line_length(text: &str) -> usize {
    memchr::memchr2(b'\n', b'\r', text.as_bytes()).unwrap_or(text.len())
}

/// The length of the comment at the start of `text`, if there is one and it is closed.
///
/// A lone carriage return ends a `//` comment too (`json_reader.cpp`,
/// `OurReader::readCppStyleComment`).
pub(super) fn comment_length(text: &str) -> Option<usize> {
    if let Some(body) = text.strip_prefix("/*") {
        return Some(body.find("*/")? + "/**/".len());
    }
    text.starts_with("//").then(|| line_length(text))
}

/// What follows the blanks and comments that jsoncpp accepts.
pub(super) fn after_blanks_and_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches([' ', '\t', '\r', '\n']);
        let Some(length) = comment_length(text) else {
            return text;
        };
        text = &text[length..];
    }
}

/// The length of the string at the start of `text`, quotes included.
///
/// A line break does not end it, and a backslash hides whatever byte comes next
/// (`json_reader.cpp`, `OurReader::readString`).
pub(super) fn string_length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    if bytes.first() != Some(&b'"') {
        return None;
    }
    let mut at = 1;
    loop {
        match bytes.get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

/// The length of the string at the start of `bytes`, quotes included, if it has no escapes.
pub(super) fn plain_string_length(bytes: &[u8]) -> Option<usize> {
    let [b'"', body @ ..] = bytes else {
        return None;
    };
    // Strings are short, so a plain loop beats `memchr`.
    let end = body.iter().position(|byte| matches!(byte, b'"' | b'\\'))?;
    (body[end] == b'"').then_some(end + "\"\"".len())
}

/// Whether a quoted key and its colon come first in `text`.
pub(super) fn starts_with_key(text: &str) -> bool {
    string_length(text).is_some_and(|length| text[length..].trim_ascii_start().starts_with(':'))
}

/// Whether the `#` at the start of `text` begins a color such as `#FF0000`, and so no comment.
pub(super) fn starts_with_color(text: &str) -> bool {
    let digits = &text[1..word_length(text)];
    matches!(digits.len(), 3 | 6 | 8) && digits.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// The length of the word at the start of `text`, up to the next blank or punctuation.
///
/// The first character always counts, so that the reader moves on whatever it is.
pub(super) fn word_length(text: &str) -> usize {
    for (at, c) in text.char_indices().skip(1) {
        if " \t\r\n,:;=[]{}\"/#".contains(c) || is_odd_space(c) {
            return at;
        }
    }
    text.len()
}

/// The length of a value that lacks its quotes, as `two words` does in `{"a": two words, "b": 1}`.
pub(super) fn bare_value_length(text: &str) -> usize {
    let mut value = lookahead(text);
    if let Some(end) = value.find([',', '}', ']', '\r', '\n']) {
        value = &value[..end];
    }
    if let Some(comment) = value.find(" /") {
        value = &value[..comment];
    }
    value.trim_end().len().max(word_length(text))
}

/// The length and kind of the number, `true`, `false` or `null` at the start of `text`.
pub(super) fn literal(text: &str) -> Option<(usize, Kind)> {
    const WORDS: [(&str, Kind); 3] = [
        ("true", Kind::Bool),
        ("false", Kind::Bool),
        ("null", Kind::Null),
    ];

    // jsoncpp takes this for the start of `-Infinity`, which it does not allow by default
    // (`json_reader.cpp`, `OurReader::readToken`). Otherwise the minus alone would be a number.
    if text.starts_with("-I") {
        return None;
    }
    if text.starts_with(|c: char| c.is_ascii_digit() || c == '-' || c == '+') {
        let length = number_length(text);
        parse_number(&text[..length])?;
        return Some((length, Kind::Number));
    }
    let (word, kind) = WORDS.into_iter().find(|(word, _)| text.starts_with(word))?;
    Some((word.len(), kind))
}

/// The length of the number at the start of `text`, which must be a digit or a sign.
///
/// Each run of digits may be empty or start with zeros, so `+1`, `01`, `1.` and `-.5` are all
/// numbers (`json_reader.cpp`, `OurReader::readNumber`).
pub(super) fn number_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let after_digits = |mut at: usize| {
        while bytes.get(at).is_some_and(u8::is_ascii_digit) {
            at += 1;
        }
        at
    };

    let mut end = after_digits(1);
    if bytes.get(end) == Some(&b'.') {
        end = after_digits(end + 1);
    }
    if matches!(bytes.get(end), Some(b'e' | b'E')) {
        end += 1;
        if matches!(bytes.get(end), Some(b'+' | b'-')) {
            end += 1;
        }
        end = after_digits(end);
    }
    end
}

/// The value of a number that [`number_length`] measured, unless jsoncpp refuses it.
pub(super) fn parse_number(source: &str) -> Option<f64> {
    // jsoncpp adds up the digits after the sign, and no digits make zero
    // (`json_reader.cpp`, `OurReader::decodeNumber`).
    if source == "-" {
        return Some(0.0);
    }
    let number: f64 = source.parse().ok()?;
    // JSON cannot spell infinity, so the largest number stands for it.
    Some(number.clamp(f64::MIN, f64::MAX))
}

/// Whether `source` is a number beyond the range of an `f64`, such as `1e999`.
pub(super) fn is_too_large(source: &str) -> bool {
    source.parse().is_ok_and(f64::is_infinite)
}
