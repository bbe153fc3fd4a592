//! A whole scheme from one color, and that color from an icon.

use super::design::{MAX_SELECTION_CHROMA, neutral_lightness};
use super::lch::Lch;
use super::rgb::{READABLE, Rgb};
use super::scheme::{Colors, Slot, Tone};

/// A hue leans toward the brand's by no more degrees than this, so that red stays red.
const MAX_LEAN: f64 = 10.0;
/// A hue that is this many degrees from the brand's, or more, does not lean.
const LEAN_REACH: f64 = 120.0;
/// A brand with less chroma than this is close to gray, so its hue counts for less.
const FULL_LEAN_CHROMA: f64 = 0.08;

/// The twelve chromatic colors take the brand's chroma, within these bounds.
const MIN_CHROMA: f64 = 0.11;
const MAX_CHROMA: f64 = 0.16;
/// How much further from the background's lightness a bright color is than its normal one.
const BRIGHT_STEP: f64 = 0.08;
/// Yellow looks brown at the lightness of the other hues.
const YELLOW_LIFT: f64 = 0.09;

/// A scheme in the brand's color.
///
/// The foreground and the twelve chromatic colors reach 4.5:1 whatever the brand color is.
pub fn scheme_from(brand: Rgb, tone: Tone) -> Colors {
    let brand = brand.lch();
    let background = tinted_gray(Slot::BACKGROUND, brand, tone);
    Colors::from_fn(|slot| {
        if slot == Slot::CURSOR {
            return brand.with_contrast_at_least(background, READABLE);
        }
        let Some(hue) = typical_hue(slot) else {
            return tinted_gray(slot, brand, tone);
        };
        let lightness = chromatic_lightness(slot, tone);
        let chroma = brand.chroma.clamp(MIN_CHROMA, MAX_CHROMA);
        let color = Lch::new(lightness, chroma, lean_toward(brand, hue));
        color.with_contrast_at_least(background, READABLE)
    })
}

/// The OKLCH hue of a chromatic slot at its most typical.
fn typical_hue(slot: Slot) -> Option<f64> {
    match slot.normal() {
        Slot::RED => Some(25.0),
        Slot::YELLOW => Some(90.0),
        Slot::GREEN => Some(145.0),
        Slot::CYAN => Some(200.0),
        Slot::BLUE => Some(258.0),
        Slot::PURPLE => Some(318.0),
        _ => None,
    }
}

/// The foreground or a neutral, with a trace of the brand's hue.
fn tinted_gray(slot: Slot, brand: Lch, tone: Tone) -> Rgb {
    let foreground_lightness = tone.pick(0.89, 0.3);
    let lightness = neutral_lightness(slot, tone).unwrap_or(foreground_lightness);
    let max_chroma = match slot {
        Slot::BACKGROUND => tone.pick(0.024, 0.008),
        Slot::FOREGROUND => 0.016,
        Slot::SELECTION => MAX_SELECTION_CHROMA,
        _ => 0.02,
    };
    let chroma = (brand.chroma / 2.0).min(max_chroma);
    Lch::new(lightness, chroma, brand.hue).rgb()
}

/// The lightness that a chromatic color starts from, before its contrast is checked.
fn chromatic_lightness(slot: Slot, tone: Tone) -> f64 {
    let mut lightness = tone.pick(0.72, 0.53);
    // On a light background a lighter yellow could not be read.
    if tone == Tone::Dark && slot.normal() == Slot::YELLOW {
        lightness += YELLOW_LIFT;
    }
    if slot.is_bright() {
        lightness += tone.pick(BRIGHT_STEP, -BRIGHT_STEP);
    }
    lightness
}

/// Turns `hue` a little toward the brand's. A near and vivid brand pulls hardest.
fn lean_toward(brand: Lch, hue: f64) -> f64 {
    let turn = Lch { hue, ..brand }.turn_to(brand.hue);
    let nearness = (1.0 - turn.abs() / LEAN_REACH).max(0.0);
    let vividness = (brand.chroma / FULL_LEAN_CHROMA).min(1.0);
    let pull = nearness * vividness;
    hue + turn.clamp(-MAX_LEAN, MAX_LEAN) * pull
}

/// The color that an icon is remembered by: the average of its most present hue.
///
/// `pixels` are RGBA. An icon that is wholly transparent has no color.
pub fn brand_color(pixels: &[[u8; 4]]) -> Option<Rgb> {
    /// How many parts the circle of hues is cut into.
    const SECTORS: usize = 18;
    /// Roughly how many pixels of a large image are looked at.
    const SAMPLES: usize = 4096;
    /// Grays weigh next to nothing, but enough for an icon that has nothing else.
    const GRAY_WEIGHT: f64 = 1e-6;

    // An odd stride is never zero, and does not keep to a few columns of a power-of-two width.
    let stride = (pixels.len() / SAMPLES) | 1;
    let mut sectors = [WeightedSum::default(); SECTORS];
    for &[red, green, blue, alpha] in pixels.iter().step_by(stride) {
        let color = Rgb([red, green, blue]);
        let Lch { chroma, hue, .. } = color.lch();
        let weight = f64::from(alpha) * (chroma * chroma + GRAY_WEIGHT);
        let sector = (hue / 360.0 * SECTORS as f64) as usize % SECTORS;
        sectors[sector].add(color, weight);
    }
    let heaviest = sectors
        .iter()
        .max_by(|a, b| a.weight.total_cmp(&b.weight))?;
    heaviest.average()
}

/// A sum of colors from which their weighted average follows.
#[derive(Clone, Copy, Default)]
struct WeightedSum {
    channels: [f64; 3],
    weight: f64,
}

impl WeightedSum {
    fn add(&mut self, color: Rgb, weight: f64) {
        for (sum, channel) in self.channels.iter_mut().zip(color.unit()) {
            *sum += channel * weight;
        }
        self.weight += weight;
    }

    fn average(&self) -> Option<Rgb> {
        if self.weight == 0.0 {
            return None;
        }
        Some(Rgb::from_unit(self.channels.map(|sum| sum / self.weight)))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(400))]

        #[test]
        fn any_brand_color_gives_a_readable_scheme_with_true_hues(brand: [u8; 3], is_dark: bool) {
            let tone = if is_dark { Tone::Dark } else { Tone::Light };
            let colors = scheme_from(Rgb(brand), tone);

            prop_assert_eq!(colors.tone(), tone);
            for slot in Slot::chromatic().chain([Slot::FOREGROUND]) {
                prop_assert!(colors.contrast(slot) >= READABLE, "{:?}", slot);
            }
            for slot in Slot::chromatic() {
                let color = colors[slot].lch();
                let lean = color.turn_to(typical_hue(slot).unwrap()).abs();
                prop_assert!(color.chroma > 0.05, "{:?}", slot);
                prop_assert!(lean < MAX_LEAN + 2.0, "{:?}", slot);
            }
        }
    }

    #[test]
    fn an_icons_color_is_found_among_grays_and_transparency() {
        let white = vec![[255, 255, 255, 255]; 80];
        let transparent_green = vec![[0, 255, 0, 0]; 80];
        let orange = vec![[230, 130, 50, 255]; 10];

        let found = brand_color(&[white, transparent_green, orange].concat()).unwrap();
        assert!(found.distance(Rgb([230, 130, 50])) < 0.005);
        assert_eq!(brand_color(&[[9, 9, 9, 0]]), None);
    }
}
