//! What a format says about itself.

use super::{ImportError, SchemeDraft, Source};
use crate::color::{Scheme, Slot};

/// All that the rest of the program knows about one format.
///
/// A format is recognized by reading it. File endings prove little, since Ghostty's themes have
/// none and pasted text has no file, and keys such as `background` occur in many formats. So every
/// reader tries every file, and the one that finds the most colors wins.
pub struct Descriptor {
    /// The name that an imported scheme is said to come from.
    pub label: &'static str,
    /// The usual endings of its files, without the dot.
    pub endings: &'static [&'static str],
    /// Decides between readers that find equally many colors, or that both report an error. The
    /// higher number wins, and no two formats share one.
    ///
    /// A reader that parses the whole file is harder to fool than one that picks out single lines,
    /// so it ranks higher. The numbers go in tens, which leaves room between them.
    pub precedence: u8,
    pub read: FormatReader,
    pub writer: Option<FormatWriter>,
}

/// Finds the schemes in a file.
///
/// A file of another format gives no drafts, or drafts without colors. An error means that the
/// file is of this format and is faulty.
pub type FormatReader = fn(&Source<'_>) -> Result<Vec<SchemeDraft>, ImportError>;

/// How a format is exported.
pub struct FormatWriter {
    /// The name in menus, which says what kind of file is written where that is not obvious.
    pub label: &'static str,
    /// The name on the command line. No two formats share one.
    pub keyword: &'static str,
    /// What follows the scheme's name in the file's name, with the dot. It may be empty.
    pub ending: &'static str,
    pub file_names: NameRule,
    /// The colors that the format has no place for.
    pub lacks: &'static [Slot],
    /// What a user does with the file, in Markdown.
    pub install: &'static str,
    pub write: fn(&Scheme) -> String,
}

/// Which file names the format's tool can open.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NameRule {
    Any,
    /// The tool hands the name to a shell without quotes.
    ShellWord,
}
