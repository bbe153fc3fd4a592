//! What the keys do to whole lines: indent, comment, move, copy and delete them.

use std::ops::Range;

use super::editing::{Buffer, Cursor, Heading};
use crate::json::{self, Edit, Json, Span};

impl Buffer<'_> {
    /// The lines that the selection touches, without the last one's break. A selection that ends
    /// at the start of a line does not touch that line.
    fn selected_lines(&self) -> Range<usize> {
        let selection = self.cursor.range();
        let mut last = self.line_at(selection.end);
        if !selection.is_empty() && last.start == selection.end {
            last = self.line_at(self.grapheme_step(selection.end, Heading::Backward));
        }
        self.line_at(selection.start).start..last.end
    }

    fn each_selected_line(&self) -> Vec<Range<usize>> {
        let all = self.selected_lines();
        let mut line = self.line_at(all.start);
        let mut lines = vec![line.clone()];
        while line.end < all.end {
            line = self.line_at(self.grapheme_step(line.end, Heading::Forward));
            lines.push(line.clone());
        }
        lines
    }

    /// Makes `edits`, which are in the order of the text. The cursor stays with its text.
    pub fn apply(&mut self, edits: &[Edit]) {
        let selection = self.cursor.range();
        let carry = |offset: usize| {
            // What is inserted at the start of a selection joins it.
            let stays = !selection.is_empty() && offset == selection.start;
            let mut carried = offset;
            for edit in edits {
                if edit.span.start() > offset || edit.span.start() == offset && stays {
                    break;
                }
                carried -= edit.span.end().min(offset) - edit.span.start();
                carried += edit.text.len();
            }
            carried
        };
        self.cursor = Cursor::new(carry(self.cursor.anchor), carry(self.cursor.caret));
        if !edits.is_empty() {
            self.text = json::apply(&self.text, edits).into();
        }
    }

    /// Tab inserts a level at a bare caret, and indents the lines of a selection.
    pub fn tab(&mut self) {
        if self.cursor.range().is_empty() {
            self.insert(self.indent);
        } else {
            self.indent_lines();
        }
    }

    pub fn indent_lines(&mut self) {
        let mut lines = self.each_selected_line();
        if lines.len() > 1 {
            lines.retain(|line| !line.is_empty());
        }
        let indent = |line: &Range<usize>| Edit::insert(line.start, self.indent);
        self.apply(&Vec::from_iter(lines.iter().map(indent)));
    }

    pub fn outdent_lines(&mut self) {
        let mut edits = Vec::new();
        for line in self.each_selected_line() {
            let indent = self.indent_at(line.start);
            let level = if self.text[line].starts_with('\t') {
                1
            } else {
                indent.len().min(self.indent.len())
            };
            if level > 0 {
                edits.push(Edit::delete(Span::new(indent.start, indent.start + level)));
            }
        }
        self.apply(&edits);
    }

    /// Takes `//` off the lines if all have it, and else puts it on all of them, in one column.
    pub fn toggle_comment(&mut self) {
        let mut lines = self.each_selected_line();
        if lines.len() > 1 {
            lines.retain(|line| self.indent_at(line.start).end < line.end);
        }
        let indents = Vec::from_iter(lines.iter().map(|line| self.indent_at(line.start)));
        let mark_after = |indent: &Range<usize>| {
            let rest = &self.text[indent.end..];
            let mark = ["// ", "//"]
                .into_iter()
                .find(|mark| rest.starts_with(mark))?;
            Some(Edit::delete(Span::new(indent.end, indent.end + mark.len())))
        };
        let removals: Option<Vec<_>> = indents.iter().map(mark_after).collect();
        let edits = removals.unwrap_or_else(|| {
            let column = indents.iter().map(Range::len).min().unwrap_or(0);
            let mark = |indent: &Range<usize>| Edit::insert(indent.start + column, "// ");
            indents.iter().map(mark).collect()
        });
        self.apply(&edits);
    }

    /// Swaps the lines with their neighbor.
    pub fn move_lines(&mut self, heading: Heading) {
        let lines = self.selected_lines();
        let edge = match heading {
            Heading::Backward => lines.start,
            Heading::Forward => lines.end,
        };
        let neighbor = self.line_at(self.grapheme_step(edge, heading));
        let (upper, lower) = match heading {
            Heading::Backward => (neighbor, lines.clone()),
            Heading::Forward => (lines.clone(), neighbor),
        };
        if lower.start <= upper.end {
            return;
        }
        let whole = upper.start..lower.end;
        let line_break = upper.end..lower.start;
        let swapped = [lower, line_break, upper].map(|part| &self.text[part]);
        let swapped = swapped.concat();
        self.text.to_mut().replace_range(whole.clone(), &swapped);
        let new_start = match heading {
            Heading::Backward => whole.start,
            Heading::Forward => whole.end - lines.len(),
        };
        self.carry_cursor(lines.start, new_start);
    }

    /// The cursor ends in the copy that lies toward `heading`.
    pub fn copy_lines(&mut self, heading: Heading) {
        let lines = self.selected_lines();
        let copy = [&self.text[lines.clone()], self.newline].concat();
        self.text.to_mut().insert_str(lines.start, &copy);
        if heading == Heading::Forward {
            self.carry_cursor(lines.start, lines.start + copy.len());
        }
    }

    /// Moves the cursor along with lines that started at `from`.
    fn carry_cursor(&mut self, from: usize, to: usize) {
        let carry = |offset: usize| self.text.floor_char_boundary(offset - from + to);
        self.cursor = Cursor::new(carry(self.cursor.anchor), carry(self.cursor.caret));
    }

    pub fn delete_lines(&mut self) {
        let lines = self.selected_lines();
        let next_start = self.grapheme_step(lines.end, Heading::Forward);
        // The last line has no break of its own, and takes the one before it.
        self.cursor = if next_start == lines.end {
            Cursor::new(
                self.grapheme_step(lines.start, Heading::Backward),
                lines.end,
            )
        } else {
            Cursor::new(lines.start, next_start)
        };
        self.insert("");
        self.cursor = Cursor::at(self.indent_at(self.cursor.caret).end);
    }

    /// Starts a new line beside the caret's, without splitting that.
    pub fn open_line(&mut self, heading: Heading) {
        let caret = self.cursor.caret;
        if heading == Heading::Forward {
            self.cursor = Cursor::at(self.line_at(caret).end);
            self.break_line();
            return;
        }
        let indent = self.indent_at(caret);
        let line = [&self.text[indent.clone()], self.newline].concat();
        self.text.to_mut().insert_str(indent.start, &line);
        self.cursor = Cursor::at(indent.end);
    }

    /// Selects the lines with their breaks, and from then on one more each time.
    pub fn select_line(&mut self) {
        let selection = self.cursor.range();
        let end = self.grapheme_step(self.line_at(selection.end).end, Heading::Forward);
        self.cursor = Cursor::new(self.line_at(selection.start).start, end);
    }

    /// Selects the word at the caret, and from then on its next occurrence.
    pub fn select_word(&mut self) {
        let selection = self.cursor.range();
        if selection.is_empty() {
            self.cursor = Cursor::selecting(self.word_at(selection.start));
            return;
        }
        let later = self.text[selection.end..].find(self.selected());
        let next = later.map(|at| selection.end + at);
        if let Some(start) = next.or_else(|| self.text.find(self.selected())) {
            self.cursor = Cursor::new(start, start + selection.len());
        }
    }

    /// Lays the text out anew, with the caret at the same token. A fault gets the caret instead.
    pub fn format(&mut self) -> Result<(), Span> {
        let formatted = Json::read(&*self.text).formatted();
        let formatted = formatted.inspect_err(|fault| self.cursor = Cursor::at(fault.start()))?;
        let is_ink = |byte: &u8| !byte.is_ascii_whitespace();
        let ink_before = self.text[..self.cursor.caret]
            .bytes()
            .filter(is_ink)
            .count();
        let mut ink = (0..formatted.len()).filter(|&at| is_ink(&formatted.as_bytes()[at]));
        let before = self.text[..self.cursor.caret].trim_end_matches([' ', '\t']);
        // In a line's indentation the caret belongs to what follows, and else to what it is after.
        let caret = if before.ends_with(['\n', '\r']) {
            ink.nth(ink_before).unwrap_or(formatted.len())
        } else {
            ink.take(ink_before).last().map_or(0, |at| at + 1)
        };
        if formatted != self.text {
            self.cursor = Cursor::at(caret);
            self.text = formatted.into();
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::super::editing::tests::edited;
    use super::*;

    #[test]
    fn formatting_keeps_a_caret_in_the_indentation_on_its_line() {
        let format = |buffer: &mut Buffer<'_>| buffer.format().unwrap();
        assert_eq!(
            edited("{\n  \"a\": 1,\n   |  \"b\": 2\n}\n", format),
            "{\n  \"a\": 1,\n  |\"b\": 2\n}\n"
        );
    }

    #[test]
    fn lines_are_indented_and_outdented_with_their_selection() {
        assert_eq!(edited("^a\n\nb\n|c", Buffer::tab), "^  a\n\n  b\n|c");
        assert_eq!(edited("a|", Buffer::tab), "a  |");
        assert_eq!(
            edited("   ^a\n b\n\tc|", Buffer::outdent_lines),
            " ^a\nb\nc|"
        );
        assert_eq!(edited(" | a", Buffer::outdent_lines), "|a");
    }

    #[test]
    fn a_comment_is_toggled_in_one_column() {
        let (plain, commented) = ("  a^a\n\n    // b|", "  // a^a\n\n  //   // b|");
        assert_eq!(edited(plain, Buffer::toggle_comment), commented);
        assert_eq!(edited(commented, Buffer::toggle_comment), plain);
    }

    #[test]
    fn lines_move_up_to_the_ends_of_the_text() {
        let moved = |text, heading| edited(text, |buffer| buffer.move_lines(heading));
        assert_eq!(moved("a|a\r\nb", Heading::Forward), "b\r\na|a");
        assert_eq!(moved("é\r\n^b\r\nc|", Heading::Backward), "^b\r\nc|\r\né");
        assert_eq!(moved("^a\n|b", Heading::Forward), "b\n^a|");
        assert_eq!(moved("a|\nb", Heading::Backward), "a|\nb");
        assert_eq!(moved("a\n|", Heading::Forward), "a\n|");
    }

    #[test]
    fn lines_are_copied_opened_and_deleted() {
        let copied = |heading| edited(" a|b", |buffer| buffer.copy_lines(heading));
        assert_eq!(copied(Heading::Forward), " ab\r\n a|b");
        assert_eq!(copied(Heading::Backward), " a|b\r\n ab");
        let opened = |heading| edited(" a|b", |buffer| buffer.open_line(heading));
        assert_eq!(opened(Heading::Forward), " ab\r\n |");
        assert_eq!(opened(Heading::Backward), " |\r\n ab");
        assert_eq!(edited("a\r\nb|\r\n c", Buffer::delete_lines), "a\r\n |c");
        assert_eq!(edited("a\r\nb|", Buffer::delete_lines), "|a");
    }

    #[test]
    fn formatting_keeps_the_caret_at_its_token() {
        let format = |text| edited(text, |buffer| _ = buffer.format());
        assert_eq!(
            format(r#"{"a":1,"é|":2}"#),
            "{\n  \"a\": 1,\n  \"é|\": 2\n}\n"
        );
        assert_eq!(format("|[1 2]"), "[1| 2]");
    }
}
