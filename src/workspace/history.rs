//! Undo and redo. A step holds only the text that differs, so hours of work on a large file stay small.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::editing::Gesture;
use super::open::State;
use crate::json::{self, Decoded, Edit, Encoding};
use crate::terminal::{Fragment, LocalPath, Version};

#[derive(Default)]
pub(super) struct History {
    undo: Vec<Step>,
    redo: Vec<Step>,
    /// The gesture under way, and the state before it.
    open: Option<(Option<Gesture>, State)>,
}

/// The way from one state to another.
struct Step {
    app: String,
    removed_media: BTreeSet<LocalPath>,
    patches: Vec<Patch>,
}

struct Patch {
    file: usize,
    edit: Edit,
    encoding: Encoding,
    damaged: bool,
}

impl Step {
    fn between(from: &State, to: &State) -> Self {
        let pairs = from
            .files
            .iter()
            .zip(&to.files)
            .map(|(from, to)| (&from.fragment, &to.fragment))
            .enumerate();
        let patches =
            pairs
                .filter(|(_, (from, to))| !Arc::ptr_eq(from, to))
                .map(|(file, (from, to))| Patch {
                    file,
                    edit: Edit::between(from.json.text(), to.json.text()),
                    encoding: to.encoding,
                    damaged: to.damaged,
                });
        Self {
            app: to.app.clone(),
            removed_media: to.removed_media.clone(),
            patches: patches.collect(),
        }
    }

    fn taken_from(self, state: &State, version: Version) -> State {
        let mut files = state.files.clone();
        for Patch {
            file,
            edit,
            encoding,
            damaged,
        } in self.patches
        {
            let text = json::apply(files[file].fragment.json.text(), &[edit]);
            files[file].fragment = Fragment::load(
                Decoded {
                    text,
                    encoding,
                    damaged,
                },
                &self.app,
                version,
            )
            .into();
        }
        let mut state = State {
            app: self.app,
            files,
            removed_media: self.removed_media,
        };
        state.follow_app_name();
        state
    }
}

impl History {
    /// Notes that `before` is about to change. Changes of one gesture make one step.
    pub fn record(&mut self, gesture: Option<Gesture>, before: &State) {
        if gesture.is_none() || self.open.as_ref().is_none_or(|(open, _)| *open != gesture) {
            self.close(before);
            self.open = Some((gesture, before.clone()));
        }
        self.redo.clear();
    }

    pub fn close(&mut self, current: &State) {
        self.undo.extend(
            self.open
                .take()
                .map(|(_, before)| Step::between(current, &before)),
        );
    }

    pub fn can_undo(&self) -> bool {
        self.open.is_some() || !self.undo.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.redo.is_empty()
    }

    pub fn undo(&mut self, current: &State, version: Version) -> Option<State> {
        self.close(current);
        travel(&mut self.undo, &mut self.redo, current, version)
    }

    pub fn redo(&mut self, current: &State, version: Version) -> Option<State> {
        travel(&mut self.redo, &mut self.undo, current, version)
    }

    /// Keeps the steps valid once `current` no longer has this file.
    pub fn forget_file(&mut self, current: &State, file: usize) {
        self.close(current);
        for step in self.undo.iter_mut().chain(&mut self.redo) {
            step.patches.retain(|patch| patch.file != file);
            step.patches
                .iter_mut()
                .filter(|patch| patch.file > file)
                .for_each(|patch| patch.file -= 1);
        }
    }

    /// Deletions that were carried out can no longer be pending in any step.
    pub fn forget_removals(&mut self) {
        self.undo
            .iter_mut()
            .chain(&mut self.redo)
            .for_each(|step| step.removed_media.clear());
    }
}

fn travel(
    from: &mut Vec<Step>,
    back: &mut Vec<Step>,
    current: &State,
    version: Version,
) -> Option<State> {
    let state = from.pop()?.taken_from(current, version);
    back.push(Step::between(&state, current));
    Some(state)
}
