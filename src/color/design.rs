//! Changes to a whole scheme at once.

use super::lch::Lch;
use super::readability::{LEGIBLE, make_grays_legible};
use super::rgb::Rgb;
use super::scheme::{Colors, Slot, Tone};

/// WCAG's highest level for text. Contrast past it adds little and costs a color its chroma.
pub(super) const ENHANCED_CONTRAST: f64 = 7.0;
/// The foreground and the cursor have little chroma to lose, so a twin keeps their contrast up to
/// this.
const MAX_FOREGROUND_CONTRAST: f64 = 2.0 * ENHANCED_CONTRAST;
/// The share of a color's contrast past [`ENHANCED_CONTRAST`] that a twin keeps. Keeping some
/// leaves a bright color distinct from its normal one.
const EXCESS_CONTRAST_KEPT: f64 = 0.25;

/// The selection may be more colorful than the other neutrals, since it has to be noticed.
pub(super) const MAX_SELECTION_CHROMA: f64 = 0.07;

/// A shift in OKLCH that is applied to each color alike. The default changes nothing.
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
    /// The adjusted form of `color`.
    pub fn of(self, color: Rgb) -> Rgb {
        let mut color = color.lch();
        color.lightness += self.lightness;
        color.chroma *= self.chroma;
        color.hue += self.hue;
        color.rgb()
    }
}

/// The bright form of a normal color: the same hue, more striking on a background of this tone.
pub fn bright_of(slot: Slot, normal: Rgb, tone: Tone) -> Rgb {
    const CHROMA_GAIN: f64 = 1.05;

    let mut color = normal.lch();
    color.lightness = bright_lightness(slot, color.lightness, tone);
    color.chroma *= CHROMA_GAIN;
    color.rgb()
}

/// The lightness of a bright color whose normal form has the lightness `normal`.
fn bright_lightness(slot: Slot, normal: f64, tone: Tone) -> f64 {
    const MID_GRAY: f64 = 0.52;

    let toward_white = |share: f64| normal + (1.0 - normal) * share;
    match (slot.normal(), tone) {
        // Programs write dim text in bright black, so it has to be readable.
        (Slot::BLACK, _) => (normal + 0.2).max(MID_GRAY),
        (Slot::WHITE, _) => toward_white(0.75),
        (_, Tone::Dark) => toward_white(0.3),
        // On a light background the darker color is the more striking one.
        (_, Tone::Light) => normal * 0.87,
    }
}

/// The same colors, with each of the eight bright ones derived from its normal one.
pub fn with_derived_brights(colors: &Colors) -> Colors {
    let tone = colors.tone();
    Colors::from_fn(|slot| {
        if slot.is_bright() {
            bright_of(slot, colors[slot.normal()], tone)
        } else {
            colors[slot]
        }
    })
}

/// The lightness of a neutral: the background, the selection, and both blacks and whites.
///
/// Black is dark and white is light in either tone. The other slots have no fixed lightness.
pub(super) fn neutral_lightness(slot: Slot, tone: Tone) -> Option<f64> {
    let lightness = match slot {
        Slot::BACKGROUND => tone.pick(0.21, 0.975),
        Slot::SELECTION => tone.pick(0.39, 0.86),
        Slot::BLACK => tone.pick(0.3, 0.26),
        Slot::BRIGHT_BLACK => tone.pick(0.6, 0.5),
        Slot::WHITE => tone.pick(0.84, 0.76),
        Slot::BRIGHT_WHITE => tone.pick(0.97, 0.88),
        _ => return None,
    };
    Some(lightness)
}

/// The same scheme in the other tone.
///
/// Neutrals take the new tone's lightness and keep a trace of their tint. Text colors keep their
/// hue, and their contrast at least up to 7:1. No color that PowerShell uses has less than 3:1.
pub fn twin(colors: &Colors) -> Colors {
    let tone = colors.tone().opposite();
    let background = twin_neutral(colors, Slot::BACKGROUND, tone).unwrap_or_default();
    let mut twin = Colors::from_fn(|slot| {
        if let Some(neutral) = twin_neutral(colors, slot, tone) {
            return neutral;
        }
        // The search for a contrast stays on the side of the background on which it starts.
        let mut color = colors[slot].lch();
        color.lightness = tone.pick(1.0, 0.0);
        color.with_contrast(background, twin_contrast(slot, colors.contrast(slot)))
    });
    make_grays_legible(&mut twin, |_| true);
    twin
}

/// The color of `slot` in a twin of this tone, if the slot is a neutral.
fn twin_neutral(colors: &Colors, slot: Slot, tone: Tone) -> Option<Rgb> {
    let lightness = neutral_lightness(slot, tone)?;
    let max_chroma = match slot {
        Slot::BACKGROUND => tone.pick(0.03, 0.012),
        Slot::SELECTION => MAX_SELECTION_CHROMA,
        _ => 0.03,
    };
    let original = colors[slot].lch();
    Some(Lch::new(lightness, original.chroma.min(max_chroma), original.hue).rgb())
}

/// The contrast in a twin of a text color that had the contrast `original`.
fn twin_contrast(slot: Slot, original: f64) -> f64 {
    let contrast = if matches!(slot, Slot::FOREGROUND | Slot::CURSOR) {
        original.min(MAX_FOREGROUND_CONTRAST)
    } else {
        let excess = (original - ENHANCED_CONTRAST).max(0.0);
        original.min(ENHANCED_CONTRAST) + excess * EXCESS_CONTRAST_KEPT
    };
    contrast.max(LEGIBLE)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::color::built_in;

    /// How many degrees the hues of two colors are apart.
    fn hue_difference(first: Rgb, second: Rgb) -> f64 {
        first.lch().turn_to(second.lch().hue).abs()
    }

    #[test]
    fn every_built_in_scheme_has_a_twin_as_readable_and_of_the_same_hues() {
        for original in built_in::ALL.iter() {
            let name = &original.scheme.name;
            let before = original.scheme.colors;
            let after = twin(&before);

            assert_eq!(after.tone(), before.tone().opposite(), "{name}");
            assert!(after[Slot::BLACK].is_dark(), "{name}");
            assert!(!after[Slot::WHITE].is_dark(), "{name}");
            for slot in Slot::chromatic().chain([Slot::FOREGROUND]) {
                let promised = before.contrast(slot).min(ENHANCED_CONTRAST);
                assert!(after.contrast(slot) >= promised, "{name} {slot:?}");

                let is_grayish = before[slot].lch().chroma < 0.04;
                let turn = hue_difference(before[slot], after[slot]);
                assert!(is_grayish || turn < 3.0, "{name} {slot:?}");
            }
        }
    }

    #[test]
    fn derived_brights_keep_the_hue_and_stand_out_more() {
        for name in ["One Half Dark", "One Half Light"] {
            let colors = with_derived_brights(&built_in::colors(name).unwrap());
            for normal in Slot::HUES {
                let bright = normal.bright();
                let gain = colors.contrast(bright) - colors.contrast(normal);
                assert!(gain > 0.0, "{name} {normal:?}");
                let turn = hue_difference(colors[normal], colors[bright]);
                assert!(turn < 2.0, "{name} {normal:?}");
            }
        }
    }

    #[test]
    fn an_adjustment_changes_only_what_it_says() {
        let red = Rgb([0xC0, 0x50, 0x50]);
        assert_eq!(Adjustment::default().of(red), red);

        let third_of_a_turn = Adjustment {
            hue: 120.0,
            ..Adjustment::default()
        };
        let turned = third_of_a_turn.of(red).lch();
        assert!((red.lch().turn_to(turned.hue) - 120.0).abs() < 1.0);
        assert!((red.lch().lightness - turned.lightness).abs() < 0.005);
    }
}
