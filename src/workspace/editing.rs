//! Every change to the document passes through here.

use std::collections::HashSet;
use std::sync::Arc;

use serde_json::json;

use super::open::{State, Workspace};
use crate::json::{self, Edit, Span};
use crate::lint::{self, Fix};
use crate::terminal::{Focus, Fragment, FragmentFile, Guid, catalog};

/// Names a run of changes, such as a drag or typing in one field, that undo takes back at once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gesture(pub u64);

pub(super) fn edit_file(file: &mut FragmentFile, edits: &[Edit]) {
    let text = file.fragment.json.text();
    if edits
        .iter()
        .any(|edit| text[edit.span.range()] != edit.text)
    {
        file.fragment = file.fragment.with_text(json::apply(text, edits)).into();
    }
}

impl State {
    pub(super) fn follow_app_name(&mut self) {
        for file in self
            .files
            .iter_mut()
            .filter(|file| *file.fragment.source != self.app)
        {
            file.fragment = file
                .fragment
                .reloaded(&self.app, file.fragment.version)
                .into();
        }
    }

    fn is_same_as(&self, other: &Self) -> bool {
        let same_files = self
            .files
            .iter()
            .zip(&other.files)
            .all(|(a, b)| Arc::ptr_eq(&a.fragment, &b.fragment));
        same_files && self.app == other.app && self.removed_media == other.removed_media
    }
}

impl Workspace {
    pub(super) fn change(&mut self, gesture: Option<Gesture>, change: impl FnOnce(&mut State)) {
        let mut state = self.state.clone();
        change(&mut state);
        if !state.is_same_as(&self.state) {
            state.follow_app_name();
            self.follow_names(&mut state);
            self.history.record(gesture, &self.state);
            self.state = state;
            self.touch();
        }
    }

    pub fn edit(&mut self, file: usize, edits: &[Edit], gesture: Option<Gesture>) {
        self.change(gesture, |state| edit_file(&mut state.files[file], edits));
    }

    pub fn end_gesture(&mut self) {
        self.history.close(&self.state);
    }

    pub fn set_app(&mut self, app: &str, gesture: Option<Gesture>) {
        self.change(gesture, |state| state.app = app.into());
    }

    pub fn apply_fix(&mut self, file: usize, fix: &Fix) {
        self.change(None, |state| {
            state.files[file].fragment = fix.applied_to(&state.files[file].fragment).into()
        });
    }

    /// Applies every certain fix as one step, and returns how many there were.
    pub fn fix_all(&mut self) -> usize {
        let repaired = lint::fix_all(self.files(), self.version);
        let count = repaired.iter().map(|it| it.fixes).sum();
        self.change(None, |state| {
            state.files = repaired.into_iter().map(|it| it.file).collect()
        });
        count
    }

    pub fn can_undo(&self) -> bool {
        self.history.can_undo()
    }

    pub fn can_redo(&self) -> bool {
        self.history.can_redo()
    }

    /// Returns the file and the place that changed, if any text did.
    pub fn undo(&mut self) -> Option<(usize, Span)> {
        let state = self.history.undo(&self.state, self.version)?;
        self.restore(state)
    }

    pub fn redo(&mut self) -> Option<(usize, Span)> {
        let state = self.history.redo(&self.state, self.version)?;
        self.restore(state)
    }

    fn restore(&mut self, mut state: State) -> Option<(usize, Span)> {
        if self.is_named_by_place {
            state.app.clone_from(&self.state.app);
            state.follow_app_name();
        }
        let old = std::mem::replace(&mut self.state, state);
        self.touch();
        let mut texts = old
            .files
            .iter()
            .zip(self.files())
            .map(|(old, new)| (old.fragment.json.text(), new.fragment.json.text()))
            .enumerate();
        let (file, (old, new)) = texts.find(|(_, (old, new))| old != new)?;
        let edit = Edit::between(old, new);
        Some((
            file,
            Span::new(edit.span.start(), edit.span.start() + edit.text.len()),
        ))
    }

    /// Whether this GUID still follows its profile's name.
    pub fn is_draft(&self, guid: Guid) -> bool {
        self.draft_guids.contains(&guid)
    }

    /// Keeps each unsaved derived GUID in step with its name, unless another profile has that GUID.
    fn follow_names(&mut self, state: &mut State) {
        if self.draft_guids.is_empty() {
            return;
        }
        let stubs = state.files.iter().flat_map(|file| &file.fragment.stubs);
        let mut taken: HashSet<_> = stubs.filter_map(|stub| stub.guid).collect();
        for file in &mut state.files {
            let Fragment { stubs, json, .. } = &*file.fragment;
            let drafts = stubs.iter().filter(|stub| {
                stub.written_guid()
                    .is_some_and(|guid| self.draft_guids.contains(&guid))
            });
            let wanted = drafts.filter_map(|stub| {
                Some((
                    stub.layer.field(&catalog::GUID, Focus::Focused)?.node,
                    Guid::for_fragment(&state.app, stub.name()?),
                ))
            });
            let changed: Vec<_> = wanted.filter(|(_, guid)| taken.insert(*guid)).collect();
            let edits: Vec<_> = changed
                .iter()
                .map(|&(node, guid)| json.node(node).replace(&json!(guid)))
                .collect();
            self.draft_guids
                .extend(changed.iter().map(|(_, guid)| guid));
            edit_file(file, &edits);
        }
    }
}
