use super::ledger::{Cause, Dropped, Ledger, List, Parent};
use crate::color::{Colors, Rgb, Scheme, Slot};
use crate::json::{Kind, Node, NodeId};
use crate::terminal::value::ValueType;

const SCHEME: Dropped = Dropped::Item(List::Schemes);

/// An item of `schemes`. Colors that could not be read have their defaults.
#[derive(Clone, Debug)]
pub struct SchemeEntry {
    pub node: NodeId,
    pub scheme: Scheme,
    pub is_dropped: bool,
}

impl Ledger {
    pub fn schemes(&mut self, root: Node<'_>) -> Vec<SchemeEntry> {
        let items = self.items(root.get("schemes"), List::Schemes);
        items
            .filter_map(|item| Some(self.scheme(item)).filter(|entry| self.keeps(entry.is_dropped)))
            .collect()
    }

    fn scheme(&mut self, item: Node<'_>) -> SchemeEntry {
        let earlier_losses = self.loss_count;
        let mut scheme = Scheme {
            name: String::new(),
            colors: Colors::default(),
        };
        if item.is(Kind::Object) {
            self.scheme_members(item, &mut scheme);
        } else {
            self.lose(item, Cause::NotAnObject, SCHEME);
        }
        SchemeEntry {
            node: item.id(),
            scheme,
            is_dropped: self.loss_count > earlier_losses,
        }
    }

    fn scheme_members(&mut self, item: Node<'_>, scheme: &mut Scheme) {
        let (mut name, mut members, mut has_aliases) = (None, [None; 20], false);
        let aliases = || Slot::table().filter_map(|slot| Some((slot, slot.alias()?)));
        for member in item.members() {
            let key = member.key();
            match Slot::from_key(&key) {
                Some(slot) => members[slot.index()] = Some(member),
                None if key == "name" => name = Some(member),
                None if aliases().any(|(_, alias)| alias == key) => has_aliases = true,
                None => self.skip(member, Parent::Scheme),
            }
        }
        // Terminal only counts: it reads the aliases, in turn, while it has fewer than sixteen colors.
        let mut count = Slot::table()
            .filter(|slot| members[slot.index()].is_some())
            .count();
        for (slot, alias) in aliases().filter(|_| has_aliases) {
            match item.get(alias) {
                Some(member) if count < 16 => {
                    (members[slot.index()], count) = (Some(member), count + 1)
                }
                Some(member) => self.skip(member, Parent::Scheme),
                None => {}
            }
        }
        for (slot, member) in Slot::all().filter_map(|slot| Some((slot, members[slot.index()]?))) {
            match member.as_str().and_then(|hex| Rgb::from_hex(&hex)) {
                Some(color) => scheme.colors[slot] = color,
                None => self.lose(member, Cause::WrongType(ValueType::Color), SCHEME),
            }
        }
        if count < 16 {
            let missing = Slot::table().filter(|slot| members[slot.index()].is_none());
            self.lose(item, Cause::MissingColors(missing.collect()), SCHEME);
        }
        match name {
            Some(name) if self.value(name, ValueType::Text, SCHEME).is_some() => {
                scheme.name = name.as_str().unwrap_or_default().into()
            }
            Some(_) => {}
            None => self.lose(item, Cause::NoName, SCHEME),
        }
    }
}
