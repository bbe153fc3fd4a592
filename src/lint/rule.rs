//! What a rule is.

use super::check::Check;
use super::problem::Severity;

/// One kind of problem: what it is called, what it costs, and how it is found.
pub struct Rule {
    /// Promised for good: scripts match on it.
    pub code: &'static str,
    pub severity: Severity,
    pub topic: Topic,
    pub needs: Needs,
    /// One sentence for the list of rules.
    pub summary: &'static str,
    /// Searches one file. A rule that only puts the loader's losses into words has no search:
    /// [`super::losses`] calls its handler.
    pub search: Option<fn(&mut Check<'_>)>,
}

impl Rule {
    /// Orders the problems that start at one place, and the rules in the manual.
    pub fn rank(&self) -> (Topic, Severity, &'static str) {
        (self.topic, self.severity, self.code)
    }
}

/// What must be at hand for a rule to be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Needs {
    /// Only the file's name, bytes and tokens.
    Text,
    /// A tree whose shape is certain. After a missing bracket it is only a guess.
    Tree,
    /// Such a tree, and the release that users would upgrade from.
    PreviousRelease,
}

/// What a rule is about, from the file's bytes outward to the user's PC.
///
/// Of two problems at one place, the one with the earlier topic is listed and fixed first, since
/// mending it often settles the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Topic {
    Encoding,
    Placement,
    Syntax,
    Comments,
    Escapes,
    Shape,
    Values,
    Names,
    RequiredKeys,
    UnreadKeys,
    RepeatedKeys,
    Identity,
    Updates,
    Commandline,
    Portability,
    Schemes,
    Actions,
    Media,
    LoadOrder,
    User,
    Upgrade,
}
