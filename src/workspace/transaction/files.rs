//! What a transaction does to one file.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::workspace::disk;

const PREFIX: &str = ".fragment-studio-";
/// Never `.json`: Terminal would load it.
const SUFFIX: &str = ".tmp";
const MAX_LINKS: usize = 40;

pub fn temporary_name(id: &str, role: &str) -> String {
    format!("{PREFIX}{id}.{role}{SUFFIX}")
}

pub fn temporary_id<'a>(name: &'a str, role: &str) -> Option<&'a str> {
    name.strip_prefix(PREFIX)?
        .strip_suffix(SUFFIX)?
        .strip_suffix(role)?
        .strip_suffix('.')
}

pub fn follow_links(path: &Path) -> PathBuf {
    let hops = std::iter::successors(Some(path.to_owned()), |link| {
        Some(disk::folder_of(link).join(fs::read_link(link).ok()?))
    });
    hops.take(MAX_LINKS).last().unwrap_or_default()
}

/// Notes each folder that it makes in `created`.
pub fn create_folders(folder: &Path, created: &mut Vec<PathBuf>) -> io::Result<()> {
    let missing: Vec<_> = folder
        .ancestors()
        .take_while(|it| !it.as_os_str().is_empty() && !it.exists())
        .collect();
    missing
        .into_iter()
        .rev()
        .try_for_each(|folder| fs::create_dir(folder).map(|()| created.push(folder.into())))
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
///
/// Windows denies either while anything looks at the file, as scanners and watchers do with each new one.
pub fn put_in_place(target: &Path, with: Option<&Path>) -> io::Result<()> {
    let attempt = || with.map_or_else(|| fs::remove_file(target), |with| fs::rename(with, target));
    for pause in [5, 20, 50, 150, 400].map(Duration::from_millis) {
        match attempt() {
            Err(_) if cfg!(windows) => std::thread::sleep(pause),
            result => return result,
        }
    }
    attempt()
}
