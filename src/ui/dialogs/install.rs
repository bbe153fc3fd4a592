//! Installs the fragment into a root.

use std::path::PathBuf;

use egui::Ui;

use super::root::RootChoice;
use super::{Dialog, Flow, write_or_cancel};
use crate::ui::request::Request;
use crate::ui::view::{Shared, View};
use crate::ui::widgets::writing::Writing;
use crate::ui::widgets::{self, plan};
use crate::words::{counted, listed};
use crate::workspace::install::{self, Install};
use crate::workspace::{Change, Finder, Workspace, disk};

pub struct InstallDialog {
    root: RootChoice,
    removes_leftovers: bool,
    is_forced: bool,
    writing: Writing<(PathBuf, bool, u64), Install>,
}

impl InstallDialog {
    pub fn new(root: RootChoice) -> Self {
        Self {
            root,
            removes_leftovers: false,
            is_forced: false,
            writing: Writing::default(),
        }
    }

    fn files(&mut self, ui: &mut Ui, workspace: &Workspace, root: PathBuf) {
        let removes = self.removes_leftovers;
        let planned = self
            .writing
            .plan(ui, (root.clone(), removes, workspace.revision()), || {
                let bundle = workspace.bundler();
                move || {
                    let mut install = install::plan(&root, &bundle()?, &mut Finder::default())?;
                    install
                        .leftovers
                        .iter()
                        .filter(|_| removes)
                        .try_for_each(|path| install.plan.delete(path.clone()))?;
                    Ok(install)
                }
            });
        let Some(install) = planned else { return };
        plan::show(ui, &install.folder, &install.plan);
        let names: Vec<_> = install
            .leftovers
            .iter()
            .map(|path| disk::name_of(path))
            .collect();
        if !names.is_empty() {
            widgets::checkbox(
                ui,
                &mut self.removes_leftovers,
                &format!("Delete {}, which Terminal would load too", listed(&names)),
            );
        }
    }
}

impl Dialog for InstallDialog {
    fn title(&self) -> String {
        "Install the fragment".into()
    }

    fn ui(&mut self, ui: &mut Ui, shared: &Shared, view: Option<View<'_>>) -> Flow {
        let Some(view) = view else { return Flow::Done };
        if let Some(root) = self.root.ui(ui, shared) {
            self.files(ui, view.workspace, root);
        }
        let may_go = plan::error_gate(ui, view, "Install", &mut self.is_forced);
        widgets::weak_note(ui, "Terminal shows the fragment after a restart.");
        if let Some(install) = self.writing.progress(ui) {
            shared.send(Request::Installed {
                folder: install.folder.clone(),
                chosen_root: self.root.chosen(),
            });
            return Flow::Done;
        }
        let ready = self.writing.take_ready();
        let verb = match ready
            .as_ref()
            .map(|install| install.plan.count(Change::Replace))
        {
            Some(replaced @ 1..) => format!("Replace {} and install", counted(replaced, "file")),
            _ => "Install".into(),
        };
        write_or_cancel(
            ui,
            &verb,
            &mut self.writing,
            ready.filter(|_| may_go),
            |install| install.plan.carry_out(),
        )
    }

    fn is_busy(&self) -> bool {
        self.writing.is_running()
    }

    fn take_paths(&mut self, paths: Vec<PathBuf>) {
        self.root.take_paths(&paths);
    }
}
