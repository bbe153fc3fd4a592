//! "Save as", and any save that needs a look first.

use std::path::PathBuf;

use egui::{Id, Ui};

use super::{Dialog, Flow, write_or_cancel};
use crate::lint::Severity;
use crate::ui::request::{Next, Purpose, Request};
use crate::ui::view::{Shared, View};
use crate::ui::widgets;
use crate::ui::widgets::field::{TextField, path_field, typed_path};
use crate::ui::widgets::form::Row;
use crate::ui::widgets::plan;
use crate::ui::widgets::writing::Writing;
use crate::workspace::{Change, Destination, Save, Scope, Workspace, disk};

pub struct SaveDialog {
    /// The folder and the file's name as typed. `None` saves the document where it is.
    target: Option<(String, String)>,
    next: Option<Next>,
    writing: Writing<(Option<Destination>, u64), Save>,
    is_new: bool,
}

impl SaveDialog {
    pub fn in_place(next: Option<Next>) -> Self {
        Self {
            target: None,
            next,
            writing: Writing::default(),
            is_new: true,
        }
    }

    pub fn elsewhere(workspace: &Workspace, folder: PathBuf, next: Option<Next>) -> Self {
        Self {
            target: Some((
                folder.to_string_lossy().into(),
                disk::name_of(&workspace.files()[0].path),
            )),
            ..Self::in_place(next)
        }
    }

    /// `None` until the fields name a place.
    fn destination(&mut self, ui: &mut Ui, view: View<'_>) -> Option<Option<Destination>> {
        let Some((folder, name)) = &mut self.target else {
            return Some(None);
        };
        Row::new("Folder", "").show(ui, |ui| {
            let field = TextField::new("Folder", Id::unique("save folder"))
                .focus(super::is_first_showing(ui, &mut self.is_new));
            path_field(ui, view.shared, field, folder, Purpose::FolderField);
            if let Some(root) = view.shared.this_pc.places.root(Scope::User)
                && widgets::small_link(ui, "Use Terminal's folder for this user").clicked()
            {
                *folder = root
                    .join(crate::terminal::file_name_from(view.workspace.app()))
                    .to_string_lossy()
                    .into();
            }
        });
        let is_single = view.workspace.files().len() == 1;
        if is_single {
            Row::new("File name", "").show(ui, |ui| {
                TextField::new("File name", Id::unique("save name")).edit(ui, name);
                if name.contains('.') && !name.trim().ends_with(".json") {
                    widgets::message(
                        ui,
                        Severity::Warning,
                        "Terminal reads only files that end in .json.",
                        |_| {},
                    );
                }
            });
        }
        let file_name = if name.contains('.') {
            name.trim().into()
        } else {
            format!("{}.json", name.trim())
        };
        typed_path(folder)
            .filter(|_| !name.trim().is_empty())
            .map(|folder| {
                Some(Destination {
                    folder,
                    file_name: is_single.then_some(file_name),
                })
            })
    }
}

impl Dialog for SaveDialog {
    fn title(&self) -> String {
        if self.target.is_some() {
            "Save as"
        } else {
            "Save these files?"
        }
        .into()
    }

    fn width(&self) -> f32 {
        600.0
    }

    fn ui(&mut self, ui: &mut Ui, shared: &Shared, view: Option<View<'_>>) -> Flow {
        let Some(view) = view else { return Flow::Done };
        let workspace = view.workspace;
        if let Some(destination) = self.destination(ui, view) {
            let folder = destination
                .as_ref()
                .map(|it| it.folder.as_path())
                .or(workspace.home().folder());
            let key = (destination.clone(), workspace.revision());
            if let Some((save, folder)) = self
                .writing
                .plan(ui, key, || workspace.saver(destination.clone()))
                .zip(folder)
            {
                plan::show(ui, folder, &save.plan);
            }
        }
        if let Some(save) = self.writing.progress(ui) {
            shared.send(Request::Saved(save, self.next.take()));
            return Flow::Done;
        }
        let ready = self.writing.take_ready();
        let replaces = ready.as_ref().is_some_and(|save| {
            save.overwrites_others || self.target.is_some() && save.plan.count(Change::Replace) > 0
        });
        let verb = if replaces {
            "Replace and save"
        } else {
            "Save the files"
        };
        write_or_cancel(ui, verb, &mut self.writing, ready, |save| {
            save.plan.carry_out()
        })
    }

    fn is_busy(&self) -> bool {
        self.writing.is_running()
    }

    fn take_paths(&mut self, paths: Vec<PathBuf>) {
        if let Some(((folder, _), path)) = self.target.as_mut().zip(paths.first()) {
            *folder = path.to_string_lossy().into();
        }
    }
}
