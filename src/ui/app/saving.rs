//! Runs saves beside the frame. What a save writes, and when it must ask, is up to the storage.

use std::path::PathBuf;

use super::App;
use super::syncing::Watch;
use super::tasks::Activity;
use crate::storage::{Home, SaveKind, Saved};
use crate::terminal::file_name_from;
use crate::ui::Command;
use crate::ui::dialogs::app_name::AppNameDialog;
use crate::ui::dialogs::save::SaveDialog;
use crate::ui::request::{Next, Request};
use crate::workspace::Workspace;

/// A save that waits for the one under way, which may lack the latest edits.
pub(super) struct QueuedSave {
    kind: SaveKind,
    next: Option<Next>,
}

impl App {
    /// Saves, and then goes on to `next`.
    pub(super) fn save(&mut self, next: Option<Next>) {
        match self.workspace().map(|workspace| workspace.storage().home()) {
            Some(Home::Unsaved) => self.save_as(next),
            Some(_) => self.start_save(SaveKind::InPlace, next),
            None => {}
        }
    }

    pub(super) fn save_as(&mut self, next: Option<Next>) {
        let Some(workspace) = self.workspace() else {
            return;
        };
        if self.lacks_app_name() {
            let again = next.map_or(Request::Run(Command::SaveAs), Request::SaveAndLeave);
            return self.open_dialog(AppNameDialog::before(again));
        }
        let mut folder = self.usual_folder().to_owned();
        if *workspace.storage().home() == Home::Unsaved {
            folder.push(file_name_from(workspace.document().app()));
        }
        self.open_dialog(SaveDialog::elsewhere(workspace.document(), &folder, next));
    }

    pub(super) fn lacks_app_name(&self) -> bool {
        let document = self.workspace().map(Workspace::document);
        document.is_some_and(|document| document.has_placeholder_name())
    }

    pub(super) fn start_queued_save(&mut self) {
        if let Some(QueuedSave { kind, next }) = self.queued_save.take() {
            self.start_save(kind, next);
        }
    }

    pub(super) fn is_saving(&self) -> bool {
        self.is_running(Activity::Saving) || self.is_dialog_writing()
    }

    pub(super) fn note_saved(&mut self, saved: Saved, next: Option<Next>) {
        self.update_workspace(|workspace| workspace.note_saved(saved));
        // The save may have made the folder anew, and the system watches only the old one.
        self.watch = Watch::default();
        self.remember_document();
        self.keep_in_step();
        if let Some(next) = next {
            self.leave(next);
        }
    }

    pub(super) fn note_installed(&mut self, folder: PathBuf, chosen_root: Option<PathBuf>) {
        if chosen_root.is_some() {
            self.preferences.install_root = chosen_root;
        }
        self.notice = "Installed. Restart or reload Terminal to see the change.".into();
        self.with_editor(|editor| editor.panes.trial.last_installed = Some(folder.clone()));
        self.look_at_installed_copy();
        self.survey_pc_again();
        self.update_workspace(Workspace::pin_guids);
        // What was installed of a template is not its text, so that is no save.
        if let Some(workspace) = self.workspace()
            && !workspace
                .document()
                .files()
                .iter()
                .any(|file| file.fragment().is_template())
            && let Some(kind) = workspace.storage().save_after_install(folder)
        {
            self.start_save(kind, None);
        }
    }

    /// A routine save just happens. Any other is shown first.
    fn start_save(&mut self, kind: SaveKind, next: Option<Next>) {
        if self.is_saving() {
            self.queued_save = Some(QueuedSave { kind, next });
            return;
        }
        let Some(editor) = &self.editor else { return };
        let request = editor.view(&self.shared).save_request(kind.clone());
        let work = move || request.carry_out_if_routine();
        self.start_for_document(Activity::Saving, work, |app, outcome| match outcome {
            Ok(Some(saved)) => app.note_saved(saved, next),
            Ok(None) => app.open_dialog(SaveDialog::confirming(kind, next)),
            Err(error) if !error.changed_nothing() => app.fail("The save did not finish", error),
            Err(error) => {
                let comfort = "The old files are whole, and your edits are still here";
                app.fail("Nothing was saved", format!("{error}.\n\n{comfort}"));
            }
        });
    }
}
