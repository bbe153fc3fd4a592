//! `${app.dir}` and `${fragment.dir}`: folders that only an installer knows.
//!
//! Terminal knows nothing of them. A fragment that has one is a *template*, and installing fills
//! it in. They count in any string, a key too, and never in a comment.

mod lookalike;
mod paths;

use std::fmt::{self, Write as _};

pub use lookalike::Lookalike;
pub use paths::{app_dir_of, below_fragment_dir, paths_in_fragment_dir, with_app_dir, with_quotes};

use crate::json::{Json, Span, Token, string};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Placeholder {
    /// The folder that the app is installed in.
    AppDir,
    /// The folder that the fragment is installed in.
    FragmentDir,
}

impl Placeholder {
    pub const ALL: [Self; 2] = [Self::AppDir, Self::FragmentDir];

    pub fn as_str(self) -> &'static str {
        match self {
            Self::AppDir => "${app.dir}",
            Self::FragmentDir => "${fragment.dir}",
        }
    }

    /// The placeholder that a string's value starts with, and the rest of the value.
    pub fn strip_from(value: &str) -> Option<(Self, &str)> {
        Self::ALL.into_iter().find_map(|placeholder| {
            let rest = value.strip_prefix(placeholder.as_str())?;
            Some((placeholder, rest))
        })
    }

    /// How many bytes it takes at the start of `raw`, where any character may be an escape.
    fn length_at(self, raw: &str) -> Option<usize> {
        let mut length = 0;
        for wanted in self.as_str().chars() {
            let (found, found_length) = character_at(&raw[length..])?;
            if found != wanted {
                return None;
            }
            length += found_length;
        }
        Some(length)
    }
}

impl fmt::Display for Placeholder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

/// A placeholder where it is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Occurrence {
    pub span: Span,
    pub placeholder: Placeholder,
}

/// A part of a template's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece<'a> {
    /// JSON as it is written. It is never empty.
    Text(&'a str),
    Placeholder(Placeholder),
}

/// What the placeholders stand for. One without a folder stays as it is written.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Folders {
    pub app: Option<String>,
    pub fragment: Option<String>,
}

impl Folders {
    /// The folder without a final backslash, so that the root of a drive is `C:`.
    pub fn get(&self, placeholder: Placeholder) -> Option<&str> {
        let folder = match placeholder {
            Placeholder::AppDir => self.app.as_deref()?,
            Placeholder::FragmentDir => self.fragment.as_deref()?,
        };
        Some(folder.trim_end_matches(['\\', '/']))
    }
}

/// The placeholders in the strings of `json`, in the order of the text.
pub fn occurrences(json: &Json) -> Vec<Occurrence> {
    let text = json.text();
    let mut found = Vec::new();
    // Few files have a dollar sign, and this is asked on every keystroke.
    if !json.mentions("$") && !json.mentions(r"\u0024") {
        return found;
    }
    for (span, token) in json.tokens(Span::new(0, text.len())) {
        if token != Token::Comment {
            find_in_string(json.slice(span), span.start(), &mut found);
        }
    }
    found
}

/// Whether `json` has this placeholder.
pub fn is_used(json: &Json, placeholder: Placeholder) -> bool {
    let mut all = occurrences(json).into_iter();
    all.any(|occurrence| occurrence.placeholder == placeholder)
}

/// Adds the placeholders of `raw`, a string as it is typed at `offset`.
fn find_in_string(raw: &str, offset: usize, found: &mut Vec<Occurrence>) {
    let mut at = 0;
    while let Some((character, length)) = character_at(&raw[at..]) {
        if character == '$' {
            for placeholder in Placeholder::ALL {
                if let Some(length) = placeholder.length_at(&raw[at..]) {
                    let span = Span::new(offset + at, offset + at + length);
                    found.push(Occurrence { span, placeholder });
                }
            }
        }
        at += length;
    }
}

/// The first character that `raw` stands for, and how many bytes it is typed with.
fn character_at(raw: &str) -> Option<(char, usize)> {
    let first = raw.chars().next()?;
    Some(string::escape_at(raw).unwrap_or((first, first.len_utf8())))
}

/// The whole text of `json`, cut at its placeholders.
pub fn split(json: &Json) -> Vec<Piece<'_>> {
    let text = json.text();
    let mut pieces = Vec::new();
    let mut copied = 0;
    for Occurrence { span, placeholder } in occurrences(json) {
        pieces.push(Piece::Text(&text[copied..span.start()]));
        pieces.push(Piece::Placeholder(placeholder));
        copied = span.end();
    }
    pieces.push(Piece::Text(&text[copied..]));
    pieces.retain(|piece| *piece != Piece::Text(""));
    pieces
}

/// The text of `json` with the folders in place of the placeholders.
pub fn fill(json: &Json, folders: &Folders) -> String {
    let mut filled = String::with_capacity(json.text().len());
    for piece in split(json) {
        match piece {
            Piece::Text(text) => filled.push_str(text),
            Piece::Placeholder(placeholder) => match folders.get(placeholder) {
                Some(folder) => filled.push_str(&escape(folder)),
                None => filled.push_str(placeholder.as_str()),
            },
        }
    }
    filled
}

/// `text` as it stands between a JSON string's quotes, in ASCII, which no code page can garble.
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '"' | '\\' => escaped.extend(['\\', character]),
            ' '..='~' => escaped.push(character),
            _ => {
                for unit in character.encode_utf16(&mut [0; 2]) {
                    // Writing to a string cannot fail.
                    let _ = write!(escaped, "\\u{unit:04x}");
                }
            }
        }
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::*;

    fn folders(app: &str) -> Folders {
        Folders {
            app: Some(app.into()),
            fragment: None,
        }
    }

    #[test]
    fn placeholders_count_in_keys_and_values_but_not_in_comments() {
        let json = Json::read(
            r#"/* ${app.dir} */ {"${fragment.dir}": ["\\${app.dir}${app.dir}", "${app.Dir}"]}"#,
        );
        assert_eq!(
            split(&json),
            [
                Piece::Text(r#"/* ${app.dir} */ {""#),
                Piece::Placeholder(Placeholder::FragmentDir),
                Piece::Text(r#"": ["\\"#),
                Piece::Placeholder(Placeholder::AppDir),
                Piece::Placeholder(Placeholder::AppDir),
                Piece::Text(r#"", "${app.Dir}"]}"#),
            ]
        );
    }

    #[test]
    fn any_character_of_a_placeholder_may_be_an_escape() {
        let json = Json::read(r#"["\u0024\u007Bapp\u002edir}", "\\u0024{app.dir}"]"#);
        assert_eq!(fill(&json, &folders("C:")), r#"["C:", "\\u0024{app.dir}"]"#);
    }

    #[test]
    fn a_folder_is_filled_in_as_ascii_without_its_final_backslash() {
        let json = Json::read(r#"["${app.dir}\\a.exe", "${fragment.dir}"]"#);
        let filled = fill(&json, &folders(r"D:\Zoë 🚀\"));
        assert_eq!(
            filled,
            r#"["D:\\Zo\u00eb \ud83d\ude80\\a.exe", "${fragment.dir}"]"#
        );
        let values: Vec<String> = serde_json::from_str(&filled).unwrap();
        assert_eq!(values[0], r"D:\Zoë 🚀\a.exe");
    }

    #[test]
    fn a_folder_that_looks_like_a_placeholder_is_not_filled_again() {
        let both = Folders {
            app: Some(r"C:\${fragment.dir}".into()),
            fragment: Some("F:".into()),
        };
        let json = Json::read(r#""${app.dir}""#);
        assert_eq!(fill(&json, &both), r#""C:\\${fragment.dir}""#);
    }
}
