//! Gathers schemes from files and folders of them.

use std::path::{Path, PathBuf};

use super::disk::{self, Error, MAX_TEXT_BYTES};
use crate::color::formats::{self, Imported};

/// How many folders deep scheme files are looked for.
const DEPTH: usize = 4;
/// Files that systems and tools leave in any folder.
const CLUTTER: [&str; 5] = [
    ".DS_Store",
    "desktop.ini",
    "Thumbs.db",
    ".gitignore",
    ".gitkeep",
];

/// The file at `path`, or the files in and below that folder.
pub fn files_at(path: &Path) -> Vec<PathBuf> {
    if !path.is_dir() {
        return vec![path.into()];
    }
    let mut files = disk::files_below(path, DEPTH);
    files.retain(|file| !CLUTTER.contains(&disk::name_of(file).as_str()));
    files
}

pub fn from_file(path: &Path) -> Result<Vec<Imported>, Error> {
    let bytes = disk::read(path, MAX_TEXT_BYTES)?;
    let file_name = disk::name_of(path);
    formats::import(&bytes, scheme_name(&file_name)).map_err(|cause| Error::unusable(path, cause))
}

/// Only a format's own ending is cut off, since `Solarized 2.0` has none.
fn scheme_name(file_name: &str) -> &str {
    match file_name.rsplit_once('.') {
        Some((stem, ending))
            if !stem.is_empty() && formats::is_known_ending(&ending.to_lowercase()) =>
        {
            stem
        }
        _ => file_name.trim_start_matches('.'),
    }
}
