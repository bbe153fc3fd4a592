//! A fragment's profiles, schemes and actions, whichever list they are in.

use serde_json::{Value, json};

use super::{Fragment, List};
use crate::json::{Edit, Kind, Node, NodeId};

/// An item's node, and where the item stands in the fragment's lists.
#[derive(Clone, Copy, Debug)]
pub(super) struct IndexedItem {
    pub node: NodeId,
    pub list: List,
    pub index: usize,
}

impl List {
    /// The value that holds the list's items.
    ///
    /// `profiles` may also be an object with the items under `list`
    /// (`SettingsLoader::_parseJson` in `CascadiaSettingsSerialization.cpp`).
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

    /// How many items the list has, dropped ones included.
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

    /// The items of all three lists, in the order of the text.
    ///
    /// That is not always the order of a list: the items of an object are loaded by key.
    pub(super) fn items_by_node(&self) -> &[IndexedItem] {
        self.items_by_node.get_or_init(|| {
            let mut items = Vec::new();
            for list in List::ALL {
                for index in 0..self.count(list) {
                    if let Some(node) = self.item_node(list, index) {
                        items.push(IndexedItem { node, list, index });
                    }
                }
            }
            items.sort_by_key(|item| item.node);
            items
        })
    }

    /// The list and the index of the innermost item that is `node` or holds it.
    pub fn item_around(&self, node: Node<'_>) -> Option<(List, usize)> {
        let items = self.items_by_node();
        node.ancestors().find_map(|ancestor| {
            let found = items.binary_search_by_key(&ancestor.id(), |item| item.node);
            let item = items[found.ok()?];
            Some((item.list, item.index))
        })
    }

    /// The index in `list` of the innermost item around `node`, if it is of that list.
    pub fn index_around(&self, list: List, node: Node<'_>) -> Option<usize> {
        let (found_list, index) = self.item_around(node)?;
        (found_list == list).then_some(index)
    }

    /// The edits that add `values` to a list, and the list itself if there is none.
    ///
    /// Returns `None` if the file has no place for the list, or something else stands there.
    pub fn appending(&self, list: List, values: Vec<Value>) -> Option<Vec<Edit>> {
        let Some(root) = self.json.root() else {
            return Some(vec![self.appending_root(&json!({ list.key(): values }))]);
        };
        if self.json.is_derailed() || !root.is(Kind::Object) {
            return None;
        }
        let Some(holder) = list.holder(root).filter(|holder| !holder.is(Kind::Null)) else {
            return Some(root.set(&[list.key()], &values.into()));
        };
        match holder.kind() {
            Kind::List => {
                let items: Vec<_> = values.into_iter().map(|value| (None, value)).collect();
                Some(holder.append(&items))
            }
            // An object with a `name` is one profile that lacks its list, not a holder of `list`.
            Kind::Object if list == List::Profiles && holder.get("name").is_none() => {
                Some(holder.set(&["list"], &values.into()))
            }
            _ => None,
        }
    }

    /// The edit that gives a root to a text of only blanks and comments.
    fn appending_root(&self, root: &Value) -> Edit {
        let text = self.json.text();
        let layout = self.json.layout();
        let mut added = layout.document(root);
        // A `//` comment on the last line would swallow the opening brace.
        if !text.is_empty() && !text.ends_with('\n') {
            added.insert_str(0, layout.newline);
        }
        Edit::insert(text.len(), added)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::terminal::Version;

    #[test]
    fn the_item_around_a_value_is_found_even_where_the_list_is_not_in_the_order_of_the_text() {
        let text = r#"{
            "keybindings": [{"name": "K", "id": "k", "command": "find"}],
            "schemes": {"z": {"name": "Z"}, "a": {"name": "A"}},
            "actions": [{"commands": [{"name": "Member", "command": "find"}], "name": "Group"}]
        }"#;
        let fragment = Fragment::load(text.into(), "Acme", Version::default());
        let mut owners = Vec::new();
        for name in fragment.json.nodes().filter(|node| node.key() == "name") {
            let (list, index) = fragment.item_around(name).unwrap();
            owners.push(fragment.item_name(list, index).unwrap());
        }
        assert_eq!(owners, ["K", "Z", "A", "Member", "Group"]);
        assert_eq!(fragment.item_around(fragment.json.root().unwrap()), None);
    }
}
