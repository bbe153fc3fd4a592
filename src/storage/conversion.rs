//! Whether a file may be written as UTF-8, and what the author is told about that.

use super::disk::{self, Error};
use crate::document::File;
use crate::terminal::FragmentFile;
use crate::terminal::pinning::{code_page_candidates, in_utf8, pinning_note};

/// A file whose code page is only a guess is never written: the wrong text would look sound.
pub fn refuse_guess(file: &FragmentFile) -> Result<(), Error> {
    match code_page_candidates(&file.fragment) {
        Some(candidates) => Err(Error::unusable(&file.path, candidates)),
        None => Ok(()),
    }
}

/// What writing this file as UTF-8 changes about it.
pub fn conversion_note(file: &FragmentFile) -> Option<String> {
    let name = disk::name_of(&file.path);
    let encoding = file.fragment.encoding;
    if file.fragment.damaged {
        Some(format!(
            "{name} has bytes that mean nothing in {encoding}. \
             They are written as \u{FFFD}, in UTF-8."
        ))
    } else if encoding.is_utf8() {
        None
    } else {
        let mut notes = vec![format!("{name} is converted from {encoding} to UTF-8.")];
        notes.extend(pinning_note(&file.fragment, &in_utf8(&file.fragment)));
        Some(notes.join(" "))
    }
}

/// A fix may have converted the text already, while the file on the disk is still as it was.
pub(super) fn note_of_earlier_conversion(file: &File) -> Option<String> {
    let saved = file.saved()?;
    if saved.encoding.is_utf8() {
        return None;
    }
    if code_page_candidates(saved).is_none() {
        return conversion_note(&FragmentFile {
            fragment: saved.clone(),
            ..file.source().clone()
        });
    }
    // The author may have picked another code page than the one that was guessed.
    let mut notes = vec![format!("{} is converted to UTF-8.", file.name())];
    notes.extend(pinning_note(saved, file.fragment()));
    Some(notes.join(" "))
}
