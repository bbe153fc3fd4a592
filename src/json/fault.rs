use super::span::Span;

/// A place where jsoncpp gives up on the whole text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault {
    pub kind: FaultKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaultKind {
    /// A string in single or curly quotes.
    ForeignQuotes,
    /// A string with a backslash that starts no escape, or that swallows the closing quote.
    BadEscape,
    /// A string with quotes inside that lack their backslash.
    InnerQuotes,
    UnquotedKey,
    /// A value that is no string, number, `true`, `false` or `null`.
    BareWord,
    /// The span is where the comma belongs, or the `;` that stands in for it.
    MissingComma,
    ExtraComma,
    /// The span is where the colon belongs, or the `=` that stands in for it.
    MissingColon,
    MissingValue,
    CommentBeforeColon,
    /// A comment after a list's trailing comma, or alone in a list.
    CommentBeforeListEnd,
    HashComment,
    /// A no-break space or another blank that JSON does not count as one.
    OddSpace,
    UnclosedString,
    UnclosedComment,
    /// The object or list that opens at this offset had to be closed by now.
    Unclosed(usize),
    /// A key stands directly in a list.
    MissingOpenBrace,
    Unexpected,
    TooDeep,
    /// The text holds only blanks and comments.
    NoValue,
}

impl FaultKind {
    /// Whether the tree is only a guess from here on, so that further complaints would be noise.
    pub fn derails(self) -> bool {
        use FaultKind::*;
        matches!(
            self,
            UnclosedString
                | UnclosedComment
                | Unclosed(_)
                | MissingOpenBrace
                | Unexpected
                | TooDeep
                | NoValue
        )
    }
}
