//! A whole scheme from one color, and that color from an icon.

use std::collections::BTreeMap;

use super::design::{ENHANCED_CONTRAST, MAX_SELECTION_CHROMA, neutral_lightness};
use super::lch::Lch;
use super::readability::make_grays_legible;
use super::rgb::{READABLE, Rgb};
use super::scheme::{Colors, Slot, Tone};

/// A brand with less chroma than this is close to gray, so its hue counts for less.
const FULL_LEAN_CHROMA: f64 = 0.08;
/// How much further from the background's lightness a bright color is than its normal one.
const BRIGHT_STEP: f64 = 0.08;
/// Yellow looks brown at the lightness of the other hues.
const YELLOW_LIFT: f64 = 0.09;

/// The choices that give one brand color different schemes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Recipe {
    pub vividness: Amount,
    pub contrast: Amount,
    /// How far the hues turn toward the brand's, and how much the neutrals take its tint.
    pub lean: Amount,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Amount {
    Less,
    #[default]
    Usual,
    More,
}

impl Amount {
    pub const ALL: [Self; 3] = [Self::Less, Self::Usual, Self::More];

    /// The one of three values that is meant for this amount.
    pub fn pick<T>(self, less: T, usual: T, more: T) -> T {
        match self {
            Self::Less => less,
            Self::Usual => usual,
            Self::More => more,
        }
    }
}

/// The colors that generation keeps as they are.
pub type Locks = BTreeMap<Slot, Rgb>;

/// A scheme in the brand's color, by the usual recipe.
pub fn scheme_from(brand: Rgb, tone: Tone) -> Colors {
    Recipe::default().scheme(brand, tone, &Locks::new())
}

impl Recipe {
    /// A scheme in the brand's color, whose other colors suit the locked ones.
    ///
    /// Whatever the brand color is, the foreground and the twelve chromatic colors reach 4.5:1,
    /// both whites and bright black reach 3:1, and black on white reaches 4.5:1.
    pub fn scheme(self, brand: Rgb, tone: Tone, locks: &Locks) -> Colors {
        let brand = brand.lch();
        let locked = |slot| locks.get(&slot).copied();
        let background = locked(Slot::BACKGROUND)
            .unwrap_or_else(|| self.tinted_gray(Slot::BACKGROUND, brand, tone).rgb());
        let mut colors = Colors::from_fn(|slot| {
            locked(slot).unwrap_or_else(|| self.color(slot, brand, background))
        });
        make_grays_legible(&mut colors, |slot| !locks.contains_key(&slot));
        colors
    }

    fn color(self, slot: Slot, brand: Lch, background: Rgb) -> Rgb {
        let tone = Tone::of(background);
        let least_contrast = self.contrast.pick(READABLE, READABLE, ENHANCED_CONTRAST);
        let text = match (slot, typical_hue(slot)) {
            (Slot::CURSOR, _) => return brand.with_contrast_at_least(background, READABLE),
            (Slot::FOREGROUND, _) => self.tinted_gray(slot, brand, tone),
            (_, None) => return self.tinted_gray(slot, brand, tone).rgb(),
            (_, Some(hue)) => Lch::new(
                self.chromatic_lightness(slot, tone),
                self.chroma(brand),
                self.lean_toward(brand, hue),
            ),
        };
        text.with_contrast_at_least(background, least_contrast)
    }

    /// The twelve chromatic colors take the brand's chroma, within bounds.
    fn chroma(self, brand: Lch) -> f64 {
        let (least, most) = self.vividness.pick((0.06, 0.08), (0.11, 0.16), (0.2, 0.24));
        brand.chroma.clamp(least, most)
    }

    /// The foreground or a neutral, with a trace of the brand's hue.
    fn tinted_gray(self, slot: Slot, brand: Lch, tone: Tone) -> Lch {
        let usual = neutral_lightness(slot, tone).unwrap_or(tone.pick(0.89, 0.3));
        let spread = self.contrast.pick(-1.0, 0.0, 1.0);
        let (step, max_chroma) = match slot {
            Slot::BACKGROUND => (tone.pick(-0.05, 0.02), tone.pick(0.024, 0.008)),
            Slot::FOREGROUND => (tone.pick(0.07, -0.1), 0.016),
            Slot::SELECTION => (0.0, MAX_SELECTION_CHROMA),
            _ => (0.0, 0.02),
        };
        let chroma = (brand.chroma / 2.0).min(max_chroma) * self.lean.pick(0.3, 1.0, 1.8);
        Lch::new(usual + spread * step, chroma, brand.hue)
    }

    /// The lightness that a chromatic color starts from, before its contrast is checked.
    fn chromatic_lightness(self, slot: Slot, tone: Tone) -> f64 {
        let mut lightness = match tone {
            Tone::Dark => self.contrast.pick(0.68, 0.72, 0.76),
            Tone::Light => self.contrast.pick(0.54, 0.53, 0.45),
        };
        // On a light background a lighter yellow could not be read.
        if tone == Tone::Dark && slot.normal() == Slot::YELLOW {
            lightness += YELLOW_LIFT;
        }
        if slot.is_bright() {
            lightness += tone.pick(BRIGHT_STEP, -BRIGHT_STEP);
        }
        lightness
    }

    /// A hue leans by no more degrees than this, so that red stays red.
    fn max_lean(self) -> f64 {
        self.lean.pick(0.0, 10.0, 22.0)
    }

    /// Turns `hue` toward the brand's. A near and vivid brand pulls hardest.
    fn lean_toward(self, brand: Lch, hue: f64) -> f64 {
        // A hue that is this many degrees from the brand's does not lean at all.
        let reach = self.lean.pick(120.0, 120.0, 360.0);
        let turn = Lch { hue, ..brand }.turn_to(brand.hue);
        let nearness = (1.0 - turn.abs() / reach).max(0.0);
        let vividness = (brand.chroma / FULL_LEAN_CHROMA).min(1.0);
        let pull = nearness * vividness;
        hue + turn.clamp(-self.max_lean(), self.max_lean()) * pull
    }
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
    use crate::color::design::twin;
    use crate::color::readability::faint_texts;

    const TEAL: Rgb = Rgb([0x10, 0x90, 0x88]);

    fn any_recipe() -> impl Strategy<Value = Recipe> {
        let amounts = prop::array::uniform3(prop::sample::select(Amount::ALL.to_vec()));
        amounts.prop_map(|[vividness, contrast, lean]| Recipe {
            vividness,
            contrast,
            lean,
        })
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(400))]

        #[test]
        fn any_brand_color_gives_a_readable_scheme_with_true_hues(
            brand: [u8; 3],
            is_dark: bool,
            recipe in any_recipe(),
        ) {
            let tone = if is_dark { Tone::Dark } else { Tone::Light };
            let colors = recipe.scheme(Rgb(brand), tone, &Locks::new());

            prop_assert_eq!(colors.tone(), tone);
            for slot in Slot::chromatic().chain([Slot::FOREGROUND]) {
                prop_assert!(colors.contrast(slot) >= READABLE, "{:?}", slot);
            }
            for slot in Slot::chromatic() {
                let color = colors[slot].lch();
                let lean = color.turn_to(typical_hue(slot).unwrap()).abs();
                prop_assert!(color.chroma > 0.035, "{:?}", slot);
                prop_assert!(lean < recipe.max_lean() + 3.0, "{:?}", slot);
            }
            for colors in [colors, twin(&colors)] {
                prop_assert_eq!(faint_texts(&colors), []);
                prop_assert!(colors[Slot::BLACK].contrast(colors[Slot::WHITE]) >= READABLE);
                prop_assert_ne!(colors[Slot::WHITE], colors[Slot::BRIGHT_WHITE]);
            }
        }
    }

    #[test]
    fn each_choice_moves_the_colors_its_own_way() {
        for tone in Tone::BOTH {
            let rises = |choose: fn(&mut Recipe, Amount), measure: fn(&Colors) -> f64| {
                let [less, usual, more] = Amount::ALL.map(|amount| {
                    let mut recipe = Recipe::default();
                    choose(&mut recipe, amount);
                    measure(&recipe.scheme(TEAL, tone, &Locks::new()))
                });
                less < usual && usual < more
            };
            assert!(rises(
                |recipe, amount| recipe.vividness = amount,
                |colors| colors[Slot::RED].lch().chroma,
            ));
            assert!(rises(
                |recipe, amount| recipe.contrast = amount,
                |colors| colors.contrast(Slot::BLUE),
            ));
            assert!(rises(
                |recipe, amount| recipe.lean = amount,
                |colors| colors[Slot::GREEN].lch().hue,
            ));
        }
    }

    #[test]
    fn locked_colors_stay_and_the_rest_suit_them() {
        let locks = Locks::from([
            (Slot::BACKGROUND, Rgb([0x50; 3])),
            (Slot::BRIGHT_BLACK, Rgb([0x55; 3])),
        ]);
        let colors = Recipe::default().scheme(TEAL, Tone::Dark, &locks);
        for (&slot, &color) in &locks {
            assert_eq!(colors[slot], color);
        }
        assert!(Slot::chromatic().all(|slot| colors.contrast(slot) >= READABLE));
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
