//! Lets the user choose a path, and puts it to its use.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use rfd::FileDialog;
use serde_json::json;

use super::App;
use super::programs::commandline_for;
use super::tasks::Activity;
use crate::document::{Change, Document, Item, ItemId};
use crate::inputs::{read_release, read_this_pc, read_user_pc};
use crate::json::decode;
use crate::storage::disk::{self, MAX_TEXT_BYTES};
use crate::storage::{Error, NewMedia};
use crate::terminal::{Focus, LocalPath, MediaKind, ValueType, catalog};
use crate::ui::dialogs::path::PathDialog;
use crate::ui::parts::path_field::deliver_path;
use crate::ui::request::{MediaTarget, Next, Purpose};
use crate::ui::screen::Screen;
use crate::ui::widgets::field::drop_drafts;

/// Nobody cancels a dialog this fast: the system had none to show.
const TOO_QUICK: Duration = Duration::from_millis(350);

/// How one of the system's file dialogs ended.
enum Answer {
    Chosen(PathBuf),
    Canceled,
    NoDialog,
}

impl App {
    pub(super) fn pick(&mut self, purpose: Purpose) {
        let Some(dialog) = self.file_dialog.clone() else {
            return self.open_dialog(PathDialog::new(purpose));
        };
        if self.is_running(Activity::Choosing) {
            return;
        }
        let dialog = dialog
            .set_title(purpose.title())
            .set_directory(self.usual_folder());
        let work = move || (ask(dialog, &purpose), purpose);
        self.start_for_document(
            Activity::Choosing,
            work,
            |app, (answer, purpose)| match answer {
                Answer::Chosen(path) => app.use_picked(purpose, vec![path]),
                Answer::Canceled => {}
                Answer::NoDialog => app.open_dialog(PathDialog::new(purpose)),
            },
        );
    }

    /// Every purpose needs one path, so of several the first is taken.
    pub(super) fn use_picked(&mut self, purpose: Purpose, paths: Vec<PathBuf>) {
        let Some(path) = paths.into_iter().next() else {
            return;
        };
        match purpose {
            Purpose::OpenFile | Purpose::OpenFolder => self.leave(Next::Open(path)),
            Purpose::FolderField(id) | Purpose::FileField(id) => deliver_path(&self.ctx, id, path),
            Purpose::Program(profile) => _ = self.apply(set_program(profile, &path)),
            Purpose::NewProgram => self.add_program(path),
            Purpose::Media(kind, target) => self.add_media(path, kind, target),
            Purpose::AppDir => self.set_app_dir(path.to_string_lossy().into()),
            Purpose::UserSettings => self.load_user(path),
            Purpose::PreviousRelease => self.load_release(path),
            Purpose::Capture => self.load_capture(path),
        }
    }

    fn add_media(&mut self, file: PathBuf, kind: MediaKind, target: MediaTarget) {
        let Some(workspace) = self.workspace() else {
            return;
        };
        let document = workspace.document().snapshot();
        let folder = workspace.storage().home().folder().map(Path::to_owned);
        let read = move || {
            let media = NewMedia::read(&file, kind)?;
            let (path, addition) = match &target {
                MediaTarget::Missing(path) => (path.clone(), Some(media.under(path.clone()))),
                _ => media.place(&document, folder.as_deref()),
            };
            Ok((path, addition, target))
        };
        self.read(
            "The file was not added",
            read,
            |app, (path, addition, target)| {
                let Some(editor) = &app.editor else { return };
                let naming = name_media(editor.document(), &path, target);
                app.apply(addition.into_iter().chain(naming).collect::<Vec<_>>());
                drop_drafts(&app.ctx);
            },
        );
    }

    fn load_user(&mut self, settings: PathBuf) {
        let version = self.version();
        let this_pc = &self.shared.this_pc;
        let places = this_pc.places.clone();
        let mut installations = this_pc.installations.iter();
        let installation = installations
            .find(|known| known.settings == settings)
            .cloned();
        let read = move || match installation {
            Some(installation) => read_this_pc(&installation, &places, version),
            None => read_user_pc(&settings, version),
        };
        self.read("The settings were not opened", read, |app, pc| {
            app.update_workspace(|workspace| workspace.set_user_pc(pc));
        });
    }

    fn load_release(&mut self, folder: PathBuf) {
        let Some(editor) = &self.editor else { return };
        let app_name = editor.document().app().to_owned();
        let version = self.version();
        let read = move || read_release(&folder, &app_name, version);
        self.read("The release was not opened", read, |app, release| {
            app.update_workspace(|workspace| workspace.set_previous(Some(release)));
        });
    }

    fn load_capture(&mut self, path: PathBuf) {
        let read = move || {
            let capture = decode(&disk::read(&path, MAX_TEXT_BYTES)?);
            Ok(Arc::new(Screen::of_capture(&capture.text)))
        };
        self.read("The output was not loaded", read, |app, screen| {
            app.with_editor(|editor| editor.panes.preview.show_capture(screen));
        });
    }

    /// `failure` is the title of the message if `work` fails.
    pub(super) fn read<T: Send + 'static>(
        &mut self,
        failure: &'static str,
        work: impl FnOnce() -> Result<T, Error> + Send + 'static,
        complete: impl FnOnce(&mut Self, T) + Send + 'static,
    ) {
        self.start_for_document(Activity::Reading, work, move |app, result| match result {
            Ok(value) => complete(app, value),
            Err(error) => app.fail(failure, error),
        });
    }
}

/// Waits until the user has answered.
fn ask(dialog: FileDialog, purpose: &Purpose) -> Answer {
    let filtered = |dialog: FileDialog, name, endings: &[&str]| {
        dialog
            .add_filter(name, endings)
            .add_filter("All files", &["*"])
    };
    let started = Instant::now();
    let path = match purpose {
        Purpose::OpenFolder
        | Purpose::AppDir
        | Purpose::PreviousRelease
        | Purpose::FolderField(_) => dialog.pick_folder(),
        Purpose::OpenFile | Purpose::UserSettings => {
            filtered(dialog, "JSON", &["json"]).pick_file()
        }
        Purpose::Media(kind, _) => {
            filtered(dialog, "Supported files", kind.extensions()).pick_file()
        }
        Purpose::NewProgram => filtered(dialog, "Programs", &["exe"]).pick_file(),
        Purpose::Program(_) | Purpose::Capture | Purpose::FileField(_) => dialog.pick_file(),
    };
    match path {
        Some(path) => Answer::Chosen(path),
        None if started.elapsed() < TOO_QUICK => Answer::NoDialog,
        None => Answer::Canceled,
    }
}

fn set_program(profile: ItemId, program: &Path) -> Change {
    Change::SetSetting {
        profile,
        setting: &catalog::COMMANDLINE,
        focus: Focus::Focused,
        value: Some(commandline_for(program).into()),
    }
}

/// The change that makes `target` name the file at `path`. A missing file is named already.
fn name_media(document: &Document, path: &LocalPath, target: MediaTarget) -> Option<Change> {
    let mut value = json!(path.as_str());
    match target {
        MediaTarget::Missing(_) => None,
        MediaTarget::ActionIcon(item) => Some(Change::SetValue {
            item,
            path: vec!["icon"],
            value: Some(value),
        }),
        MediaTarget::Setting(profile, setting, focus) => {
            // A bell can have several sounds, so another one is added to them.
            if setting.value_type == ValueType::Sounds
                && let Some(stub) = document.item(profile).and_then(Item::as_stub)
                && let Some(earlier) = stub.layer.value_in(setting, focus)
            {
                let mut sounds = earlier.items().to_vec();
                sounds.push(path.to_string());
                value = json!(sounds);
            }
            Some(Change::SetSetting {
                profile,
                setting,
                focus,
                value: Some(value),
            })
        }
    }
}
