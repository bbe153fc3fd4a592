//! What the keys do to a text and its cursor.

use std::borrow::Cow;
use std::ops::Range;

use egui::{Key, Modifiers};
use unicode_segmentation::GraphemeCursor;

/// The selection runs from the anchor to the caret. Both are byte offsets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cursor {
    pub anchor: usize,
    pub caret: usize,
    /// The column that moving up and down aims for.
    column: Option<usize>,
}

impl Cursor {
    pub fn new(anchor: usize, caret: usize) -> Self {
        Self {
            anchor,
            caret,
            column: None,
        }
    }

    pub fn range(self) -> Range<usize> {
        self.anchor.min(self.caret)..self.anchor.max(self.caret)
    }
}

/// A text for the length of one frame. It is copied only if it is changed.
pub struct Buffer<'a> {
    pub text: Cow<'a, str>,
    pub cursor: Cursor,
    pub newline: &'a str,
    pub indent: &'a str,
    /// How many lines Page Up and Page Down move.
    pub page: isize,
}

impl Buffer<'_> {
    pub fn selected(&self) -> &str {
        &self.text[self.cursor.range()]
    }

    pub fn insert(&mut self, typed: &str) {
        let (range, typed) = (
            self.cursor.range(),
            typed.replace("\r\n", "\n").replace('\n', self.newline),
        );
        self.text.to_mut().replace_range(range.clone(), &typed);
        self.cursor = Cursor::new(range.start + typed.len(), range.start + typed.len());
    }

    pub fn press(&mut self, key: Key, modifiers: Modifiers) {
        let (caret, range) = (self.cursor.caret, self.cursor.range());
        let step = |forward| {
            if modifiers.command {
                self.word_step(caret, forward)
            } else {
                self.char_step(caret, forward)
            }
        };
        let mut column = None;
        let mut lines = |count| {
            self.line_step(
                count,
                column.insert(self.cursor.column.unwrap_or_else(|| {
                    self.text[self.line_at(caret).start..caret].chars().count()
                })),
            )
        };
        let target = match key {
            Key::ArrowLeft if !range.is_empty() && !modifiers.shift => range.start,
            Key::ArrowRight if !range.is_empty() && !modifiers.shift => range.end,
            Key::ArrowLeft | Key::ArrowRight => step(key == Key::ArrowRight),
            Key::ArrowUp => lines(-1),
            Key::ArrowDown => lines(1),
            Key::PageUp => lines(-self.page),
            Key::PageDown => lines(self.page),
            Key::Home if modifiers.command => 0,
            Key::End if modifiers.command => self.text.len(),
            Key::Home => Some(self.indent_at(caret).end)
                .filter(|&end| end != caret)
                .unwrap_or(self.line_at(caret).start),
            Key::End => self.line_at(caret).end,
            Key::A if modifiers.command => return self.cursor = Cursor::new(0, self.text.len()),
            Key::Enter => return self.break_line(),
            Key::Backspace | Key::Delete => {
                if range.is_empty() {
                    self.cursor.anchor = step(key == Key::Delete);
                }
                return self.insert("");
            }
            _ => return,
        };
        self.cursor = Cursor {
            anchor: if modifiers.shift {
                self.cursor.anchor
            } else {
                target
            },
            caret: target,
            column,
        };
    }

    pub fn word_at(&self, offset: usize) -> Range<usize> {
        let is_word = |c: char| c.is_alphanumeric() || "_#-".contains(c);
        self.text[..offset].trim_end_matches(is_word).len()
            ..self.text.len() - self.text[offset..].trim_start_matches(is_word).len()
    }

    /// Without its line break.
    pub fn line_at(&self, offset: usize) -> Range<usize> {
        let bytes = self.text.as_bytes();
        memchr::memrchr2(b'\n', b'\r', &bytes[..offset]).map_or(0, |at| at + 1)
            ..memchr::memchr2(b'\n', b'\r', &bytes[offset..]).map_or(bytes.len(), |at| offset + at)
    }

    fn indent_at(&self, offset: usize) -> Range<usize> {
        let line = self.line_at(offset);
        line.start..line.end - self.text[line].trim_start_matches([' ', '\t']).len()
    }

    /// CRLF is one grapheme too.
    fn char_step(&self, from: usize, forward: bool) -> usize {
        let mut cursor = GraphemeCursor::new(from, self.text.len(), true);
        if forward {
            cursor.next_boundary(&self.text, 0)
        } else {
            cursor.prev_boundary(&self.text, 0)
        }
        .ok()
        .flatten()
        .unwrap_or(from)
    }

    fn word_step(&self, from: usize, forward: bool) -> usize {
        let is_gap = |c: char| !c.is_alphanumeric();
        match forward {
            true => {
                self.text.len()
                    - self.text[from..]
                        .trim_start_matches(is_gap)
                        .trim_start_matches(char::is_alphanumeric)
                        .len()
            }
            false => self.text[..from]
                .trim_end_matches(is_gap)
                .trim_end_matches(char::is_alphanumeric)
                .len(),
        }
    }

    fn line_step(&self, count: isize, column: &usize) -> usize {
        let next = |line: Range<usize>| {
            self.line_at(if count > 0 {
                self.char_step(line.end, true)
            } else {
                self.char_step(line.start, false)
            })
        };
        let line = (0..count.abs()).fold(self.line_at(self.cursor.caret), |line, _| next(line));
        self.text[line.clone()]
            .char_indices()
            .nth(*column)
            .map_or(line.end, |(at, _)| line.start + at)
    }

    fn break_line(&mut self) {
        let start = self.cursor.range().start;
        let indent = self.indent_at(start);
        let deeper = if self.text[..start].ends_with(['{', '[']) {
            self.indent
        } else {
            ""
        };
        self.insert(&format!(
            "\n{}{deeper}",
            &self.text[indent.start..indent.end.min(start)]
        ));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after(text: &str, keys: &[Key]) -> String {
        let caret = text.find('|').unwrap();
        let mut buffer = Buffer {
            text: text.replace('|', "").into(),
            cursor: Cursor::new(caret, caret),
            newline: "\r\n",
            indent: "  ",
            page: 10,
        };
        keys.iter()
            .for_each(|&key| buffer.press(key, Modifiers::NONE));
        buffer.insert("|");
        buffer.text.into()
    }

    #[test]
    fn keys_keep_line_breaks_and_emoji_whole() {
        assert_eq!(after("a\r\n|b", &[Key::Backspace]), "a|b");
        assert_eq!(after("|👩‍💻x", &[Key::Delete]), "|x");
        assert_eq!(after("  {|", &[Key::Enter]), "  {\r\n    |");
    }

    #[test]
    fn moving_down_remembers_the_column() {
        assert_eq!(
            after("abc|d\r\n\r\néééé", &[Key::ArrowDown, Key::ArrowDown]),
            "abcd\r\n\r\nééé|é"
        );
        assert_eq!(after("  ab|", &[Key::Home]), "  |ab");
        assert_eq!(after("a|b", &[Key::PageUp, Key::PageDown]), "a|b");
    }
}
