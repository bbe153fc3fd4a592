//! Lists, and the menus that are made of them.

use egui::{
    FontId, Popup, PopupCloseBehavior, Rect, Response, Role, ScrollArea, Sense, Stroke, StrokeKind,
    Ui, WidgetInfo, vec2,
};
use egui_material_icons::icons;

use super::buttons::button_width;
use super::focus::{focus_next_control, focus_ring};
use super::scheme_card::paint_strip;
use super::text::{line, paint_icon, paint_name};
use crate::color::Colors;
use crate::ui::theme::{BODY, CONTROL, GAP, Palette, RADIUS, SMALL};

/// A line of a list or a menu. The caller paints into the rectangle that it returns.
pub fn list_row(
    ui: &mut Ui,
    name: &str,
    is_selected: bool,
    height: f32,
    sense: Sense,
) -> (Rect, Response) {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), height), sense);
    response.widget_info(|| {
        WidgetInfo::selected(Role::ListBoxOption, ui.is_enabled(), is_selected, name)
    });
    let palette = Palette::of(ui);
    if is_selected || response.hovered() {
        ui.painter().rect_filled(
            rect,
            RADIUS,
            if is_selected {
                palette.selected
            } else {
                palette.hover
            },
        );
    }
    focus_ring(ui, &response);
    (rect.shrink2(vec2(GAP, 0.0)), response)
}

/// A menu's line with a weak `detail` at its right. A click closes the menu.
pub fn menu_row(ui: &mut Ui, text: &str, detail: &str, is_selected: bool) -> Response {
    let (palette, (rect, response)) = (
        Palette::of(ui),
        list_row(ui, text, is_selected, 26.0, Sense::click()),
    );
    let detail = line(
        ui,
        detail,
        FontId::proportional(SMALL),
        palette.weak,
        rect.width() * 0.45,
    );
    let detail_at = rect.right_center() - vec2(detail.size().x, detail.size().y / 2.0);
    ui.painter().galley(detail_at, detail, palette.weak);
    paint_name(
        ui,
        rect.with_max_x(detail_at.x - GAP),
        text,
        FontId::proportional(BODY),
        palette.text,
    );
    if response.clicked() && egui::containers::menu::is_in_menu(ui) {
        ui.close();
    }
    response
}

/// Shows `contents` under `button` while its menu is open. The menu closes on a chosen row, Escape or a click outside.
pub fn menu<R>(button: &Response, width: f32, contents: impl FnOnce(&mut Ui) -> R) -> Option<R> {
    let style = button.ctx.global_style();
    let popup = Popup::menu(button)
        .close_behavior(PopupCloseBehavior::CloseOnClickOutside)
        .style(move |own: &mut egui::Style| *own = (*style).clone());
    let shown = popup.width(width).gap(3.0).show(|ui| {
        ui.set_width(width);
        ui.spacing_mut().item_spacing.y = 1.0;
        hand_focus_to_menu(ui, button);
        let height = (ui.ctx().content_rect().height() - 90.0).min(520.0);
        ScrollArea::vertical()
            .max_height(height)
            .min_scrolled_height(height)
            .show(ui, contents)
            .inner
    })?;
    if shown.response.should_close() && !button.ctx.input(|input| input.pointer.any_released()) {
        button.request_focus();
    }
    Some(shown.inner)
}

/// A menu that was opened from the keyboard starts on its first row.
fn hand_focus_to_menu(ui: &Ui, button: &Response) {
    if button.has_focus() && !ui.is_sizing_pass() && ui.is_visible() {
        focus_next_control(ui);
    }
}

pub fn menu_rule(ui: &mut Ui) {
    ui.add(egui::Separator::default().spacing(7.0));
}

/// A button with an arrow that opens a menu.
pub struct Dropdown<'a> {
    name: &'a str,
    text: &'a str,
    /// With a width it looks like a field, and without one like a button.
    width: Option<f32>,
    is_inherited: bool,
    colors: Option<Colors>,
}

impl<'a> Dropdown<'a> {
    pub fn new(name: &'a str, text: &'a str) -> Self {
        Self {
            name,
            text,
            width: None,
            is_inherited: false,
            colors: None,
        }
    }

    pub fn button(text: &'a str) -> Self {
        Self::new(text, text)
    }

    pub fn width(self, width: f32) -> Self {
        Self {
            width: Some(width),
            ..self
        }
    }

    pub fn inherited(self, is_inherited: bool) -> Self {
        Self {
            is_inherited,
            ..self
        }
    }

    pub fn colors(self, colors: Option<Colors>) -> Self {
        Self { colors, ..self }
    }

    pub fn natural_width(ui: &Ui, text: &str) -> f32 {
        button_width(ui, text) + 14.0
    }

    pub fn show<R>(
        self,
        ui: &mut Ui,
        menu_width: f32,
        contents: impl FnOnce(&mut Ui) -> R,
    ) -> Option<R> {
        let (palette, width) = (
            Palette::of(ui),
            self.width
                .unwrap_or_else(|| Self::natural_width(ui, self.text).min(260.0)),
        );
        let (rect, response) = ui.allocate_exact_size(vec2(width, CONTROL), Sense::click());
        response.widget_info(|| WidgetInfo {
            current_text_value: Some(self.text.into()),
            ..WidgetInfo::labeled(Role::ComboBox, ui.is_enabled(), self.name)
        });
        let rest = if self.width.is_some() {
            palette.field
        } else {
            palette.button
        };
        ui.painter().rect(
            rect,
            RADIUS,
            if response.hovered() {
                palette.hover
            } else {
                rest
            },
            Stroke::new(1.0, palette.border),
            StrokeKind::Inside,
        );
        paint_icon(
            ui,
            rect.right_center() - vec2(13.0, 0.0),
            icons::ICON_ARROW_DROP_DOWN,
            18.0,
            palette.weak,
        );
        let end = self.colors.map_or(rect.right() - 22.0, |colors| {
            paint_strip(ui, rect.right_center() - vec2(28.0, 0.0), &colors) - 4.0
        });
        let color = if self.is_inherited {
            palette.weak
        } else {
            palette.text
        };
        paint_name(
            ui,
            rect.with_min_x(rect.left() + 10.0).with_max_x(end),
            self.text,
            FontId::proportional(BODY),
            color,
        );
        focus_ring(ui, &response);
        menu(&response, menu_width.max(width - 12.0), contents)
    }
}
