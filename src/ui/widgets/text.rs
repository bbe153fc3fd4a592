//! Labels, notes and painted lines of text.

use std::sync::Arc;

use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Align2, Color32, FontId, Galley, Label, Pos2, Rect, Response, RichText, Role, Sense, Ui,
    WidgetInfo, pos2, vec2,
};
use egui_material_icons::{MaterialIcon, icons};

use super::focus::scroll_to_focus;
use crate::lint::Severity;
use crate::ui::theme::{self, BODY, Palette};

/// In bytes. No row is wide enough for more, and laying out a megabyte would stall the frame.
const LONGEST_LINE: usize = 1024;

/// One line of text, cut with an ellipsis at `width`.
pub fn line(ui: &Ui, text: &str, font: FontId, color: Color32, width: f32) -> Arc<Galley> {
    let mut job = LayoutJob::simple_singleline(
        text[..text.floor_char_boundary(LONGEST_LINE)].into(),
        font,
        color,
    );
    job.wrap = TextWrapping::truncate_at_width(width.max(1.0));
    ui.painter().layout_job(job)
}

/// Paints one line at the left of `rect`, and returns where it ends.
pub fn paint_line(ui: &Ui, rect: Rect, text: &str, font: FontId, color: Color32) -> f32 {
    paint_galley(ui, rect, line(ui, text, font, color, rect.width()), color)
}

fn paint_galley(ui: &Ui, rect: Rect, galley: Arc<Galley>, color: Color32) -> f32 {
    let size = galley.size();
    ui.painter().galley(
        pos2(rect.left(), rect.center().y - size.y / 2.0),
        galley,
        color,
    );
    rect.left() + size.x
}

/// As [`paint_line`], but cut in the middle: names and paths often differ only at their end.
pub fn paint_name(ui: &Ui, rect: Rect, name: &str, font: FontId, color: Color32) -> f32 {
    const TAIL_SHARE: f32 = 0.45;
    let end = &name[name.ceil_char_boundary(name.len().saturating_sub(LONGEST_LINE))..];
    let whole = line(ui, end, font.clone(), color, f32::INFINITY);
    if whole.size().x <= rect.width() {
        return paint_galley(ui, rect, whole, color);
    }
    let cut = whole
        .cursor_from_pos(whole.size() * vec2(1.0, 0.5) - vec2(rect.width() * TAIL_SHARE, 0.0))
        .index
        .0;
    let tail = end.char_indices().nth(cut).map_or("", |(at, _)| &end[at..]);
    let tail = tail
        .find([' ', '/', '\\'])
        .map_or(tail, |word| &tail[word..]);
    let tail = line(ui, tail, font.clone(), color, f32::INFINITY);
    let middle = paint_line(
        ui,
        rect.with_max_x(rect.right() - tail.size().x),
        name,
        font,
        color,
    );
    paint_galley(ui, rect.with_min_x(middle), tail, color)
}

pub fn text_width(ui: &Ui, text: &str, size: f32) -> f32 {
    line(
        ui,
        text,
        FontId::proportional(size),
        Color32::PLACEHOLDER,
        f32::INFINITY,
    )
    .size()
    .x
}

pub fn paint_icon(ui: &Ui, center: Pos2, icon: MaterialIcon, size: f32, color: Color32) {
    ui.painter().text(
        center,
        Align2::CENTER_CENTER,
        icon.codepoint,
        FontId::new(size, icon.font_family()),
        color,
    );
}

pub fn heading(ui: &mut Ui, text: &str) {
    ui.horizontal(|ui| ui.add(Label::new(RichText::new(text).heading()).truncate()));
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
    let response = ui.link(RichText::new(text).small().underline());
    scroll_to_focus(&response);
    response
}

/// Lays out small text and links as one paragraph.
pub fn paragraph(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    ui.scope(|ui| {
        (
            ui.spacing_mut().interact_size.y,
            ui.spacing_mut().item_spacing,
        ) = (16.0, vec2(5.0, 1.0));
        ui.horizontal_wrapped(contents);
    });
}

/// Paints a small label that ends at `right`, and returns where it starts.
pub fn paint_badge(ui: &Ui, right: Pos2, text: &str) -> f32 {
    let (palette, width) = (Palette::of(ui), text_width(ui, text, 11.0) + 14.0);
    let rect = Rect::from_center_size(right - vec2(width / 2.0, 0.0), vec2(width, 18.0));
    ui.painter().rect_filled(rect, 9, palette.hover);
    ui.painter().text(
        rect.center(),
        Align2::CENTER_CENTER,
        text,
        FontId::proportional(11.0),
        palette.text,
    );
    rect.left()
}

pub fn badge(ui: &mut Ui, text: &str) {
    let (rect, response) = ui.allocate_exact_size(
        vec2(text_width(ui, text, 11.0) + 14.0, 20.0),
        Sense::hover(),
    );
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, text));
    paint_badge(ui, rect.right_center(), text);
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
        (
            ui.spacing_mut().interact_size.y,
            ui.spacing_mut().item_spacing.x,
        ) = (16.0, 4.0);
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
