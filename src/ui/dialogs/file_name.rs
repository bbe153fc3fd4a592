//! Asks for a file's new name, and renames it.

use std::sync::Arc;

use egui::{Id, Ui};

use super::{Dialog, Flow, is_first_showing, write_or_cancel};
use crate::document::{File, FileId};
use crate::lint::Severity;
use crate::storage::{Error, FileRename, RenamedFile};
use crate::terminal::AppName;
use crate::ui::parts::writing::{Write, Writing};
use crate::ui::request::Request;
use crate::ui::view::{Shared, View};
use crate::ui::widgets;
use crate::ui::widgets::field::TextField;
use crate::words::sentence;

/// The only one that Terminal reads.
const ENDING: &str = ".json";

pub struct FileNameDialog {
    file: FileId,
    name: String,
    /// The field has yet to take the focus.
    is_new: bool,
    writing: Writing<(), FileRename>,
}

impl Write for FileRename {
    type Done = RenamedFile;

    fn write(self: Arc<Self>) -> Result<RenamedFile, Error> {
        self.carry_out()
    }
}

impl FileNameDialog {
    pub fn new(file: &File) -> Self {
        Self {
            file: file.id(),
            name: file.name(),
            is_new: true,
            writing: Writing::default(),
        }
    }

    /// The rename that the field asks for. Says what it does, or why there is none.
    fn rename(&self, ui: &mut Ui, view: View<'_>, file: &File) -> Option<FileRename> {
        let typed = self.name.trim();
        let name = format!("{}{ENDING}", typed.strip_suffix(ENDING).unwrap_or(typed));
        if name == ENDING || name == file.name() {
            widgets::weak_note(
                ui,
                "Terminal loads an app's files in the order of their names.",
            );
            return None;
        }
        let mut refuse = |text: &str| widgets::message(ui, Severity::Error, text, |_| {});
        let name = match name.parse::<AppName>() {
            Ok(name) => name,
            Err(fault) => {
                refuse(&sentence(fault));
                return None;
            }
        };
        let storage = view.workspace.storage();
        let Some(rename) = storage.file_rename(view.document, file, name.as_str().as_ref()) else {
            refuse("Another file has this name.");
            return None;
        };
        let note = if rename.is_on_disk() {
            format!("It becomes {name} on the disk at once. Unsaved edits stay unsaved.")
        } else {
            format!("It will be saved as {name}.")
        };
        widgets::weak_note(ui, note);
        Some(rename)
    }
}

impl Dialog for FileNameDialog {
    fn title(&self) -> String {
        "Rename the file".into()
    }

    fn ui(&mut self, ui: &mut Ui, shared: &Shared, view: Option<View<'_>>) -> Flow {
        let Some(view) = view else { return Flow::Done };
        let Some(file) = view.document.file(self.file) else {
            return Flow::Done;
        };
        TextField::new("New file name", Id::unique("new file name"))
            .focus(is_first_showing(ui, &mut self.is_new))
            .edit(ui, &mut self.name);
        let mut rename = self.rename(ui, view, file);
        if let Some(renamed) = self.writing.progress(ui) {
            shared.send(Request::FileRenamed(renamed));
            return Flow::Done;
        }
        if self.writing.is_running() {
            rename = None;
        }
        write_or_cancel(ui, "Rename", &mut self.writing, rename.map(Arc::new))
    }

    fn is_busy(&self) -> bool {
        self.writing.is_running()
    }
}
