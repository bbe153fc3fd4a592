//! A folder's name as the disk spells it.
//!
//! Windows opens `acme` when the folder is `Acme`. Terminal lists the folders of a root, so it
//! derives its GUIDs from the latter.

use std::fs;
use std::path::{Path, PathBuf};

use crate::storage::disk;

/// The absolute path, with its last part as it is listed. A link keeps its own name.
pub fn as_on_disk(folder: &Path) -> PathBuf {
    let folder = disk::absolute(folder);
    if !folder.exists() {
        return folder;
    }
    // A short name such as `QUILLD~1` is in no listing.
    listed(&folder)
        .or_else(|| Some(folder.with_file_name(folder.canonicalize().ok()?.file_name()?)))
        .unwrap_or(folder)
}

/// Whether two paths, however they were typed, lead to one folder that exists.
pub fn is_same(a: &Path, b: &Path) -> bool {
    matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a == b)
}

fn listed(folder: &Path) -> Option<PathBuf> {
    let typed = folder.file_name()?;
    let folded = typed.to_string_lossy().to_lowercase();
    let Ok(entries) = fs::read_dir(folder.parent()?) else {
        return Some(folder.into());
    };
    let mut in_other_case = None;
    for entry in entries.flatten() {
        let name = entry.file_name();
        if name == typed {
            return Some(entry.path());
        }
        if name.to_string_lossy().to_lowercase() == folded {
            in_other_case = Some(entry.path());
        }
    }
    in_other_case
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_listed_name_wins_over_the_typed_one() {
        let top = tempfile::tempdir().unwrap();
        let folder = top.path().join("Quill É");
        fs::create_dir(&folder).unwrap();
        assert_eq!(listed(&top.path().join("quill é")), Some(folder.clone()));
        assert_eq!(as_on_disk(&folder.join(".")), folder);
        assert_eq!(as_on_disk(&top.path().join("new")), top.path().join("new"));
    }
}
