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
    /// Another program. It is reloaded, unless the author chose to keep edits that redo still has.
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
    /// Something could not be read, for this reason. The other files are kept in step.
    Unreadable(String),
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
    files: Vec<FragmentFile>,
    /// The document's files that are there, but of which nothing is known.
    unreadable: HashSet<PathBuf>,
    failure: Option<Error>,
    project: Result<Option<SeenProject>, Error>,
    media: MediaAnswers,
    saves: u64,
}

impl Inspection {
    pub fn run(self) -> Observation {
        let mut files = Vec::new();
        let mut failure = None;
        if let Home::Folder(folder) = &self.home
            && folder.is_dir()
        {
            match scan::scan_app(folder, &self.app, self.version) {
                Ok(found) => files = found,
                Err(error) => failure = Some(error),
            }
        }
        // Windows finds a file under its old name too, if only the letter case has changed.
        let fold = |path: &Path| path.to_string_lossy().to_lowercase();
        let scanned: HashSet<_> = files.iter().map(|file| fold(&file.path)).collect();
        let mut unreadable = HashSet::new();
        // A file that the scan passed over, perhaps as no fragment any more, is not gone.
        for path in self.paths {
            if scanned.contains(&fold(&path)) || !path.is_file() {
                continue;
            }
            match scan::load(&path, &self.app, self.version) {
                Ok(file) => files.push(file),
                Err(error) => {
                    failure = Some(error.into());
                    unreadable.insert(path);
                }
            }
        }
        Observation {
            files,
            unreadable,
            failure,
            project: self.home.folder().map_or(Ok(None), SeenProject::in_folder),
            media: self.media.run(),
            saves: self.saves,
        }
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
    pub fn sync(&mut self, document: &mut Document, observation: Observation) -> Synced {
        let mut synced = Synced::default();
        if observation.saves != self.saves {
            return synced;
        }
        self.looks += 1;
        let before = document.snapshot();
        let mut unclaimed: HashMap<&Path, &FragmentFile> = HashMap::new();
        for file in &observation.files {
            unclaimed.insert(&file.path, file);
        }
        let mut absent = Vec::new();
        for file in before.files() {
            if let Some(found) = unclaimed.remove(file.path()) {
                self.meet_file(document, file, &found.fragment, &mut synced);
            } else if !observation.unreadable.contains(file.path()) {
                absent.push(file);
            }
        }

        let is_new = |file: &&FragmentFile| unclaimed.contains_key(file.path.as_path());
        let mut new: Vec<_> = observation.files.iter().filter(is_new).collect();
        let is_all_gone = observation.files.is_empty();
        for file in absent {
            self.theirs.remove(&file.id());
            if let Some(index) = new.iter().position(|new| file.is_saved_as(&new.fragment)) {
                let renamed = new.remove(index).clone();
                document.move_file(file.id(), renamed.path, renamed.misplacement);
                document.set_missing(file.id(), false);
                synced.changes.push(OutsideChange::Renamed(file.id()));
            } else if file.saved().is_some() && !file.is_missing() {
                synced
                    .changes
                    .push(meet_deletion(document, file, is_all_gone));
            }
        }
        for file in new {
            document.add_saved_file(file.clone());
            synced.changes.push(OutsideChange::Added(file.path.clone()));
        }

        match observation.project {
            Ok(seen) => {
                if seen.is_some_and(|seen| seen.note_in(document)) {
                    synced.changes.push(OutsideChange::Project);
                }
            }
            Err(error) => synced
                .changes
                .push(OutsideChange::FaultyProject(error.to_string())),
        }

        synced.is_news |= self.learn_media(observation.media) || !synced.changes.is_empty();
        if let Some(error) = observation.failure {
            synced
                .changes
                .push(OutsideChange::Unreadable(error.to_string()));
        }
        synced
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
            document.set_missing(file, true);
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
            document.set_taken_in(file, theirs);
        }
    }

    /// `found` is what the disk holds at the path of `file`.
    fn meet_file(
        &mut self,
        document: &mut Document,
        file: &File,
        found: &Arc<Fragment>,
        synced: &mut Synced,
    ) {
        let id = file.id();
        let told = self.theirs.remove(&id);
        document.set_missing(id, false);
        synced.is_news |= file.is_missing();

        if file.is_saved_as(found) {
            synced.is_news |= told.is_some();
        } else if file.reads_like(found) {
            document.set_saved(file, found.clone());
            synced.is_news = true;
        } else if file.is_edited() {
            self.theirs.insert(id, found.clone());
            // The author is asked once about each text.
            if told.is_none_or(|told| told.json.text() != found.json.text()) {
                synced.changes.push(OutsideChange::Conflict(id));
            }
        } else if told.is_some() && document.can_redo_in(id) {
            // They kept their edits and have only undone them. A reload would end the way back.
            self.theirs.insert(id, found.clone());
        } else {
            document.reload(id, found.clone());
            synced.changes.push(OutsideChange::Reloaded(id));
        }
    }
}

/// If all the files are gone, the folder may only have been moved, and the window has the last
/// copy that the author can see. So they stay.
fn meet_deletion(document: &mut Document, file: &File, is_all_gone: bool) -> OutsideChange {
    if file.is_edited() || is_all_gone {
        document.set_missing(file.id(), true);
        return OutsideChange::Orphaned(file.id());
    }
    document.remove_saved_file(file.id());
    OutsideChange::Deleted(file.path().into())
}
