//! Blanks, comments, strings and words. Wherever jsoncpp would fail, the scanner notes a fault and takes its best guess.

use super::fault::{Fault, FaultKind};
use super::span::Span;
use super::string;
use super::tree::{Kind, Quoting, is_quote, parse_number};

/// How far a guess looks ahead. The bound keeps a text full of faults linear.
const LOOKAHEAD: usize = 1024;
/// Past this many faults, more tell nobody anything.
const MAX_FAULTS: usize = 100_000;

pub(super) struct Scanner<'a> {
    pub text: &'a str,
    pub at: usize,
    pub comments: Vec<Span>,
    pub faults: Vec<Fault>,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            at: 0,
            comments: Vec::new(),
            faults: Vec::new(),
        }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    pub fn take(&mut self, length: usize) -> Span {
        self.at += length;
        Span::new(self.at - length, self.at)
    }

    /// The character at hand, or the text's last one at its end.
    pub fn here(&self) -> Span {
        match self.rest().chars().next() {
            Some(c) => Span::new(self.at, self.at + c.len_utf8()),
            None => Span::at(self.text.trim_end().len()),
        }
    }

    pub fn fault(&mut self, kind: FaultKind, span: Span) {
        let derailed = self.faults.last().is_some_and(|fault| fault.kind.derails());
        if !derailed && (self.faults.len() < MAX_FAULTS || kind.derails()) {
            self.faults.push(Fault { kind, span });
        }
    }

    /// Skips blanks and comments, and returns the stretch from the first comment to the last.
    pub fn skip_blanks(&mut self) -> Option<Span> {
        self.skip_blanks_until(|_| false)
    }

    /// As [`Self::skip_blanks`] after a member, where even a `#` or an odd space may stand in for the comma.
    pub fn skip_to_comma(&mut self) -> Option<Span> {
        self.skip_blanks_until(|scanner| scanner.stand_in_comma().is_some())
    }

    /// `is_end` is asked about what follows a comment and is none itself.
    fn skip_blanks_until(&mut self, is_end: fn(&Self) -> bool) -> Option<Span> {
        self.at += blank_length(&self.text.as_bytes()[self.at..]);
        matches!(self.peek()?, b'/' | b'#' | 0..0x20 | 0x80..)
            .then(|| self.skip_comments(is_end))?
    }

    #[cold]
    fn skip_comments(&mut self, is_end: fn(&Self) -> bool) -> Option<Span> {
        let mut comments: Option<Span> = None;
        loop {
            self.at += blank_length(&self.text.as_bytes()[self.at..]);
            let comment = match self.peek() {
                Some(b'/') => self.comment(),
                _ if comments.is_some() && is_end(self) => None,
                Some(b'#') if !starts_with_color(self.rest()) => {
                    self.fault(FaultKind::HashComment, self.here());
                    Some(self.take(line_length(self.rest())))
                }
                Some(0..0x20 | 0x80..) if self.odd_space() => continue,
                _ => None,
            };
            let Some(comment) = comment else {
                return comments;
            };
            self.comments.push(comment);
            comments = Some(comments.unwrap_or(comment).to(comment));
        }
    }

    fn comment(&mut self) -> Option<Span> {
        let rest = self.rest();
        let length = comment_length(rest).or_else(|| {
            rest.starts_with("/*").then(|| {
                self.fault(FaultKind::UnclosedComment, Span::new(self.at, self.at + 2));
                rest.len()
            })
        })?;
        Some(self.take(length))
    }

    fn odd_space(&mut self) -> bool {
        let rest = self.rest();
        let length = rest.len()
            - rest
                .trim_start_matches(|c| is_odd_space(c) || c == ' ')
                .len();
        if length > 0 {
            let span = self.take(length);
            self.fault(FaultKind::OddSpace, span);
        }
        length > 0
    }

    pub fn at_string(&self) -> bool {
        self.peek() == Some(b'"') || self.rest().starts_with(is_quote)
    }

    /// Reads `"key": "value",` if that comes next and has no escapes, as most of any file does. Returns the three spans.
    pub fn plain_member(&mut self) -> Option<[Span; 3]> {
        let bytes = self.text.as_bytes();
        let string_before = |from: usize, follower: u8| {
            let start = from + blank_length(bytes.get(from..)?);
            let end = start + plain_string_length(&bytes[start..])?;
            (bytes.get(end) == Some(&follower)).then(|| Span::new(start, end))
        };
        let key = string_before(self.at, b':')?;
        let value = string_before(key.end() + 1, b',')?;
        self.at = value.end();
        Some([key, value, self.take(1)])
    }

    /// Reads a string. `followers` are the bytes that may come next; if another does, the string's end is in doubt.
    pub fn string(&mut self, followers: Option<&[u8]>) -> (Span, Quoting) {
        let rest = self.rest();
        let (length, fault) = match string_length(rest) {
            Some(length)
                if followers.is_none_or(|followers| is_followed_by(&rest[length..], followers)) =>
            {
                (length, None)
            }
            strict => guess_string(rest, strict, followers.unwrap_or_default()),
        };
        let span = self.take(length);
        let source = &rest[..length];
        let has_escapes = source.as_bytes().contains(&b'\\');
        let bad_escape = || {
            has_escapes && string::backslashes(source).any(|backslash| backslash.means.is_none())
        };
        match fault.or_else(|| bad_escape().then_some(FaultKind::BadEscape)) {
            Some(kind) => {
                self.fault(kind, span);
                (span, Quoting::Faulty)
            }
            None => (
                span,
                if has_escapes {
                    Quoting::Escaped
                } else {
                    Quoting::Plain
                },
            ),
        }
    }

    /// Reads a value that has no quotes or brackets. What follows the root is never looked at.
    pub fn word(&mut self, is_root: bool) -> (Span, Kind) {
        let rest = self.rest();
        match literal(rest) {
            Some((length, kind)) if is_root || length == word_length(rest) => {
                (self.take(length), kind)
            }
            _ => {
                let line = near(rest);
                let end = line.find([',', '}', ']', '\r', '\n']).unwrap_or(line.len());
                let phrase = line[..end]
                    .split(" /")
                    .next()
                    .unwrap_or_default()
                    .trim_end();
                let span = self.take(phrase.len().max(word_length(rest)));
                self.fault(FaultKind::BareWord, span);
                (span, Kind::Unreadable)
            }
        }
    }

    pub fn bare_key(&mut self) -> Span {
        self.take(word_length(self.rest()))
    }

    /// Whether a key and its colon come next.
    pub fn at_key(&self) -> bool {
        starts_with_key(near(self.rest()))
    }

    /// In an object, jsoncpp takes whatever one token follows a comment as the comma. Returns that token's length
    /// if reading can go on after it.
    pub fn stand_in_comma(&self) -> Option<usize> {
        let rest = near(self.rest());
        let length = match rest.as_bytes() {
            [b'"', ..] => string_length(rest)?,
            [b'/', _, ..] | [b'-' | b'+', b'I', ..] => 2,
            [b'0'..=b'9' | b'-' | b'+', ..] => number_length(rest),
            _ => literal(rest).map_or(1, |(length, _)| length),
        };
        let after = skip_sound_blanks(rest.get(length..)?);
        (after.starts_with('}') || starts_with_key(after)).then_some(length)
    }
}

#[inline]
fn blank_length(bytes: &[u8]) -> usize {
    let mut rest = bytes;
    while let [b' ' | b'\t' | b'\r' | b'\n', tail @ ..] = rest {
        rest = tail;
        while let Some(tail) = rest.strip_prefix(b"    ") {
            rest = tail;
        }
    }
    bytes.len() - rest.len()
}

/// The length of the string at the start of `bytes`, if it has no escapes.
fn plain_string_length(bytes: &[u8]) -> Option<usize> {
    let [b'"', body @ ..] = bytes else {
        return None;
    };
    // Strings are short, so a plain loop beats `memchr`.
    let end = body
        .iter()
        .position(|&byte| byte == b'"' || byte == b'\\')?;
    (body[end] == b'"').then_some(end + 2)
}

fn is_odd_space(c: char) -> bool {
    matches!(
        c,
        '\u{B}' | '\u{C}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}'
    ) || !c.is_ascii() && c.is_whitespace()
}

fn near(text: &str) -> &str {
    &text[..text.floor_char_boundary(LOOKAHEAD)]
}

fn line_length(text: &str) -> usize {
    memchr::memchr2(b'\n', b'\r', text.as_bytes()).unwrap_or(text.len())
}

fn comment_length(text: &str) -> Option<usize> {
    match text.strip_prefix("/*") {
        Some(body) => Some(body.find("*/")? + 4),
        None => text.starts_with("//").then(|| line_length(text)),
    }
}

/// Skips the blanks and comments that jsoncpp accepts.
pub(super) fn skip_sound_blanks(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches([' ', '\t', '\r', '\n']);
        let Some(length) = comment_length(text) else {
            return text;
        };
        text = &text[length..];
    }
}

fn starts_with_color(text: &str) -> bool {
    let word = &text[1..word_length(text)];
    matches!(word.len(), 3 | 6 | 8) && word.bytes().all(|byte| byte.is_ascii_hexdigit())
}

fn starts_with_key(text: &str) -> bool {
    string_length(text).is_some_and(|length| text[length..].trim_ascii_start().starts_with(':'))
}

fn is_followed_by(text: &str, followers: &[u8]) -> bool {
    match text.trim_ascii_start().as_bytes() {
        [] | [b'/', b'/' | b'*', ..] => true,
        [next, ..] => followers.contains(next),
    }
}

/// At least one character, and up to the next blank or punctuation.
fn word_length(text: &str) -> usize {
    let ends_word = |c: char| " \t\r\n,:;=[]{}\"/#".contains(c) || is_odd_space(c);
    text.char_indices()
        .skip(1)
        .find(|&(_, c)| ends_word(c))
        .map_or(text.len(), |(at, _)| at)
}

fn literal(text: &str) -> Option<(usize, Kind)> {
    if text.starts_with(|c: char| c.is_ascii_digit() || c == '-' || c == '+') {
        let length = number_length(text);
        let is_infinity = length == 1 && text.starts_with("-I");
        return parse_number(&text[..length])
            .filter(|_| !is_infinity)
            .map(|_| (length, Kind::Number));
    }
    [
        ("true", Kind::Bool),
        ("false", Kind::Bool),
        ("null", Kind::Null),
    ]
    .into_iter()
    .find_map(|(word, kind)| text.starts_with(word).then_some((word.len(), kind)))
}

fn number_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let digits = |from: usize| {
        from + bytes[from..]
            .iter()
            .take_while(|byte| byte.is_ascii_digit())
            .count()
    };
    let mut end = digits(1);
    if bytes.get(end) == Some(&b'.') {
        end = digits(end + 1);
    }
    if matches!(bytes.get(end), Some(b'e' | b'E')) {
        end = digits(end + 1 + usize::from(matches!(bytes.get(end + 1), Some(b'+' | b'-'))));
    }
    end
}

/// The length of the string at the start of `text` as jsoncpp finds it: line breaks do not end it.
fn string_length(text: &str) -> Option<usize> {
    let [b'"', body @ ..] = text.as_bytes() else {
        return None;
    };
    let mut at = 0;
    loop {
        match body.get(at)? {
            b'"' => return Some(at + 2),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

/// Where a string was meant to end, given that jsoncpp's end for it (`strict`) is missing or has nonsense after it.
fn guess_string(text: &str, strict: Option<usize>, followers: &[u8]) -> (usize, Option<FaultKind>) {
    let line = &text[..line_length(near(text))];
    let quotes = || {
        line.char_indices()
            .skip(1)
            .filter(|&(_, c)| is_quote(c))
            .map(|(at, c)| (c, at + c.len_utf8()))
    };
    let closing = quotes().find(|&(_, end)| is_followed_by(&line[end..], followers));
    let is_straight = text.starts_with('"');
    // On its own line and before another token, the string is sound and only the punctuation is missing.
    let sound = strict.filter(|&length| length <= line.len());
    let is_complete = |after: &str| {
        let next = after.trim_start();
        next.is_empty() || next.starts_with([';', '=', '#', '{', '[', ':']) || starts_with_key(next)
    };
    match (sound, closing) {
        (Some(length), _) if followers == b":" || is_complete(&line[length..]) => (length, None),
        (_, Some(('"', end))) if is_straight && strict.is_none_or(|length| end < length) => {
            (end, Some(FaultKind::BadEscape))
        }
        (Some(length), Some(('"', end)))
            if !line[length..].trim_start().starts_with('"') || end == length + 1 =>
        {
            (end, Some(FaultKind::InnerQuotes))
        }
        (_, Some((quote, end)))
            if !is_straight || quote != '"' && sound.is_none_or(|length| end < length) =>
        {
            (end, Some(FaultKind::ForeignQuotes))
        }
        (Some(length), _) => (length, None),
        (None, _) => match quotes().next().filter(|_| !is_straight) {
            Some((_, end)) => (end, Some(FaultKind::ForeignQuotes)),
            None => (
                line.trim_end().trim_end_matches(',').len(),
                Some(FaultKind::UnclosedString),
            ),
        },
    }
}
