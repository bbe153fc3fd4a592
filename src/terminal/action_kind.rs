//! The shape of a row in the catalog of actions.

use super::value::ValueType;
use super::version::Version;
use crate::json::{Kind, Node};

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
    /// Terminal reads it, but it is only for Terminal's own use. So it is never offered.
    is_internal: bool,
}

impl Argument {
    pub(super) const fn new(key: &'static str, value_type: ValueType) -> Self {
        Self {
            key,
            value_type,
            since: Version::OLDEST,
            is_internal: false,
        }
    }

    pub(super) const fn internal(self) -> Self {
        Self {
            is_internal: true,
            ..self
        }
    }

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

    /// The key and type of each argument that an author can use, whatever its first version.
    pub fn arguments(&self) -> impl Iterator<Item = (&'static str, ValueType)> + use<> {
        self.offered_arguments()
            .map(|argument| (argument.key, argument.value_type))
    }

    /// The arguments that an author can use in `version`.
    pub fn arguments_in(
        &self,
        version: Version,
    ) -> impl Iterator<Item = &'static Argument> + use<> {
        self.offered_arguments()
            .filter(move |argument| argument.since <= version)
    }

    /// The argument under `key`, whatever its first version.
    pub fn argument(&self, key: &str) -> Option<&'static Argument> {
        self.all_arguments().find(|argument| argument.key == key)
    }

    /// Whether `argument` is one of those that it has in common with other actions.
    pub(super) fn shares(&self, argument: &Argument) -> bool {
        let mut shared = self.shared_arguments.iter();
        shared.any(|shared| shared.key == argument.key)
    }

    /// The steps that `command` runs, if this kind has any. One alone counts as a list of one
    /// (`ConversionTrait<std::vector<T>>::FromJson` in JsonUtils.h).
    pub fn steps_of<'a>(&self, command: Node<'a>) -> Vec<Node<'a>> {
        match self.steps_key().and_then(|key| command.get(key)) {
            Some(list) if list.is(Kind::List) => list.children().collect(),
            only => only.into_iter().collect(),
        }
    }

    /// The key of the argument that holds its steps, if it runs other commands.
    pub fn steps_key(&self) -> Option<&'static str> {
        let mut arguments = self.own_arguments.iter();
        let steps = arguments.find(|argument| argument.value_type == ValueType::Steps)?;
        Some(steps.key)
    }

    fn offered_arguments(&self) -> impl Iterator<Item = &'static Argument> + use<> {
        self.all_arguments()
            .filter(|argument| !argument.is_internal)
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
        given.any(|value| !matches!(value.source(), "null" | "\"\""))
    }
}
