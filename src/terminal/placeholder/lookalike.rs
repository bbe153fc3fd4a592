//! What people write in the place of a placeholder: another tool's name, or a misspelling.

use std::ops::Range;

use super::Placeholder;
use crate::json::Json;

const INNO_SETUP: &str = "{app}";
const NSIS: [&str; 2] = ["$INSTDIR", "${INSTDIR}"];
/// WiX has no fixed name. These are what its templates and the tools built on it use.
const WIX: [&str; 5] = [
    "[INSTALLFOLDER]",
    "[INSTALLDIR]",
    "[INSTALLLOCATION]",
    "[APPLICATIONFOLDER]",
    "[APPDIR]",
];
/// The length of the longest misspelling that is looked for.
const LONGEST: usize = "${fragment.dir}".len() + 2;

/// A text that is meant as a placeholder, and is none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lookalike {
    pub meant: Placeholder,
    /// The installer that has this name for its folder.
    pub tool: Option<&'static str>,
}

impl Lookalike {
    const STARTS: [char; 3] = ['{', '$', '['];

    /// A quick test that is never wrong when it says no.
    pub fn may_be_in(json: &Json) -> bool {
        let mut signs = ["$", INNO_SETUP].into_iter().chain(WIX);
        signs.any(|sign| json.mentions(sign))
    }

    /// Those in a string's value, in order.
    pub fn all_in(value: &str) -> Vec<(Range<usize>, Self)> {
        let mut found = Vec::new();
        for (at, _) in value.match_indices(Self::STARTS) {
            // `${app}` is a shell's variable, and not Inno Setup's constant.
            if !value[..at].ends_with('$')
                && let Some((length, lookalike)) = Self::at_start_of(&value[at..])
            {
                found.push((at..at + length, lookalike));
            }
        }
        found
    }

    /// The one that `text` starts with, and its length.
    pub fn at_start_of(text: &str) -> Option<(usize, Self)> {
        let of_tool = |name: &str, tool| {
            let meant = Placeholder::AppDir;
            let tool = Some(tool);
            Some((name.len(), Self { meant, tool }))
        };
        if is_folder(text, INNO_SETUP) {
            return of_tool(INNO_SETUP, "Inno Setup");
        }
        if let Some(name) = NSIS.into_iter().find(|name| is_folder(text, name)) {
            return of_tool(name, "NSIS");
        }
        if let Some(name) = WIX.into_iter().find(|name| text.starts_with(name)) {
            return of_tool(name, "WiX");
        }
        Self::misspelling_at_start_of(text)
    }

    fn misspelling_at_start_of(text: &str) -> Option<(usize, Self)> {
        if !text.starts_with("${") || Placeholder::strip_from(text).is_some() {
            return None;
        }
        let end = text.bytes().take(LONGEST).position(|byte| byte == b'}')?;
        let written = letters_of(&text[..end]);
        let mut all = Placeholder::ALL.into_iter();
        let meant = all.find(|known| letters_of(known.as_str()) == written)?;
        Some((end + 1, Self { meant, tool: None }))
    }
}

/// Whether `text` starts with `name` as a whole folder, and not as a word in a sentence.
fn is_folder(text: &str, name: &str) -> bool {
    let rest = text.strip_prefix(name);
    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(['\\', '/', '"', '\'', ';']))
}

fn letters_of(text: &str) -> String {
    let letters = text.chars().filter(|c| c.is_alphanumeric());
    letters.map(|letter| letter.to_ascii_lowercase()).collect()
}
