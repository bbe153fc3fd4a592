//! Steps through the text: blanks, comments, strings and words.

use super::MAX_RECORDS;
use super::dialect::Dialect;
use super::fault::{Fault, FaultKind};
use super::guess::{StringEnd, StringRole, guess_string};
use super::lex;
use super::span::Span;
use super::string;
use super::tree::{Kind, Quoting};

/// A cursor in a text, with the comments and faults that it has passed.
///
/// The scanner knows tokens, and leaves brackets and separators to the reader. It never fails:
/// where jsoncpp would, it notes a fault and takes its best guess. Guesses look only a bounded way
/// ahead (see [`lex::lookahead`]), so a text full of faults still takes linear time.
pub(super) struct Scanner<'a> {
    pub text: &'a str,
    /// The offset of the next byte to read. It is always on a character boundary.
    pub at: usize,
    /// In the order of the text.
    pub comments: Vec<Span>,
    /// In the order found. A fault that [derails](FaultKind::derails) is the last.
    pub faults: Vec<Fault>,
    dialect: Dialect,
}

/// A member of the form `"key": "value",` without escapes.
pub(super) struct PlainMember {
    pub key: Span,
    pub value: Span,
    pub comma: Span,
}

/// Where blanks and comments are being skipped.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Gap {
    Ordinary,
    /// Here even a `#` or an odd space may be a [stand-in comma](Scanner::stand_in_comma).
    AfterMember,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, dialect: Dialect) -> Self {
        Self {
            text,
            at: 0,
            comments: Vec::new(),
            faults: Vec::new(),
            dialect,
        }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    /// Moves past the next `length` bytes, and returns their span.
    pub fn take(&mut self, length: usize) -> Span {
        let start = self.at;
        self.at += length;
        Span::new(start, self.at)
    }

    /// Notes a fault, unless an earlier one derailed the reader or there are too many.
    pub fn fault(&mut self, kind: FaultKind, span: Span) {
        if self.is_derailed() {
            return;
        }
        // The one fault that derails is always kept, since it says that the tree is a guess.
        if self.faults.len() < MAX_RECORDS || kind.derails() {
            self.faults.push(Fault { kind, span });
        }
    }

    /// Notes a fault at the next character. At the end, it goes after the last that is not blank.
    pub fn fault_here(&mut self, kind: FaultKind) {
        let span = match self.rest().chars().next() {
            Some(next) => Span::new(self.at, self.at + next.len_utf8()),
            None => Span::at(self.text.trim_end().len()),
        };
        self.fault(kind, span);
    }

    pub fn is_derailed(&self) -> bool {
        self.faults.last().is_some_and(|fault| fault.kind.derails())
    }

    /// Skips blanks and comments, and returns the span from the first comment to the last.
    pub fn skip_blanks(&mut self) -> Option<Span> {
        self.skip_gap(Gap::Ordinary)
    }

    /// As [`Self::skip_blanks`], but stops at whatever jsoncpp takes for the comma after a member.
    pub fn skip_to_comma(&mut self) -> Option<Span> {
        self.skip_gap(Gap::AfterMember)
    }

    fn skip_gap(&mut self, gap: Gap) -> Option<Span> {
        self.skip_plain_blanks();
        match self.peek()? {
            // Only these bytes can start a comment or an odd space.
            b'/' | b'#' | 0..b' ' | 0x80.. => self.skip_comments(gap),
            _ => None,
        }
    }

    #[inline]
    fn skip_plain_blanks(&mut self) {
        self.at += lex::blank_length(&self.text.as_bytes()[self.at..]);
    }

    /// The slow path of [`Self::skip_gap`], for a gap that may hold more than plain blanks.
    #[cold]
    fn skip_comments(&mut self, gap: Gap) -> Option<Span> {
        let mut all_comments: Option<Span> = None;
        loop {
            self.skip_plain_blanks();
            let may_be_comma = gap == Gap::AfterMember && all_comments.is_some();
            if may_be_comma && self.peek() != Some(b'/') && self.stand_in_comma().is_some() {
                return all_comments;
            }
            if let Some(comment) = self.comment() {
                self.comments.push(comment);
                let first = all_comments.unwrap_or(comment);
                all_comments = Some(first.to(comment));
            } else if !self.skip_odd_spaces() {
                return all_comments;
            }
        }
    }

    /// Reads the comment that comes next, if one does, even one that jsoncpp refuses.
    fn comment(&mut self) -> Option<Span> {
        let rest = self.rest();
        if let Some(length) = lex::comment_length(rest) {
            return Some(self.take(length));
        }
        if rest.starts_with("/*") {
            let opening = Span::new(self.at, self.at + "/*".len());
            self.fault(FaultKind::UnclosedComment, opening);
            return Some(self.take(rest.len()));
        }
        if rest.starts_with('#') && !lex::starts_with_color(rest) && !self.is_at_bare_value() {
            self.fault_here(FaultKind::HashComment);
            return Some(self.take(lex::line_length(rest)));
        }
        None
    }

    /// Whether the `#` that comes next starts a member's value, as in `"tabColor": #FF80`.
    fn is_at_bare_value(&self) -> bool {
        self.text[..self.at].trim_end_matches(' ').ends_with(':')
            && self.rest()[1..].starts_with(char::is_alphanumeric)
    }

    /// Skips a run of odd spaces as one fault, and returns whether there was one.
    fn skip_odd_spaces(&mut self) -> bool {
        let rest = self.rest();
        // Text pasted from a web page is indented with odd and plain spaces in turn.
        let after = rest.trim_start_matches(|c| lex::is_odd_space(c) || c == ' ');
        if after.len() == rest.len() {
            return false;
        }
        let spaces = self.take(rest.len() - after.len());
        self.fault(FaultKind::OddSpace, spaces);
        true
    }

    /// Whether a quote of any style comes next.
    pub fn at_string(&self) -> bool {
        // The first test is the usual case, and spares decoding a character.
        self.peek() == Some(b'"') || self.rest().starts_with(lex::is_quote)
    }

    /// Whether a quoted key and its colon come next.
    pub fn at_key(&self) -> bool {
        lex::starts_with_key(lex::lookahead(self.rest()))
    }

    /// Reads a [`PlainMember`] if one comes next, and else stays where it is.
    pub fn plain_member(&mut self) -> Option<PlainMember> {
        let bytes = self.text.as_bytes();
        let string_before = |separator: u8, from: usize| {
            let start = from + lex::blank_length(bytes.get(from..)?);
            let end = start + lex::plain_string_length(&bytes[start..])?;
            (bytes.get(end) == Some(&separator)).then(|| Span::new(start, end))
        };
        let key = string_before(b':', self.at)?;
        let value = string_before(b',', key.end() + 1)?;
        self.at = value.end();
        let comma = self.take(1);
        Some(PlainMember { key, value, comma })
    }

    /// Reads the string that comes next.
    pub fn string(&mut self, role: StringRole) -> (Span, Quoting) {
        let rest = self.rest();
        let end = match lex::string_length(rest) {
            // jsoncpp ignores what follows the root, so that casts no doubt on the root's end.
            Some(length) if role == StringRole::Root || role.expects(&rest[length..]) => {
                StringEnd::sound(length)
            }
            strict => guess_string(rest, strict, role),
        };
        let source = &rest[..end.length];
        let span = self.take(end.length);

        if let Some(fault) = end.fault {
            self.fault(fault, span);
            return (span, Quoting::Faulty);
        }
        if !source.as_bytes().contains(&b'\\') {
            return (span, Quoting::Plain);
        }
        if string::has_unknown_escape(source) {
            self.fault(FaultKind::BadEscape, span);
            return (span, Quoting::Faulty);
        }
        (span, Quoting::Escaped)
    }

    /// Reads a value that has no quotes or brackets.
    pub fn word(&mut self, is_root: bool) -> (Span, Kind) {
        let rest = self.rest();
        // `0x10` only starts with a number. As the root it is one, since the rest is ignored.
        if let Some((length, kind)) = lex::literal(rest)
            && (is_root || length == lex::word_length(rest))
            && (self.dialect.has_infinity() || !lex::is_too_large(&rest[..length]))
        {
            return (self.take(length), kind);
        }
        let span = self.take(lex::bare_value_length(rest));
        self.fault(FaultKind::BareWord, span);
        (span, Kind::Unreadable)
    }

    /// Reads a key that lacks its quotes.
    pub fn bare_key(&mut self) -> Span {
        self.take(lex::word_length(self.rest()))
    }

    /// Reads the token that stands in for a comma. It is a fault where the dialect has no such
    /// thing.
    pub fn take_stand_in_comma(&mut self) -> Option<Span> {
        let kind = match self.peek()? {
            b';' => FaultKind::MissingComma,
            _ => FaultKind::Unexpected,
        };
        let token = self.take(self.stand_in_comma()?);
        if !self.dialect.has_stand_in_commas() {
            self.fault(kind, token);
        }
        Some(token)
    }

    /// The length of the next token, if it can pass for a comma.
    ///
    /// When a comment follows a member, jsoncpp 1.9.5 checks only that the next token is not `}`
    /// (`json_reader.cpp`, `OurReader::readObject`). So it accepts `{"a": 1 /**/ ; "b": 2}`.
    /// A token passes only if a key or the object's end follows it. Anything else fails in jsoncpp
    /// too, and is better reported as a missing comma.
    fn stand_in_comma(&self) -> Option<usize> {
        let rest = lex::lookahead(self.rest());
        // These are the bytes that `OurReader::readToken` consumes, even for a bad token.
        let length = match rest.as_bytes() {
            [b'"', ..] => lex::string_length(rest)?,
            // It gives up on a comment, or on an infinity, after the second byte.
            [b'/', _, ..] | [b'-' | b'+', b'I', ..] => 2,
            [b'0'..=b'9' | b'-' | b'+', ..] => lex::number_length(rest),
            _ => lex::literal(rest).map_or(1, |(length, _)| length),
        };
        let after = lex::after_blanks_and_comments(rest.get(length..)?);
        let can_go_on = after.starts_with('}') || lex::starts_with_key(after);
        can_go_on.then_some(length)
    }
}
