//! Gathers schemes from files and folders of them.

use std::path::{Path, PathBuf};

use super::disk::{self, Error, MAX_TEXT_BYTES};
use super::scan::{exported, stdin};
use crate::color::formats::{self, Imported};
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

/// What a scheme file holds.
pub enum Contents {
    Schemes(Vec<Imported>),
    /// A scheme's name depends on a code page that is only a guess.
    InDoubt(Candidates),
}

/// As [`from_file`], but never on a guess. `page` is that of a file that is not Unicode.
pub fn contents(path: &Path, page: Option<CodePage>) -> Result<Contents, Error> {
    let bytes = disk::read(path, MAX_TEXT_BYTES)?;
    let file_name = disk::name_of(path);
    contents_of(&bytes, scheme_name(&file_name), page).map_err(|cause| Error::unusable(path, cause))
}

pub fn contents_of_stdin(page: Option<CodePage>) -> Result<Contents, Error> {
    let contents = contents_of(&stdin::read()?, "Imported", page);
    contents.map_err(|cause| Error::unusable(Path::new(stdin::NAME), cause))
}

pub fn contents_of(
    bytes: &[u8],
    fallback_name: &str,
    page: Option<CodePage>,
) -> Result<Contents, formats::ImportError> {
    // A binary property list is in no code page.
    if !bytes.contains(&0)
        && let Some(named) = page.and_then(|page| decode_in(bytes, page))
        && !named.damaged
    {
        return formats::import(named.text.as_bytes(), fallback_name).map(Contents::Schemes);
    }
    let schemes = formats::import(bytes, fallback_name)?;
    let mut names = schemes.iter().map(|imported| &imported.scheme.name);
    if !bytes.contains(&0) && names.any(|name| !name.is_ascii() && name != fallback_name) {
        let guessed = decode(bytes);
        if let Some(candidates) = guessed.encoding.candidates(&guessed.text) {
            return Ok(Contents::InDoubt(candidates));
        }
    }
    Ok(Contents::Schemes(schemes))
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
