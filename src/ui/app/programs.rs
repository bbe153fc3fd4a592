//! Makes a profile for a Windows program. The program is read, and never run.

use std::path::{Path, PathBuf};

use super::App;
use crate::document::{Change, Created, Document, Gesture, ItemId, Transaction};
use crate::picture::program;
use crate::storage::disk::{self, MAX_MEDIA_BYTES};
use crate::storage::{Error, NewMedia};
use crate::terminal::{Focus, LocalPath, MediaKind, Setting, catalog, placeholder};
use crate::ui::editor::Editor;
use crate::ui::request::Next;
use crate::ui::widgets::field::drop_drafts;
use crate::words::free_name;

/// Makes the profile and its settings one undo step.
const GESTURE: Gesture = Gesture(u64::MAX);

/// What a program gives its profile.
struct Program {
    name: String,
    commandline: String,
    /// With the change that adds the file, unless it is there already.
    icon: Option<(LocalPath, Option<Change>)>,
}

impl Program {
    fn read(path: &Path, document: &Document, folder: Option<&Path>) -> Result<Self, Error> {
        let bytes = disk::read(path, MAX_MEDIA_BYTES)?;
        if !program::is_program(&bytes) {
            return Err(Error::unusable(path, "it is not a Windows program"));
        }
        let stem = || disk::name_of(&path.with_extension(""));
        // Many programs have no icon.
        let icon = NewMedia::read(path, MediaKind::Icon).ok();
        Ok(Self {
            name: program::name(&bytes).unwrap_or_else(stem),
            commandline: commandline_for(&disk::absolute(path)),
            icon: icon.map(|icon| icon.place(document, folder)),
        })
    }

    fn changes(self, profile: ItemId, document: &Document) -> Vec<Change> {
        let set = |setting: &'static Setting, value: &str| Change::SetSetting {
            profile,
            setting,
            focus: Focus::Focused,
            value: Some(value.into()),
        };
        let is_taken = |name: &str| document.stubs().any(|stub| stub.name() == Some(name));
        let mut changes = vec![
            set(&catalog::NAME, &free_name(&self.name, " ", is_taken)),
            set(&catalog::COMMANDLINE, &self.commandline),
        ];
        if let Some((path, addition)) = self.icon {
            changes.extend(addition);
            changes.push(set(&catalog::ICON, path.as_str()));
        }
        changes
    }
}

impl App {
    pub(super) fn add_program(&mut self, path: PathBuf) {
        let document = match &self.editor {
            Some(editor) => editor.document().snapshot(),
            None => Document::with_profile(Document::PLACEHOLDER_APP, self.version()),
        };
        let home = self.workspace().map(|workspace| workspace.storage().home());
        let folder = home.and_then(|home| home.folder()).map(Path::to_owned);
        let read = move || Program::read(&path, &document, folder.as_deref());
        self.read("No profile was added", read, Self::add_profile_for);
    }

    fn add_profile_for(&mut self, mut program: Program) {
        if self.editor.is_none() {
            self.go_to(Next::NewWithProfile);
        }
        let Some(profile) = self.blank_profile() else {
            return;
        };
        let Some(editor) = &self.editor else { return };
        let known_dir = editor.view(&self.shared).app_dir();
        let app_dir = known_dir.or(placeholder::app_dir_of(&program.commandline));
        let app_dir = app_dir.map(String::from);
        if let Some(app_dir) = &app_dir
            && let Some(portable) = placeholder::with_app_dir(&program.commandline, app_dir)
        {
            let quoted = placeholder::with_quotes(&portable);
            program.commandline = quoted.map_or(portable, |(_, quoted)| quoted);
        }
        let transaction = Transaction {
            changes: program.changes(profile, editor.document()),
            gesture: Some(GESTURE),
        };
        self.apply(transaction);

        // The folder is remembered under the app's name, so that must stop following the profile's.
        if let Some(app_dir) = app_dir
            && let Some(editor) = &self.editor
        {
            let app = editor.document().app().to_owned();
            self.apply(Change::SetApp(app).during(Some(GESTURE)));
            self.set_app_dir(app_dir);
        }
        self.update_workspace(|workspace| workspace.end_gesture());
        self.with_editor(Editor::focus_form);
        drop_drafts(&self.ctx);
    }

    /// The selected profile if it is as it was added, and otherwise a new one.
    fn blank_profile(&mut self) -> Option<ItemId> {
        let editor = self.editor.as_ref()?;
        if let Some(item) = editor.selected_item()
            && let Some(stub) = item.as_stub()
            && editor.document().is_blank_profile(stub)
        {
            return Some(item.id);
        }
        let add = Change::AddProfile(editor.file().id());
        match self.apply(add.during(Some(GESTURE)))?.first()? {
            Created::Item(profile) => Some(*profile),
            Created::File(_) => None,
        }
    }
}

pub(super) fn commandline_for(program: &Path) -> String {
    let path = program.to_string_lossy();
    if path.contains(' ') {
        format!("\"{path}\"")
    } else {
        path.into_owned()
    }
}
