//! What is being written at a caret, in a text that is most likely half typed.
//!
//! The reader goes from left to right, so the tree is right about what is open before the caret,
//! whatever follows. The token at the caret, and what comes after it, are read here from the text.

use super::lex::{self, lookahead};
use super::node::Node;
use super::span::Span;
use super::tree::{Json, Kind};

/// The place of a key or a value that is there, begun, or yet to be typed.
pub struct CaretSite<'a> {
    /// The object or list that it stands in.
    pub holder: Node<'a>,
    pub role: CaretRole<'a>,
    /// The whole token, with such quotes as it has. It is empty if nothing is typed yet.
    pub span: Span,
    /// The part of the token before the caret, without its quote.
    pub typed: &'a str,
    /// Where the comma belongs that is missing before it.
    pub missing_comma: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CaretRole<'a> {
    Key,
    /// The value of this key.
    Value(&'a str),
    Item,
}

impl Json {
    /// There is none in a comment, outside the root, or between a key and its colon.
    pub fn site_at(&self, caret: usize) -> Option<CaretSite<'_>> {
        let span = self.token_at(caret)?;
        let start = span.start();
        let last_begun = self.last_node_before(start)?;
        let holder = last_begun.ancestors().find(|node| node.is_open_at(start))?;

        let before = self.before_blanks_and_comments(start);
        let role = match before.strip_suffix(':') {
            _ if holder.is(Kind::List) => CaretRole::Item,
            Some(up_to_key) => CaretRole::Value(last_key(up_to_key)),
            None => CaretRole::Key,
        };
        let follows_key = last_begun != holder && last_begun.head().end() == before.len();
        if role == CaretRole::Key && follows_key && last_begun.parent() == Some(holder) {
            return None;
        }
        let is_separated = before.ends_with(['{', '[', ',', ':']);
        let typed = &self.text[start..caret];
        Some(CaretSite {
            holder,
            role,
            span,
            typed: typed.trim_matches('"'),
            missing_comma: (!is_separated).then_some(before.len()),
        })
    }

    fn last_node_before(&self, offset: usize) -> Option<Node<'_>> {
        let index = self.last_node_begun_by(offset.checked_sub(1)?)?;
        Some(Node::new(self, index))
    }

    /// The string or word that the caret is in or at the end of, or else the empty span there.
    fn token_at(&self, caret: usize) -> Option<Span> {
        let line = self.lines().span(&self.text, self.lines().index_at(caret));
        // A minified file is one line, so the search starts at the nearest node on it.
        let node = self.last_node_before(caret);
        let mut at = node
            .map_or(0, |node| node.whole().start())
            .max(line.start());
        if let Some(comment) = self.last_comment_before(caret) {
            let is_to_line_end = self.slice(comment).starts_with("//");
            if caret < comment.end() || caret == comment.end() && is_to_line_end {
                return None;
            }
            at = at.max(comment.end());
        }
        while at < caret {
            let rest = &self.text[at..line.end().max(caret)];
            let length = match rest.chars().next()? {
                '"' => typed_string_length(rest, caret - at),
                c if is_in_word(c) => word_length(rest),
                c => {
                    at += c.len_utf8();
                    continue;
                }
            };
            if caret <= at + length {
                return Some(Span::new(at, at + length));
            }
            at += length;
        }
        let rest = lookahead(&self.text[caret..]);
        Some(Span::new(caret, caret + word_length(rest)))
    }

    fn last_comment_before(&self, offset: usize) -> Option<Span> {
        let comments = &self.comments;
        let begun = comments.partition_point(|comment| comment.start() < offset);
        comments[..begun].last().copied()
    }

    /// The text up to the end of the last token before `offset`.
    fn before_blanks_and_comments(&self, mut offset: usize) -> &str {
        loop {
            let before = self.text[..offset].trim_ascii_end();
            match self.last_comment_before(before.len()) {
                Some(comment) if comment.end() >= before.len() => offset = comment.start(),
                _ => return before,
            }
        }
    }
}

impl Node<'_> {
    /// Whether `offset` is after this node's opening bracket, and before any closing one.
    fn is_open_at(self, offset: usize) -> bool {
        let span = self.span();
        if !self.kind().is_container() || offset <= span.start() {
            return false;
        }
        let ends_with_child = self
            .last_child()
            .is_some_and(|child| child.span().end() == span.end());
        let is_closed = self.source().ends_with(['}', ']']) && !ends_with_child;
        offset < span.end() || offset == span.end() && !is_closed
    }
}

impl<'a> CaretSite<'a> {
    /// The text from the next token on.
    pub fn rest(&self) -> &'a str {
        lex::after_blanks_and_comments(&self.holder.json().text()[self.span.end()..])
    }

    /// Whether another member of the holder has this key.
    pub fn has_sibling(&self, key: &str) -> bool {
        let mut members = self.holder.members();
        members.any(|member| member.head().start() != self.span.start() && member.key() == key)
            || self.next_member().is_some_and(|(next, _)| next == key)
    }

    /// The string that another member of the holder has under this key.
    pub fn sibling_text(&self, key: &str) -> Option<String> {
        if let Some((next, value)) = self.next_member()
            && next == key
        {
            return Some(split_string(value)?.0.into());
        }
        Some(self.holder.get_str(key)?.into_owned())
    }

    /// The next key and the text from its value on. The tree mistakes that key for the value of a
    /// half-typed member.
    fn next_member(&self) -> Option<(&'a str, &'a str)> {
        let rest = lookahead(self.rest()).trim_start_matches(',');
        let (key, rest) = split_string(rest.trim_ascii_start())?;
        let value = rest.trim_ascii_start().strip_prefix(':')?;
        Some((key, value.trim_ascii_start()))
    }
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || "._-+#$".contains(c)
}

fn word_length(text: &str) -> usize {
    text.len() - text.trim_start_matches(is_in_word).len()
}

/// The length of the string that starts `line`. Without its closing quote it ends at the caret.
fn typed_string_length(line: &str, caret: usize) -> usize {
    let Some(length) = lex::string_length(line) else {
        return caret;
    };
    // In `"na|, "size": 1` the second quote opens the next string.
    let after = line[length..].trim_ascii_start();
    let is_closed = after.is_empty() || after.starts_with([',', ':', '}', ']', '/', '"']);
    if length <= caret || is_closed {
        length
    } else {
        caret
    }
}

/// What stands between the quotes at the start of `text`, and what follows them.
fn split_string(text: &str) -> Option<(&str, &str)> {
    let (string, rest) = text.split_at(lex::string_length(text)?);
    Some((&string[1..string.len() - 1], rest))
}

/// The key that `text` ends with, which may lack its quotes.
fn last_key(text: &str) -> &str {
    let text = text.trim_ascii_end();
    match text.strip_suffix('"') {
        Some(quoted) => quoted.rsplit('"').next().unwrap_or(quoted),
        None => &text[text.trim_end_matches(is_in_word).len()..],
    }
}
