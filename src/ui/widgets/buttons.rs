//! Buttons, chips, switches and tabs.

use egui::{
    Align2, Button, Color32, DragValue, FontId, Rect, Response, RichText, Role, Sense, Stroke,
    StrokeKind, Ui, WidgetInfo, vec2,
};
use egui_material_icons::MaterialIcon;

use super::focus::{focus_ring, scroll_to_focus};
use super::text::{paint_icon, paint_line, text_width};
use crate::ui::theme::{BODY, CONTROL, GAP, NUMBER_BOX, Palette, RADIUS};

pub fn button_width(ui: &Ui, text: &str) -> f32 {
    (text_width(ui, text, BODY) + 2.0 * ui.spacing().button_padding.x).ceil()
}

pub fn button(ui: &mut Ui, text: &str) -> Response {
    let response = ui.add(Button::new(text).wrap_mode(egui::TextWrapMode::Extend));
    focus_ring(ui, &response);
    response
}

pub fn primary_button(ui: &mut Ui, text: &str, is_enabled: bool) -> Response {
    let button = Button::new(RichText::new(text).color(Color32::WHITE))
        .fill(Palette::of(ui).accent)
        .stroke(Stroke::NONE);
    let response = ui.add_enabled(is_enabled, button.wrap_mode(egui::TextWrapMode::Extend));
    if response.has_focus() {
        ui.painter().rect_stroke(
            response.rect.expand(1.5),
            RADIUS + 1,
            Stroke::new(1.5, Palette::of(ui).text),
            StrokeKind::Outside,
        );
    }
    scroll_to_focus(&response);
    response
}

pub fn small_button(ui: &mut Ui, text: &str) -> Response {
    let response = ui.button(RichText::new(text).small());
    focus_ring(ui, &response);
    response
}

pub fn checkbox(ui: &mut Ui, is_checked: &mut bool, text: &str) {
    scroll_to_focus(&ui.checkbox(is_checked, text));
}

/// A number to drag or type. Returns whether it changed.
pub fn number_box(ui: &mut Ui, number: DragValue<'_>, name: &str) -> bool {
    let response = ui
        .add_sized([NUMBER_BOX, CONTROL], number.clamp_existing_to_range(false))
        .accessible_name(name);
    scroll_to_focus(&response);
    response.changed()
}

pub fn icon_button(ui: &mut Ui, icon: MaterialIcon, name: &str) -> Response {
    let (rect, response) = ui.allocate_exact_size(
        vec2(24.0, CONTROL.min(ui.spacing().interact_size.y)),
        Sense::click(),
    );
    response.widget_info(|| WidgetInfo::labeled(Role::Button, ui.is_enabled(), name));
    let palette = Palette::of(ui);
    if response.hovered() {
        ui.painter().rect_filled(rect, RADIUS, palette.hover);
    }
    paint_icon(
        ui,
        rect.center(),
        icon,
        16.0,
        if response.hovered() {
            palette.text
        } else {
            palette.weak
        },
    );
    focus_ring(ui, &response);
    response.on_hover_text(name)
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

pub fn chip(ui: &mut Ui, text: &str, pressed: impl Into<Pressed>) -> Response {
    let (palette, pressed) = (Palette::of(ui), pressed.into());
    let (rect, response) =
        ui.allocate_exact_size(vec2(button_width(ui, text), CONTROL), Sense::click());
    response.widget_info(|| {
        WidgetInfo::selected(Role::Button, ui.is_enabled(), pressed != Pressed::No, text)
    });
    let (fill, stroke, color) = match pressed {
        Pressed::Yes => (palette.selected, palette.accent, palette.text),
        Pressed::Inherited => (palette.current, palette.weak, palette.weak),
        Pressed::No => (
            if response.hovered() {
                palette.hover
            } else {
                palette.button
            },
            palette.border,
            palette.text,
        ),
    };
    ui.painter().rect(
        rect,
        RADIUS,
        fill,
        Stroke::new(1.0, stroke),
        StrokeKind::Inside,
    );
    ui.painter().text(
        rect.center(),
        Align2::CENTER_CENTER,
        text,
        FontId::proportional(BODY),
        color,
    );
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
    ui.horizontal_wrapped(|ui| {
        for (choice, label) in choices {
            if chip(ui, label, *current == choice).clicked() {
                *current = choice;
            }
        }
    });
    *current != before
}

pub fn switch(ui: &mut Ui, name: &str, is_on: bool, is_inherited: bool) -> Response {
    let palette = Palette::of(ui);
    let (rect, response) = ui.allocate_exact_size(vec2(76.0, CONTROL), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Switch, ui.is_enabled(), is_on, name));
    let track = Rect::from_center_size(rect.left_center() + vec2(19.0, 0.0), vec2(34.0, 18.0));
    let is_lit = is_on && !is_inherited;
    ui.painter().rect(
        track,
        9,
        if is_lit {
            palette.accent
        } else {
            palette.button
        },
        Stroke::new(
            1.0,
            if is_lit {
                palette.accent
            } else {
                palette.border
            },
        ),
        StrokeKind::Inside,
    );
    ui.painter().circle_filled(
        track.center() + vec2(if is_on { 8.0 } else { -8.0 }, 0.0),
        6.0,
        if is_lit { Color32::WHITE } else { palette.weak },
    );
    let color = if is_inherited {
        palette.weak
    } else {
        palette.text
    };
    paint_line(
        ui,
        rect.with_min_x(track.right() + GAP),
        if is_on { "On" } else { "Off" },
        FontId::proportional(BODY),
        color,
    );
    focus_ring(ui, &response);
    response
}

pub fn tab(ui: &mut Ui, text: &str, is_selected: bool) -> Response {
    let palette = Palette::of(ui);
    let (rect, response) = ui.allocate_exact_size(
        vec2(text_width(ui, text, BODY) + 6.0, CONTROL),
        Sense::click(),
    );
    response.widget_info(|| WidgetInfo::selected(Role::Tab, true, is_selected, text));
    let color = if is_selected || response.hovered() {
        palette.text
    } else {
        palette.weak
    };
    ui.painter().text(
        rect.center(),
        Align2::CENTER_CENTER,
        text,
        FontId::proportional(BODY),
        color,
    );
    if is_selected {
        ui.painter().hline(
            rect.shrink(3.0).x_range(),
            rect.bottom() - 2.0,
            Stroke::new(2.0, palette.accent),
        );
    }
    focus_ring(ui, &response);
    response
}
