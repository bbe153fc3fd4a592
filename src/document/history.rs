//! Undo and redo.
//!
//! A step holds only the text that differs, so that hours of work on a large file stay small. It
//! names files by id, so it stays valid when other files come, go or move.

use std::ffi::OsString;
use std::sync::Arc;

use super::Document;
use super::change::Gesture;
use super::file::{File, FileId};
use super::identity::ItemSerials;
use super::media::MediaEdits;
use super::project::Project;
use crate::json::{self, Decoded, Edit, Encoding, Span};
use crate::terminal::Fragment;

#[derive(Default)]
pub(super) struct History {
    undo: Vec<Step>,
    redo: Vec<Step>,
    /// The latest step, for as long as its gesture may add to it.
    open: Option<OpenStep>,
}

struct OpenStep {
    gesture: Option<Gesture>,
    before: Box<Document>,
}

/// What an undo or a redo did, or leaves to its caller.
pub enum Effect {
    /// This is the first place that holds new text.
    Edited(FileId, Span),
    /// A file's name is on the disk, so only the storage can change it.
    ToRename(NameChange),
}

#[derive(Clone)]
pub struct NameChange {
    pub file: FileId,
    pub from: OsString,
    pub to: OsString,
}

impl NameChange {
    fn reversed(self) -> Self {
        Self {
            file: self.file,
            from: self.to,
            to: self.from,
        }
    }
}

/// The way from one revision to another. What it leaves out stays as it is.
#[derive(Default)]
struct Step {
    app: Option<String>,
    project: Option<ProjectStep>,
    media: Option<MediaEdits>,
    patches: Vec<Patch>,
    /// A step that has this has nothing else.
    rename: Option<NameChange>,
}

/// Only the settings that differ between the two are set, so another program's changes stay.
struct ProjectStep {
    from: Arc<Project>,
    to: Arc<Project>,
}

struct Patch {
    file: FileId,
    edit: Edit,
    encoding: Encoding,
    damaged: bool,
    serials: ItemSerials,
    reloads: u32,
}

impl Step {
    fn between(from: &Document, to: &Document) -> Self {
        let mut step = Self::default();
        if from.project() != to.project() {
            step.project = Some(ProjectStep {
                from: from.settings.current.clone(),
                to: to.settings.current.clone(),
            });
        }
        if from.app != to.app {
            step.app = Some(to.app.clone());
        }
        if !Arc::ptr_eq(from.media.edits(), to.media.edits()) {
            step.media = Some(to.media.edits().clone());
        }
        for target in &to.files {
            if let Some(start) = from.file(target.id())
                && !start.reads_like(target.fragment())
            {
                step.patches.push(Patch {
                    file: target.id(),
                    edit: Edit::between(start.text(), target.text()),
                    encoding: target.fragment().encoding,
                    damaged: target.fragment().damaged,
                    serials: target.serials().clone(),
                    reloads: target.reloads(),
                });
            }
        }
        step
    }

    fn is_empty(&self) -> bool {
        self.app.is_none()
            && self.project.is_none()
            && self.media.is_none()
            && self.patches.is_empty()
            && self.rename.is_none()
    }

    fn touches(&self, file: FileId) -> bool {
        self.patches.iter().any(|patch| patch.file == file)
    }

    fn effect(&self) -> Option<Effect> {
        if let Some(rename) = &self.rename {
            return Some(Effect::ToRename(rename.clone()));
        }
        let patch = self.patches.first()?;
        let start = patch.edit.span.start();
        let span = Span::new(start, start + patch.edit.text.len());
        Some(Effect::Edited(patch.file, span))
    }
}

impl Document {
    pub fn can_undo(&self) -> bool {
        self.history.open.is_some() || !self.history.undo.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.history.redo.is_empty()
    }

    pub fn undo(&mut self) -> Option<Effect> {
        self.end_gesture();
        let step = self.history.undo.pop()?;
        let effect = step.effect();
        let way_back = self.take(step);
        self.history.redo.push(way_back);
        effect
    }

    pub fn redo(&mut self) -> Option<Effect> {
        let step = self.history.redo.pop()?;
        let effect = step.effect();
        let way_back = self.take(step);
        self.history.undo.push(way_back);
        effect
    }

    /// Makes the next transaction a step of its own, whatever its gesture.
    pub fn end_gesture(&mut self) {
        if let Some(open) = self.history.open.take() {
            let step = Step::between(self, &open.before);
            self.push_undo(step);
        }
    }

    /// Notes that the document was just `before`. The transactions of one gesture make one step.
    pub(super) fn record(&mut self, before: Self, gesture: Option<Gesture>) {
        if self.files.len() < before.files.len() {
            self.forget_removed_files();
        }
        if !self.differs_from(&before) {
            return;
        }
        self.history.redo.clear();
        match self.history.open.take() {
            Some(open) if gesture.is_some() && open.gesture == gesture => {
                self.history.open = Some(open);
                return;
            }
            Some(open) => self.push_undo(Step::between(&before, &open.before)),
            None => {}
        }
        let before = Box::new(before);
        self.history.open = Some(OpenStep { gesture, before });
    }

    /// Makes a rename that the author asked for, and that is done, a step to undo.
    pub fn record_rename(&mut self, rename: NameChange) {
        self.end_gesture();
        self.history.redo.clear();
        self.push_undo(Step {
            rename: Some(rename.reversed()),
            ..Step::default()
        });
    }

    /// Whether redo would bring edits back to this file.
    pub fn can_redo_in(&self, file: FileId) -> bool {
        self.history.redo.iter().any(|step| step.touches(file))
    }

    /// Whether undo or redo would change this file's text.
    pub(super) fn has_history_of(&self, file: FileId) -> bool {
        self.history.undo.iter().any(|step| step.touches(file)) || self.can_redo_in(file)
    }

    /// Whether there is anything to undo between `other` and this.
    pub(super) fn differs_from(&self, other: &Self) -> bool {
        let is_edited = |file: &File| {
            let was = other.file(file.id());
            was.is_some_and(|was| !was.reads_like(file.fragment()))
        };
        self.app != other.app
            || self.project() != other.project()
            || !Arc::ptr_eq(self.media.edits(), other.media.edits())
            || self.files.iter().any(is_edited)
    }

    fn push_undo(&mut self, step: Step) {
        if !step.is_empty() {
            self.history.undo.push(step);
        }
    }

    /// Drops what the steps say about files that are gone, and the steps that say nothing else.
    fn forget_removed_files(&mut self) {
        let History { undo, redo, .. } = &mut self.history;
        for steps in [undo, redo] {
            for step in steps.iter_mut() {
                step.patches
                    .retain(|patch| self.indexes.contains_key(&patch.file));
                step.rename
                    .take_if(|rename| !self.indexes.contains_key(&rename.file));
            }
            steps.retain(|step| !step.is_empty());
        }
    }

    /// Takes a step, and returns the one that leads back.
    fn take(&mut self, step: Step) -> Step {
        let before = self.snapshot();
        if let Some(app) = step.app
            && !self.is_named_by_place
        {
            self.set_app(&app);
        }
        if let Some(ProjectStep { from, to }) = step.project {
            self.set_project(to.rebased(&from, self.project()));
        }
        if let Some(edits) = step.media {
            self.media.set_edits(edits);
        }
        for patch in step.patches {
            let Some(index) = self.index_of(patch.file) else {
                continue;
            };
            let file = &mut self.files[index];
            let decoded = Decoded {
                text: json::apply(file.text(), &[patch.edit]),
                encoding: patch.encoding,
                damaged: patch.damaged,
            };
            let Fragment { kind, source, .. } = &**file.fragment();
            let fragment = Fragment::load_as(*kind, decoded, source, self.version);
            file.restore(fragment, patch.serials, &mut self.serials);
            file.set_reloads(patch.reloads);
        }
        Step {
            rename: step.rename.map(NameChange::reversed),
            ..Step::between(self, &before)
        }
    }
}
