//! One JSON file as a whole.

use egui::{Label, Ui};

use crate::terminal::load::List;
use crate::ui::command::Command;
use crate::ui::request::{Request, Selection};
use crate::ui::view::View;
use crate::ui::widgets;
use crate::ui::widgets::form::{self, Row};
use crate::words::{counted, file_size, listed};
use crate::workspace::{Workspace, disk};

/// Lowers plain text to the line of the row's label.
const FACT_TOP: f32 = 5.0;
/// How many of the file's problems are looked at. The problem list has them all.
const MOST_PROBLEMS: usize = 100;

pub fn ui(ui: &mut Ui, view: View<'_>, file: usize) {
    let workspace = view.workspace;
    let path = &workspace.files()[file].path;
    let name = disk::name_of(path);
    widgets::heading(ui, &name);
    widgets::rule(ui);

    let folder = match workspace.home().folder() {
        Some(_) => disk::folder_of(path).display().to_string(),
        None => "Nowhere yet".into(),
    };
    let fragment = workspace.fragment(file);
    let size = file_size(fragment.json.text().len() as u64);
    fact(ui, "Verdict", verdict(workspace, file));
    fact(ui, "Saved in", folder);
    fact(
        ui,
        "Installs as",
        format!(r"Fragments\{}\{name}", workspace.app()),
    );
    fact(ui, "Text", format!("{}, {size}", fragment.encoding));

    // A problem within an item stands in that item's form.
    let problems = workspace
        .findings()
        .in_file(file)
        .iter()
        .take(MOST_PROBLEMS);
    let loose = problems.filter(|problem| workspace.item_at(file, problem.span.start()).is_none());
    form::problems(ui, view, loose);
    widgets::rule(ui);
    ui.horizontal_wrapped(|ui| buttons(ui, view, file));
}

/// What Terminal keeps of the file.
fn verdict(workspace: &Workspace, file: usize) -> String {
    let Some(loaded) = workspace.files()[file].as_loaded() else {
        return "Terminal gets nothing from this file.".into();
    };
    let kept = List::ALL.map(|list| {
        let count = loaded.count(list) - loaded.count_dropped(list);
        counted(count, list.noun())
    });
    format!("Terminal {} loads {}.", workspace.version(), listed(&kept))
}

fn fact(ui: &mut Ui, label: &str, text: String) {
    let row = Row {
        is_inherited: true,
        ..Row::new(label, "")
    };
    row.show(ui, |ui| {
        ui.add_space(FACT_TOP);
        ui.add(Label::new(text).wrap());
    });
}

fn buttons(ui: &mut Ui, view: View<'_>, file: usize) {
    for command in [Command::AddProfile, Command::AddScheme, Command::AddAction] {
        if widgets::button(ui, command.label()).clicked() {
            view.run(command);
        }
    }
    if view.workspace.can_discard_file(file) && widgets::button(ui, "Remove this file").clicked() {
        view.send(Request::Change(Box::new(move |workspace| {
            workspace.discard_file(file);
            Some(Selection::File(0))
        })));
    }
}
