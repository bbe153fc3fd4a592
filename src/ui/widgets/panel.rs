//! A panel that follows the window's size until the user drags it.

use std::ops::RangeInclusive;

use egui::{Frame, Panel, PanelState, Ui};

pub enum Side {
    Left,
    Right,
    Bottom,
}

pub struct SidePanel<'a> {
    pub name: &'static str,
    pub side: Side,
    pub frame: Frame,
    pub usual: f32,
    pub range: RangeInclusive<f32>,
    /// The size that the user gave it.
    pub dragged: &'a mut Option<f32>,
}

impl SidePanel<'_> {
    pub fn show<R>(self, ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
        let (panel, axis) = match self.side {
            Side::Left => (Panel::left(self.name), 0),
            Side::Right => (Panel::right(self.name), 0),
            Side::Bottom => (Panel::bottom(self.name), 1),
        };
        let (least, most) = (
            *self.range.start(),
            self.range.end().max(*self.range.start()),
        );
        let wanted = self.dragged.unwrap_or(self.usual).clamp(least, most);
        // egui would keep the size that the panel first had.
        let id = ui.scope_id().with(self.name);
        ui.data_mut(|data| data.remove::<PanelState>(id));
        let shown = panel
            .frame(self.frame)
            .resizable(true)
            .default_size(wanted)
            .size_range(least..=most)
            .show(ui, contents);
        let size = shown.response.rect.size()[axis];
        if (size - wanted).abs() > 1.0 && ui.ctx().dragged_id().is_some() {
            *self.dragged = Some(size);
        }
        shown.inner
    }
}
