//! Builds the tree. It accepts exactly what jsoncpp's default reader accepts, and reads on past faults.

use super::fault::FaultKind;
use super::scan::{Scanner, skip_sound_blanks};
use super::span::Span;
use super::tree::{Json, Kind, Quoting, Slot};

/// jsoncpp's `stackLimit`.
pub const MAX_DEPTH: usize = 1000;

const USUAL_NODE_BYTES: usize = 32;

impl Json {
    pub fn read(text: impl Into<String>) -> Self {
        let text = text.into();
        let mut reader = Reader {
            scanner: Scanner::new(&text),
            slots: Vec::with_capacity(text.len() / USUAL_NODE_BYTES),
            open: Vec::new(),
        };
        let after_root = reader.document();
        let Reader {
            scanner: Scanner {
                comments, faults, ..
            },
            slots,
            ..
        } = reader;
        Self {
            text,
            slots,
            comments,
            faults,
            after_root,
            lines: Default::default(),
        }
    }
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    slots: Vec<Slot>,
    /// The objects and lists not yet closed, the innermost last.
    open: Vec<Open>,
}

#[derive(Clone, Copy)]
struct Open {
    slot: usize,
    kind: Kind,
    last_child: Option<usize>,
}

impl Reader<'_> {
    /// Returns what follows the root value.
    fn document(&mut self) -> Option<Span> {
        // Terminal strips one BOM before jsoncpp does the same.
        if self.scanner.text.starts_with('\u{FEFF}') {
            self.scanner.take('\u{FEFF}'.len_utf8());
        }
        self.scanner.skip_blanks();
        if self.scanner.peek().is_none() {
            self.scanner.fault(FaultKind::NoValue, Span::at(0));
            return None;
        }
        self.root();
        while let Some(&open) = self.open.last() {
            self.next_child(open);
        }
        let Scanner { text, at, .. } = self.scanner;
        let rest = skip_sound_blanks(&text[at..]);
        if rest.is_empty() {
            self.scanner.skip_blanks();
        }
        (!rest.is_empty()).then(|| {
            Span::new(
                text.len() - rest.len(),
                text.trim_ascii_end().len().max(text.len() - rest.len()),
            )
        })
    }

    fn root(&mut self) {
        let (start, earlier_faults) = (self.scanner.at, self.scanner.faults.len());
        self.value(None);
        // Rubbish before the object, such as a Markdown fence, need not hide the object.
        if self.slots[0].kind == Kind::Unreadable {
            self.scanner.faults.truncate(earlier_faults);
            self.scanner.at = start;
            self.scanner
                .fault(FaultKind::Unexpected, self.scanner.here());
            self.slots.clear();
            if let Some(brace) = self.scanner.rest().find('{') {
                self.scanner.at += brace;
                self.value(None);
            }
        }
    }

    /// Reads from the end of one child, or the opening bracket, into the next child or past the closing bracket.
    fn next_child(&mut self, open: Open) {
        let mut comma_due = None;
        if let Some(previous) = open.last_child {
            let comments = if open.kind == Kind::Object {
                self.scanner.skip_to_comma()
            } else {
                self.scanner.skip_blanks()
            };
            match self.comma(open.kind, comments.is_some()) {
                Some(comma) => self.slots[previous].comma = comma,
                None => comma_due = Some(Span::at(self.slots[previous].span.end())),
            }
        }
        if open.kind == Kind::Object && comma_due.is_none() && self.open.len() < MAX_DEPTH {
            self.plain_members();
        }
        let comments = self.scanner.skip_blanks();
        while self.scanner.peek() == Some(b',') {
            let comma = self.scanner.take(1);
            self.scanner.fault(FaultKind::ExtraComma, comma);
            self.scanner.skip_blanks();
        }
        match (self.scanner.peek(), open.kind) {
            (Some(b']'), Kind::List) | (Some(b'}'), Kind::Object) => {
                if let (Some(comments), None, Kind::List) = (comments, comma_due, open.kind) {
                    self.scanner
                        .fault(FaultKind::CommentBeforeListEnd, comments);
                }
                let bracket = self.scanner.take(1);
                self.close(bracket.end());
            }
            (Some(b']' | b'}'), _) if !self.is_inside_other_kind(open) => self.skip_unexpected(),
            (None | Some(b']' | b'}'), _) => self.close_unclosed(open),
            (Some(b'{'), Kind::Object) if self.is_inside_other_kind(open) => {
                self.close_unclosed(open)
            }
            (Some(b':'), _) | (Some(b'{' | b'['), Kind::Object) => self.skip_unexpected(),
            (_, Kind::List) if self.scanner.at_key() => self.key_in_list(open),
            _ => {
                let earlier_faults = self.scanner.faults.len();
                if let Some(place) = comma_due {
                    self.scanner.fault(FaultKind::MissingComma, place);
                }
                if open.kind == Kind::Object {
                    self.member(earlier_faults)
                } else {
                    self.value(None)
                }
            }
        }
    }

    /// A shortcut through the members that need none of the care of [`Self::member`].
    fn plain_members(&mut self) {
        while let Some([key, value, comma]) = self.scanner.plain_member() {
            self.push(
                Kind::String,
                value,
                Quoting::Plain,
                Some((key, Quoting::Plain)),
            )
            .comma = comma;
        }
    }

    fn comma(&mut self, container: Kind, after_comment: bool) -> Option<Span> {
        let length = match self.scanner.peek()? {
            b',' => 1,
            b'}' => return None,
            _ if after_comment && container == Kind::Object => self.scanner.stand_in_comma()?,
            b';' => {
                self.scanner
                    .fault(FaultKind::MissingComma, self.scanner.here());
                1
            }
            _ => return None,
        };
        Some(self.scanner.take(length))
    }

    /// `earlier_faults` counts the faults before this member's missing comma, if it has one.
    fn member(&mut self, earlier_faults: usize) {
        let is_quoted = self.scanner.at_string();
        let key = if is_quoted {
            self.scanner.string(Some(b":"))
        } else {
            (self.scanner.bare_key(), Quoting::Bare)
        };
        let comments = self.scanner.skip_blanks();
        let colon = self.scanner.peek().filter(|byte| b":=".contains(byte));
        if colon.is_none() && !is_quoted {
            // A stray word is one fault, not a missing comma and a key.
            if !self
                .scanner
                .faults
                .last()
                .is_some_and(|fault| fault.kind.derails())
            {
                self.scanner.faults.truncate(earlier_faults);
            }
            return self.scanner.fault(FaultKind::Unexpected, key.0);
        }
        if !is_quoted {
            self.scanner.fault(FaultKind::UnquotedKey, key.0);
        }
        if let (Some(comments), Some(_)) = (comments, colon) {
            self.scanner.fault(FaultKind::CommentBeforeColon, comments);
        }
        let separator = if colon.is_some() {
            self.scanner.take(1)
        } else {
            Span::at(key.0.end())
        };
        self.scanner.skip_blanks();
        if matches!(self.scanner.peek(), None | Some(b',' | b'}' | b']')) {
            self.scanner.fault(FaultKind::MissingValue, key.0);
            self.push(
                Kind::Unreadable,
                Span::at(self.scanner.at),
                Quoting::Bare,
                Some(key),
            );
            return;
        }
        if colon != Some(b':') {
            self.scanner.fault(FaultKind::MissingColon, separator);
        }
        self.value(Some(key));
    }

    fn value(&mut self, key: Option<(Span, Quoting)>) {
        if self.open.len() >= MAX_DEPTH {
            self.scanner.fault(FaultKind::TooDeep, self.scanner.here());
            self.scanner.at = self.scanner.text.len();
            return;
        }
        let is_root = self.open.is_empty();
        match self.scanner.peek() {
            Some(bracket @ (b'{' | b'[')) => {
                let span = self.scanner.take(1);
                self.begin(
                    if bracket == b'{' {
                        Kind::Object
                    } else {
                        Kind::List
                    },
                    span,
                    key,
                );
            }
            _ if self.scanner.at_string() => {
                let (span, quoting) = self.scanner.string((!is_root).then_some(b",]}"));
                self.push(Kind::String, span, quoting, key);
            }
            _ => {
                let (span, kind) = self.scanner.word(is_root);
                self.push(kind, span, Quoting::Bare, key);
            }
        }
    }

    fn begin(&mut self, kind: Kind, span: Span, key: Option<(Span, Quoting)>) {
        self.push(kind, span, Quoting::Bare, key);
        self.open.push(Open {
            slot: self.slots.len() - 1,
            kind,
            last_child: None,
        });
    }

    #[inline]
    fn push(
        &mut self,
        kind: Kind,
        span: Span,
        quoting: Quoting,
        key: Option<(Span, Quoting)>,
    ) -> &mut Slot {
        let index = self.slots.len();
        let parent = self.open.last_mut().map_or(0, |open| {
            open.last_child = Some(index);
            open.slot as u32
        });
        let (key, key_quoting) = key.unwrap_or((Span::at(span.start()), Quoting::Bare));
        let (comma, after) = (Span::default(), index as u32 + 1);
        self.slots.push_mut(Slot {
            kind,
            quoting,
            key_quoting,
            span,
            key,
            comma,
            parent,
            after,
        })
    }

    fn close(&mut self, end: usize) {
        let after = self.slots.len() as u32;
        if let Some(open) = self.open.pop() {
            let slot = &mut self.slots[open.slot];
            (slot.span, slot.after) = (Span::new(slot.span.start(), end), after);
        }
    }

    fn close_unclosed(&mut self, open: Open) {
        let start = self.slots[open.slot].span.start();
        self.scanner
            .fault(FaultKind::Unclosed(start), self.scanner.here());
        self.close(self.scanner.at);
    }

    fn skip_unexpected(&mut self) {
        let stray = self.scanner.take(1);
        self.scanner.fault(FaultKind::Unexpected, stray);
    }

    fn is_inside_other_kind(&self, open: Open) -> bool {
        self.open
            .iter()
            .rev()
            .nth(1)
            .is_some_and(|outer| outer.kind != open.kind)
    }

    /// Either the list lacks its `]` or an item lacks its `{`. The key's indent tells which.
    fn key_in_list(&mut self, list: Open) {
        let indent = |offset: usize| {
            self.scanner.text[..offset]
                .bytes()
                .rev()
                .take_while(|b| b" \t".contains(b))
                .count()
        };
        let is_outdented =
            indent(self.scanner.at) <= indent(self.slots[list.slot].key.start()).max(1);
        if self.is_inside_other_kind(list) && is_outdented && list.last_child.is_some() {
            self.close_unclosed(list);
        } else {
            self.scanner
                .fault(FaultKind::MissingOpenBrace, self.scanner.here());
            self.begin(Kind::Object, Span::at(self.scanner.at), None);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::FaultKind::*;
    use super::*;

    fn faults(text: &str) -> Vec<FaultKind> {
        Json::read(text)
            .faults()
            .iter()
            .map(|fault| fault.kind)
            .collect()
    }

    #[test]
    fn accepts_what_jsoncpp_accepts() {
        for text in [
            "// a\n{ /* b */ \"a\": /* c */ [1, /* d */ 2 /* e */, ], // f\n }",
            "{\"a\": \"tab\tand\nbreak\"}",
            "[+1, 01, 1., -, -.5, 1e3]",
            "{} } anything",
            "{\"a\": 1 /* then any token is a comma */ ; \"b\": 2}",
            "{\"a\": 1 /* even these */ # \"b\": 2 /**/ \u{C}}",
        ] {
            assert_eq!(faults(text), [], "{text}");
        }
    }

    #[test]
    fn one_slip_is_one_fault() {
        for (text, fault) in [
            ("{\"a\": 'it\\'s', \"b\": 2}", ForeignQuotes),
            ("{“a”: 1}", ForeignQuotes),
            ("{\"a\": \"x”,\n\"b\": 2}", ForeignQuotes),
            (r#"{"a": "C:\Program Files\Acme", "b": 2}"#, BadEscape),
            ("{\"a\": \"C:\\\\dir\\\",\n\"b\": 2}", BadEscape),
            (r#"{"a": "C:\\dir\", "b": 2}"#, BadEscape),
            (r#"{"a": ""C:/a b/c.exe" -i", "b": 2}"#, InnerQuotes),
            (r#"{"a": "cmd /k "x"", "b": 2}"#, InnerQuotes),
            ("{a: 1}", UnquotedKey),
            ("{\"a\": True}", BareWord),
            ("{\"a\": #FF0000, \"b\": 2}", BareWord),
            ("{\"a\": two words, \"b\": 2}", BareWord),
            ("[0x10]", BareWord),
            ("[1e999]", BareWord),
            ("{\"a\": \"x\" \"b\": 2}", MissingComma),
            ("{\"a\": \"x\" // why\n\"b\": 2}", MissingComma),
            ("[\"x\" \"y\"]", MissingComma),
            ("[{} {}]", MissingComma),
            ("{\"a\": \"x\"; \"b\": 2}", MissingComma),
            ("[1,, 2]", ExtraComma),
            ("{\"a\" \"x\"}", MissingColon),
            ("{\"a\" = 1}", MissingColon),
            ("{\"a\": , \"b\": 2}", MissingValue),
            ("{\"a\" /* x */ : 1}", CommentBeforeColon),
            ("[1, // 2\n]", CommentBeforeListEnd),
            ("[ /* none */ ]", CommentBeforeListEnd),
            ("{ # note\n\"a\": 1}", HashComment),
            ("{\u{A0}\u{A0}\"a\": 1}", OddSpace),
            ("{\"a\": \"x,\n\"b\": 2}", UnclosedString),
            ("{\"a\": 1 /* open", UnclosedComment),
            ("{\"a\": [{\"b\": 1, {\"b\": 2}]}", Unclosed(7)),
            ("{\"a\": [1, \"b\": 2}", Unclosed(6)),
            ("{\"a\": [\"b\": 2}]}", MissingOpenBrace),
            ("{\"a\": 1 oops }", Unexpected),
            ("```json\n{}\n```", Unexpected),
            (" // nothing", NoValue),
        ] {
            assert_eq!(faults(text), [fault], "{text}");
        }
    }

    #[test]
    fn reads_on_past_faults() {
        let json =
            Json::read(r#"{'profiles': [{name: "A" "path": "C:\Tools\nu.exe", {"name": "B"}]"#);
        let profiles: Vec<_> = json
            .root()
            .and_then(|root| root.get("profiles"))
            .unwrap()
            .children()
            .collect();
        assert_eq!(profiles[0].get_str("path").unwrap(), r"C:\Tools\nu.exe");
        assert_eq!(profiles[1].get_str("name").unwrap(), "B");
    }

    #[test]
    fn the_last_of_a_repeated_key_counts() {
        assert_eq!(
            Json::read(r#"{"a": 1, "\u0061": 2}"#)
                .root()
                .unwrap()
                .get("a")
                .unwrap()
                .as_f64(),
            Some(2.0)
        );
    }

    #[test]
    fn nesting_ends_at_a_thousand() {
        let nested = |depth: usize| "[".repeat(depth) + &"]".repeat(depth);
        assert_eq!(faults(&nested(MAX_DEPTH)), []);
        assert_eq!(faults(&nested(MAX_DEPTH + 1)), [TooDeep]);
    }
}
