//! The media files that the author added or removed.
//!
//! As with text, there is what the author wants, which undo restores, and what was saved. The next
//! save makes up the difference. A save keeps the bytes of each file that it deletes, so that undo
//! can bring the file back as well as the settings that named it.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use super::Document;
use super::change::Refusal;
use super::file::FileId;
use crate::json::NodeId;
use crate::terminal::{Fragment, LocalPath, MediaKind, MediaPath, MediaUse};

/// What the author did to each file, by its folded path. Revisions share it until it changes.
pub(super) type MediaEdits = Arc<BTreeMap<String, (LocalPath, MediaEdit)>>;

#[derive(Clone)]
pub(super) enum MediaEdit {
    Added(Arc<[u8]>),
    Removed,
}

/// What the last save that touched a file did to it.
#[derive(Clone, Debug)]
pub enum SavedMedia {
    Written(Arc<[u8]>),
    /// With what the file held, if it was there.
    Deleted(Option<Arc<[u8]>>),
}

/// What the next save does to a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PendingMedia {
    Write(Arc<[u8]>),
    Delete,
}

/// Where the document has a media file.
pub enum MediaStatus {
    /// It is not saved yet.
    Held(Arc<[u8]>),
    Removed,
    /// The document has nothing to say: the file is there if the disk has it.
    AsOnDisk,
}

#[derive(Clone, Default)]
pub(super) struct Media {
    edits: MediaEdits,
    /// By folded path.
    saved: BTreeMap<String, (LocalPath, SavedMedia)>,
    /// By folded path: what was there before any edit, for the files that a save has deleted.
    originals: BTreeMap<String, Arc<[u8]>>,
}

impl Media {
    pub fn edits(&self) -> &MediaEdits {
        &self.edits
    }

    pub fn set_edits(&mut self, edits: MediaEdits) {
        self.edits = edits;
    }

    fn insert(&mut self, path: LocalPath, edit: MediaEdit) {
        Arc::make_mut(&mut self.edits).insert(path.folded(), (path, edit));
    }

    fn status(&self, folded: &str) -> MediaStatus {
        let edit = self.edits.get(folded).map(|(_, edit)| edit);
        let saved = self.saved.get(folded).map(|(_, saved)| saved);
        let wanted = match edit {
            Some(MediaEdit::Added(bytes)) => bytes,
            Some(MediaEdit::Removed) if self.was_deleted(folded) => return MediaStatus::AsOnDisk,
            Some(MediaEdit::Removed) => return MediaStatus::Removed,
            // With every edit undone, the file is to be what it was at first.
            None => match self.originals.get(folded) {
                Some(original) => original,
                None => return MediaStatus::AsOnDisk,
            },
        };
        match saved {
            Some(SavedMedia::Written(written)) if Arc::ptr_eq(wanted, written) => {
                MediaStatus::AsOnDisk
            }
            _ => MediaStatus::Held(wanted.clone()),
        }
    }

    /// Whether the file is held because the removal that a save carried out was undone.
    fn is_restored(&self, folded: &str) -> bool {
        self.was_deleted(folded) || !self.edits.contains_key(folded)
    }

    fn was_deleted(&self, folded: &str) -> bool {
        matches!(self.saved.get(folded), Some((_, SavedMedia::Deleted(_))))
    }
}

/// One media file, or one value that names media which is not in the fragment's folder.
pub struct MediaEntry {
    /// The file's path in the folder, or else the value as written.
    pub name: String,
    pub local: Option<LocalPath>,
    pub kind: MediaKind,
    pub references: Vec<MediaReference>,
}

/// A string that names media, in one revision.
pub struct MediaReference {
    pub file: FileId,
    pub node: NodeId,
    pub path: MediaPath,
}

impl Document {
    pub fn media_status(&self, path: &LocalPath) -> MediaStatus {
        if self.media.edits.is_empty() && self.media.saved.is_empty() {
            return MediaStatus::AsOnDisk;
        }
        self.media.status(&path.folded())
    }

    /// The paths from the fragment's folder that its settings name, as often as they do.
    pub fn named_media(&self) -> impl Iterator<Item = &LocalPath> {
        self.files
            .iter()
            .flat_map(|file| local_media(file.fragment()))
    }

    /// What the next save does to media. An added file is left out unless a setting names it.
    pub fn pending_media(&self) -> Vec<(LocalPath, PendingMedia)> {
        let mut paths = BTreeMap::new();
        paths.extend(
            self.media
                .saved
                .iter()
                .map(|(folded, (path, _))| (folded, path)),
        );
        paths.extend(
            self.media
                .edits
                .iter()
                .map(|(folded, (path, _))| (folded, path)),
        );

        let mut named: Option<HashSet<String>> = None;
        let mut pending = Vec::new();
        for (folded, path) in paths {
            match self.media.status(folded) {
                MediaStatus::Held(bytes) => {
                    let fold_all = || self.named_media().map(LocalPath::folded).collect();
                    let is_named = named.get_or_insert_with(fold_all).contains(folded);
                    if is_named || self.media.is_restored(folded) {
                        pending.push((path.clone(), PendingMedia::Write(bytes)));
                    }
                }
                MediaStatus::Removed => pending.push((path.clone(), PendingMedia::Delete)),
                MediaStatus::AsOnDisk => {}
            }
        }
        pending
    }

    /// Takes over what [`Self::pending_media`] said in a window that is gone.
    pub fn restore_pending_media(&mut self, pending: Vec<(LocalPath, PendingMedia)>) {
        let named: HashSet<_> = self.named_media().map(LocalPath::folded).collect();
        for (path, pending) in pending {
            match pending {
                PendingMedia::Write(bytes) if named.contains(&path.folded()) => {
                    self.media.insert(path, MediaEdit::Added(bytes));
                }
                // Only an undone removal makes a save write a file that no setting names.
                PendingMedia::Write(bytes) => {
                    self.set_saved_media(path, SavedMedia::Deleted(Some(bytes)));
                }
                PendingMedia::Delete => self.media.insert(path, MediaEdit::Removed),
            }
        }
    }

    /// Notes what a save did to a file.
    pub fn set_saved_media(&mut self, path: LocalPath, saved: SavedMedia) {
        let folded = path.folded();
        // A file that an earlier save wrote is kept by the edit that added it.
        if let SavedMedia::Deleted(Some(bytes)) = &saved
            && self.written_media(&path).is_none()
        {
            self.media.originals.insert(folded.clone(), bytes.clone());
        }
        self.media.saved.insert(folded, (path, saved));
    }

    /// What the last save wrote to a file, if it wrote it.
    pub fn written_media(&self, path: &LocalPath) -> Option<&[u8]> {
        match self.media.saved.get(&path.folded())? {
            (_, SavedMedia::Written(bytes)) => Some(bytes),
            (_, SavedMedia::Deleted(_)) => None,
        }
    }

    /// Notes that the document has moved to another folder, with the media that it names.
    ///
    /// An added file that it does not name stayed behind, and is held again for a redo to find.
    pub fn forget_media_left_behind(&mut self) {
        let named: HashSet<_> = self.named_media().map(LocalPath::folded).collect();
        let originals = &self.media.originals;
        self.media.saved.retain(|folded, (_, saved)| {
            let is_deleted = matches!(saved, SavedMedia::Deleted(_));
            named.contains(folded) || is_deleted || originals.contains_key(folded)
        });
    }

    /// All the media that the fragment names, and the files among `in_folder` that it does not.
    pub fn media_entries(&self, in_folder: &[LocalPath]) -> Vec<MediaEntry> {
        let mut entries = BTreeMap::new();
        for file in &self.files {
            for media in &file.fragment().media {
                let Some(name) = name_of(file.fragment(), media) else {
                    continue;
                };
                let entry = entries.entry(name.to_lowercase()).or_insert(MediaEntry {
                    name,
                    local: media.path.local().cloned(),
                    kind: media.kind,
                    references: Vec::new(),
                });
                entry.references.push(MediaReference {
                    file: file.id(),
                    node: media.node,
                    path: media.path.clone(),
                });
            }
        }
        let pending = self.pending_media();
        for path in in_folder.iter().chain(pending.iter().map(|(path, _)| path)) {
            if matches!(self.media_status(path), MediaStatus::Removed) {
                continue;
            }
            entries.entry(path.folded()).or_insert(MediaEntry {
                name: path.to_string(),
                local: Some(path.clone()),
                kind: MediaKind::of_file(path.as_str()).unwrap_or(MediaKind::Image),
                references: Vec::new(),
            });
        }
        entries.into_values().collect()
    }

    pub(super) fn add_media(&mut self, path: LocalPath, bytes: Arc<[u8]>) -> Result<(), Refusal> {
        // The name was chosen beside the frame, and another file may have taken it since.
        if matches!(self.media_status(&path), MediaStatus::Held(other) if other != bytes) {
            return Err(Refusal::Outdated);
        }
        self.media.insert(path, MediaEdit::Added(bytes));
        Ok(())
    }

    pub(super) fn remove_media(&mut self, name: &str, local: Option<LocalPath>) {
        let name = name.to_lowercase();
        for file in &mut self.files {
            let mut edits = Vec::new();
            for media in &file.fragment().media {
                if name_of(file.fragment(), media).is_some_and(|own| own.to_lowercase() == name) {
                    edits.extend(file.json().node(media.node).remove());
                }
            }
            file.edit(&edits, &mut self.serials);
        }
        // A file outside the folder is not ours to delete.
        let Some(path) = local.filter(LocalPath::is_inside) else {
            return;
        };
        let folded = path.folded();
        let is_held = matches!(self.media.status(&folded), MediaStatus::Held(_));
        if is_held && !self.media.saved.contains_key(&folded) {
            // It never reached the disk, so there is nothing to delete.
            Arc::make_mut(&mut self.media.edits).remove(&folded);
            return;
        }
        if !is_held && self.media.was_deleted(&folded) {
            // Another program has put a file there since a save deleted one.
            self.media.saved.remove(&folded);
        }
        self.media.insert(path, MediaEdit::Removed);
    }
}

/// The paths from a fragment's folder that its settings name.
pub fn local_media(fragment: &Fragment) -> impl Iterator<Item = &LocalPath> {
    fragment.media.iter().filter_map(|media| media.path.local())
}

/// What a [`MediaEntry`] calls this media. `None` for a keyword or a glyph, which is no file.
fn name_of(fragment: &Fragment, media: &MediaUse) -> Option<String> {
    if matches!(media.path, MediaPath::Keyword | MediaPath::Glyph) {
        return None;
    }
    match media.path.local() {
        Some(path) => Some(path.to_string()),
        None => fragment.json.node(media.node).as_str().map(String::from),
    }
}
