//! Changes several files so that either all of it happens or none.
//!
//! Everything is first written beside its target and only then renamed over it. A kill leaves each file whole, old or new.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use tempfile::TempPath;

use super::disk::{self, DiskError};

const PREFIX: &str = ".fragment-studio-";
/// Never `.json`: Terminal would load it.
const SUFFIX: &str = ".tmp";
/// A temporary file this old belongs to no running save.
const ABANDONED_AFTER: Duration = Duration::from_secs(600);
const MAX_LINKS: usize = 40;

/// New bytes for a file, or `None` to delete it.
pub type Step<'a> = (&'a Path, Option<&'a [u8]>);

pub fn commit(steps: &[Step<'_>]) -> Result<(), DiskError> {
    let mut created = Vec::new();
    let staged: Result<Vec<_>, _> = steps
        .iter()
        .map(|&(path, bytes)| stage(path, bytes, &mut created).map_err(DiskError::on("write", path)))
        .collect();
    let result = staged.and_then(swap_in);
    if result.is_err() {
        created.iter().rev().for_each(|folder| _ = fs::remove_dir(folder));
    }
    result
}

pub fn is_temporary(path: &Path) -> bool {
    let name = disk::name_of(path);
    name.starts_with(PREFIX) && name.ends_with(SUFFIX)
}

struct Staged {
    target: PathBuf,
    new: Option<TempPath>,
    /// What the target holds now, to put back if a later step fails.
    old: Option<TempPath>,
}

fn stage(path: &Path, bytes: Option<&[u8]>, created: &mut Vec<PathBuf>) -> io::Result<Staged> {
    let target = if bytes.is_some() { follow_links(path) } else { path.into() };
    let folder = disk::folder_of(&target);
    let missing: Vec<_> = folder.ancestors().take_while(|it| !it.as_os_str().is_empty() && !it.exists()).collect();
    for folder in missing.into_iter().rev() {
        fs::create_dir(folder)?;
        created.push(folder.into());
    }
    let existing = fs::metadata(&target).ok();
    if let Some(metadata) = &existing {
        refuse_protected(&target, metadata)?;
    }
    let old = existing.as_ref().map(|_| keep_copy(&target)).transpose()?;
    let new = bytes.map(|bytes| write_beside(folder, bytes, existing.as_ref())).transpose()?;
    Ok(Staged { target, new, old })
}

/// Renaming over a file would pay no heed to its own protection.
fn refuse_protected(target: &Path, metadata: &fs::Metadata) -> io::Result<()> {
    if metadata.is_dir() {
        Err(io::Error::new(ErrorKind::IsADirectory, "it is a folder"))
    } else if metadata.permissions().readonly() {
        Err(io::Error::new(ErrorKind::PermissionDenied, "the file is read-only"))
    } else if metadata.is_file() {
        fs::OpenOptions::new().write(true).open(target).map(drop)
    } else {
        Err(io::Error::other("it is not a regular file"))
    }
}

fn follow_links(path: &Path) -> PathBuf {
    let hops = std::iter::successors(Some(path.to_owned()), |link| {
        Some(disk::folder_of(link).join(fs::read_link(link).ok()?))
    });
    hops.take(MAX_LINKS).last().unwrap_or_default()
}

/// Runs `make` on a free temporary name. Its errors keep their code, which `tempfile`'s own would lose.
fn temporary<T>(folder: &Path, make: impl FnOnce(&Path) -> io::Result<T>) -> io::Result<(T, TempPath)> {
    let path = TempPath::try_from_path(folder.join(format!("{PREFIX}{}{SUFFIX}", uuid::Uuid::new_v4().simple())))?;
    Ok((make(&path)?, path))
}

fn keep_copy(target: &Path) -> io::Result<TempPath> {
    let copy = |name: &Path| fs::hard_link(target, name).or_else(|_| fs::copy(target, name).map(drop));
    Ok(temporary(disk::folder_of(target), copy)?.1)
}

fn write_beside(folder: &Path, bytes: &[u8], replaced: Option<&fs::Metadata>) -> io::Result<TempPath> {
    let (mut file, path) = temporary(folder, |name| fs::File::create_new(name))?;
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
    file.sync_all()?;
    Ok(path)
}

fn swap_in(staged: Vec<Staged>) -> Result<(), DiskError> {
    let replace = |target: &Path, with: Option<&TempPath>| {
        patiently(|| with.map_or_else(|| fs::remove_file(target), |new| fs::rename(new, target)))
    };
    for (done, step) in staged.iter().enumerate() {
        if let Err(error) = replace(&step.target, step.new.as_ref()) {
            staged[..done].iter().rev().for_each(|step| _ = replace(&step.target, step.old.as_ref()));
            return Err(DiskError::on("write", &step.target)(error));
        }
    }
    let mut folders: Vec<_> = staged.into_iter().map(|step| disk::folder_of(&step.target).to_owned()).collect();
    folders.dedup();
    folders.iter().for_each(|folder| sweep(folder));
    Ok(())
}

/// Windows denies a rename while anything looks at either file, as scanners and watchers do with each new one.
fn patiently(mut attempt: impl FnMut() -> io::Result<()>) -> io::Result<()> {
    for pause in [5, 20, 50, 150, 400].map(Duration::from_millis) {
        match attempt() {
            Err(_) if cfg!(windows) => std::thread::sleep(pause),
            result => return result,
        }
    }
    attempt()
}

/// Removes what a killed save left behind.
fn sweep(folder: &Path) {
    let is_abandoned = |path: &Path| {
        fs::metadata(path)
            .and_then(|it| it.modified())
            .is_ok_and(|time| time.elapsed().is_ok_and(|age| age > ABANDONED_AFTER))
    };
    let entries = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    entries.filter(|path| is_temporary(path) && is_abandoned(path)).for_each(|path| _ = fs::remove_file(path));
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(folder: &Path) -> Vec<String> {
        disk::entries(folder).unwrap().iter().map(|path| disk::name_of(path)).collect()
    }

    #[test]
    fn one_file_that_cannot_be_written_leaves_everything_as_it_was() {
        let folder = tempfile::tempdir().unwrap();
        let [old, new, locked] = ["a.json", "new/deep/b.png", "c.json"].map(|name| folder.path().join(name));
        fs::write(&old, "old").unwrap();
        fs::write(&locked, "locked").unwrap();
        let mut permissions = fs::metadata(&locked).unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(&locked, permissions).unwrap();

        let error = commit(&[&old, &new, &locked].map(|path| (path.as_path(), Some(b"x".as_slice())))).unwrap_err();
        assert!(error.to_string().ends_with("c.json: the file is read-only"), "{error}");
        assert_eq!(fs::read(&old).unwrap(), b"old");
        assert_eq!(names(folder.path()), ["a.json", "c.json"]);
    }

    #[test]
    fn a_rename_that_fails_puts_the_earlier_files_back() {
        let folder = tempfile::tempdir().unwrap();
        let [changed, deleted, added, blocked] = ["a", "b", "c", "d"].map(|name| folder.path().join(name));
        [&changed, &deleted].iter().for_each(|path| fs::write(path, "old").unwrap());
        let steps = [(&changed, Some(b"x".as_slice())), (&deleted, None), (&added, Some(b"x")), (&blocked, Some(b"x"))];
        let staged = steps.map(|(path, bytes)| stage(path, bytes, &mut Vec::new()).unwrap());
        fs::create_dir_all(blocked.join("in the way")).unwrap();

        assert!(swap_in(staged.into()).is_err());
        assert_eq!([fs::read(&changed).unwrap(), fs::read(&deleted).unwrap()], [b"old"; 2]);
        assert_eq!(names(folder.path()), ["a", "b", "d"]);
    }

    #[test]
    fn what_a_killed_save_left_is_swept_up() {
        let folder = tempfile::tempdir().unwrap();
        let left = fs::File::create(folder.path().join(format!("{PREFIX}x{SUFFIX}"))).unwrap();
        left.set_modified(std::time::SystemTime::UNIX_EPOCH).unwrap();
        commit(&[(&folder.path().join("a.json"), Some(b"{}"))]).unwrap();
        assert_eq!(names(folder.path()), ["a.json"]);
    }

    #[cfg(unix)]
    #[test]
    fn links_are_followed_and_permissions_kept() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let folder = tempfile::tempdir().unwrap();
        let (link, real) = (folder.path().join("link.json"), folder.path().join("real.json"));
        fs::write(&real, "old").unwrap();
        fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
        symlink("real.json", &link).unwrap();

        commit(&[(&link, Some(b"new"))]).unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(&real).unwrap(), b"new");
        assert_eq!(fs::metadata(&real).unwrap().permissions().mode() & 0o777, 0o640);
    }
}
