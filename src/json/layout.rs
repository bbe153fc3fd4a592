//! Writes new values in the style of the text around them.

use serde_json::Value;

use super::string::quote;
use super::tree::{Json, Node};

/// A flat value up to this long stays on one line, as `{ "size": 12 }` does.
const INLINE_WIDTH: usize = 56;

/// A number as people write it: `12`, not `12.0`.
pub fn number(number: f64) -> Value {
    if number.fract() == 0.0 && number.abs() < 1e15 {
        (number as i64).into()
    } else {
        number.into()
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Layout<'a> {
    pub newline: &'static str,
    /// One level of indentation.
    pub unit: &'a str,
}

impl Default for Layout<'_> {
    fn default() -> Self {
        Self {
            newline: "\n",
            unit: "  ",
        }
    }
}

impl Json {
    pub fn layout(&self) -> Layout<'_> {
        let first_line = self.lines().span(self.text(), 0);
        let is_crlf = self.text()[first_line.end()..].starts_with("\r\n");
        let unit = self
            .root()
            .and_then(|root| root.children().next()?.own_indent())
            .filter(|unit| !unit.is_empty());
        Layout {
            newline: if is_crlf { "\r\n" } else { "\n" },
            unit: unit.unwrap_or(Layout::default().unit),
        }
    }
}

impl<'a> Node<'a> {
    /// The blanks before this node, if it is the first thing on its line.
    pub fn own_indent(self) -> Option<&'a str> {
        let before = &self.json().text()[..self.whole().start()];
        let line_start = before.trim_end_matches([' ', '\t']);
        (line_start.is_empty() || line_start.ends_with(['\n', '\r']))
            .then(|| &before[line_start.len()..])
    }

    /// The indent of this node, or of the nearest around it that starts a line.
    pub fn indent(self) -> &'a str {
        self.ancestors()
            .find_map(Node::own_indent)
            .unwrap_or_default()
    }
}

impl Layout<'_> {
    /// A whole file that holds `value`.
    pub fn document(self, value: &Value) -> String {
        self.block(value, "") + self.newline
    }

    /// `value` for a line that starts with `indent`: on that line if it is short and flat.
    pub fn value(self, value: &Value, indent: &str) -> String {
        let is_flat = children(value).all(|(_, child)| children(child).next().is_none());
        let line = is_flat
            .then(|| inline(value))
            .filter(|line| line.len() <= INLINE_WIDTH);
        line.unwrap_or_else(|| self.block(value, indent))
    }

    /// A member, or without a key an item. Items get a line for each of their members, since they will grow.
    pub fn child(self, key: Option<&str>, value: &Value, indent: &str) -> String {
        match key {
            Some(key) => format!("{}: {}", quote(key), self.value(value, indent)),
            None => self.block(value, indent),
        }
    }

    fn block(self, value: &Value, indent: &str) -> String {
        let Self { newline, unit } = self;
        let inner = format!("{indent}{unit}");
        let lines: Vec<_> = children(value)
            .map(|(key, child)| format!("{newline}{inner}{}", self.child(key, child, &inner)))
            .collect();
        match value {
            _ if lines.is_empty() => value.to_string(),
            Value::Array(_) => format!("[{}{newline}{indent}]", lines.join(",")),
            _ => format!("{{{}{newline}{indent}}}", lines.join(",")),
        }
    }
}

fn children(value: &Value) -> impl Iterator<Item = (Option<&str>, &Value)> {
    let items = value
        .as_array()
        .into_iter()
        .flatten()
        .map(|item| (None, item));
    items.chain(
        value
            .as_object()
            .into_iter()
            .flatten()
            .map(|(key, member)| (Some(key.as_str()), member)),
    )
}

pub(super) fn inline_child(key: Option<&str>, value: &Value) -> String {
    key.map_or_else(
        || inline(value),
        |key| format!("{}: {}", quote(key), inline(value)),
    )
}

fn inline(value: &Value) -> String {
    let parts: Vec<_> = children(value)
        .map(|(key, child)| inline_child(key, child))
        .collect();
    match value {
        _ if parts.is_empty() => value.to_string(),
        Value::Array(_) => format!("[{}]", parts.join(", ")),
        _ => format!("{{ {} }}", parts.join(", ")),
    }
}
