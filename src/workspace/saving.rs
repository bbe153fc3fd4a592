//! Saving the document, and noticing when another program changed it.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::bundling::conversion_note;
use super::disk::{self, Error, MAX_TEXT_BYTES};
use super::finder::Finder;
use super::media::{MediaFolders, MediaSource};
use super::open::{Home, State, Workspace};
use super::plan::{Change, Plan};
use super::scan::{self, Place};
use crate::json::decode;
use crate::lint::in_utf8;
use crate::terminal::{Fragment, FragmentFile, LocalPath};

/// Where "Save as" writes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Destination {
    pub folder: PathBuf,
    /// The new name of a document's only file.
    pub file_name: Option<String>,
}

/// A save that is worked out and can be shown.
#[derive(Clone)]
pub struct Save {
    pub plan: Plan,
    /// It only updates the document's own files, which nobody else has touched.
    pub is_routine: bool,
    /// It replaces a file that somebody else wrote or changed.
    pub overwrites_others: bool,
    home: Home,
    is_named_by_place: bool,
    /// The document as it is written.
    state: State,
    revision: u64,
}

/// How the disk differs from what was opened or last saved.
pub enum Outside {
    Changed(Vec<FragmentFile>),
    /// The file or folder was deleted or renamed.
    Gone,
}

impl PartialEq for Outside {
    fn eq(&self, other: &Self) -> bool {
        let is_same = |(a, b): (&FragmentFile, &FragmentFile)| {
            a.path == b.path && a.fragment.json.text() == b.fragment.json.text()
        };
        match (self, other) {
            (Self::Changed(a), Self::Changed(b)) => {
                a.len() == b.len() && a.iter().zip(b).all(is_same)
            }
            (a, b) => matches!((a, b), (Self::Gone, Self::Gone)),
        }
    }
}

fn is_as_saved(bytes: &[u8], saved: &Fragment) -> bool {
    let found = decode(bytes);
    found.text == saved.json.text() && found.encoding == saved.encoding
}

impl Workspace {
    /// Works out a save later, on any thread. Without a `destination` the document is saved where it is.
    pub fn saver(
        &self,
        destination: Option<Destination>,
    ) -> impl FnOnce() -> Result<Save, Error> + Send + use<> {
        let media: Vec<_> = match destination {
            None => self
                .media_to_write()
                .map(|(path, bytes)| (path.clone(), MediaSource::Pending(bytes.clone())))
                .collect(),
            Some(_) => self
                .media_entries(&[])
                .into_iter()
                .filter_map(|entry| entry.local.filter(LocalPath::is_inside).zip(entry.source))
                .collect(),
        };
        let (state, saved, revision) = (self.state.clone(), self.saved.clone(), self.revision);
        let mut save = Save {
            plan: Plan::default(),
            is_routine: true,
            overwrites_others: false,
            home: self.home.clone(),
            is_named_by_place: self.is_named_by_place,
            state,
            revision,
        };
        move || {
            match destination {
                Some(destination) => save.move_to(destination)?,
                None => save.is_routine = media.is_empty() && save.state.removed_media.is_empty(),
            }
            save.plan_media(&media)?;
            save.plan_files(&saved)?;
            Ok(save)
        }
    }

    /// Takes note that `save` was carried out. Edits made since it was worked out stay unsaved.
    pub fn note_saved(&mut self, save: Save) {
        let Save {
            home,
            is_named_by_place,
            state,
            revision,
            ..
        } = save;
        for (file, written) in self.state.files.iter_mut().zip(&state.files) {
            (file.path, file.misplacement) = (written.path.clone(), written.misplacement.clone());
        }
        for (saved, written) in self.saved.iter_mut().zip(&state.files) {
            *saved = Some(written.fragment.clone());
        }
        self.fix_guids();
        (self.home, self.is_named_by_place, self.media_folders) =
            (home, is_named_by_place, MediaFolders::default());
        if revision == self.revision {
            self.change(None, |current| {
                (current.app, current.files) = (state.app, state.files)
            });
        }
        self.end_gesture();
        self.history.forget_removals();
        self.state.removed_media.clear();
        let written: HashSet<_> = self
            .media_to_write()
            .map(|(path, _)| path.clone())
            .collect();
        let folder = self.home.folder().map(Path::to_owned).unwrap_or_default();
        let mut finder = Finder::default();
        self.pending_media
            .retain(|path, _| !written.contains(path) || !finder.join(&folder, path).exists());
        self.touch();
    }

    /// From now on no GUID follows its name: somebody may have it.
    pub fn fix_guids(&mut self) {
        self.draft_guids.clear();
    }

    /// Looks later, on any thread, for changes that other programs made.
    pub fn inspector(&self) -> impl FnOnce() -> Option<Outside> + Send + use<> {
        let (home, app, version) = (self.home.clone(), self.state.app.clone(), self.version);
        let known: Vec<_> = self
            .files()
            .iter()
            .zip(&self.saved)
            .filter_map(|(file, saved)| Some((file.path.clone(), saved.clone()?)))
            .collect();
        move || {
            let is_untouched = |(path, saved): &(PathBuf, Arc<Fragment>)| {
                disk::read(path, MAX_TEXT_BYTES).is_ok_and(|bytes| is_as_saved(&bytes, saved))
            };
            let files = match &home {
                Home::File(path) if path.exists() => vec![scan::load(path, &app, version).ok()?],
                Home::Folder(path) if path.exists() => scan::scan_app(path, &app, version).ok()?,
                _ => Vec::new(),
            };
            match files.len() {
                count if count == known.len() && known.iter().all(is_untouched) => None,
                0 => Some(Outside::Gone),
                _ => Some(Outside::Changed(files)),
            }
        }
    }

    /// Takes the files as they are on disk. If they are the same files, undo brings the earlier text back.
    pub fn reload(&mut self, files: Vec<FragmentFile>) {
        let positions: HashMap<_, _> = files
            .iter()
            .enumerate()
            .map(|(index, file)| (&file.path, index))
            .collect();
        let order: Option<Vec<_>> = self
            .files()
            .iter()
            .map(|file| positions.get(&file.path).copied())
            .collect();
        self.fix_guids();
        match order.filter(|order| order.len() == files.len()) {
            Some(order) => self.change(None, |state| {
                state
                    .files
                    .iter_mut()
                    .zip(order)
                    .for_each(|(file, index)| file.fragment = files[index].fragment.clone());
                state.removed_media.clear();
            }),
            None => {
                (self.state, self.history) = (
                    State {
                        app: self.state.app.clone(),
                        files,
                        ..State::default()
                    },
                    Default::default(),
                )
            }
        }
        self.saved = self
            .files()
            .iter()
            .map(|file| Some(file.fragment.clone()))
            .collect();
        self.forget_disk();
    }

    /// The document now exists only here, so all of it counts as unsaved.
    pub fn note_gone(&mut self) {
        self.saved.fill(None);
        self.forget_disk();
    }

    /// Starts a new revision if a media file came, went or changed.
    pub fn refresh_media(&mut self) {
        if self.media_folders.is_stale() {
            self.forget_disk();
        }
        self.folder_epoch += 1;
    }

    fn forget_disk(&mut self) {
        self.media_folders = MediaFolders::default();
        self.touch();
    }
}

impl Save {
    fn move_to(&mut self, Destination { folder, file_name }: Destination) -> Result<(), Error> {
        let folder = disk::absolute(&folder);
        let place = Place::of(&folder)?;
        if let Some(name) = &file_name {
            name.parse::<crate::terminal::AppName>()
                .map_err(|cause| Error::unusable(Path::new(name), cause))?;
        }
        for file in &mut self.state.files {
            let path = folder.join(
                file_name
                    .clone()
                    .unwrap_or_else(|| disk::name_of(&file.path)),
            );
            let wrong_ending = path.extension().is_none_or(|extension| extension != "json");
            (file.path, file.misplacement) = (
                path,
                place
                    .misplacement
                    .clone()
                    .or(wrong_ending.then_some(crate::terminal::load::Misplacement::Extension)),
            );
        }
        if place.is_read_by_terminal && place.name != self.state.app {
            self.plan.notes.push(format!(
                "The app's name becomes {:?}, since Terminal takes it from this folder.",
                place.name
            ));
            self.state.app = place.name;
            self.state.follow_app_name();
        }
        self.home = match self.state.files.as_slice() {
            [only] if !place.is_read_by_terminal => Home::File(only.path.clone()),
            _ => Home::Folder(folder),
        };
        self.state.removed_media.clear();
        (self.is_named_by_place, self.is_routine) = (place.is_read_by_terminal, false);
        Ok(())
    }

    fn plan_media(&mut self, media: &[(LocalPath, MediaSource)]) -> Result<(), Error> {
        let folder = self
            .home
            .folder()
            .ok_or_else(|| Error::unusable(Path::new("the document"), "it has no folder yet"))?;
        let mut finder = Finder::default();
        for (path, source) in media {
            self.plan
                .write(finder.join(folder, path), source.bytes()?)?;
        }
        for path in &self.state.removed_media {
            self.plan.delete(finder.join(folder, path))?;
        }
        Ok(())
    }

    fn plan_files(&mut self, saved: &[Option<Arc<Fragment>>]) -> Result<(), Error> {
        for (file, saved) in self.state.files.iter_mut().zip(saved) {
            let notes = self.plan.notes.len();
            // A fix may have converted the text already, and the file on disk is still to be told of.
            let on_disk = saved
                .clone()
                .filter(|saved| !saved.encoding.is_utf8())
                .map(|fragment| FragmentFile {
                    fragment,
                    ..file.clone()
                });
            self.plan
                .notes
                .extend(conversion_note(file).or_else(|| conversion_note(&on_disk?)));
            file.fragment = in_utf8(&file.fragment);
            self.plan.write(
                file.path.clone(),
                file.fragment
                    .encoding
                    .save_as_utf8(file.fragment.json.text())
                    .into(),
            )?;
            let is_ours = |bytes| {
                saved
                    .as_ref()
                    .is_some_and(|saved| is_as_saved(bytes, saved))
            };
            if self
                .plan
                .files
                .last()
                .is_some_and(|it| it.change == Change::Replace && !it.found().is_some_and(is_ours))
            {
                self.overwrites_others = true;
                self.plan.notes.push(format!(
                    "{} on disk holds changes that were not made here. Saving overwrites them.",
                    disk::name_of(&file.path)
                ));
            }
            self.is_routine &= self.plan.notes.len() == notes;
        }
        Ok(())
    }
}
