//! Gathers schemes from files and folders of them.

use std::path::{Path, PathBuf};

use super::disk::{self, Error, MAX_TEXT_BYTES};
use super::scan::{exported, stdin};
use crate::color::formats::{self, Format, Imported, Neighbors};
use crate::json::{Candidates, CodePage, decode, decode_in};

/// How many folders deep scheme files are looked for.
const DEPTH: usize = 4;
/// Files that systems and tools leave in any folder.
const CLUTTER: [&str; 6] = [
    exported::RECORD_NAME,
    ".DS_Store",
    "desktop.ini",
    "Thumbs.db",
    ".gitignore",
    ".gitkeep",
];

/// The names of files and folders that say what a file is for, and not which scheme it holds. The
/// formats' keywords are such names too.
const GENERIC_NAMES: [&str; 7] = [
    "colors",
    "colorscheme",
    "config",
    "terminal",
    "terminalrc",
    "theme",
    "themes",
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
    formats::import_beside(&bytes, &scheme_name(path), &neighbors_of(path))
        .map_err(|cause| Error::unusable(path, cause))
}

fn neighbors_of(path: &Path) -> impl Fn(&str) -> Option<Vec<u8>> {
    move |relative| {
        // On Windows, a path with a drive would replace the folder.
        if relative.contains(':') {
            return None;
        }
        disk::read(&disk::folder_of(path).join(relative), MAX_TEXT_BYTES).ok()
    }
}

/// What a scheme file holds.
pub enum Contents {
    Schemes(Vec<Imported>),
    /// A scheme's name depends on a code page that is only a guess.
    InDoubt(Candidates),
}

/// As [`from_file`], but never on a guess. `page` is that of a file that is not Unicode.
pub fn contents(path: &Path, page: Option<CodePage>) -> Result<Contents, Error> {
    let bytes = disk::read(path, MAX_TEXT_BYTES)?;
    contents_of(&bytes, &scheme_name(path), page, &neighbors_of(path))
        .map_err(|cause| Error::unusable(path, cause))
}

pub fn contents_of_stdin(page: Option<CodePage>) -> Result<Contents, Error> {
    let contents = contents_of(&stdin::read()?, "Imported", page, &|_| None);
    contents.map_err(|cause| Error::unusable(Path::new(stdin::NAME), cause))
}

pub fn contents_of(
    bytes: &[u8],
    fallback_name: &str,
    page: Option<CodePage>,
    neighbors: Neighbors<'_>,
) -> Result<Contents, formats::ImportError> {
    // A binary property list is in no code page.
    if !bytes.contains(&0)
        && let Some(named) = page.and_then(|page| decode_in(bytes, page))
        && !named.damaged
    {
        let schemes = formats::import_beside(named.text.as_bytes(), fallback_name, neighbors);
        return schemes.map(Contents::Schemes);
    }
    let schemes = formats::import_beside(bytes, fallback_name, neighbors)?;
    let mut names = schemes.iter().map(|imported| &imported.scheme.name);
    if !bytes.contains(&0) && names.any(|name| !name.is_ascii() && name != fallback_name) {
        let guessed = decode(bytes);
        if let Some(candidates) = guessed.encoding.candidates(&guessed.text) {
            return Ok(Contents::InDoubt(candidates));
        }
    }
    Ok(Contents::Schemes(schemes))
}

/// The name of a scheme that has none inside: its file's, or for `nord/alacritty.toml` its
/// folder's.
fn scheme_name(path: &Path) -> String {
    /// As in `nord/alacritty/colors.toml`.
    const MOST_FOLDERS: usize = 2;

    let is_generic = |name: &str| {
        name.is_empty()
            || name.starts_with('.')
            || GENERIC_NAMES.contains(&name)
            || Format::from_keyword(name).is_some()
    };
    let file_name = disk::name_of(path);
    let stem = stem_of(&file_name);
    if !is_generic(stem) || file_name.starts_with('.') {
        return stem.into();
    }
    let path = disk::absolute(path);
    let folders = path.ancestors().skip(1).take(MOST_FOLDERS);
    let mut names = folders.filter_map(|folder| folder.file_name()?.to_str());
    names.find(|name| !is_generic(name)).unwrap_or(stem).into()
}

/// Only a format's own ending is cut off, since `Solarized 2.0` has none.
fn stem_of(file_name: &str) -> &str {
    match file_name.rsplit_once('.') {
        Some((stem, ending))
            if !stem.is_empty() && formats::is_known_ending(&ending.to_lowercase()) =>
        {
            stem
        }
        _ => file_name.trim_start_matches('.'),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_is_named_after_its_tool_takes_its_folders_name() {
        for (path, name) in [
            ("themes/nord/alacritty.toml", "nord"),
            ("nord/kitty/colors.conf", "nord"),
            ("me/.config/foot/foot.ini", "foot"),
            ("nord/Rio.toml", "Rio"),
            ("nord/Solarized 2.0", "Solarized 2.0"),
        ] {
            assert_eq!(scheme_name(Path::new(path)), name);
        }
    }
}
