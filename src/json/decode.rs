//! Turns a file into text however it was saved, and remembers how that was.

use std::fmt;

use super::code_page::{self, Candidates, CodePage};

const BOM: char = '\u{FEFF}';

/// The text of a file, and how its bytes held it.
///
/// Terminal takes every file for UTF-8, and only strips a BOM (`til/io.h`,
/// `read_file_as_utf8_string`). Windows tools readily write UTF-16 or a code page, though. Such a
/// file is decoded as its author saw it, so that it can be shown, explained and saved as UTF-8.
///
/// Decoding never fails. A code page may be only a guess: see [`Encoding::candidates`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Decoded {
    /// The text, without a BOM.
    pub text: String,
    pub encoding: Encoding,
    /// Some bytes meant nothing in `encoding` and became U+FFFD.
    pub damaged: bool,
}

/// How a file's bytes hold its text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    #[default]
    Utf8,
    Utf8WithBom,
    Utf16Le,
    Utf16Be,
    Utf32Le,
    Utf32Be,
    /// A legacy code page, guessed from the bytes.
    CodePage(&'static encoding_rs::Encoding),
}

impl Encoding {
    const UNICODE: [Self; 6] = [
        Self::Utf8,
        Self::Utf8WithBom,
        Self::Utf16Le,
        Self::Utf16Be,
        Self::Utf32Le,
        Self::Utf32Be,
    ];

    /// The encoding that displays as `name`.
    pub fn named(name: &str) -> Option<Self> {
        for encoding in Self::UNICODE {
            if encoding.to_string() == name {
                return Some(encoding);
            }
        }
        encoding_rs::Encoding::for_label(name.as_bytes()).map(Self::CodePage)
    }

    pub fn is_utf8(self) -> bool {
        matches!(self, Self::Utf8 | Self::Utf8WithBom)
    }

    /// Whether even ASCII takes several bytes, so that a UTF-8 reader fails at once.
    pub fn is_wide(self) -> bool {
        matches!(
            self,
            Self::Utf16Le | Self::Utf16Be | Self::Utf32Le | Self::Utf32Be
        )
    }

    /// The bytes to save `text` as: always UTF-8, with a BOM only if it was UTF-8 with one.
    pub fn save_as_utf8(self, text: &str) -> Vec<u8> {
        if self == Self::Utf8WithBom {
            format!("{BOM}{text}").into_bytes()
        } else {
            text.as_bytes().to_vec()
        }
    }

    /// What `text` could say, if this is a code page that is only a guess.
    pub fn candidates(self, text: &str) -> Option<Candidates> {
        match self {
            Self::CodePage(page) => code_page::candidates(text, page),
            _ => None,
        }
    }

    /// `text` as it reads in `chosen`, if this is a code page.
    pub fn reread(self, text: &str, chosen: CodePage) -> String {
        match self {
            Self::CodePage(page) => code_page::reread(text, page, chosen),
            _ => text.into(),
        }
    }

    /// What a UTF-8 reader such as Terminal sees of `text`, if this is a code page.
    pub fn misread_as_utf8(self, text: &str) -> Option<String> {
        let Self::CodePage(page) = self else {
            return None;
        };
        let (bytes, _, _) = page.encode(text);
        Some(String::from_utf8_lossy(&bytes).into_owned())
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Utf8 => "UTF-8",
            Self::Utf8WithBom => "UTF-8 with BOM",
            Self::Utf16Le => "UTF-16 LE",
            Self::Utf16Be => "UTF-16 BE",
            Self::Utf32Le => "UTF-32 LE",
            Self::Utf32Be => "UTF-32 BE",
            Self::CodePage(page) => page.name(),
        })
    }
}

impl Decoded {
    fn plain_utf8(text: String) -> Self {
        Self {
            text,
            encoding: Encoding::Utf8,
            damaged: false,
        }
    }
}

impl From<&str> for Decoded {
    fn from(text: &str) -> Self {
        Self::plain_utf8(text.to_owned())
    }
}

/// As [`decode`], but without a copy of plain UTF-8.
impl From<Vec<u8>> for Decoded {
    fn from(bytes: Vec<u8>) -> Self {
        if evident_encoding(&bytes).is_some() {
            return decode(&bytes);
        }
        match String::from_utf8(bytes) {
            Ok(text) => Self::plain_utf8(text),
            Err(error) => decode(error.as_bytes()),
        }
    }
}

/// Decodes `bytes` in the encoding that their start shows, or else in the likeliest.
pub fn decode(bytes: &[u8]) -> Decoded {
    let (encoding, body) = match evident_encoding(bytes) {
        Some(evident) => evident,
        None => (guess_encoding(bytes), bytes),
    };
    let (text, damaged) = match encoding {
        Encoding::Utf8 | Encoding::Utf8WithBom => decode_as(body, encoding_rs::UTF_8),
        Encoding::Utf16Le => decode_as(body, encoding_rs::UTF_16LE),
        Encoding::Utf16Be => decode_as(body, encoding_rs::UTF_16BE),
        Encoding::Utf32Le => decode_utf32(body, u32::from_le_bytes),
        Encoding::Utf32Be => decode_utf32(body, u32::from_be_bytes),
        Encoding::CodePage(page) => decode_as(body, page),
    };
    Decoded {
        text,
        encoding,
        damaged,
    }
}

/// Decodes `bytes` in the page that the author named. `None` if they are plainly Unicode, as the
/// other files of the same folder may be.
pub fn decode_in(bytes: &[u8], CodePage(page): CodePage) -> Option<Decoded> {
    if evident_encoding(bytes).is_some() || std::str::from_utf8(bytes).is_ok() {
        return None;
    }
    let (text, damaged) = decode_as(bytes, page);
    Some(Decoded {
        text,
        encoding: Encoding::CodePage(page),
        damaged,
    })
}

/// The encoding that the first bytes show, and the bytes after its BOM.
fn evident_encoding(bytes: &[u8]) -> Option<(Encoding, &[u8])> {
    // UTF-32 comes before UTF-16, whose little-endian patterns it would match too.
    match bytes {
        [0xEF, 0xBB, 0xBF, body @ ..] => Some((Encoding::Utf8WithBom, body)),
        [0xFF, 0xFE, 0, 0, body @ ..] => Some((Encoding::Utf32Le, body)),
        [0, 0, 0xFE, 0xFF, body @ ..] => Some((Encoding::Utf32Be, body)),
        [0xFF, 0xFE, body @ ..] => Some((Encoding::Utf16Le, body)),
        [0xFE, 0xFF, body @ ..] => Some((Encoding::Utf16Be, body)),
        // Every format that we read opens with an ASCII character. So without a BOM, the zeros
        // around it give the width and the byte order.
        [1..=0x7F, 0, 0, 0, ..] => Some((Encoding::Utf32Le, bytes)),
        [0, 0, 0, 1..=0x7F, ..] => Some((Encoding::Utf32Be, bytes)),
        [1..=0x7F, 0, ..] => Some((Encoding::Utf16Le, bytes)),
        [0, 1..=0x7F, ..] => Some((Encoding::Utf16Be, bytes)),
        _ => None,
    }
}

fn guess_encoding(bytes: &[u8]) -> Encoding {
    // A few stray bytes in UTF-8 are damage. Reading such a file in a code page would garble all
    // the rest.
    if is_mostly_utf8(bytes) {
        Encoding::Utf8
    } else {
        Encoding::CodePage(code_page::guess(bytes))
    }
}

/// Whether at least as many characters beyond ASCII are valid UTF-8 as bytes are not.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    // This is the usual case, and much faster to check than to count.
    if std::str::from_utf8(bytes).is_ok() {
        return true;
    }
    let mut valid_characters = 0;
    let mut stray_bytes = 0;
    for run in bytes.split(u8::is_ascii) {
        let mut valid = 0;
        let mut stray = 0;
        for chunk in run.utf8_chunks() {
            valid += chunk.valid().chars().count();
            stray += chunk.invalid().len();
        }
        // Some characters of a double-byte page pass for UTF-8, but seldom a whole word.
        if valid >= 2 * stray {
            valid_characters += valid;
        }
        stray_bytes += stray;
    }
    valid_characters >= stray_bytes
}

/// Returns the text, and whether it is damaged.
fn decode_as(bytes: &[u8], encoding: &'static encoding_rs::Encoding) -> (String, bool) {
    let (text, damaged) = encoding.decode_without_bom_handling(bytes);
    (text.into_owned(), damaged)
}

/// As [`decode_as`] for UTF-32, which `encoding_rs` lacks.
fn decode_utf32(bytes: &[u8], from_bytes: fn([u8; 4]) -> u32) -> (String, bool) {
    let (units, incomplete) = bytes.as_chunks();
    let mut text = String::with_capacity(units.len());
    let mut damaged = false;
    for &unit in units {
        let character = char::from_u32(from_bytes(unit));
        damaged |= character.is_none();
        text.push(character.unwrap_or(char::REPLACEMENT_CHARACTER));
    }
    if !incomplete.is_empty() {
        damaged = true;
        text.push(char::REPLACEMENT_CHARACTER);
    }
    (text, damaged)
}

#[cfg(test)]
mod tests {
    use encoding_rs::{EUC_KR, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};

    use super::*;

    const TEXT: &str = "{\"name\": \"Café 한빛 🚀\"}";

    fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(to_bytes).collect()
    }

    fn utf32(text: &str, to_bytes: fn(u32) -> [u8; 4]) -> Vec<u8> {
        text.chars().map(u32::from).flat_map(to_bytes).collect()
    }

    #[test]
    fn wide_encodings_are_read_with_and_without_a_bom() {
        for text in [TEXT.to_owned(), format!("{BOM}{TEXT}")] {
            for (encoding, bytes) in [
                (Encoding::Utf16Le, utf16(&text, u16::to_le_bytes)),
                (Encoding::Utf16Be, utf16(&text, u16::to_be_bytes)),
                (Encoding::Utf32Le, utf32(&text, u32::to_le_bytes)),
                (Encoding::Utf32Be, utf32(&text, u32::to_be_bytes)),
            ] {
                let expected = Decoded {
                    text: TEXT.into(),
                    encoding,
                    damaged: false,
                };
                assert_eq!(decode(&bytes), expected);
            }
        }
    }

    #[test]
    fn code_pages_are_named() {
        for (page, text) in [
            (WINDOWS_1252, r#"{"name": "Café Größe"}"#),
            (EUC_KR, r#"{"name": "명령 프롬프트"}"#),
            (SHIFT_JIS, r#"{"name": "コマンド プロンプト"}"#),
            (WINDOWS_1251, r#"{"name": "Командная строка"}"#),
        ] {
            let (bytes, _, _) = page.encode(text);
            let decoded = decode(&bytes);
            assert_eq!(decoded.text, text);
            assert_eq!(decoded.encoding, Encoding::CodePage(page));
        }
    }

    #[test]
    fn utf8_is_saved_as_it_came() {
        for text in [TEXT.to_owned(), format!("{BOM}{TEXT}\r\n")] {
            let decoded = decode(text.as_bytes());
            let saved = decoded.encoding.save_as_utf8(&decoded.text);
            assert_eq!(saved, text.as_bytes());
        }
    }

    #[test]
    fn a_stray_byte_in_utf8_is_damage_and_no_code_page() {
        let bytes = [TEXT.as_bytes(), b"\xFF"].concat();
        let expected = Decoded {
            text: format!("{TEXT}\u{FFFD}"),
            encoding: Encoding::Utf8,
            damaged: true,
        };
        assert_eq!(decode(&bytes), expected);
    }
}
