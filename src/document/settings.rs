//! The project's settings in a document: the author's changes to them, and the disk's.

use std::sync::Arc;

use super::Document;
use super::project::{ExportSettings, FragmentKind, Project};
use crate::terminal::Version;

/// One setting that the author changes. The app's name has a change of its own.
#[derive(Clone, Debug)]
pub enum ProjectChange {
    Allow(&'static str),
    SetTerminal(Version),
    SetKind(FragmentKind),
    SetExport {
        format: &'static str,
        settings: ExportSettings,
    },
}

/// The settings, and what the disk was last known to say.
#[derive(Clone, Default)]
pub(super) struct Settings {
    /// Its `app` is as the disk has it. The author's is the document's.
    pub current: Arc<Project>,
    saved: Arc<Project>,
    /// The app's name when the document was last opened or saved.
    saved_app: String,
}

impl Settings {
    pub fn new(app: &str) -> Self {
        Self {
            saved_app: app.into(),
            ..Self::default()
        }
    }
}

impl Document {
    pub fn project(&self) -> &Project {
        &self.settings.current
    }

    pub fn kind(&self) -> FragmentKind {
        self.project().kind.unwrap_or_default()
    }

    pub fn saved_project(&self) -> &Project {
        &self.settings.saved
    }

    pub fn saved_app(&self) -> &str {
        &self.settings.saved_app
    }

    /// Where Terminal reads the files there is no `fragment.toml` to save settings in.
    pub fn keeps_settings(&self) -> bool {
        !self.is_named_by_place
    }

    pub fn has_unsaved_settings(&self) -> bool {
        let is_changed = self.project() != self.saved_project() || self.app != self.saved_app();
        is_changed && self.keeps_settings()
    }

    /// Gives a document that was just opened or recovered its settings.
    pub fn restore_project(&mut self, current: Project, saved: Project, saved_app: &str) {
        self.settings = Settings {
            current: Arc::new(current),
            saved: Arc::new(saved),
            saved_app: saved_app.into(),
        };
        self.read_files_as(self.kind());
    }

    /// Notes that the disk says `saved` and `app` now. What the author changed since `base` stays.
    ///
    /// That is no undo step: undo takes back the author's changes alone.
    pub fn note_saved_project(&mut self, base: &Project, saved: Project, app: &str) {
        self.end_gesture();
        self.set_project(self.project().rebased(base, &saved));
        if self.app == self.saved_app() && self.keeps_settings() {
            self.set_app(app);
        }
        self.settings.saved = Arc::new(saved);
        self.settings.saved_app = app.into();
    }

    pub(super) fn change_project(&mut self, change: ProjectChange) {
        let mut project = self.project().clone();
        match change {
            ProjectChange::Allow(code) => _ = project.allow.insert(code),
            ProjectChange::SetTerminal(version) => {
                let goes_unsaid =
                    version == Version::default() && self.saved_project().terminal.is_none();
                project.terminal = (!goes_unsaid).then_some(version);
            }
            ProjectChange::SetKind(kind) => {
                project.kind = (kind != FragmentKind::default()).then_some(kind);
            }
            ProjectChange::SetExport { format, settings } => project.set_export(format, settings),
        }
        self.set_project(project);
    }

    pub(super) fn set_project(&mut self, project: Project) {
        if project.terminal != self.project().terminal {
            self.set_version(project.terminal.unwrap_or_default());
        }
        if project.kind != self.project().kind {
            self.read_files_as(project.kind.unwrap_or_default());
        }
        self.settings.current = Arc::new(project);
    }

    fn read_files_as(&mut self, kind: FragmentKind) {
        for file in &mut self.files {
            if file.fragment().kind != kind {
                file.set_kind(kind, &mut self.serials);
            }
        }
    }
}
