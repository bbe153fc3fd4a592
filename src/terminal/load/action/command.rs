//! Reads an action's `command`: a name, or an object with the name and its arguments.

use super::{ACTION, Step};
use crate::json::{Kind, Node};
use crate::terminal::action_catalog::{self, ActionKind, Argument};
use crate::terminal::load::dated::Feature;
use crate::terminal::load::ledger::{Cause, Dropped, Ledger, Parent};
use crate::terminal::value::ValueType;

/// The key of the name in a `command` object.
const NAME_KEY: &str = "action";
/// The argument that makes a new tab, pane or window hold something other than a terminal.
const CONTENT_TYPE_KEY: &str = "type";

/// What Terminal makes of a command. It calls that an `ActionAndArgs`.
#[derive(Default)]
struct Reading<'a> {
    /// The kind of action that it names, if this version has it.
    kind: Option<&'static ActionKind>,
    /// What makes it an action that does nothing, and where.
    flaw: Option<(Node<'a>, Cause)>,
}

impl<'a> Reading<'a> {
    fn of_unknown(name: Node<'a>, cause: Cause) -> Self {
        Self {
            kind: None,
            flaw: Some((name, cause)),
        }
    }
}

impl Ledger {
    /// The kind of action that `command` names, if this version has it. Adds its steps to `steps`.
    pub(super) fn read_command(
        &mut self,
        command: Node<'_>,
        dropped: Dropped,
        steps: &mut Vec<Step>,
    ) -> Option<&'static ActionKind> {
        let reading = self.read_command_or_step(command, dropped, steps);
        if let Some((node, cause)) = reading.flaw {
            self.lose(node, cause, ACTION);
        }
        reading.kind
    }

    /// This follows `ActionAndArgs::FromJson` in ActionAndArgs.cpp, which fails in two ways. An
    /// unknown name or a missing argument makes the command invalid, which is for the caller to
    /// judge. A refused value throws, and costs all of `dropped`.
    fn read_command_or_step<'a>(
        &mut self,
        command: Node<'a>,
        dropped: Dropped,
        steps: &mut Vec<Step>,
    ) -> Reading<'a> {
        let name = match command.get(NAME_KEY) {
            Some(name) if self.check_value(name, ValueType::Text, dropped) => name,
            Some(_) => return Reading::default(),
            None => command,
        };
        let Some(kind) = name.as_str().and_then(|name| action_catalog::find(&name)) else {
            return Reading::of_unknown(name, Cause::UnknownAction);
        };
        self.note_use(name, Feature::Action, kind.since);
        if self.version < kind.since {
            return Reading::of_unknown(name, Cause::TooNew(kind.since));
        }

        let refused_size = refused_split_size(command, kind);
        self.read_arguments(command, kind, refused_size.is_some(), dropped);
        for step in kind.steps_of(command) {
            self.read_step(step, dropped, steps);
        }
        let flaw = match refused_size {
            Some(size) => Some((size, Cause::SplitSize)),
            None if kind.is_satisfied_by(command) => None,
            None => Some((command, Cause::MissingArgument(kind))),
        };
        Reading {
            kind: Some(kind),
            flaw,
        }
    }

    /// Reads a step of `multipleActions`, where only a refused value is a loss.
    ///
    /// `MultipleActionsArgs::FromJson` in ActionArgs.h does not look at whether a step is valid.
    /// One that is unknown or incomplete does nothing, and the others still run.
    fn read_step(&mut self, step: Node<'_>, dropped: Dropped, steps: &mut Vec<Step>) {
        // Anything else has been refused with the list that holds it.
        if !matches!(step.kind(), Kind::String | Kind::Object) {
            return;
        }
        let reading = self.read_command_or_step(step, dropped, steps);
        steps.push(Step {
            node: step.id(),
            kind: reading.kind,
            idle_because: reading.flaw.map(|(_, cause)| cause),
        });
    }

    /// Records a loss for each value that Terminal refuses, and notes the keys that it never reads.
    ///
    /// Terminal comes to the arguments of a new terminal last. It does not get there if it
    /// `stops_early`, or if a `type` asks for other content (`ContentArgsFromJson` in
    /// ActionArgs.h).
    fn read_arguments(
        &mut self,
        command: Node<'_>,
        kind: &'static ActionKind,
        stops_early: bool,
        dropped: Dropped,
    ) {
        let content_type = command.get_str(CONTENT_TYPE_KEY);
        let has_other_content = content_type.is_some_and(|name| !name.is_empty());
        for member in command.distinct_members() {
            let key = member.key();
            if key == NAME_KEY {
                continue;
            }
            let Some(argument) = kind.argument(&key) else {
                self.skip(member, Parent::Arguments(kind));
                continue;
            };
            let is_about_content = kind.shares(argument);
            if is_about_content && stops_early {
                continue;
            }
            if is_about_content && has_other_content && key != CONTENT_TYPE_KEY {
                self.skip(member, Parent::Arguments(kind));
            } else {
                self.read_argument(member, kind, argument, dropped);
            }
        }
    }

    fn read_argument(
        &mut self,
        member: Node<'_>,
        kind: &'static ActionKind,
        argument: &Argument,
        dropped: Dropped,
    ) {
        self.note_member(member, argument.since, argument.value_type);
        if self.version < argument.since {
            self.skip(member, Parent::Arguments(kind));
        } else {
            self.check_value(member, argument.value_type, dropped);
        }
    }
}

/// The `size` of a `splitPane`, if it leaves one of the panes no room.
///
/// `SplitPaneArgs::FromJson` in ActionArgs.h compares it as a `float`, in which 0.999999999 is 1.
fn refused_split_size<'a>(command: Node<'a>, kind: &ActionKind) -> Option<Node<'a>> {
    if kind.name != "splitPane" {
        return None;
    }
    let size = command.get("size")?;
    let share = size.as_f64()? as f32;
    (share <= 0.0 || share >= 1.0).then_some(size)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::json::Json;
    use crate::terminal::Version;

    fn read(command: &str, version: Version) -> (Ledger, Vec<Step>) {
        let json = Json::read(command);
        let mut ledger = Ledger::new(version);
        let mut steps = Vec::new();
        ledger.read_command(json.root().unwrap(), Dropped::File, &mut steps);
        (ledger, steps)
    }

    fn losses(command: &str, version: Version) -> Vec<(Cause, Dropped)> {
        let losses = read(command, version).0.losses.into_iter();
        losses.map(|loss| (loss.cause, loss.dropped)).collect()
    }

    #[test]
    fn a_value_that_is_too_new_is_refused() {
        let command = r#"{"action": "openSettings", "target": "directory"}"#;
        assert_eq!(
            losses(command, Version::V1_22),
            [(Cause::TooNew(Version::V1_23), Dropped::File)]
        );
        assert_eq!(losses(command, Version::V1_23), []);
    }

    #[test]
    fn an_argument_that_is_too_new_is_never_read() {
        let command = r#"{"action": "copy", "withControlSequences": "yes"}"#;
        assert_eq!(read(command, Version::V1_22).0.unread.len(), 1);
        assert_eq!(losses(command, Version::V1_22), []);
        assert_eq!(
            losses(command, Version::V1_23),
            [(Cause::WrongType(ValueType::Bool), Dropped::File)]
        );
    }

    #[test]
    fn steps_are_read_like_commands_but_an_idle_one_is_no_loss() {
        let command = r#"{"action": "multipleActions", "actions": [
            "unknown",
            "openCWD",
            {"action": "multipleActions", "actions": {"action": "find", "other": 1}}
        ]}"#;
        let (ledger, steps) = read(command, Version::V1_21);
        assert!(ledger.losses.is_empty());
        assert_eq!(ledger.unread.len(), 1);
        let causes: Vec<_> = steps.into_iter().map(|step| step.idle_because).collect();
        let too_new = Cause::TooNew(Version::V1_23);
        assert_eq!(
            causes,
            [Some(Cause::UnknownAction), Some(too_new), None, None]
        );
    }
}
