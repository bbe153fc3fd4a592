//! The shape of a row in the catalog of actions.

use super::value::ValueType;
use super::version::Version;
use crate::json::Node;

/// Something that a `command` can do, such as `sendInput`. Terminal calls it a `ShortcutAction`.
#[derive(Debug, PartialEq)]
pub struct ActionKind {
    pub name: &'static str,
    own_arguments: &'static [Argument],
    /// Arguments that several actions have in common, such as those that describe a new terminal.
    shared_arguments: &'static [Argument],
    /// At least one of these arguments must be given and not be empty.
    pub requires: &'static [&'static str],
    /// Older versions take the name for an unknown one, and drop the action.
    pub since: Version,
}

/// A key beside `action` in a `command` object.
#[derive(Debug, PartialEq)]
pub struct Argument {
    pub key: &'static str,
    pub value_type: ValueType,
    /// Older versions never read the key, so no value of it can do harm there.
    pub since: Version,
}

impl Argument {
    pub(super) const fn new(key: &'static str, value_type: ValueType) -> Self {
        Self {
            key,
            value_type,
            since: Version::OLDEST,
        }
    }

    #[allow(dead_code, reason = "a catalog need not have a dated argument")]
    pub(super) const fn since(self, since: Version) -> Self {
        Self { since, ..self }
    }
}

impl ActionKind {
    /// An action without arguments that every version has.
    pub(super) const fn new(name: &'static str) -> Self {
        Self {
            name,
            own_arguments: &[],
            shared_arguments: &[],
            requires: &[],
            since: Version::OLDEST,
        }
    }

    pub(super) const fn with(self, own_arguments: &'static [Argument]) -> Self {
        Self {
            own_arguments,
            ..self
        }
    }

    pub(super) const fn sharing(self, shared_arguments: &'static [Argument]) -> Self {
        Self {
            shared_arguments,
            ..self
        }
    }

    pub(super) const fn requiring(self, requires: &'static [&'static str]) -> Self {
        Self { requires, ..self }
    }

    pub(super) const fn since(self, since: Version) -> Self {
        Self { since, ..self }
    }

    /// The key and type of each argument, whatever its first version.
    pub fn arguments(&self) -> impl Iterator<Item = (&'static str, ValueType)> + use<> {
        self.all_arguments()
            .map(|argument| (argument.key, argument.value_type))
    }

    /// The arguments that `version` reads.
    pub fn arguments_in(
        &self,
        version: Version,
    ) -> impl Iterator<Item = &'static Argument> + use<> {
        self.all_arguments()
            .filter(move |argument| argument.since <= version)
    }

    /// The argument under `key`, whatever its first version.
    pub fn argument(&self, key: &str) -> Option<&'static Argument> {
        self.all_arguments().find(|argument| argument.key == key)
    }

    fn all_arguments(&self) -> impl Iterator<Item = &'static Argument> + use<> {
        self.own_arguments.iter().chain(self.shared_arguments)
    }

    /// Whether `command` has an argument that this action cannot do without.
    pub fn is_satisfied_by(&self, command: Node<'_>) -> bool {
        if self.requires.is_empty() {
            return true;
        }
        let mut given = self.requires.iter().filter_map(|key| command.get(key));
        given.any(|value| !matches!(value.source(), "null" | "\"\"" | "[]"))
    }
}

/// An action with a dated value and a dated argument, which no change to the catalog affects.
#[cfg(test)]
pub(super) static DATED_ACTION: ActionKind = {
    use super::value::choices;

    ActionKind::new("dated").with(&[
        Argument::new(
            "mode",
            ValueType::Choice(choices!["old", "new" since V1_23]),
        ),
        Argument::new("count", ValueType::Uint).since(Version::V1_24),
    ])
};
