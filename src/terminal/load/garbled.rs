//! The second reading of a file in a legacy code page.
//!
//! Terminal takes every file for UTF-8 (`SettingsLoader::FindFragmentsAndMergeIntoUserSettings`
//! in `CascadiaSettingsSerialization.cpp`). So such a file is two fragments: the one that is
//! *written*, which the author sees and edits, and the one that is *loaded*, which the merge is
//! made of. They can differ in more than their strings:
//!
//! - In Shift-JIS, GBK and Big5 the second byte of a character can be `\`. That moves the end of
//!   a string, and with it whole items.
//! - The items of an object are loaded by key, and garbled keys sort otherwise or become equal.
//!
//! An index, a node or a span of one reading therefore means nothing in the other. The functions
//! here are the only way across.

use std::collections::HashMap;

use super::{Fragment, List, Stub};

/// Terminal's reading of a file in a code page, and which of its items are the written ones.
#[derive(Debug)]
pub(super) struct Garbled {
    pub fragment: Fragment,
    written_by_loaded: HashMap<(List, usize), usize>,
    loaded_by_written: HashMap<(List, usize), usize>,
}

impl Garbled {
    /// Returns `None` unless `written` is in a code page.
    pub fn of(written: &Fragment) -> Option<Self> {
        let text = written.encoding.misread_as_utf8(written.json.text())?;
        let fragment = Fragment::load(text.as_str().into(), &written.source, written.version);
        let mut written_by_loaded = HashMap::new();
        let mut loaded_by_written = HashMap::new();
        let written_items = items_by_start(written);
        for ((list, start), loaded_index) in items_by_start(&fragment) {
            if let Some(&written_index) = written_items.get(&(list, start)) {
                written_by_loaded.insert((list, loaded_index), written_index);
                loaded_by_written.insert((list, written_index), loaded_index);
            }
        }
        Some(Self {
            fragment,
            written_by_loaded,
            loaded_by_written,
        })
    }
}

/// Each item's index, by its list and by where it starts in the file.
///
/// Offsets differ between the readings, so a start is given as the number of quotes and commas
/// before it. No code page uses their bytes within another character.
fn items_by_start(fragment: &Fragment) -> HashMap<(List, usize), usize> {
    let text = fragment.json.text().as_bytes();
    let mut landmarks = memchr::memchr2_iter(b'"', b',', text).peekable();
    let mut passed = 0;
    let mut items = HashMap::new();
    for item in fragment.items_by_node() {
        let offset = fragment.json.node(item.node).span().start();
        while landmarks.next_if(|&landmark| landmark < offset).is_some() {
            passed += 1;
        }
        items.entry((item.list, passed)).or_insert(item.index);
    }
    items
}

impl Fragment {
    /// The index in this fragment of an item of [`Self::as_loaded`], such as the merge refers to.
    ///
    /// Returns `None` if only Terminal's reading has that item.
    pub fn written_index(&self, list: List, loaded_index: usize) -> Option<usize> {
        match &self.garbled {
            Some(garbled) => garbled
                .written_by_loaded
                .get(&(list, loaded_index))
                .copied(),
            // WSL may add an entry after those of its template.
            None => (loaded_index < self.count(list)).then_some(loaded_index),
        }
    }

    /// The reverse of [`Self::written_index`].
    pub fn loaded_index(&self, list: List, written_index: usize) -> Option<usize> {
        match &self.garbled {
            Some(garbled) => garbled
                .loaded_by_written
                .get(&(list, written_index))
                .copied(),
            None => Some(written_index),
        }
    }

    /// A stub of [`Self::as_loaded`] as it is written. Its nodes are this fragment's.
    pub fn written_stub(&self, loaded_index: usize) -> Option<&Stub> {
        let index = self.written_index(List::Profiles, loaded_index)?;
        self.stubs.get(index)
    }

    /// One of this fragment's stubs as Terminal loads it. Use its values, and never its nodes.
    pub fn loaded_stub(&self, written_index: usize) -> Option<&Stub> {
        let index = self.loaded_index(List::Profiles, written_index)?;
        self.as_loaded()?.stubs.get(index)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::json::{Decoded, Encoding};
    use crate::terminal::Version;

    /// For each loaded stub, the name of the written one.
    fn written_names(text: &str) -> Vec<Option<String>> {
        let decoded = Decoded {
            encoding: Encoding::CodePage(encoding_rs::SHIFT_JIS),
            ..text.into()
        };
        let fragment = Fragment::load(decoded, "Acme", Version::default());
        let count = fragment.as_loaded().unwrap().stubs.len();
        (0..count)
            .map(|index| Some(fragment.written_stub(index)?.name()?.to_owned()))
            .collect()
    }

    #[test]
    fn items_are_paired_by_their_place_in_the_file() {
        // Both keys are garbled into the same text, so Terminal reads only the second item.
        let text = r#"{"profiles": {"list": {"あ": {"name": "A"}, "い": {"name": "B"}}}}"#;
        assert_eq!(written_names(text), [Some("B".into())]);
    }

    #[test]
    fn an_item_that_only_terminal_sees_has_no_written_one() {
        // The second byte of 表 is a backslash, so for Terminal the first string ends early.
        let text = r#"{"profiles": [{"name": "A", "x": "表\"}, {}, {}]} // "}]}"#;
        assert_eq!(written_names(text), [Some("A".into()), None, None]);
    }
}
