//! What is known of media files on the disk, so that a frame never has to ask it.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use percent_encoding::percent_decode_str;

use super::disk;
use super::media::{MediaFinder, MediaSource};
use crate::terminal::{LocalPath, MediaKind, MediaPath};

/// A file that a setting can name.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum MediaKey {
    /// From the document's folder.
    Local(LocalPath),
    /// An absolute path, or a `file:` address, perhaps with `%VARIABLES%`.
    OnThisPc(String),
}

/// The answers that the disk has given, and the questions that wait for it.
///
/// A file counts as missing until it is found. So while a path is typed, its warning stays from
/// one keystroke to the next, and goes a moment after the last.
#[derive(Default)]
pub struct MediaIndex {
    known: HashMap<MediaKey, Option<MediaSource>>,
    /// The local paths that were found, in the form that an analysis takes.
    found: Arc<HashSet<LocalPath>>,
    /// Panes only read, and what they ask for in vain is noted here.
    wanted: RefCell<HashSet<MediaKey>>,
}

impl MediaIndex {
    /// What is known of a file. If nothing is, the next search looks for it.
    pub fn get(&self, key: MediaKey) -> Option<MediaSource> {
        if let Some(answer) = self.known.get(&key) {
            return answer.clone();
        }
        self.wanted.borrow_mut().insert(key);
        None
    }

    /// Has the next search look for those of `paths` that nothing is known of.
    pub fn want<'a>(&self, paths: impl Iterator<Item = &'a LocalPath>) {
        for path in paths {
            if !self.found.contains(path) {
                self.get(MediaKey::Local(path.clone()));
            }
        }
    }

    pub fn found(&self) -> &Arc<HashSet<LocalPath>> {
        &self.found
    }

    /// The search for what is wanted, if anything is. `folder` is the document's.
    pub(super) fn search_wanted(&self, folder: Option<&Path>) -> Option<MediaSearch> {
        let keys = self.wanted.take();
        if keys.is_empty() {
            return None;
        }
        Some(MediaSearch::new(folder, keys))
    }

    /// The search that asks every earlier question again.
    pub(super) fn search_again(&self, folder: Option<&Path>) -> MediaSearch {
        MediaSearch::new(folder, self.known.keys().cloned())
    }

    /// Takes in answers, unless they are about another folder. Returns whether any is news.
    pub(super) fn learn(&mut self, folder: Option<&Path>, answers: MediaAnswers) -> bool {
        if answers.folder.as_deref() != folder {
            return false;
        }
        let mut is_news = false;
        for (key, answer) in answers.sources {
            let earlier = self.known.get(&key).and_then(Option::as_ref);
            if earlier != answer.as_ref() {
                is_news = true;
                self.note_found(&key, answer.is_some());
            }
            self.wanted.get_mut().remove(&key);
            self.known.insert(key, answer);
        }
        is_news
    }

    fn note_found(&mut self, key: &MediaKey, is_found: bool) {
        let MediaKey::Local(path) = key else { return };
        let found = Arc::make_mut(&mut self.found);
        if is_found {
            found.insert(path.clone());
        } else {
            found.remove(path);
        }
    }
}

/// Questions for the disk.
#[derive(Clone, Debug)]
pub struct MediaSearch {
    folder: Option<PathBuf>,
    keys: Vec<MediaKey>,
}

/// What a [`MediaSearch`] found.
#[derive(Clone, Debug)]
pub struct MediaAnswers {
    folder: Option<PathBuf>,
    sources: Vec<(MediaKey, Option<MediaSource>)>,
}

impl MediaSearch {
    fn new(folder: Option<&Path>, keys: impl IntoIterator<Item = MediaKey>) -> Self {
        Self {
            folder: folder.map(Path::to_owned),
            keys: keys.into_iter().collect(),
        }
    }

    /// The same questions, about the folder that the document is moving to.
    pub(super) fn in_folder(self, folder: Option<&Path>) -> Self {
        Self::new(folder, self.keys)
    }

    /// Asks for these paths too.
    pub(super) fn and<'a>(mut self, paths: impl Iterator<Item = &'a LocalPath>) -> Self {
        self.keys.extend(paths.cloned().map(MediaKey::Local));
        self
    }

    pub fn run(self) -> MediaAnswers {
        let mut finder = MediaFinder::default();
        let mut sources = Vec::new();
        for key in self.keys {
            let source = match (&key, &self.folder) {
                (MediaKey::Local(path), Some(folder)) => finder.in_folder(folder, path),
                (MediaKey::Local(_), None) => None,
                (MediaKey::OnThisPc(text), _) => find_on_this_pc(text, &mut finder),
            };
            sources.push((key, source));
        }
        MediaAnswers {
            folder: self.folder,
            sources,
        }
    }
}

fn find_on_this_pc(text: &str, finder: &mut MediaFinder) -> Option<MediaSource> {
    let scheme = if cfg!(windows) { "file:///" } else { "file://" };
    let expanded = match text.strip_prefix(scheme) {
        Some(escaped) => percent_decode_str(escaped).decode_utf8_lossy().into_owned(),
        None => expand_variables(text)?,
    };
    // Merely looking at a network path would make Windows log on to that server.
    if MediaPath::parse(&expanded, MediaKind::Image) != MediaPath::Absolute {
        return None;
    }
    let path = Path::new(&expanded);
    if !path.is_absolute() {
        return None;
    }
    finder.in_folder(disk::folder_of(path), &LocalPath::new(&disk::name_of(path)))
}

/// `text` with each `%VARIABLE%` replaced by its value. `None` if one is not set.
fn expand_variables(text: &str) -> Option<String> {
    let mut expanded = String::new();
    for (index, part) in text.split('%').enumerate() {
        let is_variable = index % 2 == 1;
        if is_variable {
            expanded += &std::env::var(part).ok()?;
        } else {
            expanded += part;
        }
    }
    Some(expanded)
}
