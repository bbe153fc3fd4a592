//! What the formats are built from.
//!
//! A reader takes a [`Source`] and returns a [`SchemeDraft`] for each scheme in it. It only says
//! which text belongs to which slot. The draft reads the colors, fills the gaps and writes the
//! notes.

mod archive;
mod descriptor;
mod draft;
mod error;
mod names;
mod source;
mod table;
#[cfg(test)]
pub mod testing;
mod unread;

pub use archive::Archive;
pub use descriptor::{Descriptor, FormatWriter, NameRule};
pub use draft::{Defaults, MAX_SCHEMES, SchemeDraft, collect_schemes};
pub use error::ImportError;
pub use names::{
    ANSI_NAMES, BaseKeys, decimal, key_file_text, one_line, quoted, slot_named, slot_numbered,
    unescaped,
};
pub use source::{IniEntry, Neighbors, RegistryKey, Source, before};
pub use table::Table;
pub use unread::{unknown_format, unread_colors};
