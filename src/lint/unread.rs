//! Why Terminal passes over a key.
//!
//! Terminal asks an object for the keys that it knows and never looks at the rest, so none of
//! this gives a warning there (`Profile::LayerJson` in `Profile.cpp`).

use std::collections::HashSet;

use super::check::Check;
use super::suggest::{known_keys, meant, misspellings_behind, stray_argument};
use crate::json::{FaultKind, Node, NodeId};
use crate::terminal::load::Parent;
use crate::terminal::{Fragment, Setting, catalog};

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
    TooNew(&'static Setting),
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
        if !explained.contains(&unread.node) {
            let member = check.node(unread.node);
            keys.push(UnreadKey {
                member,
                parent: unread.parent,
                reason: reason(&member.key(), unread.parent),
            });
        }
    }
    keys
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

fn reason(key: &str, parent: Parent) -> Reason {
    if let Some(explanation) = why_not_here(key, parent) {
        return Reason::Ignored(explanation);
    }
    if parent != Parent::Profile {
        return Reason::Unknown;
    }
    // There are only two reasons for the loader to pass over a key that the catalog has.
    match catalog::find(None, key) {
        Some(known) if known.is_older => Reason::Silenced(known.setting),
        Some(known) => Reason::TooNew(known.setting),
        None => Reason::Unknown,
    }
}

/// Explains a key that Terminal reads elsewhere, or here only in another form.
fn why_not_here(key: &str, parent: Parent) -> Option<&'static str> {
    let explanation = match (parent, key) {
        (Parent::Root, "keybindings") | (Parent::Action, "keys") => {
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
        _ => return None,
    };
    Some(explanation)
}
