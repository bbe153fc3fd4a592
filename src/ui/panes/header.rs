//! What the forms of profiles, schemes and actions have in common.

use egui::{Response, Ui};
use egui_material_icons::icons;

use crate::json::Span;
use crate::lint::Severity;
use crate::ui::command::Command;
use crate::ui::view::View;
use crate::ui::widgets::{self, form};
use crate::workspace::Item;

/// The commands that apply to the selected item.
pub fn item_commands(ui: &mut Ui, view: View<'_>, item: Item) {
    let can_move = |forward| view.workspace.neighbor(item, forward).is_some();
    for (command, is_enabled) in [
        (Command::Duplicate, true),
        (Command::MoveUp, can_move(false)),
        (Command::MoveDown, can_move(true)),
        (Command::Delete, true),
    ] {
        let row = ui.add_enabled_ui(is_enabled, |ui| {
            widgets::menu_row(ui, command.label(), &command.shortcut_text(ui.ctx()), false)
        });
        if row.inner.clicked() {
            view.select(crate::ui::request::Selection::Item(item));
            view.run(command);
        }
    }
}

pub fn more_button(ui: &mut Ui, view: View<'_>, item: Item) {
    let button: Response = widgets::icon_button(
        ui,
        icons::ICON_MORE_HORIZ,
        &format!("More for this {}", item.list.noun()),
    );
    widgets::menu(&button, 230.0, |ui| item_commands(ui, view, item));
}

/// The item's problems that stand under no field.
pub fn loose_problems(
    ui: &mut Ui,
    view: View<'_>,
    item: Item,
    fields: impl Iterator<Item = Span> + Clone,
) {
    if view.workspace.fragment(item.file).json.is_derailed() {
        widgets::message(
            ui,
            Severity::Error,
            "The JSON is broken, so this form shows only what can still be read.",
            |_| {},
        );
    }
    let problems = view
        .workspace
        .findings()
        .within(item.file, view.workspace.span_of(item));
    form::problems(
        ui,
        view,
        problems.iter().filter(|problem| {
            !fields
                .clone()
                .any(|field| field.range().contains(&problem.span.start()))
        }),
    );
}
