//! A file as the readers see it.

use std::cell::OnceCell;

use super::{ImportError, Table};
use crate::json::{Encoding, Json, Node, decode};

/// The content of a file, or pasted text, in each syntax that a format may have.
///
/// Every reader looks at every source, and several share a syntax. So JSON, TOML and YAML are
/// parsed once, when first asked for. A syntax that does not fit gives nothing and is no error:
/// only when all readers have failed does [`Source::syntax_error`] look for the cause.
pub struct Source<'a> {
    pub bytes: &'a [u8],
    /// The bytes, decoded and tidied. Every line ends in `\n` alone.
    pub text: String,
    encoding: Encoding,
    /// Whether some bytes mean nothing in the encoding.
    is_damaged: bool,
    json: OnceCell<Option<Json>>,
    table: OnceCell<Table>,
}

/// One key of a `.reg` file.
#[derive(Default)]
pub struct RegistryKey<'a> {
    /// Empty for values that were pasted without their key.
    pub path: &'a str,
    /// Each value's name and data, without their quotes.
    pub values: Vec<(&'a str, &'a str)>,
}

impl<'a> Source<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        let decoded = decode(bytes);
        Self {
            bytes,
            text: tidy(&decoded.text),
            encoding: decoded.encoding,
            is_damaged: decoded.damaged,
            json: OnceCell::new(),
            table: OnceCell::new(),
        }
    }

    /// A note for a name from this file that may not have been decoded as it was meant.
    pub fn encoding_note(&self, name: &str) -> Option<String> {
        let encoding = self.encoding;
        if self.is_damaged && name.contains(char::REPLACEMENT_CHARACTER) {
            return Some(format!(
                "the name {name:?} has \u{FFFD} for bytes that mean nothing in {encoding}"
            ));
        }
        if matches!(encoding, Encoding::CodePage(_)) && !name.is_ascii() {
            return Some(format!(
                "the name {name:?} was read as {encoding}, which is a guess"
            ));
        }
        None
    }

    /// The root, if this is JSON whose shape is not in doubt.
    pub fn json(&self) -> Option<Node<'_>> {
        let json = self.json_with_faults()?;
        if json.is_derailed() {
            return None;
        }
        json.root()
    }

    fn json_with_faults(&self) -> Option<&Json> {
        self.json
            .get_or_init(|| read_json_excerpt(&self.text))
            .as_ref()
    }

    /// The values, if this is TOML or YAML. Otherwise the table is empty.
    pub fn table(&self) -> &Table {
        self.table.get_or_init(|| Table::parse(&self.text))
    }

    /// The lines that are not blank, trimmed.
    pub fn lines(&self) -> impl Iterator<Item = &str> {
        non_blank_lines(&self.text)
    }

    /// The key and the value of each line of the form `key = value`.
    ///
    /// TOML has none, because a key means nothing there without its section.
    pub fn assignments(&self) -> impl Iterator<Item = (&str, &str)> {
        let text = if self.looks_like_toml() {
            ""
        } else {
            &self.text
        };
        non_blank_lines(text).filter_map(parse_assignment)
    }

    /// The keys that have values, if this is a `.reg` file.
    pub fn registry(&self) -> Vec<RegistryKey<'_>> {
        let mut keys = Vec::new();
        let mut current = RegistryKey::default();
        for line in self.lines() {
            if let Some(path) = parse_section(line) {
                if !current.values.is_empty() {
                    keys.push(std::mem::take(&mut current));
                }
                current.path = path;
            } else if let Some(value) = parse_assignment(line) {
                current.values.push(value);
            }
        }
        if !current.values.is_empty() {
            keys.push(current);
        }
        keys
    }

    /// Why a file that looks like TOML, YAML or JSON is none.
    pub fn syntax_error(&self) -> Option<ImportError> {
        if self.looks_like_toml() {
            self.toml_error()
        } else if self.looks_like_yaml() {
            self.yaml_error()
        } else {
            self.json_error()
        }
    }

    fn looks_like_toml(&self) -> bool {
        self.lines().any(|line| line.starts_with("[colors"))
    }

    fn looks_like_yaml(&self) -> bool {
        self.lines()
            .any(|line| line.starts_with("colors:") || line.starts_with("base00:"))
    }

    fn toml_error(&self) -> Option<ImportError> {
        let error = self.text.parse::<toml::Table>().err()?;
        let preceding = self.text.as_bytes().get(..error.span()?.start)?;
        Some(ImportError::BrokenToml {
            line: memchr::memchr_iter(b'\n', preceding).count() + 1,
            cause: error.message().into(),
        })
    }

    fn yaml_error(&self) -> Option<ImportError> {
        let error = Table::from_yaml(&self.text).err()?;
        Some(ImportError::BrokenSyntax {
            syntax: "YAML",
            cause: error.to_string(),
        })
    }

    fn json_error(&self) -> Option<ImportError> {
        let json = self.json_with_faults()?;
        let last_fault = json.faults().last()?;
        let line = json.line(last_fault.span.start());
        Some(ImportError::BrokenJson { line })
    }
}

/// Undoes what copying from a web page or a chat does to a text. Its lines keep their numbers.
fn tidy(text: &str) -> String {
    const NO_BREAK_SPACE: char = '\u{A0}';
    const CODE_FENCE: &str = "```";

    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let text = text.replace(NO_BREAK_SPACE, " ");
    text.split_inclusive('\n')
        .map(|line| {
            if line.starts_with(CODE_FENCE) {
                "\n"
            } else {
                line
            }
        })
        .collect()
}

fn non_blank_lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(str::trim).filter(|line| !line.is_empty())
}

/// Reads JSON, or a piece that was cut out of it. Text that starts in any other way gives `None`.
///
/// People paste members without their braces, and items without their brackets. Both are put back.
/// The closing one gets a line of its own, where no `//` comment can swallow it.
fn read_json_excerpt(text: &str) -> Option<Json> {
    if starts_with_member(text) {
        return Some(Json::read(format!("{{{text}\n}}")));
    }
    // A slash starts a comment.
    if !text.trim_start().starts_with(['{', '[', '/']) {
        return None;
    }
    let json = Json::read(text);
    let Some(root) = json.root() else {
        return Some(json);
    };
    let after_root = &text[root.span().end()..];
    let next_item = after_root.trim_start_matches(|c: char| c == ',' || c.is_whitespace());
    if next_item.starts_with('{') {
        return Some(Json::read(format!("[{text}\n]")));
    }
    Some(json)
}

/// Whether the text starts with `"key":`.
fn starts_with_member(text: &str) -> bool {
    let Some(after_quote) = text.trim_start().strip_prefix('"') else {
        return false;
    };
    let Some((_key, after_key)) = after_quote.split_once('"') else {
        return false;
    };
    after_key.trim_start().starts_with(':')
}

/// Reads `[path]`.
fn parse_section(line: &str) -> Option<&str> {
    line.strip_prefix('[')?.strip_suffix(']')
}

/// Reads `key = value`. Either may stand in quotes, and what follows a quoted value is dropped.
fn parse_assignment(line: &str) -> Option<(&str, &str)> {
    let (key, value) = line.split_once('=')?;
    let key = key.trim().trim_matches('"');
    let value = value.trim();
    match value.strip_prefix('"') {
        Some(quoted) => Some((key, before(quoted, "\""))),
        None => Some((key, value)),
    }
}

/// The text before the first `marker`, or all of it if there is none.
pub fn before<'a>(text: &'a str, marker: &str) -> &'a str {
    text.split_once(marker).map_or(text, |(start, _)| start)
}
