//! Finds and replaces a text.

use std::ops::Range;

use super::editing::{Buffer, Cursor, Heading};
use crate::json::{Edit, Span};

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Query {
    pub text: String,
    pub matches_case: bool,
}

impl Query {
    /// In the order of the text. They do not overlap.
    pub fn matches_in(&self, text: &str) -> Vec<Span> {
        if self.text.is_empty() {
            return Vec::new();
        }
        let find = |text: &str, wanted: &str| {
            let starts = memchr::memmem::find_iter(text.as_bytes(), wanted);
            Vec::from_iter(starts.map(|start| Span::new(start, start + wanted.len())))
        };
        if self.matches_case {
            find(text, &self.text)
        } else if self.text.is_ascii() {
            find(&text.to_ascii_lowercase(), &self.text.to_ascii_lowercase())
        } else {
            find(&folded(text), &folded(&self.text))
        }
    }
}

/// `text` in lower case, but for the few letters whose length would change. So offsets still hold.
fn folded(text: &str) -> String {
    let fold = |letter: char| match letter.to_lowercase().next() {
        Some(lower) if lower.len_utf8() == letter.len_utf8() => lower,
        _ => letter,
    };
    text.chars().map(fold).collect()
}

/// The index of the match that `selection` is.
pub fn index_of(matches: &[Span], selection: Range<usize>) -> Option<usize> {
    let selected = Span::new(selection.start, selection.end);
    matches.binary_search(&selected).ok()
}

impl Buffer<'_> {
    /// Selects the nearest match beyond the selection, going around at the ends of the text.
    pub fn select_match(&mut self, matches: &[Span], heading: Heading) {
        let selection = self.cursor.range();
        let found = match heading {
            Heading::Forward => {
                let passed = matches.partition_point(|span| span.start() < selection.end);
                matches.get(passed).or(matches.first())
            }
            Heading::Backward => {
                let before = matches.partition_point(|span| span.end() <= selection.start);
                matches[..before].last().or(matches.last())
            }
        };
        if let Some(span) = found {
            self.cursor = Cursor::selecting(span.range());
        }
    }

    /// Replaces the selection if it is a match, and selects the next.
    pub fn replace_match(&mut self, query: &Query, replacement: &str) {
        if index_of(&query.matches_in(&self.text), self.cursor.range()).is_some() {
            self.insert(replacement);
        }
        self.select_match(&query.matches_in(&self.text), Heading::Forward);
    }

    pub fn replace_all(&mut self, query: &Query, replacement: &str) {
        let matches = query.matches_in(&self.text).into_iter();
        let edits: Vec<_> = matches
            .map(|span| Edit::replace(span, replacement))
            .collect();
        self.apply(&edits);
    }
}

#[cfg(test)]
mod tests {
    use super::super::editing::tests::edited;
    use super::*;

    fn query(text: &str, matches_case: bool) -> Query {
        Query {
            text: text.into(),
            matches_case,
        }
    }

    #[test]
    fn case_is_ignored_in_any_script_unless_it_is_to_match() {
        let text = "İ Été été";
        assert_eq!(query("éTÉ", false).matches_in(text).len(), 2);
        assert_eq!(query("été", true).matches_in(text), [Span::new(9, 14)]);
    }

    #[test]
    fn the_search_goes_around_at_both_ends() {
        let step = |text, heading| {
            edited(text, |buffer| {
                buffer.select_match(&query("a", false).matches_in(&buffer.text), heading);
            })
        };
        assert_eq!(step("a ^A|", Heading::Forward), "^a| A");
        assert_eq!(step("^a| A", Heading::Backward), "a ^A|");
    }

    #[test]
    fn a_replacement_that_holds_the_query_is_not_replaced_again() {
        let a = query("a", false);
        assert_eq!(
            edited("^a| a", |buffer| buffer.replace_match(&a, "aa")),
            "aa ^a|"
        );
        assert_eq!(
            edited("a a b|", |buffer| buffer.replace_all(&a, "aa")),
            "aa aa b|"
        );
    }
}
