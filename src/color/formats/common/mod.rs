//! What the formats are built from.
//!
//! A reader takes a [`Source`] and returns a [`SchemeDraft`] for each scheme in it. It only says which
//! text belongs to which slot. The draft reads the colors, fills the gaps and writes the notes.

mod descriptor;
mod draft;
mod error;
mod names;
mod source;
mod table;
#[cfg(test)]
pub mod testing;

pub use descriptor::{Descriptor, FormatWriter};
pub use draft::{Defaults, MAX_SCHEMES, SchemeDraft, collect_schemes};
pub use error::ImportError;
pub use names::{ANSI_NAMES, BaseKeys, one_line, slot_named, slot_numbered};
pub use source::{RegistryKey, Source, before};
pub use table::Table;
