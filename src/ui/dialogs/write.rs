//! Writes some files into a folder of the user's choice.

use std::path::PathBuf;

use egui::{Id, Ui};

use super::{Dialog, Flow, write_or_cancel};
use crate::ui::request::{Planner, Purpose, Request};
use crate::ui::view::{Shared, View};
use crate::ui::widgets::field::{TextField, path_field, typed_path};
use crate::ui::widgets::plan;
use crate::ui::widgets::writing::Writing;
use crate::workspace::{Change, Plan};

pub struct WriteDialog {
    title: String,
    planner: Planner,
    folder: String,
    writing: Writing<PathBuf, Plan>,
}

impl WriteDialog {
    pub fn new(title: String, planner: Planner, folder: PathBuf) -> Self {
        Self {
            title,
            planner,
            folder: folder.to_string_lossy().into(),
            writing: Writing::default(),
        }
    }
}

impl Dialog for WriteDialog {
    fn title(&self) -> String {
        self.title.clone()
    }

    fn ui(&mut self, ui: &mut Ui, shared: &Shared, _: Option<View<'_>>) -> Flow {
        let field = TextField::new("Folder", Id::unique("write folder")).hint("A folder");
        path_field(ui, shared, field, &mut self.folder, Purpose::FolderField);
        if let Some(folder) = typed_path(&self.folder) {
            let (planner, target) = (self.planner.clone(), folder.clone());
            if let Some(plan) = self
                .writing
                .plan(ui, folder.clone(), || move || planner(&target))
            {
                plan::show(ui, &folder, &plan);
            }
        }
        if self.writing.progress(ui).is_some() {
            shared.send(Request::Say(format!("Exported to {}.", self.folder)));
            return Flow::Done;
        }
        let ready = self.writing.take_ready();
        let verb = if ready
            .as_ref()
            .is_some_and(|plan| plan.count(Change::Replace) > 0)
        {
            "Replace"
        } else {
            "Export"
        };
        write_or_cancel(ui, verb, &mut self.writing, ready, Plan::carry_out)
    }

    fn is_busy(&self) -> bool {
        self.writing.is_running()
    }

    fn take_paths(&mut self, paths: Vec<PathBuf>) {
        self.folder = paths
            .first()
            .map(|path| path.to_string_lossy().into())
            .unwrap_or_default();
    }
}
