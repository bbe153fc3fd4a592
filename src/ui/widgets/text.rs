//! Labels, notes and painted lines of text.
//!
//! A function named `paint_…` draws into a place that the caller has allocated. The others that
//! draw take their own place in the layout.
//!
//! Shaping a text costs more than all else that is done with it, and egui keeps the result only
//! for the very same font, width and color. So a text gets its color when it is painted, and a
//! single line gets a width only if it has to be cut.

use std::sync::Arc;

use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Align, Align2, Color32, FontId, Galley, Label, Layout, Pos2, Rect, Response, RichText, Role,
    Sense, TextStyle, TextWrapMode, Ui, UiBuilder, Vec2, WidgetInfo, WidgetText, pos2, vec2,
};
use egui_material_icons::{MaterialIcon, icons};

use super::focus::scroll_to_focus;
use crate::lint::Severity;
use crate::ui::theme::{self, BODY, HEADING, Palette, SNUG, SUBHEADING, TIGHT, TINY, WIDE};

/// In bytes. No row is wide enough for more, and laying out a megabyte would stall the frame.
const LONGEST_LINE: usize = 1024;
/// How much of its room a name that is cut in the middle may give to its end.
const TAIL_SHARE: f32 = 0.45;

/// How much smaller than its font a name is drawn before it is cut.
const LEAST_NAME_SCALE: f32 = 0.8;

/// The height of a line of small text.
const NOTE_LINE_HEIGHT: f32 = 16.0;
/// Between the pieces of a paragraph, and between its lines. With less, two links read as one.
const PARAGRAPH_SPACING: Vec2 = vec2(WIDE, 1.0);

const BADGE_HEIGHT: f32 = 18.0;
/// The height that a badge takes in a layout.
const BADGE_ROW_HEIGHT: f32 = 20.0;
/// The space on each side of a badge's text.
const BADGE_PADDING: f32 = 7.0;
const BADGE_TINT: f32 = 0.1;

/// The size of the severity's icon before a message.
const SEVERITY_ICON: f32 = 13.0;
/// The room that this icon takes.
const SEVERITY_ICON_WIDTH: f32 = 14.0;
const MESSAGE_INDENT: f32 = SEVERITY_ICON_WIDTH + TIGHT;

/// One line of text, cut with an ellipsis at `width`.
pub fn line(ui: &Ui, text: &str, font: FontId, width: f32) -> Arc<Galley> {
    let whole = whole_line(ui, text, font);
    if whole.size().x <= width {
        return whole;
    }
    let mut job = LayoutJob::clone(&whole.job);
    job.wrap = TextWrapping::truncate_at_width(width.max(1.0));
    ui.painter().layout_job(job)
}

/// One line as wide as its text, of which it takes up to [`LONGEST_LINE`].
pub fn whole_line(ui: &Ui, text: &str, font: FontId) -> Arc<Galley> {
    let text = &text[..text.floor_char_boundary(LONGEST_LINE)];
    let job = LayoutJob::simple_singleline(text.into(), font, Color32::PLACEHOLDER);
    ui.painter().layout_job(job)
}

/// Text that wraps at `width`.
pub fn wrapped(ui: &Ui, text: &str, font: FontId, width: f32) -> Arc<Galley> {
    let text = &text[..text.floor_char_boundary(LONGEST_LINE)];
    ui.painter()
        .layout(text.into(), font, Color32::PLACEHOLDER, width.max(1.0))
}

/// Paints one line at the left of `rect`, and returns where it ends.
pub fn paint_line(ui: &Ui, rect: Rect, text: &str, font: FontId, color: Color32) -> f32 {
    let galley = line(ui, text, font, rect.width());
    paint_galley(ui, rect, galley, color)
}

/// Paints text at the left of `rect`, and returns where it ends.
pub fn paint_galley(ui: &Ui, rect: Rect, galley: Arc<Galley>, color: Color32) -> f32 {
    let size = galley.size();
    let top_left = pos2(rect.left(), rect.center().y - size.y / 2.0);
    ui.painter().galley(top_left, galley, color);
    rect.left() + size.x
}

/// `font`, or a smaller one down to `least_size` if `text` would not fit into `width`.
fn fitting_font(ui: &Ui, text: &str, font: FontId, least_size: f32, width: f32) -> FontId {
    let whole = whole_line(ui, text, font.clone());
    if whole.size().x <= width {
        return font;
    }
    // Each size has glyphs of its own to keep, so there is one only for every half point.
    let size = (2.0 * font.size * width / whole.size().x).floor() / 2.0;
    FontId::new(size.max(least_size), font.family)
}

/// As [`paint_line`], but a long name first gets a little smaller, and is then cut in the middle:
/// names and paths often differ only at their end.
pub fn paint_name(ui: &Ui, rect: Rect, name: &str, font: FontId, color: Color32) -> f32 {
    let whole = whole_line(ui, name, font.clone());
    if whole.size().x <= rect.width() {
        return paint_galley(ui, rect, whole, color);
    }

    let least_size = (font.size * LEAST_NAME_SCALE).ceil();
    let font = fitting_font(ui, name, font, least_size, rect.width());
    // Of a very long name only the end is measured, since the tail comes from there.
    let end = &name[name.ceil_char_boundary(name.len().saturating_sub(LONGEST_LINE))..];
    let uncut = whole_line(ui, end, font.clone());
    if uncut.size().x <= rect.width() {
        return paint_galley(ui, rect, uncut, color);
    }

    let tail = tail_within(end, &uncut, rect.width() * TAIL_SHARE);
    let tail = whole_line(ui, tail, font.clone());
    let head_rect = rect.with_max_x(rect.right() - tail.size().x);
    let head_end = paint_line(ui, head_rect, name, font, color);
    paint_galley(ui, rect.with_min_x(head_end), tail, color)
}

/// The end of `text` that fits into `width`. If it can, it starts at a space or a path's separator.
fn tail_within<'a>(text: &'a str, galley: &Galley, width: f32) -> &'a str {
    let size = galley.size();
    let cut = galley.cursor_from_pos(vec2(size.x - width, size.y / 2.0));
    let Some((start, _)) = text.char_indices().nth(cut.index.0) else {
        return "";
    };
    let tail = &text[start..];
    match tail.find([' ', '/', '\\']) {
        Some(separator) => &tail[separator..],
        None => tail,
    }
}

/// Paints a label in the middle of a control that was made to fit it.
pub(super) fn paint_centered(ui: &Ui, rect: Rect, text: &str, size: f32, color: Color32) {
    let galley = whole_line(ui, text, FontId::proportional(size));
    let top_left = rect.center() - galley.size() / 2.0;
    ui.painter().galley(top_left, galley, color);
}

pub fn text_width(ui: &Ui, text: &str, size: f32) -> f32 {
    whole_line(ui, text, FontId::proportional(size)).size().x
}

pub fn paint_icon(ui: &Ui, center: Pos2, icon: MaterialIcon, size: f32, color: Color32) {
    if !ui.is_rect_visible(Rect::from_center_size(center, Vec2::splat(size))) {
        return;
    }
    let font = FontId::new(size, icon.font_family());
    ui.painter()
        .text(center, Align2::CENTER_CENTER, icon.codepoint, font, color);
}

/// A long heading gets smaller. It keeps to one line, so that typing a name moves nothing.
pub fn heading(ui: &mut Ui, text: &str) {
    let font = fitting_font(
        ui,
        text,
        theme::bold(HEADING),
        SUBHEADING,
        ui.available_width(),
    );
    ui.horizontal(|ui| line_label(ui, text, font, Palette::of(ui).text));
}

/// A label of one line. If that is cut, a tooltip shows more.
pub fn line_label(ui: &mut Ui, text: &str, font: FontId, color: Color32) -> Response {
    let galley = line(ui, text, font, ui.available_width());
    let is_cut = galley.elided;
    let (rect, response) = ui.allocate_exact_size(galley.size(), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, text));
    paint_galley(ui, rect, galley, color);
    if is_cut {
        return response.on_hover_text(&text[..text.floor_char_boundary(LONGEST_LINE)]);
    }
    response
}

pub fn subheading(ui: &mut Ui, text: &str) {
    ui.add(Label::new(RichText::new(text).font(theme::bold(BODY))).wrap());
}

/// Dimmed text of the usual size.
pub fn weak(ui: &mut Ui, text: impl Into<String>) -> Response {
    ui.add(Label::new(RichText::new(text).color(Palette::of(ui).weak)).wrap())
}

/// Small text that wraps.
pub fn note(ui: &mut Ui, text: impl Into<String>, color: Color32) -> Response {
    ui.add(Label::new(RichText::new(text).small().color(color)).wrap())
}

pub fn weak_note(ui: &mut Ui, text: impl Into<String>) -> Response {
    note(ui, text, Palette::of(ui).weak)
}

/// In a paragraph, a link that does not fit moves to the next line as a whole.
pub fn small_link(ui: &mut Ui, text: &str) -> Response {
    let mut galley = link_text(ui, text, f32::INFINITY);
    let width = ui.max_rect().width();
    if galley.size().x > width {
        galley = link_text(ui, text, width);
    }
    let response = ui.link(galley);
    scroll_to_focus(&response);
    response
}

pub fn small_link_width(ui: &Ui, text: &str) -> f32 {
    link_text(ui, text, f32::INFINITY).size().x
}

fn link_text(ui: &Ui, text: &str, width: f32) -> Arc<Galley> {
    let text = RichText::new(text).small().underline();
    let text = WidgetText::from(text.color(Palette::of(ui).link));
    text.into_galley(ui, Some(TextWrapMode::Wrap), width, TextStyle::Small)
}

/// Lays out small text and links as one paragraph.
pub fn paragraph(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    paragraph_in(ui, ui.available_rect_before_wrap(), contents);
}

/// It starts at the top of `room`, and grows down as far as it needs.
fn paragraph_in(ui: &mut Ui, room: Rect, contents: impl FnOnce(&mut Ui)) {
    let lines = UiBuilder::new()
        .max_rect(room.with_max_y(room.top() + NOTE_LINE_HEIGHT))
        .layout(Layout::left_to_right(Align::Center).with_main_wrap(true));
    ui.scope_builder(lines, |ui| {
        ui.spacing_mut().interact_size.y = NOTE_LINE_HEIGHT;
        ui.spacing_mut().item_spacing = PARAGRAPH_SPACING;
        contents(ui);
    });
}

fn badge_width(ui: &Ui, text: &str) -> f32 {
    text_width(ui, text, TINY) + 2.0 * BADGE_PADDING
}

/// Paints a small label that ends at `right`, and returns where it starts.
pub fn paint_badge(ui: &Ui, right: Pos2, text: &str) -> f32 {
    paint_badge_in(ui, right, text, Palette::of(ui).weak)
}

/// A badge is only a tint of its text's color, so that it is not taken for a button.
pub fn paint_badge_in(ui: &Ui, right: Pos2, text: &str, color: Color32) -> f32 {
    let width = badge_width(ui, text);
    let rect = Rect::from_center_size(right - vec2(width / 2.0, 0.0), vec2(width, BADGE_HEIGHT));
    let tint = color.gamma_multiply(BADGE_TINT);
    ui.painter().rect_filled(rect, BADGE_HEIGHT / 2.0, tint);
    paint_centered(ui, rect, text, TINY, color);
    rect.left()
}

pub fn badge(ui: &mut Ui, text: &str) {
    let size = vec2(badge_width(ui, text), BADGE_ROW_HEIGHT);
    let (rect, response) = ui.allocate_exact_size(size, Sense::hover());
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

/// A small message with its severity's icon, followed by `links`.
pub fn message(ui: &mut Ui, severity: Severity, text: &str, links: impl FnOnce(&mut Ui)) {
    message_list(ui, |ui| {
        start_message(ui, severity, text);
        links(ui);
    });
}

/// A paragraph with a margin for the icons of [`start_message`].
pub fn message_list(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    let mut room = ui.available_rect_before_wrap();
    room.min.x += MESSAGE_INDENT;
    paragraph_in(ui, room, contents);
}

/// Call it at the start of a line in a [`message_list`].
pub fn start_message(ui: &mut Ui, severity: Severity, text: &str) {
    let color = Palette::of(ui).for_severity(severity);
    let left = ui.cursor().left() - MESSAGE_INDENT;
    let rect = Rect::from_x_y_ranges(left..=left + SEVERITY_ICON_WIDTH, ui.cursor().y_range());
    let response = ui.interact(rect, ui.next_auto_id().with("severity"), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, severity));
    paint_icon(
        ui,
        rect.center(),
        severity_icon(severity),
        SEVERITY_ICON,
        color,
    );
    note(ui, text, color);
}

/// Goes on to the next message, which stands farther off than the lines of one.
pub fn end_message(ui: &mut Ui) {
    ui.spacing_mut().item_spacing.y = SNUG;
    ui.end_row();
    ui.set_row_height(NOTE_LINE_HEIGHT);
    ui.spacing_mut().item_spacing.y = PARAGRAPH_SPACING.y;
}
