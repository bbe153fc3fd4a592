//! Which of a scheme's colors are hard to read, and the least that mends them.

use super::rgb::{READABLE, Rgb};
use super::scheme::{Colors, Slot};

/// WCAG's level for large text, and the least for a color that text is typed in.
pub const LEGIBLE: f64 = 3.0;
/// Below this contrast, text is all but invisible.
pub const VISIBLE: f64 = 1.5;

/// What PowerShell draws in each color, whatever the background is (the defaults of
/// `PSConsoleReadLineOptions` in PSReadLine's `Cmdlets.cs`).
const POWERSHELL: [(Slot, &str); 9] = [
    (Slot::YELLOW.bright(), "commands that you type"),
    (Slot::BRIGHT_BLACK, "parameters and operators that you type"),
    (Slot::WHITE, "arguments that you type"),
    (Slot::BRIGHT_WHITE, "numbers that you type"),
    (Slot::CYAN, "strings that you type"),
    (Slot::GREEN.bright(), "variables and keywords that you type"),
    (Slot::GREEN, "comments that you type"),
    (Slot::RED.bright(), "errors"),
    (Slot::CYAN.bright(), "search matches"),
];

/// The hues that PowerShell leaves to other programs. Those seldom write much in one, and even
/// Campbell's blue is not [`LEGIBLE`], so it is enough that they are [`VISIBLE`].
const OTHER_HUES: [(Slot, &str); 6] = [
    (Slot::RED, "red text"),
    (Slot::YELLOW, "yellow text"),
    (Slot::BLUE, "blue text"),
    (Slot::PURPLE, "purple text"),
    (Slot::BLUE.bright(), "bright blue text"),
    (Slot::BRIGHT_PURPLE, "bright purple text"),
];

/// A kind of text that has too little contrast on the background.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FaintText {
    pub slot: Slot,
    /// In a person's words: "numbers that you type".
    pub what: &'static str,
    pub contrast: f64,
    /// The contrast that it should have.
    pub goal: f64,
}

impl FaintText {
    pub fn is_in_powershell(self) -> bool {
        use_of(self.slot, &POWERSHELL).is_some()
    }

    /// The nearest color that reaches the goal. Only its lightness differs.
    pub fn mended(self, colors: &Colors) -> Rgb {
        let color = colors[self.slot].lch();
        color.with_contrast(colors[Slot::BACKGROUND], self.goal)
    }
}

/// All that is hard to read, in the order of the slots.
pub fn faint_texts(colors: &Colors) -> Vec<FaintText> {
    let texts = Slot::all().filter_map(|slot| faint_text(colors, slot));
    texts.collect()
}

/// What is hard to read in one color.
///
/// Black is not judged: a dark scheme's is meant to be close to the background.
pub fn faint_text(colors: &Colors, slot: Slot) -> Option<FaintText> {
    if slot == Slot::FOREGROUND {
        return faint(colors, slot, "plain text", READABLE);
    }
    if let Some(what) = use_of(slot, &POWERSHELL) {
        return faint(colors, slot, what, LEGIBLE);
    }
    // Another hue is named only once it is all but invisible, and is then mended like the rest.
    let text = faint(colors, slot, use_of(slot, &OTHER_HUES)?, LEGIBLE)?;
    (text.contrast < VISIBLE).then_some(text)
}

fn use_of(wanted: Slot, uses: &[(Slot, &'static str)]) -> Option<&'static str> {
    let &(_, what) = uses.iter().find(|&&(slot, _)| slot == wanted)?;
    Some(what)
}

pub fn faint_in_powershell(colors: &Colors) -> impl Iterator<Item = FaintText> {
    let uses = POWERSHELL.into_iter();
    uses.filter_map(|(slot, what)| faint(colors, slot, what, LEGIBLE))
}

fn faint(colors: &Colors, slot: Slot, what: &'static str, goal: f64) -> Option<FaintText> {
    let contrast = colors.contrast(slot);
    (contrast < goal).then_some(FaintText {
        slot,
        what,
        contrast,
        goal,
    })
}

/// Moves the grays until PowerShell's three are legible, and black is readable on white, as in the
/// bars and menus of full-screen programs. Those that are not `movable` stay.
pub(super) fn make_grays_legible(colors: &mut Colors, movable: impl Fn(Slot) -> bool) {
    /// On a light background white is a step darker than bright white, so that the two differ.
    const WHITE_CONTRAST: f64 = 3.5;

    let goals = [
        (Slot::BRIGHT_BLACK, Slot::BACKGROUND, LEGIBLE),
        (Slot::BRIGHT_WHITE, Slot::BACKGROUND, LEGIBLE),
        (Slot::WHITE, Slot::BACKGROUND, WHITE_CONTRAST),
        (Slot::BLACK, Slot::WHITE, READABLE),
    ];
    for (slot, backdrop, goal) in goals {
        if movable(slot) {
            let color = colors[slot].lch();
            colors[slot] = color.with_contrast_at_least(colors[backdrop], goal);
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::color::built_in;

    #[test]
    fn white_numbers_on_a_light_scheme_are_named() {
        let colors = built_in::colors("One Half Light").unwrap();
        let texts = faint_texts(&colors);
        let numbers = texts.iter().find(|text| text.slot == Slot::BRIGHT_WHITE);
        assert_eq!(numbers.unwrap().what, "numbers that you type");
        assert_eq!(faint_texts(&built_in::fallback()), []);
    }

    #[test]
    fn any_color_but_black_is_named_when_it_is_the_background() {
        for slot in Slot::table() {
            let mut colors = built_in::fallback();
            colors[slot] = colors[Slot::BACKGROUND];
            let is_named = faint_texts(&colors).iter().any(|text| text.slot == slot);
            assert_eq!(is_named, slot != Slot::BLACK, "{}", slot.key());
        }
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(100))]

        #[test]
        fn mending_reaches_the_goal_and_goes_no_further(channels: [[u8; 3]; 20]) {
            let colors = Colors::from_fn(|slot| Rgb(channels[slot.index()]));
            for text in faint_texts(&colors) {
                let contrast = text.mended(&colors).contrast(colors[Slot::BACKGROUND]);
                prop_assert!((text.goal..text.goal + 0.15).contains(&contrast), "{:?}", text);
            }
        }
    }
}
