//! Gathers schemes from files and folders of them.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::disk::{self, Error, MAX_TEXT_BYTES};
use crate::color::formats::{self, Imported};
use crate::color::{Colors, Scheme};
use crate::words::numbered;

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
        [
            ".DS_Store",
            "desktop.ini",
            "Thumbs.db",
            ".gitignore",
            ".gitkeep",
        ]
        .contains(&disk::name_of(path).as_str())
    };
    disk::files_below(path, DEPTH)
        .into_iter()
        .filter(|path| !is_clutter(path))
        .collect()
}

pub fn from_file(path: &Path) -> Result<Vec<Imported>, Error> {
    let file_name = disk::name_of(path);
    let stem = file_name.rsplit_once('.').filter(|(stem, ending)| {
        !stem.is_empty() && ENDINGS.contains(&ending.to_lowercase().as_str())
    });
    let name = stem.map_or(file_name.trim_start_matches('.'), |(stem, _)| stem);
    formats::import(&disk::read(path, MAX_TEXT_BYTES)?, name)
        .map_err(|cause| Error::unusable(path, cause))
}

/// The schemes that a fragment has so far. Of two with one name Terminal would keep only the first.
pub struct Names {
    taken: HashMap<String, Colors>,
    /// For each wanted name: how many numbers were tried after it, and the colors that those names have.
    tried: HashMap<String, (usize, HashSet<Colors>)>,
}

impl Names {
    pub fn of<'a>(schemes: impl Iterator<Item = &'a Scheme>) -> Self {
        Self {
            taken: schemes
                .map(|scheme| (scheme.name.clone(), scheme.colors))
                .collect(),
            tried: HashMap::new(),
        }
    }

    /// The scheme under a free name, or `None` if it is there already.
    pub fn admit(&mut self, &Scheme { ref name, colors }: &Scheme) -> Option<Scheme> {
        let (number, known) = self.tried.entry(name.clone()).or_default();
        while !known.contains(&colors) {
            *number += 1;
            let name = numbered(name, " ", *number);
            let is_free = !self.taken.contains_key(&name);
            known.insert(*self.taken.entry(name.clone()).or_insert(colors));
            if is_free {
                return Some(Scheme { name, colors });
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::color::Rgb;

    #[test]
    fn schemes_of_one_name_are_numbered_and_one_that_is_there_is_left_out() {
        let scheme = |name: &str, gray| Scheme {
            name: name.into(),
            colors: Colors::from_fn(|_| Rgb([gray; 3])),
        };
        let mut names = Names::of([scheme("A", 0), scheme("A 3", 3)].iter());
        let admitted =
            [1, 3, 4, 1, 0].map(|gray| names.admit(&scheme("A", gray)).map(|scheme| scheme.name));
        assert_eq!(
            admitted,
            [Some("A 2".into()), None, Some("A 4".into()), None, None]
        );
    }
}
