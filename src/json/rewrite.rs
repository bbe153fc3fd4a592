//! Changes to the tree, as the smallest text edits that make them. Comments and layout stay.

use serde_json::{Value, json};

use super::edit::Edit;
use super::layout::inline_child;
use super::span::Span;
use super::string::quote;
use super::tree::{Kind, Node};

impl<'a> Node<'a> {
    pub fn replace(self, value: &Value) -> Edit {
        Edit::replace(
            self.span(),
            self.json().layout().value(value, self.indent()),
        )
    }

    pub fn rename(self, key: &str) -> Edit {
        Edit::replace(self.head(), quote(key))
    }

    /// Sets the value at `path` below this node, with whatever objects are missing on the way.
    pub fn set(self, path: &[&str], value: &Value) -> Vec<Edit> {
        let nested = |path: &[&str]| {
            path.iter()
                .rev()
                .fold(value.clone(), |inner, &key| json!({ key: inner }))
        };
        match path {
            [key, rest @ ..] if self.is(Kind::Object) => match self.get(key) {
                Some(member) => member.set(rest, value),
                None => self.append(&[(Some(key), nested(rest))]),
            },
            _ => vec![self.replace(&nested(path))],
        }
    }

    /// Removes the member at `path`, its repeats, and the objects on the way that this leaves empty.
    pub fn unset(self, path: &[&str]) -> Vec<Edit> {
        let [key, rest @ ..] = path else {
            return Vec::new();
        };
        match self.get(key) {
            Some(member) if !member.holds_only(rest) => member.unset(rest),
            _ => self
                .members()
                .filter(|member| member.key() == *key)
                .flat_map(Node::remove)
                .collect(),
        }
    }

    fn holds_only(self, path: &[&str]) -> bool {
        let [key, rest @ ..] = path else { return true };
        self.get(key).is_some()
            && self
                .members()
                .all(|member| member.key() == *key && member.holds_only(rest))
            && self.json().comments_in(self.span()).is_empty()
    }

    /// Sets a member of this object. A new one comes first, as a name or an id should.
    pub fn set_first(self, key: &str, value: &Value) -> Vec<Edit> {
        match self.members().next().filter(|_| self.get(key).is_none()) {
            Some(first) => vec![first.insert_before(key, value)],
            None => self.set(&[key], value),
        }
    }

    /// Adds members at the end of this object, or without keys items at the end of this list.
    pub fn append(self, values: &[(Option<&str>, Value)]) -> Vec<Edit> {
        let layout = self.json().layout();
        let write = |indent: Option<&str>| {
            let child = |(key, value): &(Option<&str>, Value)| {
                indent.map_or_else(
                    || inline_child(*key, value),
                    |at| layout.child(*key, value, at),
                )
            };
            values.iter().map(child).collect()
        };
        match self.last_child() {
            _ if values.is_empty() => Vec::new(),
            Some(last) => last.insert_after(write),
            None => {
                let (newline, outer) = (layout.newline, self.indent());
                let line = format!("{newline}{outer}{}", layout.unit);
                let children: Vec<String> = write(Some(&line[newline.len()..]));
                let text = format!("{line}{}", children.join(&format!(",{line}")));
                let inside = self.inside();
                if self.json().comments_in(inside).is_empty() {
                    vec![Edit::replace(inside, format!("{text}{newline}{outer}"))]
                } else {
                    vec![Edit::insert(inside.start(), text)]
                }
            }
        }
    }

    /// Adds a member before this one.
    fn insert_before(self, key: &str, value: &Value) -> Edit {
        let layout = self.json().layout();
        let gap = self.own_indent().map_or(" ".to_owned(), |indent| {
            format!("{}{indent}", layout.newline)
        });
        Edit::insert(
            self.whole().start(),
            format!("{},{gap}", layout.child(Some(key), value, self.indent())),
        )
    }

    /// Adds siblings after this node. `write` gets their indent, or `None` if they share this node's line.
    pub fn insert_after(self, write: impl FnOnce(Option<&str>) -> Vec<String>) -> Vec<Edit> {
        let end = self.comma().unwrap_or(self.span()).end();
        // In `[{ … }, { … }]` an item shares its line with the bracket but still has lines of its own.
        let is_block = || {
            self.last_child()
                .is_some_and(|child| child.own_indent().is_some())
        };
        let indent = self
            .own_indent()
            .or_else(|| is_block().then(|| self.indent()));
        let (gap, at) = match indent {
            Some(indent) => (
                format!("{}{indent}", self.json().layout().newline),
                self.after_line_comments(end),
            ),
            None => (" ".to_owned(), end),
        };
        let text = format!("{gap}{}", write(indent).join(&format!(",{gap}")));
        match self.comma() {
            Some(_) => vec![Edit::insert(at, text + ",")],
            None => vec![Edit::insert(end, ","), Edit::insert(at, text)],
        }
    }

    /// Takes this node out of its parent.
    pub fn remove(self) -> Vec<Edit> {
        let Some(parent) = self.parent() else {
            return Vec::new();
        };
        let (json, previous, is_last) = (
            self.json(),
            self.previous_sibling(),
            self.next_sibling().is_none(),
        );
        if previous.is_none() && is_last {
            let inside = parent.inside();
            let around = [
                Span::new(inside.start(), self.whole().start()),
                Span::new(self.span().end(), inside.end().max(self.span().end())),
            ];
            let comments = around.map(|gap| json.comments_in(gap)).concat();
            if comments.is_empty() || parent.is(Kind::List) {
                return vec![parent.comments_above(&comments), Edit::delete(inside)];
            }
        }
        let touching = self.comma().filter(|comma| {
            json.slice(Span::new(self.span().end(), comma.start()))
                .trim()
                .is_empty()
        });
        let mut edits = vec![Edit::delete(with_blanks(
            json.text(),
            self.whole().to(touching.unwrap_or(self.span())),
        ))];
        edits.extend(
            self.comma()
                .filter(|_| touching.is_none())
                .map(Edit::delete),
        );
        // jsoncpp refuses a comment after a list's trailing comma, so a list never gets one.
        if is_last && (self.comma().is_none() || parent.is(Kind::List)) {
            edits.extend(previous.and_then(Node::comma).map(Edit::delete));
        }
        edits
    }

    /// Repeats `comments` on lines of their own before this node.
    pub fn comments_above(self, comments: &[Span]) -> Edit {
        let (json, indent) = (self.json(), self.indent());
        let lines = comments
            .iter()
            .map(|&comment| format!("{}{}{indent}", json.slice(comment), json.layout().newline));
        Edit::insert(self.whole().start(), lines.collect::<String>())
    }

    /// Exchanges two items, each with the comment lines above it.
    pub fn swap(self, other: Node<'a>) -> Vec<Edit> {
        let (json, first, second) = (
            self.json(),
            self.with_comments_above(),
            other.with_comments_above(),
        );
        vec![
            Edit::replace(first, json.slice(second)),
            Edit::replace(second, json.slice(first)),
        ]
    }

    /// Puts `before` and `after` on lines of their own around this value, and indents it by `levels`.
    pub fn wrap(self, before: &str, after: &str, levels: usize) -> Edit {
        let layout = self.json().layout();
        let (outer, deeper) = (
            format!("{}{}", layout.newline, self.indent()),
            layout.unit.repeat(levels),
        );
        let lines = |text: &str| text.replace('\t', layout.unit).replace('\n', &outer);
        // Indenting a line break inside a string would change the string.
        let can_indent = self
            .descendants()
            .all(|node| !node.is(Kind::String) || !node.source().contains('\n'));
        let body = if can_indent {
            self.source().replace('\n', &format!("\n{deeper}"))
        } else {
            self.source().into()
        };
        Edit::replace(
            self.span(),
            format!(
                "{}{outer}{deeper}{body}{outer}{}",
                lines(before),
                lines(after)
            ),
        )
    }

    /// What lies between the brackets.
    fn inside(self) -> Span {
        let (span, source) = (self.span(), self.source());
        let start = span.start() + usize::from(source.starts_with(['{', '[']));
        Span::new(
            start,
            (span.end() - usize::from(source.ends_with(['}', ']']))).max(start),
        )
    }

    /// Skips the comments that follow `offset` on its line.
    fn after_line_comments(self, offset: usize) -> usize {
        let json = self.json();
        let mut end = offset;
        for comment in json.comments_in(Span::new(offset, json.text().len())) {
            if !json.text()[end..comment.start()]
                .bytes()
                .all(|byte| b" \t".contains(&byte))
            {
                break;
            }
            end = comment.end();
        }
        end
    }

    fn with_comments_above(self) -> Span {
        let opening = || self.parent().map_or(0, |parent| parent.inside().start());
        let gap = self
            .previous_sibling()
            .map_or_else(opening, |item| item.comma().unwrap_or(item.span()).end());
        let gap = Span::new(self.after_line_comments(gap), self.whole().start());
        self.json()
            .comments_in(gap)
            .first()
            .unwrap_or(&self.whole())
            .to(self.span())
    }
}

/// Widens `span` over the blanks that would be left dangling without it.
fn with_blanks(text: &str, span: Span) -> Span {
    let (before, after) = (
        &text[..span.start()],
        text[span.end()..].trim_start_matches([' ', '\t']),
    );
    match after.bytes().next() {
        Some(b'\r' | b'\n') => {
            let line = before.trim_end_matches([' ', '\t']);
            let line = line
                .strip_suffix('\n')
                .map_or(line, |line| line.strip_suffix('\r').unwrap_or(line));
            Span::new(line.len(), text.len() - after.len())
        }
        Some(b'}' | b']') => Span::new(before.trim_end_matches([' ', '\t']).len(), span.end()),
        _ => Span::new(span.start(), text.len() - after.len()),
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Json, apply};
    use super::*;

    #[track_caller]
    fn check(before: &str, change: impl Fn(Node<'_>) -> Vec<Edit>, after: &str) {
        let edited = apply(before, &change(Json::read(before).root().unwrap()));
        assert_eq!(edited, after);
        assert_eq!(Json::read(edited).faults(), []);
    }

    fn item(root: Node<'_>, index: usize) -> Node<'_> {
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
    fn removing_takes_the_line_and_the_right_comma() {
        check(
            "{\n  \"a\": 1,\n  \"b\": 2\n}",
            |root| root.unset(&["a"]),
            "{\n  \"b\": 2\n}",
        );
        check(
            "{\n  \"a\": 1, // one\n  \"b\": 2\n}",
            |root| root.unset(&["b"]),
            "{\n  \"a\": 1 // one\n}",
        );
        check(
            r#"{ "a": 1, "b": { "c": 2 } }"#,
            |root| root.unset(&["b", "c"]),
            r#"{ "a": 1 }"#,
        );
        check(
            r#"{ "a": 1, "b": 2, "a": 3 }"#,
            |root| root.unset(&["a"]),
            r#"{ "b": 2 }"#,
        );
    }

    #[test]
    fn removing_an_item_leaves_no_comment_where_jsoncpp_refuses_one() {
        check(
            "{\"a\": [\n 1,\n // two\n 2,\n]}",
            |root| item(root, 1).remove(),
            "{\"a\": [\n 1\n // two\n]}",
        );
        check(
            "{\n \"a\": [\n  // one\n  1\n ]\n}",
            |root| item(root, 0).remove(),
            "{\n // one\n \"a\": []\n}",
        );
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
