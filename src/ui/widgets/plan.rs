//! Shows the exact files before they are written, and writes them beside the frame.

use std::path::Path;

use egui::{FontId, Role, ScrollArea, Sense, Ui, WidgetInfo, vec2};

use super::{card, message, paint_badge, paint_line, small_link, weak_note};
use crate::lint::Severity;
use crate::ui::command::Command;
use crate::ui::job::Job;
use crate::ui::theme::{GAP, Palette};
use crate::ui::view::View;
use crate::words::{counted, sentence};
use crate::workspace::Plan;

const ROW: f32 = 22.0;

/// Each path with a word for what happens to it.
pub fn paths<'a>(ui: &mut Ui, folder: &Path, rows: impl Iterator<Item = (&'a Path, &'a str)>) {
    let rows: Vec<_> = rows.collect();
    card(ui).show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.spacing_mut().item_spacing.y = 0.0;
        let heading = egui::RichText::new(format!("{}{}", folder.display(), std::path::MAIN_SEPARATOR))
            .font(FontId::monospace(12.0));
        ui.add(egui::Label::new(heading.color(Palette::of(ui).weak)).wrap().selectable(true));
        ui.add_space(4.0);
        ScrollArea::vertical().max_height(7.5 * ROW).min_scrolled_height(7.5 * ROW).show_rows(
            ui,
            ROW,
            rows.len(),
            |ui, range| {
                for &(path, word) in &rows[range] {
                    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW), Sense::hover());
                    response
                        .widget_info(|| WidgetInfo::labeled(Role::Label, true, format!("{}: {word}", path.display())));
                    let end = paint_badge(ui, rect.right_center(), word) - GAP;
                    let name = path.strip_prefix(folder).unwrap_or(path).to_string_lossy();
                    paint_line(
                        ui,
                        rect.with_min_x(rect.left() + 14.0).with_max_x(end),
                        &name,
                        FontId::monospace(12.0),
                        Palette::of(ui).text,
                    );
                    response.on_hover_text(path.to_string_lossy());
                }
            },
        );
    });
}

/// A plan's files and notes, or why there is no plan.
pub fn show(ui: &mut Ui, folder: &Path, plan: Option<Result<&Plan, &String>>) {
    match plan {
        None => _ = weak_note(ui, "Looking at the folder…"),
        Some(Err(cause)) => message(ui, Severity::Error, &sentence(cause), |_| {}),
        Some(Ok(plan)) => {
            paths(ui, folder, plan.files.iter().map(|file| (file.path.as_path(), file.change.word())));
            plan.notes.iter().take(5).for_each(|note| message(ui, Severity::Warning, note, |_| {}));
        }
    }
}

/// Stops a fragment with errors unless `is_forced` is ticked. Returns whether it may go.
pub fn error_gate(ui: &mut Ui, view: View<'_>, verb: &str, is_forced: &mut bool) -> bool {
    let findings = view.workspace.findings();
    let errors = findings.count(Severity::Error);
    if errors > 0 {
        message(
            ui,
            Severity::Error,
            &format!("The fragment has {}, so Terminal will drop some or all of it.", counted(errors, "error")),
            |ui| {
                if findings.fixable() > 0 && small_link(ui, "Fix all").clicked() {
                    view.run(Command::FixAll);
                }
            },
        );
        ui.checkbox(is_forced, format!("{verb} anyway"));
    }
    errors == 0 || *is_forced
}

/// A write that is under way, or why the last one failed.
#[derive(Default)]
pub struct Writing {
    job: Option<Job<Result<(), String>>>,
    failure: Option<String>,
    /// Counts the attempts. After each, the disk must be looked at again.
    pub attempts: u32,
}

impl Writing {
    pub fn start<E: ToString>(&mut self, ui: &Ui, write: impl FnOnce() -> Result<(), E> + Send + 'static) {
        (self.job, self.failure) =
            (Some(Job::start(ui.ctx(), move || write().map_err(|error| error.to_string()))), None);
    }

    pub fn is_running(&self) -> bool {
        self.job.is_some()
    }

    /// Shows the state, and returns true once when the write has succeeded.
    pub fn show(&mut self, ui: &mut Ui) -> bool {
        let outcome = self
            .job
            .as_ref()
            .and_then(Job::poll)
            .map(|outcome| outcome.unwrap_or_else(|crashed| Err(crashed.to_string())));
        if let Some(outcome) = &outcome {
            (self.job, self.failure, self.attempts) = (None, outcome.clone().err(), self.attempts + 1);
        }
        if self.is_running() {
            weak_note(ui, "Writing…");
        }
        if let Some(failure) = &self.failure {
            message(ui, Severity::Error, &format!("Nothing was changed. {}", sentence(failure)), |_| {});
        }
        outcome == Some(Ok(()))
    }
}
