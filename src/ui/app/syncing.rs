//! Looks at the disk beside the frame, and tells the user what other programs did there.

use std::path::PathBuf;
use std::time::Duration;

use super::App;
use super::tasks::Activity;
use crate::document::{Change, FileId};
use crate::storage::{Observation, OutsideChange, disk, project};
use crate::ui::dialogs::conflict::ConflictDialog;
use crate::ui::watcher::FolderWatcher;
use crate::ui::widgets::field::drop_drafts;
use crate::words::sentence;

/// Many programs save by deleting and writing anew, and the moment between is not worth telling.
const SETTLING_TIME: Duration = Duration::from_millis(60);

/// The watch over the document's folder.
#[derive(Default)]
pub(super) enum Watch {
    #[default]
    Off,
    Starting(PathBuf),
    On(FolderWatcher),
}

impl Watch {
    pub fn assume_change(&self) {
        if let Self::On(watcher) = self {
            watcher.assume_change();
        }
    }
}

impl App {
    pub(super) fn look_at_disk(&mut self) {
        // A look must not fall between a plan and its write, or change what a dialog asks about.
        let is_idle = self.dialogs.is_empty() && self.tasks.is_empty();
        match &self.watch {
            Watch::Off => self.start_watching(),
            Watch::On(watcher) if is_idle && watcher.take_change() => self.inspect(),
            Watch::On(_) | Watch::Starting(_) => {}
        }
        self.find_wanted_media();
    }

    pub(super) fn take_theirs(&mut self, file: FileId) {
        if let Some(editor) = &mut self.editor {
            editor.update_from_outside(|workspace| workspace.take_theirs(file));
        }
        self.notice = "Loaded from the disk. Undo brings your text back.".into();
        drop_drafts(&self.ctx);
    }

    pub(super) fn keep_both(&mut self, file: FileId, merge: Change) {
        let Some(editor) = &mut self.editor else {
            return;
        };
        match editor.update_from_outside(|workspace| workspace.keep_both(file, merge)) {
            Ok(()) => self.notice = "The file has both sets of changes now.".into(),
            Err(refusal) => self.fail("Nothing was merged", refusal),
        }
        drop_drafts(&self.ctx);
    }

    fn start_watching(&mut self) {
        let home = self.workspace().map(|workspace| workspace.storage().home());
        let Some(folder) = home.and_then(|home| home.folder()).map(PathBuf::from) else {
            return;
        };
        self.watch = Watch::Starting(folder.clone());
        let ctx = self.ctx.clone();
        let start = move || (FolderWatcher::new(&ctx, &folder), folder);
        self.start(Activity::Background, start, |app, (watcher, folder)| {
            if matches!(&app.watch, Watch::Starting(wanted) if *wanted == folder) {
                app.watch = Watch::On(watcher);
            }
        });
    }

    fn find_wanted_media(&mut self) {
        if !self.is_running(Activity::FindingMedia)
            && let Some(workspace) = self.workspace()
            && let Some(search) = workspace.storage().media_search()
        {
            self.start_for_document(
                Activity::FindingMedia,
                || search.run(),
                |app, answers| {
                    app.update_workspace(|workspace| workspace.learn_media(answers));
                },
            );
        }
    }

    fn inspect(&mut self) {
        let Some(workspace) = self.workspace() else {
            return;
        };
        let Some(inspection) = workspace.storage().inspection(workspace.document()) else {
            return;
        };
        let look = move || {
            std::thread::sleep(SETTLING_TIME);
            inspection.run()
        };
        self.start_for_document(Activity::Background, look, Self::sync);
    }

    fn sync(&mut self, observation: Observation) {
        if self.is_saving() || !self.dialogs.is_empty() {
            // What was seen may be half of our own save. The folder is looked at again later.
            self.watch.assume_change();
            return;
        }
        let Some(editor) = &mut self.editor else {
            return;
        };
        let changes = editor.update_from_outside(|workspace| workspace.sync(observation));
        self.tell_of(changes);
    }

    fn tell_of(&mut self, changes: Vec<OutsideChange>) {
        let Some(editor) = &self.editor else { return };
        let name_of = |id| {
            editor
                .document()
                .file(id)
                .map(|file| file.name())
                .unwrap_or_default()
        };
        let mut conflicts = Vec::new();
        for change in changes {
            self.notice = match change {
                OutsideChange::Conflict(file) => {
                    conflicts.push(file);
                    continue;
                }
                OutsideChange::Reloaded(file) => {
                    if file == editor.file().id() {
                        drop_drafts(&self.ctx);
                    }
                    format!(
                        "Reloaded {}, since another program changed it.",
                        name_of(file)
                    )
                }
                OutsideChange::Renamed(file) => {
                    format!("Another program renamed a file to {}.", name_of(file))
                }
                OutsideChange::Added(path) => {
                    format!("Another program added {}.", disk::name_of(&path))
                }
                OutsideChange::Deleted(path) => {
                    format!("Another program deleted {}.", disk::name_of(&path))
                }
                OutsideChange::Project => {
                    drop_drafts(&self.ctx);
                    format!("Another program changed {}.", project::FILE_NAME)
                }
                OutsideChange::FaultyProject(cause) => sentence(cause),
                OutsideChange::Unreadable(cause) => sentence(cause),
                OutsideChange::Orphaned(file) => format!(
                    "{} was deleted or moved on disk. It is still here, and saving writes it anew.",
                    name_of(file)
                ),
            };
        }
        if !conflicts.is_empty() {
            self.open_dialog(ConflictDialog::new(conflicts));
        }
    }
}
