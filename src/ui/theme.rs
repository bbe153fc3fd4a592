//! Every color and measure of the window's own look.

use egui::{
    Color32, Context, CornerRadius, FontFamily, FontId, Margin, Shadow, Stroke, Style, TextStyle,
    Theme, Ui, vec2,
};

use super::fonts;
use crate::color::Rgb;
use crate::lint::Severity;

/// The height of a field or a button.
pub const CONTROL: f32 = 28.0;
/// The width of the box for a number.
pub const NUMBER_BOX: f32 = 66.0;
pub const RADIUS: u8 = 6;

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

pub struct Palette {
    /// Behind the bars and the outline.
    pub bar: Color32,
    pub page: Color32,
    pub field: Color32,
    pub button: Color32,
    pub hover: Color32,
    pub line: Color32,
    pub border: Color32,
    pub selected: Color32,
    /// Behind the current item's lines in the JSON.
    pub current: Color32,
    /// Behind the winning value in the merge.
    pub winner: Color32,
    pub accent: Color32,
    pub text: Color32,
    pub weak: Color32,
    pub link: Color32,
    pub error: Color32,
    pub warning: Color32,
    pub good: Color32,
    pub literal: Color32,
}

const fn hex(rgb: u32) -> Color32 {
    Color32::from_rgb((rgb >> 16) as u8, (rgb >> 8) as u8, rgb as u8)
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
    text: hex(0xE7E8EB),
    weak: hex(0xA2A6B0),
    link: hex(0x7FB2F5),
    error: hex(0xFF8F8A),
    warning: hex(0xE8B85C),
    good: hex(0x8CCB8F),
    literal: hex(0xCBA3EE),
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
    text: hex(0x1C1E23),
    weak: hex(0x5A5F6B),
    link: hex(0x1B58BC),
    error: hex(0xB3261E),
    warning: hex(0x845600),
    good: hex(0x1D6B2E),
    literal: hex(0x7438AD),
};

impl Palette {
    pub fn of(ui: &Ui) -> &'static Self {
        if ui.visuals().dark_mode {
            &DARK
        } else {
            &LIGHT
        }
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

pub fn install(ctx: &Context) {
    ctx.style_mut_of(Theme::Dark, |style| apply(style, &DARK));
    ctx.style_mut_of(Theme::Light, |style| apply(style, &LIGHT));
}

fn apply(style: &mut Style, palette: &Palette) {
    style.text_styles = [
        (TextStyle::Small, FontId::proportional(SMALL)),
        (TextStyle::Body, FontId::proportional(BODY)),
        (TextStyle::Button, FontId::proportional(BODY)),
        (TextStyle::Monospace, FontId::monospace(12.5)),
        (TextStyle::Heading, bold(19.0)),
    ]
    .into();
    style.drag_value_text_style = TextStyle::Body;
    style.interaction.selectable_labels = false;
    let spacing = &mut style.spacing;
    (
        spacing.item_spacing,
        spacing.button_padding,
        spacing.interact_size,
    ) = (vec2(GAP, 6.0), vec2(10.0, 4.0), vec2(CONTROL, CONTROL));
    (spacing.menu_margin, spacing.window_margin) = (Margin::same(5), Margin::same(22));
    (
        spacing.slider_rail_height,
        spacing.icon_width,
        spacing.icon_spacing,
        spacing.tooltip_width,
    ) = (4.0, 16.0, 7.0, 340.0);
    let scroll = &mut spacing.scroll;
    (
        scroll.dormant_handle_opacity,
        scroll.active_handle_opacity,
        scroll.floating_width,
    ) = (0.16, 0.3, 4.0);

    let visuals = &mut style.visuals;
    (
        visuals.panel_fill,
        visuals.window_fill,
        visuals.extreme_bg_color,
    ) = (palette.page, palette.page, palette.field);
    (visuals.weak_text_color, visuals.hyperlink_color) = (Some(palette.weak), palette.link);
    (visuals.warn_fg_color, visuals.error_fg_color) = (palette.warning, palette.error);
    (visuals.selection.bg_fill, visuals.selection.stroke) =
        (palette.selected, Stroke::new(1.0, palette.text));
    (visuals.window_corner_radius, visuals.menu_corner_radius) =
        (CornerRadius::same(10), CornerRadius::same(8));
    visuals.window_stroke = Stroke::new(1.0, palette.border);
    visuals.popup_shadow = Shadow {
        offset: [0, 4],
        blur: 16,
        spread: 0,
        color: Color32::from_black_alpha(if visuals.dark_mode { 110 } else { 36 }),
    };
    // A blinking cursor would repaint a window at rest.
    (visuals.text_cursor.blink, visuals.text_cursor.stroke) =
        (false, Stroke::new(1.5, palette.text));
    let widgets = &mut visuals.widgets;
    for (state, fill, stroke) in [
        (&mut widgets.noninteractive, palette.page, palette.line),
        (&mut widgets.inactive, palette.button, palette.border),
        (&mut widgets.hovered, palette.hover, palette.border),
        (&mut widgets.active, palette.hover, palette.link),
        (&mut widgets.open, palette.hover, palette.border),
    ] {
        (state.bg_fill, state.weak_bg_fill, state.bg_stroke) =
            (fill, fill, Stroke::new(1.0, stroke));
        (state.fg_stroke, state.corner_radius, state.expansion) = (
            Stroke::new(1.4, palette.text),
            CornerRadius::same(RADIUS),
            0.0,
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::color::READABLE;

    #[test]
    fn all_text_reaches_the_wcag_ratio_on_every_surface_in_both_themes() {
        let contrast = |a: Color32, b: Color32| {
            Rgb([a.r(), a.g(), a.b()]).contrast(Rgb([b.r(), b.g(), b.b()]))
        };
        for it in [&DARK, &LIGHT] {
            for text in [
                it.text, it.weak, it.link, it.error, it.warning, it.good, it.literal,
            ] {
                for surface in [
                    it.bar,
                    it.page,
                    it.field,
                    it.button,
                    it.hover,
                    it.selected,
                    it.current,
                    it.winner,
                ] {
                    assert!(
                        contrast(text, surface) >= READABLE,
                        "{text:?} on {surface:?}"
                    );
                }
            }
            assert!(contrast(Color32::WHITE, it.accent) >= READABLE);
        }
    }
}
