//! A whole scheme from one color.

use super::design::neutral_lightness;
use super::lch::Lch;
use super::rgb::{READABLE, Rgb};
use super::scheme::{Colors, Slot, Tone};

/// The OKLCH hues of [`Slot::HUES`] at their most typical.
const HUES: [f64; 6] = [25.0, 145.0, 90.0, 258.0, 318.0, 200.0];
/// A hue leans toward the brand's by no more degrees than this, so that red stays red.
const MAX_LEAN: f64 = 10.0;

/// The foreground and the twelve chromatic colors reach 4.5:1 whatever the brand color is.
pub fn scheme_from(brand: Rgb, tone: Tone) -> Colors {
    let brand = brand.lch();
    let tinted = |lightness, most_chroma: f64| {
        Lch::new(lightness, (brand.chroma * 0.5).min(most_chroma), brand.hue)
    };
    let neutral = |slot, most_chroma| {
        tinted(
            neutral_lightness(slot, tone).unwrap_or_default(),
            most_chroma,
        )
        .rgb()
    };
    let background = neutral(Slot::BACKGROUND, tone.pick(0.024, 0.008));
    let chromatic = |slot: Slot, hue: f64| {
        let is_yellow = slot.normal() == Slot::YELLOW;
        let lightness = match tone {
            Tone::Dark => {
                0.72 + if is_yellow { 0.09 } else { 0.0 }
                    + if slot.is_bright() { 0.08 } else { 0.0 }
            }
            Tone::Light => 0.53 - if slot.is_bright() { 0.08 } else { 0.0 },
        };
        let turn = Lch::new(0.0, 0.0, hue).turn_to(brand.hue);
        let pull = (1.0 - turn.abs() / 120.0).max(0.0) * (brand.chroma / 0.08).min(1.0);
        let color = Lch::new(
            lightness,
            brand.chroma.clamp(0.11, 0.16),
            hue + turn.clamp(-MAX_LEAN, MAX_LEAN) * pull,
        );
        color.with_contrast_at_least(background, READABLE)
    };
    Colors::from_fn(
        |slot| match Slot::HUES.iter().position(|&hue| hue == slot.normal()) {
            Some(index) => chromatic(slot, HUES[index]),
            None => match slot {
                Slot::BACKGROUND => background,
                Slot::FOREGROUND => tinted(tone.pick(0.89, 0.3), 0.016).rgb(),
                Slot::CURSOR => brand.with_contrast_at_least(background, READABLE),
                Slot::SELECTION => neutral(slot, 0.07),
                _ => neutral(slot, 0.02),
            },
        },
    )
}

/// The color that an icon is remembered by: the average of its most present hue. `pixels` are RGBA.
pub fn brand_color(pixels: &[[u8; 4]]) -> Option<Rgb> {
    const SECTORS: usize = 18;
    const SAMPLES: usize = 4096;
    let mut sectors = [(0.0, [0.0; 3]); SECTORS];
    for &[r, g, b, alpha] in pixels.iter().step_by((pixels.len() / SAMPLES) | 1) {
        let Lch { chroma, hue, .. } = Rgb([r, g, b]).lch();
        // Grays weigh next to nothing, but enough for an icon that has nothing else.
        let weight = f64::from(alpha) * (chroma * chroma + 1e-6);
        let (total, sum) = &mut sectors[(hue / 360.0 * SECTORS as f64) as usize % SECTORS];
        *total += weight;
        *sum = std::array::from_fn(|i| sum[i] + Rgb([r, g, b]).unit()[i] * weight);
    }
    let (total, sum) = sectors.into_iter().max_by(|a, b| a.0.total_cmp(&b.0))?;
    (total > 0.0).then(|| Rgb::from_unit(sum.map(|channel| channel / total)))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(400))]

        #[test]
        fn any_brand_color_gives_a_readable_scheme_with_true_hues(brand: [u8; 3], dark: bool) {
            let tone = if dark { Tone::Dark } else { Tone::Light };
            let colors = scheme_from(Rgb(brand), tone);
            prop_assert_eq!(colors.tone(), tone);
            for slot in Slot::chromatic().chain([Slot::FOREGROUND]) {
                prop_assert!(colors.contrast(slot) >= READABLE, "{:?}", slot);
            }
            for (slot, hue) in Slot::chromatic().zip(HUES.into_iter().cycle()) {
                let color = colors[slot].lch();
                prop_assert!(color.chroma > 0.05 && color.turn_to(hue).abs() < MAX_LEAN + 2.0, "{:?}", slot);
            }
        }
    }

    #[test]
    fn an_icons_color_is_found_among_grays_and_transparency() {
        let pixels = [
            vec![[255, 255, 255, 255]; 80],
            vec![[0, 255, 0, 0]; 80],
            vec![[230, 130, 50, 255]; 10],
        ]
        .concat();
        assert!(brand_color(&pixels).unwrap().distance(Rgb([230, 130, 50])) < 0.005);
        assert_eq!(brand_color(&[[9, 9, 9, 0]]), None);
    }
}
