//! APCA 0.0.98G-4g, the measure of contrast that was proposed to follow WCAG 2's ratio.
//!
//! Unlike the ratio, it does not overrate dark pairs, and it tells text from background.

use super::rgb::Rgb;

const GAMMA: f64 = 2.4;
const CHANNEL_WEIGHTS: [f64; 3] = [0.2126729, 0.7151522, 0.0721750];
/// Below this luminance a screen's flare lightens a color.
const BLACK_THRESHOLD: f64 = 0.022;
const BLACK_EXPONENT: f64 = 1.414;
const SCALE: f64 = 1.14;
/// A smaller contrast counts as none.
const LOW_CLIP: f64 = 0.1;
const LOW_OFFSET: f64 = 0.027;

impl Rgb {
    /// The lightness contrast, Lc, of text in this color: up to 106 for dark text on a light
    /// background, and down to -108 for the reverse.
    pub fn apca(self, background: Self) -> f64 {
        let text = luminance(self);
        let background = luminance(background);
        let difference = if background > text {
            background.powf(0.56) - text.powf(0.57)
        } else {
            background.powf(0.65) - text.powf(0.62)
        };
        let contrast = difference * SCALE;
        if contrast.abs() < LOW_CLIP {
            return 0.0;
        }
        (contrast - LOW_OFFSET.copysign(contrast)) * 100.0
    }
}

fn luminance(color: Rgb) -> f64 {
    let channels = color.unit().into_iter().zip(CHANNEL_WEIGHTS);
    let luminance: f64 = channels
        .map(|(channel, weight)| channel.powf(GAMMA) * weight)
        .sum();
    luminance + (BLACK_THRESHOLD - luminance).max(0.0).powf(BLACK_EXPONENT)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The test values of the reference implementation, apca-w3.
    #[test]
    fn contrast_matches_published_values() {
        let published = [
            ("#888", "#FFF", 63.056469930209424),
            ("#FFF", "#888", -68.54146436644962),
            ("#000", "#AAA", 58.146262578561334),
            ("#AAA", "#000", -56.24113336839742),
            ("#123", "#DEF", 91.66830811481631),
            ("#DEF", "#123", -93.06770049484275),
            ("#123", "#444", 8.32326136957393),
            ("#444", "#123", -7.526878460278154),
            ("#444", "#444", 0.0),
        ];
        for (text, background, expected) in published {
            let [text, background] = [text, background].map(|hex| Rgb::from_hex(hex).unwrap());
            let contrast = text.apca(background);
            assert!((contrast - expected).abs() < 1e-9, "{text}: {contrast}");
        }
    }
}
