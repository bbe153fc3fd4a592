//! The colors and measures that the whole window shares.
//!
//! Measures are in egui's points, so they follow the zoom. One that belongs to a single widget is a
//! constant at the top of that widget's file.

use egui::style::{Spacing, Widgets};
use egui::{
    Color32, Context, CornerRadius, FontFamily, FontId, Margin, Shadow, Stroke, Style, TextStyle,
    Theme, Ui, Visuals, vec2,
};

use super::fonts;
use crate::color::Rgb;
use crate::lint::Severity;

/// The height of a field or a button.
pub const CONTROL: f32 = 28.0;
/// The width of the box for a number.
pub const NUMBER_BOX: f32 = 66.0;
/// The size of an icon beside body text.
pub const ICON: f32 = 16.0;
/// The room that a button with only an icon takes.
pub const ICON_BUTTON: f32 = 24.0;
/// The width of the menu of an item's commands.
pub const ITEM_MENU_WIDTH: f32 = 230.0;
/// Between the edge of a button or a field and its text.
pub const TEXT_INSET: f32 = 10.0;

/// The corners of a control, as in Windows 11. egui draws a wider one with twice the triangles.
pub const RADIUS: u8 = 4;
/// The corners of something that holds more: a card, a menu, an editor.
pub const CARD_RADIUS: u8 = 8;
/// The corners of a small patch of color.
pub const PATCH_RADIUS: u8 = 2;

/// The width of an outline or a rule.
pub const THIN_LINE: f32 = 1.0;
/// The width of the ring around the control that has the focus.
pub const FOCUS_LINE: f32 = 1.5;
/// The width of the caret in any text.
pub const CARET: f32 = 1.5;

// Spaces between things, from the least.
pub const HAIR: f32 = 2.0;
pub const TIGHT: f32 = 4.0;
pub const SNUG: f32 = 6.0;
pub const GAP: f32 = 8.0;
pub const WIDE: f32 = 12.0;
pub const SECTION: f32 = 22.0;

// Sizes of text, from the least.
pub const TINY: f32 = 11.0;
pub const SMALL: f32 = 12.0;
pub const CODE: f32 = 12.5;
pub const BODY: f32 = 13.5;
pub const SUBHEADING: f32 = 14.5;
pub const DIALOG_TITLE: f32 = 17.0;
pub const HEADING: f32 = 19.0;
pub const BANNER: f32 = 26.0;

/// The colors of the dark or the light theme. Each text color is readable on each surface.
pub struct Palette {
    /// Behind the bars and the outline.
    pub bar: Color32,
    /// Behind forms, dialogs and menus.
    pub page: Color32,
    /// Behind text that can be edited, and behind cards.
    pub field: Color32,
    pub button: Color32,
    /// Behind a control under the pointer.
    pub hover: Color32,
    /// Rules, and the edges of cards.
    pub line: Color32,
    /// The edges of controls.
    pub border: Color32,
    /// Behind a selected row or selected text.
    pub selected: Color32,
    /// Behind the current item's lines in the JSON.
    pub current: Color32,
    /// Behind the winning value in the merge.
    pub winner: Color32,
    /// Fills the main button, and a switch that is on.
    pub accent: Color32,
    /// The only text color that may stand on `accent`.
    pub on_accent: Color32,
    pub text: Color32,
    /// Notes, hints and inherited values.
    pub weak: Color32,
    /// Links, and the focus ring.
    pub link: Color32,
    pub error: Color32,
    pub warning: Color32,
    pub good: Color32,
    /// `true`, `false` and `null` in the JSON.
    pub literal: Color32,
    /// Under menus and tooltips.
    shadow: Color32,
}

const fn hex(rgb: u32) -> Color32 {
    let [_, red, green, blue] = rgb.to_be_bytes();
    Color32::from_rgb(red, green, blue)
}

const DARK: Palette = Palette {
    bar: hex(0x18191C),
    page: hex(0x1E1F23),
    field: hex(0x131417),
    button: hex(0x2A2C31),
    hover: hex(0x32353B),
    line: hex(0x2F3137),
    border: hex(0x42454D),
    selected: hex(0x263859),
    current: hex(0x1A212E),
    winner: hex(0x1F3829),
    accent: hex(0x2F6CDB),
    on_accent: Color32::WHITE,
    text: hex(0xE7E8EB),
    weak: hex(0xA2A6B0),
    link: hex(0x7FB2F5),
    error: hex(0xFF8F8A),
    warning: hex(0xE8B85C),
    good: hex(0x8CCB8F),
    literal: hex(0xCBA3EE),
    shadow: Color32::from_black_alpha(110),
};

const LIGHT: Palette = Palette {
    bar: hex(0xF1F2F5),
    page: hex(0xFAFAFC),
    field: hex(0xFFFFFF),
    button: hex(0xEFF0F3),
    hover: hex(0xE4E6EB),
    line: hex(0xDFE1E6),
    border: hex(0xC3C7D0),
    selected: hex(0xD8E5FB),
    current: hex(0xEEF4FE),
    winner: hex(0xD9F0DE),
    accent: hex(0x2763CF),
    on_accent: Color32::WHITE,
    text: hex(0x1C1E23),
    weak: hex(0x5A5F6B),
    link: hex(0x1B58BC),
    error: hex(0xB3261E),
    warning: hex(0x845600),
    good: hex(0x1D6B2E),
    literal: hex(0x7438AD),
    shadow: Color32::from_black_alpha(36),
};

impl Palette {
    pub fn of(ui: &Ui) -> &'static Self {
        if ui.visuals().dark_mode {
            &DARK
        } else {
            &LIGHT
        }
    }

    /// The color of a value's text, which is dimmed if the value is only inherited.
    pub fn for_value(&self, is_inherited: bool) -> Color32 {
        if is_inherited { self.weak } else { self.text }
    }

    pub fn for_severity(&self, severity: Severity) -> Color32 {
        match severity {
            Severity::Error => self.error,
            Severity::Warning => self.warning,
            Severity::Hint => self.weak,
        }
    }
}

pub fn color32(Rgb([r, g, b]): Rgb) -> Color32 {
    Color32::from_rgb(r, g, b)
}

pub fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name(fonts::BOLD.into()))
}

/// The stroke of an outline or a rule.
pub fn thin_line(color: Color32) -> Stroke {
    Stroke::new(THIN_LINE, color)
}

/// Makes egui's own widgets look like ours, in both themes.
pub fn install(ctx: &Context) {
    ctx.style_mut_of(Theme::Dark, |style| apply(style, &DARK));
    ctx.style_mut_of(Theme::Light, |style| apply(style, &LIGHT));
}

fn apply(style: &mut Style, palette: &Palette) {
    style.text_styles = [
        (TextStyle::Small, FontId::proportional(SMALL)),
        (TextStyle::Body, FontId::proportional(BODY)),
        (TextStyle::Button, FontId::proportional(BODY)),
        (TextStyle::Monospace, FontId::monospace(CODE)),
        (TextStyle::Heading, bold(HEADING)),
    ]
    .into();
    style.drag_value_text_style = TextStyle::Body;
    style.interaction.selectable_labels = false;
    set_spacing(&mut style.spacing);
    set_visuals(&mut style.visuals, palette);
    set_widget_states(&mut style.visuals.widgets, palette);
}

fn set_spacing(spacing: &mut Spacing) {
    spacing.item_spacing = vec2(GAP, SNUG);
    spacing.button_padding = vec2(TEXT_INSET, TIGHT);
    spacing.interact_size = vec2(CONTROL, CONTROL);
    spacing.menu_margin = Margin::same(5);
    spacing.window_margin = Margin::from(SECTION);
    spacing.slider_rail_height = 4.0;
    spacing.icon_width = ICON;
    spacing.icon_spacing = 7.0;
    spacing.tooltip_width = 340.0;

    // A scroll bar never fades out entirely, since it is the only sign that there is more.
    spacing.scroll.dormant_handle_opacity = 0.16;
    spacing.scroll.active_handle_opacity = 0.3;
    spacing.scroll.floating_width = 4.0;
}

fn set_visuals(visuals: &mut Visuals, palette: &Palette) {
    visuals.panel_fill = palette.page;
    visuals.window_fill = palette.page;
    visuals.extreme_bg_color = palette.field;

    visuals.weak_text_color = Some(palette.weak);
    visuals.hyperlink_color = palette.link;
    visuals.warn_fg_color = palette.warning;
    visuals.error_fg_color = palette.error;

    visuals.selection.bg_fill = palette.selected;
    visuals.selection.stroke = thin_line(palette.text);

    visuals.window_corner_radius = CornerRadius::same(10);
    visuals.menu_corner_radius = CornerRadius::same(CARD_RADIUS);
    visuals.window_stroke = thin_line(palette.border);
    visuals.popup_shadow = Shadow {
        offset: [0, 4],
        blur: 16,
        spread: 0,
        color: palette.shadow,
    };

    // A blinking cursor would repaint a window at rest.
    visuals.text_cursor.blink = false;
    visuals.text_cursor.stroke = Stroke::new(CARET, palette.text);
}

fn set_widget_states(widgets: &mut Widgets, palette: &Palette) {
    for (state, fill, outline) in [
        (&mut widgets.noninteractive, palette.page, palette.line),
        (&mut widgets.inactive, palette.button, palette.border),
        (&mut widgets.hovered, palette.hover, palette.border),
        (&mut widgets.active, palette.hover, palette.link),
        (&mut widgets.open, palette.hover, palette.border),
    ] {
        state.bg_fill = fill;
        state.weak_bg_fill = fill;
        state.bg_stroke = thin_line(outline);
        state.fg_stroke = Stroke::new(1.4, palette.text);
        state.corner_radius = CornerRadius::same(RADIUS);
        state.expansion = 0.0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::color::READABLE;

    #[track_caller]
    fn assert_readable(text: Color32, surface: Color32) {
        let rgb = |color: Color32| Rgb([color.r(), color.g(), color.b()]);
        let contrast = rgb(text).contrast(rgb(surface));
        assert!(contrast >= READABLE, "{text:?} on {surface:?}");
    }

    #[test]
    fn all_text_reaches_the_wcag_ratio_on_every_surface_in_both_themes() {
        for palette in [&DARK, &LIGHT] {
            let texts = [
                palette.text,
                palette.weak,
                palette.link,
                palette.error,
                palette.warning,
                palette.good,
                palette.literal,
            ];
            let surfaces = [
                palette.bar,
                palette.page,
                palette.field,
                palette.button,
                palette.hover,
                palette.selected,
                palette.current,
                palette.winner,
            ];
            for text in texts {
                for surface in surfaces {
                    assert_readable(text, surface);
                }
            }
            assert_readable(palette.on_accent, palette.accent);
        }
    }
}
