//! What the forms of profiles, schemes and actions have in common.

use egui::{Id, Ui};
use egui_material_icons::icons;

use crate::document::{Direction, Item};
use crate::json::Span;
use crate::lint::{Problem, Severity};
use crate::terminal::load::List;
use crate::ui::command::Command;
use crate::ui::parts::field_problems;
use crate::ui::request::Selection;
use crate::ui::theme::ITEM_MENU_WIDTH;
use crate::ui::view::View;
use crate::ui::widgets;

/// The menu rows of the commands that apply to `item`.
pub fn item_commands(ui: &mut Ui, view: View<'_>, item: Item<'_>) {
    let mut commands = vec![
        (Command::Rename, item.has_own_name()),
        (Command::Duplicate, true),
        (Command::MoveUp, item.neighbor(Direction::Up).is_some()),
        (Command::MoveDown, item.neighbor(Direction::Down).is_some()),
    ];
    if item.list() == List::Actions {
        commands.push((Command::MoveIntoGroup, item.landing_in_group().is_some()));
        commands.push((
            Command::MoveOutOfGroup,
            item.landing_out_of_group().is_some(),
        ));
    }
    commands.push((Command::Delete, true));
    for (command, is_enabled) in commands {
        let shortcut = command.shortcut_text(ui.ctx());
        let row = ui.add_enabled_ui(is_enabled, |ui| {
            widgets::menu_row(ui, command.label(), &shortcut, false)
        });
        if row.inner.clicked() {
            // A command acts on the selection.
            view.select(Selection::Item(item.id));
            view.run(command);
        }
    }
}

/// The button that opens [`item_commands`].
pub fn more_button(ui: &mut Ui, view: View<'_>, item: Item<'_>) {
    let name = format!("More for this {}", item.list().noun());
    let button = widgets::icon_button(ui, icons::ICON_MORE_HORIZ, &name);
    widgets::menu(&button, ITEM_MENU_WIDTH, |ui| item_commands(ui, view, item));
}

/// The item's problems that start in none of `fields`, and so stand under no control.
pub fn loose_problems(
    ui: &mut Ui,
    view: View<'_>,
    item: Item<'_>,
    fields: impl Iterator<Item = Span> + Clone,
) {
    let is_in_a_field = |offset| fields.clone().any(|field| field.range().contains(&offset));
    let problems = view.analysis.problems_within(item.id.file, item.span());
    let loose = problems
        .iter()
        .filter(|problem| !is_in_a_field(problem.span.start()));
    let is_revealed = |problem: &Problem| view.reveal == Some(problem.span);
    if loose.clone().any(is_revealed) {
        ui.scroll_to_cursor(Some(egui::Align::Center));
    }
    widgets::steady(ui, Id::unique(("loose problems", item.id)), |ui| {
        if item.file.json().is_derailed() {
            let text = "The JSON is broken, so this form shows only what can still be read.";
            widgets::message(ui, Severity::Error, text, |_| {});
        }
        field_problems::show(ui, view, loose);
    });
}
