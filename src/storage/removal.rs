//! Removes a whole folder in one step.

use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::disk::{self, DiskError, Error};

/// A folder, and all the files that were in it when its removal was planned.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct FolderRemoval {
    folder: PathBuf,
    files: Vec<ListedFile>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct ListedFile {
    path: PathBuf,
    size: u64,
    modified: Option<SystemTime>,
}

impl FolderRemoval {
    /// Links are listed and not followed: what they lead to is not the folder's.
    pub fn of(folder: &Path) -> Result<Self, DiskError> {
        let mut files = Vec::new();
        let mut pending = vec![folder.to_owned()];
        while let Some(path) = pending.pop() {
            let metadata = path.symlink_metadata().map_err(DiskError::reading(&path))?;
            if metadata.is_dir() {
                pending.extend(disk::entries(&path)?.into_iter().rev());
                continue;
            }
            files.push(ListedFile {
                path,
                size: metadata.len(),
                modified: metadata.modified().ok(),
            });
        }
        Ok(Self {
            folder: folder.into(),
            files,
        })
    }

    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().map(|file| file.path.as_path())
    }

    /// Moves the folder out of Terminal's sight first, so that a refusal leaves it whole.
    pub fn carry_out(&self) -> Result<(), Error> {
        if Self::of(&self.folder)? != *self {
            return Err(Error::Changed(self.folder.clone()));
        }
        if !self.folder.is_symlink() {
            for file in self.files() {
                check_removable(file).map_err(DiskError::removing(file))?;
            }
        }
        // A path such as `Acme/..` would lead nowhere once the folder has moved.
        let parent = disk::folder_of(&self.folder).canonicalize();
        let parent = parent.map_err(DiskError::removing(&self.folder))?;
        let aside = parent.join(format!(".removing-{}", unique_name()));
        fs::create_dir(&aside).map_err(DiskError::removing(&self.folder))?;
        let moved = fs::rename(&self.folder, aside.join("app"));
        let removed = fs::remove_dir_all(&aside);
        moved.map_err(DiskError::removing(&self.folder))?;
        removed.map_err(DiskError::removing(&aside))?;
        Ok(())
    }
}

/// Finds out what would stop the removal of a file, while nothing has been removed yet.
fn check_removable(file: &Path) -> std::io::Result<()> {
    // Whoever may add a file to a folder may remove one.
    let probe = disk::folder_of(file).join(format!(".{}.tmp", unique_name()));
    File::create_new(&probe)?;
    fs::remove_file(&probe)?;

    // Windows would move a file that another program holds open, and then not delete it.
    if cfg!(windows)
        && !file.is_symlink()
        && let Err(error) = File::options().write(true).open(file)
        // A read-only file can be deleted all the same.
        && error.kind() != ErrorKind::PermissionDenied
    {
        return Err(error);
    }
    Ok(())
}

fn unique_name() -> uuid::fmt::Simple {
    uuid::Uuid::new_v4().simple()
}
