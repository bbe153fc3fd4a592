//! The lengths that settings give as text: the padding and the size of a cell.

const PIXELS_PER_POINT: f32 = 96.0 / 72.0;

/// The number that `text` starts with, as C's `wcstod` reads a decimal one, and the rest.
fn leading_number(text: &str) -> Option<(f32, &str)> {
    // No length is written with more, and a long run of digits must not take quadratic time.
    const LONGEST: usize = 32;
    let text = text.trim_start();
    let is_numeric = |byte: &u8| byte.is_ascii_digit() || b"+-.eE".contains(byte);
    let longest = text.bytes().take(LONGEST).take_while(is_numeric).count();
    (1..=longest).rev().find_map(|end| {
        let number: f32 = text[..end].parse().ok()?;
        number.is_finite().then(|| (number, &text[end..]))
    })
}

/// A `padding`, as `StringToXamlThickness` in src/cascadia/inc/cppwinrt_utils.h reads it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Padding {
    /// Left, top, right and bottom.
    pub sides: [f32; 4],
    /// Terminal uses every number in the text, as it does in `30px` and not in `8 16`.
    pub is_as_written: bool,
}

impl Padding {
    pub fn read(text: &str) -> Self {
        let mut is_as_written = true;
        let mut lengths = Vec::new();
        for part in text.split(',') {
            let number = leading_number(part);
            is_as_written &= number.is_some_and(|(length, rest)| {
                length >= 0.0 && !rest.contains(|c: char| c.is_ascii_digit())
            });
            lengths.push(number.map_or(0.0, |(length, _)| length.max(0.0)));
        }
        let sides = match lengths[..] {
            [all] => [all; 4],
            [horizontal, vertical] => [horizontal, vertical, horizontal, vertical],
            [left, top, right, bottom, ..] => [left, top, right, bottom],
            _ => [0.0; 4],
        };
        Self {
            sides,
            is_as_written: is_as_written && matches!(lengths.len(), 1 | 2 | 4),
        }
    }
}

/// A `font.cellWidth` or `font.cellHeight`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CellLength {
    /// A multiple of the font's size, written bare or in percent.
    OfFontSize(f32),
    /// A multiple of the width of the font's `0`.
    OfCharacter(f32),
    Pixels(f32),
}

impl CellLength {
    /// `None` if Terminal ignores the text (`CSSLengthPercentage::FromString` in
    /// src/renderer/base/CSSLengthPercentage.cpp).
    pub fn read(text: &str) -> Option<Self> {
        let (number, unit) = leading_number(text)?;
        Some(match unit {
            "" => Self::OfFontSize(number),
            "%" => Self::OfFontSize(number / 100.0),
            "ch" => Self::OfCharacter(number),
            "px" => Self::Pixels(number),
            "pt" => Self::Pixels(number * PIXELS_PER_POINT),
            _ => return None,
        })
    }

    /// The length as a multiple of the size of a font of `points`, whose `0` is `character` of
    /// that size wide.
    pub fn in_font_sizes(self, points: f32, character: f32) -> f32 {
        match self {
            Self::OfFontSize(factor) => factor,
            Self::OfCharacter(factor) => factor * character,
            Self::Pixels(pixels) => pixels / (points * PIXELS_PER_POINT),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_padding_is_the_leading_number_of_each_part() {
        for (text, sides, is_as_written) in [
            ("30px", [30.0; 4], true),
            (" 8em , 4.5", [8.0, 4.5, 8.0, 4.5], true),
            ("8 16", [8.0; 4], false),
            ("1, x", [1.0, 0.0, 1.0, 0.0], false),
            ("1,2,3", [0.0; 4], false),
        ] {
            let expected = Padding {
                sides,
                is_as_written,
            };
            assert_eq!(Padding::read(text), expected, "{text}");
        }
    }

    #[test]
    fn a_cell_takes_five_units() {
        for text in ["1.5", "150%", "24px", "18pt", "2.5ch"] {
            let size = CellLength::read(text).unwrap().in_font_sizes(12.0, 0.6);
            assert!((size - 1.5).abs() < 0.001, "{text}");
        }
        for text in ["1.5em", "24 px", "24PX", "normal", ""] {
            assert_eq!(CellLength::read(text), None, "{text}");
        }
    }
}
