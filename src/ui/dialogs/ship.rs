//! Installs the fragment into a root, or removes it from one.

use std::path::{Path, PathBuf};

use egui::{Id, Ui};

use super::{Dialog, Flow, buttons};
use crate::lint::Severity;
use crate::terminal::AppName;
use crate::ui::job::Latest;
use crate::ui::request::{Purpose, Request};
use crate::ui::view::{Shared, View};
use crate::ui::widgets;
use crate::ui::widgets::field::{TextField, path_field, typed_path};
use crate::ui::widgets::plan::{self, Writing};
use crate::words::{counted, listed, sentence};
use crate::workspace::install::{self, RESTART_NOTE, Uninstall};
use crate::workspace::{Change, Error, Places, Scope, disk};

/// Chooses one of Terminal's roots, or any folder.
struct RootChoice {
    scope: Option<Scope>,
    folder: String,
    is_new: bool,
}

impl RootChoice {
    fn new(places: &Places, remembered: Option<&Path>) -> Self {
        let folder = remembered.map(|path| path.to_string_lossy().into()).unwrap_or_default();
        Self { scope: places.root(Scope::User).map(|_| Scope::User), folder, is_new: true }
    }

    fn ui(&mut self, ui: &mut Ui, shared: &Shared) -> Option<PathBuf> {
        let places = &shared.this_pc.places;
        let scopes: Vec<_> = Scope::BOTH
            .into_iter()
            .filter(|&scope| places.root(scope).is_some())
            .map(|scope| (Some(scope), scope.label()))
            .collect();
        if scopes.is_empty() {
            widgets::weak(
                ui,
                "Terminal's own folders exist only on Windows and under WSL. Choose the Fragments folder to use; it is remembered.",
            );
        } else {
            widgets::chips(ui, &mut self.scope, scopes.into_iter().chain([(None, "Another folder")]));
        }
        if let Some(scope) = self.scope {
            return places.root(scope);
        }
        let field =
            TextField::new("Root folder", Id::unique("root folder")).hint("The folder that holds the app folders");
        path_field(
            ui,
            shared,
            field.focus(super::is_first_showing(ui, &mut self.is_new)),
            &mut self.folder,
            Purpose::FolderField,
        );
        typed_path(&self.folder)
    }

    fn chosen(&self) -> Option<PathBuf> {
        typed_path(&self.folder).filter(|_| self.scope.is_none())
    }

    fn take_paths(&mut self, paths: &[PathBuf]) {
        if let Some(path) = paths.first() {
            (self.scope, self.folder) = (None, path.to_string_lossy().into());
        }
    }
}

pub struct InstallDialog {
    root: RootChoice,
    removes_leftovers: bool,
    is_forced: bool,
    planned: Latest<(PathBuf, bool, u64, u32), Result<install::Install, String>>,
    under_way: PathBuf,
    writing: Writing,
}

impl InstallDialog {
    pub fn new(places: &Places, remembered: Option<&Path>) -> Self {
        let (planned, under_way, writing) = Default::default();
        Self {
            root: RootChoice::new(places, remembered),
            removes_leftovers: false,
            is_forced: false,
            planned,
            under_way,
            writing,
        }
    }
}

impl Dialog for InstallDialog {
    fn title(&self) -> String {
        "Install the fragment".into()
    }

    fn ui(&mut self, ui: &mut Ui, shared: &Shared, view: Option<View<'_>>) -> Flow {
        let Some(view) = view else { return Flow::Done };
        let (workspace, removes, mut ready) = (view.workspace, self.removes_leftovers, None);
        if let Some(root) = self.root.ui(ui, shared) {
            let (planned, is_current) = self.planned.get(
                ui.ctx(),
                (root.clone(), removes, workspace.revision(), self.writing.attempts),
                || {
                    let (bundle, root) = (workspace.bundler(), root.clone());
                    let plan = move || -> Result<_, Error> {
                        let mut install = install::plan(&root, &bundle()?)?;
                        install
                            .leftovers
                            .iter()
                            .filter(|_| removes)
                            .try_for_each(|path| install.plan.delete(path.clone()))?;
                        Ok(install)
                    };
                    move || plan().map_err(|error| error.to_string())
                },
            );
            let install = planned.and_then(|it| it.as_ref().ok());
            plan::show(ui, install.map_or(&root, |it| &it.folder), planned.map(|it| it.as_ref().map(|it| &it.plan)));
            if let Some(install) = install.filter(|it| !it.leftovers.is_empty()) {
                let names: Vec<_> = install.leftovers.iter().map(|path| disk::name_of(path)).collect();
                ui.checkbox(
                    &mut self.removes_leftovers,
                    format!("Delete {}, which Terminal would load too", listed(&names)),
                );
            }
            ready = install.filter(|_| is_current && !self.writing.is_running());
        }
        let may_go = plan::error_gate(ui, view, "Install", &mut self.is_forced);
        widgets::weak_note(ui, "Terminal shows the fragment after a restart.");
        if self.writing.show(ui) {
            shared.send(Request::Installed { folder: self.under_way.clone(), chosen_root: self.root.chosen() });
            return Flow::Done;
        }
        let verb = match ready.map(|it| it.plan.count(Change::Replace)) {
            Some(replaced @ 1..) => format!("Replace {} and install", counted(replaced, "file")),
            _ => "Install".into(),
        };
        let pressed = buttons(ui, &[&verb, "Cancel"], ready.is_some() && may_go);
        if let Some(install) = ready.filter(|_| pressed == Some(0)) {
            let plan = install.plan.clone();
            self.under_way.clone_from(&install.folder);
            self.writing.start(ui, move || plan.carry_out());
        }
        Flow::done_if(pressed == Some(1) && !self.is_busy())
    }

    fn is_busy(&self) -> bool {
        self.writing.is_running()
    }

    fn take_paths(&mut self, paths: Vec<PathBuf>) {
        self.root.take_paths(&paths);
    }
}

pub struct UninstallDialog {
    root: RootChoice,
    planned: Latest<(PathBuf, u32), Result<Option<Uninstall>, String>>,
    writing: Writing,
}

impl UninstallDialog {
    pub fn new(places: &Places, remembered: Option<&Path>) -> Self {
        Self { root: RootChoice::new(places, remembered), planned: Latest::default(), writing: Writing::default() }
    }
}

impl Dialog for UninstallDialog {
    fn title(&self) -> String {
        "Uninstall the fragment".into()
    }

    fn ui(&mut self, ui: &mut Ui, shared: &Shared, view: Option<View<'_>>) -> Flow {
        let Some(view) = view else { return Flow::Done };
        let (app, mut ready) = (view.workspace.app(), None);
        if let Some(root) = self.root.ui(ui, shared) {
            let name = app.parse::<AppName>().map_err(|cause| Error::AppName { name: app.into(), cause });
            let (planned, is_current) = self.planned.get(ui.ctx(), (root.clone(), self.writing.attempts), || {
                move || name.and_then(|name| Uninstall::plan(&root, &name)).map_err(|error| error.to_string())
            });
            match planned {
                Some(Ok(Some(uninstall))) => {
                    plan::paths(
                        ui,
                        &uninstall.folder,
                        uninstall.files.iter().map(|path| (path.as_path(), Change::Delete.word())),
                    );
                    if view.workspace.home().folder() == Some(&uninstall.folder) {
                        widgets::message(
                            ui,
                            Severity::Warning,
                            "The open fragment is saved in this folder. Its JSON stays in the window, and its media is deleted.",
                            |_| {},
                        );
                    }
                    ready = Some(uninstall).filter(|_| is_current && !self.writing.is_running());
                }
                Some(Ok(None)) => _ = widgets::weak(ui, format!("{app} is not installed there.")),
                Some(Err(cause)) => widgets::message(ui, Severity::Error, &sentence(cause), |_| {}),
                None => _ = widgets::weak_note(ui, "Looking at the folder…"),
            }
        }
        if self.writing.show(ui) {
            shared.send(Request::Uninstalled);
            shared.send(Request::Say(format!("{app} was uninstalled. {RESTART_NOTE}")));
            return Flow::Done;
        }
        let pressed = buttons(ui, &["Uninstall", "Cancel"], ready.is_some());
        if let Some(uninstall) = ready.filter(|_| pressed == Some(0)).cloned() {
            self.writing.start(ui, move || uninstall.carry_out());
        }
        Flow::done_if(pressed == Some(1) && !self.is_busy())
    }

    fn is_busy(&self) -> bool {
        self.writing.is_running()
    }

    fn take_paths(&mut self, paths: Vec<PathBuf>) {
        self.root.take_paths(&paths);
    }
}
