//! How a page is divided.

use egui::{Align, Frame, Layout, Margin, ScrollArea, Stroke, Ui, vec2};

use crate::ui::theme::{CONTROL, GAP, Palette};

pub fn rule(ui: &mut Ui) {
    ui.add(egui::Separator::default().spacing(18.0));
}

/// `right` takes `right_width`, and `left` the rest. Unlike a right-to-left layout, this keeps Tab in reading order.
pub fn split(
    ui: &mut Ui,
    right_width: f32,
    left: impl FnOnce(&mut Ui),
    right: impl FnOnce(&mut Ui),
) {
    ui.horizontal(|ui| {
        let size = vec2(
            (ui.available_width() - right_width - GAP).max(24.0),
            CONTROL,
        );
        ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_size(size);
            left(ui);
        });
        right(ui);
    });
}

pub fn card(ui: &Ui) -> Frame {
    let palette = Palette::of(ui);
    Frame::new()
        .fill(palette.field)
        .stroke(Stroke::new(1.0, palette.line))
        .corner_radius(8)
        .inner_margin(Margin::same(10))
}

/// A page that scrolls, with margins, and no wider than reads well.
pub fn page(ui: &mut Ui, id: impl egui::AsIdSalt, contents: impl FnOnce(&mut Ui)) {
    ScrollArea::vertical()
        .id_salt(id)
        .auto_shrink(false)
        .show(ui, |ui| {
            let side = if ui.available_width() < 560.0 { 16 } else { 24 };
            Frame::new()
                .inner_margin(Margin::symmetric(side, 18))
                .show(ui, |ui| {
                    ui.set_width(ui.available_width().min(900.0));
                    contents(ui);
                });
        });
}
