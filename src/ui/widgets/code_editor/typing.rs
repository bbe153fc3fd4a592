//! What typing does beyond inserting: it closes brackets and quotes, and keeps the indentation.

use egui::Modifiers;

use super::editing::{Buffer, Cursor, Heading};
use crate::analysis::{Completion, Completions};

const PAIRS: [(char, char); 3] = [('{', '}'), ('[', ']'), ('"', '"')];

/// A bracket or quote is closed only before one of these, a blank or the end.
const CLOSES_BEFORE: [char; 4] = [',', ':', '}', ']'];

impl Buffer<'_> {
    pub fn type_text(&mut self, text: &str) {
        for character in text.chars() {
            self.type_character(character);
        }
    }

    fn type_character(&mut self, typed: char) {
        if self.step_over_closer(typed) {
            return;
        }
        if self.is_in_code() {
            if let Some(&(_, closer)) = PAIRS.iter().find(|pair| pair.0 == typed)
                && self.open_pair(typed, closer)
            {
                return;
            }
            if matches!(typed, '}' | ']') {
                self.dedent();
            }
        }
        self.insert(typed.encode_utf8(&mut [0; 4]));
    }

    /// Whether the selection starts outside the strings and the `//` comment of its line.
    pub fn is_in_code(&self) -> bool {
        let start = self.cursor.range().start;
        let before = &self.text[self.line_at(start).start..start];
        let mut bytes = before.bytes().peekable();
        let mut is_in_string = false;
        while let Some(byte) = bytes.next() {
            match byte {
                b'"' => is_in_string = !is_in_string,
                b'\\' if is_in_string => _ = bytes.next(),
                b'/' if !is_in_string && bytes.peek() == Some(&b'/') => return false,
                _ => {}
            }
        }
        !is_in_string
    }

    /// Puts the pair around the selection, unless a word follows a bare caret.
    fn open_pair(&mut self, opener: char, closer: char) -> bool {
        let selection = self.cursor.range();
        let next = self.text[selection.end..].chars().next();
        let has_room = next.is_none_or(|c| c.is_whitespace() || CLOSES_BEFORE.contains(&c));
        let ends_word = self.text[..selection.start].ends_with(char::is_alphanumeric);
        if selection.is_empty() && (!has_room || opener == '"' && ends_word) {
            return false;
        }
        self.text.to_mut().insert(selection.end, closer);
        self.text.to_mut().insert(selection.start, opener);
        self.cursor = Cursor::new(selection.start + 1, selection.end + 1);
        self.closers.push(self.text.len() - self.cursor.caret);
        true
    }

    /// Typing what the editor has added already only moves past it, even to a later line.
    fn step_over_closer(&mut self, typed: char) -> bool {
        let caret = self.cursor.caret;
        let (before, after) = self.text.split_at(caret);
        self.closers.retain(|&from_end| from_end <= after.len());
        let rest = match typed {
            '}' | ']' if self.is_in_code() => after.trim_ascii_start(),
            _ => after,
        };
        let backslashes = before.len() - before.trim_end_matches('\\').len();
        let is_added = self.closers.last() == Some(&rest.len()) && rest.starts_with(typed);
        if !is_added || backslashes % 2 == 1 || !self.cursor.range().is_empty() {
            return false;
        }
        let closer = self.text.len() - rest.len();
        let from_end = rest.len();
        // The line that was begun for the bracket is not needed.
        if self.indent_at(caret).end == caret && self.line_at(caret).end < closer {
            self.cursor = Cursor::new(self.line_at(caret).start, self.line_at(closer).start);
            self.insert("");
        }
        self.cursor = Cursor::at(self.text.len() - from_end + 1);
        self.closers.pop();
        true
    }

    /// Before a closing bracket that starts its line, goes back to the level of the opening one.
    fn dedent(&mut self) {
        let caret = self.cursor.caret;
        let indent = self.indent_at(caret);
        let above = self.text[..indent.start].trim_ascii_end();
        if self.cursor.range() != (indent.end..indent.end) || above.is_empty() {
            return;
        }
        let mut wanted = &self.text[self.indent_at(above.len())];
        if !above.ends_with(['{', '[']) {
            wanted = wanted.strip_suffix(self.indent).unwrap_or(wanted);
        }
        let wanted = wanted.to_owned();
        self.cursor = Cursor::selecting(indent);
        self.insert(&wanted);
    }

    /// Starts a line with this one's indentation, and a level more after an opening bracket. A
    /// closing one right after that gets a line of its own.
    pub(super) fn break_line(&mut self) {
        let selection = self.cursor.range();
        let indent = self.indent_at(selection.start);
        // Any indentation after the caret moves to the new line by itself.
        let indent = &self.text[indent.start..indent.end.min(selection.start)];
        let line_break = ["\n", indent].concat();
        let before = self.text[..selection.start].trim_end_matches(' ');
        if !before.ends_with(['{', '[']) {
            self.insert(&line_break);
            return;
        }
        self.insert(&[&line_break, self.indent].concat());
        let inside = self.cursor;
        if self.text[inside.caret..].starts_with(['}', ']']) {
            self.insert(&line_break);
            self.cursor = inside;
        }
    }

    /// Backspace takes an empty pair, or a level of indentation, as one character.
    pub(super) fn delete_backward(&mut self, modifiers: Modifiers) {
        let caret = self.cursor.caret;
        if self.cursor.range().is_empty() && !modifiers.command {
            let (before, after) = self.text.split_at(caret);
            let is_between =
                |pair: &(char, char)| before.ends_with(pair.0) && after.starts_with(pair.1);
            let indent = self.indent_at(caret);
            if PAIRS.iter().any(is_between) && self.closers.last() == Some(&after.len()) {
                self.cursor = Cursor::new(caret - 1, caret + 1);
                self.closers.pop();
            } else if caret <= indent.end && self.text[indent.start..caret].ends_with(self.indent) {
                self.cursor = Cursor::new(caret - self.indent.len(), caret);
            }
        }
        self.delete(Heading::Backward, modifiers);
    }

    /// Writes `chosen`, which is one of `offered`.
    pub fn complete(&mut self, offered: &Completions, chosen: &Completion) {
        let mut start = offered.span.start();
        let behind = self.text.len() - offered.span.end();
        let text = self.text.to_mut();
        text.replace_range(offered.span.range(), &chosen.text);
        if let Some(at) = offered.missing_comma {
            text.insert(at, ',');
            start += 1;
        }
        self.cursor = Cursor::new(start + chosen.selection.start, start + chosen.selection.end);

        self.closers.retain(|&from_end| from_end <= behind);
        let tail = &chosen.text[chosen.selection.end..];
        for (at, _) in tail.rmatch_indices(['"', '}', ']', ',']) {
            self.closers.push(behind + tail.len() - at);
        }
    }
}

#[cfg(test)]
mod tests {
    use egui::Key;

    use super::super::editing::tests::edited;
    use super::*;

    /// `\n` is Enter, and `<` Backspace.
    fn typed(text: &str, keys: &str) -> String {
        let result = edited(text, |buffer| {
            for key in keys.chars() {
                match key {
                    '\n' => buffer.press(Key::Enter, Modifiers::NONE),
                    '<' => buffer.press(Key::Backspace, Modifiers::NONE),
                    _ => buffer.type_character(key),
                }
            }
        });
        result.replace('\r', "")
    }

    #[test]
    fn brackets_and_quotes_close_themselves_outside_strings_and_comments() {
        assert_eq!(typed("|", r#"{"a": ["{"#), r#"{"a": ["{|"]}"#);
        assert_eq!(typed("|", "// {"), "// {|");
        assert_eq!(typed("|a", "\""), "\"|a");
        assert_eq!(typed("^a|", "\""), "\"^a|\"");
        assert_eq!(typed("|", "[{<<"), "|");
    }

    #[test]
    fn a_text_that_is_typed_in_full_comes_out_as_typed() {
        let line = r#"{"a": ["b \"c\" \\", {}], "d": ""}"#;
        assert_eq!(typed("|", line), [line, "|"].concat());
        assert_eq!(
            typed("|", "{\n\"a\": [\n1\n],\n\"b\": 2\n}"),
            "{\n  \"a\": [\n    1\n  ],\n  \"b\": 2\n}|"
        );
    }

    #[test]
    fn a_bracket_that_the_author_wrote_is_not_stepped_over() {
        assert_eq!(typed(r#"{"a": {"b": 1|}"#, "}"), r#"{"a": {"b": 1}|}"#);
    }

    #[test]
    fn a_closing_bracket_and_backspace_go_back_a_level() {
        assert_eq!(typed("  {\n    1|", "\n}"), "  {\n    1\n  }|");
        assert_eq!(typed("  [|", "\n]"), "  [\n  ]|");
        assert_eq!(typed("a\n    |", "<"), "a\n  |");
    }
}
