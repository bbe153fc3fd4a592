//! Turns a file into text however it was saved, and remembers how that was.

use std::fmt;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};

const BOM: char = '\u{FEFF}';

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
    /// The encoding that displays as `name`.
    pub fn named(name: &str) -> Option<Self> {
        let unicode = [
            Self::Utf8,
            Self::Utf8WithBom,
            Self::Utf16Le,
            Self::Utf16Be,
            Self::Utf32Le,
            Self::Utf32Be,
        ];
        let code_page = || encoding_rs::Encoding::for_label(name.as_bytes()).map(Self::CodePage);
        unicode
            .into_iter()
            .find(|encoding| encoding.to_string() == name)
            .or_else(code_page)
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

    /// The bytes to save `text` as: always UTF-8, with a BOM only if the file had one.
    pub fn save_as_utf8(self, text: &str) -> Vec<u8> {
        if self == Self::Utf8WithBom {
            format!("{BOM}{text}").into_bytes()
        } else {
            text.as_bytes().to_vec()
        }
    }

    /// What a UTF-8 reader sees of `text` saved in this code page.
    pub fn misread_as_utf8(self, text: &str) -> Option<String> {
        let Self::CodePage(page) = self else {
            return None;
        };
        Some(String::from_utf8_lossy(&page.encode(text).0).into_owned())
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

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Decoded {
    /// The text, without a BOM.
    pub text: String,
    pub encoding: Encoding,
    /// Some bytes meant nothing in `encoding` and became U+FFFD.
    pub damaged: bool,
}

impl From<&str> for Decoded {
    fn from(text: &str) -> Self {
        Self {
            text: text.to_owned(),
            ..Self::default()
        }
    }
}

/// As [`decode`], but without a copy of plain UTF-8.
impl From<Vec<u8>> for Decoded {
    fn from(bytes: Vec<u8>) -> Self {
        match String::from_utf8(bytes) {
            Ok(text) if declared(text.as_bytes()).is_none() => Self {
                text,
                ..Self::default()
            },
            Ok(text) => decode(text.as_bytes()),
            Err(error) => decode(error.as_bytes()),
        }
    }
}

pub fn decode(bytes: &[u8]) -> Decoded {
    let guessed = || {
        if is_mostly_utf8(bytes) {
            Encoding::Utf8
        } else {
            Encoding::CodePage(guess_code_page(bytes))
        }
    };
    let (encoding, body) = declared(bytes).unwrap_or_else(|| (guessed(), bytes));
    let with = |page: &'static encoding_rs::Encoding| {
        let (text, damaged) = page.decode_without_bom_handling(body);
        (text.into_owned(), damaged)
    };
    let (text, damaged) = match encoding {
        Encoding::Utf8 | Encoding::Utf8WithBom => with(encoding_rs::UTF_8),
        Encoding::Utf16Le => with(encoding_rs::UTF_16LE),
        Encoding::Utf16Be => with(encoding_rs::UTF_16BE),
        Encoding::Utf32Le => utf32(body, u32::from_le_bytes),
        Encoding::Utf32Be => utf32(body, u32::from_be_bytes),
        Encoding::CodePage(page) => with(page),
    };
    Decoded {
        text,
        encoding,
        damaged,
    }
}

/// The encoding that the first bytes show, and the bytes after its BOM.
fn declared(bytes: &[u8]) -> Option<(Encoding, &[u8])> {
    Some(match bytes {
        [0xEF, 0xBB, 0xBF, body @ ..] => (Encoding::Utf8WithBom, body),
        [0xFF, 0xFE, 0, 0, body @ ..] => (Encoding::Utf32Le, body),
        [0, 0, 0xFE, 0xFF, body @ ..] => (Encoding::Utf32Be, body),
        [0xFF, 0xFE, body @ ..] => (Encoding::Utf16Le, body),
        [0xFE, 0xFF, body @ ..] => (Encoding::Utf16Be, body),
        // Every format that we read opens with an ASCII character, so its zero bytes give the width and the order.
        [1..=0x7F, 0, 0, 0, ..] => (Encoding::Utf32Le, bytes),
        [0, 0, 0, 1..=0x7F, ..] => (Encoding::Utf32Be, bytes),
        [1..=0x7F, 0, ..] => (Encoding::Utf16Le, bytes),
        [0, 1..=0x7F, ..] => (Encoding::Utf16Be, bytes),
        _ => return None,
    })
}

/// A few stray bytes in UTF-8 are damage. Reading the file in a code page would garble all the rest.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    if std::str::from_utf8(bytes).is_ok() {
        return true;
    }
    let (sound, stray) = bytes.utf8_chunks().fold((0, 0), |(sound, stray), chunk| {
        (
            sound + chunk.valid().chars().filter(|c| !c.is_ascii()).count(),
            stray + chunk.invalid().len(),
        )
    });
    sound >= stray
}

fn guess_code_page(bytes: &[u8]) -> &'static encoding_rs::Encoding {
    /// The detector is slow, and this much text settles it.
    const SAMPLE: usize = 64 * 1024;
    let start = encoding_rs::Encoding::ascii_valid_up_to(bytes).saturating_sub(64);
    let end = bytes.len().min(start + SAMPLE);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[start..end], end == bytes.len());
    detector.guess(None, Utf8Detection::Deny)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> (String, bool) {
    let (units, rest) = bytes.as_chunks();
    let chars = || {
        units
            .iter()
            .map(|&four| char::from_u32(unit(four)))
            .chain(rest.first().map(|_| None))
    };
    (
        chars()
            .map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER))
            .collect(),
        chars().any(|c| c.is_none()),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "{\"name\": \"Café 한빛 🚀\"}";

    #[test]
    fn wide_encodings_are_read_with_and_without_a_bom() {
        for text in [TEXT.to_owned(), format!("{BOM}{TEXT}")] {
            let saved: [(Encoding, Vec<u8>); 4] = [
                (
                    Encoding::Utf16Le,
                    text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                ),
                (
                    Encoding::Utf16Be,
                    text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                ),
                (
                    Encoding::Utf32Le,
                    text.chars()
                        .flat_map(|c| u32::from(c).to_le_bytes())
                        .collect(),
                ),
                (
                    Encoding::Utf32Be,
                    text.chars()
                        .flat_map(|c| u32::from(c).to_be_bytes())
                        .collect(),
                ),
            ];
            for (encoding, bytes) in saved {
                assert_eq!(
                    decode(&bytes),
                    Decoded {
                        text: TEXT.into(),
                        encoding,
                        damaged: false
                    }
                );
            }
        }
    }

    #[test]
    fn code_pages_are_named() {
        for (page, text) in [
            (encoding_rs::WINDOWS_1252, "{\"name\": \"Café Größe\"}"),
            (encoding_rs::EUC_KR, "{\"name\": \"명령 프롬프트\"}"),
            (
                encoding_rs::SHIFT_JIS,
                "{\"name\": \"コマンド プロンプト\"}",
            ),
            (
                encoding_rs::WINDOWS_1251,
                "{\"name\": \"Командная строка\"}",
            ),
        ] {
            let decoded = decode(&page.encode(text).0);
            assert_eq!(
                (decoded.text.as_str(), decoded.encoding),
                (text, Encoding::CodePage(page))
            );
        }
    }

    #[test]
    fn utf8_is_saved_as_it_came() {
        for text in [TEXT.to_owned(), format!("{BOM}{TEXT}\r\n")] {
            let decoded = decode(text.as_bytes());
            assert_eq!(
                decoded.encoding.save_as_utf8(&decoded.text),
                text.as_bytes()
            );
        }
    }

    #[test]
    fn a_stray_byte_in_utf8_is_damage_and_no_code_page() {
        let decoded = decode(&[TEXT.as_bytes(), b"\xFF"].concat());
        assert_eq!(
            decoded,
            Decoded {
                text: format!("{TEXT}\u{FFFD}"),
                encoding: Encoding::Utf8,
                damaged: true
            }
        );
    }
}
