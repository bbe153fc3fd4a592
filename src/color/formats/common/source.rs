//! A file as the readers see it. Several formats share a syntax, so each syntax is parsed once, on demand.

use std::cell::OnceCell;

use yaml_rust2::parser::{Event, Parser};

use crate::json::{Decoded, Encoding, Json, Node, decode};

/// No scheme lies deeper in a TOML or YAML file, or under a longer path.
const MAX_DEPTH: usize = 8;
const MAX_PATH: usize = 256;
/// A file with more commas and brackets is neither, and finding that out by parsing it would take gigabytes.
const MAX_COLLECTED: usize = 1 << 20;

/// The plain values of a TOML or YAML file as text, under dotted paths such as `colors.ansi.0`.
pub type Table = Vec<(String, String)>;

pub struct Source<'a> {
    pub bytes: &'a [u8],
    pub text: String,
    encoding: Encoding,
    damaged: bool,
    json: OnceCell<Option<Json>>,
    table: OnceCell<Table>,
}

impl<'a> Source<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        let Decoded {
            text,
            encoding,
            damaged,
        } = decode(bytes);
        Self {
            bytes,
            text: tidy(&text),
            encoding,
            damaged,
            json: OnceCell::new(),
            table: OnceCell::new(),
        }
    }

    /// Why a name from this file may not be the one that was meant.
    pub fn doubt_about(&self, name: &str) -> Option<String> {
        let encoding = self.encoding;
        if self.damaged && name.contains(char::REPLACEMENT_CHARACTER) {
            Some(format!(
                "the name {name:?} has \u{FFFD} for bytes that mean nothing in {encoding}"
            ))
        } else {
            let is_guessed = matches!(encoding, Encoding::CodePage(_)) && !name.is_ascii();
            is_guessed
                .then(|| format!("the name {name:?} was read as {encoding}, which is a guess"))
        }
    }

    fn any_json(&self) -> Option<&Json> {
        self.json.get_or_init(|| read_excerpt(&self.text)).as_ref()
    }

    /// The root, if this is JSON whose shape is not in doubt.
    pub fn json(&self) -> Option<Node<'_>> {
        self.any_json().filter(|json| !json.is_derailed())?.root()
    }

    pub fn table(&self) -> &Table {
        self.table.get_or_init(|| {
            let mut table = Table::new();
            if memchr::memchr3_iter(b',', b'[', b'{', self.text.as_bytes())
                .nth(MAX_COLLECTED)
                .is_some()
            {
                return table;
            }
            match self.text.parse::<toml::Table>() {
                Ok(toml) => flatten_toml(&toml.into(), &mut Vec::new(), &mut table),
                Err(_) => table = flatten_yaml(&self.text).unwrap_or_default(),
            }
            table
        })
    }

    pub fn lines(&self) -> impl Iterator<Item = &str> {
        self.text
            .lines()
            .map(str::trim)
            .filter(|line| !line.is_empty())
    }

    /// The lines of the form `key = value`. None in TOML, where a key means nothing without its section.
    pub fn assignments(&self) -> impl Iterator<Item = (&str, &str)> {
        let is_toml = self.has_toml_section();
        self.lines()
            .filter(move |_| !is_toml)
            .filter_map(assignment)
    }

    fn has_toml_section(&self) -> bool {
        self.lines().any(|line| line.starts_with("[colors"))
    }

    /// The keys of a `.reg` file that have values: each one's path and its values.
    pub fn registry(&self) -> Vec<(&str, Vec<(&str, &str)>)> {
        let mut keys: Vec<(&str, Vec<_>)> = vec![("", Vec::new())];
        for line in self.lines() {
            match (
                line.strip_prefix('[')
                    .and_then(|line| line.strip_suffix(']')),
                keys.last_mut(),
            ) {
                (Some(path), Some((earlier, values))) if values.is_empty() => *earlier = path,
                (Some(path), _) => keys.push((path, Vec::new())),
                (None, Some((_, values))) => values.extend(assignment(line)),
                (None, None) => {}
            }
        }
        keys
    }

    /// Why a file that sets out as JSON, TOML or YAML is none.
    pub fn syntax_error(&self) -> Option<String> {
        if self.has_toml_section() {
            let error = self.text.parse::<toml::Table>().err()?;
            let line = self.text.as_bytes()[..error.span()?.start]
                .iter()
                .filter(|&&byte| byte == b'\n')
                .count()
                + 1;
            Some(format!(
                "its TOML is broken on line {line}: {}",
                error.message()
            ))
        } else if self
            .lines()
            .any(|line| line.starts_with("colors:") || line.starts_with("base00:"))
        {
            flatten_yaml(&self.text)
                .err()
                .map(|error| format!("its YAML is broken: {error}"))
        } else {
            let json = self.any_json()?;
            Some(format!(
                "its JSON is broken on line {}",
                json.line(json.faults().last()?.span.start())
            ))
        }
    }
}

/// Undoes what copying from a web page or a chat does to a text. Its lines keep their numbers.
fn tidy(text: &str) -> String {
    let text = text
        .replace("\r\n", "\n")
        .replace('\r', "\n")
        .replace('\u{A0}', " ");
    text.split_inclusive('\n')
        .map(|line| if line.starts_with("```") { "\n" } else { line })
        .collect()
}

/// People paste members without their braces, and items without their brackets.
fn read_excerpt(text: &str) -> Option<Json> {
    if text.trim_start().starts_with('"') {
        return text
            .split('"')
            .nth(2)?
            .trim_start()
            .starts_with(':')
            .then(|| Json::read(format!("{{{text}\n}}")));
    }
    let json = text
        .trim_start()
        .starts_with(['{', '[', '/'])
        .then(|| Json::read(text))?;
    let rest = json.root().map_or("", |root| &text[root.span().end()..]);
    let has_more = rest
        .trim_start_matches(|c: char| c == ',' || c.is_whitespace())
        .starts_with('{');
    Some(if has_more {
        Json::read(format!("[{text}\n]"))
    } else {
        json
    })
}

fn assignment(line: &str) -> Option<(&str, &str)> {
    let (key, value) = line.split_once('=')?;
    let quoted = value
        .trim()
        .strip_prefix('"')
        .and_then(|rest| rest.split('"').next());
    Some((key.trim().trim_matches('"'), quoted.unwrap_or(value.trim())))
}

fn record(path: &[String], text: String, table: &mut Table) {
    if path.len() <= MAX_DEPTH && path.iter().map(String::len).sum::<usize>() <= MAX_PATH {
        table.push((path.join("."), text));
    }
}

fn flatten_toml(value: &toml::Value, path: &mut Vec<String>, table: &mut Table) {
    let children: Vec<(String, &toml::Value)> = match value {
        toml::Value::String(text) => return record(path, text.clone(), table),
        toml::Value::Integer(number) => return record(path, format!("{number:06x}"), table),
        toml::Value::Array(items) => items
            .iter()
            .enumerate()
            .map(|(index, item)| (index.to_string(), item))
            .collect(),
        toml::Value::Table(members) => members
            .iter()
            .map(|(key, member)| (key.clone(), member))
            .collect(),
        _ => return,
    };
    for (key, child) in children {
        path.push(key);
        flatten_toml(child, path, table);
        path.pop();
    }
}

/// Works on events, because YAML's own typing would turn `000000` and `1e2030` into numbers.
fn flatten_yaml(text: &str) -> Result<Table, yaml_rust2::ScanError> {
    let (mut parser, mut table) = (Parser::new_from_str(text), Table::new());
    let mut anchors = std::collections::HashMap::new();
    // For each open collection: whether it is a mapping, and how many nodes it has had.
    let mut open: Vec<(bool, usize)> = Vec::new();
    let mut path: Vec<String> = Vec::new();
    loop {
        let event = parser.next_token()?.0;
        let scalar = match event {
            Event::StreamEnd => return Ok(table),
            Event::MappingStart(..) | Event::SequenceStart(..) => {
                open.push((matches!(event, Event::MappingStart(..)), 0));
                path.push(String::new());
                continue;
            }
            Event::MappingEnd | Event::SequenceEnd => open.pop().and(path.pop()).and(None),
            Event::Scalar(text, _, anchor, _) => {
                if anchor != 0 && text.len() <= MAX_PATH {
                    anchors.insert(anchor, text.clone());
                }
                Some(text)
            }
            Event::Alias(anchor) => anchors.get(&anchor).cloned(),
            _ => continue,
        };
        let (Some((is_mapping, count)), Some(key)) = (open.last_mut(), path.last_mut()) else {
            continue;
        };
        *count += 1;
        match scalar {
            Some(text) if *is_mapping && *count % 2 == 1 => *key = text,
            Some(text) if *is_mapping => record(&path, text, &mut table),
            _ => {}
        }
    }
}
