//! Reads a file's color schemes.

use std::sync::Arc;

use super::ledger::{Cause, Dropped, Ledger, List, Parent};
use crate::color::{Colors, Rgb, Scheme, Slot};
use crate::json::{Kind, Node, NodeId};
use crate::terminal::value::{ValueType, read_color};

const SCHEME: Dropped = Dropped::Item(List::Schemes);

/// How many colors a scheme must have: the eight normal and the eight bright ones.
const TABLE_SIZE: usize = 16;

/// The member that gives each color, by [`Slot::index`].
type ColorMembers<'a> = [Option<Node<'a>>; Slot::BASE.len() + TABLE_SIZE];

/// An item of `schemes`. Colors that could not be read have their defaults.
#[derive(Clone, Debug)]
pub struct LoadedScheme {
    pub node: NodeId,
    pub scheme: Arc<Scheme>,
    pub is_dropped: bool,
}

impl Ledger {
    pub fn schemes(&mut self, root: Node<'_>) -> Vec<LoadedScheme> {
        let mut entries = Vec::new();
        for item in self.items(root.get("schemes"), List::Schemes) {
            let start = self.checkpoint();
            let scheme = self.read_scheme(item);
            let is_dropped = self.has_lost_since(start);
            if !is_dropped || self.admit_dropped_item() {
                entries.push(LoadedScheme {
                    node: item.id(),
                    scheme: Arc::new(scheme),
                    is_dropped,
                });
            }
        }
        entries
    }

    /// A scheme needs a name and sixteen colors (`ColorScheme::_layerJson` in ColorScheme.cpp).
    fn read_scheme(&mut self, item: Node<'_>) -> Scheme {
        if !item.is(Kind::Object) {
            self.lose(item, Cause::NotAnObject, SCHEME);
            return Scheme {
                name: String::new(),
                colors: Colors::default(),
            };
        }
        let colors = self.read_colors(item);
        let name = self.read_scheme_name(item).unwrap_or_default();
        Scheme { name, colors }
    }

    fn read_scheme_name(&mut self, item: Node<'_>) -> Option<String> {
        let Some(name) = item.get("name") else {
            self.lose(item, Cause::NoName, SCHEME);
            return None;
        };
        self.read_text(name, ValueType::Text, SCHEME)
    }

    fn read_colors(&mut self, item: Node<'_>) -> Colors {
        let mut members: ColorMembers<'_> = [None; _];
        let mut has_aliases = false;
        for member in item.members() {
            let key = member.key();
            if let Some(slot) = Slot::from_key(&key) {
                members[slot.index()] = Some(member);
            } else if is_alias(&key) {
                has_aliases = true;
            } else if key != "name" {
                self.skip(member, Parent::Scheme);
            }
        }

        let mut count = TABLE_SIZE - missing_slots(&members).count();
        if has_aliases {
            count += self.add_aliases(item, &mut members, TABLE_SIZE - count);
        }

        let colors = self.parse_colors(&members);
        if count < TABLE_SIZE {
            let missing = missing_slots(&members).collect();
            self.lose(item, Cause::MissingColors(missing), SCHEME);
        }
        colors
    }

    /// Takes up to `wanted` of `magenta` and `brightMagenta` for the purples, and tells how many.
    ///
    /// `ColorScheme::_layerJson` in ColorScheme.cpp only counts colors. It reads the aliases last,
    /// and stops at sixteen. So a complete scheme's `magenta` is never read, while a scheme that
    /// has both `purple` and `magenta` loads with any one other color missing.
    fn add_aliases<'a>(
        &mut self,
        item: Node<'a>,
        members: &mut ColorMembers<'a>,
        wanted: usize,
    ) -> usize {
        let mut added = 0;
        for slot in Slot::table() {
            let Some(member) = slot.alias().and_then(|alias| item.get(alias)) else {
                continue;
            };
            if added < wanted {
                members[slot.index()] = Some(member);
                added += 1;
            } else {
                self.skip(member, Parent::Scheme);
            }
        }
        added
    }

    /// Unlike a profile's color, a scheme's cannot be `null`.
    fn parse_colors(&mut self, members: &ColorMembers<'_>) -> Colors {
        let mut colors = Colors::default();
        for slot in Slot::all() {
            let Some(member) = members[slot.index()] else {
                continue;
            };
            let text = member.as_str().unwrap_or_default();
            if let Some(color) = Rgb::from_hex(&text) {
                colors[slot] = color;
            } else if let Some(misread) = read_color(&text) {
                colors[slot] = misread;
                self.note_color(member);
            } else {
                self.lose(member, Cause::WrongType(ValueType::Color), SCHEME);
            }
        }
        colors
    }
}

fn is_alias(key: &str) -> bool {
    Slot::table().any(|slot| slot.alias() == Some(key))
}

/// Those of the sixteen that no member gives.
fn missing_slots(members: &ColorMembers<'_>) -> impl Iterator<Item = Slot> {
    Slot::table().filter(|slot| members[slot.index()].is_none())
}
