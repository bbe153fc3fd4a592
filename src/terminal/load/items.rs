//! A fragment's profiles, schemes and actions, whichever list they are in.

use serde_json::{Value, json};

use super::{Fragment, List};
use crate::json::{Edit, Kind, Node, NodeId};

impl List {
    /// The value that holds the list's items.
    pub fn holder(self, root: Node<'_>) -> Option<Node<'_>> {
        let value = root.get(self.key())?;
        if self == Self::Profiles && value.is(Kind::Object) {
            value.get("list").or(Some(value))
        } else {
            Some(value)
        }
    }
}

impl Fragment {
    pub fn is_empty(&self) -> bool {
        List::ALL.into_iter().all(|list| self.count(list) == 0)
    }

    pub fn count(&self, list: List) -> usize {
        match list {
            List::Profiles => self.stubs.len(),
            List::Schemes => self.schemes.len(),
            List::Actions => self.actions.len(),
        }
    }

    pub fn count_dropped(&self, list: List) -> usize {
        match list {
            List::Profiles => self.stubs.iter().filter(|stub| stub.is_dropped).count(),
            List::Schemes => self.schemes.iter().filter(|entry| entry.is_dropped).count(),
            List::Actions => self
                .actions
                .iter()
                .filter(|action| action.is_dropped)
                .count(),
        }
    }

    pub fn item_node(&self, list: List, index: usize) -> Option<NodeId> {
        match list {
            List::Profiles => self.stubs.get(index).map(|stub| stub.node),
            List::Schemes => self.schemes.get(index).map(|entry| entry.node),
            List::Actions => self.actions.get(index).map(|action| action.node),
        }
    }

    pub fn item_name(&self, list: List, index: usize) -> Option<&str> {
        match list {
            List::Profiles => self.stubs.get(index)?.name(),
            List::Schemes => Some(&self.schemes.get(index)?.scheme.name),
            List::Actions => self.actions.get(index)?.name.as_deref(),
        }
    }

    /// The list and the index of the innermost item that is `node` or holds it.
    pub fn item_around(&self, node: Node<'_>) -> Option<(List, usize)> {
        let items = self.items_by_node.get_or_init(|| {
            let places = List::ALL
                .into_iter()
                .flat_map(|list| (0..self.count(list)).map(move |index| (list, index)));
            let mut items: Vec<_> = places
                .filter_map(|(list, index)| Some((self.item_node(list, index)?, list, index)))
                .collect();
            items.sort_by_key(|&(node, ..)| node);
            items
        });
        let found = node
            .ancestors()
            .find_map(|node| items.binary_search_by_key(&node.id(), |item| item.0).ok())?;
        Some((items[found].1, items[found].2))
    }

    /// The index in `list` of the innermost item around `node`, if it is of that list.
    pub fn index_around(&self, list: List, node: Node<'_>) -> Option<usize> {
        self.item_around(node)
            .filter(|item| item.0 == list)
            .map(|(_, index)| index)
    }

    /// The edits that add `values` to a list, and the list if there is none. `None` if the file has no place for one.
    pub fn appending(&self, list: List, values: Vec<Value>) -> Option<Vec<Edit>> {
        let Some(root) = self.json.root() else {
            let (text, layout) = (self.json.text(), self.json.layout());
            let gap = if text.is_empty() || text.ends_with('\n') {
                ""
            } else {
                layout.newline
            };
            return Some(vec![Edit::insert(
                text.len(),
                gap.to_owned() + &layout.document(&json!({ list.key(): values })),
            )]);
        };
        match list.holder(root).filter(|holder| !holder.is(Kind::Null)) {
            _ if self.json.is_derailed() || !root.is(Kind::Object) => None,
            Some(holder) if holder.is(Kind::List) => Some(
                holder.append(
                    &values
                        .into_iter()
                        .map(|value| (None, value))
                        .collect::<Vec<_>>(),
                ),
            ),
            Some(object)
                if list == List::Profiles
                    && object.is(Kind::Object)
                    && object.get("name").is_none() =>
            {
                Some(object.set(&["list"], &values.into()))
            }
            Some(_) => None,
            None => Some(root.set(&[list.key()], &values.into())),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::terminal::Version;

    #[test]
    fn the_item_around_a_value_is_found_even_where_the_list_is_not_in_the_order_of_the_text() {
        let text = r#"{"keybindings": [{"name": "K", "id": "k", "command": "find"}],
            "schemes": {"z": {"name": "Z"}, "a": {"name": "A"}},
            "actions": [{"commands": [{"name": "Member", "command": "find"}], "name": "Group"}]}"#;
        let fragment = Fragment::load(text.into(), "Acme", Version::default());
        let names = fragment.json.nodes().filter(|node| node.key() == "name");
        let owners = names.map(|node| {
            fragment
                .item_around(node)
                .and_then(|(list, at)| fragment.item_name(list, at))
        });
        assert_eq!(
            owners.collect::<Vec<_>>(),
            ["K", "Z", "A", "Member", "Group"].map(Some)
        );
        assert_eq!(fragment.item_around(fragment.json.root().unwrap()), None);
    }
}
