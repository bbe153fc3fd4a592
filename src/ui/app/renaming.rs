//! Renames what is selected, and moves it into a group or out of one.

use super::App;
use super::tasks::Activity;
use crate::document::{Change, Item, Landing, NameChange};
use crate::storage::{RenamedFile, disk};
use crate::ui::dialogs::file_name::FileNameDialog;
use crate::ui::editor::Editor;
use crate::ui::request::Selection;
use crate::words::sentence;

/// Finds the place that a command moves an item to.
type FindLanding = fn(Item<'_>) -> Option<Landing>;

impl App {
    pub(super) fn can_rename(editor: &Editor) -> bool {
        match editor.selected_item() {
            Some(item) => item.has_own_name(),
            None => matches!(editor.selection(), Selection::File(_)),
        }
    }

    /// A file is renamed in a dialog, and an item in its form.
    pub(super) fn rename(&mut self) {
        let Some(editor) = &mut self.editor else {
            return;
        };
        if editor.selected_item().is_some() {
            return editor.focus_form();
        }
        let dialog = FileNameDialog::new(editor.file());
        self.open_dialog(dialog);
    }

    pub(super) fn note_file_renamed(&mut self, renamed: RenamedFile) {
        self.notice = format!("Renamed to {}.", disk::name_of(&renamed.to));
        self.preferences.forget(&renamed.from);
        self.update_workspace(|workspace| workspace.note_renamed(renamed));
        self.remember_document();
    }

    /// Each waits for whatever else is writing, the rename before it included.
    pub(super) fn start_queued_renames(&mut self) {
        while !self.is_saving()
            && let Some(rename) = self.queued_renames.pop_front()
        {
            self.start_rename(&rename);
        }
    }

    fn start_rename(&mut self, NameChange { file, from, to }: &NameChange) {
        let Some(workspace) = self.workspace() else {
            return;
        };
        let document = workspace.document();
        let Some(file) = document.file(*file) else {
            return;
        };
        // Save as may have given it another name since, or the last rename may have failed.
        if file.path().file_name() != Some(from) {
            self.notice = format!("{} keeps its name.", file.name());
            return;
        }
        let Some(rename) = workspace.storage().file_rename(document, file, to) else {
            let cause = format!("another file is named {} now", to.display());
            self.fail_to_rename(cause);
            return;
        };
        let work = move || rename.carry_out();
        self.start_for_document(Activity::Saving, work, |app, outcome| match outcome {
            Ok(renamed) => app.note_file_renamed(renamed),
            Err(error) => app.fail_to_rename(error),
        });
    }

    /// The step counts as taken, or a name that stays in use would bar all the steps beyond it.
    fn fail_to_rename(&self, cause: impl ToString) {
        let advice = "Undo and redo go on with the next step. To try again, press F2 on the file";
        let text = format!("{}\n\n{advice}", sentence(cause));
        self.fail("The file was not renamed", text);
    }

    pub(super) fn move_selected(&mut self, find_landing: FindLanding) {
        if let Some(item) = self.editor.as_ref().and_then(Editor::selected_item)
            && let Some(landing) = find_landing(item)
        {
            self.apply(Change::MoveTo(item.id, landing));
        }
    }
}
