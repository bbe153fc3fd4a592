//! Buttons, chips, switches and tabs.

use egui::text::{CCursor, CCursorRange};
use egui::{
    Button, DragValue, FontId, Rect, Response, RichText, Role, Sense, Stroke, StrokeKind,
    TextWrapMode, Ui, Vec2, WidgetInfo, vec2,
};
use egui_material_icons::MaterialIcon;

use super::field::{offer_clipboard, take_promised_focus};
use super::focus::{focus_ring, scroll_to_focus, shows_focus};
use super::focus_keeper::prefer_in_group;
use super::text::{paint_centered, paint_icon, paint_line, text_width};
use crate::ui::theme::{
    BODY, CONTROL, FOCUS_LINE, GAP, HAIR, ICON, ICON_BUTTON, NUMBER_BOX, Palette, RADIUS, SMALL,
    TEXT_INSET, thin_line,
};

pub const SMALL_BUTTON_HEIGHT: f32 = 22.0;
/// More characters than a number box shows. egui cuts a selection to the text.
const LONGEST_NUMBER: usize = 400;

/// The width of a switch's track and of the word beside it.
const SWITCH_WIDTH: f32 = 76.0;
const SWITCH_TRACK: Vec2 = vec2(34.0, 18.0);
const SWITCH_KNOB_RADIUS: f32 = 6.0;

/// The space on each side of a tab's text.
const TAB_PADDING: f32 = 3.0;
/// The width of the line under the selected tab.
const TAB_UNDERLINE: f32 = 2.0;

/// The width that a button or a chip with this text takes.
pub fn button_width(ui: &Ui, text: &str) -> f32 {
    (text_width(ui, text, BODY) + 2.0 * ui.spacing().button_padding.x).ceil()
}

pub fn button(ui: &mut Ui, text: &str) -> Response {
    let response = ui.add(Button::new(text).wrap_mode(TextWrapMode::Extend));
    focus_ring(ui, &response);
    response
}

/// The button for the main action of a page or a dialog.
///
/// It keeps the focus while it is disabled, as it is whenever its plan is being worked out.
pub fn primary_button(ui: &mut Ui, text: &str, is_enabled: bool) -> Response {
    let palette = Palette::of(ui);
    let (opacity, sense) = if is_enabled {
        (1.0, Sense::click())
    } else {
        (ui.visuals().disabled_alpha, Sense::FOCUSABLE)
    };
    let button = Button::new(RichText::new(text).color(palette.on_accent.gamma_multiply(opacity)))
        .fill(palette.accent.gamma_multiply(opacity))
        .stroke(Stroke::NONE)
        .sense(sense)
        .wrap_mode(TextWrapMode::Extend);
    let response = ui.add(button);
    if !is_enabled {
        ui.ctx()
            .accesskit_node_builder(response.id, |node| node.set_disabled());
    }
    // The usual ring would be blue on blue, so this one stands around the button.
    if shows_focus(&response) {
        ui.painter().rect_stroke(
            response.rect.expand(FOCUS_LINE),
            RADIUS + FOCUS_LINE as u8,
            Stroke::new(FOCUS_LINE, palette.text),
            StrokeKind::Outside,
        );
    }
    scroll_to_focus(&response);
    response
}

/// The size of a button that fits into a list's row.
pub fn small_button_size(ui: &Ui, text: &str) -> Vec2 {
    let width = text_width(ui, text, SMALL) + 2.0 * TEXT_INSET;
    vec2(width.ceil(), SMALL_BUTTON_HEIGHT)
}

/// Makes such a button of a place that the caller has chosen.
pub fn as_small_button(ui: &Ui, response: &Response, text: &str) {
    let rect = response.rect;
    response.widget_info(|| WidgetInfo::labeled(Role::Button, ui.is_enabled(), text));
    if ui.is_rect_visible(rect) {
        let look = ui.style().interact(response);
        ui.painter().rect(
            rect,
            RADIUS,
            look.bg_fill,
            look.bg_stroke,
            StrokeKind::Inside,
        );
        paint_centered(ui, rect, text, SMALL, look.text_color());
    }
    focus_ring(ui, response);
}

pub fn checkbox(ui: &mut Ui, is_checked: &mut bool, text: &str) {
    let response = ui.checkbox(is_checked, text);
    scroll_to_focus(&response);
}

/// A number to drag or type. Returns whether it changed.
pub fn number_box(ui: &mut Ui, number: DragValue<'_>, name: &str) -> bool {
    // Showing a value that is out of range must not change it.
    let number = number.clamp_existing_to_range(false);
    let widget = |ui: &mut Ui| {
        take_promised_focus(ui, ui.next_auto_id(), "");
        ui.add(number)
    };
    let response = ui
        .add_sized([NUMBER_BOX, CONTROL], widget)
        .accessible_name(name);
    let whole_number = CCursorRange::two(CCursor::new(0), CCursor::new(LONGEST_NUMBER));
    offer_clipboard(ui, &response, Some(whole_number));
    scroll_to_focus(&response);
    response.changed()
}

/// A button without text. `name` is its tooltip, and what a screen reader says.
pub fn icon_button(ui: &mut Ui, icon: MaterialIcon, name: &str) -> Response {
    let height = CONTROL.min(ui.spacing().interact_size.y);
    let (rect, response) = ui.allocate_exact_size(vec2(ICON_BUTTON, height), Sense::click());
    as_icon_button(ui, response.with_new_rect(rect), icon, name)
}

/// Makes an [`icon_button`] of a place that the caller has chosen.
pub fn as_icon_button(ui: &Ui, response: Response, icon: MaterialIcon, name: &str) -> Response {
    let palette = Palette::of(ui);
    let rect = response.rect;
    response.widget_info(|| WidgetInfo::labeled(Role::Button, ui.is_enabled(), name));

    if response.hovered() {
        ui.painter().rect_filled(rect, RADIUS, palette.hover);
        paint_icon(ui, rect.center(), icon, ICON, palette.text);
    } else {
        paint_icon(ui, rect.center(), icon, ICON, palette.weak);
    }
    focus_ring(ui, &response);
    if response.hovered() {
        return response.on_hover_text(name);
    }
    response
}

/// How a choice stands to the current value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pressed {
    No,
    /// It is the value, but only by inheritance.
    Inherited,
    Yes,
}

impl From<bool> for Pressed {
    fn from(is_pressed: bool) -> Self {
        if is_pressed { Self::Yes } else { Self::No }
    }
}

/// A button that stays pressed while it is the choice.
pub fn chip(ui: &mut Ui, text: &str, pressed: impl Into<Pressed>) -> Response {
    let palette = Palette::of(ui);
    let pressed = pressed.into();
    let size = vec2(button_width(ui, text), CONTROL);
    let (rect, response) = ui.allocate_exact_size(size, Sense::click());
    response.widget_info(|| {
        WidgetInfo::selected(Role::Button, ui.is_enabled(), pressed != Pressed::No, text)
    });

    let (fill, outline) = match pressed {
        Pressed::Yes => (palette.selected, palette.accent),
        Pressed::Inherited => (palette.current, palette.weak),
        Pressed::No if response.hovered() => (palette.hover, palette.border),
        Pressed::No => (palette.button, palette.border),
    };
    ui.painter()
        .rect(rect, RADIUS, fill, thin_line(outline), StrokeKind::Inside);
    let text_color = palette.for_value(pressed == Pressed::Inherited);
    paint_centered(ui, rect, text, BODY, text_color);
    focus_ring(ui, &response);
    response
}

/// A row of chips of which one is chosen. Returns whether the choice changed.
pub fn chips<'a, T: PartialEq + Copy>(
    ui: &mut Ui,
    current: &mut T,
    choices: impl IntoIterator<Item = (T, &'a str)>,
) -> bool {
    let before = *current;
    let mut group = Vec::new();
    let mut chosen = None;
    ui.horizontal_wrapped(|ui| {
        for (choice, label) in choices {
            let chip = chip(ui, label, *current == choice);
            if chip.clicked() {
                *current = choice;
            }
            if *current == choice {
                chosen = Some(chip.id);
            }
            group.push(chip.id);
        }
    });
    if let Some(chosen) = chosen {
        prefer_in_group(ui.ctx(), &group, chosen);
    }
    *current != before
}

/// Shows a value that is on or off. The caller changes the value when this is clicked.
pub fn switch(ui: &mut Ui, name: &str, is_on: bool, is_inherited: bool) -> Response {
    let palette = Palette::of(ui);
    let (rect, response) = ui.allocate_exact_size(vec2(SWITCH_WIDTH, CONTROL), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Switch, ui.is_enabled(), is_on, name));

    // An inherited "on" moves the knob, but stays gray.
    let (fill, outline, knob_color) = if is_on && !is_inherited {
        (palette.accent, palette.accent, palette.on_accent)
    } else {
        (palette.button, palette.border, palette.weak)
    };
    let track_center = rect.left_center() + vec2(HAIR + SWITCH_TRACK.x / 2.0, 0.0);
    let track = Rect::from_center_size(track_center, SWITCH_TRACK);
    let radius = track.height() / 2.0;
    let knob = if is_on {
        track.right_center() - vec2(radius, 0.0)
    } else {
        track.left_center() + vec2(radius, 0.0)
    };
    let painter = ui.painter();
    painter.rect(track, radius, fill, thin_line(outline), StrokeKind::Inside);
    painter.circle_filled(knob, SWITCH_KNOB_RADIUS, knob_color);

    let word = if is_on { "On" } else { "Off" };
    let word_rect = rect.with_min_x(track.right() + GAP);
    let word_color = palette.for_value(is_inherited);
    paint_line(ui, word_rect, word, FontId::proportional(BODY), word_color);
    focus_ring(ui, &response);
    response
}

pub fn tab_width(ui: &Ui, text: &str) -> f32 {
    text_width(ui, text, BODY) + 2.0 * TAB_PADDING
}

pub fn tab(ui: &mut Ui, text: &str, is_selected: bool) -> Response {
    let palette = Palette::of(ui);
    let width = tab_width(ui, text);
    let (rect, response) = ui.allocate_exact_size(vec2(width, CONTROL), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Tab, true, is_selected, text));

    let color = if is_selected || response.hovered() {
        palette.text
    } else {
        palette.weak
    };
    paint_centered(ui, rect, text, BODY, color);
    if is_selected {
        let under_text = rect.shrink(TAB_PADDING).x_range();
        let underline = Stroke::new(TAB_UNDERLINE, palette.accent);
        ui.painter()
            .hline(under_text, rect.bottom() - HAIR, underline);
    }
    focus_ring(ui, &response);
    response
}
