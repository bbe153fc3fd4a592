//! Changes several files so that either all of it happens or none.
//!
//! Everything is first written beside its target and only then renamed over it, so each file is always whole. A failure
//! puts the earlier files back. After a kill between two renames, [`recover`] does.

mod files;
mod log;

use std::path::{Path, PathBuf};
use std::{fs, io};

use self::log::{Entry, Log, Paths};
use super::disk::{self, DiskError};

/// New bytes for a file, or `None` to delete it.
pub type Step<'a> = (&'a Path, Option<&'a [u8]>);

/// `folder` is where [`recover`] will look after a kill.
pub fn commit(folder: &Path, steps: &[Step<'_>]) -> Result<(), DiskError> {
    let Some(&(first, _)) = steps.first() else {
        return Ok(());
    };
    let mut created = Vec::new();
    // A link may lie in a folder that is not ours to write.
    let log = begin(folder, steps, &mut created).or_else(|_| {
        begin(
            disk::folder_of(&files::follow_links(first)),
            steps,
            &mut created,
        )
    });
    let result = log.map_err(DiskError::on("write", first)).and_then(|log| {
        let result = for_each(&log, steps, |paths, bytes| {
            stage(paths, bytes, &mut created)
        })
        .and_then(|()| for_each(&log, steps, swap));
        match result {
            Ok(()) => log.close(),
            Err(_) => _ = log.undo(),
        }
        result
    });
    if result.is_err() {
        created
            .iter()
            .rev()
            .for_each(|folder| _ = fs::remove_dir(folder));
    }
    result
}

/// Clears up after the transactions that were killed in `folder`. Returns whether one was half done, and is now undone.
pub fn recover(folder: &Path) -> bool {
    let mut is_undone = false;
    for log in Log::abandoned_in(folder) {
        if log.is_complete() {
            log.close()
        } else {
            is_undone |= log.undo()
        }
    }
    is_undone
}

fn begin(folder: &Path, steps: &[Step<'_>], created: &mut Vec<PathBuf>) -> io::Result<Log> {
    let entry = |&(path, bytes): &Step<'_>| {
        Entry::new(
            folder,
            &if bytes.is_some() {
                files::follow_links(path)
            } else {
                path.into()
            },
            bytes,
        )
    };
    files::create_folders(folder, created)?;
    Log::begin(folder, steps.iter().map(entry).collect())
}

fn for_each(
    log: &Log,
    steps: &[Step<'_>],
    mut work: impl FnMut(&Paths, Option<&[u8]>) -> io::Result<()>,
) -> Result<(), DiskError> {
    log.paths()
        .zip(steps)
        .try_for_each(|(paths, &(path, bytes))| {
            work(&paths, bytes).map_err(DiskError::on("write", path))
        })
}

/// An empty file stands in for the new bytes of a deletion, and for the old ones of a new file.
fn stage(
    Paths { target, new, old }: &Paths,
    bytes: Option<&[u8]>,
    created: &mut Vec<PathBuf>,
) -> io::Result<()> {
    files::create_folders(disk::folder_of(target), created)?;
    let existing = fs::metadata(target).ok();
    existing
        .iter()
        .try_for_each(|metadata| files::refuse_protected(target, metadata))?;
    files::write_like(new, bytes.unwrap_or_default(), existing.as_ref())?;
    match existing {
        Some(_) => fs::hard_link(target, old).or_else(|_| fs::copy(target, old).map(drop)),
        None => fs::File::create_new(old).map(drop),
    }
}

fn swap(Paths { target, new, .. }: &Paths, bytes: Option<&[u8]>) -> io::Result<()> {
    match bytes {
        Some(_) => files::put_in_place(target, Some(new)),
        None => files::put_in_place(target, None).and_then(|()| files::put_in_place(new, None)),
    }
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;

    const BEFORE: [(&str, &str); 2] = [("changed", "old"), ("deleted", "old")];
    const AFTER: [(&str, &str); 2] = [("art/added", "new"), ("changed", "new")];
    const STEPS: [(&str, Option<&str>); 3] = [
        ("art/added", Some("new")),
        ("deleted", None),
        ("changed", Some("new")),
    ];

    fn folder_before() -> tempfile::TempDir {
        let folder = tempfile::tempdir().unwrap();
        BEFORE
            .iter()
            .for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
        folder
    }

    #[track_caller]
    fn assert_holds(folder: &Path, expected: &[(&str, &str)]) {
        let found = disk::files_below(folder, 2)
            .into_iter()
            .map(|path| (fs::read_to_string(&path).unwrap(), path));
        let expected = expected
            .iter()
            .map(|&(name, text)| (text.to_owned(), folder.join(name)));
        assert_eq!(found.collect::<Vec<_>>(), expected.collect::<Vec<_>>());
    }

    /// Stages `steps` in `folder` and swaps the first few in. Dropping the log then is what a kill does.
    pub fn interrupt(
        folder: &Path,
        steps: &[(&str, Option<&str>)],
        swapped: usize,
    ) -> impl Sized + use<> {
        let paths: Vec<_> = steps.iter().map(|(name, _)| folder.join(name)).collect();
        let steps: Vec<_> = paths
            .iter()
            .zip(steps)
            .map(|(path, step)| (&**path, step.1.map(str::as_bytes)))
            .collect();
        let log = begin(folder, &steps, &mut Vec::new()).unwrap();
        for_each(&log, &steps, |paths, bytes| {
            stage(paths, bytes, &mut Vec::new())
        })
        .unwrap();
        for_each(&log, &steps[..swapped], swap).unwrap();
        log
    }

    #[test]
    fn one_file_that_cannot_be_written_leaves_everything_as_it_was() {
        let folder = folder_before();
        let [changed, added, locked] =
            ["changed", "new/deep/b.png", "deleted"].map(|name| folder.path().join(name));
        let mut permissions = fs::metadata(&locked).unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(&locked, permissions).unwrap();

        let steps = [&changed, &added, &locked].map(|path| (path.as_path(), Some(b"x".as_slice())));
        let error = commit(folder.path(), &steps).unwrap_err();
        assert!(
            error
                .to_string()
                .ends_with("deleted: the file is read-only"),
            "{error}"
        );
        assert_holds(folder.path(), &BEFORE);
        assert!(!folder.path().join("new").exists());
    }

    #[test]
    fn a_rename_that_fails_puts_the_earlier_files_back() {
        let folder = folder_before();
        // The last step makes a folder where the one before it is to put a file.
        let paths = ["changed", "deleted", "added", "blocked", "blocked/a"]
            .map(|name| folder.path().join(name));
        let mut steps = paths
            .each_ref()
            .map(|path| (path.as_path(), Some(b"x".as_slice())));
        steps[1].1 = None;
        assert!(commit(folder.path(), &steps).is_err());
        assert_holds(folder.path(), &BEFORE);
    }

    #[test]
    fn after_a_kill_at_any_point_the_files_are_all_old_or_all_new() {
        for swapped in 0..=STEPS.len() {
            let folder = folder_before();
            drop(interrupt(folder.path(), &STEPS, swapped));
            let names = disk::files_below(folder.path(), 2);
            assert!(
                names
                    .iter()
                    .all(|path| path.extension().is_none_or(|ending| ending == "tmp")),
                "{names:?}"
            );

            let moved = tempfile::tempdir().unwrap();
            let moved = moved.path().join("renamed");
            fs::rename(&folder, &moved).unwrap();
            assert_eq!(recover(&moved), (1..STEPS.len()).contains(&swapped));
            assert_holds(
                &moved,
                if swapped == STEPS.len() {
                    &AFTER
                } else {
                    &BEFORE
                },
            );
        }
    }

    #[test]
    fn a_running_transaction_and_a_change_made_since_the_kill_are_left_alone() {
        let folder = folder_before();
        let running = interrupt(folder.path(), &STEPS, 2);
        assert!(!recover(folder.path()) && !folder.path().join("deleted").exists());

        drop(running);
        fs::write(folder.path().join("art/added"), "theirs").unwrap();
        assert!(recover(folder.path()));
        assert_holds(
            folder.path(),
            &[("art/added", "theirs"), BEFORE[0], BEFORE[1]],
        );
    }

    #[test]
    fn a_forged_log_touches_no_file_outside_its_folder() {
        let (folder, elsewhere) = (tempfile::tempdir().unwrap(), folder_before());
        let (bait, victim) = (folder.path().join("bait"), elsewhere.path().join("changed"));
        fs::remove_file(&victim).unwrap();
        let steps = [(&*bait, Some(b"x".as_slice())), (&*victim, Some(b"old"))];
        let log = begin(folder.path(), &steps, &mut Vec::new()).unwrap();
        for_each(&log, &steps[..1], |paths, bytes| {
            stage(paths, bytes, &mut Vec::new())
        })
        .unwrap();
        drop(log);

        fs::write(&victim, "old").unwrap();
        assert!(!recover(folder.path()));
        assert_holds(elsewhere.path(), &BEFORE);
    }

    #[test]
    fn a_log_that_was_cut_short_goes_and_one_from_a_later_release_stays() {
        let folder = tempfile::tempdir().unwrap();
        let later = (
            &*files::temporary_name("b", "log"),
            r#"{"format": 2, "entries": []}"#,
        );
        for (name, text) in [
            (&*files::temporary_name("a", "log"), r#"{"format": 1, "ent"#),
            later,
        ] {
            fs::write(folder.path().join(name), text).unwrap();
        }
        assert!(!recover(folder.path()));
        assert_holds(folder.path(), &[later]);
    }

    #[cfg(unix)]
    #[test]
    fn links_are_followed_and_permissions_kept() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let folder = tempfile::tempdir().unwrap();
        let (link, real) = (
            folder.path().join("link.json"),
            folder.path().join("real.json"),
        );
        fs::write(&real, "old").unwrap();
        fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
        symlink("real.json", &link).unwrap();

        commit(folder.path(), &[(&link, Some(b"new"))]).unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(&real).unwrap(), b"new");
        assert_eq!(
            fs::metadata(&real).unwrap().permissions().mode() & 0o777,
            0o640
        );
    }
}
