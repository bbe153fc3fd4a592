//! Escapes in strings: writing them, resolving them, and seeing through the unintended ones.
//!
//! Throughout, `raw` is a string as it is typed, with its escapes unresolved.

use std::ops::RangeInclusive;

/// The length of an escape such as `\n`.
const SHORT_ESCAPE: usize = 2;
/// The length of an escape such as `\u00e9`.
const UNICODE_ESCAPE: usize = 6;
const HIGH_SURROGATES: RangeInclusive<u32> = 0xD800..=0xDBFF;

/// `text` as a JSON string, quotes included.
pub fn quote(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// The character that the escape at the start of `raw` means, and the escape's length.
///
/// The escapes are those of `json_reader.cpp`, `OurReader::decodeString`.
pub fn escape_at(raw: &str) -> Option<(char, usize)> {
    let letter = raw.strip_prefix('\\')?.bytes().next()?;
    let meaning = match letter {
        b'"' | b'\\' | b'/' => char::from(letter),
        b'b' => '\u{8}',
        b'f' => '\u{C}',
        b'n' => '\n',
        b'r' => '\r',
        b't' => '\t',
        b'u' => return unicode_escape_at(raw),
        _ => return None,
    };
    Some((meaning, SHORT_ESCAPE))
}

fn unicode_escape_at(raw: &str) -> Option<(char, usize)> {
    let mut code = code_unit_at(raw)?;
    let mut length = UNICODE_ESCAPE;
    if HIGH_SURROGATES.contains(&code) {
        // jsoncpp demands a second escape here, but does not check that it is a low surrogate
        // (`json_reader.cpp`, `OurReader::decodeUnicodeCodePoint`).
        let low = code_unit_at(&raw[length..])?;
        code = join_surrogates(code, low);
        length += UNICODE_ESCAPE;
    }
    // A low surrogate on its own is accepted, but is no character.
    let meaning = char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER);
    Some((meaning, length))
}

/// The UTF-16 code unit of the `\uXXXX` at the start of `raw`.
fn code_unit_at(raw: &str) -> Option<u32> {
    let digits = raw.get(..UNICODE_ESCAPE)?.strip_prefix("\\u")?;
    // `from_str_radix` would also take a leading `+`.
    let mut unit = 0;
    for digit in digits.chars() {
        unit = unit * 16 + digit.to_digit(16)?;
    }
    Some(unit)
}

/// The code point of a UTF-16 pair, to which each half gives its low ten bits.
fn join_surrogates(high: u32, low: u32) -> u32 {
    0x10000 + ((high & 0x3FF) << 10) + (low & 0x3FF)
}

/// One backslash in a raw string, with the escape that it starts.
#[derive(Clone, Copy, Debug)]
pub struct Backslash {
    /// Its offset in the raw string.
    pub at: usize,
    /// The length of the escape, or 1 if it starts none.
    pub length: usize,
    /// `None` if jsoncpp knows no such escape.
    pub means: Option<char>,
}

impl Backslash {
    /// Whether this is one of `\b \f \n \r \t`, which a Windows path produces by accident.
    pub fn is_control_letter(self) -> bool {
        self.length == SHORT_ESCAPE && self.means.is_some_and(char::is_control)
    }
}

/// The backslashes in `raw`, other than those inside an escape, such as the second of `\\`.
pub fn backslashes(raw: &str) -> impl Iterator<Item = Backslash> {
    let mut from = 0;
    std::iter::from_fn(move || {
        let at = from + raw[from..].find('\\')?;
        let escape = escape_at(&raw[at..]);
        let length = escape.map_or(1, |(_, length)| length);
        let means = escape.map(|(meaning, _)| meaning);
        from = at + length;
        Some(Backslash { at, length, means })
    })
}

/// Whether `raw` has a backslash that makes jsoncpp fail.
pub(super) fn has_unknown_escape(raw: &str) -> bool {
    backslashes(raw).any(|backslash| backslash.means.is_none())
}

/// Resolves the escapes in `raw`. Unknown ones, and those that `is_literal` picks, stay as typed.
pub fn unescape(raw: &str, is_literal: impl Fn(Backslash) -> bool) -> String {
    let mut text = String::with_capacity(raw.len());
    let mut copied = 0;
    for backslash in backslashes(raw) {
        if let Some(meaning) = backslash.means
            && !is_literal(backslash)
        {
            text.push_str(&raw[copied..backslash.at]);
            text.push(meaning);
            copied = backslash.at + backslash.length;
        }
    }
    text.push_str(&raw[copied..]);
    text
}

/// Whether `raw` is a network path typed without any escaping, as in `\\server\share`.
pub fn is_raw_network_path(raw: &str) -> bool {
    let Some(rest) = raw.strip_prefix(r"\\") else {
        return false;
    };
    rest.contains('\\') && !rest.contains(r"\\")
}

/// What the author of a faulty string most likely meant.
///
/// One unknown escape shows that the backslashes are a path's. In `C:\Program Files\tools`, the
/// `\P` gives away that the `\t` is no tab.
pub fn as_meant(raw: &str) -> String {
    if !has_unknown_escape(raw) {
        return unescape(raw, |_| false);
    }
    let is_network_path = is_raw_network_path(raw);
    unescape(raw, |backslash| {
        let opens_network_path = is_network_path && backslash.at == 0;
        opens_network_path || backslash.is_control_letter()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_resolve_as_in_jsoncpp() {
        assert_eq!(
            unescape(r#"a\tb\"\\\/\u00e9\ud83d\ude80"#, |_| false),
            "a\tb\"\\/é🚀"
        );
        assert_eq!(escape_at(r"\ud83d alone"), None);
        assert_eq!(escape_at(r"\users"), None);
    }

    #[test]
    fn a_path_typed_without_escapes_keeps_its_backslashes() {
        assert_eq!(
            as_meant(r"C:\Program Files\tools\nu.exe"),
            r"C:\Program Files\tools\nu.exe"
        );
        assert_eq!(
            as_meant(r#"\"C:\\half\Done\bin\" -i"#),
            r#""C:\half\Done\bin" -i"#
        );
        assert_eq!(as_meant(r"\\server\share\"), r"\\server\share\");
    }
}
