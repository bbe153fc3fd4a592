//! Shorthand for the formats' tests.

use crate::color::Slot;
use crate::color::formats::{Imported, import};

/// Imports a text that holds exactly one scheme.
#[track_caller]
pub fn import_one(text: &str) -> Imported {
    let mut schemes = import(text.as_bytes(), "From the file name").unwrap();
    assert_eq!(schemes.len(), 1);
    schemes.remove(0)
}

impl Imported {
    /// The color under one of Terminal's keys, as `#RRGGBB`.
    #[track_caller]
    pub(crate) fn hex(&self, key: &str) -> String {
        let slot = Slot::from_key(key).unwrap();
        self.scheme.colors[slot].to_string()
    }
}
