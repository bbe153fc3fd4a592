//! Tells which item of a new text is which item of the old one.
//!
//! Nothing in a fragment surely names an item: a GUID is optional, and a name is what people edit.
//! So the evidence is tried from the strongest to the weakest, each on the items still unpaired:
//!
//! 1. the edits, where they are known, carried its opening brace to that place;
//! 2. it has the same text;
//! 3. it has the same GUID, update target or action id;
//! 4. it has the same name;
//! 5. it stands between the same neighbors, and no GUID or id says that it is another.

use std::borrow::Cow;
use std::collections::{HashMap, VecDeque};
use std::hash::Hash;
use std::sync::{Arc, OnceLock};

use super::position::PositionMap;
use crate::json::{Edit, Node};
use crate::terminal::Fragment;
use crate::terminal::load::List;

/// A number that a document gives out only once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Serial(u64);

/// Gives out serials.
#[derive(Clone, Copy, Default)]
pub(super) struct Serials {
    last: u64,
}

impl Serials {
    pub fn next(&mut self) -> Serial {
        self.last += 1;
        Serial(self.last)
    }
}

/// The serials of one list's items, in the list's order.
pub(super) struct ListSerials {
    serials: Vec<Serial>,
    indexes: OnceLock<HashMap<Serial, usize>>,
}

impl ListSerials {
    fn new(serials: Vec<Serial>) -> Arc<Self> {
        Arc::new(Self {
            serials,
            indexes: OnceLock::new(),
        })
    }

    pub fn at(&self, index: usize) -> Serial {
        self.serials[index]
    }

    pub fn index_of(&self, serial: Serial) -> Option<usize> {
        let index_all = || self.serials.iter().copied().zip(0..).collect();
        self.indexes.get_or_init(index_all).get(&serial).copied()
    }
}

/// The serials of one file's items. Revisions share a list until its items come, go or move.
#[derive(Clone)]
pub(super) struct ItemSerials {
    profiles: Arc<ListSerials>,
    schemes: Arc<ListSerials>,
    actions: Arc<ListSerials>,
}

impl ItemSerials {
    pub fn new(fragment: &Fragment, serials: &mut Serials) -> Self {
        Self::from_fn(|list| {
            let fresh = (0..fragment.count(list)).map(|_| serials.next());
            ListSerials::new(fresh.collect())
        })
    }

    fn from_fn(mut of_list: impl FnMut(List) -> Arc<ListSerials>) -> Self {
        Self {
            profiles: of_list(List::Profiles),
            schemes: of_list(List::Schemes),
            actions: of_list(List::Actions),
        }
    }

    pub fn of(&self, list: List) -> &Arc<ListSerials> {
        match list {
            List::Profiles => &self.profiles,
            List::Schemes => &self.schemes,
            List::Actions => &self.actions,
        }
    }

    /// Whether there is one serial for each item of `fragment`.
    pub fn fit(&self, fragment: &Fragment) -> bool {
        let fits = |list| self.of(list).serials.len() == fragment.count(list);
        List::ALL.into_iter().all(fits)
    }

    /// The serials for `new`, where these are the ones of `old`.
    pub fn follow(
        &self,
        old: &Fragment,
        new: &Fragment,
        edits: Option<&[Edit]>,
        serials: &mut Serials,
    ) -> Self {
        let positions = edits.map(PositionMap::new);
        Self::from_fn(|list| {
            let old_serials = self.of(list);
            let mut pairing = Pairing::new(nodes_of(old, list), nodes_of(new, list));
            if let Some(positions) = &positions {
                if pairing.is_order_kept(positions) {
                    return old_serials.clone();
                }
                pairing.pair_by_position(positions);
            }
            pairing.pair_by_content();
            let serial_of = |partner: Option<usize>| match partner {
                Some(index) => old_serials.at(index),
                None => serials.next(),
            };
            ListSerials::new(pairing.partners.into_iter().map(serial_of).collect())
        })
    }
}

fn nodes_of(fragment: &Fragment, list: List) -> Vec<Node<'_>> {
    let ids = (0..fragment.count(list)).filter_map(|index| fragment.item_node(list, index));
    ids.map(|id| fragment.json.node(id)).collect()
}

/// What Terminal or a user's settings know an item by, if that is written out.
fn written_identity(item: Node<'_>) -> Option<Cow<'_, str>> {
    ["guid", "updates", "id"]
        .into_iter()
        .find_map(|key| item.get_str(key))
}

/// The items of one list before and after a change, and which of them are the same so far.
struct Pairing<'a> {
    old: Vec<Node<'a>>,
    new: Vec<Node<'a>>,
    /// For each new item, the index of the old one that it is.
    partners: Vec<Option<usize>>,
    /// For each old item, whether it has a partner.
    is_taken: Vec<bool>,
}

impl<'a> Pairing<'a> {
    fn new(old: Vec<Node<'a>>, new: Vec<Node<'a>>) -> Self {
        Self {
            partners: vec![None; new.len()],
            is_taken: vec![false; old.len()],
            old,
            new,
        }
    }

    /// Whether the edits only changed what is inside items, as nearly every keystroke does.
    fn is_order_kept(&self, positions: &PositionMap) -> bool {
        let is_carried = |(old, new): (&Node<'_>, &Node<'_>)| {
            positions.character(old.span().start()) == Some(new.span().start())
        };
        self.old.len() == self.new.len() && self.old.iter().zip(&self.new).all(is_carried)
    }

    fn pair_by_position(&mut self, positions: &PositionMap) {
        self.pair_by(
            |old| positions.character(old.span().start()),
            |new| Some(new.span().start()),
        );
    }

    fn pair_by_content(&mut self) {
        let text = |item: Node<'a>| Some(item.source());
        let name = |item: Node<'a>| item.get_str("name");
        self.pair_by(text, text);
        self.pair_by(written_identity, written_identity);
        self.pair_by(name, name);
        self.pair_between_neighbors();
    }

    /// Pairs the unpaired items that have equal keys. Those that share one are paired in order.
    fn pair_by<K: Eq + Hash>(
        &mut self,
        old_key: impl Fn(Node<'a>) -> Option<K>,
        new_key: impl Fn(Node<'a>) -> Option<K>,
    ) {
        let mut waiting: HashMap<K, VecDeque<usize>> = HashMap::new();
        for (index, &item) in self.old.iter().enumerate() {
            if !self.is_taken[index]
                && let Some(key) = old_key(item)
            {
                waiting.entry(key).or_default().push_back(index);
            }
        }
        for index in 0..self.new.len() {
            if self.partners[index].is_none()
                && let Some(key) = new_key(self.new[index])
                && let Some(old) = waiting.get_mut(&key).and_then(VecDeque::pop_front)
            {
                self.pair(old, index);
            }
        }
    }

    /// Pairs a run of unpaired items with an equally long one after the same neighbor.
    fn pair_between_neighbors(&mut self) {
        let mut old_start = 0;
        let mut new_start = 0;
        while new_start < self.new.len() {
            if let Some(partner) = self.partners[new_start] {
                old_start = partner + 1;
                new_start += 1;
                continue;
            }
            let new_run = self.partners[new_start..].iter();
            let length = new_run.take_while(|partner| partner.is_none()).count();
            let old_run = self.is_taken[old_start..].iter().take(length + 1);
            if old_run.take_while(|&&is_taken| !is_taken).count() == length {
                for step in 0..length {
                    self.pair_unless_distinct(old_start + step, new_start + step);
                }
            }
            new_start += length;
        }
    }

    fn pair_unless_distinct(&mut self, old: usize, new: usize) {
        match (
            written_identity(self.old[old]),
            written_identity(self.new[new]),
        ) {
            (Some(was), Some(is)) if was != is => {}
            _ => self.pair(old, new),
        }
    }

    fn pair(&mut self, old: usize, new: usize) {
        self.partners[new] = Some(old);
        self.is_taken[old] = true;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::json::{Span, apply};
    use crate::terminal::Version;

    const START: &str = r#"{"profiles": ["#;

    fn load(profiles: &str) -> Fragment {
        let text = format!("{START}{profiles}]}}");
        Fragment::load(text.as_str().into(), "Acme", Version::default())
    }

    /// For each profile of `new`, its index in `old`.
    fn origins(old: &Fragment, new: &Fragment, edits: Option<&[Edit]>) -> Vec<Option<usize>> {
        let mut serials = Serials::default();
        let before = ItemSerials::new(old, &mut serials);
        let after = before.follow(old, new, edits, &mut serials);
        let origin = |&serial| before.profiles.index_of(serial);
        after.profiles.serials.iter().map(origin).collect()
    }

    fn after_reload(old: &str, new: &str) -> Vec<Option<usize>> {
        origins(&load(old), &load(new), None)
    }

    #[test]
    fn an_item_is_known_by_its_text_its_guid_or_its_name_wherever_it_went() {
        let old = r#"{"name": "A"}, {"guid": "g", "name": "B"}, {"name": "C"}"#;
        let new = r#"{"name": "New"}, {"name": "C", "hidden": true},
            {"guid": "g", "name": "Renamed"}, {"name": "A"}"#;
        assert_eq!(after_reload(old, new), [None, Some(2), Some(1), Some(0)]);
    }

    #[test]
    fn a_renamed_item_is_known_by_its_neighbors_only_if_that_is_plain() {
        let old = r#"{"name": "A"}, {"name": "B"}"#;
        let renamed = r#"{"name": "A"}, {"name": "X"}"#;
        assert_eq!(after_reload(old, renamed), [Some(0), Some(1)]);
        let one_of_two = r#"{"name": "A"}, {"name": "X"}, {"name": "Y"}"#;
        assert_eq!(after_reload(old, one_of_two), [Some(0), None, None]);
        assert_eq!(after_reload(r#"{"guid": "a"}"#, r#"{"guid": "b"}"#), [None]);
    }

    #[test]
    fn known_edits_tell_equal_items_apart() {
        let old = load("{}, {}");
        let inserted = Edit::insert(START.len(), "{}, ");
        let deleted = Edit::delete(Span::new(START.len(), START.len() + "{}, ".len()));
        for (edit, expected) in [
            (inserted, vec![None, Some(0), Some(1)]),
            (deleted, vec![Some(1)]),
        ] {
            let edits = [edit];
            let new = old.with_text(apply(old.json.text(), &edits));
            assert_eq!(origins(&old, &new, Some(&edits)), expected);
        }
    }
}
