//! How colors look to people with one kind of cone missing.

use super::rgb::Rgb;
use super::scheme::{Colors, Slot};

/// Text colors nearer than this in Oklab are hard to tell apart.
const CONFUSABLE_DISTANCE: f64 = 0.07;

// The matrices of Machado, Oliveira and Fernandes (2009) at full severity. They act on linear RGB.
const PROTANOPIA: [[f64; 3]; 3] = [
    [0.152286, 1.052583, -0.204868],
    [0.114503, 0.786281, 0.099216],
    [-0.003882, -0.048116, 1.051998],
];
const DEUTERANOPIA: [[f64; 3]; 3] = [
    [0.367322, 0.860646, -0.227968],
    [0.280085, 0.672501, 0.047413],
    [-0.011820, 0.042940, 0.968881],
];
const TRITANOPIA: [[f64; 3]; 3] = [
    [1.255528, -0.076749, -0.178779],
    [-0.078411, 0.930809, 0.147602],
    [0.004733, 0.691367, 0.303900],
];

/// A kind of color vision. Each deficiency is taken at its worst, so milder ones are covered too.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Vision {
    #[default]
    Normal,
    /// Without the cones for red.
    Protanopia,
    /// Without the cones for green.
    Deuteranopia,
    /// Without the cones for blue.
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

    /// The color that looks to others as `color` looks with this vision.
    pub fn see(self, color: Rgb) -> Rgb {
        let matrix = match self {
            Self::Normal => return color,
            Self::Protanopia => PROTANOPIA,
            Self::Deuteranopia => DEUTERANOPIA,
            Self::Tritanopia => TRITANOPIA,
        };
        Rgb::from_transformed(color.linear(), matrix)
    }

    /// The pairs of colors that are distinct to others but hard to tell apart with this vision.
    ///
    /// A normal color is compared only with normal ones, and a bright color with bright ones.
    pub fn confusions(self, colors: &Colors) -> Vec<(Slot, Slot)> {
        let mut pairs = Vec::new();
        for first in Slot::chromatic() {
            for second in Slot::chromatic() {
                let is_compared = first < second && first.is_bright() == second.is_bright();
                if is_compared && self.confuses(colors[first], colors[second]) {
                    pairs.push((first, second));
                }
            }
        }
        pairs
    }

    fn confuses(self, first: Rgb, second: Rgb) -> bool {
        let are_distinct = first.distance(second) >= CONFUSABLE_DISTANCE;
        are_distinct && self.see(first).distance(self.see(second)) < CONFUSABLE_DISTANCE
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
        colors[Slot::RED] = Rgb([0xD0, 0x60, 0x50]);
        colors[Slot::GREEN] = Rgb([0x60, 0x9A, 0x48]);

        let pair = (Slot::RED, Slot::GREEN);
        assert!(Vision::Deuteranopia.confusions(&colors).contains(&pair));
        assert!(!Vision::Tritanopia.confusions(&colors).contains(&pair));
        assert_eq!(Vision::Normal.confusions(&colors), []);
    }
}
