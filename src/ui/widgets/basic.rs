//! Buttons, labels and lists in the window's own look.

use std::sync::Arc;

use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Align, Align2, Button, Color32, FontId, Frame, Galley, Label, Layout, Margin, Popup, PopupCloseBehavior, Pos2,
    Rect, Response, RichText, Role, ScrollArea, Sense, Stroke, StrokeKind, Ui, WidgetInfo, pos2, vec2,
};
use egui_material_icons::{MaterialIcon, icons};

use crate::color::{Colors, Slot};
use crate::lint::Severity;
use crate::ui::theme::{self, BODY, CONTROL, GAP, Palette, RADIUS, SMALL, color32};

/// One line of text, cut with an ellipsis at `width`.
pub fn line(ui: &Ui, text: &str, font: FontId, color: Color32, width: f32) -> Arc<Galley> {
    // No row is wide enough for more, and laying out a megabyte would stall the frame.
    let mut job = LayoutJob::simple_singleline(text[..text.floor_char_boundary(1024)].into(), font, color);
    job.wrap = TextWrapping::truncate_at_width(width.max(1.0));
    ui.painter().layout_job(job)
}

/// Paints one line at the left of `rect`, and returns where it ends.
pub fn paint_line(ui: &Ui, rect: Rect, text: &str, font: FontId, color: Color32) -> f32 {
    let galley = line(ui, text, font, color, rect.width());
    let size = galley.size();
    ui.painter().galley(pos2(rect.left(), rect.center().y - size.y / 2.0), galley, color);
    rect.left() + size.x
}

pub fn text_width(ui: &Ui, text: &str, size: f32) -> f32 {
    line(ui, text, FontId::proportional(size), Color32::PLACEHOLDER, f32::INFINITY).size().x
}

pub fn button_width(ui: &Ui, text: &str) -> f32 {
    (text_width(ui, text, BODY) + 2.0 * ui.spacing().button_padding.x + 2.0).ceil()
}

pub fn paint_icon(ui: &Ui, center: Pos2, icon: MaterialIcon, size: f32, color: Color32) {
    ui.painter().text(center, Align2::CENTER_CENTER, icon.codepoint, FontId::new(size, icon.font_family()), color);
}

pub fn focus_ring(ui: &Ui, response: &Response) {
    if response.has_focus() {
        ui.painter().rect_stroke(response.rect, RADIUS, Stroke::new(1.5, Palette::of(ui).link), StrokeKind::Inside);
    }
    if response.gained_focus() {
        response.scroll_to_me(None);
    }
}

/// Gives the focus to the next control that is drawn.
pub fn focus_next_control(ui: &Ui) {
    ui.memory_mut(|memory| {
        memory.stop_text_input();
        memory.move_focus(egui::FocusDirection::Next);
    });
}

pub fn heading(ui: &mut Ui, text: &str) {
    ui.add(Label::new(RichText::new(text).heading()).truncate());
}

pub fn subheading(ui: &mut Ui, text: &str) {
    ui.add(Label::new(RichText::new(text).font(theme::bold(BODY))).wrap());
}

pub fn weak(ui: &mut Ui, text: impl Into<String>) -> Response {
    ui.add(Label::new(RichText::new(text).color(Palette::of(ui).weak)).wrap())
}

pub fn note(ui: &mut Ui, text: impl Into<String>, color: Color32) -> Response {
    ui.add(Label::new(RichText::new(text).small().color(color)).wrap())
}

pub fn weak_note(ui: &mut Ui, text: impl Into<String>) -> Response {
    note(ui, text, Palette::of(ui).weak)
}

pub fn small_link(ui: &mut Ui, text: &str) -> Response {
    ui.link(RichText::new(text).small().underline())
}

/// Lays out small text and links as one paragraph.
pub fn paragraph(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    ui.scope(|ui| {
        (ui.spacing_mut().interact_size.y, ui.spacing_mut().item_spacing) = (16.0, vec2(5.0, 1.0));
        ui.horizontal_wrapped(contents);
    });
}

pub fn rule(ui: &mut Ui) {
    ui.add(egui::Separator::default().spacing(18.0));
}

pub fn button(ui: &mut Ui, text: &str) -> Response {
    let response = ui.add(Button::new(text).wrap_mode(egui::TextWrapMode::Extend));
    focus_ring(ui, &response);
    response
}

pub fn primary_button(ui: &mut Ui, text: &str, is_enabled: bool) -> Response {
    let button =
        Button::new(RichText::new(text).color(Color32::WHITE)).fill(Palette::of(ui).accent).stroke(Stroke::NONE);
    let response = ui.add_enabled(is_enabled, button.wrap_mode(egui::TextWrapMode::Extend));
    if response.has_focus() {
        ui.painter().rect_stroke(
            response.rect.expand(1.5),
            RADIUS + 1,
            Stroke::new(1.5, Palette::of(ui).text),
            StrokeKind::Outside,
        );
    }
    response
}

pub fn icon_button(ui: &mut Ui, icon: MaterialIcon, name: &str) -> Response {
    let (rect, response) =
        ui.allocate_exact_size(vec2(24.0, CONTROL.min(ui.spacing().interact_size.y)), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, ui.is_enabled(), name));
    let palette = Palette::of(ui);
    if response.hovered() {
        ui.painter().rect_filled(rect, RADIUS, palette.hover);
    }
    paint_icon(ui, rect.center(), icon, 16.0, if response.hovered() { palette.text } else { palette.weak });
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
    let (rect, response) = ui.allocate_exact_size(vec2(button_width(ui, text), CONTROL), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Button, ui.is_enabled(), pressed != Pressed::No, text));
    let (fill, stroke, color) = match pressed {
        Pressed::Yes => (palette.selected, palette.accent, palette.text),
        Pressed::Inherited => (palette.current, palette.weak, palette.weak),
        Pressed::No => (if response.hovered() { palette.hover } else { palette.button }, palette.border, palette.text),
    };
    ui.painter().rect(rect, RADIUS, fill, Stroke::new(1.0, stroke), StrokeKind::Inside);
    ui.painter().text(rect.center(), Align2::CENTER_CENTER, text, FontId::proportional(BODY), color);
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
        if is_lit { palette.accent } else { palette.button },
        Stroke::new(1.0, if is_lit { palette.accent } else { palette.border }),
        StrokeKind::Inside,
    );
    ui.painter().circle_filled(
        track.center() + vec2(if is_on { 8.0 } else { -8.0 }, 0.0),
        6.0,
        if is_lit { Color32::WHITE } else { palette.weak },
    );
    let color = if is_inherited { palette.weak } else { palette.text };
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
    let (rect, response) = ui.allocate_exact_size(vec2(text_width(ui, text, BODY) + 6.0, CONTROL), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Tab, true, is_selected, text));
    let color = if is_selected || response.hovered() { palette.text } else { palette.weak };
    ui.painter().text(rect.center(), Align2::CENTER_CENTER, text, FontId::proportional(BODY), color);
    if is_selected {
        ui.painter().hline(rect.shrink(3.0).x_range(), rect.bottom() - 2.0, Stroke::new(2.0, palette.accent));
    }
    focus_ring(ui, &response);
    response
}

/// Paints a small label that ends at `right`, and returns where it starts.
pub fn paint_badge(ui: &Ui, right: Pos2, text: &str) -> f32 {
    let (palette, width) = (Palette::of(ui), text_width(ui, text, 11.0) + 14.0);
    let rect = Rect::from_center_size(right - vec2(width / 2.0, 0.0), vec2(width, 18.0));
    ui.painter().rect_filled(rect, 9, palette.hover);
    ui.painter().text(rect.center(), Align2::CENTER_CENTER, text, FontId::proportional(11.0), palette.text);
    rect.left()
}

pub fn badge(ui: &mut Ui, text: &str) {
    let (rect, response) = ui.allocate_exact_size(vec2(text_width(ui, text, 11.0) + 14.0, 20.0), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, text));
    paint_badge(ui, rect.right_center(), text);
}

/// Paints a scheme's background and hues so that they end at `right`, and returns where they start.
pub fn paint_strip(ui: &Ui, right: Pos2, colors: &Colors) -> f32 {
    const CELL: f32 = 7.0;
    let strip = Rect::from_center_size(right - vec2(3.5 * CELL, 0.0), vec2(7.0 * CELL, 12.0));
    for (index, slot) in std::iter::once(Slot::BACKGROUND).chain(Slot::HUES).enumerate() {
        ui.painter().rect_filled(
            Rect::from_min_size(strip.min + vec2(index as f32 * CELL, 0.0), vec2(CELL, 12.0)),
            0,
            color32(colors[slot]),
        );
    }
    ui.painter().rect_stroke(strip, 0, Stroke::new(1.0, Palette::of(ui).border), StrokeKind::Outside);
    strip.left()
}

/// Each severity has its own shape as well as its color.
pub fn severity_icon(severity: Severity) -> MaterialIcon {
    match severity {
        Severity::Error => icons::ICON_CANCEL,
        Severity::Warning => icons::ICON_WARNING,
        Severity::Hint => icons::ICON_INFO,
    }
}

/// A small message with its severity's sign, followed by `links`.
pub fn message(ui: &mut Ui, severity: Severity, text: &str, links: impl FnOnce(&mut Ui)) {
    let color = Palette::of(ui).for_severity(severity);
    ui.scope(|ui| {
        (ui.spacing_mut().interact_size.y, ui.spacing_mut().item_spacing.x) = (16.0, 4.0);
        ui.horizontal_top(|ui| {
            let (rect, response) = ui.allocate_exact_size(vec2(14.0, 16.0), Sense::hover());
            response.widget_info(|| WidgetInfo::labeled(Role::Image, true, severity));
            paint_icon(ui, rect.center(), severity_icon(severity), 13.0, color);
            ui.vertical(|ui| {
                paragraph(ui, |ui| {
                    note(ui, text, color);
                    links(ui);
                });
            });
        });
    });
}

/// A line of a list or a menu. The caller paints into the rectangle that it returns.
pub fn list_row(ui: &mut Ui, name: &str, is_selected: bool, height: f32, sense: Sense) -> (Rect, Response) {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), height), sense);
    response.widget_info(|| WidgetInfo::selected(Role::ListBoxOption, ui.is_enabled(), is_selected, name));
    let palette = Palette::of(ui);
    if is_selected || response.hovered() {
        ui.painter().rect_filled(rect, RADIUS, if is_selected { palette.selected } else { palette.hover });
    }
    focus_ring(ui, &response);
    (rect.shrink2(vec2(GAP, 0.0)), response)
}

/// A menu's line with a weak `detail` at its right. A click closes the menu.
pub fn menu_row(ui: &mut Ui, text: &str, detail: &str, is_selected: bool) -> Response {
    let (palette, (rect, response)) = (Palette::of(ui), list_row(ui, text, is_selected, 26.0, Sense::click()));
    let detail = line(ui, detail, FontId::proportional(SMALL), palette.weak, rect.width() * 0.45);
    let detail_at = rect.right_center() - vec2(detail.size().x, detail.size().y / 2.0);
    ui.painter().galley(detail_at, detail, palette.weak);
    paint_line(ui, rect.with_max_x(detail_at.x - GAP), text, FontId::proportional(BODY), palette.text);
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
        let height = (ui.ctx().content_rect().height() - 90.0).min(520.0);
        ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, contents).inner
    })?;
    if shown.response.should_close() {
        button.request_focus();
    }
    Some(shown.inner)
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
        Self { name, text, width: None, is_inherited: false, colors: None }
    }

    pub fn button(text: &'a str) -> Self {
        Self::new(text, text)
    }

    pub fn width(self, width: f32) -> Self {
        Self { width: Some(width), ..self }
    }

    pub fn inherited(self, is_inherited: bool) -> Self {
        Self { is_inherited, ..self }
    }

    pub fn colors(self, colors: Option<Colors>) -> Self {
        Self { colors, ..self }
    }

    pub fn natural_width(ui: &Ui, text: &str) -> f32 {
        button_width(ui, text) + 14.0
    }

    pub fn show<R>(self, ui: &mut Ui, menu_width: f32, contents: impl FnOnce(&mut Ui) -> R) -> Option<R> {
        let (palette, width) =
            (Palette::of(ui), self.width.unwrap_or_else(|| Self::natural_width(ui, self.text).min(260.0)));
        let (rect, response) = ui.allocate_exact_size(vec2(width, CONTROL), Sense::click());
        response.widget_info(|| WidgetInfo {
            current_text_value: Some(self.text.into()),
            ..WidgetInfo::labeled(Role::ComboBox, ui.is_enabled(), self.name)
        });
        let rest = if self.width.is_some() { palette.field } else { palette.button };
        ui.painter().rect(
            rect,
            RADIUS,
            if response.hovered() { palette.hover } else { rest },
            Stroke::new(1.0, palette.border),
            StrokeKind::Inside,
        );
        paint_icon(ui, rect.right_center() - vec2(13.0, 0.0), icons::ICON_ARROW_DROP_DOWN, 18.0, palette.weak);
        let end = self.colors.map_or(rect.right() - 22.0, |colors| {
            paint_strip(ui, rect.right_center() - vec2(28.0, 0.0), &colors) - 4.0
        });
        let color = if self.is_inherited { palette.weak } else { palette.text };
        paint_line(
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

/// `right` takes `right_width`, and `left` the rest. Unlike a right-to-left layout, this keeps Tab in reading order.
pub fn split(ui: &mut Ui, right_width: f32, left: impl FnOnce(&mut Ui), right: impl FnOnce(&mut Ui)) {
    ui.horizontal(|ui| {
        let size = vec2((ui.available_width() - right_width - GAP).max(24.0), CONTROL);
        ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_size(size);
            left(ui);
        });
        right(ui);
    });
}

pub fn card(ui: &Ui) -> Frame {
    let palette = Palette::of(ui);
    Frame::new()
        .fill(palette.field)
        .stroke(Stroke::new(1.0, palette.line))
        .corner_radius(8)
        .inner_margin(Margin::same(10))
}

/// A page that scrolls, with margins, and no wider than reads well.
pub fn page(ui: &mut Ui, id: impl egui::AsIdSalt, contents: impl FnOnce(&mut Ui)) {
    ScrollArea::vertical().id_salt(id).auto_shrink(false).show(ui, |ui| {
        let side = if ui.available_width() < 560.0 { 16 } else { 24 };
        Frame::new().inner_margin(Margin::symmetric(side, 18)).show(ui, |ui| {
            ui.set_width(ui.available_width().min(900.0));
            contents(ui);
        });
    });
}
