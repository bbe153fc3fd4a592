//! Carries places in a text over to the text that edits made of it.

use super::file::File;
use crate::json::{Edit, Span};

/// Where the characters of a text are after some edits, which are made at once.
pub(super) struct PositionMap {
    /// In the order of the text.
    replacements: Vec<Replacement>,
}

struct Replacement {
    old: Span,
    /// Where its new text ends, in the new text.
    new_end: usize,
}

impl PositionMap {
    pub fn new(edits: &[Edit]) -> Self {
        let mut sorted: Vec<_> = edits.iter().collect();
        sorted.sort_by_key(|edit| edit.span);
        let mut replacements = Vec::with_capacity(sorted.len());
        let mut old_end = 0;
        let mut new_end = 0;
        for edit in sorted {
            // As in `json::apply`, an edit gets only what the ones before it left.
            let old = Span::new(edit.span.start().max(old_end), edit.span.end().max(old_end));
            new_end += old.start() - old_end + edit.text.len();
            old_end = old.end();
            replacements.push(Replacement { old, new_end });
        }
        Self { replacements }
    }

    /// Where the character at `offset` went. `None` if it was replaced or deleted.
    pub fn character(&self, offset: usize) -> Option<usize> {
        let begun = self
            .replacements
            .partition_point(|replacement| replacement.old.start() <= offset);
        match self.replacements[..begun].last() {
            None => Some(offset),
            Some(last) if offset < last.old.end() => None,
            Some(last) => Some(last.new_end + offset - last.old.end()),
        }
    }
}

/// `edits` to the text `old`, as edits to `new`. `None` if they meet what changed between the two.
pub(super) fn rebase(edits: &[Edit], old: &str, new: &str) -> Option<Vec<Edit>> {
    if old == new {
        return Some(edits.to_vec());
    }
    let changed = Edit::between(old, new).span;
    let mut rebased = Vec::new();
    for edit in edits {
        let span = if edit.span.end() < changed.start() {
            edit.span
        } else if edit.span.start() > changed.end() {
            let shift = |offset| offset + new.len() - old.len();
            Span::new(shift(edit.span.start()), shift(edit.span.end()))
        } else {
            return None;
        };
        rebased.push(Edit::replace(span, edit.text.clone()));
    }
    Some(rebased)
}

impl File {
    /// Where a caret at `offset` in `earlier`, an earlier revision of this file, belongs now.
    ///
    /// It stays in its item. The difference of the texts alone could lead it into a new item that
    /// begins with the same characters.
    pub fn carry_caret(&self, earlier: &Self, offset: usize) -> usize {
        if let Some(was) = earlier.item_at(offset)
            && let Some(is) = self.item(was.id)
            && let Some(inside) = offset.checked_sub(was.span().start())
        {
            return is.span().start() + carry(inside, was.node().source(), is.node().source());
        }
        carry(offset, earlier.text(), self.text())
    }
}

/// A caret inside what changed goes to the start of that.
fn carry(offset: usize, old: &str, new: &str) -> usize {
    let changed = Edit::between(old, new).span;
    if offset <= changed.start() {
        offset
    } else if offset >= changed.end() {
        offset + new.len() - old.len()
    } else {
        changed.start()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::json::apply;

    #[test]
    fn each_character_is_found_again_unless_it_was_replaced() {
        let edits = [
            Edit::delete(Span::new(4, 6)),
            Edit::insert(1, "XY"),
            Edit::replace(Span::new(3, 5), "Z"),
        ];
        assert_eq!(apply("abcdefg", &edits), "aXYbcZg");
        let positions = PositionMap::new(&edits);
        let found: Vec<_> = (0..7).map(|offset| positions.character(offset)).collect();
        assert_eq!(
            found,
            [Some(0), Some(3), Some(4), None, None, None, Some(6)]
        );
    }

    #[test]
    fn edits_move_past_a_change_and_never_into_it() {
        let edits = [Edit::insert(0, "<"), Edit::replace(Span::new(8, 13), "3")];
        let rebased = rebase(&edits, "one two three", "one 2 three").unwrap();
        assert_eq!(apply("one 2 three", &rebased), "<one 2 3");
        assert_eq!(rebase(&edits, "one two three", "one two tree"), None);
    }
}
