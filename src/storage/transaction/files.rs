//! What a transaction does to one file.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::storage::disk;

const PREFIX: &str = ".fragment-studio-";
/// Never `.json`: Terminal would load it.
const SUFFIX: &str = ".tmp";
/// As many as Linux follows, so that a circle of links ends.
const MAX_LINKS: usize = 40;
const RETRY_PAUSES_MS: [u64; 5] = [5, 20, 50, 150, 400];

/// Such as `.fragment-studio-ID.log.tmp`.
pub fn temporary_name(id: &str, role: &str) -> String {
    format!("{PREFIX}{id}.{role}{SUFFIX}")
}

/// The id in a name that [`temporary_name`] made for this role.
pub fn temporary_id<'a>(name: &'a str, role: &str) -> Option<&'a str> {
    let id_and_role = name.strip_prefix(PREFIX)?.strip_suffix(SUFFIX)?;
    id_and_role.strip_suffix(role)?.strip_suffix('.')
}

/// The file that `path` leads to, whether or not that exists.
pub fn follow_links(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let Ok(target) = fs::read_link(&path) else {
            break;
        };
        path = disk::folder_of(&path).join(target);
    }
    path
}

/// Notes each folder that it makes in `created`.
pub fn create_folders(folder: &Path, created: &mut Vec<PathBuf>) -> io::Result<()> {
    let is_missing = |folder: &&Path| !folder.as_os_str().is_empty() && !folder.exists();
    let missing: Vec<_> = folder.ancestors().take_while(is_missing).collect();
    for folder in missing.into_iter().rev() {
        match fs::create_dir(folder) {
            Ok(()) => created.push(folder.into()),
            // Another process was quicker.
            Err(_) if folder.is_dir() => {}
            Err(error) => return Err(error),
        }
    }
    Ok(())
}

/// Renaming over a file would pay no heed to its own protection.
pub fn refuse_protected(target: &Path, metadata: &fs::Metadata) -> io::Result<()> {
    if metadata.is_dir() {
        Err(io::Error::new(ErrorKind::IsADirectory, "it is a folder"))
    } else if metadata.permissions().readonly() {
        Err(io::Error::new(
            ErrorKind::PermissionDenied,
            "the file is read-only",
        ))
    } else if metadata.is_file() {
        File::options().write(true).open(target).map(drop)
    } else {
        Err(io::Error::other("it is not a regular file"))
    }
}

/// Writes a new file, with the owner and the permissions of the one that it will replace.
pub fn write_like(path: &Path, bytes: &[u8], replaced: Option<&fs::Metadata>) -> io::Result<()> {
    let mut file = File::create_new(path)?;
    if let Some(replaced) = replaced {
        #[cfg(unix)]
        {
            use std::os::unix::fs::MetadataExt;
            // Only root may give a file away, and only root needs to.
            _ = std::os::unix::fs::fchown(&file, Some(replaced.uid()), Some(replaced.gid()));
        }
        file.set_permissions(replaced.permissions())?;
    }
    file.write_all(bytes)?;
    file.sync_all()
}

/// Renames `with` over `target`, or without it deletes `target`.
pub fn put_in_place(target: &Path, with: Option<&Path>) -> io::Result<()> {
    let attempt = || match with {
        Some(with) => fs::rename(with, target),
        None => fs::remove_file(target),
    };
    // Windows denies both while anything looks at the file, as scanners do with each new one.
    if cfg!(windows) {
        for pause in RETRY_PAUSES_MS {
            if attempt().is_ok() {
                return Ok(());
            }
            std::thread::sleep(Duration::from_millis(pause));
        }
    }
    attempt()
}
