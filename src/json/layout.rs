//! Writes new values in the style of the text around them.

use std::cmp::Reverse;

use serde_json::Value;

use super::node::Node;
use super::string::quote;
use super::tree::Json;

/// A flat value of up to this many bytes stays on one line, as `{ "size": 12 }` does.
pub(super) const INLINE_WIDTH: usize = 56;

/// So many values, from the start of a text, tell how it is indented.
const INDENT_SAMPLE: usize = 32;

/// Below this, an `f64` holds every whole number exactly.
const EXACT_INTEGERS: f64 = 1e15;

/// A number as people write it: `12`, not `12.0`.
pub fn number(number: f64) -> Value {
    if number.fract() == 0.0 && number.abs() < EXACT_INTEGERS {
        Value::from(number as i64)
    } else {
        Value::from(number)
    }
}

/// How a file breaks and indents its lines.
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
    /// The layout that the start of the text shows.
    pub fn layout(&self) -> Layout<'_> {
        Layout {
            newline: self.newline(),
            unit: self.usual_indent_step().unwrap_or(Layout::default().unit),
        }
    }

    /// What the first line ends with.
    pub fn newline(&self) -> &'static str {
        let first_line = self.lines().span(self.text(), 0);
        if self.text()[first_line.end()..].starts_with("\r\n") {
            "\r\n"
        } else {
            "\n"
        }
    }

    /// The step that most lines take, so that one stray line does not decide. Of several that are
    /// as common, it is the shortest.
    fn usual_indent_step(&self) -> Option<&str> {
        let sample = self.nodes().take(INDENT_SAMPLE);
        let mut steps: Vec<_> = sample.filter_map(Node::indent_step).collect();
        steps.sort_unstable_by_key(|step| (Reverse(step.len()), *step));
        let most_common = steps.chunk_by(|a, b| a == b).max_by_key(|run| run.len())?;
        Some(most_common[0])
    }
}

impl<'a> Node<'a> {
    /// The blanks before this node, if it is the first thing on its line.
    pub fn own_indent(self) -> Option<&'a str> {
        let before = &self.json().text()[..self.whole().start()];
        let before_blanks = before.trim_end_matches([' ', '\t']);
        let starts_line = before_blanks.is_empty() || before_blanks.ends_with(['\n', '\r']);
        starts_line.then_some(&before[before_blanks.len()..])
    }

    /// The indent of this node, or of the nearest one around it that starts a line.
    pub fn indent(self) -> &'a str {
        self.ancestors().find_map(Node::own_indent).unwrap_or("")
    }

    /// What this node's indent adds to its parent's, if both start a line and it adds anything.
    fn indent_step(self) -> Option<&'a str> {
        let step = self
            .own_indent()?
            .strip_prefix(self.parent()?.own_indent()?)?;
        (!step.is_empty()).then_some(step)
    }
}

impl Layout<'_> {
    /// A whole file that holds `value`.
    pub fn document(self, value: &Value) -> String {
        self.block(value, "") + self.newline
    }

    /// `value` for a line that starts with `indent`. It stays on that line if it is short and flat.
    pub fn value(self, value: &Value, indent: &str) -> String {
        let is_flat = children(value).all(|(_, child)| !has_children(child));
        if is_flat {
            let line = inline(value);
            if line.len() <= INLINE_WIDTH {
                return line;
            }
        }
        self.block(value, indent)
    }

    /// A member, or without a key an item.
    pub fn child(self, key: Option<&str>, value: &Value, indent: &str) -> String {
        match key {
            Some(key) => format!("{}: {}", quote(key), self.value(value, indent)),
            // An item such as a profile will grow, so even a short one gets a line a member.
            None => self.block(value, indent),
        }
    }

    /// `value` with each child on a line of its own.
    fn block(self, value: &Value, indent: &str) -> String {
        if !has_children(value) {
            return value.to_string();
        }
        let Self { newline, unit } = self;
        let inner = format!("{indent}{unit}");
        let mut lines = Vec::new();
        for (key, child) in children(value) {
            let child = self.child(key, child, &inner);
            lines.push(format!("{newline}{inner}{child}"));
        }
        let body = lines.join(",");
        if value.is_array() {
            format!("[{body}{newline}{indent}]")
        } else {
            format!("{{{body}{newline}{indent}}}")
        }
    }
}

/// A member, or without a key an item, on one line.
pub(super) fn inline_child(key: Option<&str>, value: &Value) -> String {
    match key {
        Some(key) => format!("{}: {}", quote(key), inline(value)),
        None => inline(value),
    }
}

/// `value` on one line, however long.
fn inline(value: &Value) -> String {
    if !has_children(value) {
        return value.to_string();
    }
    let parts: Vec<_> = children(value)
        .map(|(key, child)| inline_child(key, child))
        .collect();
    let body = parts.join(", ");
    if value.is_array() {
        format!("[{body}]")
    } else {
        format!("{{ {body} }}")
    }
}

/// The members of an object with their keys, or the items of a list without.
fn children(value: &Value) -> impl Iterator<Item = (Option<&str>, &Value)> {
    let items = value.as_array().into_iter().flatten();
    let members = value.as_object().into_iter().flatten();
    let items = items.map(|item| (None, item));
    let members = members.map(|(key, member)| (Some(key.as_str()), member));
    items.chain(members)
}

fn has_children(value: &Value) -> bool {
    children(value).next().is_some()
}
