//! Ways to get the fragment to its users.

mod extension;

use std::path::{Path, PathBuf};

use egui::{Id, Ui};

use self::extension::ExtensionForm;
use crate::color::formats::Format;
use crate::ship::shipment::Shipment;
use crate::ship::{Installer, Reach};
use crate::ui::command::Command;
use crate::ui::request::{Purpose, Request};
use crate::ui::view::View;
use crate::ui::widgets::field::{TextField, path_field, typed_path};
use crate::ui::widgets::form::Row;
use crate::ui::widgets::plan;
use crate::ui::widgets::writing::Writing;
use crate::ui::widgets::{self, Dropdown};
use crate::words::counted;
use crate::workspace::{Change, Plan};

#[derive(Clone, Copy, Default, PartialEq)]
enum Way {
    #[default]
    ThisPc,
    Msix,
    Installer(Installer),
    Extension,
    Schemes,
}

const WAYS: [(Way, &str, &str); 7] = [
    (
        Way::ThisPc,
        "This PC",
        "Installs the fragment for you to try, or for everyone on this PC. Terminal shows it after a restart.",
    ),
    (
        Way::Msix,
        "MSIX",
        "For a Store or MSIX package: the public folder, and the declaration for your app manifest.",
    ),
    (
        Way::Installer(Installer::Wix),
        "WiX",
        "A WiX 3 source with a component group for your own installer. It uninstalls too.",
    ),
    (
        Way::Installer(Installer::Nsis),
        "NSIS",
        "An include with an install and an uninstall macro for your own script.",
    ),
    (
        Way::Installer(Installer::Inno),
        "Inno Setup",
        "An include for your own Inno Setup script. It uninstalls too.",
    ),
    (
        Way::Extension,
        "VS Code",
        "A theme extension with one theme for each scheme, ready for vsce package.",
    ),
    (
        Way::Schemes,
        "Other terminals",
        "One file for each scheme, in another terminal's format.",
    ),
];

#[derive(Default)]
pub struct ExportPane {
    way: Way,
    /// Each way has a folder of its own.
    folders: [String; WAYS.len()],
    reach: Reach,
    format: Option<Format>,
    id: String,
    public_folder: String,
    manifest: String,
    extension: ExtensionForm,
    is_forced: bool,
    writing: Writing<(Shipment, PathBuf, u64), Plan>,
}

impl ExportPane {
    pub fn ui(&mut self, ui: &mut Ui, view: View<'_>) {
        widgets::heading(ui, "Export");
        ui.add_space(2.0);
        widgets::chips(ui, &mut self.way, WAYS.map(|(way, label, _)| (way, label)));
        let index = WAYS
            .iter()
            .position(|(way, ..)| *way == self.way)
            .unwrap_or_default();
        ui.add_space(2.0);
        widgets::weak(ui, WAYS[index].2);
        widgets::rule(ui);
        if self.way == Way::ThisPc {
            return this_pc(ui, view);
        }
        Row::new("Export to", "The folder that the files are written into.").show(ui, |ui| {
            path_field(
                ui,
                view.shared,
                TextField::new("Export folder", Id::unique(("export folder", index)))
                    .hint("A folder"),
                &mut self.folders[index],
                Purpose::FolderField,
            );
        });
        let folder = typed_path(&self.folders[index]);
        let shipment = self.options(ui, view, folder.as_deref());
        widgets::rule(ui);
        match (folder, shipment) {
            (None, _) => _ = widgets::weak(ui, "Choose a folder to see the files."),
            (Some(_), None) => _ = widgets::weak(ui, "Mend the marked fields to see the files."),
            (Some(folder), Some(shipment)) => self.files(ui, view, folder, shipment),
        }
    }

    fn options(&mut self, ui: &mut Ui, view: View<'_>, folder: Option<&Path>) -> Option<Shipment> {
        let given = |text: &str| Some(text.trim().to_owned()).filter(|text| !text.is_empty());
        Some(match self.way {
            Way::ThisPc => return None,
            Way::Extension => Shipment::Extension(self.extension.ui(ui, view, folder)?),
            Way::Installer(installer) => {
                Row::new(
                    "Installs for",
                    "All users needs an installer that runs as administrator.",
                )
                .show(ui, |ui| {
                    widgets::chips(
                        ui,
                        &mut self.reach,
                        [
                            (Reach::PerUser, "The current user"),
                            (Reach::PerMachine, "All users"),
                        ],
                    );
                });
                Shipment::Installer(installer, self.reach)
            }
            Way::Schemes => {
                let current = self.format.unwrap_or(Format::ALL[0]);
                Row::new("Format", "").show(ui, |ui| {
                    Dropdown::new("Format", current.label()).show(ui, 220.0, |ui| {
                        Format::ALL
                            .into_iter()
                            .filter(|&format| {
                                widgets::menu_row(
                                    ui,
                                    format.label(),
                                    format.ending(),
                                    format == current,
                                )
                                .clicked()
                            })
                            .for_each(|format| self.format = Some(format));
                    });
                });
                Shipment::Schemes(current)
            }
            Way::Msix => {
                for (label, help, hint, text) in [
                    (
                        "Id",
                        "Tells this extension from your package's others.",
                        "From the manifest, or the app's name",
                        &mut self.id,
                    ),
                    (
                        "Public folder",
                        "The package's folder that Terminal may read.",
                        "From the manifest, or Public",
                        &mut self.public_folder,
                    ),
                ] {
                    Row::new(label, help).show(ui, |ui| {
                        _ = TextField::new(label, Id::unique(("msix", label)))
                            .hint(hint)
                            .edit(ui, text)
                    });
                }
                Row::new(
                    "App manifest",
                    "The declaration and its namespace are added to it. Nothing else changes.",
                )
                .show(ui, |ui| {
                    let field = TextField::new("App manifest", Id::unique("msix manifest"))
                        .hint("The one in the folder, if any");
                    path_field(
                        ui,
                        view.shared,
                        field,
                        &mut self.manifest,
                        Purpose::FileField,
                    );
                });
                Shipment::Msix {
                    id: given(&self.id),
                    public_folder: given(&self.public_folder),
                    manifest: typed_path(&self.manifest),
                }
            }
        })
    }

    fn files(&mut self, ui: &mut Ui, view: View<'_>, folder: PathBuf, shipment: Shipment) {
        let workspace = view.workspace;
        let planned = self.writing.plan(
            ui,
            (shipment.clone(), folder.clone(), workspace.revision()),
            || {
                let (bundle, files, folder) = (
                    workspace.bundler(),
                    workspace.files().to_vec(),
                    folder.clone(),
                );
                move || shipment.plan(&files, &bundle()?, &folder)
            },
        );
        planned.inspect(|plan| plan::show(ui, &folder, plan));
        let may_go = plan::error_gate(ui, view, "Export", &mut self.is_forced);
        let ready = self.writing.take_ready().filter(|_| may_go);
        let label = match ready.as_ref().map(|plan| plan.count(Change::Replace)) {
            Some(replaced @ 1..) => format!("Export and replace {}", counted(replaced, "file")),
            _ => "Export the files".into(),
        };
        ui.add_space(2.0);
        if widgets::primary_button(ui, &label, ready.is_some()).clicked()
            && let Some(plan) = ready
        {
            self.writing.start(ui, plan, Plan::carry_out);
        }
        if self.writing.progress(ui).is_some() {
            view.change(|workspace| workspace.fix_guids());
            view.send(Request::Say(format!("Exported to {}.", folder.display())));
        }
    }
}

fn this_pc(ui: &mut Ui, view: View<'_>) {
    let app = view.workspace.app().to_lowercase();
    let installed: Vec<_> = view
        .shared
        .this_pc
        .app_folders
        .iter()
        .filter(|folder| crate::workspace::disk::name_of(folder).to_lowercase() == app)
        .collect();
    if installed.is_empty() {
        ui.label(format!("{} is not installed.", view.workspace.app()));
    }
    for folder in &installed {
        ui.add(egui::Label::new(format!("Installed in {}", folder.display())).wrap());
    }
    ui.add_space(4.0);
    ui.horizontal(|ui| {
        if widgets::primary_button(
            ui,
            if installed.is_empty() {
                "Install on this PC…"
            } else {
                "Reinstall…"
            },
            true,
        )
        .clicked()
        {
            view.run(Command::Install);
        }
        if widgets::button(ui, "Uninstall…").clicked() {
            view.run(Command::Uninstall);
        }
    });
}
