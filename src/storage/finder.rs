//! Finds paths as Windows would: a name that is there in another letter case is that name.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::disk;
use crate::terminal::LocalPath;

/// A folder's entries by their names in lower case.
type FolderEntries = HashMap<String, PathBuf>;

/// Reads each folder once, so that looking for many names in a large one stays linear.
#[derive(Default)]
pub struct Finder {
    listings: HashMap<PathBuf, FolderEntries>,
}

impl Finder {
    /// `path` below `folder`, with each part that exists spelled so that it is found.
    pub fn join(&mut self, folder: &Path, path: &LocalPath) -> PathBuf {
        let mut joined = folder.to_owned();
        for part in path.parts() {
            let exact = joined.join(part);
            joined = if exact.exists() {
                exact
            } else {
                self.listed(&joined, part).map_or(exact, Path::to_owned)
            };
        }
        joined
    }

    /// The entry of `folder` that has this name, as it is spelled there.
    pub fn listed(&mut self, folder: &Path, name: &str) -> Option<&Path> {
        let listing = self.listings.entry(folder.into());
        let found = listing
            .or_insert_with(|| list(folder))
            .get(&name.to_lowercase());
        found.map(PathBuf::as_path)
    }
}

fn list(folder: &Path) -> FolderEntries {
    let paths = disk::entries(folder).unwrap_or_default();
    let with_key = |path: PathBuf| (disk::name_of(&path).to_lowercase(), path);
    paths.into_iter().map(with_key).collect()
}
