//! A panel that follows the window's size until the user drags it.

use std::ops::RangeInclusive;

use egui::{EventFilter, Frame, Id, Key, LayerId, Order, Panel, PanelState, Ui};

use super::shows_focus;
use crate::ui::theme::{FOCUS_LINE, Palette};

/// egui rounds a panel to whole pixels, so a smaller change of size is not the user's.
const ROUNDING_ERROR: f32 = 1.0;

/// How far an arrow key moves a splitter.
const KEY_STEP: f32 = 20.0;

pub enum Side {
    Left,
    Right,
    Bottom,
}

/// A panel at one edge of the window. Its size is its width, or at the bottom its height.
pub struct SidePanel<'a> {
    pub name: &'static str,
    pub side: Side,
    pub frame: Frame,
    /// The size that it has until the user drags it.
    pub usual: f32,
    /// The sizes that it may have. If a small window leaves none, the least wins.
    pub range: RangeInclusive<f32>,
    /// The size that the user gave it.
    pub dragged: &'a mut Option<f32>,
}

impl SidePanel<'_> {
    pub fn show<R>(self, ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
        let min_size = *self.range.start();
        let max_size = self.range.end().max(min_size);
        let wanted = self.dragged.unwrap_or(self.usual).clamp(min_size, max_size);

        // egui would keep the size that the panel first had.
        let id = ui.scope_id().with(self.name);
        ui.data_mut(|data| data.remove::<PanelState>(id));

        let panel = match self.side {
            Side::Left => Panel::left(self.name),
            Side::Right => Panel::right(self.name),
            Side::Bottom => Panel::bottom(self.name),
        };
        let shown = panel
            .frame(self.frame)
            .resizable(true)
            .default_size(wanted)
            .size_range(min_size..=max_size)
            .show(ui, contents);

        let size = match self.side {
            Side::Left | Side::Right => shown.response.rect.width(),
            Side::Bottom => shown.response.rect.height(),
        };
        let is_dragging = ui.ctx().dragged_id().is_some();
        if is_dragging && (size - wanted).abs() > ROUNDING_ERROR {
            *self.dragged = Some(size);
        }
        // This is egui's own id for the splitter. Tab stops there, but egui gives it no keys.
        let steps = self.steer_splitter(ui, id.with("__resize"));
        if steps != 0.0 {
            *self.dragged = Some((size + steps * KEY_STEP).clamp(min_size, max_size));
            ui.ctx().request_repaint();
        }
        shown.inner
    }

    /// Shows that the splitter has the focus, and returns by how many steps the panel is to grow.
    fn steer_splitter(&self, ui: &Ui, id: Id) -> f32 {
        if !ui.memory(|memory| memory.has_focus(id)) {
            return 0.0;
        }
        if let Some(splitter) = ui.ctx().read_response(id)
            && shows_focus(&splitter)
        {
            let inset = splitter.rect.size().min_elem() / 2.0 - FOCUS_LINE;
            let painter = ui.ctx().layer_painter(LayerId::new(Order::Middle, id));
            painter.rect_filled(splitter.rect.shrink(inset), 0, Palette::of(ui).link);
        }

        let arrows = EventFilter {
            horizontal_arrows: true,
            vertical_arrows: true,
            ..EventFilter::default()
        };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(id, arrows));
        let [grow, shrink] = match self.side {
            Side::Left => [Key::ArrowRight, Key::ArrowLeft],
            Side::Right => [Key::ArrowLeft, Key::ArrowRight],
            Side::Bottom => [Key::ArrowUp, Key::ArrowDown],
        };
        ui.input(|input| input.num_presses(grow) as f32 - input.num_presses(shrink) as f32)
    }
}

#[cfg(test)]
mod tests {
    use egui_kittest::Harness;

    use super::*;

    #[test]
    fn arrow_keys_move_the_splitter_that_has_the_focus() {
        let window = |ui: &mut Ui, dragged: &mut Option<f32>| {
            let panel = SidePanel {
                name: "outline",
                side: Side::Left,
                frame: Frame::NONE,
                usual: 200.0,
                range: 100.0..=300.0,
                dragged,
            };
            panel.show(ui, Ui::take_available_space);
        };
        let mut harness = Harness::new_ui_state(window, None);
        for key in [Key::Tab, Key::ArrowRight, Key::ArrowRight] {
            harness.key_press(key);
            harness.run();
        }
        assert_eq!(*harness.state(), Some(200.0 + 2.0 * KEY_STEP));
    }
}
