//! A text to read and copy.

use egui::{FontId, Label, RichText, ScrollArea, Ui};

use crate::ui::theme::{CODE, GAP};
use crate::ui::widgets::{self, card};

const ROW: f32 = 17.0;
/// Half a row shows that there is more to scroll to.
const MOST_ROWS: f32 = 14.5;
/// A minified file is one line, and nobody scrolls further along it than this.
const MOST_BYTES: usize = 2000;
const COPY: &str = "Copy";

/// `title` fills the line above the text, beside the button that copies it.
pub fn show(ui: &mut Ui, name: &str, text: &str, title: impl FnOnce(&mut Ui)) {
    header(ui, name, text, title);
    card(ui).show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.spacing_mut().interact_size.y = ROW;
        let height = MOST_ROWS * ROW;
        let scroll_area = ScrollArea::both().id_salt(name).auto_shrink([false, true]);
        let scroll_area = scroll_area.max_height(height).min_scrolled_height(height);
        scroll_area.show_rows(ui, ROW, text.lines().count(), |ui, in_view| {
            for line in text.lines().take(in_view.end).skip(in_view.start) {
                let line = &line[..line.floor_char_boundary(MOST_BYTES)];
                let line = RichText::new(line).font(FontId::monospace(CODE));
                ui.horizontal(|ui| ui.add(Label::new(line).extend().selectable(true)));
            }
        });
    });
}

/// As [`show`], for a short text that is to be seen whole.
pub fn show_wrapped(ui: &mut Ui, name: &str, text: &str, title: impl FnOnce(&mut Ui)) {
    header(ui, name, text, title);
    card(ui).show(ui, |ui| {
        ui.set_width(ui.available_width());
        let text = RichText::new(text.trim_end()).font(FontId::monospace(CODE));
        ui.add(Label::new(text).wrap().selectable(true));
    });
}

fn header(ui: &mut Ui, name: &str, text: &str, title: impl FnOnce(&mut Ui)) {
    ui.add_space(GAP);
    widgets::split(ui, widgets::button_width(ui, COPY), title, |ui| {
        let button = widgets::button(ui, COPY).accessible_name(format!("{COPY} {name}"));
        if button.clicked() {
            ui.ctx().copy_text(text.into());
        }
    });
}
