//! What stands beside a title in the outline: icons, badges and the count of problems.
//!
//! Each function paints at the ends of a rectangle, and returns the room that is left between.

use egui::{Align2, FontId, Rect, Ui, Vec2, vec2};
use egui_material_icons::icons;

use crate::document::{File, Item};
use crate::lint::ProblemCount;
use crate::storage::SyncState;
use crate::terminal::load::{Action, Stub};
use crate::ui::parts::icon;
use crate::ui::request::Selection;
use crate::ui::theme::{BODY, GAP, ICON, Palette, SMALL, SNUG, TIGHT};
use crate::ui::view::View;
use crate::ui::widgets::scheme_card::paint_strip;
use crate::ui::widgets::{self, paint_badge, paint_icon};

const UNSAVED_DOT_RADIUS: f32 = 3.0;
const UNSAVED_DOT_ROOM: f32 = 14.0;
const SEVERITY_ICON: f32 = 13.0;
/// How far the middle of the severity's icon is from the count.
const SEVERITY_ICON_OFFSET: f32 = 9.0;
const SEVERITY_ICON_ROOM: f32 = 20.0;
/// What a badge or a strip of colors takes. It gives way to a title that needs the room.
const TAG_ROOM: f32 = 58.0;
const INDENT: f32 = 14.0;
/// Actions that are nested deeper are not indented further.
const MOST_INDENTS: usize = 4;

pub fn paint(ui: &Ui, view: View<'_>, rect: Rect, selection: Selection) -> Rect {
    match selection {
        Selection::File(id) => match view.document.file(id) {
            Some(file) => paint_file(ui, view, rect, file),
            None => rect,
        },
        Selection::Item(id) => match view.document.item(id) {
            Some(item) => paint_item(ui, view, rect, item),
            None => rect,
        },
        Selection::Merge | Selection::Guids | Selection::Media | Selection::Export => rect,
    }
}

fn paint_file(ui: &Ui, view: View<'_>, rect: Rect, file: &File) -> Rect {
    let palette = Palette::of(ui);
    let dot = match view.workspace.storage().sync_state(file) {
        SyncState::Clean => None,
        SyncState::Mine => Some(palette.text),
        SyncState::Theirs | SyncState::Both => Some(palette.warning),
    };
    if let Some(color) = dot {
        let center = rect.right_center() - vec2(TIGHT, 0.0);
        ui.painter()
            .circle_filled(center, UNSAVED_DOT_RADIUS, color);
    }
    let room = rect.with_max_x(rect.right() - UNSAVED_DOT_ROOM);
    paint_count(ui, room, view.analysis.count_in(file.id()))
}

fn paint_item(ui: &Ui, view: View<'_>, rect: Rect, item: Item<'_>) -> Rect {
    let problems = view.analysis.problems_within(item.id.file, item.span());
    let room = paint_count(ui, rect, ProblemCount::of(problems));
    let title_width = widgets::text_width(ui, &view.title_of(item), BODY);
    let is_crowded = |room: Rect| title_width + TAG_ROOM > room.width();
    if let Some(stub) = item.as_stub() {
        paint_profile(ui, view, room, stub, is_crowded(after_icon(room)))
    } else if let Some(action) = item.as_action() {
        paint_action(ui, view, room, item, action)
    } else if let Some(entry) = item.as_scheme()
        && !is_crowded(room)
    {
        let strip_left = paint_strip(ui, room.right_center(), &entry.scheme.colors);
        room.with_max_x(strip_left - SNUG)
    } else {
        room
    }
}

fn paint_profile(ui: &Ui, view: View<'_>, rect: Rect, stub: &Stub, is_crowded: bool) -> Rect {
    icon::paint_stub(ui, view, icon_rect(rect), stub);
    let mut room = after_icon(rect);
    if stub.is_update() && !is_crowded {
        room.max.x = paint_badge(ui, rect.right_center(), "update") - SNUG;
    }
    room
}

fn paint_action(ui: &Ui, view: View<'_>, rect: Rect, item: Item<'_>, action: &Action) -> Rect {
    let rect = rect.with_min_x(rect.left() + indent_of(item));

    let node = item.node();
    let icon_text = node.get_str("icon").unwrap_or_default();
    let fallback = if action.is_group {
        icons::ICON_FOLDER_OPEN
    } else {
        icons::ICON_BOLT
    };
    let color = Palette::of(ui).weak;
    icon::paint(ui, view, icon_rect(rect), &icon_text, fallback, color);
    after_icon(rect)
}

pub fn indent_of(item: Item<'_>) -> f32 {
    let depth = item.as_action().map_or(0, |action| action.depth);
    depth.min(MOST_INDENTS) as f32 * INDENT
}

fn icon_rect(row: Rect) -> Rect {
    let center = row.left_center() + vec2(ICON / 2.0, 0.0);
    Rect::from_center_size(center, Vec2::splat(ICON))
}

fn after_icon(row: Rect) -> Rect {
    row.with_min_x(row.left() + ICON + GAP)
}

/// How many errors and warnings there are, in the color of the worst.
fn paint_count(ui: &Ui, rect: Rect, problems: ProblemCount) -> Rect {
    let Some(worst) = problems.worst else {
        return rect;
    };
    let color = Palette::of(ui).for_severity(worst);
    let number = ui.painter().text(
        rect.right_center(),
        Align2::RIGHT_CENTER,
        problems.count,
        FontId::proportional(SMALL),
        color,
    );
    let center = number.left_center() - vec2(SEVERITY_ICON_OFFSET, 0.0);
    paint_icon(
        ui,
        center,
        widgets::severity_icon(worst),
        SEVERITY_ICON,
        color,
    );
    rect.with_max_x(number.left() - SEVERITY_ICON_ROOM)
}
