//! The ways of naming colors and schemes that several formats share.

use crate::color::{Colors, Rgb, Slot};

/// The eight normal colors as every terminal but Microsoft's names them.
pub const ANSI_NAMES: [&str; 8] = [
    "black", "red", "green", "yellow", "blue", "magenta", "cyan", "white",
];

/// A format's keys for the four colors that are not among the sixteen.
pub struct BaseKeys {
    pub background: &'static str,
    pub foreground: &'static str,
    pub cursor: &'static str,
    pub selection: &'static str,
}

impl BaseKeys {
    fn pairs(&self) -> [(&'static str, Slot); 4] {
        [
            (self.background, Slot::BACKGROUND),
            (self.foreground, Slot::FOREGROUND),
            (self.cursor, Slot::CURSOR),
            (self.selection, Slot::SELECTION),
        ]
    }

    /// The slot that `key` stands for, in any letter case.
    pub fn slot(&self, key: &str) -> Option<Slot> {
        let mut pairs = self.pairs().into_iter();
        let (_, slot) = pairs.find(|(known, _)| known.eq_ignore_ascii_case(key))?;
        Some(slot)
    }

    /// Each key with its color, for a writer.
    pub fn with_colors(&self, colors: &Colors) -> [(&'static str, Rgb); 4] {
        self.pairs().map(|(key, slot)| (key, colors[slot]))
    }
}

/// The normal color that has one of [`ANSI_NAMES`], in any letter case.
pub fn slot_named(name: &str) -> Option<Slot> {
    let index = ANSI_NAMES
        .iter()
        .position(|known| known.eq_ignore_ascii_case(name))?;
    Slot::from_ansi(index)
}

/// The slot of a key such as `color12`, whose `prefix` is `color`.
pub fn slot_numbered(key: &str, prefix: &str) -> Option<Slot> {
    let number = key.strip_prefix(prefix)?.trim();
    Slot::from_ansi(number.parse().ok()?)
}

/// A scheme's name without anything that could end the one-line comment that it is written in.
pub fn one_line(name: &str) -> String {
    const LINE_SEPARATOR: char = '\u{2028}';
    const PARAGRAPH_SEPARATOR: char = '\u{2029}';

    let may_end_line = |c: char| c.is_control() || c == LINE_SEPARATOR || c == PARAGRAPH_SEPARATOR;
    name.replace(may_end_line, " ")
}

/// A scheme's name as a string of JSON or YAML.
pub fn quoted(name: &str) -> String {
    serde_json::Value::from(one_line(name)).to_string()
}

/// A scheme's name as a value in KDE's and GLib's INI files, where a backslash starts an escape.
pub fn key_file_text(name: &str) -> String {
    one_line(name).replace('\\', r"\\")
}

/// The text of a value that was written as by [`key_file_text`].
pub fn unescaped(value: &str) -> String {
    let parts = value.split(r"\\").map(|part| part.replace(r"\s", " "));
    parts.collect::<Vec<_>>().join(r"\")
}

/// A color as `r,g,b`.
pub fn decimal(Rgb([red, green, blue]): Rgb) -> String {
    format!("{red},{green},{blue}")
}
