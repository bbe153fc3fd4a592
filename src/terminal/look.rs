//! How Terminal turns a profile and a scheme into the colors on screen.

use super::catalog;
use super::layer::Focus;
use super::profile::Profile;
use super::setting::Setting;
use super::value::Value;
use super::version::Version;
use crate::color::{Colors, Rgb, Slot};

/// How far in Oklab adjusted text is kept from its background.
const TEXT_DISTANCE: f64 = 0.5;
/// How far in Oklab the cursor is kept from the background, whatever the settings say
/// (`BackendD3D::_drawCursorBackground` in src/renderer/atlas/BackendD3D.cpp).
const CURSOR_DISTANCE: f64 = 0.25;

/// Before this version a selection is a half-transparent overlay.
const OPAQUE_SELECTION_SINCE: Version = Version::V1_22;
const OVERLAY_OPACITY: f64 = 0.5;
const OKLAB_TAB_TITLE_SINCE: Version = Version::V1_24;

/// The settings with which a profile replaces a color of its scheme.
static OWN_COLORS: [(Slot, &Setting); 4] = [
    (Slot::BACKGROUND, &catalog::BACKGROUND),
    (Slot::FOREGROUND, &catalog::FOREGROUND),
    (Slot::CURSOR, &catalog::CURSOR_COLOR),
    (Slot::SELECTION, &catalog::SELECTION),
];

/// A color as a program asks for it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Ink {
    /// The scheme's foreground for text, and its background behind text.
    #[default]
    Default,
    /// One of xterm's 256 colors, of which the first sixteen are the scheme's.
    Indexed(u8),
    Exact(Rgb),
}

/// The attributes of a run of text that decide its colors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TextStyle {
    pub foreground: Ink,
    pub background: Ink,
    pub intense: bool,
    pub faint: bool,
    pub inverse: bool,
    pub selected: bool,
}

/// Which text `adjustIndistinguishableColors` moves away from its background.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum ContrastRule {
    Never,
    /// Only text whose two colors are both the scheme's.
    Indexed,
    Always,
}

/// All that decides the colors of a pane, gathered once so that painting asks no layers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Look {
    /// The scheme's colors, with the profile's own in their places.
    pub colors: Colors,
    pub intense_is_bold: bool,
    intense_is_bright: bool,
    adjustment: ContrastRule,
    version: Version,
}

impl Look {
    /// A scheme with every other setting at its default.
    pub fn of(colors: Colors) -> Self {
        Self {
            colors,
            intense_is_bold: false,
            intense_is_bright: true,
            adjustment: ContrastRule::Never,
            version: Version::default(),
        }
    }

    /// The look of `profile`, whose scheme has `colors`.
    pub fn new(profile: &Profile, focus: Focus, mut colors: Colors) -> Self {
        for (slot, setting) in OWN_COLORS {
            if let Some(color) = profile.value(setting, focus).and_then(Value::as_color) {
                colors[slot] = color;
            }
        }
        let intense_style = profile.value(&catalog::INTENSE_STYLE, focus);
        let flags = intense_style.map(Value::items).unwrap_or_default();
        let has_flag = |wanted: &str| flags.iter().any(|flag| flag == wanted || flag == "all");
        let adjustment = match profile.text(&catalog::ADJUST_COLORS, focus) {
            "indexed" => ContrastRule::Indexed,
            "always" => ContrastRule::Always,
            // `automatic` adjusts only in high-contrast mode, which the preview does not show.
            _ => ContrastRule::Never,
        };
        Self {
            colors,
            intense_is_bold: has_flag("bold"),
            intense_is_bright: has_flag("bright"),
            adjustment,
            version: profile.version,
        }
    }

    /// The scheme's colors that the text and its background come from, in that order, if they do.
    pub fn slots(&self, style: TextStyle) -> [Option<Slot>; 2] {
        let mut text = style.foreground.slot(Slot::FOREGROUND);
        if style.intense && self.intense_is_bright {
            text = text.map(|slot| self.brightened(slot));
        }
        [text, style.background.slot(Slot::BACKGROUND)]
    }

    /// The foreground has a bright twin only if it equals one of the first eight colors
    /// (`TextColor::GetColor` in src/buffer/out/TextColor.cpp).
    fn brightened(&self, slot: Slot) -> Slot {
        if slot != Slot::FOREGROUND {
            return slot.bright();
        }
        let mut normal = Slot::table().filter(|slot| !slot.is_bright());
        let twin = normal.find(|&twin| self.colors[twin] == self.colors[slot]);
        twin.map_or(slot, Slot::bright)
    }

    /// The colors of the text and of its background, in that order.
    ///
    /// The steps are those of `RenderSettings::GetAttributeColors` in
    /// src/renderer/base/RenderSettings.cpp. A selection covers their result.
    pub fn paint(&self, style: TextStyle) -> [Rgb; 2] {
        if style.selected {
            let selection = self.colors[Slot::SELECTION];
            if self.version >= OPAQUE_SELECTION_SINCE {
                return [selection.selected_text(), selection];
            }
            let beneath = self.paint(TextStyle {
                selected: false,
                ..style
            });
            return beneath.map(|color| selection.over(color, OVERLAY_OPACITY));
        }
        let [text_slot, background_slot] = self.slots(style);
        let mut text = self.color(text_slot, style.foreground);
        let mut background = self.color(background_slot, style.background);
        if style.faint {
            text = Rgb(text.0.map(|channel| channel / 2));
        }
        if style.inverse {
            std::mem::swap(&mut text, &mut background);
        }
        let is_adjusted = match self.adjustment {
            ContrastRule::Never => false,
            ContrastRule::Indexed => text_slot.is_some() && background_slot.is_some(),
            ContrastRule::Always => true,
        };
        // Text in the very color of its background is meant to be hidden, and stays so.
        if is_adjusted && text != background {
            text = text.kept_apart(background, TEXT_DISTANCE);
        }
        [text, background]
    }

    /// The color of `ink`, which is the scheme's at `slot` if there is one.
    fn color(&self, slot: Option<Slot>, ink: Ink) -> Rgb {
        if let Some(slot) = slot {
            return self.colors[slot];
        }
        match ink {
            Ink::Indexed(index) => extended_color(index),
            Ink::Exact(color) => color,
            // The default ink always has a slot.
            Ink::Default => Rgb::BLACK,
        }
    }

    /// The colors of the text under the cursor and of the cursor, on a cell of `style`.
    ///
    /// A white cursor, which is the default, inverts the cell. Any other shows the text in the
    /// color of its background (`BackendD3D::_drawCursorBackground`).
    pub fn cursor(&self, style: TextStyle) -> [Rgb; 2] {
        let inverted = |color: Rgb| Rgb(color.0.map(|channel| !channel));
        let [text, background] = self.paint(style);
        let (text, cursor) = match self.colors[Slot::CURSOR] {
            Rgb::WHITE => (inverted(text), inverted(background)),
            cursor => (background, cursor),
        };
        [text, cursor.kept_apart(background, CURSOR_DISTANCE)]
    }

    /// The color of the title on a tab of the color `tab`.
    pub fn tab_title(&self, tab: Rgb) -> Rgb {
        if self.version >= OKLAB_TAB_TITLE_SINCE {
            tab.tab_title()
        } else if tab.is_dark() {
            Rgb::WHITE
        } else {
            Rgb::BLACK
        }
    }
}

impl Ink {
    /// The scheme's color that it stands for, where the default ink stands for `default`.
    fn slot(self, default: Slot) -> Option<Slot> {
        match self {
            Self::Default => Some(default),
            Self::Indexed(index) => Slot::from_ansi(index.into()),
            Self::Exact(_) => None,
        }
    }
}

/// One of xterm's colors past the sixteen: a cube of six levels a channel, then 24 grays.
fn extended_color(index: u8) -> Rgb {
    const CUBE_START: u8 = 16;
    const CUBE_LEVELS: [u8; 6] = [0, 95, 135, 175, 215, 255];
    const GRAYS_START: u8 = 232;
    const DARKEST_GRAY: u8 = 8;
    const GRAY_STEP: u8 = 10;

    if index >= GRAYS_START {
        let gray = DARKEST_GRAY + (index - GRAYS_START) * GRAY_STEP;
        return Rgb([gray; 3]);
    }
    let side = CUBE_LEVELS.len();
    let position = usize::from(index.saturating_sub(CUBE_START));
    let red = CUBE_LEVELS[position / (side * side)];
    let green = CUBE_LEVELS[position / side % side];
    let blue = CUBE_LEVELS[position % side];
    Rgb([red, green, blue])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::color::built_in;
    use crate::terminal::{Guid, User, merge};
    use crate::testing::fragment_file;

    /// The look of a profile in Campbell that has these members too.
    fn look(settings: &str) -> Look {
        let version = Version::default();
        let text = format!(r#"{{"profiles": [{{"name": "A", {settings}}}]}}"#);
        let merged = merge(&[fragment_file(&text, version)], &User::default(), version);
        let profile = merged.profile(Guid::for_fragment("Acme", "A")).unwrap();
        Look::new(profile, Focus::Focused, built_in::fallback())
    }

    fn text_in(foreground: Ink) -> TextStyle {
        TextStyle {
            foreground,
            ..TextStyle::default()
        }
    }

    fn text_color(settings: &str, style: TextStyle) -> Rgb {
        let [text, _background] = look(settings).paint(style);
        text
    }

    const BLACK: Ink = Ink::Indexed(0);
    const RED: Ink = Ink::Indexed(1);
    const BLUE: Ink = Ink::Indexed(4);

    #[test]
    fn intense_text_is_bright_unless_it_is_only_bold() {
        let campbell = built_in::fallback();
        let intense = TextStyle {
            intense: true,
            ..text_in(RED)
        };
        assert_eq!(text_color("", intense), campbell[Slot::RED.bright()]);
        assert_eq!(
            text_color(r#""intenseTextStyle": "bold""#, intense),
            campbell[Slot::RED]
        );
    }

    #[test]
    fn faint_text_has_half_of_each_channel() {
        let faint = TextStyle {
            faint: true,
            ..TextStyle::default()
        };
        assert_eq!(text_color("", faint), Rgb([0x66; 3]));
    }

    #[test]
    fn own_colors_win_and_selected_text_is_black_or_white() {
        let selected = TextStyle {
            selected: true,
            ..text_in(RED)
        };
        assert_eq!(look("").paint(selected), [Rgb::BLACK, Rgb::WHITE]);
        assert_eq!(
            look(r##""selectionBackground": "#008""##).paint(selected),
            [Rgb::WHITE, Rgb([0, 0, 0x88])]
        );
    }

    #[test]
    fn only_the_chosen_kinds_of_text_are_adjusted_and_never_hidden_text() {
        let is_adjusted = |mode: &str, ink| {
            let adjusting = look(&format!(r#""adjustIndistinguishableColors": "{mode}""#));
            adjusting.paint(text_in(ink)) != look("").paint(text_in(ink))
        };
        let dark_gray = Ink::Exact(Rgb([30; 3]));
        assert!(is_adjusted("indexed", BLUE));
        assert!(!is_adjusted("indexed", dark_gray));
        assert!(is_adjusted("always", dark_gray));
        assert!(!is_adjusted("automatic", BLUE));
        assert!(!is_adjusted("always", BLACK));
    }

    #[test]
    fn the_cursor_is_kept_from_the_background() {
        let look = look(r##""cursorColor": "#111""##);
        let [_, cursor] = look.cursor(TextStyle::default());
        assert!(cursor.distance(look.colors[Slot::BACKGROUND]) > 0.24);
    }

    #[test]
    fn the_extended_colors_are_xterms() {
        for (index, expected) in [
            (16, "#000000"),
            (67, "#5F87AF"),
            (231, "#FFFFFF"),
            (232, "#080808"),
            (255, "#EEEEEE"),
        ] {
            assert_eq!(extended_color(index).to_string(), expected);
        }
    }

    #[test]
    fn intense_default_text_is_bright_only_if_the_foreground_is_one_of_the_eight() {
        let intense = TextStyle {
            intense: true,
            ..TextStyle::default()
        };
        assert_eq!(text_color("", intense), Rgb([0xF2; 3]));
        assert_eq!(
            text_color(r##""foreground": "#CCD""##, intense),
            Rgb([0xCC, 0xCC, 0xDD])
        );
    }

    #[test]
    fn a_white_cursor_inverts_its_cell() {
        let cursor = |settings| look(settings).cursor(TextStyle::default());
        assert_eq!(cursor(""), [Rgb([0x33; 3]), Rgb([0xF3; 3])]);
        assert_eq!(cursor(r##""background": "#FFF""##)[1], Rgb::BLACK);
        assert_eq!(
            cursor(r##""cursorColor": "#FEFEFE""##),
            [Rgb([0x0C; 3]), Rgb([0xFE; 3])]
        );
    }

    #[test]
    fn older_versions_draw_a_selection_and_a_title_otherwise() {
        let older = Look {
            version: Version::V1_21,
            ..look("")
        };
        let selected = TextStyle {
            selected: true,
            ..TextStyle::default()
        };
        assert_eq!(
            older.paint(selected)[1],
            Rgb::WHITE.over(Rgb([0x0C; 3]), 0.5)
        );
        let gray = Rgb([0x7A; 3]);
        assert_eq!(older.tab_title(gray), Rgb::BLACK);
        assert_eq!(look("").tab_title(gray), Rgb::WHITE);
        assert_eq!(look("").tab_title(Rgb([0x82; 3])), Rgb::BLACK);
    }
}
