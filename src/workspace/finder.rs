//! Finds paths as Windows would: a name that is there in another letter case is that name.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::disk;
use crate::terminal::LocalPath;

/// Reads each folder once, so that looking for many names in a large one stays linear.
#[derive(Default)]
pub struct Finder(HashMap<PathBuf, HashMap<String, PathBuf>>);

impl Finder {
    pub fn join(&mut self, folder: &Path, path: &LocalPath) -> PathBuf {
        path.parts().fold(folder.into(), |parent: PathBuf, part| {
            let exact = parent.join(part);
            if exact.exists() {
                exact
            } else {
                self.listed(&parent, part).map_or(exact, Path::to_owned)
            }
        })
    }

    /// The entry of `folder` that has this name, as it is spelled there.
    pub fn listed(&mut self, folder: &Path, name: &str) -> Option<&Path> {
        let list = || {
            let paths = disk::entries(folder).unwrap_or_default();
            paths
                .into_iter()
                .map(|path| (disk::name_of(&path).to_lowercase(), path))
                .collect()
        };
        self.0
            .entry(folder.into())
            .or_insert_with(list)
            .get(&name.to_lowercase())
            .map(PathBuf::as_path)
    }
}
