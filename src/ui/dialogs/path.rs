//! Asks for a path without the system's dialog, which not every Linux desktop has.

use std::path::PathBuf;

use egui::{Id, Ui};

use super::{Dialog, Flow, buttons, is_first_showing};
use crate::ui::parts::path_field::typed_path;
use crate::ui::request::{Purpose, Request};
use crate::ui::view::{Shared, View};
use crate::ui::widgets::field::TextField;

/// Keeps the typed path, and what it is wanted for.
pub struct PathDialog {
    purpose: Purpose,
    text: String,
    /// The field has yet to take the focus.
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
        TextField::new("Path", Id::unique("typed path"))
            .hint("Type or paste a path, or drop one on the window")
            .focus(is_first_showing(ui, &mut self.is_new))
            .edit(ui, &mut self.text);
        let path = typed_path(&self.text);
        let pressed = buttons(ui, &["OK", "Cancel"], path.is_some());
        if pressed == Some(0)
            && let Some(path) = path
        {
            shared.send(Request::Picked(self.purpose.clone(), vec![path]));
        }
        Flow::done_if(pressed.is_some())
    }

    fn take_paths(&mut self, paths: Vec<PathBuf>) {
        self.text = match paths.first() {
            Some(path) => path.to_string_lossy().into(),
            None => String::new(),
        };
    }
}
