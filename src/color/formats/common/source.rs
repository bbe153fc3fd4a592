//! A file as the readers see it.

use std::cell::OnceCell;

use super::{ImportError, Table, archive};
use crate::json::{Encoding, Json, Node, decode};

/// JSON is looked for below this many lines of remarks.
const MAX_REMARK_LINES: usize = 100;

/// Reads another file, by its path from the folder of the one that is imported.
pub type Neighbors<'a> = &'a dyn Fn(&str) -> Option<Vec<u8>>;

/// The content of a file, or pasted text, in each syntax that a format may have.
///
/// Every reader looks at every source, and several share a syntax. So JSON, TOML and YAML are
/// parsed once, when first asked for. A syntax that does not fit gives nothing and is no error:
/// only when all readers have failed does [`Source::syntax_error`] look for the cause.
pub struct Source<'a> {
    pub bytes: &'a [u8],
    /// The bytes, decoded and tidied. Every line ends in `\n` alone.
    pub text: String,
    pub neighbors: Neighbors<'a>,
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

/// A line `key=value` of an INI file.
#[derive(Clone, Copy)]
pub struct IniEntry<'a> {
    /// Empty above the first section.
    pub section: &'a str,
    pub key: &'a str,
    /// With its quotes and its comment, if it has any: the dialects disagree about both.
    pub value: &'a str,
}

impl<'a> Source<'a> {
    pub fn new(bytes: &'a [u8], neighbors: Neighbors<'a>) -> Self {
        let is_archive = bytes.starts_with(archive::SIGNATURE);
        let decoded = decode(if is_archive { &[] } else { bytes });
        Self {
            bytes,
            neighbors,
            text: tidy(&decoded.text),
            encoding: decoded.encoding,
            is_damaged: decoded.damaged,
            json: OnceCell::new(),
            table: OnceCell::new(),
        }
    }

    pub fn is_zip(&self) -> bool {
        self.bytes.starts_with(archive::SIGNATURE)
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
            .get_or_init(|| Some(read_json_excerpt(&without_remarks(&self.text)?)))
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

    /// The entries, if this is an INI file. A comment's key starts with its mark, and matches none.
    pub fn ini(&self) -> impl Iterator<Item = IniEntry<'_>> {
        let mut section = "";
        self.lines().filter_map(move |line| {
            if let Some(heading) = line.strip_prefix('[') {
                section = before(heading, "]").trim();
                return None;
            }
            let (key, value) = line.split_once('=')?;
            Some(IniEntry {
                section,
                key: key.trim(),
                value: value.trim(),
            })
        })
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
        // INI has `[colors]` too, but its quotes are elsewhere, as around a font or a command.
        let has_quoted_color = self.ini().any(|entry| {
            entry.section.starts_with("colors") && before(entry.value, " # ").contains(['"', '\''])
        });
        if has_quoted_color {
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
        const KEYS: [&str; 4] = ["colors:", "base00:", "terminal_colors:", "color_01:"];

        self.lines()
            .any(|line| KEYS.iter().any(|key| line.starts_with(key)))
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

/// The text from the line on which JSON starts, if it does. Its lines keep their numbers.
fn without_remarks(text: &str) -> Option<String> {
    // JSON has comments of its own.
    let first = non_blank_lines(text).find(|line| !line.starts_with("//"))?;
    if first.starts_with(['{', '/']) {
        return Some(text.into());
    }
    let mut rest = text;
    for remarks in 0..=MAX_REMARK_LINES {
        if starts_json(rest) {
            return Some("\n".repeat(remarks) + rest);
        }
        (_, rest) = rest.split_once('\n')?;
    }
    None
}

/// Whether a member follows the opening brackets. None does in INI's `[section]` or a Lua table.
fn starts_json(text: &str) -> bool {
    let inside = text.trim_start_matches(|c: char| c == '[' || c == '{' || c.is_whitespace());
    let is_opened = text.trim_start().starts_with(['[', '{']);
    starts_with_member(inside) || is_opened && inside.starts_with('/')
}

/// Reads JSON, or a piece that was cut out of it.
///
/// People paste members without their braces, and items without their brackets. Both are put back.
/// The closing one gets a line of its own, where no `//` comment can swallow it.
fn read_json_excerpt(text: &str) -> Json {
    if starts_with_member(text) {
        return Json::read(format!("{{{text}\n}}"));
    }
    let json = Json::read(text);
    let Some(root) = json.root() else {
        return json;
    };
    let after_root = &text[root.span().end()..];
    let next_item = after_root.trim_start_matches(|c: char| c == ',' || c.is_whitespace());
    if next_item.starts_with('{') {
        return Json::read(format!("[{text}\n]"));
    }
    json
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
