//! The rows in which the code editor shows a text.

use crate::json::{Json, Span};

/// In bytes. A longer line is shown as several rows, so that a minified file costs no more than any
/// other.
const LONGEST_ROW: usize = 400;

/// A line, or a piece of a long one, without its line break.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TextRow {
    pub span: Span,
    /// From 1. Only a line's first row has one.
    pub line_number: Option<u32>,
}

/// The rows of one [`Json`], which must be passed to each method.
///
/// In most files no line is too long. The rows are then the lines, which the `Json` has indexed
/// already, and nothing is stored here.
#[derive(Default)]
pub struct Rows {
    /// Every row, if any line had to be cut.
    cut: Option<Vec<TextRow>>,
    pub count: usize,
    /// The length of the longest row, in bytes.
    pub longest: usize,
}

impl Rows {
    pub fn of(json: &Json) -> Self {
        let lines = json.lines();
        let longest = lines.longest();
        if longest <= LONGEST_ROW {
            return Self {
                cut: None,
                count: lines.count(),
                longest,
            };
        }
        let rows = cut_lines(json);
        Self {
            count: rows.len(),
            cut: Some(rows),
            longest: LONGEST_ROW,
        }
    }

    pub fn get(&self, json: &Json, index: usize) -> TextRow {
        if let Some(rows) = &self.cut
            && let Some(&row) = rows.get(index)
        {
            return row;
        }
        whole_line(json, index)
    }

    /// The row that holds `offset`. Where a line is cut, that is the later of the two rows.
    pub fn index_at(&self, json: &Json, offset: usize) -> usize {
        let Some(rows) = &self.cut else {
            return json.lines().index_at(offset);
        };
        let rows_begun = rows.partition_point(|row| row.span.start() <= offset);
        rows_begun.saturating_sub(1)
    }
}

fn whole_line(json: &Json, index: usize) -> TextRow {
    TextRow {
        span: json.lines().span(json.text(), index),
        line_number: Some(index as u32 + 1),
    }
}

fn cut_lines(json: &Json) -> Vec<TextRow> {
    let mut rows = Vec::new();
    for index in 0..json.lines().count() {
        let mut rest = whole_line(json, index);
        while rest.span.end() - rest.span.start() > LONGEST_ROW {
            let cut = json
                .text()
                .floor_char_boundary(rest.span.start() + LONGEST_ROW);
            rows.push(TextRow {
                span: Span::new(rest.span.start(), cut),
                line_number: rest.line_number,
            });
            rest = TextRow {
                span: Span::new(cut, rest.span.end()),
                line_number: None,
            };
        }
        rows.push(rest);
    }
    rows
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each row's length in characters, and its line number.
    fn shown(text: &str) -> Vec<(usize, Option<u32>)> {
        let json = Json::read(text);
        let rows = Rows::of(&json);
        let mut shown = Vec::new();
        for index in 0..rows.count {
            let row = rows.get(&json, index);
            assert_eq!(rows.index_at(&json, row.span.start()), index);
            shown.push((json.slice(row.span).chars().count(), row.line_number));
        }
        shown
    }

    #[test]
    fn only_long_lines_are_cut_and_never_within_a_character() {
        assert_eq!(
            shown("{\r\n\n  }"),
            [(1, Some(1)), (0, Some(2)), (3, Some(3))]
        );
        let long = format!("[\n{}\n", "한".repeat(140));
        assert_eq!(
            shown(&long),
            [(1, Some(1)), (133, Some(2)), (7, None), (0, Some(3))]
        );
    }
}
