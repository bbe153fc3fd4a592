//! A text with its tree, and the questions that are asked of it by offset.

use std::borrow::Cow;
use std::sync::OnceLock;

use super::edit::Edit;
use super::fault::Fault;
use super::lex::is_quote;
use super::lines::{Lines, Position};
use super::node::{Node, NodeId};
use super::span::Span;
use super::string;

/// A text and all that could be read of it.
///
/// Any text has a `Json`, however broken. Its faults say where jsoncpp would fail, and its tree
/// holds what the author most likely meant.
///
/// The tree stores no values, only spans of the text, so comments, layout and repeated keys are
/// all still there. It never changes: an [`Edit`](super::Edit) makes a new text, which is read
/// again. Offsets are in bytes, and the text must be shorter than 4 GiB.
///
/// The nodes lie in one vector, each before its descendants. So nothing recurses, a subtree is a
/// range of indexes, and an offset is found by binary search:
///
/// ```text
/// text          {  "a": [  1,  2  ],  "b": 3  }
/// index         0  1       2   3      4
/// subtree_end   5  4       3   4      5
/// ```
#[derive(Debug)]
pub struct Json {
    pub(super) text: String,
    pub(super) nodes: Vec<NodeData>,
    /// In the order of the text.
    pub(super) comments: Vec<Span>,
    pub(super) faults: Vec<Fault>,
    pub(super) after_root: Option<Span>,
    /// Made on first use, since checking a sound file never asks for a line.
    pub(super) lines: OnceLock<Lines>,
}

/// What the tree stores for a [`Node`].
#[derive(Clone, Copy, Debug)]
pub(super) struct NodeData {
    pub kind: Kind,
    pub quoting: Quoting,
    pub key_quoting: Quoting,
    /// The value, with its quotes or brackets.
    pub span: Span,
    /// The key, with its quotes. Without a key it is empty and at the value's start, so that it
    /// always starts where the node does.
    pub key: Span,
    /// Empty if no separator follows.
    pub comma: Span,
    /// The parent's index. The root has its own.
    pub parent: u32,
    /// The index after this node's last descendant.
    pub subtree_end: u32,
}

/// The type of a JSON value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Null,
    Bool,
    Number,
    String,
    List,
    Object,
    /// Stands where no value could be read. A fault says why.
    Unreadable,
}

impl Kind {
    /// The kind as a sentence names it: "a list".
    pub fn described(self) -> &'static str {
        match self {
            Self::Null => "null",
            Self::Bool => "true or false",
            Self::Number => "a number",
            Self::String => "a string",
            Self::List => "a list",
            Self::Object => "an object",
            Self::Unreadable => "unreadable",
        }
    }

    pub(super) fn is_container(self) -> bool {
        matches!(self, Self::List | Self::Object)
    }
}

/// How a string or a key is written, which tells how to get its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Quoting {
    /// In straight quotes and without escapes, so that its text can be borrowed.
    Plain,
    /// In straight quotes, with escapes that are all valid.
    Escaped,
    /// With wrong quotes or escapes, so that its text is a guess.
    Faulty,
    /// Without quotes.
    Bare,
}

/// What a span of text is, for highlighting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Key,
    Value(Kind),
    Comment,
}

impl Json {
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    /// The text that the string or key at `span` stands for.
    #[inline(always)]
    pub(super) fn unquoted(&self, span: Span, quoting: Quoting) -> Cow<'_, str> {
        match quoting {
            Quoting::Plain => Cow::Borrowed(&self.text[span.start() + 1..span.end() - 1]),
            Quoting::Bare => Cow::Borrowed(self.slice(span)),
            Quoting::Escaped => {
                let raw = between_quotes(self.slice(span));
                Cow::Owned(string::unescape(raw, |_| false))
            }
            Quoting::Faulty => Cow::Owned(unquoted_as_meant(self.slice(span))),
        }
    }

    /// Whether `sign` stands anywhere in the text. If its first character is rare, this is far
    /// quicker than a look at each node.
    pub fn mentions(&self, sign: &str) -> bool {
        let text = self.text.as_bytes();
        let Some(first) = sign.bytes().next() else {
            return true;
        };
        memchr::memchr_iter(first, text).any(|at| text[at..].starts_with(sign.as_bytes()))
    }

    /// The outermost value, unless none could be found.
    pub fn root(&self) -> Option<Node<'_>> {
        self.nodes().next()
    }

    /// The node with this id, which must come from this tree.
    pub fn node(&self, id: NodeId) -> Node<'_> {
        Node::new(self, id.index())
    }

    /// Every node, in the order of the text.
    pub fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        (0..self.nodes.len()).map(|index| Node::new(self, index))
    }

    /// Empty exactly when jsoncpp accepts the text.
    pub fn faults(&self) -> &[Fault] {
        &self.faults
    }

    /// Whether a fault left the tree's shape a guess.
    pub fn is_derailed(&self) -> bool {
        self.faults.last().is_some_and(|fault| fault.kind.derails())
    }

    /// What follows the root value, other than blanks and comments. jsoncpp ignores it.
    pub fn after_root(&self) -> Option<Span> {
        self.after_root
    }

    pub fn lines(&self) -> &Lines {
        self.lines.get_or_init(|| Lines::of(&self.text))
    }

    /// Takes over the lines of the `earlier` text that `edits` turned into this one.
    pub fn carry_lines(&self, earlier: &Self, edits: &[Edit]) {
        let start = edits.iter().map(|edit| edit.span.start()).min();
        let end = edits.iter().map(|edit| edit.span.end()).max();
        let changed = Span::new(start.unwrap_or(0), end.unwrap_or(0));
        if let Some(lines) = earlier.lines.get() {
            self.lines
                .get_or_init(|| lines.after_change(changed, &self.text));
        }
    }

    pub fn position(&self, offset: usize) -> Position {
        self.lines().position(&self.text, offset)
    }

    /// The line of `offset`, from 1.
    pub fn line(&self, offset: usize) -> usize {
        self.lines().index_at(offset) + 1
    }

    /// The innermost node whose key or value holds `offset`, both ends included.
    pub fn node_at(&self, offset: usize) -> Option<Node<'_>> {
        // The last node to have begun may have ended too, and then one around it is the answer.
        let last_begun = Node::new(self, self.last_node_begun_by(offset)?);
        last_begun
            .ancestors()
            .find(|node| offset <= node.span().end())
    }

    /// The index of the last node that starts at or before `offset`.
    pub(super) fn last_node_begun_by(&self, offset: usize) -> Option<usize> {
        let begun = self
            .nodes
            .partition_point(|node| node.key.start() <= offset);
        begun.checked_sub(1)
    }

    /// The comments that lie wholly within `span`.
    pub fn comments_in(&self, span: Span) -> &[Span] {
        let comments = self.comments.as_slice();
        let first = comments.partition_point(|comment| comment.start() < span.start());
        let count = comments[first..].partition_point(|comment| comment.end() <= span.end());
        &comments[first..first + count]
    }

    /// The keys, plain values and comments that overlap `span`, in order and cut to it.
    pub fn tokens(&self, span: Span) -> Vec<(Span, Token)> {
        let mut tokens = Vec::new();
        let mut add = |whole: Span, token: Token| {
            let start = whole.start().max(span.start());
            let end = whole.end().min(span.end());
            if start < end {
                tokens.push((Span::new(start, end), token));
            }
        };

        let first_node = self.last_node_begun_by(span.start()).unwrap_or(0);
        for node in &self.nodes[first_node..] {
            if node.key.start() >= span.end() {
                break;
            }
            add(node.key, Token::Key);
            if !node.kind.is_container() {
                add(node.span, Token::Value(node.kind));
            }
        }

        let comments = self.comments.as_slice();
        let first_comment = comments.partition_point(|comment| comment.end() <= span.start());
        for &comment in &comments[first_comment..] {
            if comment.start() >= span.end() {
                break;
            }
            add(comment, Token::Comment);
        }

        tokens.sort_unstable_by_key(|&(span, _)| span);
        tokens
    }
}

/// `source` without its quotes, which may be of any style or missing.
pub(super) fn between_quotes(source: &str) -> &str {
    let rest = source.strip_prefix(is_quote).unwrap_or(source);
    rest.strip_suffix(is_quote).unwrap_or(rest)
}

/// The text that a faulty string was most likely meant to have.
#[cold]
fn unquoted_as_meant(source: &str) -> String {
    let raw = between_quotes(source);
    if source.starts_with('\'') {
        // Between single quotes `\'` is a habit from other languages, and no sign of a path.
        return string::as_meant(&raw.replace(r"\'", "'"));
    }
    string::as_meant(raw)
}
