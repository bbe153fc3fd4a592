use super::span::Span;

/// A place in a text as editors show it. Both count from 1, the column in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

/// Where each line of a text starts.
#[derive(Debug)]
pub struct Lines {
    starts: Vec<u32>,
    length: usize,
}

impl Lines {
    pub fn of(text: &str) -> Self {
        let bytes = text.as_bytes();
        let breaks = memchr::memchr2_iter(b'\n', b'\r', bytes)
            .filter(|&at| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n'))
            .map(|at| at as u32 + 1);
        Self {
            starts: std::iter::once(0).chain(breaks).collect(),
            length: text.len(),
        }
    }

    pub fn count(&self) -> usize {
        self.starts.len()
    }

    /// The length of the longest line, with its line break.
    pub fn longest(&self) -> usize {
        let ended = self
            .starts
            .array_windows()
            .map(|[start, next]| next - start)
            .max()
            .unwrap_or_default();
        (ended as usize).max(self.length - self.starts[self.count() - 1] as usize)
    }

    /// The line that holds `offset`, from 0.
    pub fn index_at(&self, offset: usize) -> usize {
        self.starts
            .partition_point(|&start| start as usize <= offset)
            - 1
    }

    /// The line at `index`, without its line break.
    pub fn span(&self, text: &str, index: usize) -> Span {
        let start = self.starts[index] as usize;
        let end = self
            .starts
            .get(index + 1)
            .map_or(self.length, |&next| next as usize);
        let line_break = match text.as_bytes()[start..end] {
            [.., b'\r', b'\n'] => 2,
            [.., b'\r' | b'\n'] => 1,
            _ => 0,
        };
        Span::new(start, end - line_break)
    }

    pub fn position(&self, text: &str, offset: usize) -> Position {
        let index = self.index_at(offset);
        let before = &text[self.starts[index] as usize..text.floor_char_boundary(offset)];
        Position {
            line: index + 1,
            column: before.chars().count() + 1,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_line_break_counts_once_and_columns_are_characters() {
        let text = "a\r\nb\rc\néx";
        let lines = Lines::of(text);
        assert_eq!(lines.count(), 4);
        assert_eq!(&text[lines.span(text, 0).range()], "a");
        assert_eq!(
            lines.position(text, text.len() - 1),
            Position { line: 4, column: 2 }
        );
    }
}
