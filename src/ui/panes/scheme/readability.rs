//! What is hard to read in a scheme, each with the click that mends it.

use egui::Ui;

use super::SchemeForm;
use crate::color::Slot;
use crate::color::readability::{FaintText, VISIBLE, faint_texts};
use crate::lint::Severity;
use crate::ui::widgets;
use crate::words::{counted, ratio, sentence};

/// Shows nothing for a scheme in which all can be read. A mended color becomes the `chosen` one.
pub fn ui(ui: &mut Ui, scheme: SchemeForm<'_>, chosen: &mut Slot) {
    // A color that is not written has an error of its own.
    let is_written = |text: &FaintText| scheme.member(text.slot).is_some();
    let texts: Vec<_> = faint_texts(&scheme.colors).filter(is_written).collect();
    if texts.is_empty() {
        return;
    }

    let mut to_mend = Vec::new();
    widgets::rule(ui);
    let all = format!("Mend {}", counted(texts.len(), "color"));
    let title = |ui: &mut Ui| {
        widgets::subheading(ui, "Hard to read in PowerShell");
    };
    widgets::split(ui, widgets::button_width(ui, &all), title, |ui| {
        let help = "Changes only the lightness, and only as far as it takes.";
        if widgets::button(ui, &all).on_hover_text(help).clicked() {
            to_mend.clone_from(&texts);
        }
    });
    for &text in &texts {
        if row(ui, text) {
            *chosen = text.slot;
            to_mend.push(text);
        }
    }

    if !to_mend.is_empty() {
        let mended = |text: &FaintText| (text.slot, text.mended(&scheme.colors));
        scheme.write(to_mend.iter().map(mended).collect(), None);
    }
}

/// Returns whether its link was clicked.
fn row(ui: &mut Ui, text: FaintText) -> bool {
    let severity = if text.contrast < VISIBLE {
        Severity::Warning
    } else {
        Severity::Hint
    };
    let message = sentence(format!("{}: {}", text.what, ratio(text.contrast)));
    let mut is_clicked = false;
    widgets::message(ui, severity, &message, |ui| {
        let title = format!("Raise {} to {}", text.slot.label(), ratio(text.goal));
        is_clicked = widgets::small_link(ui, &title).clicked();
    });
    is_clicked
}
