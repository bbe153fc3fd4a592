//! Adding, copying, moving and removing profiles, schemes and actions.

use std::collections::HashSet;

use serde_json::{Value, json};

use super::editing::Gesture;
use super::import::Names;
use super::open::Workspace;
use crate::color::Scheme;
use crate::json::{Json, Kind, Node, Span};
use crate::terminal::load::{Action, List, Stub};
use crate::terminal::{Guid, ItemRef};
use crate::words::free_name;

/// A profile, scheme or action of the document.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Item {
    pub list: List,
    pub file: usize,
    pub index: usize,
}

impl Item {
    pub fn place(self) -> ItemRef {
        ItemRef {
            file: self.file,
            index: self.index,
        }
    }
}

impl Workspace {
    pub fn items(&self, list: List) -> impl Iterator<Item = Item> + use<'_> {
        let files = self.files().iter().enumerate();
        files.flat_map(move |(file, it)| {
            (0..it.fragment.count(list)).map(move |index| Item { list, file, index })
        })
    }

    pub fn node(&self, Item { list, file, index }: Item) -> Option<Node<'_>> {
        let fragment = &self.files().get(file)?.fragment;
        Some(fragment.json.node(fragment.item_node(list, index)?))
    }

    /// The innermost item at this place in a file's text.
    pub fn item_at(&self, file: usize, offset: usize) -> Option<Item> {
        let fragment = self.fragment(file);
        fragment
            .item_around(fragment.json.node_at(offset)?)
            .map(|(list, index)| Item { list, file, index })
    }

    /// Adds values at the end of a list, and returns the last. `None` if the file's shape must be mended first.
    pub fn append(
        &mut self,
        list: List,
        file: usize,
        values: Vec<Value>,
        gesture: Option<Gesture>,
    ) -> Option<Item> {
        let edits = self.fragment(file).appending(list, values)?;
        self.edit(file, &edits, gesture);
        let holder = list.holder(self.fragment(file).json.root()?)?;
        self.item_at(file, holder.last_child()?.span().start())
    }

    /// A new profile, with its derived GUID written out.
    pub fn add_profile(&mut self, file: usize) -> Option<Item> {
        let (name, guid) = self.free_identity("New profile");
        self.append(
            List::Profiles,
            file,
            vec![json!({ "guid": guid, "name": name })],
            None,
        )
    }

    fn free_identity(&mut self, name: &str) -> (String, Guid) {
        let stubs = self.stubs();
        let (names, guids): (HashSet<_>, HashSet<_>) =
            stubs.map(|stub| (stub.name(), stub.guid)).unzip();
        let name = free_name(name, " ", |name| {
            names.contains(&Some(name))
                || guids.contains(&Some(Guid::for_fragment(self.app(), name)))
        });
        let guid = Guid::for_fragment(self.app(), &name);
        self.draft_guids.insert(guid);
        (name, guid)
    }

    pub fn stubs(&self) -> impl Iterator<Item = &Stub> {
        self.files().iter().flat_map(|file| &file.fragment.stubs)
    }

    pub fn schemes(&self) -> impl Iterator<Item = &Scheme> {
        self.files()
            .iter()
            .flat_map(|file| &file.fragment.schemes)
            .map(|entry| &entry.scheme)
    }

    /// A name that no scheme of the document or of Terminal has.
    pub fn free_scheme_name(&self, name: &str) -> String {
        let taken: HashSet<_> = self.schemes().map(|scheme| scheme.name.as_str()).collect();
        free_name(name, " ", |name| {
            taken.contains(name) || crate::color::built_in::colors(name).is_some()
        })
    }

    /// Adds those of `schemes` that the document lacks, under free names. Returns the last one, and how many.
    pub fn add_schemes<'a>(
        &mut self,
        file: usize,
        schemes: impl Iterator<Item = &'a Scheme>,
    ) -> Option<(Option<Item>, usize)> {
        let mut names = Names::of(self.schemes());
        let values: Vec<_> = schemes
            .filter_map(|scheme| Some(names.admit(scheme)?.to_json()))
            .collect();
        let count = values.len();
        Some((
            if count == 0 {
                None
            } else {
                Some(self.append(List::Schemes, file, values, None)?)
            },
            count,
        ))
    }

    pub fn free_action_id(&self, name: &str) -> String {
        let actions = self.files().iter().flat_map(|file| &file.fragment.actions);
        let taken: HashSet<_> = actions.filter_map(|action| action.id.as_deref()).collect();
        free_name(&Action::suggested_id(self.app(), name), "", |id| {
            taken.contains(id)
        })
    }

    /// Copies an item with its comments, and gives the copy an identity of its own.
    pub fn duplicate(&mut self, item: Item) -> Option<Item> {
        let node = self
            .node(item)
            .filter(|node| node.is(Kind::Object) && node.key().is_empty())?;
        let (source, name) = (
            Json::read(node.source()),
            format!("{} copy", node.get_str("name").unwrap_or("Unnamed".into())),
        );
        let is_update = node.get("updates").is_some();
        let identity = match item.list {
            // An update's name would rename its target, so only a GUID can tell it from the original.
            List::Profiles if is_update => json!({ "guid": Guid::random() }),
            List::Profiles => {
                let (name, guid) = self.free_identity(&name);
                json!({ "name": name, "guid": guid })
            }
            List::Schemes => json!({ "name": self.free_scheme_name(&name) }),
            List::Actions if node.get("id").is_some() => {
                json!({ "name": name, "id": self.free_action_id(&name) })
            }
            List::Actions => json!({ "name": name }),
        };
        let copy = identity
            .as_object()?
            .iter()
            .try_fold(source, |json, (key, value)| {
                Some(Json::read(crate::json::apply(
                    json.text(),
                    &json.root()?.set_first(key, value),
                )))
            })?;
        let edits = self.node(item)?.insert_after(|_| vec![copy.text().into()]);
        self.edit(item.file, &edits, None);
        self.item_at(item.file, self.node(item)?.next_sibling()?.span().start())
    }

    pub fn remove(&mut self, item: Item) {
        let edits = self.node(item).map(Node::remove).unwrap_or_default();
        self.edit(item.file, &edits, None);
    }

    /// The item after this one in its list, or before it.
    pub fn neighbor(&self, item: Item, forward: bool) -> Option<Node<'_>> {
        let node = self
            .node(item)
            .filter(|node| node.key().is_empty() && !node.json().is_derailed())?;
        if forward {
            node.next_sibling()
        } else {
            node.previous_sibling()
        }
    }

    /// Moves an item one place, and returns where it is then.
    pub fn shift(&mut self, item: Item, forward: bool, gesture: Option<Gesture>) -> Option<Item> {
        let (node, other) = (self.node(item)?, self.neighbor(item, forward)?);
        let (parent, position) = (
            node.parent()?.id(),
            node.parent()?.children().position(|child| child == other)?,
        );
        self.edit(item.file, &node.swap(other), gesture);
        self.item_at(
            item.file,
            self.fragment(item.file)
                .json
                .node(parent)
                .children()
                .nth(position)?
                .span()
                .start(),
        )
    }

    /// The text of an item, or else of nothing.
    pub fn span_of(&self, item: Item) -> Span {
        self.node(item).map(Node::span).unwrap_or_default()
    }
}
