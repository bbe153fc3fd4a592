//! A scheme in miniature: a strip beside its name, or a card for choosing among many.

use egui::{
    FontId, Pos2, Rect, Response, Role, ScrollArea, Sense, Stroke, StrokeKind, Ui, Vec2,
    WidgetInfo, vec2,
};
use egui_material_icons::icons;

use super::{focus_ring, paint_icon, paint_line, paint_name, paint_patches};
use crate::color::{Colors, Scheme, Slot};
use crate::ui::theme::{
    self, CARD_RADIUS, CODE, GAP, HAIR, ICON, PATCH_RADIUS, Palette, TINY, color32, thin_line,
};

/// One color of a strip.
const STRIP_CELL: Vec2 = vec2(7.0, 12.0);

/// The height of a card in a gallery.
const CARD_HEIGHT: f32 = 74.0;
/// A card that is taller than this has room for a line of sample text.
const TALL_CARD_HEIGHT: f32 = 94.0;
const CARD_PADDING: f32 = 11.0;
/// The width of the chosen card's outline.
const CHOSEN_OUTLINE: f32 = 2.5;
const TITLE_HEIGHT: f32 = 16.0;

/// From the top of the title to the top of the sample text.
const SAMPLE_OFFSET: f32 = 26.0;
const SAMPLE_HEIGHT: f32 = 18.0;
/// What programs commonly print in each of [`Slot::HUES`], from red to cyan.
const SAMPLE_WORDS: [&str; 6] = ["error ", "ok ", "warning ", "path ", "branch ", "hunk"];

// The color table shows the normal colors above the bright ones.
const TILE_COLUMNS: usize = 8;
const TILE_ROWS: usize = 2;
const TILE_HEIGHT: f32 = 13.0;

const GALLERY_COLUMNS: usize = 3;
/// Left free at the right of a gallery, for its scroll bar.
const SCROLL_BAR_ROOM: f32 = 10.0;

/// Paints a scheme's background and hues so that they end at `right`. Returns where they start.
pub fn paint_strip(ui: &Ui, right: Pos2, colors: &Colors) -> f32 {
    let slots = std::iter::once(Slot::BACKGROUND).chain(Slot::HUES);
    let patches: Vec<_> = slots.map(|slot| color32(colors[slot])).collect();
    let size = vec2(patches.len() as f32 * STRIP_CELL.x, STRIP_CELL.y);
    let strip = Rect::from_center_size(right - vec2(size.x / 2.0, 0.0), size);
    paint_patches(ui, strip, &patches, Palette::of(ui).border);
    strip.left()
}

/// A scheme's name and colors on its own background.
pub fn card(ui: &mut Ui, size: Vec2, scheme: &Scheme, is_chosen: bool) -> Response {
    let palette = Palette::of(ui);
    let (rect, response) = ui.allocate_exact_size(size, Sense::click());
    response
        .widget_info(|| WidgetInfo::selected(Role::ListBoxOption, true, is_chosen, &scheme.name));

    let outline = if is_chosen {
        Stroke::new(CHOSEN_OUTLINE, palette.link)
    } else if response.hovered() {
        thin_line(palette.weak)
    } else {
        thin_line(palette.border)
    };
    let background = color32(scheme.colors[Slot::BACKGROUND]);
    ui.painter()
        .rect(rect, CARD_RADIUS, background, outline, StrokeKind::Inside);

    let content = rect.shrink(CARD_PADDING);
    paint_title(ui, content, scheme, is_chosen);
    paint_tiles(ui, content, &scheme.colors);
    if size.y > TALL_CARD_HEIGHT {
        paint_sample(ui, content, &scheme.colors);
    }
    focus_ring(ui, &response);
    response
}

fn paint_title(ui: &Ui, content: Rect, scheme: &Scheme, is_chosen: bool) {
    let color = color32(scheme.colors[Slot::FOREGROUND]);
    // The check mark's room is always kept, so that choosing a card does not cut its name anew.
    let name_size = vec2(content.width() - ICON - HAIR, TITLE_HEIGHT);
    let name_rect = Rect::from_min_size(content.min, name_size);
    paint_name(ui, name_rect, &scheme.name, theme::bold(CODE), color);
    if is_chosen {
        let center = name_rect.right_center() + vec2(2.0 * HAIR + ICON / 2.0, 0.0);
        paint_icon(ui, center, icons::ICON_CHECK_CIRCLE, ICON, color);
    }
}

/// Paints the color table along the bottom of `content`.
fn paint_tiles(ui: &Ui, content: Rect, colors: &Colors) {
    let tile_size = vec2(content.width() / TILE_COLUMNS as f32, TILE_HEIGHT);
    let top_left = content.left_bottom() - vec2(0.0, TILE_ROWS as f32 * TILE_HEIGHT);
    for (index, slot) in Slot::table().enumerate() {
        let column = (index % TILE_COLUMNS) as f32;
        let row = (index / TILE_COLUMNS) as f32;
        let tile = Rect::from_min_size(top_left + tile_size * vec2(column, row), tile_size);
        ui.painter()
            .rect_filled(tile.shrink(HAIR / 2.0), PATCH_RADIUS, color32(colors[slot]));
    }
}

fn paint_sample(ui: &Ui, content: Rect, colors: &Colors) {
    let top_left = content.min + vec2(0.0, SAMPLE_OFFSET);
    let mut rest = Rect::from_min_size(top_left, vec2(content.width(), SAMPLE_HEIGHT));
    for (word, slot) in SAMPLE_WORDS.into_iter().zip(Slot::HUES) {
        let color = color32(colors[slot]);
        rest.min.x = paint_line(ui, rest, word, FontId::monospace(TINY), color);
    }
}

/// Rows of cards, of which only those in view are laid out.
///
/// `cell` draws the card of an index, at the size that it is given. It scrolls to `reveal`.
pub fn gallery(
    ui: &mut Ui,
    count: usize,
    height: f32,
    reveal: Option<usize>,
    mut cell: impl FnMut(&mut Ui, usize, Vec2),
) {
    let gaps = GAP * (GALLERY_COLUMNS - 1) as f32;
    let card_width = (ui.available_width() - SCROLL_BAR_ROOM - gaps) / GALLERY_COLUMNS as f32;
    let card_size = vec2(card_width, CARD_HEIGHT);
    let row_count = count.div_ceil(GALLERY_COLUMNS);

    let area = ScrollArea::vertical()
        .max_height(height)
        .min_scrolled_height(height)
        .auto_shrink([false, true]);
    area.show_rows(ui, CARD_HEIGHT, row_count, |ui, rows| {
        if let Some(index) = reveal {
            let rows_down = (index / GALLERY_COLUMNS) as f32 - rows.start as f32;
            let down = rows_down * (CARD_HEIGHT + ui.spacing().item_spacing.y);
            let corner = ui.max_rect().min + vec2(0.0, down);
            ui.scroll_to_rect(Rect::from_min_size(corner, card_size), None);
        }
        for row in rows {
            let first = row * GALLERY_COLUMNS;
            let end = count.min(first + GALLERY_COLUMNS);
            ui.horizontal(|ui| {
                for index in first..end {
                    ui.push_id(index, |ui| cell(ui, index, card_size));
                }
            });
        }
    });
}
