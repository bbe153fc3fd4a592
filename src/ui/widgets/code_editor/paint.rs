//! Draws the editor's rows with their selection and problems, and its caret.

use egui::output::IMEOutput;
use egui::{
    Align2, Color32, IMEPurpose, Pos2, Rect, RichText, Sense, StrokeKind, Ui, Vec2, pos2, vec2,
};

use super::EditorContent;
use super::editing::Cursor;
use super::viewport::{PlacedRow, ROW_HEIGHT, SWATCH_ROOM, Viewport};
use crate::json::{Json, Span};
use crate::lint::Problem;
use crate::ui::theme::{
    BODY, GAP, PATCH_RADIUS, Palette, SNUG, THIN_LINE, bold, color32, thin_line,
};
use crate::ui::widgets::paint_patches;

/// How wide a selected line break is shown.
const LINE_BREAK_WIDTH: f32 = 5.0;

const HELP_WIDTH: f32 = 380.0;
const SWATCH_SIZE: f32 = 9.0;
/// How much of the warning color a match of the search is filled with.
const MATCH_OPACITY: f32 = 0.25;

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
    content: &EditorContent<'_>,
    cursor: Cursor,
    matches: &[Span],
    has_focus: bool,
) {
    let palette = Palette::of(ui);
    let painter = ui.painter();
    let selected = cursor.range();
    let selected = Span::new(selected.start, selected.end);

    let brackets = if has_focus && selected.is_empty() {
        brackets_at(content.json, cursor.caret)
    } else {
        None
    };

    for index in viewport.visible_rows() {
        let placed = viewport.place_row(ui, index);
        let top = placed.start.y;
        let band = Rect::from_x_y_ranges(viewport.visible.x_range(), top..=top + ROW_HEIGHT);

        let tint = row_tint(palette, &placed, content, has_focus);
        if let Some(tint) = tint {
            painter.rect_filled(band, 0, tint);
        }
        selection(ui, &placed, selected);
        found(ui, &placed, matches, selected);
        for bracket in brackets.into_iter().flatten() {
            if placed.row.span.covers(bracket) {
                let outline = thin_line(palette.weak);
                painter.rect_stroke(placed.rect_of(bracket), 0, outline, StrokeKind::Inside);
            }
        }
        swatches(ui, &placed);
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
    content: &EditorContent<'_>,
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

/// The bracket beside the caret, and its partner.
fn brackets_at(json: &Json, caret: usize) -> Option<[Span; 2]> {
    json.node_at(caret)?.ancestors().find_map(|node| {
        let source = node.source();
        let is_closed = matches!(source.as_bytes(), [b'{', .., b'}'] | [b'[', .., b']']);
        if !is_closed {
            return None;
        }
        let pair = [node.span().start(), node.span().end() - 1].map(|at| Span::new(at, at + 1));
        let is_beside = pair.iter().any(|bracket| bracket.covers(Span::at(caret)));
        is_beside.then_some(pair)
    })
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

/// Marks the matches of the search, and outlines the one that is selected.
fn found(ui: &Ui, placed: &PlacedRow<'_>, matches: &[Span], selected: Span) {
    let color = Palette::of(ui).warning;
    let row = placed.row.span;
    let first = matches.partition_point(|span| span.end() <= row.start());
    for &span in matches[first..]
        .iter()
        .take_while(|span| span.start() < row.end())
    {
        let rect = placed.rect_of(span);
        let painter = ui.painter();
        painter.rect_filled(rect, PATCH_RADIUS, color.gamma_multiply(MATCH_OPACITY));
        if span == selected {
            painter.rect_stroke(rect, PATCH_RADIUS, thin_line(color), StrokeKind::Inside);
        }
    }
}

fn swatches(ui: &Ui, placed: &PlacedRow<'_>) {
    let outline = Palette::of(ui).weak;
    for &(offset, color) in &placed.swatches {
        let x = placed.x_of(offset) - SWATCH_ROOM / 2.0;
        let center = pos2(x, placed.start.y + ROW_HEIGHT / 2.0);
        let rect = Rect::from_center_size(center, Vec2::splat(SWATCH_SIZE));
        paint_patches(ui, rect, &[color32(color)], outline);
    }
}

/// Gives the token under the pointer its help as a tooltip, unless a problem there has one.
pub fn help(ui: &Ui, viewport: &Viewport<'_>, content: &EditorContent<'_>, pointer: Pos2) {
    let offset = viewport.offset_at(ui, pointer);
    let Some(hover) = content
        .assistant
        .and_then(|assistant| assistant.hover(offset))
    else {
        return;
    };
    let problems = content.problems;
    let begun = problems.partition_point(|problem| problem.span.start() < hover.span.end());
    if problems[..begun]
        .last()
        .is_some_and(|last| last.span.end() > hover.span.start())
    {
        return;
    }
    let rect = viewport.rect_of(ui, hover.span);
    let token = ui.interact(rect, ui.scope_id().with(hover.span), Sense::hover());
    token.on_hover_ui(|ui| {
        ui.set_max_width(HELP_WIDTH);
        ui.label(RichText::new(hover.title).font(bold(BODY)));
        for paragraph in hover.paragraphs {
            ui.label(paragraph);
        }
    });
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
    if viewport.is_scrolled_sideways() {
        // The text is clipped a little outside the view.
        let cover = rect.with_min_x(ui.clip_rect().left() - THIN_LINE);
        ui.painter().rect_filled(cover, 0, fill);
    }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bracket_is_paired_from_either_side_but_not_in_a_string() {
        let json = Json::read(r#"{"a": [ "]" ] }"#);
        let pair = |caret| Some(brackets_at(&json, caret)?.map(Span::start));
        assert_eq!([6, 7, 12, 13].map(pair), [Some([6, 12]); 4]);
        assert_eq!([9, 15].map(pair), [None, Some([0, 14])]);
    }
}
