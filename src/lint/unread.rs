//! Why Terminal passes over a key.
//!
//! Terminal asks an object for the keys that it knows and never looks at the rest, so none of
//! this gives a warning there (`Profile::LayerJson` in `Profile.cpp`).

use std::collections::HashSet;

use super::check::Check;
use super::suggest::{known_keys, meant, misspellings_behind, stray_argument};
use crate::json::{FaultKind, Node, NodeId};
use crate::terminal::load::{Action, Parent};
use crate::terminal::{Fragment, Setting, Version, catalog};

pub struct UnreadKey<'a> {
    pub member: Node<'a>,
    pub parent: Parent,
    pub reason: Reason,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Reason {
    Unknown,
    /// The key means something elsewhere. This part of a sentence says why it does not here.
    Ignored(&'static str),
    /// A later version of Terminal reads it.
    TooNew {
        since: Version,
        /// A key for the same setting that every version reads.
        older_key: Option<&'static str>,
    },
    /// It is an older font key beside `font`.
    Silenced(&'static Setting),
}

/// The keys that Terminal passes over and that no error accounts for.
pub fn unread_keys<'a>(check: &Check<'a>) -> Vec<UnreadKey<'a>> {
    if check.fragment.unread.is_empty() || yields_nothing(check.fragment) {
        return Vec::new();
    }
    let explained = members_behind_losses(check);
    let mut keys = Vec::new();
    for unread in &check.fragment.unread {
        let member = check.node(unread.node);
        if !explained.contains(&unread.node) && !is_for_others(&member.key()) {
            keys.push(UnreadKey {
                member,
                parent: unread.parent,
                reason: reason(&member.key(), unread.parent, check.fragment.version),
            });
        }
    }
    keys
}

/// Whether `key` is a note for people, such as `//` or `_comment`, or a key that is commented out.
pub fn is_note(key: &str) -> bool {
    let word = key.trim_start_matches(['$', '@']);
    let word = word.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
    let words = ["comment", "comments", "note", "notes"];
    key.starts_with(['/', '#', '_']) || words.iter().any(|note| note.eq_ignore_ascii_case(word))
}

/// Whether Terminal was never meant to read `key`. WSL marks the profiles that it writes.
fn is_for_others(key: &str) -> bool {
    is_note(key) || matches!(key, "wsl.distribution-type" | "wsl.distribution-version")
}

/// Whether the file has no item, and neither a loss nor a broken tree to account for that.
///
/// Such a file gets one error, and its keys need no warnings of their own.
pub fn yields_nothing(fragment: &Fragment) -> bool {
    let breaks_the_tree = |kind: FaultKind| kind.derails() && kind != FaultKind::NoValue;
    let mut faults = fragment.json.faults().iter();
    fragment.is_empty()
        && fragment.losses.is_empty()
        && !faults.any(|fault| breaks_the_tree(fault.kind))
}

/// The members whose spelling or place is the cause of a loss. The loss's error names them.
fn members_behind_losses(check: &Check<'_>) -> HashSet<NodeId> {
    let mut members = HashSet::new();
    for loss in check.losses() {
        let node = check.node(loss.node);
        for misspelling in misspellings_behind(loss, node) {
            members.insert(misspelling.member.id());
        }
        if let Some(argument) = stray_argument(loss, node) {
            members.insert(argument.id());
        }
    }
    members
}

fn reason(key: &str, parent: Parent, version: Version) -> Reason {
    if let Some(explanation) = why_not_here(key, parent) {
        return Reason::Ignored(explanation);
    }
    let too_new = |since, older_key| Reason::TooNew { since, older_key };
    // For each kind of object, the loader has few reasons to pass over a key that a catalog has.
    match parent {
        Parent::Profile => match catalog::find(None, key) {
            Some(known) if known.is_older => Reason::Silenced(known.setting),
            Some(known) => too_new(known.setting.since, known.setting.older_key),
            None => Reason::Unknown,
        },
        Parent::Action if key == "description" => too_new(Action::DESCRIPTION_SINCE, None),
        Parent::Arguments(kind) => match kind.argument(key) {
            Some(argument) if version < argument.since => too_new(argument.since, None),
            Some(_) => Reason::Ignored("with a \"type\", what opens is no terminal"),
            None => Reason::Unknown,
        },
        _ => Reason::Unknown,
    }
}

/// Explains a key that Terminal reads elsewhere, or here only in another form.
fn why_not_here(key: &str, parent: Parent) -> Option<&'static str> {
    let explanation = match (parent, key) {
        (Parent::Action, "keys") => {
            "a fragment cannot bind keys. Users bind an action by its \"id\""
        }
        // `SettingsLoader::_parseFragment` in `CascadiaSettingsSerialization.cpp` reads neither
        // the global settings nor the defaults.
        (Parent::Root, _) if meant(key, known_keys(parent)).is_none() => {
            "a fragment holds only \"profiles\", \"schemes\" and \"actions\". \
             Global settings belong to the user"
        }
        (Parent::Profiles, "defaults") => {
            "a fragment cannot set defaults for all profiles. Put these settings into each profile"
        }
        // `SettingsLoader::_parseProfile`, in the same file, overwrites it.
        (Parent::Profile, "source") => "it sets the source to the app folder's name",
        (Parent::Profile | Parent::Unfocused, Setting::SCHEME) => {
            "it must be a name, or { \"dark\": …, \"light\": … }"
        }
        (Parent::Unfocused, _) if key == Setting::FONT || catalog::find(None, key).is_some() => {
            "only colors, cursor, opacity and background can differ when unfocused"
        }
        // `ColorScheme::_layerJson` in `ColorScheme.cpp` stops at the sixteenth color.
        (Parent::Scheme, "magenta" | "brightMagenta") => {
            "it stands in for purple, which this scheme has"
        }
        (Parent::Action, "command") => "a group runs no command of its own",
        (Parent::Action, "name") => "it must be a string",
        // `NewTerminalArgs::FromJson` in `ActionArgs.h` has a key for it, and never reads that.
        (Parent::Arguments(_), "appendCommandLine") => {
            "only wt's own command line can append. Write the whole \"commandline\""
        }
        _ => return None,
    };
    Some(explanation)
}
