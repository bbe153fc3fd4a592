//! How a page is divided.

use egui::{Align, Frame, Layout, Margin, ScrollArea, Separator, Ui, vec2};

use crate::ui::theme::{CARD_RADIUS, CONTROL, GAP, Palette, TEXT_INSET, thin_line};

/// The height of a rule, with the space around it.
const RULE_HEIGHT: f32 = 18.0;
/// The left part of a split row keeps this width, however little room there is.
const MIN_LEFT_WIDTH: f32 = 24.0;

/// Longer lines are hard to read.
const MAX_PAGE_WIDTH: f32 = 900.0;
const PAGE_MARGIN: Margin = Margin::symmetric(24, 18);
/// A page below this width gives up some of its margin.
const NARROW_PAGE_WIDTH: f32 = 560.0;
const NARROW_PAGE_MARGIN: Margin = Margin::symmetric(16, 18);

/// A line between two parts of a page.
pub fn rule(ui: &mut Ui) {
    ui.add(Separator::default().spacing(RULE_HEIGHT));
}

/// A row in which `right` takes `right_width`, and `left` the rest.
///
/// Unlike a right-to-left layout, this keeps Tab in reading order.
pub fn split(
    ui: &mut Ui,
    right_width: f32,
    left: impl FnOnce(&mut Ui),
    right: impl FnOnce(&mut Ui),
) {
    ui.horizontal(|ui| {
        let left_width = (ui.available_width() - right_width - GAP).max(MIN_LEFT_WIDTH);
        let left_size = vec2(left_width, CONTROL);
        ui.allocate_ui_with_layout(left_size, Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_size(left_size);
            left(ui);
        });
        right(ui);
    });
}

/// A frame that sets its contents off from the page.
pub fn card(ui: &Ui) -> Frame {
    let palette = Palette::of(ui);
    Frame::new()
        .fill(palette.field)
        .stroke(thin_line(palette.line))
        .corner_radius(CARD_RADIUS)
        .inner_margin(TEXT_INSET)
}

/// A page that scrolls, with margins, and no wider than reads well.
pub fn page(ui: &mut Ui, id: impl egui::AsIdSalt, contents: impl FnOnce(&mut Ui)) {
    let area = ScrollArea::vertical().id_salt(id).auto_shrink(false);
    area.show(ui, |ui| {
        let margin = if ui.available_width() < NARROW_PAGE_WIDTH {
            NARROW_PAGE_MARGIN
        } else {
            PAGE_MARGIN
        };
        Frame::new().inner_margin(margin).show(ui, |ui| {
            ui.set_width(ui.available_width().min(MAX_PAGE_WIDTH));
            contents(ui);
        });
    });
}
