//! Removes the fragment from a root.

use std::path::PathBuf;

use egui::Ui;

use super::root::RootChoice;
use super::{Dialog, Flow, write_or_cancel};
use crate::lint::Severity;
use crate::ui::request::Request;
use crate::ui::view::{Shared, View};
use crate::ui::widgets::writing::Writing;
use crate::ui::widgets::{self, plan};
use crate::workspace::install::{RESTART_NOTE, Uninstall};
use crate::workspace::{Change, Error, Workspace};

pub struct UninstallDialog {
    root: RootChoice,
    /// The plan is `None` if the app is not there.
    writing: Writing<PathBuf, Option<Uninstall>>,
}

impl UninstallDialog {
    pub fn new(root: RootChoice) -> Self {
        Self {
            root,
            writing: Writing::default(),
        }
    }

    fn files(&mut self, ui: &mut Ui, workspace: &Workspace, root: PathBuf) {
        let app = workspace.app();
        let name = app.parse().map_err(|cause| Error::AppName {
            name: app.into(),
            cause,
        });
        let Some(planned) = self
            .writing
            .plan(ui, root.clone(), || move || Uninstall::plan(&root, &name?))
        else {
            return;
        };
        let Some(Uninstall { folder, files }) = &*planned else {
            widgets::weak(ui, format!("{app} is not installed there."));
            return;
        };
        plan::paths(
            ui,
            folder,
            files.iter().map(|path| (path.as_path(), Change::Delete)),
        );
        if workspace.home().folder() == Some(folder) {
            let text = "The open fragment is saved in this folder. Its JSON stays in the window, and its media is deleted.";
            widgets::message(ui, Severity::Warning, text, |_| {});
        }
    }
}

impl Dialog for UninstallDialog {
    fn title(&self) -> String {
        "Uninstall the fragment".into()
    }

    fn ui(&mut self, ui: &mut Ui, shared: &Shared, view: Option<View<'_>>) -> Flow {
        let Some(view) = view else { return Flow::Done };
        if let Some(root) = self.root.ui(ui, shared) {
            self.files(ui, view.workspace, root);
        }
        if self.writing.progress(ui).is_some() {
            shared.send(Request::Uninstalled);
            shared.send(Request::Say(format!(
                "{} was uninstalled. {RESTART_NOTE}",
                view.workspace.app()
            )));
            return Flow::Done;
        }
        let ready = self
            .writing
            .take_ready()
            .filter(|planned| planned.is_some());
        write_or_cancel(ui, "Uninstall", &mut self.writing, ready, |it| {
            Ok(it.iter().try_for_each(Uninstall::carry_out)?)
        })
    }

    fn is_busy(&self) -> bool {
        self.writing.is_running()
    }

    fn take_paths(&mut self, paths: Vec<PathBuf>) {
        self.root.take_paths(&paths);
    }
}
