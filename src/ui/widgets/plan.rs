//! Shows the exact files before they are written.

use std::path::Path;

use egui::{FontId, Role, ScrollArea, Sense, Ui, WidgetInfo, vec2};

use super::{card, checkbox, message, paint_badge, paint_name, small_link};
use crate::lint::Severity;
use crate::ui::command::Command;
use crate::ui::theme::{GAP, Palette};
use crate::ui::view::View;
use crate::words::counted;
use crate::workspace::{Change, Plan};

const ROW: f32 = 22.0;

/// Each path with a word for what happens to it.
pub fn paths<'a>(ui: &mut Ui, folder: &Path, rows: impl Iterator<Item = (&'a Path, Change)>) {
    let rows: Vec<_> = rows.map(|(path, change)| (path, change.word())).collect();
    card(ui).show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.spacing_mut().item_spacing.y = 0.0;
        let heading =
            egui::RichText::new(format!("{}{}", folder.display(), std::path::MAIN_SEPARATOR))
                .font(FontId::monospace(12.0));
        ui.add(
            egui::Label::new(heading.color(Palette::of(ui).weak))
                .wrap()
                .selectable(true),
        );
        ui.add_space(4.0);
        ScrollArea::vertical()
            .max_height(7.5 * ROW)
            .min_scrolled_height(7.5 * ROW)
            .show_rows(ui, ROW, rows.len(), |ui, range| {
                for &(path, word) in &rows[range] {
                    let (rect, response) =
                        ui.allocate_exact_size(vec2(ui.available_width(), ROW), Sense::hover());
                    response.widget_info(|| {
                        WidgetInfo::labeled(
                            Role::Label,
                            true,
                            format!("{}: {word}", path.display()),
                        )
                    });
                    let end = paint_badge(ui, rect.right_center(), word) - GAP;
                    let name = path.strip_prefix(folder).unwrap_or(path).to_string_lossy();
                    paint_name(
                        ui,
                        rect.with_min_x(rect.left() + 14.0).with_max_x(end),
                        &name,
                        FontId::monospace(12.0),
                        Palette::of(ui).text,
                    );
                    response.on_hover_text(path.to_string_lossy());
                }
            });
    });
}

/// A plan's files and notes.
pub fn show(ui: &mut Ui, folder: &Path, plan: &Plan) {
    paths(
        ui,
        folder,
        plan.files
            .iter()
            .map(|file| (file.path.as_path(), file.change)),
    );
    plan.notes
        .iter()
        .take(5)
        .for_each(|note| message(ui, Severity::Warning, note, |_| {}));
}

/// Stops a fragment with errors unless `is_forced` is ticked. Returns whether it may go.
pub fn error_gate(ui: &mut Ui, view: View<'_>, verb: &str, is_forced: &mut bool) -> bool {
    let findings = view.workspace.findings();
    let errors = findings.count(Severity::Error);
    if errors > 0 {
        message(
            ui,
            Severity::Error,
            &format!(
                "The fragment has {}, so Terminal will drop some or all of it.",
                counted(errors, "error")
            ),
            |ui| {
                if findings.fixable() > 0 && small_link(ui, "Fix all").clicked() {
                    view.run(Command::FixAll);
                }
            },
        );
        checkbox(ui, is_forced, &format!("{verb} anyway"));
    }
    errors == 0 || *is_forced
}
