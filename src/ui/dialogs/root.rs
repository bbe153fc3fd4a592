//! Chooses one of Terminal's roots, or any folder.

use std::path::{Path, PathBuf};

use egui::{Id, Ui};

use super::is_first_showing;
use crate::storage::{Places, Scope};
use crate::ui::parts::path_field::{path_field, typed_path};
use crate::ui::request::Purpose;
use crate::ui::view::Shared;
use crate::ui::widgets;
use crate::ui::widgets::field::TextField;

#[derive(Clone, Copy, PartialEq)]
enum RootKind {
    /// One of the folders that Terminal reads.
    Terminal(Scope),
    /// The folder that is typed.
    Other,
}

/// The part of a dialog that asks which Fragments folder is meant. It keeps the typed folder while
/// one of Terminal's is chosen.
pub struct RootChoice {
    kind: RootKind,
    folder: String,
    /// The folder's field has yet to take the focus.
    is_new: bool,
}

impl RootChoice {
    pub fn new(places: &Places, remembered: Option<&Path>) -> Self {
        let kind = match places.root(Scope::User) {
            Some(_) => RootKind::Terminal(Scope::User),
            None => RootKind::Other,
        };
        let folder = match remembered {
            Some(path) => path.to_string_lossy().into(),
            None => String::new(),
        };
        Self {
            kind,
            folder,
            is_new: true,
        }
    }

    /// Returns the root, once there is one.
    pub fn ui(&mut self, ui: &mut Ui, shared: &Shared) -> Option<PathBuf> {
        let places = &shared.this_pc.places;
        self.kind_chips(ui, places);
        if let RootKind::Terminal(scope) = self.kind {
            return places.root(scope);
        }
        let field = TextField::new("Root folder", Id::unique("root folder"))
            .hint("The folder that holds the app folders")
            .focus(is_first_showing(ui, &mut self.is_new));
        path_field(ui, shared, field, &mut self.folder, Purpose::FolderField);
        typed_path(&self.folder)
    }

    /// The root, if it was chosen by hand.
    pub fn chosen(&self) -> Option<PathBuf> {
        match self.kind {
            RootKind::Terminal(_) => None,
            RootKind::Other => typed_path(&self.folder),
        }
    }

    pub fn select(&mut self, places: &Places, root: &Path) {
        let is_root = |&scope: &Scope| places.root(scope).as_deref() == Some(root);
        match Scope::BOTH.into_iter().find(is_root) {
            Some(scope) => self.kind = RootKind::Terminal(scope),
            None => self.take_paths(&[root.into()]),
        }
    }

    pub fn take_paths(&mut self, paths: &[PathBuf]) {
        if let Some(path) = paths.first() {
            self.kind = RootKind::Other;
            self.folder = path.to_string_lossy().into();
        }
    }

    fn kind_chips(&mut self, ui: &mut Ui, places: &Places) {
        let mut choices = Vec::new();
        for scope in Scope::BOTH {
            if places.root(scope).is_some() {
                choices.push((RootKind::Terminal(scope), scope.label()));
            }
        }
        if choices.is_empty() {
            let note = "Terminal's own folders exist only on Windows and under WSL. Choose the \
                        Fragments folder to use; it is remembered.";
            widgets::weak(ui, note);
            return;
        }
        choices.push((RootKind::Other, "Another folder"));
        widgets::chips(ui, &mut self.kind, choices);
    }
}
