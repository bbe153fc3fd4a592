//! A document's life: starting, opening, recovering and leaving one.

use std::path::{Path, PathBuf};

use egui::ViewportCommand;

use super::App;
use super::syncing::Watch;
use super::tasks::Activity;
use crate::document::Document;
use crate::document::examples::EXAMPLES;
use crate::storage::{Error, Home, Recoverable, disk};
use crate::terminal::Version;
use crate::ui::dialogs::import::{ImportDialog, ImportSource};
use crate::ui::dialogs::new_scheme::NewSchemeDialog;
use crate::ui::editor::Editor;
use crate::ui::request::{Next, Question, Request};
use crate::ui::widgets::field::drop_drafts;
use crate::workspace::Workspace;

impl App {
    /// Goes on to `next`, after asking about unsaved work.
    pub(super) fn leave(&mut self, next: Next) {
        let Some(workspace) = self
            .workspace()
            .filter(|workspace| workspace.has_work_to_lose())
        else {
            return self.go_to(next);
        };
        let title = format!("Save the changes to {}?", workspace.document().app());
        let question = Question::new(title, "They are lost if you do not.")
            .answer("Save and go on", Request::SaveAndLeave(next.clone()))
            .answer("Don't save", Request::DiscardAndLeave(next));
        self.open_dialog(question);
    }

    /// Goes on to `next`, whatever that loses.
    pub(super) fn go_to(&mut self, next: Next) {
        let version = self.version();
        let blank_theme = || Document::new(Document::PLACEHOLDER_THEME, "{}\n", version);
        match next {
            Next::Quit => {
                self.set_workspace(None);
                self.is_quitting = true;
                self.ctx.send_viewport_cmd(ViewportCommand::Close);
            }
            Next::StartPage => self.set_workspace(None),
            Next::NewWithProfile => {
                self.start_document(Document::with_profile(Document::PLACEHOLDER_APP, version));
                self.with_editor(Editor::focus_form);
            }
            Next::NewWithScheme => {
                self.start_document(blank_theme());
                self.open_dialog(NewSchemeDialog::new(None));
            }
            Next::NewWslTemplate => {
                self.start_document(Document::wsl_template(
                    Document::PLACEHOLDER_DISTRIBUTION,
                    version,
                ));
            }
            Next::Import(paths) => {
                self.start_document(blank_theme());
                let origin = (!paths.is_empty()).then_some(ImportSource::Paths(paths));
                self.open_dialog(ImportDialog::new(origin));
            }
            Next::Example(index) => self.start_document(EXAMPLES[index].open(version)),
            Next::Open(path) => self.open(disk::absolute(&path)),
            Next::Recovered(index) => self.restore(index),
        }
    }

    /// The version of Terminal that is chosen. It carries over to the next document.
    pub(super) fn version(&self) -> Version {
        match &self.editor {
            Some(editor) => editor.document().version(),
            None => Version::default(),
        }
    }

    /// Where a dialog starts.
    pub(super) fn usual_folder(&self) -> &Path {
        let home = self
            .workspace()
            .and_then(|workspace| workspace.storage().home().folder());
        home.unwrap_or(&self.shared.this_pc.documents)
    }

    /// Puts the document at the head of the recent ones.
    pub(super) fn remember_document(&mut self) {
        if let Some(editor) = &self.editor
            && let Some(path) = editor.workspace().storage().home().path()
        {
            self.preferences.remember(path, editor.document().app());
        }
    }

    fn start_document(&mut self, document: Document) {
        self.set_workspace(Some(Workspace::new(document, Home::Unsaved)));
    }

    fn set_workspace(&mut self, workspace: Option<Workspace>) {
        self.editor = workspace.map(Editor::new);
        self.document_number += 1;
        self.notice.clear();
        self.queued_save = None;
        self.queued_renames.clear();
        self.watch = Watch::default();
        self.focus_keeper.forget();
        self.remember_document();
        drop_drafts(&self.ctx);
    }

    fn open(&mut self, path: PathBuf) {
        let app_name = self.preferences.app_of(&path).map(String::from);
        let version = self.version();
        let revision = self.workspace().map(Workspace::revision);
        let load = move || {
            let opened = Workspace::open(&path, app_name.as_deref(), version);
            if let Ok(workspace) = &opened {
                // The first frame would have to wait for them otherwise.
                workspace.analysis().findings();
            }
            (opened, path.exists(), path)
        };
        self.start_for_document(
            Activity::Opening,
            load,
            move |app, (opened, exists, path)| match opened {
                Ok(workspace) => app.show_opened(workspace, path, revision),
                Err(error) => {
                    if !exists {
                        app.preferences.forget(&path);
                    }
                    app.fail("The fragment was not opened", error);
                }
            },
        );
    }

    /// `revision` is the one at which the user agreed to leave the document that is still open.
    fn show_opened(&mut self, opened: Workspace, path: PathBuf, revision: Option<u64>) {
        if let Some(current) = self.workspace()
            && Some(current.revision()) != revision
            && current.has_work_to_lose()
        {
            // Something was typed while the file was read, and they were not asked about that.
            return self.leave(Next::Open(path));
        }
        if let Some(error) = opened.rollback_failure() {
            self.fail("The fragment is only half saved", error);
        }
        let mut files = opened.document().files().iter();
        let named = files.find(|file| file.path() == path).map(|file| file.id());
        self.set_workspace(Some(opened));
        if let Some(file) = named {
            self.with_editor(|editor| editor.select_first_in(file));
        }
    }

    pub(super) fn update_journal(&mut self) {
        let state = self
            .workspace()
            .map(|workspace| (self.document_number, workspace.revision()));
        if state == self.journaled {
            return;
        }
        self.journaled = state;
        let Some(journal) = &self.journal else { return };
        match self.workspace() {
            Some(workspace) if workspace.has_work_to_lose() => {
                journal.keep(workspace.document(), workspace.storage().home());
                self.run_drill();
            }
            _ => journal.clear(),
        }
    }

    pub(super) fn find_recoverable(&mut self, own_folder: PathBuf, is_opening: bool) {
        let find = move || Recoverable::find(&own_folder);
        self.start(Activity::Background, find, move |app, (found, failures)| {
            app.recoverable = found;
            for error in failures {
                let title = match error {
                    Error::NotUndone(_) => "A fragment is only half saved",
                    _ => "Unsaved work could not be recovered",
                };
                app.fail(title, error);
            }
            // With a document on its way, the start page will not be seen to offer it.
            if is_opening || app.editor.is_some() {
                app.offer_recovery();
            }
        });
    }

    fn offer_recovery(&mut self) {
        let Some(latest) = self.recoverable.first() else {
            return;
        };
        let title = format!("Unsaved work on {} was recovered", latest.document.app());
        let text = "It stays on the start page until you restore or discard it.";
        let question = Question::new(title, text)
            .answer("Restore", Request::Leave(Next::Recovered(0)))
            .dismiss("Later");
        self.open_dialog(question);
    }

    fn restore(&mut self, index: usize) {
        if let Some(journal) = &self.journal
            && index < self.recoverable.len()
        {
            let (document, home) = self.recoverable.remove(index).restore(journal);
            self.set_workspace(Some(Workspace::recovered(document, home)));
        }
    }

    pub(super) fn discard_recovered(&mut self, index: usize) {
        if index >= self.recoverable.len() {
            return;
        }
        let work = self.recoverable.remove(index);
        self.start(
            Activity::Background,
            move || work.discard(),
            |app, result| {
                if let Err(error) = result {
                    app.fail("The work was not discarded", error);
                }
            },
        );
    }
}
