//! Adding, copying and moving items, and adding files.

use std::collections::HashSet;
use std::path::Path;

use serde_json::{Value, json};

use super::change::Refusal;
use super::file::{File, FileId};
use super::item::{Direction, ItemId};
use super::scheme_names::SchemeNames;
use super::{Document, file_name_for};
use crate::color::{Scheme, built_in};
use crate::json::{self, Json, Kind, Node};
use crate::terminal::load::{Action, FragmentKind, List};
use crate::terminal::{Fragment, FragmentFile, Guid};
use crate::words::free_name;

/// The key under which a group of actions lists its members.
pub(super) const MEMBERS: &str = "commands";
pub(super) const NEW_PROFILE: &str = "New profile";

impl Document {
    /// A new profile's. Without one, Terminal opens in System32 when it comes from the Start menu.
    pub const STARTING_FOLDER: &str = "%USERPROFILE%";

    /// A name that no scheme of the document or of Terminal has.
    pub fn free_scheme_name(&self, name: &str) -> String {
        let taken: HashSet<_> = self.schemes().map(|scheme| scheme.name.as_str()).collect();
        let is_taken = |name: &str| taken.contains(name) || built_in::colors(name).is_some();
        free_name(name, " ", is_taken)
    }

    /// An id for an action called `name`, which no action of the document has.
    pub fn free_action_id(&self, name: &str) -> String {
        let actions = self.files.iter().flat_map(|file| &file.fragment().actions);
        let taken: HashSet<_> = actions.filter_map(|action| action.id.as_deref()).collect();
        let wanted = Action::suggested_id(&self.app, name);
        free_name(&wanted, "", |id| taken.contains(id))
    }

    /// What a new member of a group starts as. Terminal keeps only one action of each name.
    pub fn new_group_member(&self) -> Value {
        let command = json!({ "action": "sendInput", "input": "\r" });
        json!({ "name": self.free_action_name("New action"), "command": command })
    }

    /// What a new action starts as outside a group, where it needs an id.
    pub fn new_action(&self) -> Value {
        let member = self.new_group_member();
        let id = self.free_action_id(member["name"].as_str().unwrap_or_default());
        json!({ "id": id, "name": member["name"], "command": member["command"] })
    }

    pub fn new_group(&self) -> Value {
        let name = self.free_action_name("New group");
        json!({ "name": name, MEMBERS: [self.new_group_member()] })
    }

    fn free_action_name(&self, name: &str) -> String {
        let actions = self.files.iter().flat_map(|file| &file.fragment().actions);
        let taken: HashSet<_> = actions.filter_map(|it| it.name.as_deref()).collect();
        free_name(name, " ", |name| taken.contains(name))
    }

    /// Whether a file may be taken back, because nothing would be lost with it.
    pub fn can_discard(&self, file: &File) -> bool {
        let is_blank = file.fragment().is_empty() && file.json().faults().is_empty();
        self.files.len() > 1 && file.saved().is_none() && is_blank
    }

    pub(super) fn add(
        &mut self,
        file: FileId,
        list: List,
        value: Value,
    ) -> Result<ItemId, Refusal> {
        let added = self.append(file, list, vec![value])?;
        let item = added.first().copied().ok_or(Refusal::NoPlace)?;
        if list == List::Actions {
            self.draft_actions.insert(item);
        }
        Ok(item)
    }

    pub(super) fn add_profile(&mut self, file: FileId) -> Result<ItemId, Refusal> {
        if self.kind() == FragmentKind::Wsl {
            return self.add(file, List::Profiles, json!({}));
        }
        let (name, guid) = self.draft_identity(NEW_PROFILE);
        let profile =
            json!({ "guid": guid, "name": name, "startingDirectory": Self::STARTING_FOLDER });
        self.add(file, List::Profiles, profile)
    }

    pub(super) fn add_schemes(
        &mut self,
        file: FileId,
        schemes: &[Scheme],
    ) -> Result<Vec<ItemId>, Refusal> {
        let mut names = SchemeNames::of(self.schemes());
        let admitted = schemes.iter().filter_map(|scheme| names.admit(scheme));
        let values: Vec<_> = admitted.map(|scheme| scheme.to_json()).collect();
        if values.is_empty() {
            return Ok(Vec::new());
        }
        self.append(file, List::Schemes, values)
    }

    pub(super) fn add_to_group(&mut self, group: ItemId, action: Value) -> Result<ItemId, Refusal> {
        self.edit_item(group, |node| match node.get(MEMBERS) {
            Some(members) if members.is(Kind::List) => members.append(&[(None, action)]),
            _ => node.set(&[MEMBERS], &json!([action])),
        })?;
        let group = self.item(group).ok_or(Refusal::NoPlace)?;
        let added = group.node().get(MEMBERS).and_then(Node::last_child);
        id_of(group.file, added)
    }

    /// Copies an item with its comments, and gives the copy an identity of its own.
    pub(super) fn duplicate(&mut self, id: ItemId) -> Result<ItemId, Refusal> {
        let node = self.item(id).ok_or(Refusal::Gone)?.node();
        if !node.is(Kind::Object) || !node.key().is_empty() {
            return Err(Refusal::NoPlace);
        }
        let mut copy = Json::read(node.source());
        // Two updates with one GUID would count as one, whatever their targets.
        if node.get("updates").is_some()
            && let Some(guid) = copy.root().and_then(|root| root.get("guid"))
        {
            copy = Json::read(json::apply(copy.text(), &guid.remove()));
        }
        for (key, value) in self.identity_for_copy(id.list, &copy) {
            let root = copy.root().ok_or(Refusal::NoPlace)?;
            copy = Json::read(json::apply(copy.text(), &root.set_first(key, &value)));
        }
        self.edit_item(id, |node| node.insert_after(|_| vec![copy.text().into()]))?;
        let original = self.item(id).ok_or(Refusal::NoPlace)?;
        id_of(original.file, original.node().next_sibling())
    }

    pub(super) fn move_item(&mut self, id: ItemId, direction: Direction) -> Result<(), Refusal> {
        let item = self.item(id).ok_or(Refusal::Gone)?;
        let neighbor = item.neighbor(direction).ok_or(Refusal::NoPlace)?;
        let edits = item.node().swap(neighbor);
        self.edit(id.file, &edits)
    }

    pub(super) fn add_file(&mut self, folder: &Path) -> FileId {
        let is_taken = |stem: &str| {
            let name = file_name_for(stem);
            self.files
                .iter()
                .any(|file| file.name().to_lowercase() == name)
        };
        let path = folder.join(file_name_for(&free_name("more", "-", is_taken)));
        let newline = match self.files.first() {
            Some(first) => first.json().newline(),
            None => "\n",
        };
        let text = format!("{{}}{newline}");
        let fragment = Fragment::load(text.as_str().into(), &self.app, self.version);
        self.insert_file(FragmentFile::new(path, fragment), None)
    }

    pub(super) fn discard_file(&mut self, id: FileId) -> Result<(), Refusal> {
        if !self.can_discard(self.file(id).ok_or(Refusal::Gone)?) {
            return Err(Refusal::Outdated);
        }
        self.remove_file(id);
        Ok(())
    }

    /// Adds values at the end of a list, and returns the items that they became.
    fn append(
        &mut self,
        id: FileId,
        list: List,
        values: Vec<Value>,
    ) -> Result<Vec<ItemId>, Refusal> {
        let count = values.len();
        let fragment = self.file(id).ok_or(Refusal::Gone)?.fragment();
        let edits = fragment.appending(list, values).ok_or(Refusal::NoPlace)?;
        self.edit(id, &edits)?;

        let file = self.file(id).ok_or(Refusal::Gone)?;
        let holder = file.json().root().and_then(|root| list.holder(root));
        let all: Vec<_> = holder.ok_or(Refusal::NoPlace)?.children().collect();
        let added = &all[all.len().saturating_sub(count)..];
        added.iter().map(|&node| id_of(file, Some(node))).collect()
    }

    /// A free name like `name`, and its derived GUID, which will follow the name.
    fn draft_identity(&mut self, name: &str) -> (String, Guid) {
        let names: HashSet<_> = self.stubs().filter_map(|stub| stub.name()).collect();
        let guids: HashSet<_> = self.stubs().filter_map(|stub| stub.guid).collect();
        let is_taken = |name: &str| {
            names.contains(name) || guids.contains(&Guid::for_fragment(&self.app, name))
        };
        let name = free_name(name, " ", is_taken);
        let guid = Guid::for_fragment(&self.app, &name);
        self.draft_guids.insert(guid);
        (name, guid)
    }

    /// The members that set a copy of `original` apart from it.
    fn identity_for_copy(&mut self, list: List, original: &Json) -> Vec<(&'static str, Value)> {
        let member = |key| original.root().and_then(|root| root.get(key));
        let name = member("name").and_then(Node::as_str);
        let name = format!("{} copy", name.as_deref().unwrap_or("Unnamed"));
        match list {
            // An update has no identity of its own, and a name would rename its target.
            List::Profiles if member("updates").is_some() => Vec::new(),
            List::Profiles => {
                let (name, guid) = self.draft_identity(&name);
                vec![("name", json!(name)), ("guid", json!(guid))]
            }
            List::Schemes => vec![("name", json!(self.free_scheme_name(&name)))],
            List::Actions if member("id").is_some() => {
                let name = self.free_action_name(&name);
                let id = self.free_action_id(&name);
                vec![("name", json!(name)), ("id", json!(id))]
            }
            List::Actions => vec![("name", json!(self.free_action_name(&name)))],
        }
    }
}

/// The item that a value, which was just written, has become.
pub(super) fn id_of(file: &File, node: Option<Node<'_>>) -> Result<ItemId, Refusal> {
    let item = node.and_then(|node| file.item_at(node.span().start()));
    item.map(|item| item.id).ok_or(Refusal::NoPlace)
}
