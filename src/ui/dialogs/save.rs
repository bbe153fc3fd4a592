//! "Save as", and any save that needs a look first.

use std::path::PathBuf;

use egui::{Id, Ui};

use super::{Dialog, Flow, buttons};
use crate::lint::Severity;
use crate::ui::job::Latest;
use crate::ui::request::{Next, Purpose, Request};
use crate::ui::view::{Shared, View};
use crate::ui::widgets;
use crate::ui::widgets::field::{TextField, path_field, typed_path};
use crate::ui::widgets::form::Row;
use crate::ui::widgets::plan::{self, Writing};
use crate::workspace::{Change, Destination, Save, Scope, Workspace, disk};

pub struct SaveDialog {
    /// The folder and the file's name as typed. `None` saves the document where it is.
    target: Option<(String, String)>,
    next: Option<Next>,
    planned: Latest<(Option<Destination>, u64, u32), Result<Save, String>>,
    under_way: Option<Save>,
    writing: Writing,
    is_new: bool,
}

impl SaveDialog {
    pub fn in_place(next: Option<Next>) -> Self {
        Self {
            target: None,
            next,
            planned: Latest::default(),
            under_way: None,
            writing: Writing::default(),
            is_new: true,
        }
    }

    pub fn elsewhere(workspace: &Workspace, folder: PathBuf, next: Option<Next>) -> Self {
        Self {
            target: Some((folder.to_string_lossy().into(), disk::name_of(&workspace.files()[0].path))),
            ..Self::in_place(next)
        }
    }

    /// `None` until the fields name a place.
    fn destination(&mut self, ui: &mut Ui, view: View<'_>) -> Option<Option<Destination>> {
        let Some((folder, name)) = &mut self.target else { return Some(None) };
        Row::new("Folder", "").show(ui, |ui| {
            let field = TextField::new("Folder", Id::unique("save folder"))
                .focus(super::is_first_showing(ui, &mut self.is_new));
            path_field(ui, view.shared, field, folder, Purpose::FolderField);
            if let Some(root) = view.shared.this_pc.places.root(Scope::User)
                && widgets::small_link(ui, "Use Terminal's folder for this user").clicked()
            {
                *folder = root.join(crate::terminal::file_name_from(view.workspace.app())).to_string_lossy().into();
            }
        });
        let is_single = view.workspace.files().len() == 1;
        if is_single {
            Row::new("File name", "").show(ui, |ui| {
                TextField::new("File name", Id::unique("save name")).edit(ui, name);
                if name.contains('.') && !name.trim().ends_with(".json") {
                    widgets::message(ui, Severity::Warning, "Terminal reads only files that end in .json.", |_| {});
                }
            });
        }
        let file_name = if name.contains('.') { name.trim().into() } else { format!("{}.json", name.trim()) };
        typed_path(folder)
            .filter(|_| !name.trim().is_empty())
            .map(|folder| Some(Destination { folder, file_name: is_single.then_some(file_name) }))
    }
}

impl Dialog for SaveDialog {
    fn title(&self) -> String {
        if self.target.is_some() { "Save as" } else { "Save these files?" }.into()
    }

    fn width(&self) -> f32 {
        600.0
    }

    fn ui(&mut self, ui: &mut Ui, shared: &Shared, view: Option<View<'_>>) -> Flow {
        let Some(view) = view else { return Flow::Done };
        let (workspace, mut ready) = (view.workspace, None);
        if let Some(destination) = self.destination(ui, view) {
            let folder = destination
                .as_ref()
                .map(|it| it.folder.clone())
                .or(workspace.home().folder().map(PathBuf::from))
                .unwrap_or_default();
            let (planned, is_current) =
                self.planned.get(ui.ctx(), (destination.clone(), workspace.revision(), self.writing.attempts), || {
                    let saver = workspace.saver(destination);
                    move || saver().map_err(|error| error.to_string())
                });
            plan::show(ui, &folder, planned.map(|it| it.as_ref().map(|save| &save.plan)));
            ready = planned.and_then(|it| it.as_ref().ok()).filter(|_| is_current && !self.writing.is_running());
        }
        if self.writing.show(ui)
            && let Some(save) = self.under_way.take()
        {
            shared.send(Request::Saved(Box::new(save), self.next.take()));
            return Flow::Done;
        }
        let replaces = ready.is_some_and(|save| {
            save.overwrites_others || self.target.is_some() && save.plan.count(Change::Replace) > 0
        });
        let pressed =
            buttons(ui, &[if replaces { "Replace and save" } else { "Save the files" }, "Cancel"], ready.is_some());
        if let Some(save) = ready.filter(|_| pressed == Some(0)) {
            let plan = save.plan.clone();
            self.under_way = Some(save.clone());
            self.writing.start(ui, move || plan.carry_out());
        }
        Flow::done_if(pressed == Some(1) && !self.is_busy())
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
