//! How Terminal turns a profile and a scheme into the colors on screen.

use super::catalog;
use super::layer::Focus;
use super::profile::Profile;
use super::value::Value;
use crate::color::{Colors, Rgb, Slot};

/// How far in Oklab adjusted text, and the cursor, are kept from the background.
const TEXT_DISTANCE: f64 = 0.5;
const CURSOR_DISTANCE: f64 = 0.25;

/// A color as a program asks for it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Ink {
    #[default]
    Default,
    /// One of the 256.
    Indexed(u8),
    Exact(Rgb),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TextStyle {
    pub foreground: Ink,
    pub background: Ink,
    pub intense: bool,
    pub faint: bool,
    pub inverse: bool,
    pub selected: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Look {
    /// The scheme's, under the profile's own.
    pub colors: Colors,
    pub intense_is_bold: bool,
    intense_is_bright: bool,
    adjusts_indexed: bool,
    adjusts_exact: bool,
}

impl Look {
    /// A scheme with every other setting at its default.
    pub fn of(colors: Colors) -> Self {
        Self {
            colors,
            intense_is_bold: false,
            intense_is_bright: true,
            adjusts_indexed: false,
            adjusts_exact: false,
        }
    }

    pub fn new(profile: &Profile, focus: Focus, mut colors: Colors) -> Self {
        for (slot, setting) in Slot::BASE.into_iter().zip(catalog::OWN_COLORS) {
            colors[slot] = profile
                .value(setting, focus)
                .and_then(Value::as_color)
                .unwrap_or(colors[slot]);
        }
        let intense = profile
            .value(&catalog::INTENSE_STYLE, focus)
            .map_or(&[][..], Value::items);
        let intense_is = |style: &str| intense.iter().any(|flag| flag == style || flag == "all");
        let adjust = profile.text(&catalog::ADJUST_COLORS, focus);
        Self {
            colors,
            intense_is_bold: intense_is("bold"),
            intense_is_bright: intense_is("bright"),
            adjusts_indexed: matches!(adjust, "indexed" | "always"),
            adjusts_exact: adjust == "always",
        }
    }

    /// The scheme's colors that the text and its background come from, if they do.
    pub fn slots(&self, style: TextStyle) -> [Option<Slot>; 2] {
        let slot = |ink, default| match ink {
            Ink::Default => Some(default),
            Ink::Indexed(index) => Slot::from_ansi(index.into()),
            Ink::Exact(_) => None,
        };
        let brightened = |slot: Slot| {
            if style.intense && self.intense_is_bright {
                slot.bright()
            } else {
                slot
            }
        };
        [
            slot(style.foreground, Slot::FOREGROUND).map(brightened),
            slot(style.background, Slot::BACKGROUND),
        ]
    }

    /// The colors of the text and of its background.
    pub fn paint(&self, style: TextStyle) -> [Rgb; 2] {
        if style.selected {
            return [
                self.colors[Slot::SELECTION].selected_text(),
                self.colors[Slot::SELECTION],
            ];
        }
        let slots = self.slots(style);
        let color = |slot: Option<Slot>, ink| match (slot, ink) {
            (Some(slot), _) => self.colors[slot],
            (None, Ink::Indexed(index)) => extended_color(index),
            (None, Ink::Exact(color)) => color,
            (None, Ink::Default) => Rgb::BLACK,
        };
        let (mut text, mut background) = (
            color(slots[0], style.foreground),
            color(slots[1], style.background),
        );
        if style.faint {
            text = Rgb(text.0.map(|channel| channel / 2));
        }
        if style.inverse {
            (text, background) = (background, text);
        }
        let adjusts = if slots.contains(&None) {
            self.adjusts_exact
        } else {
            self.adjusts_indexed
        };
        [
            if adjusts && text != background {
                text.kept_apart(background, TEXT_DISTANCE)
            } else {
                text
            },
            background,
        ]
    }

    pub fn cursor(&self) -> Rgb {
        self.colors[Slot::CURSOR].kept_apart(self.colors[Slot::BACKGROUND], CURSOR_DISTANCE)
    }
}

/// xterm's color cube and gray ramp, from index 16 up.
fn extended_color(index: u8) -> Rgb {
    let level = |step: u8| if step == 0 { 0 } else { 55 + step * 40 };
    match index.saturating_sub(16) {
        cube @ 0..216 => Rgb([cube / 36, cube / 6 % 6, cube % 6].map(level)),
        ramp => Rgb([8 + (ramp - 216) * 10; 3]),
    }
}

/// The padding at the left, top, right and bottom, if the text is one, two or four numbers.
pub fn parse_padding(text: &str) -> Option<[f32; 4]> {
    let number = |part: &str| {
        part.trim()
            .parse()
            .ok()
            .filter(|number: &f32| number.is_finite() && *number >= 0.0)
    };
    match *text.split(',').map(number).collect::<Option<Vec<_>>>()? {
        [all] => Some([all; 4]),
        [sides, ends] => Some([sides, ends, sides, ends]),
        [left, top, right, bottom] => Some([left, top, right, bottom]),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::color::built_in;
    use crate::terminal::{User, Version, merge};
    use crate::testing::fragment_file;

    fn look(settings: &str) -> Look {
        let file = fragment_file(
            &format!(r#"{{"profiles": [{{"name": "A", {settings}}}]}}"#),
            Version::default(),
        );
        Look::new(
            &merge(&[file], &User::default(), Version::default()).profiles[2],
            Focus::Focused,
            built_in::fallback(),
        )
    }

    fn text(index: u8) -> TextStyle {
        TextStyle {
            foreground: Ink::Indexed(index),
            ..TextStyle::default()
        }
    }

    #[test]
    fn intense_and_faint_text() {
        let campbell = built_in::fallback();
        let intense = TextStyle {
            intense: true,
            ..text(1)
        };
        assert_eq!(look("").paint(intense)[0], campbell[Slot::RED.bright()]);
        assert_eq!(
            look(r#""intenseTextStyle": "bold""#).paint(intense)[0],
            campbell[Slot::RED]
        );
        assert_eq!(
            look("").paint(TextStyle {
                faint: true,
                ..TextStyle::default()
            })[0],
            Rgb([0x66; 3])
        );
    }

    #[test]
    fn own_colors_win_and_selected_text_is_black_or_white() {
        let selected = TextStyle {
            selected: true,
            ..text(1)
        };
        assert_eq!(look("").paint(selected), [Rgb::BLACK, Rgb::WHITE]);
        assert_eq!(
            look(r##""selectionBackground": "#008""##).paint(selected),
            [Rgb::WHITE, Rgb([0, 0, 0x88])]
        );
    }

    #[test]
    fn only_the_chosen_kinds_of_text_are_adjusted_and_never_hidden_text() {
        let adjusted = |mode: &str, style| {
            look(&format!(r#""adjustIndistinguishableColors": "{mode}""#)).paint(style)
                != look("").paint(style)
        };
        let dark = TextStyle {
            foreground: Ink::Exact(Rgb([30; 3])),
            ..TextStyle::default()
        };
        assert!(
            adjusted("indexed", text(4)) && !adjusted("indexed", dark) && adjusted("always", dark)
        );
        assert!(!adjusted("automatic", text(4)) && !adjusted("always", text(0)));
        assert!(
            look(r##""cursorColor": "#111""##)
                .cursor()
                .distance(Rgb([12; 3]))
                > 0.24
        );
    }

    #[test]
    fn the_extended_colors_are_xterms() {
        assert_eq!(
            [16, 67, 231, 232, 255].map(|index| extended_color(index).to_string()),
            ["#000000", "#5F87AF", "#FFFFFF", "#080808", "#EEEEEE"]
        );
    }
}
