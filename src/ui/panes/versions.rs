//! The choice of Terminal's version, and the oldest version that the fragment works on whole.

use std::collections::HashSet;

use egui::{FontId, RichText, Ui};

use crate::lint::printable;
use crate::terminal::Version;
use crate::terminal::load::{Need, OldestVersion};
use crate::ui::request::{Chosen, Request};
use crate::ui::theme::{GAP, Palette, SMALL};
use crate::ui::view::View;
use crate::ui::widgets::{self, Dropdown};
use crate::words::sentence;

const MENU_WIDTH: f32 = 380.0;

pub fn dropdown(ui: &mut Ui, view: View<'_>) {
    let version = view.document.version().label();
    Dropdown::new("Terminal version", &version).show(ui, MENU_WIDTH, |ui| menu(ui, view));
}

fn menu(ui: &mut Ui, view: View<'_>) {
    let oldest = view.analysis.oldest_version();
    for version in Version::ALL.into_iter().rev() {
        let detail = if version < oldest.version {
            "too old for some of it"
        } else {
            ""
        };
        let is_current = version == view.document.version();
        if widgets::menu_row(ui, &version.label(), detail, is_current).clicked() {
            view.send(Request::SetVersion(version));
        }
    }

    widgets::menu_rule(ui);
    menu_note(ui, &oldest.heading());
    for need in &oldest.needs {
        let file = &view.document.files()[need.file];
        let line = file.json().line(need.span.start());
        if widgets::menu_row(ui, &title(need), &format!("line {line}"), false).clicked() {
            view.point(file.id(), need.span, Chosen::Elsewhere);
        }
    }
    if oldest.omitted > 0 {
        menu_note(ui, &format!("and {} more", oldest.omitted));
    }
}

fn menu_note(ui: &mut Ui, text: &str) {
    ui.horizontal(|ui| {
        ui.add_space(GAP);
        ui.label(RichText::new(text).small().weak());
    });
}

/// The oldest version for the status bar. It is a warning if the chosen version is older.
pub fn status(ui: &mut Ui, oldest: &OldestVersion, chosen: Version) {
    let palette = Palette::of(ui);
    let color = if chosen < oldest.version {
        palette.warning
    } else {
        palette.weak
    };
    let label = widgets::line_label(ui, &oldest.summary(), FontId::proportional(SMALL), color);
    if oldest.needs.is_empty() {
        return;
    }
    label.on_hover_ui(|ui| {
        ui.weak(oldest.heading());
        // Without their lines, two uses of one thing would read the same.
        let mut shown = HashSet::new();
        for need in &oldest.needs {
            if shown.insert(&need.what) {
                ui.label(title(need));
            }
        }
        if oldest.omitted > 0 {
            ui.weak(format!("and {} more", oldest.omitted));
        }
    });
}

fn title(need: &Need) -> String {
    let title = sentence(printable(&need.what));
    title.trim_end_matches('.').into()
}
