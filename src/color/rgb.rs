//! An sRGB color: its hex form, its contrast and blending.

use std::fmt;
use std::sync::LazyLock;

use palette::color_difference::Wcag21RelativeContrast;
use palette::{LinSrgb, Srgb};

/// The contrast that WCAG asks of body text.
pub const READABLE: f64 = 4.5;

/// The linear light of each level of a channel. Looking it up keeps a power function out of
/// [`Rgb::contrast`], which runs for many colors on every keystroke.
static LINEAR_LEVELS: LazyLock<[f64; 256]> = LazyLock::new(|| {
    std::array::from_fn(|level| {
        let gray = Srgb::from([level as f64 / 255.0; 3]);
        gray.into_linear().red
    })
});

/// An sRGB color as its red, green and blue bytes. It displays as `#RRGGBB`.
///
/// It has no opacity, because the colors of a scheme have none. A translucent color becomes one by
/// [`Rgb::over`].
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Rgb(pub [u8; 3]);

impl Rgb {
    pub const BLACK: Self = Self([0; 3]);
    pub const WHITE: Self = Self([255; 3]);

    /// Reads the two forms that Terminal accepts: `#RGB` and `#RRGGBB`.
    ///
    /// `ConversionTrait<til::color>::CanConvert` in `JsonUtils.h` refuses every other length.
    pub fn from_hex(text: &str) -> Option<Self> {
        let [red, green, blue] = match *text.as_bytes() {
            [b'#', r, g, b] => [[r, r], [g, g], [b, b]],
            [b'#', r1, r2, g1, g2, b1, b2] => [[r1, r2], [g1, g2], [b1, b2]],
            _ => return None,
        };
        Some(Self([hex_byte(red)?, hex_byte(green)?, hex_byte(blue)?]))
    }

    /// The color whose channels are nearest to these, which go from 0 to 1 and are clamped to that.
    pub fn from_unit(channels: [f64; 3]) -> Self {
        Self(channels.map(|channel| (channel * 255.0).round() as u8))
    }

    /// The channels, each from 0 to 1.
    pub fn unit(self) -> [f64; 3] {
        self.0.map(|channel| f64::from(channel) / 255.0)
    }

    /// The color of this linear light. Each channel is clamped to what sRGB can show.
    pub(super) fn from_linear(linear: LinSrgb<f64>) -> Self {
        let channels: [f64; 3] = linear.into();
        let clamped = LinSrgb::from(channels.map(|channel| channel.clamp(0.0, 1.0)));
        Self::from_unit(Srgb::<f64>::from_linear(clamped).into())
    }

    /// The color of this linear light after it is multiplied by a matrix, given row by row.
    pub(super) fn from_transformed(linear: LinSrgb<f64>, matrix: [[f64; 3]; 3]) -> Self {
        let [red, green, blue]: [f64; 3] = linear.into();
        let product = matrix.map(|row| row[0] * red + row[1] * green + row[2] * blue);
        Self::from_linear(product.into())
    }

    pub(super) fn linear(self) -> LinSrgb<f64> {
        self.0.map(|level| LINEAR_LEVELS[usize::from(level)]).into()
    }

    /// The WCAG 2 contrast ratio, from 1 to 21.
    pub fn contrast(self, other: Self) -> f64 {
        self.linear().relative_contrast(other.linear())
    }

    /// Whether white reads better on this color than black.
    pub fn is_dark(self) -> bool {
        self.contrast(Self::WHITE) > self.contrast(Self::BLACK)
    }

    /// This color at `opacity` over `backdrop`.
    pub fn over(self, backdrop: Self, opacity: f64) -> Self {
        let top = self.unit();
        let bottom = backdrop.unit();
        let blend = |channel: usize| top[channel] * opacity + bottom[channel] * (1.0 - opacity);
        Self::from_unit(std::array::from_fn(blend))
    }
}

/// The value of two hex digits.
#[inline]
fn hex_byte([high, low]: [u8; 2]) -> Option<u8> {
    /// Each byte's value as a digit. Looking it up spares a branch that no processor can predict.
    const DIGITS: [Option<u8>; 256] = {
        let mut digits = [None; 256];
        let mut byte = 0;
        while byte < digits.len() {
            if let Some(digit) = (byte as u8 as char).to_digit(16) {
                digits[byte] = Some(digit as u8);
            }
            byte += 1;
        }
        digits
    };

    Some(DIGITS[usize::from(high)]? * 16 + DIGITS[usize::from(low)]?)
}

impl fmt::Display for Rgb {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(f, "#{red:02X}{green:02X}{blue:02X}")
    }
}

impl fmt::Debug for Rgb {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl From<Rgb> for serde_json::Value {
    fn from(color: Rgb) -> Self {
        color.to_string().into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn terminal_takes_three_or_six_digits_after_a_hash() {
        assert_eq!(Rgb::from_hex("#abc"), Some(Rgb([0xAA, 0xBB, 0xCC])));
        let refused = [
            "AABBCC",
            "#AABBCCDD",
            "#ABCD",
            "#GGGGGG",
            "red",
            "#+1+2+3",
            "#éa",
        ];
        for text in refused {
            assert_eq!(Rgb::from_hex(text), None, "{text}");
        }
    }

    /// The ratios that WCAG checkers publish for these colors on white.
    #[test]
    fn contrast_matches_published_ratios() {
        let published = [
            ("#000", 21.0),
            ("#767676", 4.54),
            ("#777", 4.48),
            ("#F00", 4.0),
            ("#00F", 8.59),
        ];
        for (hex, ratio) in published {
            let contrast = Rgb::from_hex(hex).unwrap().contrast(Rgb::WHITE);
            assert!((contrast - ratio).abs() < 0.006, "{hex}: {contrast}");
        }
    }
}
