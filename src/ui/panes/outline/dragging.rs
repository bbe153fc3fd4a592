//! Dragging an item to another place in the outline.

use egui::{DragAndDrop, Rect, Response, Stroke, StrokeKind, Ui, vec2};

use super::decoration::indent_of;
use crate::document::{Change, Item, ItemId, Landing};
use crate::ui::theme::{FOCUS_LINE, GAP, Palette, RADIUS};
use crate::ui::view::View;

/// The share of a group's row, from its top, that stands for the place before the group.
const BEFORE_GROUP: f32 = 0.3;
/// This close to an end of the list, a drag scrolls it.
const SCROLL_ZONE: f32 = 20.0;
/// In points a second.
const SCROLL_SPEED: f32 = 500.0;

/// Lets the row of `item` be dragged, and takes another that is dropped on it.
pub fn handle_row(ui: &Ui, view: View<'_>, row: &Response, item: Item<'_>) {
    row.dnd_set_drag_payload(item.id);
    let Some(dragged) = row.dnd_hover_payload::<ItemId>() else {
        return;
    };
    let Some(pointer) = ui.ctx().pointer_hover_pos() else {
        return;
    };
    let share = (pointer.y - row.rect.top()) / row.rect.height();
    let landing = if item.is_group() && share > BEFORE_GROUP {
        Landing::Inside(item.id)
    } else if share < 0.5 {
        Landing::Before(item.id)
    } else {
        Landing::After(outermost_left_of(item, pointer.x - row.rect.left() - GAP).id)
    };
    if !view.document.can_move(*dragged, landing) {
        return;
    }
    paint_landing(ui, view, row.rect, landing);
    if row.dnd_release_payload::<ItemId>().is_some() {
        view.apply(Change::MoveTo(*dragged, landing));
    }
}

/// Below a group's last member, a pointer that is left of the member means the place after the
/// group.
fn outermost_left_of(mut item: Item<'_>, x: f32) -> Item<'_> {
    while x < indent_of(item)
        && item.node().next_sibling().is_none()
        && let Some(group) = item.group()
    {
        item = group;
    }
    item
}

fn paint_landing(ui: &Ui, view: View<'_>, row: Rect, landing: Landing) {
    let stroke = Stroke::new(FOCUS_LINE, Palette::of(ui).link);
    let indent = view.document.item(landing.anchor()).map_or(0.0, indent_of);
    let across = row.left() + GAP + indent..=row.right();
    let painter = ui.painter();
    match landing {
        Landing::Before(_) => painter.hline(across, row.top(), stroke),
        Landing::After(_) => painter.hline(across, row.bottom(), stroke),
        Landing::Inside(_) => painter.rect_stroke(row, RADIUS, stroke, StrokeKind::Inside),
    };
}

/// Scrolls the list while an item is held near one of its ends.
pub fn scroll_near_ends(ui: &Ui) {
    let list = ui.clip_rect();
    if DragAndDrop::has_payload_of_type::<ItemId>(ui.ctx())
        && let Some(pointer) = ui.ctx().pointer_hover_pos()
        && list.x_range().contains(pointer.x)
        && !list.y_range().shrink(SCROLL_ZONE).contains(pointer.y)
    {
        let distance = SCROLL_SPEED * ui.input(|input| input.stable_dt);
        let direction = (list.center().y - pointer.y).signum();
        ui.scroll_with_delta(vec2(0.0, direction * distance));
        ui.ctx().request_repaint();
    }
}
