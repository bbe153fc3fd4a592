//! How Terminal reads a color, which is more forgiving than it looks.

use crate::color::Rgb;

/// Reads `#RGB` or `#RRGGBB` as Terminal does.
///
/// `ConversionTrait<til::color>::CanConvert` in JsonUtils.h looks only at the `#` and the length.
/// `ColorFromHexString` in src/types/utils.cpp then reads each pair as far as it is a number, so
/// `#1e1e2O` loads as `#1E1E02`.
pub fn read_color(text: &str) -> Option<Rgb> {
    read_digits(text.as_bytes().strip_prefix(b"#")?)
}

/// Whether Terminal takes `text` for a color of a selection: a color, one with an alpha, or an
/// index such as `i0c` (`ConversionTrait<SelectionColor>` in
/// TerminalSettingsSerializationHelpers.h).
pub(super) fn is_selection_color(text: &str) -> bool {
    match *text.as_bytes() {
        [b'i', _, _] => true,
        [b'#', ref digits @ .., high, low] if digits.len() == 6 => {
            read_digits(digits).is_some() && read_pair(high, low).is_some()
        }
        _ => read_color(text).is_some(),
    }
}

fn read_digits(digits: &[u8]) -> Option<Rgb> {
    let [red, green, blue] = match *digits {
        [r, g, b] => [read_pair(r, r), read_pair(g, g), read_pair(b, b)],
        [r1, r2, g1, g2, b1, b2] => [read_pair(r1, r2), read_pair(g1, g2), read_pair(b1, b2)],
        _ => return None,
    };
    Some(Rgb([red?, green?, blue?]))
}

/// What `std::stoul` makes of two bytes, cut down to one. It allows a blank or a sign in front, and
/// stops at what is no digit.
fn read_pair(first: u8, second: u8) -> Option<u8> {
    match (first, hex_digit(first), hex_digit(second)) {
        (_, Some(high), Some(low)) => Some(high * 16 + low),
        (_, Some(only), None) | (b' ' | b'\t'..=b'\r' | b'+', _, Some(only)) => Some(only),
        (b'-', _, Some(only)) => Some(only.wrapping_neg()),
        _ => None,
    }
}

fn hex_digit(byte: u8) -> Option<u8> {
    let digit = char::from(byte).to_digit(16)?;
    digit.try_into().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_pair_is_read_as_far_as_it_is_a_number() {
        for (text, expected) in [
            ("#abc", Some("#AABBCC")),
            ("#1e1e2O", Some("#1E1E02")),
            ("# 1+2-3", Some("#0102FD")),
            ("#O11e2e", None),
            ("#ggg", None),
            ("#1é234", None),
            ("#12345678", None),
        ] {
            let color = read_color(text).map(|color| color.to_string());
            assert_eq!(color.as_deref(), expected, "{text}");
        }
    }

    #[test]
    fn a_selection_takes_an_alpha_or_an_index_too() {
        for text in ["#abc", "#112233", "#11223380", "i0c", "izz"] {
            assert!(is_selection_color(text), "{text}");
        }
        for text in ["", "red", "i1", "#112233zz", "#1122"] {
            assert!(!is_selection_color(text), "{text}");
        }
    }
}
