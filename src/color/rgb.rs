use std::fmt;
use std::sync::LazyLock;

use palette::color_difference::Wcag21RelativeContrast;
use palette::{LinSrgb, Srgb};

/// The contrast that WCAG asks of body text.
pub const READABLE: f64 = 4.5;

/// An opaque sRGB color. It displays as `#RRGGBB`.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Rgb(pub [u8; 3]);

impl Rgb {
    pub const BLACK: Self = Self([0; 3]);
    pub const WHITE: Self = Self([255; 3]);

    /// Reads the two forms that Terminal accepts: `#RGB` and `#RRGGBB`.
    pub fn from_hex(text: &str) -> Option<Self> {
        let digit = |byte: u8| char::from(byte).to_digit(16).map(|digit| digit as u8);
        let pair = |high, low| Some(digit(high)? * 16 + digit(low)?);
        match *text.as_bytes() {
            [b'#', r, g, b] => Some(Self([pair(r, r)?, pair(g, g)?, pair(b, b)?])),
            [b'#', r, r2, g, g2, b, b2] => Some(Self([pair(r, r2)?, pair(g, g2)?, pair(b, b2)?])),
            _ => None,
        }
    }

    /// From channels between 0 and 1, rounded and clamped.
    pub fn from_unit(channels: [f64; 3]) -> Self {
        Self(channels.map(|channel| (channel * 255.0).round() as u8))
    }

    pub fn unit(self) -> [f64; 3] {
        self.0.map(|channel| f64::from(channel) / 255.0)
    }

    pub(super) fn from_linear(linear: LinSrgb<f64>) -> Self {
        let clamped = <[f64; 3]>::from(linear).map(|channel| channel.clamp(0.0, 1.0));
        Self::from_unit(Srgb::<f64>::from_linear(LinSrgb::from(clamped)).into())
    }

    pub(super) fn linear(self) -> LinSrgb<f64> {
        static LEVELS: LazyLock<[f64; 256]> = LazyLock::new(|| {
            std::array::from_fn(|level| Srgb::from([level as f64 / 255.0; 3]).into_linear().red)
        });
        self.0.map(|level| LEVELS[usize::from(level)]).into()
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
        let (top, bottom) = (self.unit(), backdrop.unit());
        Self::from_unit([0, 1, 2].map(|i| top[i] * opacity + bottom[i] * (1.0 - opacity)))
    }
}

impl fmt::Display for Rgb {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [r, g, b] = self.0;
        write!(f, "#{r:02X}{g:02X}{b:02X}")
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
        for refused in [
            "AABBCC",
            "#AABBCCDD",
            "#ABCD",
            "#GGGGGG",
            "red",
            "#+1+2+3",
            "#éa",
        ] {
            assert_eq!(Rgb::from_hex(refused), None, "{refused}");
        }
    }

    /// The ratios that WCAG checkers publish for these colors on white.
    #[test]
    fn contrast_matches_published_ratios() {
        for (hex, ratio) in [
            ("#000", 21.0),
            ("#767676", 4.54),
            ("#777", 4.48),
            ("#F00", 4.0),
            ("#00F", 8.59),
        ] {
            let contrast = Rgb::from_hex(hex).unwrap().contrast(Rgb::WHITE);
            assert!((contrast - ratio).abs() < 0.006, "{hex}: {contrast}");
        }
    }
}
