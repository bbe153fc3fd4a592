use super::span::Span;

/// Replaces a span of a text.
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

    /// The one smallest edit that turns `old` into `new`.
    pub fn between(old: &str, new: &str) -> Self {
        let start = old.floor_char_boundary(common_start(old.as_bytes(), new.as_bytes()));
        let end = old.ceil_char_boundary(
            old.len() - common_end(&old.as_bytes()[start..], &new.as_bytes()[start..]),
        );
        Self::replace(
            Span::new(start, end),
            &new[start..new.len() - (old.len() - end)],
        )
    }
}

/// Comparing this many bytes at once is far quicker than one by one.
const BLOCK: usize = 256;

fn count_equal<T: PartialEq>(a: impl Iterator<Item = T>, b: impl Iterator<Item = T>) -> usize {
    a.zip(b).take_while(|(a, b)| a == b).count()
}

fn common_start(a: &[u8], b: &[u8]) -> usize {
    let same = count_equal(a.chunks_exact(BLOCK), b.chunks_exact(BLOCK)) * BLOCK;
    same + count_equal(a[same..].iter(), b[same..].iter())
}

fn common_end(a: &[u8], b: &[u8]) -> usize {
    let same = count_equal(a.rchunks_exact(BLOCK), b.rchunks_exact(BLOCK)) * BLOCK;
    same + count_equal(
        a[..a.len() - same].iter().rev(),
        b[..b.len() - same].iter().rev(),
    )
}

/// The edits in the order of the text, each cut to what the ones before it left.
fn in_order(edits: &[Edit]) -> impl Iterator<Item = (Span, &str)> {
    let mut sorted: Vec<_> = edits.iter().collect();
    sorted.sort_by_key(|edit| edit.span);
    sorted.into_iter().scan(0, |done, edit| {
        let span = Span::new(edit.span.start().max(*done), edit.span.end().max(*done));
        *done = span.end();
        Some((span, edit.text.as_str()))
    })
}

/// Makes all `edits` at once: their spans refer to `text` as it is. Insertions at one place keep their order.
pub fn apply(text: &str, edits: &[Edit]) -> String {
    let mut result =
        String::with_capacity(text.len() + edits.iter().map(|edit| edit.text.len()).sum::<usize>());
    let mut done = 0;
    for (span, new) in in_order(edits) {
        result.extend([&text[done..span.start()], new]);
        done = span.end();
    }
    result + &text[done..]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_edit_between_long_texts_is_the_smallest() {
        let old = "한글 ".repeat(200);
        for at in [0, 252, 259, 700, old.len()] {
            let edit = Edit::insert(at, "x");
            assert_eq!(
                Edit::between(&old, &apply(&old, std::slice::from_ref(&edit))),
                edit
            );
        }
    }

    #[test]
    fn edits_apply_in_any_order_even_when_they_overlap() {
        let edits = [
            Edit::delete(Span::new(4, 6)),
            Edit::insert(1, "é"),
            Edit::delete(Span::new(3, 5)),
        ];
        let edited = apply("abcdefg", &edits);
        assert_eq!(edited, "aébcg");
    }

    #[test]
    fn the_difference_of_two_texts_splits_no_character() {
        assert_eq!(
            Edit::between("café!", "cafè!"),
            Edit::replace(Span::new(3, 5), "è")
        );
        assert_eq!(Edit::between("aa", "aaa"), Edit::insert(2, "a"));
    }
}
