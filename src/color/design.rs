//! Changes to a whole scheme at once.

use super::lch::Lch;
use super::rgb::Rgb;
use super::scheme::{Colors, Slot, Tone};

/// WCAG's highest level for text. Contrast past it adds little and costs a color its chroma.
const ENHANCED: f64 = 7.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Adjustment {
    /// Added to every lightness.
    pub lightness: f64,
    /// Multiplies every chroma.
    pub chroma: f64,
    /// Degrees added to every hue.
    pub hue: f64,
}

impl Default for Adjustment {
    fn default() -> Self {
        Self {
            lightness: 0.0,
            chroma: 1.0,
            hue: 0.0,
        }
    }
}

impl Adjustment {
    pub fn of(self, color: Rgb) -> Rgb {
        let Lch {
            lightness,
            chroma,
            hue,
        } = color.lch();
        Lch::new(
            lightness + self.lightness,
            chroma * self.chroma,
            hue + self.hue,
        )
        .rgb()
    }
}

/// The bright form of a normal color: the same hue, and more striking on a background of this tone.
pub fn bright_of(slot: Slot, normal: Rgb, tone: Tone) -> Rgb {
    let Lch {
        lightness,
        chroma,
        hue,
    } = normal.lch();
    let lightness = match slot.normal() {
        Slot::BLACK => (lightness + 0.2).max(0.52),
        Slot::WHITE => lightness + (1.0 - lightness) * 0.75,
        _ => tone.pick(lightness + (1.0 - lightness) * 0.3, lightness * 0.87),
    };
    Lch::new(lightness, chroma * 1.05, hue).rgb()
}

pub fn with_derived_brights(colors: &Colors) -> Colors {
    let derived = |slot: Slot| bright_of(slot, colors[slot.normal()], colors.tone());
    Colors::from_fn(|slot| {
        if slot.is_bright() {
            derived(slot)
        } else {
            colors[slot]
        }
    })
}

/// The lightness of the background and of the four neutrals. Black is dark and white is light in either tone.
pub(super) fn neutral_lightness(slot: Slot, tone: Tone) -> Option<f64> {
    match (slot.normal(), slot.is_bright()) {
        (Slot::BACKGROUND, _) => Some(tone.pick(0.21, 0.975)),
        (Slot::SELECTION, _) => Some(tone.pick(0.39, 0.86)),
        (Slot::BLACK, false) => Some(tone.pick(0.3, 0.26)),
        (Slot::BLACK, true) => Some(tone.pick(0.6, 0.5)),
        (Slot::WHITE, false) => Some(tone.pick(0.84, 0.76)),
        (Slot::WHITE, true) => Some(tone.pick(0.97, 0.88)),
        _ => None,
    }
}

/// The same scheme in the other tone. Text colors keep their hue, and their contrast at least up to 7:1.
pub fn twin(colors: &Colors) -> Colors {
    let tone = colors.tone().opposite();
    let neutral = |slot: Slot, most_chroma: f64| {
        let color = colors[slot].lch();
        Some(
            Lch::new(
                neutral_lightness(slot, tone)?,
                color.chroma.min(most_chroma),
                color.hue,
            )
            .rgb(),
        )
    };
    let background = neutral(Slot::BACKGROUND, tone.pick(0.03, 0.012)).unwrap_or_default();
    Colors::from_fn(|slot| {
        let (color, contrast) = (colors[slot].lch(), colors.contrast(slot));
        let ratio = match slot {
            Slot::BACKGROUND => return background,
            Slot::FOREGROUND | Slot::CURSOR => contrast.min(ENHANCED * 2.0),
            _ => contrast.min(ENHANCED) + (contrast - ENHANCED).max(0.0) / 4.0,
        };
        let on_the_text_side = Lch {
            lightness: tone.pick(1.0, 0.0),
            ..color
        };
        let most_chroma = if slot == Slot::SELECTION { 0.07 } else { 0.03 };
        neutral(slot, most_chroma)
            .unwrap_or_else(|| on_the_text_side.with_contrast(background, ratio.max(3.0)))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::color::built_in;

    #[test]
    fn every_built_in_scheme_has_a_twin_as_readable_and_of_the_same_hues() {
        for original in built_in::ALL.iter().map(|built_in| &built_in.scheme) {
            let (name, before, after) = (&original.name, original.colors, twin(&original.colors));
            assert_eq!(after.tone(), before.tone().opposite(), "{name}");
            for slot in Slot::chromatic().chain([Slot::FOREGROUND]) {
                assert!(
                    after.contrast(slot) >= before.contrast(slot).min(ENHANCED),
                    "{name} {slot:?}"
                );
                let (old, new) = (before[slot].lch(), after[slot].lch());
                assert!(
                    old.chroma < 0.04 || old.turn_to(new.hue).abs() < 3.0,
                    "{name} {slot:?}"
                );
            }
            assert!(
                after[Slot::BLACK].is_dark() && !after[Slot::WHITE].is_dark(),
                "{name}"
            );
        }
    }

    #[test]
    fn derived_brights_keep_the_hue_and_stand_out_more() {
        for name in ["One Half Dark", "One Half Light"] {
            let colors = with_derived_brights(&built_in::colors(name).unwrap());
            for slot in Slot::HUES {
                assert!(
                    colors.contrast(slot.bright()) > colors.contrast(slot),
                    "{name} {slot:?}"
                );
                assert!(
                    colors[slot]
                        .lch()
                        .turn_to(colors[slot.bright()].lch().hue)
                        .abs()
                        < 2.0,
                    "{name} {slot:?}"
                );
            }
        }
    }

    #[test]
    fn an_adjustment_changes_only_what_it_says() {
        let red = Rgb([0xC0, 0x50, 0x50]);
        assert_eq!(Adjustment::default().of(red), red);
        let turned = Adjustment {
            hue: 120.0,
            ..Adjustment::default()
        }
        .of(red)
        .lch();
        assert!((red.lch().turn_to(turned.hue) - 120.0).abs() < 1.0);
        assert!((red.lch().lightness - turned.lightness).abs() < 0.005);
    }
}
