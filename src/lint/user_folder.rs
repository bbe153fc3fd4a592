//! Finds paths that lie in one person's user folder.

use std::ops::Range;

const SEPARATORS: [char; 2] = ['\\', '/'];
/// A name may hold spaces, so only these and an option end it.
const NAME_ENDS: [char; 7] = ['\\', '/', '"', '\'', ';', '\r', '\n'];
/// Every PC has these under `C:\Users`.
const SHARED_FOLDERS: [&str; 3] = ["public", "default", "all users"];

/// Where `text` first names one person's user folder: `C:\Users\Jo` in `sh C:\Users\Jo\a.sh`.
pub fn find_user_folder(text: &str) -> Option<Range<usize>> {
    let mut colons = text.match_indices(':');
    colons.find_map(|(colon, _)| user_folder_at(text, colon))
}

/// The user folder whose drive letter stands before the colon at `colon`.
fn user_folder_at(text: &str, colon: usize) -> Option<Range<usize>> {
    let drive = colon.checked_sub(1)?;
    if !text.as_bytes()[drive].is_ascii_alphabetic() {
        return None;
    }
    let from_root = text[colon + 1..].strip_prefix(SEPARATORS)?;
    let (folder, rest) = from_root.split_at_checked("users".len())?;
    if !folder.eq_ignore_ascii_case("users") {
        return None;
    }
    let from_name = rest.strip_prefix(SEPARATORS)?;
    let name = from_name.split(NAME_ENDS).next()?;
    let name = name.split(" -").next()?;
    if !is_one_persons(name) {
        return None;
    }
    let name_start = text.len() - from_name.len();
    Some(drive..name_start + name.len())
}

fn is_one_persons(name: &str) -> bool {
    let is_variable = name.starts_with(['%', '$']);
    let mut shared_folders = SHARED_FOLDERS.iter();
    let is_shared = shared_folders.any(|shared| name.eq_ignore_ascii_case(shared));
    !name.is_empty() && !is_variable && !is_shared
}
