//! Edits to a text: making one from two texts, and applying several at once.

use super::span::Span;

/// How many bytes are compared at once, which is far quicker than one by one.
const BLOCK: usize = 256;

/// Replaces a span of a text. An empty span inserts, and an empty `text` deletes.
///
/// An edit is plain data that knows nothing of JSON. Its span refers to the text that it was made
/// for and must lie on that text's character boundaries. Several edits for one text are a change
/// that [`apply`] makes at once, so none has to allow for what the others shift.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

impl Edit {
    pub fn replace(span: Span, text: impl Into<String>) -> Self {
        Self {
            span,
            text: text.into(),
        }
    }

    pub fn insert(offset: usize, text: impl Into<String>) -> Self {
        Self::replace(Span::at(offset), text)
    }

    pub fn delete(span: Span) -> Self {
        Self::replace(span, "")
    }

    /// The smallest single edit that turns `old` into `new`.
    pub fn between(old: &str, new: &str) -> Self {
        // Two characters can share bytes, as `é` and `è` do, so both ends move out to a boundary.
        let prefix = common_prefix_length(old.as_bytes(), new.as_bytes());
        let start = old.floor_char_boundary(prefix);
        let suffix = common_suffix_length(&old.as_bytes()[start..], &new.as_bytes()[start..]);
        let old_end = old.ceil_char_boundary(old.len() - suffix);
        let new_end = new.len() - (old.len() - old_end);
        Self::replace(Span::new(start, old_end), &new[start..new_end])
    }
}

/// Makes all `edits` at once. Their spans refer to `text` as it is.
///
/// They may come in any order, and insertions at one place keep theirs. Where spans overlap, the
/// bytes are removed once and each edit's text still goes in.
pub fn apply(text: &str, edits: &[Edit]) -> String {
    let mut sorted: Vec<_> = edits.iter().collect();
    sorted.sort_by_key(|edit| edit.span);

    let inserted: usize = edits.iter().map(|edit| edit.text.len()).sum();
    let mut result = String::with_capacity(text.len() + inserted);
    let mut consumed = 0;
    for edit in sorted {
        let start = edit.span.start().max(consumed);
        result.push_str(&text[consumed..start]);
        result.push_str(&edit.text);
        consumed = edit.span.end().max(consumed);
    }
    result.push_str(&text[consumed..]);
    result
}

fn common_prefix_length(a: &[u8], b: &[u8]) -> usize {
    let in_blocks = count_equal(a.chunks_exact(BLOCK), b.chunks_exact(BLOCK)) * BLOCK;
    in_blocks + count_equal(a[in_blocks..].iter(), b[in_blocks..].iter())
}

fn common_suffix_length(a: &[u8], b: &[u8]) -> usize {
    let in_blocks = count_equal(a.rchunks_exact(BLOCK), b.rchunks_exact(BLOCK)) * BLOCK;
    let a = &a[..a.len() - in_blocks];
    let b = &b[..b.len() - in_blocks];
    in_blocks + count_equal(a.iter().rev(), b.iter().rev())
}

/// How many items the two have in common before they first differ.
fn count_equal<T: PartialEq>(a: impl Iterator<Item = T>, b: impl Iterator<Item = T>) -> usize {
    a.zip(b).take_while(|(a, b)| a == b).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_edit_between_long_texts_is_the_smallest() {
        let old = "한글 ".repeat(200);
        for at in [0, 252, 259, 700, old.len()] {
            let edit = Edit::insert(at, "x");
            let new = apply(&old, std::slice::from_ref(&edit));
            assert_eq!(Edit::between(&old, &new), edit);
        }
    }

    #[test]
    fn edits_apply_in_any_order_even_when_they_overlap() {
        let edits = [
            Edit::delete(Span::new(4, 6)),
            Edit::insert(1, "é"),
            Edit::delete(Span::new(3, 5)),
        ];
        assert_eq!(apply("abcdefg", &edits), "aébcg");
    }

    #[test]
    fn the_difference_of_two_texts_splits_no_character() {
        let whole_character = Edit::replace(Span::new(3, 5), "è");
        assert_eq!(Edit::between("café!", "cafè!"), whole_character);
        assert_eq!(Edit::between("aa", "aaa"), Edit::insert(2, "a"));
    }
}
