//! Reads a file's actions and groups of actions.

mod command;

use super::dated::Feature;
use super::ledger::{Cause, Dropped, Ledger, List, Parent, in_load_order};
use crate::json::{Kind, Node, NodeId};
use crate::terminal::action_catalog::{self, ActionKind};
use crate::terminal::media::MediaKind;
use crate::terminal::value::ValueType;
use crate::terminal::version::Version;

const ACTION: Dropped = Dropped::Item(List::Actions);

/// The older key of the list of actions.
pub const KEYBINDINGS: &str = "keybindings";

/// From this version a `name` that Terminal cannot use is refused. Before, it is ignored
/// (`ConversionTrait<CommandNameOrResource>::CanConvert` in Command.cpp).
const NAME_CHECKED_SINCE: Version = Version::V1_24;

/// How the keys of the names that Terminal translates end, as in `NewTabCommandKey`.
const RESOURCE_KEY_ENDINGS: [&str; 2] = ["CommandKey", "ParentCommandName"];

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
    /// The steps of its `multipleActions`. Those of an inner one come before the step that it is.
    pub steps: Vec<Step>,
    /// It has `commands`.
    pub is_group: bool,
    /// It has `iterateOn`, and is repeated for each profile or scheme.
    pub is_repeated: bool,
    pub is_dropped: bool,
}

/// A command that `multipleActions` runs.
#[derive(Clone, Debug)]
pub struct Step {
    /// A name, or an object with `action` and the arguments.
    pub node: NodeId,
    pub kind: Option<&'static ActionKind>,
    /// Why it does nothing. As a command of its own, it would be dropped for this.
    pub idle_because: Option<Cause>,
}

/// The key under which Terminal stores a top-level action.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ActionKey {
    Id,
    Name,
}

impl ActionKey {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Id => "id",
            Self::Name => "name",
        }
    }
}

impl Action {
    /// From this version a plain top-level action is stored under its `id`, and a fragment's action
    /// without one is dropped (`ActionMap::_TryUpdateActionMap` in ActionMap.cpp).
    pub const IDS_SINCE: Version = Version::V1_22;
    pub const DESCRIPTION_SINCE: Version = Version::V1_22;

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

    /// It is neither a group nor repeated.
    pub fn is_plain(&self) -> bool {
        !self.is_group && !self.is_repeated
    }

    /// What no other top-level action may share in `version`.
    pub fn identity(&self, version: Version) -> Option<(ActionKey, &str)> {
        if self.is_plain() && version >= Self::IDS_SINCE {
            Some((ActionKey::Id, self.id.as_deref()?))
        } else {
            Some((ActionKey::Name, self.name.as_deref()?))
        }
    }

    /// Whether it takes their shared identity from an earlier action of the same file.
    pub fn replaces(&self, earlier: &Self) -> bool {
        !self.is_group && (self.is_plain() || !earlier.is_plain())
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

/// The actions in a user's settings. Those need no `id`, because Terminal makes one up for them
/// (`ActionMap::_TryUpdateActionMap` in ActionMap.cpp).
pub fn users_actions(root: Node<'_>, version: Version) -> Vec<Action> {
    let mut ledger = Ledger::new(version);
    ledger.requires_ids = false;
    ledger.actions(root)
}

impl Ledger {
    /// Terminal reads actions from both `actions` and the older `keybindings`, in the same way
    /// (`GlobalAppSettings::LayerActionsFrom` in GlobalAppSettings.cpp).
    pub(super) fn actions(&mut self, root: Node<'_>) -> Vec<Action> {
        let mut actions = Vec::new();
        for key in [List::Actions.key(), KEYBINDINGS] {
            for item in self.items(root.get(key), List::Actions) {
                if is_key_binding(item) {
                    self.read_key_binding(item);
                } else {
                    self.add_action(item, 0, &mut actions);
                }
            }
        }
        actions
    }

    /// A key binding is no action, so it is not lost as one. Terminal may still refuse a value.
    fn read_key_binding(&mut self, item: Node<'_>) {
        if self.reads_as_command(item) {
            self.read_action(item, 0);
        } else {
            self.pass_over(item, Parent::Action, &Action::KEYS);
        }
    }

    /// With ids came items that only bind keys to one. Since then, Terminal reads nothing in an
    /// item that lacks both keys (`ActionMap::LayerJson` in ActionMapSerialization.cpp).
    fn reads_as_command(&self, item: Node<'_>) -> bool {
        self.version < Action::IDS_SINCE
            || item.get("command").is_some()
            || item.get("commands").is_some()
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
            for member in in_load_order(members) {
                self.add_action(member, depth + 1, actions);
            }
        }
        let has_loaded_member = actions[index + 1..]
            .iter()
            .any(|member| member.depth == depth + 1 && !member.is_dropped);

        let action = &mut actions[index];
        let has_work = if action.is_group {
            has_loaded_member
        } else {
            action.kind.is_some()
        };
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
    ///
    /// An id or a name that is refused is already recorded as that.
    fn missing_part(&self, item: Node<'_>, action: &Action) -> Option<Cause> {
        let is_top_level = action.depth == 0;
        if action.is_group {
            let is_name_refused = item.get("name").is_some_and(|name| self.refuses_name(name));
            if is_top_level && action.name.is_none() && !is_name_refused {
                return Some(Cause::NoName);
            }
            let is_empty = item.get("commands")?.children().next().is_none();
            return is_empty.then_some(Cause::EmptyGroup);
        }
        if !is_top_level || action.kind.is_none() || action.is_repeated {
            return None;
        }
        if self.version < Action::IDS_SINCE {
            // Terminal makes up a name only where there is none, and an empty one hides the action.
            return is_empty_text(item.get("name")?).then_some(Cause::NoName);
        }
        let is_id_refused = item.get("id").is_some_and(|id| !id.is(Kind::String));
        (self.requires_ids && action.id.is_none() && !is_id_refused).then_some(Cause::NoId)
    }

    /// Reads an item without its members, as `Command::FromJson` in Command.cpp does.
    fn read_action(&mut self, item: Node<'_>, depth: usize) -> Action {
        // `Command::LayerJson` in Command.cpp catches an error around each member of a group.
        // Nothing does so for a top-level action.
        let dropped = if depth == 0 && self.reads_as_command(item) {
            Dropped::File
        } else {
            ACTION
        };
        let id = self.strict_text_under(item, "id", ValueType::Text, dropped);
        let name = self.read_action_name(item, dropped);
        // Without ids, nothing leads to an action whose name is empty.
        if depth == 0
            && let Some(empty) = item.get("name").filter(|&name| is_empty_text(name))
        {
            self.note_use(empty, Feature::Value, Action::IDS_SINCE);
        }
        let iterate_on =
            self.strict_text_under(item, "iterateOn", action_catalog::ITERATE_ON, dropped);
        if let Some(icon) = item.get("icon") {
            self.check_value(icon, ValueType::Media(MediaKind::Icon), dropped);
        }
        self.check_description(item, dropped);
        self.pass_over(item, Parent::Action, &Action::KEYS);

        // Beside `"commands": null` the command is still read. A member of a group then runs it,
        // while a top-level item is an empty group.
        let members = item.get("commands");
        let has_members = members.is_some_and(|members| !members.is(Kind::Null));
        let command = command_of(item);
        let is_group = has_members || members.is_some() && (depth == 0 || command.is_none());
        if depth > 0 && !has_members {
            self.check_members_keys(item);
        }

        let mut kind = None;
        let mut steps = Vec::new();
        match command {
            Some(command) if has_members => self.skip(command, Parent::Action),
            Some(command) => kind = self.read_command(command, dropped, &mut steps),
            None if !item.is(Kind::Object) => self.lose(item, Cause::NotAnObject, ACTION),
            None if is_group || depth == 0 && is_key_binding(item) => {}
            None => self.lose(item, Cause::NoCommand, ACTION),
        }
        Action {
            node: item.id(),
            depth,
            id,
            name,
            kind: if is_group { None } else { kind },
            steps,
            is_group,
            is_repeated: iterate_on.is_some(),
            is_dropped: false,
        }
    }

    /// A name is a text, or `{"key": …}` for one of Terminal's own translated texts
    /// (`ConversionTrait<CommandNameOrResource>::FromJson` in Command.cpp).
    fn read_action_name(&mut self, item: Node<'_>, dropped: Dropped) -> Option<String> {
        let name = item.get("name")?;
        if let Some(key) = resource_key(name) {
            return Some(key);
        }
        if is_text(name) || self.refuses_name(name) {
            return self.read_text(name, ValueType::Text, dropped);
        }
        self.skip(name, Parent::Action);
        None
    }

    fn refuses_name(&self, name: Node<'_>) -> bool {
        if is_text(name) || resource_key(name).is_some() {
            return false;
        }
        self.version >= NAME_CHECKED_SINCE || name.get("key").is_some_and(|key| !is_text(key))
    }

    fn check_description(&mut self, item: Node<'_>, dropped: Dropped) {
        let Some(description) = item.get("description") else {
            return;
        };
        self.note_member(description, Action::DESCRIPTION_SINCE, ValueType::Text);
        if self.version < Action::DESCRIPTION_SINCE {
            self.skip(description, Parent::Action);
        } else {
            self.check_value(description, ValueType::Text, dropped);
        }
    }

    /// Before there were ids, `Command::FromJson` in Command.cpp read the `keys` of a group's
    /// member even in a fragment. It only warned of several, and else wanted one string, bare or in
    /// a list (`ConversionTrait<KeyChord>::CanConvert` in KeyChordSerialization.cpp).
    fn check_members_keys(&mut self, member: Node<'_>) {
        let Some(keys) = member.get("keys") else {
            return;
        };
        let mut chords = keys.children();
        let is_accepted = match (keys.kind(), chords.next(), chords.next()) {
            (Kind::String, ..) | (Kind::List, _, Some(_)) => true,
            (Kind::List, Some(only), None) => only.is(Kind::String),
            _ => false,
        };
        if is_accepted {
            return;
        }
        self.note_use(keys, Feature::Key, Action::IDS_SINCE);
        if self.version < Action::IDS_SINCE {
            self.lose(keys, Cause::WrongType(ValueType::Text), ACTION);
        }
    }

    /// Reads a text that Terminal holds in a type without an empty value, so that it refuses
    /// `null`.
    fn strict_text_under(
        &mut self,
        item: Node<'_>,
        key: &str,
        value_type: ValueType,
        dropped: Dropped,
    ) -> Option<String> {
        let member = item.get(key)?;
        if member.is(Kind::Null) {
            self.lose(member, Cause::WrongType(value_type), dropped);
            return None;
        }
        self.read_text(member, value_type, dropped)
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

/// Whether `item` only binds or frees keys, and was never meant as an action.
fn is_key_binding(item: Node<'_>) -> bool {
    item.get("keys").is_some() && command_of(item).is_none() && item.get("commands").is_none()
}

/// The key in a name such as `{"key": "NewTabCommandKey"}`, if it has the form of Terminal's own.
fn resource_key(name: Node<'_>) -> Option<String> {
    let key = name.get_str("key")?;
    let mut endings = RESOURCE_KEY_ENDINGS.iter();
    let is_terminals = endings.any(|ending| key.ends_with(ending));
    is_terminals.then(|| key.into_owned())
}

fn is_text(node: Node<'_>) -> bool {
    matches!(node.kind(), Kind::String | Kind::Null)
}

fn is_empty_text(node: Node<'_>) -> bool {
    node.is(Kind::Null) || node.as_str().is_some_and(|text| text.is_empty())
}
