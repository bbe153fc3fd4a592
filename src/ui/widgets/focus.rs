//! Where the keyboard is.

use egui::{Id, Response, Stroke, StrokeKind, Ui};

use crate::ui::theme::{Palette, RADIUS};

/// egui's own answer misses a focus that came by an arrow key.
pub fn gained_focus(response: &Response) -> bool {
    let (ctx, pass) = (&response.ctx, response.ctx.cumulative_pass_nr());
    ctx.memory(|memory| memory.has_focus(response.id))
        && ctx.data_mut(|data| {
            let (holder, since, last_seen) =
                data.get_temp_mut_or(Id::unique("focus holder"), (response.id, pass, pass));
            if *holder != response.id || *last_seen + 1 < pass {
                (*holder, *since) = (response.id, pass);
            }
            *last_seen = pass;
            *since == pass
        })
}

pub fn focus_ring(ui: &Ui, response: &Response) {
    if response.has_focus() {
        ui.painter().rect_stroke(
            response.rect,
            RADIUS,
            Stroke::new(1.5, Palette::of(ui).link),
            StrokeKind::Inside,
        );
    }
    scroll_to_focus(response);
}

/// egui's own widgets take the focus out of sight.
pub fn scroll_to_focus(response: &Response) {
    if gained_focus(response) {
        response.scroll_to_me(None);
    }
}

/// Gives the focus to the next control that is drawn.
pub fn focus_next_control(ui: &Ui) {
    ui.memory_mut(|memory| {
        memory.stop_text_input();
        memory.move_focus(egui::FocusDirection::Next);
    });
}
