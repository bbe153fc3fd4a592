//! Tab goes from field to field. F6 also stops at the small buttons and links beside them.

use egui::{Context, FocusDirection, Id, Key, Modifiers, Rect, Response, Sense, Ui};

use super::small_link;

/// The last of the skipped controls that had the focus.
fn holder() -> Id {
    Id::unique("focused control that Tab skips")
}

/// Whether Tab is pressed in this frame. From one skipped control it does go on to the next.
fn is_tab_passing(ui: &Ui) -> bool {
    if !ui.input(|input| input.key_pressed(Key::Tab)) {
        return false;
    }
    let focused = ui.memory(|memory| memory.focused());
    focused.is_none() || focused != ui.data(|data| data.get_temp(holder()))
}

/// Adds controls that Tab passes by, since a space that was meant for the next field would press
/// them.
pub fn skipped_by_tab<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let is_skipped = is_tab_passing(ui);
    let scope = ui.scope(|ui| {
        // egui's Tab stops at all that is enabled. This lasts one frame, and does not show.
        if is_skipped {
            ui.visuals_mut().disabled_alpha = 1.0;
            ui.disable();
        }
        contents(ui)
    });

    let focused = ui.memory(|memory| memory.focused());
    if let Some(focused) = focused.and_then(|id| ui.ctx().read_response(id))
        && focused.layer_id == ui.layer_id()
        && scope.response.rect.contains(focused.rect.center())
    {
        ui.data_mut(|data| data.insert_temp(holder(), focused.id));
    }
    scope.inner
}

/// As [`skipped_by_tab`], for one place to click that the caller paints.
pub fn interact_skipped_by_tab(ui: &Ui, rect: Rect, id: Id) -> Response {
    let mut sense = Sense::click();
    sense.set(Sense::FOCUSABLE, !is_tab_passing(ui));
    let response = ui.interact(rect, id, sense);
    if response.has_focus() {
        ui.data_mut(|data| data.insert_temp(holder(), id));
    }
    response
}

/// A link on a line of its own, between two fields.
pub fn side_link(ui: &mut Ui, text: &str) -> Response {
    skipped_by_tab(ui, |ui| small_link(ui, text))
}

/// Moves the focus on F6 and Shift+F6. It must run before the focused control is drawn.
pub fn step_through_all_controls(ctx: &Context) {
    for (held, direction) in [
        (Modifiers::SHIFT, FocusDirection::Previous),
        (Modifiers::NONE, FocusDirection::Next),
    ] {
        if ctx.input_mut(|input| input.consume_key(held, Key::F6)) {
            ctx.memory_mut(|memory| memory.move_focus(direction));
        }
    }
}
