//! The file that lets a later run clear up after a transaction that was killed.
//!
//! It is written first, and is locked for as long as its transaction runs. How far that got shows in the temporary
//! files beside each target, so the log itself never changes.

use std::ffi::OsString;
use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::files::{put_in_place, temporary_id, temporary_name};
use crate::workspace::disk::{self, MAX_MEDIA_BYTES, MAX_TEXT_BYTES};

const FORMAT: u64 = 1;
const ROLE: &str = "log";

#[derive(Serialize, Deserialize)]
struct Stored {
    format: u64,
    entries: Vec<Entry>,
}

#[derive(Serialize, Deserialize)]
pub struct Entry {
    /// From the log's folder if it lies within that, so that the folder may be renamed.
    target: OsString,
    existed: bool,
    /// The digest of what it is to hold. `None` deletes it.
    outcome: Option<[u8; 32]>,
}

impl Entry {
    pub fn new(folder: &Path, target: &Path, bytes: Option<&[u8]>) -> Self {
        let (folder, target) = (
            std::path::absolute(folder),
            std::path::absolute(target).unwrap_or(target.into()),
        );
        let within = folder
            .ok()
            .and_then(|folder| target.strip_prefix(folder).ok());
        Self {
            existed: target.exists(),
            outcome: bytes.map(digest),
            target: within.unwrap_or(&target).into(),
        }
    }
}

fn digest(bytes: &[u8]) -> [u8; 32] {
    Sha256::digest(bytes).into()
}

/// A target and its two temporary files.
pub struct Paths {
    pub target: PathBuf,
    /// What the target is to hold. It is there until the target has changed.
    pub new: PathBuf,
    /// What the target held. Only we can have put it there, so a forged log reaches no file of anybody else's.
    pub old: PathBuf,
}

pub struct Log {
    folder: PathBuf,
    id: String,
    entries: Vec<Entry>,
    lock: File,
}

impl Log {
    pub fn begin(folder: &Path, entries: Vec<Entry>) -> io::Result<Self> {
        let id = uuid::Uuid::new_v4().simple().to_string();
        let stored = Stored {
            format: FORMAT,
            entries,
        };
        let bytes = serde_json::to_vec(&stored)?;
        let lock = File::create_new(folder.join(temporary_name(&id, ROLE)))?;
        // Some network folders have no locks, and saving must work there too.
        _ = lock.lock();
        let mut log = Self {
            folder: folder.into(),
            id,
            entries: stored.entries,
            lock,
        };
        match log
            .lock
            .write_all(&bytes)
            .and_then(|()| log.lock.sync_all())
        {
            Ok(()) => Ok(log),
            Err(error) => {
                log.close();
                Err(error)
            }
        }
    }

    /// The logs in `folder` whose transactions no longer run.
    pub fn abandoned_in(folder: &Path) -> impl Iterator<Item = Self> {
        let names = fs::read_dir(folder)
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.file_name());
        let ids: Vec<_> = names
            .filter_map(|name| Some(temporary_id(name.to_str()?, ROLE)?.to_owned()))
            .collect();
        ids.into_iter().filter_map(|id| Self::take_over(folder, id))
    }

    fn take_over(folder: &Path, id: String) -> Option<Self> {
        let path = Some(folder.join(temporary_name(&id, ROLE))).filter(|path| path.is_file())?;
        let lock = File::options().read(true).write(true).open(path).ok()?;
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            return None;
        }
        let mut bytes = Vec::new();
        (&lock).take(MAX_TEXT_BYTES).read_to_end(&mut bytes).ok()?;
        let entries = match serde_json::from_slice(&bytes) {
            Ok(Stored {
                format: FORMAT,
                entries,
            }) => entries,
            // It was killed while it wrote the log, and so before it did anything else.
            Err(error) if error.is_eof() => Vec::new(),
            _ => return None,
        };
        Some(Self {
            folder: folder.into(),
            id,
            entries,
            lock,
        })
    }

    pub fn paths(&self) -> impl DoubleEndedIterator<Item = Paths> + ExactSizeIterator {
        self.entries.iter().enumerate().map(|(index, entry)| {
            let target = self.folder.join(&entry.target);
            let beside =
                |role| target.with_file_name(temporary_name(&self.id, &format!("{index}.{role}")));
            Paths {
                new: beside("new"),
                old: beside("old"),
                target,
            }
        })
    }

    pub fn is_complete(&self) -> bool {
        self.paths().all(|paths| !paths.new.exists())
    }

    /// Removes the temporary files. The old ones go first, so that a kill in between leaves nothing that looks changed.
    pub fn close(self) {
        self.paths()
            .for_each(|paths| _ = fs::remove_file(paths.old));
        self.paths()
            .for_each(|paths| _ = fs::remove_file(paths.new));
        drop(self.lock);
        _ = fs::remove_file(self.folder.join(temporary_name(&self.id, ROLE)));
    }

    /// Puts the old files back and closes the log. Returns whether any had been changed.
    pub fn undo(self) -> bool {
        let changed = self
            .paths()
            .zip(&self.entries)
            .rev()
            .filter(|(paths, entry)| is_ours(paths, entry));
        let undone: Vec<_> = changed
            .map(|(paths, entry)| put_in_place(&paths.target, entry.existed.then_some(&paths.old)))
            .collect();
        // What could not be put back keeps its copy and its log, for the next try.
        if undone.iter().all(Result::is_ok) {
            self.close();
        }
        !undone.is_empty()
    }
}

/// Whether the transaction changed this target, and nobody has changed it since.
fn is_ours(paths: &Paths, entry: &Entry) -> bool {
    let found = || {
        disk::read_if_there(&paths.target, MAX_MEDIA_BYTES)
            .map(|bytes| bytes.as_deref().map(digest))
    };
    paths.old.exists()
        && (entry.outcome.is_none() || !paths.new.exists())
        && found().is_ok_and(|found| found == entry.outcome)
}
