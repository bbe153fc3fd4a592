//! A panel that follows the window's size until the user drags it.

use std::ops::RangeInclusive;

use egui::{Frame, Panel, PanelState, Ui};

/// egui rounds a panel to whole pixels, so a smaller change of size is not the user's.
const ROUNDING_ERROR: f32 = 1.0;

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
        shown.inner
    }
}
