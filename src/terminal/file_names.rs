//! What Windows allows as the name of a file or folder, and how it orders them.

use std::fmt;
use std::str::FromStr;

const FORBIDDEN: &str = r#"<>:"/\|?*"#;
const DEVICES: [&str; 6] = ["CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"];
/// NTFS counts UTF-16 units.
const LONGEST_NAME: usize = 255;

/// A name that Windows accepts for a folder, and that leads nowhere else.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AppName(String);

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum InvalidAppName {
    #[error("a name cannot be empty")]
    Empty,
    #[error("Windows allows no {0:?} in a name")]
    Character(char),
    #[error("Windows allows no dot or space at the end of a name")]
    Ending,
    #[error("Windows reserves this name for a device")]
    Reserved,
    #[error("Windows allows {LONGEST_NAME} characters in a name")]
    TooLong,
}

impl FromStr for AppName {
    type Err = InvalidAppName;

    fn from_str(name: &str) -> Result<Self, InvalidAppName> {
        if let Some(forbidden) = name.chars().find(|&c| is_forbidden(c)) {
            Err(InvalidAppName::Character(forbidden))
        } else if name.is_empty() {
            Err(InvalidAppName::Empty)
        } else if name.ends_with(['.', ' ']) {
            Err(InvalidAppName::Ending)
        } else if is_device(name) {
            Err(InvalidAppName::Reserved)
        } else if name.encode_utf16().count() > LONGEST_NAME {
            Err(InvalidAppName::TooLong)
        } else {
            Ok(Self(name.into()))
        }
    }
}

impl AppName {
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for AppName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

fn is_forbidden(c: char) -> bool {
    c.is_control() || FORBIDDEN.contains(c)
}

/// A device's name is reserved with any ending, as in `nul.txt`.
fn is_device(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default();
    let stem = stem.trim_end().to_uppercase();
    match stem.strip_prefix("COM").or(stem.strip_prefix("LPT")) {
        Some(port) => port.chars().count() == 1 && "0123456789¹²³".contains(port),
        None => DEVICES.contains(&stem.as_str()),
    }
}

/// The nearest thing to `text` that can name a file anywhere.
pub fn file_name_from(text: &str) -> String {
    /// For the number and the ending that callers add.
    const ROOM: usize = 64;
    let replaced = text.replace(is_forbidden, "_");
    let end = replaced.floor_char_boundary(LONGEST_NAME - ROOM);
    let name = replaced[..end].trim_matches(['.', ' ']);
    if name.parse::<AppName>().is_ok() {
        name.into()
    } else {
        format!("_{name}")
    }
}

/// The key by which NTFS orders a folder's entries.
///
/// Terminal loads fragments as `std::filesystem::directory_iterator` lists them, with no sorting
/// of its own: see `SettingsLoader::FindFragmentsAndMergeIntoUserSettings` in
/// CascadiaSettingsSerialization.cpp.
pub fn directory_order(name: &str) -> Vec<u16> {
    name.to_uppercase().encode_utf16().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_names_that_windows_takes_for_a_folder_pass() {
        for name in [
            "",
            ".",
            "..",
            "a/b",
            r"a\b",
            "C:",
            "a.",
            "a ",
            "nul",
            "Com1.txt",
            "LPT² .x",
            "a\nb",
            &"a".repeat(256),
        ] {
            assert!(name.parse::<AppName>().is_err(), "{name:?}");
            assert!(file_name_from(name).parse::<AppName>().is_ok(), "{name:?}");
        }
        for name in [
            "R&D's $TEMP {app}",
            "한빛 도구",
            ".acme",
            "Console",
            "COM10",
            "Microsoft.WSL",
        ] {
            assert!(name.parse::<AppName>().is_ok(), "{name:?}");
        }
    }
}
