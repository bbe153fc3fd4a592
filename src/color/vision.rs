//! How colors look to people with one kind of cone missing.

use palette::LinSrgb;

use super::rgb::Rgb;
use super::scheme::{Colors, Slot};

/// Text colors nearer than this in Oklab are hard to tell apart.
const CONFUSABLE: f64 = 0.07;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Vision {
    #[default]
    Normal,
    Protanopia,
    Deuteranopia,
    Tritanopia,
}

impl Vision {
    pub const ALL: [Self; 4] = [
        Self::Normal,
        Self::Protanopia,
        Self::Deuteranopia,
        Self::Tritanopia,
    ];

    pub fn label(self) -> &'static str {
        match self {
            Self::Normal => "Normal vision",
            Self::Protanopia => "Protanopia",
            Self::Deuteranopia => "Deuteranopia",
            Self::Tritanopia => "Tritanopia",
        }
    }

    /// Uses the matrices of Machado, Oliveira and Fernandes (2009) at full severity, on linear RGB.
    pub fn see(self, color: Rgb) -> Rgb {
        let matrix = match self {
            Self::Normal => return color,
            Self::Protanopia => [
                [0.152286, 1.052583, -0.204868],
                [0.114503, 0.786281, 0.099216],
                [-0.003882, -0.048116, 1.051998],
            ],
            Self::Deuteranopia => [
                [0.367322, 0.860646, -0.227968],
                [0.280085, 0.672501, 0.047413],
                [-0.011820, 0.042940, 0.968881],
            ],
            Self::Tritanopia => [
                [1.255528, -0.076749, -0.178779],
                [-0.078411, 0.930809, 0.147602],
                [0.004733, 0.691367, 0.303900],
            ],
        };
        let [r, g, b] = color.linear().into();
        Rgb::from_linear(LinSrgb::from(
            matrix.map(|row| row[0] * r + row[1] * g + row[2] * b),
        ))
    }

    /// The pairs of normal colors, and of bright ones, that are distinct to others but hard to tell apart with this vision.
    pub fn confusions(self, colors: &Colors) -> Vec<(Slot, Slot)> {
        let pairs = Slot::chromatic().flat_map(|a| Slot::chromatic().map(move |b| (a, b)));
        pairs
            .filter(|&(a, b)| a < b && a.is_bright() == b.is_bright())
            .filter(|&(a, b)| colors[a].distance(colors[b]) >= CONFUSABLE)
            .filter(|&(a, b)| self.see(colors[a]).distance(self.see(colors[b])) < CONFUSABLE)
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::color::built_in;

    /// Pure red gives each published matrix's first column, here in sRGB.
    #[test]
    fn red_looks_as_the_published_matrices_say() {
        let red = Rgb([255, 0, 0]);
        assert_eq!(Vision::Protanopia.see(red), Rgb([0x6D, 0x5F, 0x00]));
        assert_eq!(Vision::Deuteranopia.see(red), Rgb([0xA3, 0x90, 0x00]));
        assert_eq!(Vision::Tritanopia.see(red), Rgb([0xFF, 0x00, 0x0F]));
    }

    #[test]
    fn grays_look_the_same_to_everyone() {
        for vision in Vision::ALL {
            assert_eq!(vision.see(Rgb([119; 3])), Rgb([119; 3]));
        }
    }

    #[test]
    fn red_and_green_of_one_lightness_merge_without_green_cones() {
        let mut colors = built_in::fallback();
        (colors[Slot::RED], colors[Slot::GREEN]) =
            (Rgb([0xD0, 0x60, 0x50]), Rgb([0x60, 0x9A, 0x48]));
        assert!(
            Vision::Deuteranopia
                .confusions(&colors)
                .contains(&(Slot::RED, Slot::GREEN))
        );
        assert!(
            !Vision::Tritanopia
                .confusions(&colors)
                .contains(&(Slot::RED, Slot::GREEN))
        );
        assert_eq!(Vision::Normal.confusions(&colors), []);
    }
}
