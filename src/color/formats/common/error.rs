//! The ways in which an import fails.

use super::MAX_SCHEMES;
use crate::color::Slot;
use crate::words::listed;

/// Why a file gives no scheme. The message continues a sentence that names the file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ImportError {
    #[error("it holds no color scheme in a known format")]
    UnknownFormat,
    #[error("its format is not known: it seems to hold {seen} colors, and none could be read")]
    UnreadPalette { seen: usize },
    /// Some reader found a few colors. To derive the rest would pass over the author's own.
    #[error(
        "its format is not known: it seems to hold {seen} colors, and only {} could be read",
        listed(.read)
    )]
    UnreadColors { seen: usize, read: Vec<String> },
    #[error("it takes colors from {0:?}, which could not be read. Import it from its own folder")]
    MissingInclude(String),
    #[error("its JSON is broken on line {line}")]
    BrokenJson { line: usize },
    #[error("its TOML is broken on line {line}: {cause}")]
    BrokenToml { line: usize, cause: String },
    /// For any other syntax, whose parser says in `cause` where it stopped.
    #[error("its {syntax} is broken: {cause}")]
    BrokenSyntax { syntax: &'static str, cause: String },
    #[error("it holds more than the limit of {MAX_SCHEMES} schemes")]
    TooManySchemes,
    /// Every scheme in the file has a faulty color. This holds the first one of each.
    #[error("{}", join(.0))]
    InvalidColors(Vec<InvalidColor>),
}

/// A value that should be a color and is none. It costs the whole scheme.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("in {scheme:?}, {} is {text:?}, which is not a color", .slot.label())]
pub struct InvalidColor {
    /// The scheme's name.
    pub scheme: String,
    pub slot: Slot,
    pub text: String,
}

fn join(faults: &[InvalidColor]) -> String {
    let messages: Vec<_> = faults.iter().map(InvalidColor::to_string).collect();
    messages.join("; ")
}
