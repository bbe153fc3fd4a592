//! The files beside a fragment: those on disk, and those waiting for the next save.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use super::disk::{self, DiskError, Error, MAX_MEDIA_BYTES};
use super::finder::Finder;
use super::open::Workspace;
use crate::json::NodeId;
use crate::picture;
use crate::terminal::{FragmentFile, LocalPath, MediaKind, MediaPath, file_name_from};
use crate::words::free_name;

/// The side at which an SVG is saved as a PNG: for an icon, and for anything else.
const SVG_SIDES: [u32; 2] = [256, 2048];

#[derive(Clone, Debug, PartialEq)]
pub enum MediaSource {
    Disk {
        path: PathBuf,
        size: u64,
        modified: Option<SystemTime>,
    },
    Pending(Arc<[u8]>),
}

impl MediaSource {
    pub fn at(path: PathBuf) -> Option<Self> {
        let metadata = std::fs::metadata(&path)
            .ok()
            .filter(|metadata| metadata.is_file())?;
        Some(Self::Disk {
            path,
            size: metadata.len(),
            modified: metadata.modified().ok(),
        })
    }

    pub fn size(&self) -> u64 {
        match self {
            Self::Disk { size, .. } => *size,
            Self::Pending(bytes) => bytes.len() as u64,
        }
    }

    pub fn bytes(&self) -> Result<Arc<[u8]>, DiskError> {
        match self {
            Self::Disk { path, .. } => Ok(disk::read(path, MAX_MEDIA_BYTES)?.into()),
            Self::Pending(bytes) => Ok(bytes.clone()),
        }
    }
}

/// Remembers which files exist, so that a keystroke asks the disk nothing twice.
#[derive(Default)]
pub struct MediaFolders {
    known: RefCell<HashMap<(PathBuf, LocalPath), Option<MediaSource>>>,
    finder: RefCell<Finder>,
}

impl MediaFolders {
    pub(super) fn is_stale(&self) -> bool {
        let mut finder = Finder::default();
        self.known
            .borrow()
            .iter()
            .any(|((folder, path), known)| MediaSource::at(finder.join(folder, path)) != *known)
    }

    /// The file at `path` from the folder of the fragment file `beside`.
    pub fn find(&self, beside: &Path, path: &LocalPath) -> Option<MediaSource> {
        let folder = disk::folder_of(beside);
        let look = || MediaSource::at(self.finder.borrow_mut().join(folder, path));
        self.known
            .borrow_mut()
            .entry((folder.into(), path.clone()))
            .or_insert_with(look)
            .clone()
    }
}

/// A file that is ready to be added.
pub struct NewMedia {
    pub name: String,
    pub bytes: Arc<[u8]>,
}

impl NewMedia {
    /// Reads and checks a file. An SVG becomes a PNG, since Terminal cannot draw it.
    pub fn read(path: &Path, kind: MediaKind) -> Result<Self, Error> {
        let (bytes, name) = (
            disk::read(path, MAX_MEDIA_BYTES)?,
            file_name_from(&disk::name_of(path)).replace('%', "_"),
        );
        if !matches!(kind, MediaKind::Icon | MediaKind::Image) {
            return Ok(Self {
                name,
                bytes: bytes.into(),
            });
        }
        let picture = picture::decode(&bytes, SVG_SIDES[usize::from(kind != MediaKind::Icon)])
            .map_err(|cause| Error::unusable(path, cause))?;
        Ok(match picture::is_svg(&bytes) {
            true => Self {
                name: disk::name_of(&Path::new(&name).with_extension("png")),
                bytes: picture::to_png(&picture.pixels).into(),
            },
            false => Self {
                name,
                bytes: bytes.into(),
            },
        })
    }
}

/// One file in the folder or named by the fragment.
pub struct MediaEntry {
    /// The file's path in the folder, or else the value as written.
    pub name: String,
    pub local: Option<LocalPath>,
    pub source: Option<MediaSource>,
    pub kind: MediaKind,
    /// Each string that names it: the file, the node, and how.
    pub uses: Vec<(usize, NodeId, MediaPath)>,
}

impl Workspace {
    pub fn find_media(&self, path: &LocalPath) -> Option<MediaSource> {
        let folded = path.folded();
        if self
            .state
            .removed_media
            .iter()
            .any(|removed| removed.folded() == folded)
        {
            return None;
        }
        let pending = self
            .pending_media
            .iter()
            .find(|(name, _)| name.folded() == folded);
        pending
            .map(|(_, bytes)| MediaSource::Pending(bytes.clone()))
            .or_else(|| self.media_on_disk(path))
    }

    /// The file that an absolute path names, with its `%VARIABLES%` expanded.
    pub fn find_on_this_pc(&self, text: &str) -> Option<MediaSource> {
        let text = text
            .strip_prefix(if cfg!(windows) { "file:///" } else { "file://" })
            .unwrap_or(text);
        let parts = text.split('%').enumerate().map(|(index, part)| {
            if index % 2 == 0 {
                Some(part.into())
            } else {
                std::env::var(part).ok()
            }
        });
        // Merely looking at a network path would make Windows log on to that server.
        let expanded = parts
            .collect::<Option<String>>()
            .filter(|path| MediaPath::parse(path, MediaKind::Image) == MediaPath::Absolute)?;
        let path = Some(PathBuf::from(expanded)).filter(|path| path.is_absolute())?;
        self.media_folders
            .find(&path, &LocalPath::new(&disk::name_of(&path)))
    }

    fn media_on_disk(&self, path: &LocalPath) -> Option<MediaSource> {
        self.media_folders
            .find(&self.home.folder()?.join("*"), path)
    }

    /// Holds a file until the next save, under a name that clashes with nothing. It is written only if it is used by then.
    pub fn add_media(&mut self, NewMedia { name, bytes }: NewMedia) -> LocalPath {
        let (stem, ending) = name
            .rfind('.')
            .map_or((name.as_str(), ""), |dot| name.split_at(dot));
        let path_for = |stem: &str| LocalPath::new(&format!("{stem}{ending}"));
        let is_taken = |stem: &str| match self.find_media(&path_for(stem)) {
            Some(other) => {
                other.size() != bytes.len() as u64
                    || !other.bytes().is_ok_and(|other| other == bytes)
            }
            None => self
                .state
                .removed_media
                .iter()
                .any(|removed| removed.folded() == path_for(stem).folded()),
        };
        let path = path_for(&free_name(stem, "-", is_taken));
        if self.find_media(&path).is_none() {
            self.pending_media.insert(path.clone(), bytes);
            self.touch();
        }
        path
    }

    /// Holds a file under the very name that the fragment is missing.
    pub fn supply_media(&mut self, path: LocalPath, bytes: Arc<[u8]>) {
        self.change(None, |state| {
            state
                .removed_media
                .retain(|removed| removed.folded() != path.folded())
        });
        self.pending_media.insert(path, bytes);
        self.touch();
    }

    /// Deletes a file at the next save, and clears the settings that name it.
    pub fn remove_media(&mut self, entry: &MediaEntry) {
        self.change(None, |state| {
            state
                .removed_media
                .extend(entry.local.clone().filter(LocalPath::is_inside));
            for (index, file) in state.files.iter_mut().enumerate() {
                let uses = entry.uses.iter().filter(|(file, ..)| *file == index);
                let edits: Vec<_> = uses
                    .flat_map(|&(_, node, _)| file.fragment.json.node(node).remove())
                    .collect();
                super::editing::edit_file(file, &edits);
            }
        });
    }

    /// The pending files that the fragment uses.
    pub(super) fn media_to_write(&self) -> impl Iterator<Item = (&LocalPath, &Arc<[u8]>)> {
        let used: HashSet<_> = if self.pending_media.is_empty() {
            HashSet::new()
        } else {
            local_media(self.files()).map(LocalPath::folded).collect()
        };
        self.pending_media.iter().filter(move |(path, _)| {
            used.contains(&path.folded()) && self.find_media(path).is_some()
        })
    }

    /// Every file that the fragment names, and those among `in_folder` that it does not.
    pub fn media_entries(&self, in_folder: &[LocalPath]) -> Vec<MediaEntry> {
        let mut entries = BTreeMap::new();
        let new_entry = |name: String, local: Option<&LocalPath>, kind| MediaEntry {
            name,
            source: local.and_then(|path| self.find_media(path)),
            local: local.cloned(),
            kind,
            uses: Vec::new(),
        };
        for (index, file) in self.files().iter().enumerate() {
            for media in file
                .fragment
                .media
                .iter()
                .filter(|media| !matches!(media.path, MediaPath::Keyword | MediaPath::Glyph))
            {
                let written = || {
                    file.fragment
                        .json
                        .node(media.node)
                        .as_str()
                        .unwrap_or_default()
                        .into()
                };
                let name = media
                    .path
                    .local()
                    .map_or_else(written, LocalPath::to_string);
                let entry = entries
                    .entry(name.to_lowercase())
                    .or_insert_with(|| new_entry(name, media.path.local(), media.kind));
                entry.uses.push((index, media.node, media.path.clone()));
            }
        }
        for path in in_folder
            .iter()
            .filter(|path| self.find_media(path).is_some())
        {
            let kind = MediaKind::of_file(path.as_str()).unwrap_or(MediaKind::Image);
            entries
                .entry(path.folded())
                .or_insert_with(|| new_entry(path.to_string(), Some(path), kind));
        }
        entries.into_values().collect()
    }

    /// The media files in and just below a folder. It may take a while.
    pub fn list_media(folder: &Path) -> Vec<LocalPath> {
        let files = disk::files_below(folder, 1).into_iter();
        let local = files.filter_map(|path| {
            Some(LocalPath::new(
                &path.strip_prefix(folder).ok()?.to_string_lossy(),
            ))
        });
        local
            .filter(|path| MediaKind::of_file(path.as_str()).is_some())
            .collect()
    }
}

pub(super) fn local_media(files: &[FragmentFile]) -> impl Iterator<Item = &LocalPath> {
    files
        .iter()
        .flat_map(|file| &file.fragment.media)
        .filter_map(|media| media.path.local())
}
