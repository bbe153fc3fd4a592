//! Draws the editor's rows with their selection and problems, and its caret.

use egui::output::IMEOutput;
use egui::{Align2, Color32, IMEPurpose, Rect, Sense, Ui, pos2, vec2};

use super::Content;
use super::editing::Cursor;
use super::viewport::{PlacedRow, ROW_HEIGHT, Viewport};
use crate::json::Span;
use crate::lint::Problem;
use crate::ui::theme::{GAP, PATCH_RADIUS, Palette, SNUG, THIN_LINE, thin_line};

/// How wide a selected line break is shown.
const LINE_BREAK_WIDTH: f32 = 5.0;

/// More squiggles than this in one row could not be told apart.
const MAX_SQUIGGLES_PER_ROW: usize = 20;
/// Even a problem with an empty span gets a squiggle that can be seen and pointed at.
const MIN_SQUIGGLE_WIDTH: f32 = 7.0;
/// From a squiggle's trough to its next peak.
const SQUIGGLE_STEP: f32 = 2.5;
const SQUIGGLE_HEIGHT: f32 = 2.0;

/// Paints the rows that are in view, each from back to front.
pub fn rows(
    ui: &Ui,
    viewport: &Viewport<'_>,
    content: &Content<'_>,
    cursor: Cursor,
    has_focus: bool,
) {
    let palette = Palette::of(ui);
    let painter = ui.painter();
    let selected = cursor.range();
    let selected = Span::new(selected.start, selected.end);

    for index in viewport.visible_rows() {
        let placed = viewport.place_row(ui, index);
        let top = placed.start.y;
        let band = Rect::from_x_y_ranges(viewport.visible.x_range(), top..=top + ROW_HEIGHT);

        let tint = row_tint(palette, &placed, content, has_focus);
        if let Some(tint) = tint {
            painter.rect_filled(band, 0, tint);
        }
        selection(ui, &placed, selected);
        problems(ui, &placed, content.problems);

        let centering = vec2(0.0, (ROW_HEIGHT - placed.galley.size().y) / 2.0);
        painter.galley(placed.start + centering, placed.galley, palette.text);

        let fill = tint.unwrap_or(palette.field);
        gutter(ui, viewport, band, placed.row.line_number, fill);
    }
}

/// The color that marks a row as a part of what is selected in the other panes.
fn row_tint(
    palette: &Palette,
    placed: &PlacedRow<'_>,
    content: &Content<'_>,
    has_focus: bool,
) -> Option<Color32> {
    let [item, chosen_place] = content.current;
    // While the editor has the focus, the caret shows the place.
    if !has_focus && chosen_place.is_some_and(|span| placed.touches(span)) {
        return Some(palette.selected);
    }
    if item.is_some_and(|span| placed.touches(span)) {
        return Some(palette.current);
    }
    None
}

fn selection(ui: &Ui, placed: &PlacedRow<'_>, selected: Span) {
    if selected.is_empty() || !placed.touches(selected) {
        return;
    }
    let mut rect = placed.rect_of(selected);
    if selected.end() > placed.row.span.end() {
        rect.max.x += LINE_BREAK_WIDTH;
    }
    ui.painter()
        .rect_filled(rect, PATCH_RADIUS, Palette::of(ui).selected);
}

/// Underlines the problems that start in this row, and gives each its message as a tooltip.
fn problems(ui: &Ui, placed: &PlacedRow<'_>, problems: &[Problem]) {
    let row = placed.row.span;
    let first = problems.partition_point(|problem| problem.span.start() < row.start());
    for problem in problems[first..].iter().take(MAX_SQUIGGLES_PER_ROW) {
        if problem.span.start() > row.end() {
            break;
        }
        let mut rect = placed.rect_of(problem.span);
        rect.max.x = rect.right().max(rect.left() + MIN_SQUIGGLE_WIDTH);
        squiggle(ui, rect, Palette::of(ui).for_severity(problem.severity));

        let id = ui.scope_id().with((problem.span, problem.code));
        ui.interact(rect, id, Sense::hover())
            .on_hover_text(&problem.message);
    }
}

fn squiggle(ui: &Ui, rect: Rect, color: Color32) {
    let trough = rect.bottom() - THIN_LINE;
    let peak = trough - SQUIGGLE_HEIGHT;
    let steps = (rect.width() / SQUIGGLE_STEP) as usize;
    let points = (0..=steps).map(|step| {
        let y = if step % 2 == 0 { trough } else { peak };
        pos2(rect.left() + step as f32 * SQUIGGLE_STEP, y)
    });
    ui.painter().line(points.collect(), thin_line(color));
}

/// Paints the line number at the left of `band`, over any text that has scrolled there.
fn gutter(ui: &Ui, viewport: &Viewport<'_>, band: Rect, line_number: Option<u32>, fill: Color32) {
    let rect = band.with_max_x(band.left() + viewport.gutter_width - SNUG);
    ui.painter().rect_filled(rect, 0, fill);
    if let Some(line_number) = line_number {
        ui.painter().text(
            rect.right_center() - vec2(GAP, 0.0),
            Align2::RIGHT_CENTER,
            line_number,
            viewport.font.clone(),
            Palette::of(ui).weak,
        );
    }
}

/// Paints the caret, and after it the text that an input method is composing.
pub fn caret(ui: &Ui, viewport: &Viewport<'_>, offset: usize, preedit: &str) {
    let palette = Palette::of(ui);
    let painter = ui.painter();
    let caret = viewport.caret_rect(ui, offset);
    painter.rect_filled(caret, 0, palette.text);

    let composed = painter.layout_no_wrap(preedit.into(), viewport.font.clone(), palette.text);
    let backing = Rect::from_min_size(caret.right_top(), composed.size());
    painter.rect_filled(backing, 0, palette.selected);
    painter.galley(backing.min, composed, palette.text);

    // This turns the input method on, and tells it where to show its candidates.
    let ime = IMEOutput {
        purpose: IMEPurpose::Normal,
        rect: viewport.visible,
        cursor_rect: caret,
        should_interrupt_composition: false,
    };
    ui.output_mut(|output| output.ime = Some(ime));
}
