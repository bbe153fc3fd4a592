//! A scheme in miniature: a strip beside its name, or a card for choosing among many.

use egui::{
    FontId, Pos2, Rect, Response, Role, ScrollArea, Sense, Stroke, StrokeKind, Ui, Vec2,
    WidgetInfo, vec2,
};
use egui_material_icons::icons;

use super::{focus_ring, paint_icon, paint_line, paint_name};
use crate::color::{Colors, Scheme, Slot};
use crate::ui::theme::{self, GAP, Palette, color32};

const HEIGHT: f32 = 74.0;

/// Paints a scheme's background and hues so that they end at `right`, and returns where they start.
pub fn paint_strip(ui: &Ui, right: Pos2, colors: &Colors) -> f32 {
    const CELL: f32 = 7.0;
    let strip = Rect::from_center_size(right - vec2(3.5 * CELL, 0.0), vec2(7.0 * CELL, 12.0));
    for (index, slot) in std::iter::once(Slot::BACKGROUND)
        .chain(Slot::HUES)
        .enumerate()
    {
        ui.painter().rect_filled(
            Rect::from_min_size(strip.min + vec2(index as f32 * CELL, 0.0), vec2(CELL, 12.0)),
            0,
            color32(colors[slot]),
        );
    }
    ui.painter().rect_stroke(
        strip,
        0,
        Stroke::new(1.0, Palette::of(ui).border),
        StrokeKind::Outside,
    );
    strip.left()
}

pub fn card(
    ui: &mut Ui,
    size: Vec2,
    Scheme { name, colors }: &Scheme,
    is_chosen: bool,
) -> Response {
    let (palette, (rect, response)) = (
        Palette::of(ui),
        ui.allocate_exact_size(size, Sense::click()),
    );
    response.widget_info(|| WidgetInfo::selected(Role::ListBoxOption, true, is_chosen, name));
    let outline = if is_chosen {
        Stroke::new(2.5, palette.link)
    } else {
        Stroke::new(
            1.0,
            if response.hovered() {
                palette.weak
            } else {
                palette.border
            },
        )
    };
    ui.painter().rect(
        rect,
        8,
        color32(colors[Slot::BACKGROUND]),
        outline,
        StrokeKind::Inside,
    );
    let (inner, text) = (rect.shrink(11.0), color32(colors[Slot::FOREGROUND]));
    paint_name(
        ui,
        Rect::from_min_size(inner.min, vec2(inner.width() - 18.0, 16.0)),
        name,
        theme::bold(12.5),
        text,
    );
    if is_chosen {
        paint_icon(
            ui,
            inner.right_top() + vec2(-6.0, 8.0),
            icons::ICON_CHECK_CIRCLE,
            16.0,
            text,
        );
    }
    let tile = vec2(inner.width() / 8.0, 13.0);
    for (index, slot) in Slot::table().enumerate() {
        let place = Rect::from_min_size(
            inner.left_bottom() + tile * vec2((index % 8) as f32, (index / 8) as f32 - 2.0),
            tile,
        );
        ui.painter()
            .rect_filled(place.shrink(1.0), 2, color32(colors[slot]));
    }
    if size.y > HEIGHT + 20.0 {
        let mut at = Rect::from_min_size(inner.min + vec2(0.0, 26.0), vec2(inner.width(), 18.0));
        for (word, slot) in ["error ", "ok ", "warning ", "path ", "branch ", "hunk"]
            .into_iter()
            .zip(Slot::HUES)
        {
            at.min.x = paint_line(ui, at, word, FontId::monospace(11.0), color32(colors[slot]));
        }
    }
    focus_ring(ui, &response);
    response
}

/// Cards in rows of three, of which only those in view are laid out. `cell` draws one at the size that it is given.
pub fn gallery(ui: &mut Ui, count: usize, height: f32, mut cell: impl FnMut(&mut Ui, usize, Vec2)) {
    const COLUMNS: usize = 3;
    let size = vec2(
        (ui.available_width() - 10.0 - GAP * (COLUMNS - 1) as f32) / COLUMNS as f32,
        HEIGHT,
    );
    ScrollArea::vertical()
        .max_height(height)
        .min_scrolled_height(height)
        .auto_shrink([false, true])
        .show_rows(ui, HEIGHT, count.div_ceil(COLUMNS), |ui, rows| {
            for row in rows {
                ui.horizontal(|ui| {
                    (row * COLUMNS..count.min((row + 1) * COLUMNS))
                        .for_each(|index| _ = ui.push_id(index, |ui| cell(ui, index, size)))
                });
            }
        });
}
