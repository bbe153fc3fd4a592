//! The text between a string's quotes.

use std::fmt::Write;

/// `text` as a JSON string, quotes included.
pub fn quote(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// The escape at the start of `raw` as jsoncpp reads it, and its length.
pub fn escape_at(raw: &str) -> Option<(char, usize)> {
    let simple = match raw.strip_prefix('\\')?.bytes().next()? {
        same @ (b'"' | b'\\' | b'/') => char::from(same),
        b'b' => '\u{8}',
        b'f' => '\u{C}',
        b'n' => '\n',
        b'r' => '\r',
        b't' => '\t',
        b'u' => return unicode_escape_at(raw),
        _ => return None,
    };
    Some((simple, 2))
}

fn unicode_escape_at(raw: &str) -> Option<(char, usize)> {
    let unit = |at: usize| {
        let digits = raw.get(at..at + 6)?.strip_prefix("\\u")?;
        digits
            .chars()
            .try_fold(0, |sum, digit| Some(sum * 16 + digit.to_digit(16)?))
    };
    let (code, length) = match unit(0)? {
        // jsoncpp demands a second escape after a high surrogate, but takes any.
        high @ 0xD800..=0xDBFF => (0x10000 + ((high & 0x3FF) << 10) + (unit(6)? & 0x3FF), 12),
        code => (code, 6),
    };
    Some((
        char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER),
        length,
    ))
}

/// One backslash in a string's raw text, with the escape that it starts.
#[derive(Clone, Copy, Debug)]
pub struct Backslash {
    pub at: usize,
    pub length: usize,
    /// `None` if jsoncpp knows no such escape.
    pub means: Option<char>,
}

impl Backslash {
    /// Whether this is one of `\b \f \n \r \t`, which a Windows path produces by accident.
    pub fn is_control_letter(self) -> bool {
        self.length == 2 && self.means.is_some_and(char::is_control)
    }
}

pub fn backslashes(raw: &str) -> impl Iterator<Item = Backslash> {
    let mut from = 0;
    std::iter::from_fn(move || {
        let at = from + raw[from..].find('\\')?;
        let escape = escape_at(&raw[at..]);
        let length = escape.map_or(1, |(_, length)| length);
        from = at + length;
        Some(Backslash {
            at,
            length,
            means: escape.map(|(means, _)| means),
        })
    })
}

/// Resolves the escapes in `raw`, but for the unknown ones and those that `literal` picks: they stay as typed.
pub fn unescape(raw: &str, literal: impl Fn(Backslash) -> bool) -> String {
    let mut text = String::with_capacity(raw.len());
    let mut from = 0;
    for backslash in backslashes(raw) {
        if let Some(means) = backslash.means.filter(|_| !literal(backslash)) {
            let _ = write!(text, "{}{means}", &raw[from..backslash.at]);
            from = backslash.at + backslash.length;
        }
    }
    text + &raw[from..]
}

/// Whether `raw` is a network path typed without any escaping, as in `\\server\share`.
pub fn is_raw_network_path(raw: &str) -> bool {
    raw.strip_prefix(r"\\")
        .is_some_and(|rest| rest.contains('\\') && !rest.contains(r"\\"))
}

/// What the author of a faulty string most likely meant. One unknown escape shows that its backslashes are a path's.
pub fn as_meant(raw: &str) -> String {
    let is_path = backslashes(raw).any(|backslash| backslash.means.is_none());
    let is_network = is_path && is_raw_network_path(raw);
    unescape(raw, |backslash| {
        is_path && backslash.is_control_letter() || is_network && backslash.at == 0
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
