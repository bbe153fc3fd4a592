//! The rows in which the code editor shows a text.

use crate::json::{Json, Span};

/// A longer line is shown as several rows, so that a minified file costs no more than any other.
const LONGEST_ROW: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Row {
    pub span: Span,
    /// From 1. Only a line's first row has one.
    pub number: Option<u32>,
}

#[derive(Default)]
pub struct Rows {
    /// Empty if no line is too long, so that the rows are just the lines.
    cut: Vec<Row>,
    pub count: usize,
    /// In bytes.
    pub widest: usize,
}

impl Rows {
    pub fn of(json: &Json) -> Self {
        let (text, lines) = (json.text(), json.lines());
        let (mut cut, longest) = (Vec::new(), lines.longest());
        for (index, number) in (0..lines.count())
            .zip(1..)
            .take_while(|_| longest > LONGEST_ROW)
        {
            let line = lines.span(text, index);
            let (mut start, mut number) = (line.start(), Some(number));
            while number.is_some() || start < line.end() {
                let end = text
                    .floor_char_boundary(start + LONGEST_ROW)
                    .min(line.end());
                cut.push(Row {
                    span: Span::new(start, end),
                    number: number.take(),
                });
                start = end;
            }
        }
        Self {
            count: cut.len().max(lines.count()),
            cut,
            widest: longest.min(LONGEST_ROW),
        }
    }

    /// `json` is the one that these are the rows of.
    pub fn get(&self, json: &Json, index: usize) -> Row {
        let line = || Row {
            span: json.lines().span(json.text(), index),
            number: Some(index as u32 + 1),
        };
        self.cut.get(index).copied().unwrap_or_else(line)
    }

    pub fn index_at(&self, json: &Json, offset: usize) -> usize {
        let begun = self.cut.partition_point(|row| row.span.start() <= offset);
        begun
            .checked_sub(1)
            .unwrap_or_else(|| json.lines().index_at(offset))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(text: &str) -> Vec<(usize, Option<u32>)> {
        let json = Json::read(text);
        let rows = Rows::of(&json);
        let row = |index| {
            let Row { span, number } = rows.get(&json, index);
            assert_eq!(rows.index_at(&json, span.start()), index);
            (json.slice(span).chars().count(), number)
        };
        (0..rows.count).map(row).collect()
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
