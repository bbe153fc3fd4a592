//! One JSON file as a whole.

use egui::Ui;

use crate::terminal::load::List;
use crate::ui::command::Command;
use crate::ui::request::{Request, Selection};
use crate::ui::view::View;
use crate::ui::widgets::{self, form};
use crate::words::{counted, file_size, listed};
use crate::workspace::disk;

pub fn ui(ui: &mut Ui, view: View<'_>, file: usize) {
    let (workspace, it) = (view.workspace, &view.workspace.files()[file]);
    let (fragment, name) = (&it.fragment, disk::name_of(&it.path));
    widgets::heading(ui, &name);
    widgets::rule(ui);
    let verdict = match it.as_loaded() {
        None => "Terminal gets nothing from this file.".into(),
        Some(loaded) => {
            let kept = List::ALL
                .map(|list| counted(loaded.count(list) - loaded.count_dropped(list), list.noun()));
            format!("Terminal {} loads {}.", workspace.version(), listed(&kept))
        }
    };
    let facts = [
        ("Verdict", verdict),
        (
            "Saved in",
            workspace.home().folder().map_or("Nowhere yet".into(), |_| {
                disk::folder_of(&it.path).display().to_string()
            }),
        ),
        (
            "Installs as",
            format!(r"Fragments\{}\{name}", workspace.app()),
        ),
        (
            "Text",
            format!(
                "{}, {}",
                fragment.encoding,
                file_size(fragment.json.text().len() as u64)
            ),
        ),
    ];
    for (label, text) in facts {
        form::Row {
            is_inherited: true,
            ..form::Row::new(label, "")
        }
        .show(ui, |ui| {
            ui.add_space(5.0);
            ui.add(egui::Label::new(text).wrap());
        });
    }
    let problems = workspace.findings().in_file(file);
    form::problems(
        ui,
        view,
        problems
            .iter()
            .take(100)
            .filter(|problem| workspace.item_at(file, problem.span.start()).is_none()),
    );
    widgets::rule(ui);
    ui.horizontal_wrapped(|ui| {
        for command in [Command::AddProfile, Command::AddScheme, Command::AddAction] {
            if widgets::button(ui, command.label()).clicked() {
                view.run(command);
            }
        }
        if workspace.can_discard_file(file) && widgets::button(ui, "Remove this file").clicked() {
            view.send(Request::Change(Box::new(move |workspace| {
                workspace.discard_file(file);
                Some(Selection::File(0))
            })));
        }
    });
}
