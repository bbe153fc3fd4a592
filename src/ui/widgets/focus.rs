//! Where the keyboard is.

use egui::{Event, FocusDirection, Id, Key, Modifiers, Response, Stroke, StrokeKind, Ui};

use crate::ui::theme::{FOCUS_LINE, Palette, RADIUS};

/// The control that was last seen with the focus. Times are numbers of egui's passes.
#[derive(Clone, Copy)]
struct FocusHolder {
    id: Id,
    since: u64,
    last_seen: u64,
}

/// Whether this is the first pass in which the control has the focus.
///
/// [`Response::gained_focus`] misses a focus that came by an arrow key.
pub fn gained_focus(response: &Response) -> bool {
    let ctx = &response.ctx;
    if !ctx.memory(|memory| memory.has_focus(response.id)) {
        return false;
    }
    let pass = ctx.cumulative_pass_nr();
    let newcomer = FocusHolder {
        id: response.id,
        since: pass,
        last_seen: pass,
    };
    ctx.data_mut(|data| {
        let holder = data.get_temp_mut_or(Id::unique("focus holder"), newcomer);
        // A skipped pass means that the focus was with a control that never calls this function.
        let was_away = holder.last_seen + 1 < pass;
        if holder.id != response.id || was_away {
            *holder = newcomer;
        }
        holder.last_seen = pass;
        holder.since == pass
    })
}

/// Shows that a control has the focus: draws a ring inside its edge, and scrolls it into view.
pub fn focus_ring(ui: &Ui, response: &Response) {
    if response.has_focus() {
        let ring = Stroke::new(FOCUS_LINE, Palette::of(ui).link);
        ui.painter()
            .rect_stroke(response.rect, RADIUS, ring, StrokeKind::Inside);
    }
    scroll_to_focus(response);
}

/// Scrolls to a control when it gains the focus, which egui's own widgets do not.
pub fn scroll_to_focus(response: &Response) {
    if gained_focus(response) {
        response.scroll_to_me(None);
    }
}

/// Gives the focus to the next control that is drawn.
pub fn focus_next_control(ui: &Ui) {
    ui.memory_mut(|memory| {
        memory.stop_text_input();
        memory.move_focus(FocusDirection::Next);
    });
}

/// Whether `wanted` was pressed in this frame with these modifiers and no others.
pub fn is_pressed_exactly(ui: &Ui, held: Modifiers, wanted: Key) -> bool {
    let is_it = |event: &Event| match *event {
        Event::Key {
            key,
            modifiers,
            pressed,
            ..
        } => pressed && key == wanted && modifiers.matches_exact(held),
        _ => false,
    };
    ui.input(|input| input.events.iter().any(is_it))
}
