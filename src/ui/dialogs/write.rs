//! Writes some files into a folder of the user's choice.

use std::path::PathBuf;

use egui::{Id, Ui};

use super::{Dialog, Flow, buttons};
use crate::ui::job::Latest;
use crate::ui::request::{Planner, Purpose, Request};
use crate::ui::view::{Shared, View};
use crate::ui::widgets::field::{TextField, path_field, typed_path};
use crate::ui::widgets::plan::{self, Writing};
use crate::workspace::{Change, Plan};

pub struct WriteDialog {
    title: String,
    planner: Planner,
    folder: String,
    planned: Latest<(PathBuf, u32), Result<Plan, String>>,
    writing: Writing,
}

impl WriteDialog {
    pub fn new(title: String, planner: Planner, folder: PathBuf) -> Self {
        Self {
            title,
            planner,
            folder: folder.to_string_lossy().into(),
            planned: Latest::default(),
            writing: Writing::default(),
        }
    }
}

impl Dialog for WriteDialog {
    fn title(&self) -> String {
        self.title.clone()
    }

    fn ui(&mut self, ui: &mut Ui, shared: &Shared, _: Option<View<'_>>) -> Flow {
        path_field(
            ui,
            shared,
            TextField::new("Folder", Id::unique("write folder")).hint("A folder"),
            &mut self.folder,
            Purpose::FolderField,
        );
        let mut ready = None;
        if let Some(folder) = typed_path(&self.folder) {
            let (planner, target) = (self.planner.clone(), folder.clone());
            let (planned, is_current) = self.planned.get(ui.ctx(), (folder.clone(), self.writing.attempts), || {
                move || planner(&target).map_err(|error| error.to_string())
            });
            plan::show(ui, &folder, planned.map(Result::as_ref));
            ready = planned.and_then(|it| it.as_ref().ok()).filter(|_| is_current && !self.writing.is_running());
        }
        if self.writing.show(ui) {
            shared.send(Request::Say(format!("Exported to {}.", self.folder)));
            return Flow::Done;
        }
        let verb = if ready.is_some_and(|plan| plan.count(Change::Replace) > 0) { "Replace" } else { "Export" };
        let pressed = buttons(ui, &[verb, "Cancel"], ready.is_some());
        if let Some(plan) = ready.filter(|_| pressed == Some(0)).cloned() {
            self.writing.start(ui, move || plan.carry_out());
        }
        Flow::done_if(pressed == Some(1) && !self.is_busy())
    }

    fn is_busy(&self) -> bool {
        self.writing.is_running()
    }

    fn take_paths(&mut self, paths: Vec<PathBuf>) {
        self.folder = paths.first().map(|path| path.to_string_lossy().into()).unwrap_or_default();
    }
}
