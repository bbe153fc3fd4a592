//! Chooses one of Terminal's roots, or any folder.

use std::path::{Path, PathBuf};

use egui::{Id, Ui};

use crate::ui::request::Purpose;
use crate::ui::view::Shared;
use crate::ui::widgets;
use crate::ui::widgets::field::{TextField, path_field, typed_path};
use crate::workspace::{Places, Scope};

pub struct RootChoice {
    scope: Option<Scope>,
    folder: String,
    is_new: bool,
}

impl RootChoice {
    pub fn new(places: &Places, remembered: Option<&Path>) -> Self {
        let folder = remembered
            .map(|path| path.to_string_lossy().into())
            .unwrap_or_default();
        Self {
            scope: places.root(Scope::User).map(|_| Scope::User),
            folder,
            is_new: true,
        }
    }

    pub fn ui(&mut self, ui: &mut Ui, shared: &Shared) -> Option<PathBuf> {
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
            widgets::chips(
                ui,
                &mut self.scope,
                scopes.into_iter().chain([(None, "Another folder")]),
            );
        }
        if let Some(scope) = self.scope {
            return places.root(scope);
        }
        let field = TextField::new("Root folder", Id::unique("root folder"))
            .hint("The folder that holds the app folders");
        path_field(
            ui,
            shared,
            field.focus(super::is_first_showing(ui, &mut self.is_new)),
            &mut self.folder,
            Purpose::FolderField,
        );
        typed_path(&self.folder)
    }

    /// The root, if it was chosen by hand.
    pub fn chosen(&self) -> Option<PathBuf> {
        typed_path(&self.folder).filter(|_| self.scope.is_none())
    }

    pub fn take_paths(&mut self, paths: &[PathBuf]) {
        if let Some(path) = paths.first() {
            (self.scope, self.folder) = (None, path.to_string_lossy().into());
        }
    }
}
