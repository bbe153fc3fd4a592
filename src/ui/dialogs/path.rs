//! Asks for a path without the system's dialog, which not every Linux desktop has.

use std::path::PathBuf;

use egui::{Id, Ui};

use super::{Dialog, Flow, buttons};
use crate::ui::request::{Purpose, Request};
use crate::ui::view::{Shared, View};
use crate::ui::widgets::field::{TextField, typed_path};

pub struct PathDialog {
    purpose: Purpose,
    text: String,
    is_new: bool,
}

impl PathDialog {
    pub fn new(purpose: Purpose) -> Self {
        Self {
            purpose,
            text: String::new(),
            is_new: true,
        }
    }
}

impl Dialog for PathDialog {
    fn title(&self) -> String {
        self.purpose.title().into()
    }

    fn ui(&mut self, ui: &mut Ui, shared: &Shared, _: Option<View<'_>>) -> Flow {
        let field = TextField::new("Path", Id::unique("typed path"))
            .hint("Type or paste a path, or drop one on the window");
        field
            .focus(super::is_first_showing(ui, &mut self.is_new))
            .edit(ui, &mut self.text);
        let path = typed_path(&self.text);
        let pressed = buttons(ui, &["OK", "Cancel"], path.is_some());
        if let Some(path) = path.filter(|_| pressed == Some(0)) {
            shared.send(Request::Picked(self.purpose.clone(), vec![path]));
        }
        Flow::done_if(pressed.is_some())
    }

    fn take_paths(&mut self, paths: Vec<PathBuf>) {
        self.text = paths
            .first()
            .map(|path| path.to_string_lossy().into())
            .unwrap_or_default();
    }
}
