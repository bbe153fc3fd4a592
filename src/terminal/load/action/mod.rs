//! Reads a file's actions and groups of actions.

mod command;

use super::ledger::{Cause, Dropped, Ledger, List, Parent};
use crate::json::{Kind, Node, NodeId};
use crate::terminal::action_catalog::{self, ActionKind};
use crate::terminal::media::MediaKind;
use crate::terminal::value::ValueType;
use crate::terminal::version::Version;

const ACTION: Dropped = Dropped::Item(List::Actions);

/// From this version a plain top-level action is stored under its `id`, and a fragment's action
/// without one is dropped (`ActionMap::_TryUpdateActionMap` in ActionMap.cpp).
const ID_REQUIRED_SINCE: Version = Version::V1_22;

/// An item of `actions`, or of a group's `commands`. Terminal calls it a `Command`.
///
/// Actions form a tree, which is kept flat: a group is followed by its members, each one deeper.
#[derive(Clone, Debug)]
pub struct Action {
    pub node: NodeId,
    /// How many groups it lies in.
    pub depth: usize,
    pub id: Option<String>,
    pub name: Option<String>,
    /// What its `command` does. `None` for a group, and for a command that names no action.
    pub kind: Option<&'static ActionKind>,
    /// It has `commands`.
    pub is_group: bool,
    /// It has `iterateOn`, and is repeated for each profile or scheme.
    pub is_repeated: bool,
    pub is_dropped: bool,
}

impl Action {
    /// The keys that Terminal reads in an action of a fragment.
    pub const KEYS: [&str; 7] = [
        "command",
        "id",
        "name",
        "icon",
        "description",
        "commands",
        "iterateOn",
    ];

    /// Whether it is a group, and what no other top-level action of that sort may share: a group's
    /// name, or else the id.
    pub fn identity(&self) -> Option<(bool, &str)> {
        let key = if self.is_group { &self.name } else { &self.id };
        Some((self.is_group, key.as_deref()?))
    }

    /// An id in the style of Terminal's own, such as `Acme.RunDoctor`.
    pub fn suggested_id(app: &str, name: &str) -> String {
        format!("{}.{}", pascal_case(app), pascal_case(name))
    }
}

fn pascal_case(text: &str) -> String {
    let mut joined = String::new();
    for word in text.split(|c: char| !c.is_alphanumeric()) {
        let mut letters = word.chars();
        if let Some(first) = letters.next() {
            joined.extend(first.to_uppercase());
            joined.extend(letters);
        }
    }
    joined
}

impl Ledger {
    /// Terminal reads actions from both `actions` and the older `keybindings`
    /// (`GlobalAppSettings::LayerActionsFrom` in GlobalAppSettings.cpp).
    pub(super) fn actions(&mut self, root: Node<'_>) -> Vec<Action> {
        let mut actions = Vec::new();
        for item in self.items(root.get("actions"), List::Actions) {
            self.add_action(item, 0, &mut actions);
        }
        if let Some(keybindings) = root.get("keybindings") {
            self.add_keybindings(keybindings, &mut actions);
        }
        actions
    }

    /// Adds the top-level actions that load from `keybindings`.
    ///
    /// Most items there only bind keys, and are no loss as actions. So they are read into a ledger
    /// of their own, and only what costs the whole file is carried over.
    fn add_keybindings(&mut self, keybindings: Node<'_>, actions: &mut Vec<Action>) {
        let mut aside = Self::new(self.version);
        let mut found = Vec::new();
        for item in keybindings.children() {
            aside.add_action(item, 0, &mut found);
        }
        for loss in aside.losses {
            if loss.dropped == Dropped::File {
                self.record(loss);
            }
        }
        found.retain(|action| action.depth == 0 && !action.is_dropped);
        actions.extend(found);
    }

    /// Adds the action to `actions`, followed by its members if it is a group.
    ///
    /// An action is dropped if it has a fault of its own, or if it has nothing to do: no command,
    /// or no member that loads. A fault in one member leaves the group and the others alone.
    fn add_action(&mut self, item: Node<'_>, depth: usize, actions: &mut Vec<Action>) {
        let index = actions.len();
        let start = self.checkpoint();
        actions.push(self.read_action(item, depth));
        let has_own_fault = self.has_lost_since(start);

        if let Some(members) = item.get("commands") {
            for member in members.children() {
                self.add_action(member, depth + 1, actions);
            }
        }
        let has_loaded_member = actions[index + 1..]
            .iter()
            .any(|member| member.depth == depth + 1 && !member.is_dropped);

        let action = &mut actions[index];
        let has_work = action.kind.is_some() || has_loaded_member;
        action.is_dropped = has_own_fault || !has_work;
        if let Some(cause) = self.missing_part(item, action) {
            self.lose(item, cause, ACTION);
            action.is_dropped = true;
        }
        if action.is_dropped && !self.admit_dropped_item() {
            actions.truncate(index);
        }
    }

    /// What `action` lacks for Terminal to list it (`ActionMap::AddAction` in ActionMap.cpp).
    fn missing_part(&self, item: Node<'_>, action: &Action) -> Option<Cause> {
        let is_top_level = action.depth == 0;
        if let Some(members) = item.get("commands") {
            if is_top_level && action.name.is_none() {
                return Some(Cause::NoName);
            }
            if members.children().next().is_none() {
                return Some(Cause::EmptyGroup);
            }
            return None;
        }
        let needs_id = is_top_level
            && action.kind.is_some()
            && !action.is_repeated
            && self.version >= ID_REQUIRED_SINCE;
        // An id of the wrong type is already recorded as that.
        if needs_id && action.id.is_none() && !has_faulty_id(item) {
            return Some(Cause::NoId);
        }
        None
    }

    /// Reads an item without its members, as `Command::FromJson` in Command.cpp does.
    fn read_action(&mut self, item: Node<'_>, depth: usize) -> Action {
        // `Command::LayerJson` in Command.cpp catches an error around each member of a group.
        // Nothing does so for a top-level action.
        let dropped = if depth == 0 { Dropped::File } else { ACTION };
        let id = self.text_under(item, "id", ValueType::Text, dropped);
        let name = self.read_action_name(item, dropped);
        let iterate_on = self.text_under(item, "iterateOn", action_catalog::ITERATE_ON, dropped);
        // The texts of these two are not kept, but they can be refused like the others.
        self.text_under(item, "icon", ValueType::Media(MediaKind::Icon), dropped);
        self.text_under(item, "description", ValueType::Text, dropped);
        self.pass_over(item, Parent::Action, &Action::KEYS);

        let is_group = item.get("commands").is_some();
        let mut kind = None;
        match command_of(item) {
            Some(command) if is_group => self.skip(command, Parent::Action),
            Some(command) => kind = self.read_command(command, dropped),
            None if !item.is(Kind::Object) => self.lose(item, Cause::NotAnObject, ACTION),
            // An item with `keys` is a key binding, which was never meant as an action.
            None if is_group || item.get("keys").is_some() => {}
            None => self.lose(item, Cause::NoCommand, ACTION),
        }
        Action {
            node: item.id(),
            depth,
            id,
            name,
            kind,
            is_group,
            is_repeated: iterate_on.is_some(),
            is_dropped: false,
        }
    }

    /// A name is a text, or `{"key": …}` for one of Terminal's own translated texts
    /// (`ConversionTrait<CommandNameOrResource>::FromJson` in Command.cpp).
    fn read_action_name(&mut self, item: Node<'_>, dropped: Dropped) -> Option<String> {
        let name = item.get("name")?;
        if name.is(Kind::Object) {
            return name.get_str("key").map(String::from);
        }
        self.read_text(name, ValueType::Text, dropped)
    }

    fn text_under(
        &mut self,
        item: Node<'_>,
        key: &str,
        value_type: ValueType,
        dropped: Dropped,
    ) -> Option<String> {
        self.read_text(item.get(key)?, value_type, dropped)
    }
}

/// The item's `command`. Both `null` and `"unbound"` say that it has none
/// (`ActionAndArgs::FromJson` in ActionAndArgs.cpp).
fn command_of(item: Node<'_>) -> Option<Node<'_>> {
    let command = item.get("command")?;
    if command.is(Kind::Null) || command.as_str().as_deref() == Some("unbound") {
        return None;
    }
    Some(command)
}

fn has_faulty_id(item: Node<'_>) -> bool {
    item.get("id")
        .is_some_and(|id| !matches!(id.kind(), Kind::String | Kind::Null))
}
