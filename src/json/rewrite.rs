//! Sets, adds and moves values, as the smallest text edits that do it. Comments and layout stay.
//!
//! Nothing here changes a tree. Each method returns edits for [`apply`](super::apply).

use serde_json::{Value, json};

use super::edit::Edit;
use super::layout::inline_child;
use super::node::Node;
use super::span::Span;
use super::string::quote;
use super::tree::Kind;

impl<'a> Node<'a> {
    /// Replaces this node's value, and keeps its key.
    pub fn replace(self, value: &Value) -> Edit {
        let text = self.json().layout().value(value, self.indent());
        Edit::replace(self.span(), text)
    }

    /// Replaces this member's key, and keeps its value.
    pub fn rename(self, key: &str) -> Edit {
        Edit::replace(self.head(), quote(key))
    }

    /// Sets the value at `path` below this node, with whatever objects are missing on the way.
    ///
    /// A value on the way that is no object is replaced by one.
    pub fn set(self, path: &[&str], value: &Value) -> Vec<Edit> {
        if let [key, rest @ ..] = path
            && self.is(Kind::Object)
        {
            return match self.get(key) {
                Some(member) => member.set(rest, value),
                None => self.append(&[(Some(key), nested(rest, value))]),
            };
        }
        vec![self.replace(&nested(path, value))]
    }

    /// Sets a member of this object. A new one comes first, as a name or an id should.
    pub fn set_first(self, key: &str, value: &Value) -> Vec<Edit> {
        if self.get(key).is_none()
            && let Some(first) = self.members().next()
        {
            return vec![first.insert_before(key, value)];
        }
        self.set(&[key], value)
    }

    /// Adds members at the end of this object, or without keys items at the end of this list.
    pub fn append(self, children: &[(Option<&str>, Value)]) -> Vec<Edit> {
        if children.is_empty() {
            return Vec::new();
        }
        let Some(last) = self.last_child() else {
            return vec![self.fill_empty(children)];
        };
        let layout = self.json().layout();
        last.insert_after(|indent| {
            let write = |(key, value): &(Option<&str>, Value)| match indent {
                Some(indent) => layout.child(*key, value, indent),
                None => inline_child(*key, value),
            };
            children.iter().map(write).collect()
        })
    }

    /// Gives an empty object or list its first children, each on a line of its own.
    fn fill_empty(self, children: &[(Option<&str>, Value)]) -> Edit {
        let layout = self.json().layout();
        let newline = layout.newline;
        let outer = self.indent();
        let inner = format!("{outer}{}", layout.unit);
        let mut lines = Vec::new();
        for (key, value) in children {
            let child = layout.child(*key, value, &inner);
            lines.push(format!("{newline}{inner}{child}"));
        }
        let body = lines.join(",");

        let inside = self.inside();
        if self.json().comments_in(inside).is_empty() {
            Edit::replace(inside, format!("{body}{newline}{outer}"))
        } else {
            Edit::insert(inside.start(), body)
        }
    }

    /// Adds a member before this one.
    fn insert_before(self, key: &str, value: &Value) -> Edit {
        let member = self.json().layout().child(Some(key), value, self.indent());
        let gap = self.gap_between_siblings(self.own_indent());
        Edit::insert(self.whole().start(), format!("{member},{gap}"))
    }

    /// Adds siblings after this node.
    ///
    /// `write` gets their indent, or `None` if they share this node's line, and returns their
    /// texts. A comment at the end of this node's line stays with it, and the last sibling has a
    /// comma only if this node had one.
    pub fn insert_after(self, write: impl FnOnce(Option<&str>) -> Vec<String>) -> Vec<Edit> {
        let indent = self.sibling_indent();
        let gap = self.gap_between_siblings(indent);
        let siblings = write(indent).join(&format!(",{gap}"));

        let end = self.end_with_comma();
        let at = match indent {
            Some(_) => self.after_line_comments(end),
            None => end,
        };
        if self.comma().is_some() {
            return vec![Edit::insert(at, format!("{gap}{siblings},"))];
        }
        vec![Edit::insert(end, ","), Edit::insert(at, gap + &siblings)]
    }

    /// The indent for a new sibling, or `None` if it belongs on this node's line.
    fn sibling_indent(self) -> Option<&'a str> {
        // An item may share a line with the list's bracket, as in `[{`, and still put its own
        // members on lines of their own.
        let starts_line = |node: Node<'_>| node.own_indent().is_some();
        if starts_line(self) || self.last_child().is_some_and(starts_line) {
            return Some(self.indent());
        }
        None
    }

    /// What follows the comma between two siblings: a new line with `indent`, or else a space.
    pub(super) fn gap_between_siblings(self, indent: Option<&str>) -> String {
        match indent {
            Some(indent) => format!("{}{indent}", self.json().newline()),
            None => " ".to_owned(),
        }
    }

    /// Repeats `comments` on lines of their own before this node.
    pub fn comments_above(self, comments: &[Span]) -> Edit {
        let json = self.json();
        let indent = self.indent();
        let mut text = String::new();
        for &comment in comments {
            text.push_str(json.slice(comment));
            text.push_str(json.newline());
            text.push_str(indent);
        }
        Edit::insert(self.whole().start(), text)
    }

    /// Exchanges two items, each with the comment lines above it.
    pub fn swap(self, other: Node<'a>) -> Vec<Edit> {
        let json = self.json();
        let first = self.with_comments_above();
        let second = other.with_comments_above();
        vec![
            Edit::replace(first, json.slice(second)),
            Edit::replace(second, json.slice(first)),
        ]
    }

    /// Puts `before` and `after` on lines of their own around this value, and indents it by
    /// `levels`.
    ///
    /// In those two, `\n` and `\t` stand for the file's own line break and unit of indentation.
    pub fn wrap(self, before: &str, after: &str, levels: usize) -> Edit {
        let layout = self.json().layout();
        let next_line = format!("{}{}", layout.newline, self.indent());
        let laid_out = |text: &str| text.replace('\t', layout.unit).replace('\n', &next_line);
        let before = laid_out(before);
        let after = laid_out(after);

        let deeper = layout.unit.repeat(levels);
        let body = if self.has_multiline_string() {
            self.source().to_owned()
        } else {
            self.source().replace('\n', &format!("\n{deeper}"))
        };
        let text = format!("{before}{next_line}{deeper}{body}{next_line}{after}");
        Edit::replace(self.span(), text)
    }

    /// What lies between the brackets. In a faulty text, either may be missing.
    pub(super) fn inside(self) -> Span {
        let mut start = self.span().start();
        let mut end = self.span().end();
        if self.source().starts_with(['{', '[']) {
            start += 1;
        }
        if self.source().ends_with(['}', ']']) {
            end -= 1;
        }
        Span::new(start, end.max(start))
    }

    /// The offset after this node's comma, or after the node if it has none.
    pub(super) fn end_with_comma(self) -> usize {
        self.comma().unwrap_or(self.span()).end()
    }

    /// The offset after the comments that directly follow `offset` on its line.
    pub(super) fn after_line_comments(self, offset: usize) -> usize {
        let text = self.json().text();
        let mut end = offset;
        for comment in self.json().comments_in(Span::new(offset, text.len())) {
            let between = &text[end..comment.start()];
            if !between.trim_start_matches([' ', '\t']).is_empty() {
                break;
            }
            end = comment.end();
        }
        end
    }

    /// The whole node, from the first of the comments above it.
    pub(super) fn with_comments_above(self) -> Span {
        let previous_end = match self.previous_sibling() {
            Some(previous) => previous.end_with_comma(),
            None => self.parent().map_or(0, |parent| parent.inside().start()),
        };
        // A comment at the end of the line before is about what stands on that line.
        let above = Span::new(self.after_line_comments(previous_end), self.whole().start());
        match self.json().comments_in(above).first() {
            Some(comment) => comment.to(self.span()),
            None => self.whole(),
        }
    }
}

/// `value` inside one object for each key: `["a", "b"]` gives `{"a": {"b": value}}`.
fn nested(path: &[&str], value: &Value) -> Value {
    let mut nested = value.clone();
    for &key in path.iter().rev() {
        nested = json!({ key: nested });
    }
    nested
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;
    use crate::json::{Json, apply};

    /// Checks that changing the root of `before` gives `after`, and that jsoncpp accepts that.
    #[track_caller]
    pub fn check(before: &str, change: impl Fn(Node<'_>) -> Vec<Edit>, after: &str) {
        let edits = change(Json::read(before).root().unwrap());
        let edited = apply(before, &edits);
        assert_eq!(edited, after);
        assert_eq!(Json::read(edited).faults(), []);
    }

    /// An item of the list under `"a"`.
    pub fn item(root: Node<'_>, index: usize) -> Node<'_> {
        root.get("a").unwrap().children().nth(index).unwrap()
    }

    #[test]
    fn a_new_member_follows_the_style_of_its_neighbors() {
        let set = |root: Node<'_>| root.set(&["font", "size"], &json!(12));
        check(
            "{\r\n\t\"a\": 1 // one\r\n}",
            set,
            "{\r\n\t\"a\": 1, // one\r\n\t\"font\": { \"size\": 12 }\r\n}",
        );
        check(
            "{\n    \"a\": 1,\n}",
            set,
            "{\n    \"a\": 1,\n    \"font\": { \"size\": 12 },\n}",
        );
        check(
            r#"{ "font": { "face": "x" } }"#,
            set,
            r#"{ "font": { "face": "x", "size": 12 } }"#,
        );
        check("{}", set, "{\n  \"font\": { \"size\": 12 }\n}");
    }

    #[test]
    fn swapped_items_take_their_comments_along() {
        let swap = |root: Node<'_>| item(root, 0).swap(item(root, 1));
        check(
            "{\"a\": [\n // one\n 1,\n 2\n]}",
            swap,
            "{\"a\": [\n 2,\n // one\n 1\n]}",
        );
    }
}
