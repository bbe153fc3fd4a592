//! What is hard to read in a scheme, each with the click that mends it.

use egui::Ui;

use super::SchemeForm;
use crate::color::Slot;
use crate::color::readability::FaintText;
use crate::lint::Severity;
use crate::ui::widgets;
use crate::words::{counted, ratio, sentence};

/// Shows nothing for a scheme in which all can be read. A mended color becomes the `chosen` one.
pub fn ui(ui: &mut Ui, scheme: SchemeForm<'_>, texts: &[FaintText], chosen: &mut Slot) {
    if texts.is_empty() {
        return;
    }

    let mut to_mend = Vec::new();
    widgets::rule(ui);
    let all = format!("Mend {}", counted(texts.len(), "color"));
    let title = |ui: &mut Ui| {
        widgets::subheading(ui, "Hard to read");
    };
    widgets::split(ui, widgets::button_width(ui, &all), title, |ui| {
        let help = "Changes only the lightness, and only as far as it takes.";
        if widgets::button(ui, &all).on_hover_text(help).clicked() {
            to_mend = texts.to_vec();
        }
    });
    widgets::message_list(ui, |ui| {
        for &text in texts {
            if row(ui, text) {
                *chosen = text.slot;
                scheme.point_at(text.slot);
                to_mend.push(text);
            }
            widgets::end_message(ui);
        }
    });

    if !to_mend.is_empty() {
        let mended = |text: &FaintText| (text.slot, text.mended(&scheme.colors));
        scheme.write(to_mend.iter().map(mended).collect(), None);
    }
}

/// As in the list of problems, only plain text is worth a warning.
pub fn severity(text: FaintText) -> Severity {
    if text.slot == Slot::FOREGROUND {
        Severity::Warning
    } else {
        Severity::Hint
    }
}

/// Returns whether its link was clicked.
fn row(ui: &mut Ui, text: FaintText) -> bool {
    let mut message = format!("{}: {}", text.what, ratio(text.contrast));
    if text.is_in_powershell() {
        message = format!("In PowerShell, {message}");
    }
    widgets::start_message(ui, severity(text), &sentence(message));
    let title = format!("Raise {} to {}", text.slot.label(), ratio(text.goal));
    widgets::small_link(ui, &title).clicked()
}
