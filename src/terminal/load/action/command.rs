//! Reads an action's `command`: a name, or an object with the name and its arguments.

use super::ACTION;
use crate::json::Node;
use crate::terminal::action_catalog::{self, ActionKind};
use crate::terminal::load::ledger::{Cause, Dropped, Ledger, Parent};
use crate::terminal::value::ValueType;

/// The key of the name in a `command` object.
const NAME_KEY: &str = "action";

impl Ledger {
    /// The kind of action that `command` names, if this version has it.
    ///
    /// This follows `ActionAndArgs::FromJson` in ActionAndArgs.cpp, which fails in two ways. An
    /// unknown name or a missing argument makes the action invalid, and costs only that action. A
    /// refused value throws, and costs all of `dropped`.
    pub(super) fn read_command(
        &mut self,
        command: Node<'_>,
        dropped: Dropped,
    ) -> Option<&'static ActionKind> {
        let name = self.read_command_name(command, dropped)?;
        let Some(kind) = kind_named(name) else {
            self.lose(name, Cause::UnknownAction, ACTION);
            return None;
        };
        if self.version < kind.since {
            self.lose(name, Cause::TooNew(kind.since), ACTION);
            return None;
        }
        self.read_arguments(command, kind, dropped);
        self.skip_other_arguments(command, kind);
        if !kind.is_satisfied_by(command) {
            self.lose(command, Cause::MissingArgument(kind), ACTION);
        }
        if kind.name == "splitPane" {
            self.check_split_size(command);
        }
        Some(kind)
    }

    /// The node that holds the action's name, unless Terminal refuses its type.
    fn read_command_name<'a>(&mut self, command: Node<'a>, dropped: Dropped) -> Option<Node<'a>> {
        let Some(name) = command.get(NAME_KEY) else {
            return Some(command);
        };
        self.read_value(name, ValueType::Text, dropped).ok()?;
        Some(name)
    }

    /// Records a loss for each value that Terminal refuses, in the steps of `multipleActions` too.
    fn read_arguments(&mut self, command: Node<'_>, kind: &ActionKind, dropped: Dropped) {
        for member in command.distinct_members() {
            if let Some(value_type) = self.argument_type(kind, member) {
                self.check_value(member, value_type, dropped);
            }
        }
        if kind.name == "multipleActions"
            && let Some(steps) = command.get("actions")
        {
            for step in steps.children() {
                self.read_step(step, dropped);
            }
        }
    }

    /// Reads a step of `multipleActions`, where only a refused value is a loss.
    ///
    /// `MultipleActionsArgs::FromJson` in ActionArgs.h does not look at whether a step is valid.
    /// One that is unknown or incomplete does nothing, and the others still run.
    fn read_step(&mut self, step: Node<'_>, dropped: Dropped) {
        let Some(name) = self.read_command_name(step, dropped) else {
            return;
        };
        if let Some(kind) = kind_named(name)
            && kind.since <= self.version
        {
            self.read_arguments(step, kind, dropped);
        }
    }

    fn skip_other_arguments(&mut self, command: Node<'_>, kind: &'static ActionKind) {
        let is_unread = |ledger: &Self, member: Node<'_>| {
            member.key() != NAME_KEY && ledger.argument_type(kind, member).is_none()
        };
        // Hardly any command has such a key, and this look allocates nothing.
        if !command.members().any(|member| is_unread(self, member)) {
            return;
        }
        for member in command.distinct_members() {
            if is_unread(self, member) {
                self.skip(member, Parent::Arguments(kind));
            }
        }
    }

    /// The type of the argument that `member` gives, if this version reads it.
    fn argument_type(&self, kind: &ActionKind, member: Node<'_>) -> Option<ValueType> {
        let argument = kind.argument(&member.key())?;
        if self.version < argument.since {
            return None;
        }
        Some(argument.value_type)
    }

    /// Both panes must keep some room (`SplitPaneArgs::FromJson` in ActionArgs.h).
    fn check_split_size(&mut self, command: Node<'_>) {
        if let Some(size) = command.get("size")
            && let Some(share) = size.as_f64()
            && (share <= 0.0 || share >= 1.0)
        {
            self.lose(size, Cause::SplitSize, ACTION);
        }
    }
}

fn kind_named(name: Node<'_>) -> Option<&'static ActionKind> {
    action_catalog::find(&name.as_str()?)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::json::Json;
    use crate::terminal::Version;
    use crate::terminal::action_kind::DATED_ACTION;

    fn read(command: &str, version: Version) -> Ledger {
        let json = Json::read(command);
        let command = json.root().unwrap();
        let mut ledger = Ledger::new(version);
        ledger.read_arguments(command, &DATED_ACTION, Dropped::File);
        ledger.skip_other_arguments(command, &DATED_ACTION);
        ledger
    }

    fn losses(ledger: Ledger) -> Vec<(Cause, Dropped)> {
        let losses = ledger.losses.into_iter();
        losses.map(|loss| (loss.cause, loss.dropped)).collect()
    }

    #[test]
    fn a_value_that_is_too_new_is_refused() {
        let command = r#"{"action": "dated", "mode": "new"}"#;
        assert_eq!(
            losses(read(command, Version::V1_22)),
            [(Cause::TooNew(Version::V1_23), Dropped::File)]
        );
        assert_eq!(losses(read(command, Version::V1_23)), []);
    }

    #[test]
    fn an_argument_that_is_too_new_is_never_read() {
        let command = r#"{"action": "dated", "count": "many"}"#;

        let before = read(command, Version::V1_23);
        assert_eq!(before.unread.len(), 1);
        assert_eq!(before.unread[0].parent, Parent::Arguments(&DATED_ACTION));
        assert_eq!(losses(before), []);

        let since = read(command, Version::V1_24);
        assert!(since.unread.is_empty());
        assert_eq!(
            losses(since),
            [(Cause::WrongType(ValueType::Uint), Dropped::File)]
        );
    }

    #[test]
    fn only_a_refused_value_in_a_step_is_a_loss() {
        let json = Json::read(
            r#"{"action": "multipleActions", "actions": [
                "unknown", "sendInput", "openCWD", {"action": "sendInput", "input": 5, "other": 1}
            ]}"#,
        );
        let mut ledger = Ledger::new(Version::V1_21);
        ledger.read_command(json.root().unwrap(), Dropped::File);
        assert!(ledger.unread.is_empty());
        assert_eq!(
            losses(ledger),
            [(Cause::WrongType(ValueType::Text), Dropped::File)]
        );
    }
}
