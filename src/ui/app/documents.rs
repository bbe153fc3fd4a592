//! A document's life: opening, saving, outside changes, recovery and closing.

use std::path::{Path, PathBuf};

use egui::ViewportCommand;

use super::App;
use crate::terminal::{FragmentFile, Version};
use crate::ui::dialogs::import::{ImportDialog, Origin};
use crate::ui::dialogs::new_scheme::NewSchemeDialog;
use crate::ui::dialogs::save::SaveDialog;
use crate::ui::editor::Editor;
use crate::ui::request::{Next, Question, Request};
use crate::ui::watcher::FolderWatcher;
use crate::ui::widgets::field::drop_drafts;
use crate::workspace::examples::EXAMPLES;
use crate::workspace::install::RESTART_NOTE;
use crate::workspace::{Destination, Home, Outside, Recoverable, Save, Workspace, disk};

const SAVING: &str = "Saving…";

impl App {
    pub(super) fn leave(&mut self, next: Next) {
        let Some(workspace) = self
            .workspace()
            .filter(|workspace| workspace.has_work_to_lose())
        else {
            return self.go_to(next);
        };
        let question = Question::new(
            format!("Save the changes to {}?", workspace.app()),
            "They are lost if you do not.",
        );
        self.open_dialog(
            question
                .answer("Save and go on", Request::SaveAndLeave(next.clone()))
                .answer("Don't save", Request::DiscardAndLeave(next)),
        );
    }

    pub(super) fn go_to(&mut self, next: Next) {
        let version = self
            .workspace()
            .map_or_else(Version::default, Workspace::version);
        let blank = |app| Some(Workspace::new(app, "{}\n", version));
        match next {
            Next::Quit => {
                self.set_document(None);
                self.is_quitting = true;
                self.ctx.send_viewport_cmd(ViewportCommand::Close);
            }
            Next::StartPage => self.set_document(None),
            Next::NewWithProfile => {
                self.set_document(Some(Workspace::with_profile("My App", version)));
                self.with_editor(Editor::focus_form);
            }
            Next::NewWithScheme => {
                self.set_document(blank("My Theme"));
                self.open_dialog(NewSchemeDialog::new(None));
            }
            Next::Import(paths) => {
                self.set_document(blank("My Theme"));
                self.open_dialog(ImportDialog::new(
                    (!paths.is_empty()).then_some(Origin::Paths(paths)),
                ));
            }
            Next::Example(index) => self.set_document(Some(EXAMPLES[index].open(version))),
            Next::Open(path) => self.open(disk::absolute(&path), version),
            Next::Recovered(index) => {
                let work = self.recoverable.extract_if(index..=index, |_| true).next();
                let restored = work
                    .zip(self.journal.as_ref())
                    .map(|(work, journal)| work.restore(journal));
                self.set_document(restored);
            }
        }
    }

    fn open(&mut self, path: PathBuf, version: Version) {
        let (app, target) = (
            self.preferences.app_of(&path).map(String::from),
            path.clone(),
        );
        let revision = self.workspace().map(Workspace::revision);
        let load = move || {
            Workspace::open(&target, app.as_deref(), version)
                .inspect(|workspace| _ = workspace.findings())
        };
        self.start_for_document("Opening…", load, move |app, opened| match opened {
            // Something was typed while the file was read, and the user was not asked about that.
            Ok(_)
                if app.workspace().map(Workspace::revision) != revision
                    && app.workspace().is_some_and(Workspace::has_work_to_lose) =>
            {
                app.leave(Next::Open(path))
            }
            Ok(workspace) => {
                let file = workspace.files().iter().position(|file| file.path == path);
                app.set_document(Some(workspace));
                app.with_editor(|editor| editor.select_first_in(file.unwrap_or_default()));
            }
            Err(error) => {
                app.preferences
                    .recent
                    .retain(|recent| recent.path != path || path.exists());
                app.shared
                    .send(Request::failure("The fragment was not opened", error));
            }
        });
    }

    fn set_document(&mut self, workspace: Option<Workspace>) {
        self.editor = workspace.map(Editor::new);
        self.document_number += 1;
        (self.notice, self.declined, self.watcher) = Default::default();
        self.remember_document();
        drop_drafts(&self.ctx);
    }

    fn remember_document(&mut self) {
        if let Some((path, app)) = self
            .editor
            .as_ref()
            .and_then(|editor| Some((editor.workspace.home().path()?, editor.workspace.app())))
        {
            self.preferences.remember(path, app);
        }
    }

    /// With a document on its way, the start page will not be seen, so the offer is a question.
    pub(super) fn find_recoverable(&mut self, own_folder: Option<PathBuf>, is_opening: bool) {
        self.start(
            "",
            move || {
                own_folder
                    .as_deref()
                    .map(Recoverable::find)
                    .unwrap_or_default()
            },
            move |app, found| {
                app.recoverable = found;
                if let Some(work) = app
                    .recoverable
                    .first()
                    .filter(|_| is_opening || app.editor.is_some())
                {
                    let question = Question::new(
                        format!("Unsaved work on {} was recovered", work.workspace.app()),
                        "It stays on the start page until you restore or discard it.",
                    );
                    app.open_dialog(Question {
                        dismiss: "Later",
                        ..question.answer("Restore", Request::Leave(Next::Recovered(0)))
                    });
                }
            },
        );
    }

    /// Where a dialog starts.
    pub(super) fn usual_folder(&self) -> PathBuf {
        let documents = || {
            directories::UserDirs::new().map(|folders| {
                folders
                    .document_dir()
                    .unwrap_or(folders.home_dir())
                    .to_owned()
            })
        };
        self.workspace()
            .and_then(|workspace| workspace.home().folder())
            .map(Path::to_owned)
            .or_else(documents)
            .unwrap_or_default()
    }

    pub(super) fn save_as(&mut self, next: Option<Next>) {
        let Some(workspace) = self.workspace() else {
            return;
        };
        let is_new = *workspace.home() == Home::Unsaved;
        let folder = if is_new {
            self.usual_folder()
                .join(crate::terminal::file_name_from(workspace.app()))
        } else {
            self.usual_folder()
        };
        self.open_dialog(SaveDialog::elsewhere(workspace, folder, next));
    }

    /// A routine save just happens. Anything more is shown first.
    pub(super) fn save(&mut self, next: Option<Next>) {
        let Some(workspace) = self
            .workspace()
            .filter(|workspace| *workspace.home() != Home::Unsaved)
        else {
            return self.save_as(next);
        };
        let saver = workspace.saver(None);
        if self.is_saving() {
            // The save under way may lack the latest edits, so this one follows it.
            return self.start_for_document(
                "",
                || std::thread::sleep(std::time::Duration::from_millis(20)),
                |app, ()| app.save(next),
            );
        }
        let work = move || {
            saver().and_then(|save| {
                if save.is_routine {
                    save.plan.carry_out().map(|()| Some(save))
                } else {
                    Ok(None)
                }
            })
        };
        self.start_for_document(SAVING, work, |app, outcome| match outcome {
            Ok(Some(save)) => app.saved(save, next),
            Ok(None) => app.open_dialog(SaveDialog::in_place(next)),
            Err(error) => app.shared.send(Request::failure(
                "Nothing was saved",
                format!("{error}.\n\nThe old files are whole, and your edits are still here"),
            )),
        });
    }

    fn is_saving(&self) -> bool {
        self.tasks.iter().any(|task| task.label == SAVING)
            || self.dialogs.iter().any(|dialog| dialog.is_busy())
    }

    pub(super) fn saved(&mut self, save: Save, next: Option<Next>) {
        self.with_editor(|editor| editor.workspace.note_saved(save));
        (self.disk_epoch, self.declined, self.watcher) = (self.disk_epoch + 1, None, None);
        self.remember_document();
        next.into_iter().for_each(|next| self.leave(next));
    }

    /// A document that has no other home, or whose home this is, is now saved there.
    pub(super) fn installed(&mut self, folder: PathBuf, chosen_root: Option<PathBuf>) {
        self.preferences.install_root = chosen_root.or(self.preferences.install_root.take());
        self.notice = format!("Installed. {RESTART_NOTE}");
        self.survey_pc(Some(self.shared.this_pc.places.clone()));
        self.with_editor(|editor| editor.workspace.fix_guids());
        let Some(workspace) = self
            .workspace()
            .filter(|workspace| workspace.home().folder().is_none_or(|home| home == folder))
        else {
            return;
        };
        let saver = workspace.saver(Some(Destination {
            folder,
            file_name: None,
        }));
        let work = move || saver().and_then(|save| save.plan.carry_out().map(|()| save));
        self.start_for_document(SAVING, work, |app, save| {
            save.into_iter().for_each(|save| app.saved(save, None))
        });
    }

    pub(super) fn watch(&mut self) {
        let folder = self
            .editor
            .as_ref()
            .and_then(|editor| editor.workspace.home().folder());
        if self
            .watcher
            .as_ref()
            .map(|watcher| watcher.folder.as_path())
            != folder
        {
            self.watcher = folder.map(|folder| FolderWatcher::new(&self.ctx, folder));
        }
        let is_idle = self.dialogs.is_empty() && self.tasks.is_empty();
        let Some(workspace) = self
            .workspace()
            .filter(|_| is_idle && self.watcher.as_ref().is_some_and(FolderWatcher::take_stir))
        else {
            return;
        };
        let (inspect, epoch) = (workspace.inspector(), self.disk_epoch);
        // Many programs save by deleting and writing anew, and the moment between is not worth telling.
        let settled = move || {
            std::thread::sleep(std::time::Duration::from_millis(60));
            inspect()
        };
        self.start_for_document("", settled, move |app, outside| {
            if app.disk_epoch == epoch && !app.is_saving() {
                app.meet(outside);
            }
        });
    }

    fn meet(&mut self, outside: Option<Outside>) {
        let Some(editor) = &mut self.editor else {
            return;
        };
        match outside {
            None => editor.workspace.refresh_media(),
            Some(outside) if self.declined.as_ref() == Some(&outside) => {}
            Some(Outside::Gone) => {
                editor.workspace.note_gone();
                self.notice =
                    "The fragment was deleted or moved on disk. It is still here, and saving writes it anew.".into();
            }
            Some(Outside::Changed(files)) if !editor.workspace.is_dirty() => self.reload(files),
            Some(Outside::Changed(files)) => {
                self.declined = Some(Outside::Changed(files.clone()));
                let question = Question::new(
                    "The fragment changed on disk",
                    "Another program changed it, and you have unsaved edits here. If you keep yours, saving asks before it overwrites theirs.",
                );
                self.open_dialog(Question {
                    dismiss: "Keep my edits",
                    is_risky: true,
                    ..question.answer("Load theirs", Request::Reload(files))
                });
            }
        }
    }

    pub(super) fn reload(&mut self, files: Vec<FragmentFile>) {
        self.with_editor(|editor| editor.workspace.reload(files));
        (self.disk_epoch, self.declined) = (self.disk_epoch + 1, None);
        self.notice = "Reloaded, since another program changed it.".into();
        drop_drafts(&self.ctx);
    }
}
