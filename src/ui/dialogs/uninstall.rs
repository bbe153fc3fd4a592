//! Removes the fragment from a root.

use std::path::PathBuf;
use std::sync::Arc;

use egui::Ui;

use super::root::RootChoice;
use super::{Dialog, Flow, write_or_cancel};
use crate::lint::Severity;
use crate::ship::install::{RESTART_NOTE, Uninstall};
use crate::storage::{Error, scan};
use crate::ui::parts::plan;
use crate::ui::parts::writing::{Write, Writing};
use crate::ui::request::Request;
use crate::ui::view::{Shared, View};
use crate::ui::widgets;

pub struct UninstallDialog {
    root: RootChoice,
    /// For a root. The plan is `None` if the app is not there.
    writing: Writing<PathBuf, Option<Uninstall>>,
}

impl Write for Option<Uninstall> {
    /// The folder that was removed.
    type Done = Option<PathBuf>;

    fn write(self: Arc<Self>) -> Result<Self::Done, Error> {
        let Some(uninstall) = &*self else {
            return Ok(None);
        };
        uninstall.plan.carry_out()?;
        Ok(Some(uninstall.folder.clone()))
    }
}

impl UninstallDialog {
    pub fn new(root: RootChoice) -> Self {
        Self {
            root,
            writing: Writing::default(),
        }
    }

    fn files(&mut self, ui: &mut Ui, view: View<'_>, root: PathBuf) {
        let app = view.document.app();
        let planned = self.writing.plan(ui, root.clone(), || {
            let app = app.to_owned();
            move || {
                let uninstall = Uninstall::from_root(&root, &app)?;
                if let Some(uninstall) = &uninstall {
                    scan::expect_installed(&uninstall.folder)?;
                }
                Ok(uninstall)
            }
        });
        let Some(planned) = planned else { return };
        let Some(uninstall) = &*planned else {
            widgets::weak(ui, format!("{app} is not installed there."));
            return;
        };
        plan::show(ui, &uninstall.folder, &uninstall.plan);
        if view.workspace.storage().home().folder() == Some(&uninstall.folder) {
            let text = "The open fragment is saved in this folder. Its JSON stays in the window, \
                        and its media is deleted.";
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
            self.files(ui, view, root);
        }
        if let Some(Some(folder)) = self.writing.progress(ui) {
            let app = view.document.app();
            shared.send(Request::Uninstalled(folder));
            shared.send(Request::Say(format!(
                "{app} was uninstalled. {RESTART_NOTE}"
            )));
            return Flow::Done;
        }
        let ready = self
            .writing
            .take_ready()
            .filter(|planned| planned.is_some());
        write_or_cancel(ui, "Uninstall", &mut self.writing, ready)
    }

    fn is_busy(&self) -> bool {
        self.writing.is_running()
    }

    fn take_paths(&mut self, paths: Vec<PathBuf>) {
        self.root.take_paths(&paths);
    }
}
