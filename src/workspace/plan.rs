//! The exact files that a save, install or export will touch, worked out before anything is written.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::disk::{self, DiskError, Error, MAX_MEDIA_BYTES};
use super::finder::Finder;
use super::transaction;
use crate::terminal::OutFile;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Create,
    Replace,
    /// The file already holds these bytes.
    Keep,
    Delete,
}

impl Change {
    pub fn word(self) -> &'static str {
        match self {
            Self::Create => "new",
            Self::Replace => "replaced",
            Self::Keep => "unchanged",
            Self::Delete => "deleted",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Planned {
    pub path: PathBuf,
    pub change: Change,
    bytes: Option<Arc<[u8]>>,
    /// What the file held when the plan was made.
    found: Option<Arc<[u8]>>,
}

#[derive(Clone, Debug, Default)]
pub struct Plan {
    pub files: Vec<Planned>,
    /// What the user should know before it is carried out.
    pub notes: Vec<String>,
}

impl Plan {
    /// Writes `files` below `folder`, and nowhere else.
    pub fn writing(folder: &Path, files: &[OutFile]) -> Result<Self, Error> {
        let (mut plan, mut finder) = (Self::default(), Finder::default());
        for file in files {
            if !file.path.is_inside() {
                return Err(Error::unusable(
                    Path::new(file.path.as_str()),
                    "the path leaves the folder",
                ));
            }
            plan.write(finder.join(folder, &file.path), file.bytes.clone())?;
        }
        Ok(plan)
    }

    pub fn write(&mut self, path: PathBuf, bytes: Arc<[u8]>) -> Result<(), DiskError> {
        let found = content(&path)?;
        let change = found.as_ref().map_or(Change::Create, |found| {
            if *found == bytes {
                Change::Keep
            } else {
                Change::Replace
            }
        });
        self.files.push(Planned {
            path,
            change,
            bytes: Some(bytes),
            found,
        });
        Ok(())
    }

    pub fn delete(&mut self, path: PathBuf) -> Result<(), DiskError> {
        if let Some(found) = content(&path)? {
            self.files.push(Planned {
                path,
                change: Change::Delete,
                bytes: None,
                found: Some(found),
            });
        }
        Ok(())
    }

    pub fn count(&self, change: Change) -> usize {
        self.files
            .iter()
            .filter(|file| file.change == change)
            .count()
    }

    /// Does all of it or nothing. It refuses if a file changed since the plan was made and shown.
    pub fn carry_out(&self) -> Result<(), Error> {
        for file in &self.files {
            if content(&file.path)? != file.found {
                return Err(Error::unusable(
                    &file.path,
                    "another program changed it just now. Try again",
                ));
            }
        }
        let folders: BTreeSet<_> = self
            .files
            .iter()
            .map(|file| disk::folder_of(&file.path))
            .collect();
        // Undoing a killed save changes which files still have to be written.
        let was_undone = folders
            .iter()
            .filter(|folder| transaction::recover(folder))
            .count()
            > 0;
        let mut steps = Vec::new();
        for Planned {
            path,
            change,
            bytes,
            ..
        } in &self.files
        {
            let is_due = if was_undone {
                content(path)? != *bytes
            } else {
                *change != Change::Keep
            };
            if is_due {
                steps.push((path.as_path(), bytes.as_deref()));
            }
        }
        let outermost = folders
            .into_iter()
            .min_by_key(|folder| folder.components().count());
        Ok(outermost.map_or(Ok(()), |folder| transaction::commit(folder, &steps))?)
    }
}

impl Planned {
    pub(super) fn found(&self) -> Option<&[u8]> {
        self.found.as_deref()
    }
}

fn content(path: &Path) -> Result<Option<Arc<[u8]>>, DiskError> {
    Ok(disk::read_if_there(path, MAX_MEDIA_BYTES)?.map(Arc::from))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_path_leads_out_of_the_folder() {
        let folder = tempfile::tempdir().unwrap();
        for path in ["../a.png", r"x\..\..\a.png", "C:/a.png"] {
            assert!(
                Plan::writing(folder.path(), &[OutFile::new(path, "x")]).is_err(),
                "{path}"
            );
        }
    }

    #[test]
    fn a_plan_that_was_made_over_a_killed_save_is_carried_out_whole() {
        let folder = tempfile::tempdir().unwrap();
        drop(transaction::tests::interrupt(
            folder.path(),
            &[("a", Some("new")), ("b", Some("new"))],
            1,
        ));
        let plan = Plan::writing(
            folder.path(),
            &[OutFile::new("a", "new"), OutFile::new("b", "new")],
        )
        .unwrap();
        plan.carry_out().unwrap();
        assert_eq!(
            disk::entries(folder.path()).unwrap(),
            ["a", "b"].map(|name| folder.path().join(name))
        );
    }

    #[test]
    fn a_name_in_another_case_is_the_same_file_and_a_late_change_stops_the_plan() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("Icon.PNG");
        std::fs::write(&path, "old").unwrap();
        let plan = Plan::writing(folder.path(), &[OutFile::new("icon.png", "new")]).unwrap();
        assert_eq!(plan.count(Change::Replace), 1);

        std::fs::write(&path, "theirs").unwrap();
        assert!(plan.carry_out().is_err());
        assert_eq!(std::fs::read(&path).unwrap(), b"theirs");
    }
}
