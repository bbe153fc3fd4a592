//! The syntax errors that the reader can tell apart.

use super::span::Span;

/// A place where jsoncpp gives up on the whole text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault {
    pub kind: FaultKind,
    pub span: Span,
}

/// The slip that the author most likely made. Each has its own message and repair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaultKind {
    /// A string in single or curly quotes.
    ForeignQuotes,
    /// A string with a backslash that starts no escape, or that swallows the closing quote.
    BadEscape,
    /// A string with quotes inside that lack their backslash.
    InnerQuotes,
    /// A key without quotes, as in `{a: 1}`.
    UnquotedKey,
    /// A value that is no string, number, `true`, `false` or `null`.
    BareWord,
    /// The span is where the comma belongs, or the `;` that stands in for it.
    MissingComma,
    /// A comma that follows no value, as in `[1,, 2]`.
    ExtraComma,
    /// The span is where the colon belongs, or the `=` that stands in for it.
    MissingColon,
    /// The span is the key that has no value.
    MissingValue,
    /// A comment between a key and its colon. jsoncpp wants the colon as the very next token
    /// (`json_reader.cpp`, `OurReader::readObject`).
    CommentBeforeColon,
    /// A comment after a list's trailing comma, or alone in a list. jsoncpp skips only blanks when
    /// it looks for the `]` there, and else wants a value (`json_reader.cpp`,
    /// `OurReader::readArray`).
    CommentBeforeListEnd,
    /// A comment that starts with `#`.
    HashComment,
    /// A no-break space or another blank that JSON does not count as one.
    OddSpace,
    UnclosedString,
    UnclosedComment,
    /// The object or list that opens at this offset had to be closed by now.
    Unclosed(usize),
    /// A key stands directly in a list.
    MissingOpenBrace,
    /// A line that Git left in a merge, such as `<<<<<<< HEAD`.
    ConflictMarker,
    /// A line that opens or closes a code block.
    MarkdownFence,
    /// Every quote is written twice, as in `{""a"": 1}`.
    DoubledQuotes,
    /// The second brace of `{{`.
    DoubledBrace,
    /// Something that no likely slip explains.
    Unexpected,
    /// Values nest deeper than [`MAX_DEPTH`](super::MAX_DEPTH).
    TooDeep,
    /// The text holds only blanks and comments.
    NoValue,
}

impl FaultKind {
    /// Whether the tree is only a guess from here on, so that further faults would be noise.
    pub fn derails(self) -> bool {
        matches!(
            self,
            Self::UnclosedString
                | Self::UnclosedComment
                | Self::Unclosed(_)
                | Self::MissingOpenBrace
                | Self::ConflictMarker
                | Self::MarkdownFence
                | Self::DoubledQuotes
                | Self::DoubledBrace
                | Self::Unexpected
                | Self::TooDeep
                | Self::NoValue
        )
    }
}
