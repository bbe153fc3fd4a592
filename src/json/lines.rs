//! Turns byte offsets into lines and columns.

use super::span::Span;

/// A place in a text as editors show it. Both count from 1, the column in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

/// Where each line of a text starts.
///
/// A line ends with `\n`, `\r\n` or a lone `\r`. There is always a last line without a break,
/// though it may be empty. The text is not kept, so a method that takes one needs the same again.
#[derive(Debug)]
pub struct Lines {
    starts: Vec<u32>,
    text_length: usize,
}

impl Lines {
    pub fn of(text: &str) -> Self {
        let bytes = text.as_bytes();
        let mut starts = vec![0];
        for at in memchr::memchr2_iter(b'\n', b'\r', bytes) {
            // A `\r\n` counts once, at its `\n`.
            if !bytes[at..].starts_with(b"\r\n") {
                starts.push(at as u32 + 1);
            }
        }
        Self {
            starts,
            text_length: text.len(),
        }
    }

    /// The lines of `new`, which is this text with the span `changed` replaced.
    ///
    /// In a long text this is far quicker than [`Self::of`].
    pub(super) fn after_change(&self, changed: Span, new: &str) -> Self {
        // One more line is read at each end, since a change can split or complete a `\r\n`.
        let first = self.index_at(changed.start()).saturating_sub(1);
        let past = (self.index_at(changed.end()) + 2).min(self.count());
        let shifted = |&start: &u32| start + new.len() as u32 - self.text_length as u32;
        let mut later = self.starts[past..].iter().map(shifted);

        let from = self.starts[first];
        // This start is taken out of `later`, and comes back as the last of `read_again`.
        let to = later.next().unwrap_or(new.len() as u32);
        let read_again = Self::of(&new[from as usize..to as usize]);

        let mut starts = Vec::with_capacity(self.count() + read_again.count());
        starts.extend(&self.starts[..first]);
        starts.extend(read_again.starts.iter().map(|start| from + start));
        starts.extend(later);
        Self {
            starts,
            text_length: new.len(),
        }
    }

    pub fn count(&self) -> usize {
        self.starts.len()
    }

    /// The length in bytes of the longest line, with its line break.
    pub fn longest(&self) -> usize {
        let lengths = self
            .starts
            .array_windows()
            .map(|[start, next]| next - start);
        let longest_with_break = lengths.max().unwrap_or(0) as usize;
        let last = self.text_length - self.start(self.count() - 1);
        longest_with_break.max(last)
    }

    /// The line that holds `offset`, from 0.
    pub fn index_at(&self, offset: usize) -> usize {
        let begun = self
            .starts
            .partition_point(|&start| start as usize <= offset);
        begun - 1
    }

    /// The line at `index`, without its line break.
    pub fn span(&self, text: &str, index: usize) -> Span {
        let start = self.start(index);
        let end = match self.starts.get(index + 1) {
            Some(&next) => next as usize,
            None => self.text_length,
        };
        let break_length = match text.as_bytes()[start..end] {
            [.., b'\r', b'\n'] => 2,
            [.., b'\r' | b'\n'] => 1,
            _ => 0,
        };
        Span::new(start, end - break_length)
    }

    pub fn position(&self, text: &str, offset: usize) -> Position {
        let index = self.index_at(offset);
        let before = &text[self.start(index)..text.floor_char_boundary(offset)];
        Position {
            line: index + 1,
            column: before.chars().count() + 1,
        }
    }

    fn start(&self, index: usize) -> usize {
        self.starts[index] as usize
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(2000))]

        #[test]
        fn lines_that_follow_a_change_are_those_of_the_new_text(
            [before, removed, inserted, after] in prop::array::uniform4(short_text())
        ) {
            let old = Lines::of(&format!("{before}{removed}{after}"));
            let new = format!("{before}{inserted}{after}");
            let changed = Span::new(before.len(), before.len() + removed.len());
            prop_assert_eq!(old.after_change(changed, &new).starts, Lines::of(&new).starts);
        }
    }

    fn short_text() -> impl Strategy<Value = String> {
        let character = prop::sample::select(vec!['\r', '\n', 'é']);
        prop::collection::vec(character, 0..6).prop_map(String::from_iter)
    }

    #[test]
    fn every_kind_of_line_break_counts_once_and_columns_are_characters() {
        let text = "a\r\nb\rc\néx";
        let lines = Lines::of(text);
        assert_eq!(lines.count(), 4);
        assert_eq!(&text[lines.span(text, 0).range()], "a");
        let before_x = lines.position(text, text.len() - 1);
        assert_eq!(before_x, Position { line: 4, column: 2 });
    }
}
