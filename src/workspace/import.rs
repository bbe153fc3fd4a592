//! Gathers schemes from files and folders of them.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::disk::{self, Error, MAX_TEXT_BYTES};
use crate::color::formats::{self, Imported};
use crate::color::{Colors, Scheme};
use crate::words::free_name;

const DEPTH: usize = 4;
/// Only these are cut off a file's name, since `Solarized 2.0` has no ending.
const ENDINGS: [&str; 17] = [
    "json",
    "jsonc",
    "itermcolors",
    "plist",
    "xml",
    "toml",
    "yaml",
    "yml",
    "conf",
    "reg",
    "xresources",
    "xrdb",
    "xdefaults",
    "minttyrc",
    "theme",
    "txt",
    "ghostty",
];

/// The file at `path`, or the files in and below that folder.
pub fn files_at(path: &Path) -> Vec<PathBuf> {
    if !path.is_dir() {
        return vec![path.into()];
    }
    let is_clutter = |path: &PathBuf| {
        [".DS_Store", "desktop.ini", "Thumbs.db", ".gitignore", ".gitkeep"].contains(&disk::name_of(path).as_str())
    };
    disk::files_below(path, DEPTH).into_iter().filter(|path| !is_clutter(path)).collect()
}

pub fn from_file(path: &Path) -> Result<Vec<Imported>, Error> {
    let file_name = disk::name_of(path);
    let stem = file_name
        .rsplit_once('.')
        .filter(|(stem, ending)| !stem.is_empty() && ENDINGS.contains(&ending.to_lowercase().as_str()));
    let name = stem.map_or(file_name.trim_start_matches('.'), |(stem, _)| stem);
    formats::import(&disk::read(path, MAX_TEXT_BYTES)?, name).map_err(|cause| Error::unusable(path, cause))
}

/// The schemes that a fragment has so far. Of two with one name Terminal would keep only the first.
#[derive(Default)]
pub struct Names(HashMap<String, Colors>);

impl Names {
    pub fn of<'a>(schemes: impl Iterator<Item = &'a Scheme>) -> Self {
        Self(schemes.map(|scheme| (scheme.name.clone(), scheme.colors)).collect())
    }

    /// The scheme under a free name, or `None` if it is there already.
    pub fn admit(&mut self, Scheme { name, colors }: &Scheme) -> Option<Scheme> {
        let name = free_name(name, " ", |name| self.0.get(name).is_some_and(|taken| taken != colors));
        self.0.insert(name.clone(), *colors).is_none().then_some(Scheme { name, colors: *colors })
    }
}
