//! OKLCH, where equal steps look equal, and the moves that are simple there.

use palette::color_difference::EuclideanDistance;
use palette::convert::FromColorUnclamped;
use palette::{LinSrgb, Oklab, Oklch};

use super::rgb::Rgb;

/// Enough halvings to get far below one step of an 8-bit channel.
const BISECTIONS: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lch {
    /// From 0 to 1.
    pub lightness: f64,
    /// From 0 for gray to about [`Lch::MAX_CHROMA`].
    pub chroma: f64,
    /// In degrees.
    pub hue: f64,
}

impl Lch {
    /// No sRGB color has more.
    pub const MAX_CHROMA: f64 = 0.33;
    /// Below this chroma a hue is only rounding noise.
    pub const GRAY: f64 = 0.004;

    pub fn new(lightness: f64, chroma: f64, hue: f64) -> Self {
        Self {
            lightness,
            chroma,
            hue,
        }
    }

    /// The nearest sRGB color of this lightness and hue: chroma gives way.
    pub fn rgb(self) -> Rgb {
        if self.lightness <= 0.0 {
            return Rgb::BLACK;
        }
        let linear = |chroma| {
            LinSrgb::from_color_unclamped(Oklch::new(self.lightness.min(1.0), chroma, self.hue))
        };
        let fits = |chroma| {
            <[f64; 3]>::from(linear(chroma))
                .iter()
                .all(|channel| (-1e-4..=1.0001).contains(channel))
        };
        let chroma = self.chroma.max(0.0);
        Rgb::from_linear(linear(if fits(chroma) {
            chroma
        } else {
            last_that(fits, 0.0, chroma)
        }))
    }

    /// This hue and chroma at the lightness that gives `ratio` on `background`, or as near as any lightness gets.
    pub fn with_contrast(self, background: Rgb, ratio: f64) -> Rgb {
        let at = |lightness| Self { lightness, ..self }.rgb();
        let contrast = |lightness| at(lightness).contrast(background);
        let behind = background.lch().lightness;
        let own_side = if self.lightness >= behind { 1.0 } else { 0.0 };
        let stays = contrast(own_side) >= ratio.min(contrast(1.0 - own_side));
        let extreme = if stays { own_side } else { 1.0 - own_side };
        at(last_that(
            |lightness| contrast(lightness) >= ratio,
            extreme,
            behind,
        ))
    }

    /// This color, moved only if it falls short of `ratio` on `background`.
    pub fn with_contrast_at_least(self, background: Rgb, ratio: f64) -> Rgb {
        Some(self.rgb())
            .filter(|rgb| rgb.contrast(background) >= ratio)
            .unwrap_or_else(|| self.with_contrast(background, ratio))
    }

    /// The shortest turn from this hue to `hue`, from -180 to 180 degrees.
    pub fn turn_to(self, hue: f64) -> f64 {
        (hue - self.hue + 180.0).rem_euclid(360.0) - 180.0
    }
}

/// Going from `start` to `end`, the last value for which `holds` is true.
fn last_that(holds: impl Fn(f64) -> bool, mut start: f64, mut end: f64) -> f64 {
    for _ in 0..BISECTIONS {
        let middle = f64::midpoint(start, end);
        *(if holds(middle) { &mut start } else { &mut end }) = middle;
    }
    start
}

impl Rgb {
    fn oklab(self) -> Oklab<f64> {
        Oklab::from_color_unclamped(self.linear())
    }

    pub fn lch(self) -> Lch {
        let color = Oklch::from_color_unclamped(self.oklab());
        Lch::new(color.l, color.chroma, color.hue.into_positive_degrees())
    }

    /// How different two colors look: their distance in Oklab, where black to white is 1.
    pub fn distance(self, other: Self) -> f64 {
        self.oklab().distance(other.oklab())
    }

    /// The color in which Terminal draws text that is selected with this color.
    pub fn selected_text(self) -> Self {
        if self.oklab().l < 0.5 {
            Self::WHITE
        } else {
            Self::BLACK
        }
    }

    /// Terminal's cure for text that is hard to see: lightness moves until the color is `distance` from `background`.
    pub fn kept_apart(self, background: Self, distance: f64) -> Self {
        let (mut color, behind) = (self.oklab(), background.oklab());
        if color.distance(behind) >= distance {
            return self;
        }
        let chromatic = (color.a - behind.a).powi(2) + (color.b - behind.b).powi(2);
        let step = (distance.powi(2) - chromatic)
            .sqrt()
            .copysign(color.l - behind.l);
        color.l = if (0.0..=1.0).contains(&(behind.l + step)) {
            behind.l + step
        } else {
            behind.l - step
        };
        Self::from_linear(LinSrgb::from_color_unclamped(color))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The sRGB primaries as CSS Color 4 gives them.
    #[test]
    fn oklch_matches_published_values() {
        for (rgb, [lightness, chroma, hue]) in [
            ([255, 0, 0], [0.62796, 0.25768, 29.234]),
            ([0, 255, 0], [0.86644, 0.29483, 142.495]),
            ([0, 0, 255], [0.45201, 0.31321, 264.052]),
        ] {
            let lch = Rgb(rgb).lch();
            assert!(
                (lch.lightness - lightness).abs() < 1e-3 && (lch.chroma - chroma).abs() < 1e-3,
                "{lch:?}"
            );
            assert!((lch.hue - hue).abs() < 0.05, "{lch:?}");
        }
    }

    #[test]
    fn every_color_survives_the_round_trip() {
        let steps = || (0..=255).step_by(15);
        for rgb in
            steps().flat_map(|r| steps().flat_map(move |g| steps().map(move |b| Rgb([r, g, b]))))
        {
            assert_eq!(rgb.lch().rgb(), rgb);
        }
    }

    #[test]
    fn too_much_chroma_gives_way_and_the_hue_stays() {
        let fitted = Lch::new(0.8, 0.33, 260.0).rgb().lch();
        assert!(
            (fitted.lightness - 0.8).abs() < 0.005 && fitted.turn_to(260.0).abs() < 1.0,
            "{fitted:?}"
        );
    }

    #[test]
    fn a_chosen_contrast_is_met_from_above_and_below_with_the_hue_kept() {
        let blue = Rgb([0x3B, 0x78, 0xFF]).lch();
        for (background, ratio) in [(Rgb([12; 3]), 7.0), (Rgb([12; 3]), 3.0), (Rgb::WHITE, 7.0)] {
            let moved = blue.with_contrast(background, ratio);
            assert!(
                (ratio..ratio + 0.1).contains(&moved.contrast(background)),
                "{moved}"
            );
            assert!(moved.lch().turn_to(blue.hue).abs() < 1.0, "{moved}");
        }
        assert_eq!(blue.with_contrast(Rgb([128; 3]), 21.0), Rgb::BLACK);
    }

    #[test]
    fn colors_too_near_their_background_move_and_turn_round_at_the_ends() {
        let moved = Rgb([40; 3]).kept_apart(Rgb([12; 3]), 0.5);
        assert!((moved.distance(Rgb([12; 3])) - 0.5).abs() < 0.005);
        assert!(Rgb::BLACK.kept_apart(Rgb([12; 3]), 0.5).lch().lightness > 0.6);
        assert_eq!(Rgb::WHITE.kept_apart(Rgb::BLACK, 0.5), Rgb::WHITE);
    }
}
