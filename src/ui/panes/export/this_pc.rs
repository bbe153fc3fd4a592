//! Where the app is installed on this PC, and the buttons that change that.

use egui::{Label, Ui};

use super::command::CommandText;
use crate::storage::Scope;
use crate::ui::command::Command;
use crate::ui::parts::app_dir;
use crate::ui::parts::form::Row;
use crate::ui::theme::TIGHT;
use crate::ui::view::View;
use crate::ui::widgets;

pub fn ui(ui: &mut Ui, view: View<'_>) {
    let needs_app_dir = app_dir::is_needed(view);
    if needs_app_dir {
        Row::new("App folder", "").show(ui, |ui| {
            app_dir::field(ui, view, "export", false);
            widgets::weak_note(ui, app_dir::HELP);
        });
        widgets::rule(ui);
    }

    let installed: Vec<_> = view.installed_copies().collect();
    for folder in &installed {
        ui.add(Label::new(format!("Installed in {}", folder.display())).wrap());
    }
    if installed.is_empty() {
        ui.label(format!("{} is not installed.", view.document.app()));
    }
    ui.add_space(TIGHT);
    ui.horizontal(|ui| buttons(ui, view, !installed.is_empty()));

    widgets::rule(ui);
    let app_dir = needs_app_dir.then(|| view.app_dir().unwrap_or("FOLDER"));
    let own_root = view.shared.this_pc.places.root(Scope::User);
    let root = installed.first().and_then(|folder| folder.parent());
    let other_root = root.filter(|&root| Some(root) != own_root.as_deref());
    CommandText::install(view, app_dir, other_root).show(ui, view);
}

fn buttons(ui: &mut Ui, view: View<'_>, is_installed: bool) {
    let label = if is_installed {
        "Reinstall…"
    } else {
        "Install on this PC…"
    };
    if widgets::primary_button(ui, label, true).clicked() {
        view.run(Command::Install);
    }
    if widgets::button(ui, "Uninstall…").clicked() {
        view.run(Command::Uninstall);
    }
}
