//! A document, its storage and its analysis, kept in step.

use std::path::Path;
use std::sync::Arc;

use crate::analysis::{Analysis, Release, Target, UserPc};
use crate::document::{
    Change, Created, Document, Effect, FileId, MediaStatus, NameChange, ProjectChange, Refusal,
    Transaction,
};
use crate::storage::{
    self, Error, Home, MediaAnswers, MediaSource, Observation, OutsideChange, RenamedFile,
    SaveKind, SaveRequest, Saved, Storage,
};
use crate::terminal::{FragmentFile, LocalPath, MediaKey, Version};

/// What the window, `fix` and `import --into` edit.
///
/// # Model
///
/// The [`Document`] has the text and the undo history, the [`Storage`] knows how that stands to
/// the disk, and the [`Analysis`] has all that follows from it. They are read directly, and
/// changed only through this type, which starts a new revision with a new analysis each time.
///
/// Only [`Self::open`] and [`Self::save`] touch the disk. The window runs the storage's requests
/// beside its frames instead, and hands their results in.
pub struct Workspace {
    document: Document,
    storage: Storage,
    target: Arc<Target>,
    /// The version that `target` was last read for.
    target_version: Version,
    analysis: Analysis,
    revision: u64,
    /// It is an earlier window's unsaved work, though there is nothing to undo.
    is_recovered: bool,
    /// Why a killed save could not be undone when the document was opened.
    rollback_failure: Option<Error>,
}

impl Workspace {
    pub fn new(document: Document, home: Home) -> Self {
        let storage = Storage::new(home);
        storage.media.want_all_of(&document);
        let target = Arc::new(Target {
            opened: saved_files(&document),
            ..Target::new(document.version())
        });
        Self {
            analysis: Analysis::new(&document, target.clone(), Arc::default()),
            target_version: document.version(),
            document,
            storage,
            target,
            revision: 0,
            is_recovered: false,
            rollback_failure: None,
        }
    }

    pub fn recovered(document: Document, home: Home) -> Self {
        Self {
            is_recovered: true,
            ..Self::new(document, home)
        }
    }

    /// Files of any apps, each of which is saved where it lies.
    pub fn of_files(files: Vec<FragmentFile>, version: Version) -> Self {
        Self::new(Document::of_files("", version, files), Home::Scattered)
    }

    /// Opens a file or an app folder. `app` names a fragment that lies outside a root.
    pub fn open(path: &Path, app: Option<&str>, version: Version) -> Result<Self, Error> {
        let opened = storage::open(path, app, version)?;
        let mut workspace = Self::new(opened.document, opened.home);
        workspace.rollback_failure = opened.rollback_failure;
        if let Some(search) = workspace.storage.media_search() {
            workspace.learn_media(search.run());
        }
        Ok(workspace)
    }

    /// Why the files that were opened are a mix from before and after a killed save, if they are.
    pub fn rollback_failure(&self) -> Option<&Error> {
        self.rollback_failure.as_ref()
    }

    pub fn document(&self) -> &Document {
        &self.document
    }

    pub fn storage(&self) -> &Storage {
        &self.storage
    }

    pub fn analysis(&self) -> &Analysis {
        &self.analysis
    }

    /// Grows whenever the document, or anything that it is judged by, may have changed.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// A new document or an example that was never touched is unsaved, but no work.
    pub fn has_work_to_lose(&self) -> bool {
        let is_new = *self.storage.home() == Home::Unsaved && !self.is_recovered;
        self.document.is_dirty() && (!is_new || self.document.can_undo())
    }

    /// A media file as the document has it, as far as is known without asking the disk.
    pub fn find_media(&self, path: &LocalPath) -> Option<MediaSource> {
        match self.document.media_status(path) {
            MediaStatus::Held(bytes) => Some(MediaSource::Held(bytes)),
            MediaStatus::Removed => None,
            MediaStatus::AsOnDisk => self.storage.media.get(MediaKey::Local(path.clone())),
        }
    }

    /// Returns what the transaction added.
    pub fn apply(&mut self, transaction: impl Into<Transaction>) -> Result<Vec<Created>, Refusal> {
        let applied = self.document.apply(transaction.into())?;
        if applied.is_change {
            self.start_revision();
        }
        Ok(applied.created)
    }

    /// Applies every certain fix as one step. Returns how many went into each file that had any.
    pub fn fix_all(&mut self) -> Result<Vec<(FileId, usize)>, Refusal> {
        let mut counts = Vec::new();
        let mut changes = Vec::new();
        for repair in self.analysis.certain_fixes() {
            counts.push((repair.file, repair.count));
            changes.push(repair.change);
        }
        self.apply(changes)?;
        Ok(counts)
    }

    pub fn end_gesture(&mut self) {
        self.document.end_gesture();
    }

    pub fn undo(&mut self) -> Option<Effect> {
        self.update(|document, _| document.undo())
    }

    pub fn redo(&mut self) -> Option<Effect> {
        self.update(|document, _| document.redo())
    }

    /// The fragment has left the editor, so no GUID may follow its name any more.
    pub fn pin_guids(&mut self) {
        self.note_first_release(Document::fragment_files);
        self.update(|document, _| document.pin_guids());
    }

    pub fn set_version(&mut self, version: Version) {
        self.document.set_version(version);
        self.retarget(|_| {});
    }

    /// The author's choice of a version, which the project remembers if it can.
    pub fn choose_version(&mut self, version: Version) {
        if self.document.keeps_settings() {
            let chosen = self.apply(Change::Project(ProjectChange::SetTerminal(version)));
            debug_assert!(chosen.is_ok(), "a setting is never refused");
        }
        self.set_version(version);
    }

    pub fn set_user_pc(&mut self, pc: UserPc) {
        self.retarget(|target| target.pc = pc);
    }

    /// Chooses the release that users upgrade from. `None` leaves it to the [`Target`].
    pub fn set_previous(&mut self, previous: Option<Release>) {
        self.retarget(|target| target.previous = previous);
    }

    pub fn set_installed(&mut self, installed: Option<Release>) {
        self.retarget(|target| target.installed = installed);
    }

    pub fn save_request(&self, kind: SaveKind) -> SaveRequest {
        self.storage.save_request(&self.document, kind)
    }

    pub fn note_saved(&mut self, saved: Saved) {
        self.update(|document, storage| storage.note_saved(document, saved));
        self.note_first_release(saved_files);
    }

    pub fn record_rename(&mut self, rename: NameChange) {
        self.document.record_rename(rename);
    }

    pub fn note_renamed(&mut self, renamed: RenamedFile) {
        self.update(|document, storage| storage.note_renamed(document, renamed));
    }

    pub fn note_removed(&mut self, folder: &Path) {
        self.update(|document, storage| storage.note_removed(document, folder));
    }

    /// Saves at once, for a caller that has no frames and nobody to ask.
    pub fn save(&mut self) -> Result<(), Error> {
        let save = self.save_request(SaveKind::Unattended).plan()?;
        self.note_saved(Arc::new(save).carry_out()?);
        Ok(())
    }

    /// Takes in what other programs did to the files, as far as that loses no edit.
    pub fn sync(&mut self, observation: Observation) -> Vec<OutsideChange> {
        let synced = self.storage.sync(&mut self.document, observation);
        if synced.is_news {
            self.start_revision();
        }
        synced.changes
    }

    /// Settles a conflict for the disk's side.
    pub fn take_theirs(&mut self, file: FileId) {
        self.update(|document, storage| storage.take_theirs(document, file));
    }

    /// Settles a conflict with a change that brings the disk's side into the author's text.
    pub fn keep_both(&mut self, file: FileId, merge: Change) -> Result<(), Refusal> {
        self.update(|document, storage| {
            document.apply(merge.into())?;
            storage.note_merged(document, file);
            Ok(())
        })
    }

    pub fn learn_media(&mut self, answers: MediaAnswers) {
        if self.storage.learn_media(answers) {
            self.start_revision();
        }
    }

    /// A new document was never opened, so users upgrade from what first leaves the editor.
    fn note_first_release(&mut self, files_of: fn(&Document) -> Vec<FragmentFile>) {
        if self.target.opened.is_empty() {
            let files = files_of(&self.document);
            self.retarget(|target| target.opened = files);
        }
    }

    /// The check that is due, if the findings that are shown lag.
    pub fn check_request(&self) -> Option<CheckRequest> {
        if !self.analysis.is_lagging() {
            return None;
        }
        Some(CheckRequest {
            analysis: self.analysis.twin(),
            revision: self.revision,
        })
    }

    pub fn learn_findings(&mut self, Checked(check): Checked) {
        if check.revision == self.revision {
            self.analysis = check.analysis;
        } else {
            self.analysis.lag_behind(check.analysis);
        }
    }

    fn update<T>(&mut self, change: impl FnOnce(&mut Document, &mut Storage) -> T) -> T {
        let result = change(&mut self.document, &mut self.storage);
        self.start_revision();
        result
    }

    fn retarget(&mut self, change: impl FnOnce(&mut Target)) {
        let target = Arc::make_mut(&mut self.target);
        change(target);
        self.target_version = self.document.version();
        target.set_version(self.target_version);
        self.start_revision();
    }

    fn start_revision(&mut self) {
        // The version is one of the project's settings, so undo and the disk can change it.
        if self.target_version != self.document.version() {
            self.target_version = self.document.version();
            Arc::make_mut(&mut self.target).set_version(self.target_version);
        }
        self.revision += 1;
        self.storage.media.want_all_of(&self.document);
        let media_on_disk = self.storage.media.found().clone();
        let analysis = Analysis::new(&self.document, self.target.clone(), media_on_disk);
        let earlier = std::mem::replace(&mut self.analysis, analysis);
        self.analysis.lag_behind(earlier);
    }
}

/// The check of one revision, which can run on any thread.
pub struct CheckRequest {
    analysis: Analysis,
    revision: u64,
}

/// A [`CheckRequest`] that has run.
pub struct Checked(CheckRequest);

impl CheckRequest {
    pub fn run(self) -> Checked {
        self.analysis.findings();
        self.analysis.upgrade_problems();
        Checked(self)
    }
}

/// The files that are on the disk, as they are there.
fn saved_files(document: &Document) -> Vec<FragmentFile> {
    let mut files = Vec::new();
    for file in document.files() {
        if let Some(saved) = file.saved() {
            files.push(FragmentFile {
                fragment: saved.clone(),
                ..file.source().clone()
            });
        }
    }
    files
}
