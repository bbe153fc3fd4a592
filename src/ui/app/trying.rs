//! Trying the fragment in the real Terminal: reloading it, opening it, and following each save.

use std::path::Path;
use std::time::Duration;

use super::App;
use super::tasks::Activity;
use crate::lint::Severity;
use crate::storage::{Error, disk, running};
use crate::terminal::Guid;
use crate::words::sentence;

const NO_TERMINAL: &str = "Terminal was not found: no copy of it has a settings.json on this PC.";
/// A running Terminal knows a new profile only once it has reloaded.
const RELOAD_TIME: Duration = Duration::from_millis(400);

impl App {
    /// The app folder of the document's installed copy.
    pub(super) fn installed_copy(&self) -> Option<&Path> {
        let editor = self.editor.as_ref()?;
        editor.panes.trial.folder(editor.view(&self.shared))
    }

    /// The profile that "Open in Terminal" opens.
    pub(super) fn profile_to_open(&self) -> Option<Guid> {
        self.installed_copy()?;
        let profile = self.editor.as_ref()?.current_profile()?;
        profile.as_stub()?.target()
    }

    pub(super) fn reload_terminal(&mut self) {
        let places = self.shared.this_pc.places.clone();
        let reload = move || running::reload(&places);
        self.start(Activity::Background, reload, |app, result| match result {
            Ok(0) => app.notice = NO_TERMINAL.into(),
            Ok(_) => app.notice = "Terminal reads the fragments again.".into(),
            Err(error) => app.fail("Terminal was not reloaded", error),
        });
    }

    pub(super) fn open_in_terminal(&mut self) {
        let Some(profile) = self.profile_to_open() else {
            return;
        };
        let places = self.shared.this_pc.places.clone();
        let open = move || -> Result<bool, Error> {
            if running::reload(&places)? == 0 {
                return Ok(false);
            }
            std::thread::sleep(RELOAD_TIME);
            running::open_profile(&places, profile)?;
            Ok(true)
        };
        self.start(Activity::Background, open, |app, result| match result {
            Ok(false) => app.notice = NO_TERMINAL.into(),
            Ok(true) => app.notice = "Opened in Terminal.".into(),
            Err(error) => app.fail("Terminal was not opened", error),
        });
    }

    pub(super) fn keeps_in_step(&self) -> bool {
        let editor = self.editor.as_ref();
        editor.is_some_and(|editor| editor.panes.trial.keeps_in_step)
    }

    pub(super) fn toggle_keeping_in_step(&mut self) {
        self.with_editor(|editor| editor.panes.trial.keeps_in_step ^= true);
    }

    /// After a save, brings the installed copy and Terminal up to date, if the switch is on.
    pub(super) fn keep_in_step(&mut self) {
        let (Some(editor), Some(folder)) = (&self.editor, self.installed_copy()) else {
            return;
        };
        if !self.keeps_in_step() {
            return;
        }
        let view = editor.view(&self.shared);
        if view.analysis.findings().count(Severity::Error) > 0 {
            self.notice = "Saved. Terminal is not updated while the fragment has errors.".into();
            return;
        }
        let is_saved_there = view.workspace.storage().home().folder() == Some(folder);
        let install = view.install_into(disk::folder_of(folder));
        let places = self.shared.this_pc.places.clone();
        let update = move || {
            if !is_saved_there {
                let (install, _) = install.plan()?;
                install.plan.carry_out()?;
            }
            running::reload(&places)
        };
        // As a save, it makes the next one wait, so that an older text never lands last.
        self.start_for_document(Activity::Saving, update, |app, result| {
            app.look_at_installed_copy();
            app.notice = match result {
                Ok(0) => "Saved, and the installed copy is updated.".into(),
                Ok(_) => "Saved, and Terminal is updated.".into(),
                Err(error) => format!("Saved, but Terminal is not updated. {}", sentence(error)),
            };
        });
    }

    pub(super) fn look_at_installed_copy(&mut self) {
        self.with_editor(|editor| editor.panes.trial.look_again());
    }

    /// Keeps the folder that `${app.dir}` is tried with, for this app on this PC.
    pub(super) fn set_app_dir(&mut self, folder: String) {
        let Some(editor) = &self.editor else { return };
        let app = editor.document().app().to_owned();
        if folder.trim().is_empty() {
            self.preferences.app_dirs.remove(&app);
        } else {
            self.preferences.app_dirs.insert(app, folder);
        }
        self.shared.app_dirs.clone_from(&self.preferences.app_dirs);
    }

    pub(super) fn note_uninstalled(&mut self, folder: &Path) {
        self.survey_pc_again();
        self.with_editor(|editor| editor.panes.trial.keeps_in_step = false);
        self.update_workspace(|workspace| workspace.note_removed(folder));
    }
}
