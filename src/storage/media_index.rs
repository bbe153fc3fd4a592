//! What is known of media files on the disk, so that a frame never has to ask it.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::media::{MediaFinder, MediaSource};
use crate::document::Document;
use crate::picture::Content;
use crate::terminal::{LocalPath, MediaKey};

/// The answers that the disk has given, and the questions that wait for it.
///
/// A file counts as missing until it is found. So while a path is typed, its warning stays from
/// one keystroke to the next, and goes a moment after the last.
#[derive(Default)]
pub struct MediaIndex {
    known: HashMap<MediaKey, Option<MediaSource>>,
    /// What the files that were found hold, in the form that an analysis takes.
    found: Arc<HashMap<MediaKey, Content>>,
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

    /// Has the next search look for the document's media and programs, as far as they are new.
    pub fn want_all_of(&self, document: &Document) {
        let media = document.named_media().cloned().map(MediaKey::Local);
        let files = document.files().iter();
        let programs = files.flat_map(|file| file.fragment().program_files());
        let keys = media.chain(programs);
        let new = keys.filter(|key| !self.known.contains_key(key));
        self.wanted.borrow_mut().extend(new);
    }

    pub fn found(&self) -> &Arc<HashMap<MediaKey, Content>> {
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
        for (key, found) in answers.sources {
            let (answer, content) = found.unzip();
            let earlier = self.known.get(&key).and_then(Option::as_ref);
            if earlier != answer.as_ref() {
                is_news = true;
                self.note_found(&key, content);
            }
            self.wanted.get_mut().remove(&key);
            self.known.insert(key, answer);
        }
        is_news
    }

    fn note_found(&mut self, key: &MediaKey, content: Option<Content>) {
        let found = Arc::make_mut(&mut self.found);
        match content {
            Some(content) => found.insert(key.clone(), content),
            None => found.remove(key),
        };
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
    sources: Vec<(MediaKey, Option<(MediaSource, Content)>)>,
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
            let source = finder.find(self.folder.as_deref(), &key);
            let found = source.map(|source| {
                let content = source.content();
                (source, content)
            });
            sources.push((key, found));
        }
        MediaAnswers {
            folder: self.folder,
            sources,
        }
    }
}
