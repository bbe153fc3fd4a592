//! Tells what is installed: the apps in a root, and whether a folder is one of them.

use std::path::{Path, PathBuf};

use super::recognize::{self, Foreign};
use super::sift::load;
use super::{Place, is_read_by_terminal};
use crate::storage::disk::{self, DiskError, Error};
use crate::storage::project;
use crate::terminal::load::Site;
use crate::terminal::{FragmentFile, Version};

/// What is installed in one of this PC's roots.
#[derive(Default)]
pub struct Installed {
    /// The app folders that hold a fragment, or that may and cannot be read.
    pub app_folders: Vec<PathBuf>,
    /// The files that Terminal reads, in its order.
    pub files: Vec<FragmentFile>,
    /// Why a file or folder is not among them. One app's fault does not hide the others.
    pub failures: Vec<DiskError>,
}

impl Installed {
    pub fn in_root(root: &Path, version: Version) -> Self {
        let mut installed = Self::default();
        match disk::entries(root) {
            Ok(paths) => {
                for folder in paths.into_iter().filter(|path| path.is_dir()) {
                    installed.add_app(folder, version);
                }
            }
            Err(error) if error.is_missing() => {}
            Err(error) => installed.failures.push(error),
        }
        installed
    }

    fn add_app(&mut self, folder: PathBuf, version: Version) {
        let mut paths = match disk::entries(&folder) {
            Ok(paths) => paths,
            Err(error) => {
                self.failures.push(error);
                self.app_folders.push(folder);
                return;
            }
        };
        paths.retain(|path| is_read_by_terminal(path));
        for path in &paths {
            match load(path, &disk::name_of(&folder), version) {
                Ok(file) => self.files.push(file),
                Err(error) => self.failures.push(error),
            }
        }
        if !paths.is_empty() {
            self.app_folders.push(folder);
        }
    }
}

/// Refuses a folder that is not an installed fragment's, and so not ours to remove.
pub fn expect_installed(folder: &Path) -> Result<(), Error> {
    let site = Place::of(folder)?.site();
    let is_source = |name: &str| folder.join(name).exists();
    // Removing a link leaves what it leads to.
    if site != Site::Root
        && !folder.is_symlink()
        && [project::FILE_NAME, ".git"].into_iter().any(is_source)
    {
        let cause = "it is a project's source, not an installed fragment";
        return Err(Error::unusable(folder, cause));
    }
    let entries = disk::entries(folder)?;
    let has_other_files = entries
        .iter()
        .any(|path| !disk::is_json(path) && !path.is_symlink());
    for path in entries.iter().filter(|path| is_read_by_terminal(path)) {
        if site == Site::Root {
            return Ok(());
        }
        let Ok(file) = load(path, "", Version::default()) else {
            continue;
        };
        // A blank file shows nothing, so it cannot answer for others.
        let may_be_ours = matches!(recognize::foreign(&file), None | Some(Foreign::Doubtful));
        if recognize::holds_fragment(&file) || may_be_ours && !has_other_files {
            return Ok(());
        }
    }
    Err(Error::unusable(folder, "it holds no fragment"))
}
