//! Keeps each file in step with what other programs do to it.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Storage;
use super::disk::Error;
use super::home::Home;
use super::media_index::{MediaAnswers, MediaSearch};
use super::project::SeenProject;
use super::scan;
use crate::document::{Document, File, FileId};
use crate::terminal::{Fragment, FragmentFile, Version};

/// Who has changed a file since it was last read or written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SyncState {
    Clean,
    /// The author. A save writes it.
    Mine,
    /// Another program. The next look at the disk reloads it.
    Theirs,
    /// Both, and differently. Only the author can settle that.
    Both,
}

/// What a look at the disk did about one file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum OutsideChange {
    Reloaded(FileId),
    /// The file is now in [`SyncState::Both`], or the disk's side of it has changed again.
    Conflict(FileId),
    Renamed(FileId),
    Added(PathBuf),
    /// It had no unsaved work, and has left the document.
    Deleted(PathBuf),
    /// It is gone from the disk, but it has unsaved work or is the last. A save writes it anew.
    Orphaned(FileId),
    /// `fragment.toml` has other settings. Those that the author has changed too stay the author's.
    Project,
    /// `fragment.toml` cannot be read, for this reason. The settings stay as they were.
    FaultyProject(String),
}

/// What [`Storage::sync`] did.
#[derive(Debug, Default)]
pub struct Synced {
    pub changes: Vec<OutsideChange>,
    /// Whether anything is different now. Media, and a file that merely became clean, count too.
    pub is_news: bool,
}

/// A look at the disk that is ready to run on any thread.
pub struct Inspection {
    home: Home,
    app: String,
    version: Version,
    paths: Vec<PathBuf>,
    media: MediaSearch,
    saves: u64,
}

/// What an [`Inspection`] saw.
pub struct Observation {
    files: Result<Vec<FragmentFile>, Error>,
    project: Result<Option<SeenProject>, Error>,
    media: MediaAnswers,
    saves: u64,
}

impl Inspection {
    pub fn run(self) -> Observation {
        Observation {
            files: self.read_files(),
            project: self.home.folder().map_or(Ok(None), SeenProject::in_folder),
            media: self.media.run(),
            saves: self.saves,
        }
    }

    fn read_files(&self) -> Result<Vec<FragmentFile>, Error> {
        let mut files = match &self.home {
            Home::Folder(folder) if folder.is_dir() => {
                scan::scan_app(folder, &self.app, self.version)?
            }
            _ => Vec::new(),
        };
        // A scan passes over a misplaced file that no longer looks like a fragment. It is not gone.
        // Windows finds a file under its old name too, if only the letter case has changed.
        let fold = |path: &Path| path.to_string_lossy().to_lowercase();
        let scanned: HashSet<_> = files.iter().map(|file| fold(&file.path)).collect();
        for path in &self.paths {
            if !scanned.contains(&fold(path)) && path.is_file() {
                files.push(scan::load(path, &self.app, self.version)?);
            }
        }
        Ok(files)
    }
}

impl Storage {
    pub fn sync_state(&self, file: &File) -> SyncState {
        match (file.is_dirty(), self.theirs.contains_key(&file.id())) {
            (false, false) => SyncState::Clean,
            (true, false) => SyncState::Mine,
            (false, true) => SyncState::Theirs,
            (true, true) => SyncState::Both,
        }
    }

    /// What another program wrote to a file, if the document has not taken that in.
    pub fn theirs(&self, file: FileId) -> Option<&Arc<Fragment>> {
        self.theirs.get(&file)
    }

    /// `None` if the document was never saved.
    pub fn inspection(&self, document: &Document) -> Option<Inspection> {
        let folder = self.home.folder()?;
        let paths = document.files().iter().map(|file| file.path().to_owned());
        Some(Inspection {
            home: self.home.clone(),
            app: document.app().into(),
            version: document.version(),
            paths: paths.collect(),
            media: self.media.search_again(Some(folder)),
            saves: self.saves,
        })
    }

    /// Brings `document` in step with the disk, as far as that loses no edit.
    pub fn sync(
        &mut self,
        document: &mut Document,
        observation: Observation,
    ) -> Result<Synced, Error> {
        if observation.saves != self.saves {
            return Ok(Synced::default());
        }
        self.looks += 1;
        let on_disk = observation.files?;
        let before = document.snapshot();
        let mut unclaimed: HashMap<&Path, &FragmentFile> = HashMap::new();
        for file in &on_disk {
            unclaimed.insert(&file.path, file);
        }

        let mut changes = Vec::new();
        let mut missing = Vec::new();
        let mut has_converged = false;
        for file in before.files() {
            match unclaimed.remove(file.path()) {
                Some(found) if file.is_saved_as(&found.fragment) => {
                    has_converged |= self.theirs.remove(&file.id()).is_some();
                }
                Some(found) if file.reads_like(&found.fragment) => {
                    self.theirs.remove(&file.id());
                    document.set_saved(file.id(), Some(found.fragment.clone()));
                    has_converged = true;
                }
                Some(found) => changes.extend(self.meet_change(document, file, &found.fragment)),
                None => missing.push(file),
            }
        }

        let is_new = |file: &&FragmentFile| unclaimed.contains_key(file.path.as_path());
        let mut new: Vec<_> = on_disk.iter().filter(is_new).collect();
        for file in missing {
            self.theirs.remove(&file.id());
            if let Some(index) = new.iter().position(|new| file.is_saved_as(&new.fragment)) {
                let FragmentFile {
                    path, misplacement, ..
                } = new.remove(index).clone();
                document.move_file(file.id(), path, misplacement);
                changes.push(OutsideChange::Renamed(file.id()));
            } else if file.saved().is_some() {
                changes.push(meet_deletion(document, file, on_disk.is_empty()));
            }
        }
        for file in new {
            document.add_saved_file(file.clone());
            changes.push(OutsideChange::Added(file.path.clone()));
        }

        match observation.project {
            Ok(seen) => {
                if seen.is_some_and(|seen| seen.note_in(document)) {
                    changes.push(OutsideChange::Project);
                }
            }
            Err(error) => changes.push(OutsideChange::FaultyProject(error.to_string())),
        }

        let has_new_media = self.learn_media(observation.media);
        let is_news = has_converged || has_new_media || !changes.is_empty();
        Ok(Synced { changes, is_news })
    }

    /// Notes that the author had `folder` removed, so that this is taken for no other program's
    /// doing. If the document was saved there, the next save writes it anew.
    pub fn note_removed(&mut self, document: &mut Document, folder: &Path) {
        if self.home.folder() != Some(folder) {
            return;
        }
        self.saves += 1;
        self.theirs.clear();
        let files: Vec<_> = document.files().iter().map(File::id).collect();
        for file in files {
            document.set_saved(file, None);
        }
    }

    /// Settles a conflict for the disk's side. Undo brings the author's text back.
    pub fn take_theirs(&mut self, document: &mut Document, file: FileId) {
        if let Some(theirs) = self.theirs.remove(&file) {
            document.reload(file, theirs);
        }
    }

    /// Notes that the author's text now includes the disk's side, so that a save need not ask.
    pub fn note_merged(&mut self, document: &mut Document, file: FileId) {
        if let Some(theirs) = self.theirs.remove(&file) {
            document.set_saved(file, Some(theirs));
        }
    }

    /// `found` is neither the saved text of `file` nor its present one.
    fn meet_change(
        &mut self,
        document: &mut Document,
        file: &File,
        found: &Arc<Fragment>,
    ) -> Option<OutsideChange> {
        if !file.is_dirty() {
            self.theirs.remove(&file.id());
            document.reload(file.id(), found.clone());
            return Some(OutsideChange::Reloaded(file.id()));
        }
        // The author is asked once about each text.
        let known = self.theirs.get(&file.id());
        if known.is_some_and(|known| known.json.text() == found.json.text()) {
            return None;
        }
        self.theirs.insert(file.id(), found.clone());
        Some(OutsideChange::Conflict(file.id()))
    }
}

/// If all the files are gone, the folder may only have been moved, and the window has the last
/// copy that the author can see. So they stay.
fn meet_deletion(document: &mut Document, file: &File, is_all_gone: bool) -> OutsideChange {
    if file.is_dirty() || is_all_gone {
        document.set_saved(file.id(), None);
        return OutsideChange::Orphaned(file.id());
    }
    document.remove_saved_file(file.id());
    OutsideChange::Deleted(file.path().into())
}
