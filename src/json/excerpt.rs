//! Takes an item out of a list and puts it elsewhere, with its comments and at the indent there.

use super::edit::Edit;
use super::node::Node;
use super::remove::delete_with_blanks;
use super::span::Span;
use super::tree::Kind;

/// An item's text and the comments about it, apart from the place where they stood.
pub struct Excerpt {
    comments: Vec<String>,
    /// Without the item's indent and without line breaks, unless those are part of a string.
    lines: Vec<String>,
}

impl Node<'_> {
    pub fn excerpt(self) -> Excerpt {
        let json = self.json();
        let comments = self.own_comments().into_iter();
        let mut lines = Vec::new();
        if self.has_multiline_string() {
            lines.push(self.source().to_owned());
        } else {
            for line in self.source().lines() {
                lines.push(line.strip_prefix(self.indent()).unwrap_or(line).to_owned());
            }
        }
        Excerpt {
            comments: comments.map(|span| json.slice(span).to_owned()).collect(),
            lines,
        }
    }

    /// Deletes the comments that an [`Excerpt`] takes along.
    pub fn remove_own_comments(self) -> Vec<Edit> {
        let text = self.json().text();
        let comments = self.own_comments().into_iter();
        comments
            .map(|span| delete_with_blanks(text, span))
            .collect()
    }

    /// Puts `excerpt` in the place of this item. All of its comments go above it.
    pub fn replace_with(self, excerpt: &Excerpt) -> Edit {
        let next_line = format!("{}{}", self.json().newline(), self.indent());
        let lines = [excerpt.comments.as_slice(), &excerpt.lines].concat();
        Edit::replace(self.span(), lines.join(&next_line))
    }

    /// Adds an item before this one, and before the comments above it.
    pub fn insert_item_before(self, text: &str) -> Edit {
        let gap = self.gap_between_siblings(self.own_indent());
        Edit::insert(self.with_comments_above().start(), format!("{text},{gap}"))
    }

    /// Whether a new indent for its lines would change a string.
    pub(super) fn has_multiline_string(self) -> bool {
        let mut inner = self.descendants();
        inner.any(|node| node.is(Kind::String) && node.source().contains('\n'))
    }

    /// The comments above an item, and those after it if it starts its line.
    fn own_comments(self) -> Vec<Span> {
        let json = self.json();
        let above = Span::new(self.with_comments_above().start(), self.span().start());
        let mut comments = json.comments_in(above).to_vec();
        if self.own_indent().is_some() {
            let end = self.after_line_comments(self.end_with_comma());
            comments.extend(json.comments_in(Span::new(self.span().end(), end)));
        }
        comments
    }
}
