//! OKLCH, where equal steps look equal, and the changes to a color that are simple there.

use std::ops::RangeInclusive;

use palette::color_difference::EuclideanDistance;
use palette::convert::FromColorUnclamped;
use palette::{LinSrgb, Oklab, Oklch};

use super::rgb::Rgb;

/// Enough halvings to get far below one step of an 8-bit channel.
const BISECTIONS: usize = 16;
/// The values that a linear sRGB channel can have, with room for rounding errors.
const GAMUT: RangeInclusive<f64> = -0.0001..=1.0001;

/// A color as lightness, chroma and hue in the Oklab color space.
///
/// Each of the three can be changed without a visible change in the other two. Any values are
/// allowed, also those that no screen can show: [`Lch::rgb`] brings them back into sRGB.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lch {
    /// From 0 for black to 1 for white.
    pub lightness: f64,
    /// From 0 for gray to about [`Lch::MAX_CHROMA`].
    pub chroma: f64,
    /// In degrees.
    pub hue: f64,
}

impl Lch {
    /// No sRGB color has more chroma.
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

    /// The sRGB color of this lightness and hue, with as much of the chroma as sRGB can show.
    pub fn rgb(self) -> Rgb {
        if self.lightness <= 0.0 {
            return Rgb::BLACK;
        }
        let lightness = self.lightness.min(1.0);
        let (sine, cosine) = self.hue.to_radians().sin_cos();
        let linear = |chroma: f64| {
            LinSrgb::from_color_unclamped(Oklab::new(lightness, chroma * cosine, chroma * sine))
        };
        let fits = |chroma| is_in_gamut(linear(chroma));

        let mut chroma = self.chroma.max(0.0);
        if !fits(chroma) {
            chroma = bisect(0.0, chroma, fits);
        }
        Rgb::from_linear(linear(chroma))
    }

    /// This hue and chroma at the lightness that gives the contrast `ratio` on `background`.
    ///
    /// A color that is lighter than the background stays lighter, and a darker one stays darker.
    /// It changes sides only if its own side cannot reach the ratio and the other gets nearer. If
    /// neither side reaches it, the result is white or black.
    pub fn with_contrast(self, background: Rgb, ratio: f64) -> Rgb {
        let color_at = |lightness| Self { lightness, ..self }.rgb();
        let contrast_at = |lightness| color_at(lightness).contrast(background);

        let background_lightness = background.lch().lightness;
        let own_end = if self.lightness >= background_lightness {
            1.0
        } else {
            0.0
        };
        let other_end = 1.0 - own_end;
        let stays_on_its_side = contrast_at(own_end) >= ratio.min(contrast_at(other_end));
        let end = if stays_on_its_side {
            own_end
        } else {
            other_end
        };

        // Contrast falls all the way from that end of the scale to the background.
        let is_enough = |lightness| contrast_at(lightness) >= ratio;
        color_at(bisect(end, background_lightness, is_enough))
    }

    /// This color, moved only if it falls short of the contrast `ratio` on `background`.
    pub fn with_contrast_at_least(self, background: Rgb, ratio: f64) -> Rgb {
        let unmoved = self.rgb();
        if unmoved.contrast(background) >= ratio {
            return unmoved;
        }
        self.with_contrast(background, ratio)
    }

    /// The shortest turn from this hue to `hue`, from -180 to 180 degrees.
    pub fn turn_to(self, hue: f64) -> f64 {
        (hue - self.hue + 180.0).rem_euclid(360.0) - 180.0
    }
}

fn is_in_gamut(color: LinSrgb<f64>) -> bool {
    let channels: [f64; 3] = color.into();
    channels.iter().all(|channel| GAMUT.contains(channel))
}

/// The last value on the way from `good` to `bad` that passes the test, or `good` if none does.
fn bisect(mut good: f64, mut bad: f64, passes: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..BISECTIONS {
        let middle = f64::midpoint(good, bad);
        if passes(middle) {
            good = middle;
        } else {
            bad = middle;
        }
    }
    good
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
    ///
    /// A scheme has no say in it: the text is white or black by the selection's lightness. The
    /// rule entered Terminal in `AtlasEngine::SetSelectionBackground` in `AtlasEngine.api.cpp`.
    pub fn selected_text(self) -> Self {
        if self.oklab().l < 0.5 {
            Self::WHITE
        } else {
            Self::BLACK
        }
    }

    /// The color of the title on a tab of this color, from Terminal 1.24
    /// (`Tab::_ApplyTabColorOnUIThread` in src/cascadia/TerminalApp/Tab.cpp).
    pub fn tab_title(self) -> Self {
        if self.oklab().l < 0.6 {
            Self::WHITE
        } else {
            Self::BLACK
        }
    }

    /// This color, made lighter or darker until it is at least `distance` from `background`.
    ///
    /// It is how Terminal mends text that is hard to see: `ColorFix::GetPerceivableColor` in
    /// `ColorFix.cpp`.
    pub fn kept_apart(self, background: Self, distance: f64) -> Self {
        let mut color = self.oklab();
        let background = background.oklab();
        if color.distance(background) >= distance {
            return self;
        }

        // The distance is Euclidean, so lightness has to supply what the other two axes lack.
        let supplied = (color.a - background.a).powi(2) + (color.b - background.b).powi(2);
        let needed = (distance.powi(2) - supplied).sqrt();

        // The color stays on its side of the background, unless that leads past white or black.
        let step = needed.copysign(color.l - background.l);
        color.l = background.l + step;
        if !(0.0..=1.0).contains(&color.l) {
            color.l = background.l - step;
        }
        Self::from_linear(LinSrgb::from_color_unclamped(color))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const NEAR_BLACK: Rgb = Rgb([12; 3]);

    /// The sRGB primaries as CSS Color 4 gives them.
    #[test]
    fn oklch_matches_published_values() {
        let primaries = [
            (Rgb([255, 0, 0]), Lch::new(0.62796, 0.25768, 29.234)),
            (Rgb([0, 255, 0]), Lch::new(0.86644, 0.29483, 142.495)),
            (Rgb([0, 0, 255]), Lch::new(0.45201, 0.31321, 264.052)),
        ];
        for (primary, published) in primaries {
            let lch = primary.lch();
            assert!(
                (lch.lightness - published.lightness).abs() < 1e-3,
                "{lch:?}"
            );
            assert!((lch.chroma - published.chroma).abs() < 1e-3, "{lch:?}");
            assert!((lch.hue - published.hue).abs() < 0.05, "{lch:?}");
        }
    }

    #[test]
    fn every_color_survives_the_round_trip() {
        let levels = || (0..=255).step_by(15);
        for red in levels() {
            for green in levels() {
                for blue in levels() {
                    let color = Rgb([red, green, blue]);
                    assert_eq!(color.lch().rgb(), color);
                }
            }
        }
    }

    #[test]
    fn too_much_chroma_gives_way_and_the_hue_stays() {
        let fitted = Lch::new(0.8, 0.33, 260.0).rgb().lch();
        assert!((fitted.lightness - 0.8).abs() < 0.005, "{fitted:?}");
        assert!(fitted.turn_to(260.0).abs() < 1.0, "{fitted:?}");
    }

    #[test]
    fn a_chosen_contrast_is_met_from_above_and_below_with_the_hue_kept() {
        let blue = Rgb([0x3B, 0x78, 0xFF]).lch();
        for (background, ratio) in [(NEAR_BLACK, 7.0), (NEAR_BLACK, 3.0), (Rgb::WHITE, 7.0)] {
            let moved = blue.with_contrast(background, ratio);
            let contrast = moved.contrast(background);
            assert!((ratio..ratio + 0.1).contains(&contrast), "{moved}");
            assert!(moved.lch().turn_to(blue.hue).abs() < 1.0, "{moved}");
        }
        assert_eq!(blue.with_contrast(Rgb([128; 3]), 21.0), Rgb::BLACK);
    }

    #[test]
    fn colors_too_near_their_background_move_and_turn_round_at_the_ends() {
        let moved = Rgb([40; 3]).kept_apart(NEAR_BLACK, 0.5);
        assert!((moved.distance(NEAR_BLACK) - 0.5).abs() < 0.005);
        assert!(Rgb::BLACK.kept_apart(NEAR_BLACK, 0.5).lch().lightness > 0.6);
        assert_eq!(Rgb::WHITE.kept_apart(Rgb::BLACK, 0.5), Rgb::WHITE);
    }
}
