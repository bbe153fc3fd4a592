//! One value in the tree: what it holds, and the ways to its neighbors.

use std::borrow::Cow;
use std::collections::HashMap;

use super::lex::parse_number;
use super::span::Span;
use super::tree::{Json, Kind, NodeData, Quoting, between_quotes};

/// Up to this many keys, comparing each with each is cheaper than a hash map. A scheme has 21.
const FEW_KEYS: usize = 32;

/// A value in a [`Json`], with its key if it has one.
///
/// A child of an object is a *member*, and a child of a list an *item*. There is no node for a
/// key: a member is its value, and these are its spans:
///
/// ```text
/// "font": { "size": 12 },
/// ╰head╯  ╰────span────╯╰ comma
/// ╰───────whole────────╯
/// ```
///
/// A node is a reference and an index, so it is cheap to copy. It belongs to one reading of one
/// text, and `==` means something only between nodes of the same tree. Looking up a key takes time
/// in proportion to the number of members.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    json: &'a Json,
    index: usize,
}

/// A [`Node`] without the borrow. It holds only for the tree that it came from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(u32);

impl NodeId {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index
    }
}

/// The node itself.
impl<'a> Node<'a> {
    pub(super) fn new(json: &'a Json, index: usize) -> Self {
        Self { json, index }
    }

    fn data(self) -> &'a NodeData {
        &self.json.nodes[self.index]
    }

    pub fn json(self) -> &'a Json {
        self.json
    }

    pub fn id(self) -> NodeId {
        NodeId(self.index as u32)
    }

    pub fn kind(self) -> Kind {
        self.data().kind
    }

    pub fn is(self, kind: Kind) -> bool {
        self.kind() == kind
    }

    /// The value, with its quotes or brackets.
    pub fn span(self) -> Span {
        self.data().span
    }

    /// The place to point at for the whole node: its key, or else its opening bracket or value.
    pub fn head(self) -> Span {
        let key = self.data().key;
        if !key.is_empty() {
            return key;
        }
        if !self.kind().is_container() {
            return self.span();
        }
        // An object that lacks its brace may start with any character.
        let start = self.span().start();
        Span::new(start, self.json.text.ceil_char_boundary(start + 1))
    }

    /// The key and the value together.
    pub fn whole(self) -> Span {
        self.data().key.to(self.span())
    }

    /// The separator after this node.
    pub fn comma(self) -> Option<Span> {
        let comma = self.data().comma;
        if comma.is_empty() { None } else { Some(comma) }
    }

    /// The value as it is written.
    pub fn source(self) -> &'a str {
        self.json.slice(self.span())
    }

    /// The key, with its escapes resolved. It is empty for an item and for the root.
    #[inline]
    pub fn key(self) -> Cow<'a, str> {
        let data = self.data();
        self.json.unquoted(data.key, data.key_quoting)
    }

    /// The same as comparing [`Self::key`], and quicker.
    #[inline(always)]
    pub fn has_key(self, key: &str) -> bool {
        let data = self.data();
        // Most keys differ in length, which shows without a look at the text.
        let quoted_length = key.len() + "\"\"".len();
        if data.key_quoting == Quoting::Plain && data.key.range().len() != quoted_length {
            return false;
        }
        self.key() == key
    }

    /// The text of a string. For a faulty one, it is what the author most likely meant.
    #[inline(always)]
    pub fn as_str(self) -> Option<Cow<'a, str>> {
        if !self.is(Kind::String) {
            return None;
        }
        Some(self.json.unquoted(self.span(), self.data().quoting))
    }

    /// What stands between the quotes of a sound string that has escapes.
    pub fn escaped_source(self) -> Option<&'a str> {
        if !self.is(Kind::String) || self.data().quoting != Quoting::Escaped {
            return None;
        }
        Some(between_quotes(self.source()))
    }

    pub fn as_bool(self) -> Option<bool> {
        if !self.is(Kind::Bool) {
            return None;
        }
        Some(self.source() == "true")
    }

    pub fn as_f64(self) -> Option<f64> {
        if !self.is(Kind::Number) {
            return None;
        }
        parse_number(self.source())
    }
}

/// Members by key.
///
/// Of a repeated key the last counts, because jsoncpp reads each value over the one before
/// (`json_reader.cpp`, `OurReader::readObject`).
impl<'a> Node<'a> {
    /// The member under `key` that counts.
    pub fn get(self, key: &str) -> Option<Node<'a>> {
        self.members().filter(|member| member.has_key(key)).last()
    }

    /// The member that `path` leads to, one key a level.
    pub fn get_path(self, path: &[&str]) -> Option<Node<'a>> {
        path.iter().try_fold(self, |node, key| node.get(key))
    }

    /// The string under `key`.
    pub fn get_str(self, key: &str) -> Option<Cow<'a, str>> {
        self.get(key)?.as_str()
    }

    /// The members that count, in the order of the text.
    pub fn distinct_members(self) -> Vec<Node<'a>> {
        let overridden = self.overridden_members();
        let is_overridden = |member: &Node<'_>| {
            overridden
                .binary_search_by_key(&member.index, |(earlier, _)| earlier.index)
                .is_ok()
        };
        let mut members: Vec<_> = self.members().collect();
        members.retain(|member| !is_overridden(member));
        members
    }

    /// Each member whose key comes again, in the order of the text, with the next of that key.
    pub fn overridden_members(self) -> Vec<(Node<'a>, Node<'a>)> {
        if self.has_few_distinct_keys() {
            return Vec::new();
        }
        let mut pairs = Vec::new();
        let mut latest = HashMap::new();
        for member in self.members() {
            if let Some(earlier) = latest.insert(member.key(), member) {
                pairs.push((earlier, member));
            }
        }
        pairs.sort_unstable_by_key(|(earlier, _)| earlier.index);
        pairs
    }

    /// Whether this is a usual object: a small one whose keys are plain, and differ at a glance, in
    /// their length, at an end or in the middle.
    ///
    /// Every object is asked this on every keystroke, so it allocates nothing.
    fn has_few_distinct_keys(self) -> bool {
        let text = self.json.text.as_bytes();
        let mut seen = [0; FEW_KEYS];
        for (count, member) in self.members().enumerate() {
            let data = member.data();
            if data.key_quoting != Quoting::Plain {
                return false;
            }
            let key = &text[data.key.range()];
            let &[_quote, first, .., last, _closing_quote] = key else {
                return false;
            };
            // Only the middle tells `commandline` from `colorScheme`.
            let middle = key[key.len() / 2];
            let glance = u32::from_le_bytes([first, middle, last, key.len() as u8]);
            // All places are compared at once, which is quicker than only those that are taken.
            if count == FEW_KEYS || seen.contains(&glance) {
                return false;
            }
            seen[count] = glance;
        }
        true
    }
}

/// Walking the tree. [`Json`] shows how the indexes lie.
impl<'a> Node<'a> {
    fn subtree_end(self) -> usize {
        self.data().subtree_end as usize
    }

    /// The items of a list, or the members of an object with repeated keys and all.
    pub fn children(self) -> impl Iterator<Item = Node<'a>> + Clone + use<'a> {
        self.children_before(self.subtree_end())
    }

    /// The members of an object. Any other value has none.
    pub fn members(self) -> impl Iterator<Item = Node<'a>> + Clone + use<'a> {
        let end = if self.is(Kind::Object) {
            self.subtree_end()
        } else {
            self.index
        };
        self.children_before(end)
    }

    /// The children whose index is below `end`.
    fn children_before(self, end: usize) -> impl Iterator<Item = Node<'a>> + Clone + use<'a> {
        let mut next = self.index + 1;
        std::iter::from_fn(move || {
            if next >= end {
                return None;
            }
            let child = Node::new(self.json, next);
            next = child.subtree_end();
            Some(child)
        })
    }

    pub fn parent(self) -> Option<Node<'a>> {
        if self.index == 0 {
            return None;
        }
        Some(Node::new(self.json, self.data().parent as usize))
    }

    /// This node, its parent, and so on up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Node<'a>> + use<'a> {
        std::iter::successors(Some(self), |node| node.parent())
    }

    /// All the nodes inside this one, in the order of the text.
    pub fn descendants(self) -> impl Iterator<Item = Node<'a>> + use<'a> {
        (self.index + 1..self.subtree_end()).map(move |index| Node::new(self.json, index))
    }

    pub fn next_sibling(self) -> Option<Node<'a>> {
        let next = self.subtree_end();
        if next >= self.parent()?.subtree_end() {
            return None;
        }
        Some(Node::new(self.json, next))
    }

    pub fn previous_sibling(self) -> Option<Node<'a>> {
        self.parent()?.child_holding(self.index - 1)
    }

    pub fn last_child(self) -> Option<Node<'a>> {
        self.child_holding(self.subtree_end() - 1)
    }

    /// The child whose subtree has the node at `index`. There is none if that is this node itself.
    ///
    /// Climbing from there takes a step a level, where a search would take one a child.
    fn child_holding(self, index: usize) -> Option<Node<'a>> {
        Node::new(self.json, index)
            .ancestors()
            .take_while(|node| node.index > self.index)
            .last()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_repeated_key_is_found_in_an_object_of_any_size() {
        for count in [1, FEW_KEYS - 1, FEW_KEYS, FEW_KEYS + 1, 1000] {
            let members: String = (0..count).map(|key| format!(r#""k{key}": 1,"#)).collect();
            let distinct = Json::read(format!("{{{members}}}"));
            assert!(distinct.root().unwrap().overridden_members().is_empty());

            for repeat in [r#""k0""#, r#""\u006b0""#] {
                let json = Json::read(format!("{{{members} {repeat}: 2}}"));
                let root = json.root().unwrap();
                let first = root.members().next().unwrap();
                let last = root.last_child().unwrap();
                assert!(root.overridden_members() == [(first, last)], "{count}");
                assert_eq!(root.distinct_members().len(), count);
            }
        }
    }
}
