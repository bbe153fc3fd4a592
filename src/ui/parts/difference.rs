//! Shows the lines in which the author's text and another program's differ.

use egui::{FontId, Role, ScrollArea, Sense, Ui, WidgetInfo, vec2};

use crate::storage::{Difference, DifferenceLine, LineOrigin};
use crate::ui::theme::{CODE, GAP, PATCH_RADIUS, Palette, SMALL};
use crate::ui::widgets::{card, paint_line, weak_note};

const ROW: f32 = 20.0;
/// Half a row shows that there is more to scroll to.
const MOST_ROWS: f32 = 12.5;
const ORIGIN_WIDTH: f32 = 60.0;
const NUMBER_WIDTH: f32 = 44.0;
/// A minified file is one line, and no more of it than this fits any window.
const MOST_BYTES: usize = 400;

pub fn show(ui: &mut Ui, difference: &Difference) {
    let lines = &difference.lines;
    if lines.is_empty() {
        weak_note(ui, "They differ only in their line ends or their encoding.");
        return;
    }
    card(ui).show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.spacing_mut().item_spacing.y = 0.0;
        let height = MOST_ROWS * ROW;
        let scroll_area = ScrollArea::vertical().id_salt("difference");
        let scroll_area = scroll_area.max_height(height).min_scrolled_height(height);
        scroll_area.show_rows(ui, ROW, lines.len(), |ui, in_view| {
            for line in &lines[in_view] {
                row(ui, line);
            }
        });
    });
}

fn row(ui: &mut Ui, line: &DifferenceLine) {
    let palette = Palette::of(ui);
    let (origin, fill, color) = match line.origin {
        LineOrigin::Both => ("", None, palette.weak),
        LineOrigin::Mine => ("Yours", Some(palette.selected), palette.text),
        LineOrigin::Theirs => ("On disk", Some(palette.winner), palette.text),
    };
    let text = &line.text[..line.text.floor_char_boundary(MOST_BYTES)];
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW), Sense::hover());
    response.widget_info(|| {
        let label = format!("{origin} line {}: {}", line.number, text.trim());
        WidgetInfo::labeled(Role::Label, true, label.trim_start())
    });
    if let Some(fill) = fill {
        ui.painter().rect_filled(rect, PATCH_RADIUS, fill);
    }

    let origin_rect = rect.with_min_x(rect.left() + GAP);
    let number_rect = origin_rect.with_min_x(origin_rect.left() + ORIGIN_WIDTH);
    let text_rect = number_rect.with_min_x(number_rect.left() + NUMBER_WIDTH);
    paint_line(ui, origin_rect, origin, FontId::proportional(SMALL), color);
    let number = line.number.to_string();
    paint_line(
        ui,
        number_rect,
        &number,
        FontId::monospace(SMALL),
        palette.weak,
    );
    paint_line(ui, text_rect, text, FontId::monospace(CODE), color);
}
