mod command;

use super::ledger::{Cause, Dropped, Ledger, List, Parent};
use crate::json::{Kind, Node, NodeId};
use crate::terminal::action_catalog::{self, ActionKind};
use crate::terminal::media::MediaKind;
use crate::terminal::value::ValueType;
use crate::terminal::version::Version;

const ACTION: Dropped = Dropped::Item(List::Actions);

/// An item of `actions`, or of a group's `commands`.
#[derive(Clone, Debug)]
pub struct Action {
    pub node: NodeId,
    /// How many groups it lies in.
    pub depth: usize,
    pub id: Option<String>,
    pub name: Option<String>,
    pub kind: Option<&'static ActionKind>,
    pub is_group: bool,
    /// It has `iterateOn`, and is repeated for each profile or scheme.
    pub is_repeated: bool,
    pub is_dropped: bool,
}

impl Action {
    pub const KEYS: [&str; 7] = [
        "command",
        "id",
        "name",
        "icon",
        "description",
        "commands",
        "iterateOn",
    ];

    /// Whether it is a group, and what no other top-level one may share: a group's name, or else the id.
    pub fn identity(&self) -> Option<(bool, &str)> {
        Some((
            self.is_group,
            if self.is_group { &self.name } else { &self.id }.as_deref()?,
        ))
    }

    /// Such as `Acme.RunDoctor`.
    pub fn suggested_id(app: &str, name: &str) -> String {
        let joined = |text: &str| -> String {
            let words = text.split(|c: char| !c.is_alphanumeric());
            words
                .flat_map(|word| {
                    word.chars()
                        .take(1)
                        .flat_map(char::to_uppercase)
                        .chain(word.chars().skip(1))
                })
                .collect()
        };
        format!("{}.{}", joined(app), joined(name))
    }
}

impl Ledger {
    pub(super) fn actions(&mut self, root: Node<'_>) -> Vec<Action> {
        let mut actions = Vec::new();
        for item in self.items(root.get("actions"), List::Actions) {
            self.action(item, 0, &mut actions);
        }
        // Terminal reads actions from `keybindings` too. Entries that only bind keys are no loss there.
        let mut aside = Self::new(self.version);
        let mut bound = Vec::new();
        for item in root.get("keybindings").into_iter().flat_map(Node::children) {
            aside.action(item, 0, &mut bound);
        }
        aside
            .losses
            .into_iter()
            .filter(|loss| loss.dropped == Dropped::File)
            .for_each(|loss| self.record(loss));
        actions.extend(
            bound
                .into_iter()
                .filter(|action| !action.is_dropped && action.depth == 0),
        );
        actions
    }

    /// Adds the action to `actions`, followed by its members if it is a group.
    fn action(&mut self, item: Node<'_>, depth: usize, actions: &mut Vec<Action>) {
        let (index, earlier_losses) = (actions.len(), self.loss_count);
        actions.push(self.describe(item, depth));
        let has_own_fault = self.loss_count > earlier_losses;
        let members = item.get("commands").into_iter().flat_map(Node::children);
        for member in members.clone() {
            self.action(member, depth + 1, actions);
        }
        let has_members = actions[index + 1..]
            .iter()
            .any(|member| member.depth == depth + 1 && !member.is_dropped);
        let has_faulty_id = item
            .get("id")
            .is_some_and(|id| !id.is(Kind::String) && !id.is(Kind::Null));
        let action = &mut actions[index];
        let cause = match action.is_group {
            true if action.name.is_none() && depth == 0 => Some(Cause::NoName),
            true if members.count() == 0 => Some(Cause::EmptyGroup),
            false
                if action.kind.is_some()
                    && action.id.is_none()
                    && !has_faulty_id
                    && self.needs_id(action) =>
            {
                Some(Cause::NoId)
            }
            _ => None,
        };
        action.is_dropped =
            has_own_fault || cause.is_some() || !(has_members || action.kind.is_some());
        if let Some(cause) = cause {
            self.lose(item, cause, ACTION);
        }
        if !self.keeps(action.is_dropped) {
            actions.truncate(index);
        }
    }

    fn needs_id(&self, action: &Action) -> bool {
        action.depth == 0 && !action.is_repeated && self.version >= Version::V1_22
    }

    fn describe(&mut self, item: Node<'_>, depth: usize) -> Action {
        // Terminal catches a wrong value only while it reads a group's members.
        let dropped = if depth == 0 { Dropped::File } else { ACTION };
        let mut text = |key: &str, value_type: ValueType| {
            // A name may also be `{"key": …}`, for one of Terminal's own texts.
            let node = item
                .get(key)
                .filter(|node| key != "name" || !node.is(Kind::Object))?;
            self.value(node, value_type, dropped)??
                .as_text()
                .filter(|text| !text.is_empty())
                .map(String::from)
        };
        let (id, name) = (
            text("id", ValueType::Text),
            text("name", ValueType::Text)
                .or_else(|| Some(item.get("name")?.get_str("key")?.into())),
        );
        let is_repeated = text("iterateOn", action_catalog::ITERATE_ON).is_some();
        text("icon", ValueType::Media(MediaKind::Icon));
        text("description", ValueType::Text);
        self.pass_over(item, Parent::Action, &Action::KEYS);

        let is_group = item.get("commands").is_some();
        let command = item.get("command").filter(|command| {
            !command.is(Kind::Null) && command.as_str().as_deref() != Some("unbound")
        });
        let kind = command
            .filter(|_| !is_group)
            .and_then(|command| self.read_command(command, dropped));
        match command {
            _ if !item.is(Kind::Object) => self.lose(item, Cause::NotAnObject, ACTION),
            Some(command) if is_group => self.skip(command, Parent::Action),
            // With `keys` it is a key binding, which is passed over.
            None if !is_group && item.get("keys").is_none() => {
                self.lose(item, Cause::NoCommand, ACTION)
            }
            _ => {}
        }
        Action {
            node: item.id(),
            depth,
            id,
            name,
            kind,
            is_group,
            is_repeated,
            is_dropped: false,
        }
    }
}
