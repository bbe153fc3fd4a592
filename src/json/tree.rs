use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::OnceLock;

use super::fault::Fault;
use super::lines::{Lines, Position};
use super::span::Span;
use super::string;

/// Up to this many keys, comparing each with each is cheaper than a hash map. A scheme has 21.
const FEW_KEYS: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Null,
    Bool,
    Number,
    String,
    List,
    Object,
    /// Stands where no value could be read. A fault says why.
    Unreadable,
}

impl Kind {
    /// The kind in a sentence: "a list".
    pub fn described(self) -> &'static str {
        match self {
            Self::Null => "null",
            Self::Bool => "true or false",
            Self::Number => "a number",
            Self::String => "a string",
            Self::List => "a list",
            Self::Object => "an object",
            Self::Unreadable => "unreadable",
        }
    }
}

/// How to get from a string's source to its text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Quoting {
    #[default]
    Plain,
    Escaped,
    Faulty,
    Bare,
}

/// Nodes lie in one vector in the order of the text, so nothing recurses and an offset is found by bisection.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slot {
    pub kind: Kind,
    pub quoting: Quoting,
    pub key_quoting: Quoting,
    pub span: Span,
    /// Empty, at the value's start, unless this is a member of an object.
    pub key: Span,
    /// Empty if no separator follows.
    pub comma: Span,
    pub parent: u32,
    /// The index after this node's last descendant.
    pub after: u32,
}

/// A text and all that could be read of it.
#[derive(Debug)]
pub struct Json {
    pub(super) text: String,
    pub(super) slots: Vec<Slot>,
    pub(super) comments: Vec<Span>,
    pub(super) faults: Vec<Fault>,
    pub(super) after_root: Option<Span>,
    pub(super) lines: OnceLock<Lines>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(u32);

/// What a stretch of text is, for highlighting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Key,
    Value(Kind),
    Comment,
}

impl Json {
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    #[inline(always)]
    fn text_of(&self, span: Span, quoting: Quoting) -> Cow<'_, str> {
        match quoting {
            Quoting::Plain => self.text[span.start() + 1..span.end() - 1].into(),
            Quoting::Bare => self.slice(span).into(),
            Quoting::Escaped => {
                string::unescape(between_quotes(self.slice(span)), |_| false).into()
            }
            Quoting::Faulty => text_as_meant(self.slice(span)).into(),
        }
    }

    pub fn root(&self) -> Option<Node<'_>> {
        (!self.slots.is_empty()).then(|| self.at(0))
    }

    pub fn node(&self, id: NodeId) -> Node<'_> {
        self.at(id.0 as usize)
    }

    fn at(&self, index: usize) -> Node<'_> {
        Node { json: self, index }
    }

    /// Empty exactly when jsoncpp accepts the text.
    pub fn faults(&self) -> &[Fault] {
        &self.faults
    }

    /// Whether a fault left the tree's shape a guess.
    pub fn is_derailed(&self) -> bool {
        self.faults.last().is_some_and(|fault| fault.kind.derails())
    }

    /// What follows the root value, other than blanks and comments. jsoncpp never looks at it.
    pub fn after_root(&self) -> Option<Span> {
        self.after_root
    }

    pub fn lines(&self) -> &Lines {
        self.lines.get_or_init(|| Lines::of(&self.text))
    }

    pub fn position(&self, offset: usize) -> Position {
        self.lines().position(&self.text, offset)
    }

    /// The line of `offset`, from 1.
    pub fn line(&self, offset: usize) -> usize {
        self.lines().index_at(offset) + 1
    }

    /// Every node, in the order of the text.
    pub fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        (0..self.slots.len()).map(|index| self.at(index))
    }

    /// The innermost node whose key or value holds `offset`.
    pub fn node_at(&self, offset: usize) -> Option<Node<'_>> {
        let last_begun = self
            .slots
            .partition_point(|slot| slot.key.start() <= offset)
            .checked_sub(1)?;
        self.at(last_begun)
            .ancestors()
            .find(|node| offset <= node.span().end())
    }

    /// The comments that lie wholly within `span`.
    pub fn comments_in(&self, span: Span) -> &[Span] {
        let rest = &self.comments[self
            .comments
            .partition_point(|comment| comment.start() < span.start())..];
        &rest[..rest.partition_point(|comment| comment.end() <= span.end())]
    }

    /// The keys, plain values and comments that touch `span`, in order and cut to it.
    pub fn tokens(&self, span: Span) -> Vec<(Span, Token)> {
        let first = self
            .slots
            .partition_point(|slot| slot.key.start() <= span.start())
            .saturating_sub(1);
        let values = self.slots[first..]
            .iter()
            .take_while(|slot| slot.key.start() < span.end())
            .flat_map(|slot| {
                let is_plain = !matches!(slot.kind, Kind::List | Kind::Object);
                [
                    Some((slot.key, Token::Key)),
                    is_plain.then_some((slot.span, Token::Value(slot.kind))),
                ]
            });
        let comments = self.comments[self
            .comments
            .partition_point(|comment| comment.end() <= span.start())..]
            .iter()
            .take_while(|comment| comment.start() < span.end())
            .map(|&comment| (comment, Token::Comment));
        let mut tokens: Vec<_> = (values.flatten().chain(comments))
            .filter_map(|(whole, token)| {
                let (start, end) = (whole.start().max(span.start()), whole.end().min(span.end()));
                (start < end).then(|| (Span::new(start, end), token))
            })
            .collect();
        tokens.sort_unstable_by_key(|&(span, _)| span);
        tokens
    }
}

/// A value in a [`Json`], with its key if it is a member of an object.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    json: &'a Json,
    index: usize,
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index
    }
}

impl<'a> Node<'a> {
    fn slot(self) -> &'a Slot {
        &self.json.slots[self.index]
    }

    pub fn json(self) -> &'a Json {
        self.json
    }

    pub fn id(self) -> NodeId {
        NodeId(self.index as u32)
    }

    pub fn kind(self) -> Kind {
        self.slot().kind
    }

    pub fn is(self, kind: Kind) -> bool {
        self.kind() == kind
    }

    pub fn span(self) -> Span {
        self.slot().span
    }

    /// The key, or the value's first character if there is none: the place to point at for the whole node.
    pub fn head(self) -> Span {
        let Slot { key, span, .. } = *self.slot();
        match self.kind() {
            _ if !key.is_empty() => key,
            Kind::List | Kind::Object => Span::new(
                span.start(),
                self.json.text.ceil_char_boundary(span.start() + 1),
            ),
            _ => span,
        }
    }

    /// The key and the value together.
    pub fn whole(self) -> Span {
        self.slot().key.to(self.span())
    }

    /// The separator after this node.
    pub fn comma(self) -> Option<Span> {
        Some(self.slot().comma).filter(|comma| !comma.is_empty())
    }

    /// The value as it is written.
    pub fn source(self) -> &'a str {
        self.json.slice(self.span())
    }

    /// The key. Empty for an item of a list.
    #[inline]
    pub fn key(self) -> Cow<'a, str> {
        self.json.text_of(self.slot().key, self.slot().key_quoting)
    }

    /// Most keys differ in length, which shows without a look at the text.
    fn has_key(self, key: &str) -> bool {
        let slot = self.slot();
        (slot.key_quoting != Quoting::Plain || slot.key.range().len() == key.len() + 2)
            && self.key() == key
    }

    #[inline]
    pub fn as_str(self) -> Option<Cow<'a, str>> {
        self.is(Kind::String)
            .then(|| self.json.text_of(self.span(), self.slot().quoting))
    }

    /// What stands between the quotes of a sound string that has escapes.
    pub fn escaped_source(self) -> Option<&'a str> {
        (self.is(Kind::String) && self.slot().quoting == Quoting::Escaped)
            .then(|| between_quotes(self.source()))
    }

    pub fn as_bool(self) -> Option<bool> {
        self.is(Kind::Bool).then(|| self.source() == "true")
    }

    pub fn as_f64(self) -> Option<f64> {
        self.is(Kind::Number).then(|| parse_number(self.source()))?
    }

    /// The items of a list, or the members of an object with repeated keys and all.
    pub fn children(self) -> impl Iterator<Item = Node<'a>> + Clone + use<'a> {
        self.children_before(self.slot().after as usize)
    }

    /// The members of an object. Nothing for any other value.
    pub fn members(self) -> impl Iterator<Item = Node<'a>> + Clone + use<'a> {
        self.children_before(if self.is(Kind::Object) {
            self.slot().after as usize
        } else {
            0
        })
    }

    fn children_before(self, end: usize) -> impl Iterator<Item = Node<'a>> + Clone + use<'a> {
        let mut next = self.index + 1;
        std::iter::from_fn(move || {
            let child = (next < end).then(|| self.json.at(next))?;
            next = child.slot().after as usize;
            Some(child)
        })
    }

    /// The members that count: of a repeated key only the last.
    pub fn distinct_members(self) -> Vec<Node<'a>> {
        let mut members: Vec<_> = self.members().collect();
        let overridden = self.overridden_members();
        members.retain(|member| {
            overridden
                .binary_search_by_key(&member.index, |(earlier, _)| earlier.index)
                .is_err()
        });
        members
    }

    /// Each member whose key comes again, with the next member of that key.
    pub fn overridden_members(self) -> Vec<(Node<'a>, Node<'a>)> {
        if self.has_few_distinct_keys() {
            return Vec::new();
        }
        let mut latest = HashMap::new();
        let mut pairs: Vec<_> = self
            .members()
            .filter_map(|member| Some((latest.insert(member.key(), member)?, member)))
            .collect();
        pairs.sort_unstable_by_key(|(earlier, _)| earlier.index);
        pairs
    }

    /// Whether this is a usual object: a small one whose keys are plain and all differ.
    ///
    /// Every object is asked this on every keystroke, so it allocates nothing.
    fn has_few_distinct_keys(self) -> bool {
        let mut seen = [""; FEW_KEYS];
        for (count, member) in self.members().enumerate() {
            let Cow::Borrowed(key) = member.key() else {
                return false;
            };
            if count == FEW_KEYS || seen[..count].contains(&key) {
                return false;
            }
            seen[count] = key;
        }
        true
    }

    /// The member under `key`. Of a repeated key the last counts.
    pub fn get(self, key: &str) -> Option<Node<'a>> {
        self.members().filter(|member| member.has_key(key)).last()
    }

    pub fn get_path(self, path: &[&str]) -> Option<Node<'a>> {
        path.iter().try_fold(self, |node, key| node.get(key))
    }

    /// The string under `key`.
    pub fn get_str(self, key: &str) -> Option<Cow<'a, str>> {
        self.get(key)?.as_str()
    }

    pub fn parent(self) -> Option<Node<'a>> {
        (self.index > 0).then(|| self.json.at(self.slot().parent as usize))
    }

    /// This node, its parent, and so on up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Node<'a>> + use<'a> {
        std::iter::successors(Some(self), |node| node.parent())
    }

    /// All the nodes inside this one, in the order of the text.
    pub fn descendants(self) -> impl Iterator<Item = Node<'a>> + use<'a> {
        (self.index + 1..self.slot().after as usize).map(move |index| self.json.at(index))
    }

    pub fn next_sibling(self) -> Option<Node<'a>> {
        let after = self.slot().after;
        (after < self.parent()?.slot().after).then(|| self.json.at(after as usize))
    }

    pub fn previous_sibling(self) -> Option<Node<'a>> {
        self.parent()?.child_holding(self.index - 1)
    }

    pub fn last_child(self) -> Option<Node<'a>> {
        self.child_holding(self.slot().after as usize - 1)
    }

    fn child_holding(self, index: usize) -> Option<Node<'a>> {
        let inside = self
            .json
            .at(index)
            .ancestors()
            .take_while(|node| node.index > self.index);
        inside.last()
    }
}

pub(super) fn parse_number(source: &str) -> Option<f64> {
    // jsoncpp reads a lone minus as zero.
    if source == "-" {
        Some(0.0)
    } else {
        source
            .parse()
            .ok()
            .filter(|number: &f64| number.is_finite())
    }
}

pub(super) fn is_quote(c: char) -> bool {
    matches!(c, '"' | '\'' | '“' | '”' | '„' | '‘' | '’')
}

fn between_quotes(source: &str) -> &str {
    let rest = source.strip_prefix(is_quote).unwrap_or(source);
    rest.strip_suffix(is_quote).unwrap_or(rest)
}

#[cold]
fn text_as_meant(source: &str) -> String {
    let text = between_quotes(source);
    if source.starts_with('\'') {
        string::as_meant(&text.replace(r"\'", "'"))
    } else {
        string::as_meant(text)
    }
}
