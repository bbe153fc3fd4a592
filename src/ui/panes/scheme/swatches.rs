//! The grid of a scheme's colors, each with its name and its contrast below it.

use egui::{
    FontId, Id, Rect, Response, Role, Sense, Stroke, StrokeKind, Ui, Vec2, WidgetInfo, vec2,
};

use super::{SchemeForm, readability};
use crate::color::Slot;
use crate::color::readability::faint_text;
use crate::lint::Severity;
use crate::ui::parts::form;
use crate::ui::theme::{HAIR, Palette, RADIUS, SNUG, THIN_LINE, TIGHT, TINY, color32};
use crate::ui::widgets::{self, paint_name};
use crate::words::ratio;

/// The normal colors fill one row, and the bright ones the next.
const TABLE_COLUMNS: usize = 8;
const BASE_HEIGHT: f32 = 42.0;
const TABLE_HEIGHT: f32 = 44.0;
/// In a pane that is narrower than this, the table's swatches are lower too.
const NARROW_WIDTH: f32 = 520.0;
const NARROW_TABLE_HEIGHT: f32 = 34.0;
const OUTLINE_OPACITY: f32 = 0.7;

const RING_GAP: f32 = 1.5;
const RING_WIDTH: f32 = 2.0;
const RING_RADIUS: u8 = RADIUS + 1;

/// From a swatch's top right corner to the middle of its problem's mark.
const MARK_OFFSET: Vec2 = vec2(-11.0, 11.0);
const MARK_RADIUS: f32 = 9.0;
const MARK_ICON: f32 = 13.0;

const CAPTION_HEIGHT: f32 = 34.0;
const CAPTION_LINE_HEIGHT: f32 = 14.0;
const CONTRAST_TOP: f32 = 19.0;
const NAME_TEXT: f32 = 11.5;

/// A click, or the focus, makes a swatch the `chosen` one.
pub fn ui(ui: &mut Ui, scheme: SchemeForm<'_>, chosen: &mut Slot) {
    row(ui, scheme, &Slot::BASE, BASE_HEIGHT, chosen);
    ui.add_space(HAIR);
    let is_narrow = ui.available_width() < NARROW_WIDTH;
    let height = if is_narrow {
        NARROW_TABLE_HEIGHT
    } else {
        TABLE_HEIGHT
    };
    let table: Vec<_> = Slot::table().collect();
    for slots in table.chunks(TABLE_COLUMNS) {
        row(ui, scheme, slots, height, chosen);
    }
}

fn row(ui: &mut Ui, scheme: SchemeForm<'_>, slots: &[Slot], height: f32, chosen: &mut Slot) {
    let count = slots.len() as f32;
    let width = (ui.available_width() - (count - 1.0) * SNUG) / count;
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = SNUG;
        for &slot in slots {
            let response = swatch(ui, scheme, slot, vec2(width, height), slot == *chosen);
            if response.clicked() || widgets::gained_focus(&response) {
                *chosen = slot;
                response.request_focus();
                scheme.point_at(slot);
                ui.ctx().request_repaint();
            }
        }
    });
}

/// `size` is that of the color alone, without its caption.
fn swatch(
    ui: &mut Ui,
    scheme: SchemeForm<'_>,
    slot: Slot,
    size: Vec2,
    is_chosen: bool,
) -> Response {
    let palette = Palette::of(ui);
    let (_, cell) = ui.allocate_space(size + vec2(0.0, CAPTION_HEIGHT));
    let rect = cell.with_max_y(cell.top() + size.y);
    let color = scheme.colors[slot];
    let contrast = if slot == Slot::BACKGROUND {
        String::new()
    } else {
        ratio(scheme.colors.contrast(slot)).to_string()
    };
    let response = ui.interact(rect, Id::unique(("swatch", slot)), Sense::click());
    response.widget_info(|| WidgetInfo {
        current_text_value: Some(format!("{color} {contrast}").trim_end().into()),
        ..WidgetInfo::selected(Role::ColorWell, true, is_chosen, slot.label())
    });

    let outline = Stroke::new(THIN_LINE, palette.border.gamma_multiply(OUTLINE_OPACITY));
    ui.painter()
        .rect(rect, RADIUS, color32(color), outline, StrokeKind::Inside);
    if is_chosen {
        paint_ring(ui, rect, response.has_focus());
    }
    let severity = severity_of(scheme, slot);
    if let Some(severity) = severity {
        paint_mark(ui, rect, severity);
    }

    // A caption may reach a little into the gap, rather than be cut.
    let line_size = vec2(size.x + TIGHT, CAPTION_LINE_HEIGHT);
    let line_at = |top| Rect::from_min_size(rect.left_bottom() + vec2(0.0, top), line_size);
    // A bright color stands below its normal one, whose name serves for both.
    let name = if slot.is_bright() {
        "bright".into()
    } else {
        slot.label()
    };
    let name_color = match scheme.member(slot) {
        Some(_) => palette.text,
        None => palette.weak,
    };
    let font = FontId::proportional(NAME_TEXT);
    paint_name(ui, line_at(TIGHT), &name, font, name_color);

    let contrast_color = severity.map_or(palette.weak, |severity| palette.for_severity(severity));
    let font = FontId::proportional(TINY);
    paint_name(ui, line_at(CONTRAST_TOP), &contrast, font, contrast_color);
    response
}

fn severity_of(scheme: SchemeForm<'_>, slot: Slot) -> Option<Severity> {
    if scheme.member(slot).is_none() {
        // Terminal drops a scheme that lacks one of the sixteen table colors.
        let is_needed = slot.ansi().is_some();
        return is_needed.then_some(Severity::Error);
    }
    if let Some(severity) = form::worst(scheme.problems_of(slot)) {
        return Some(severity);
    }
    faint_text(&scheme.colors, slot).map(readability::severity)
}

fn paint_ring(ui: &Ui, swatch: Rect, has_focus: bool) {
    let palette = Palette::of(ui);
    let color = if has_focus {
        palette.link
    } else {
        palette.text
    };
    let stroke = Stroke::new(RING_WIDTH, color);
    let ring = swatch.expand(RING_GAP);
    ui.painter()
        .rect_stroke(ring, RING_RADIUS, stroke, StrokeKind::Outside);
}

/// The icon stands on a disc, so that it can be seen on any color.
fn paint_mark(ui: &Ui, swatch: Rect, severity: Severity) {
    let palette = Palette::of(ui);
    let center = swatch.right_top() + MARK_OFFSET;
    ui.painter()
        .circle_filled(center, MARK_RADIUS, palette.page);
    let icon = widgets::severity_icon(severity);
    widgets::paint_icon(ui, center, icon, MARK_ICON, palette.for_severity(severity));
}
