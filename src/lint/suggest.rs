//! What a wrong word was meant to be.

use std::cmp::Reverse;

use super::problem::Certainty;
use crate::color::Slot;
use crate::json::Node;
use crate::terminal::load::{Action, Cause, Dropped, List, Loss, Parent};
use crate::terminal::{Setting, Version, catalog};

/// No key or choice is longer, and comparing two words takes quadratic time.
const LONGEST_WORD: usize = 64;
/// No real item has more members, and each one costs a comparison.
const MOST_MEMBERS: usize = 128;

/// The candidate that `word` is a misspelling of.
///
/// Letter case is free. Beyond that, one edit is allowed for every four characters, up to three.
/// The answer is certain only if one candidate alone differs in nothing but case:
/// `commandLine` is certainly `commandline`, `nmae` may be `name`, and `size` is not `icon`.
pub fn meant<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<(&'a str, Certainty)> {
    if word.len() > LONGEST_WORD {
        return None;
    }
    let word = word.to_lowercase();
    let most_edits = (word.chars().count() / 4).min(3);
    let mut by_distance = Vec::new();
    for candidate in candidates {
        // The lengths rule out most candidates, far more cheaply than the distance does.
        if candidate.len().abs_diff(word.len()) <= most_edits + 1 {
            let distance = strsim::osa_distance(&word, &candidate.to_lowercase());
            by_distance.push((distance, candidate));
        }
    }
    by_distance.sort_unstable();
    by_distance.dedup();
    match *by_distance {
        [(0, only)] | [(0, only), (1.., _), ..] => Some((only, Certainty::Certain)),
        [(distance, nearest), ..] if distance <= most_edits => Some((nearest, Certainty::Guess)),
        _ => None,
    }
}

/// A member whose key was probably meant to be `key`.
#[derive(Clone, Copy)]
pub struct Misspelling<'a> {
    pub member: Node<'a>,
    pub key: &'static str,
    pub certainty: Certainty,
}

/// The likeliest misspelling of `key` in `object`, if the object lacks that key.
///
/// A key that `is_known` means what it says: `command` is no misspelling of `commands`.
pub fn misspelling_of<'a>(
    key: &'static str,
    object: Node<'a>,
    is_known: impl Fn(&str) -> bool,
) -> Option<Misspelling<'a>> {
    if object.get(key).is_some() {
        return None;
    }
    let members = object.members().take(MOST_MEMBERS);
    members
        .filter(|member| !is_known(&member.key()))
        .filter_map(|member| {
            let (_, certainty) = meant(&member.key(), [key])?;
            Some(Misspelling {
                member,
                key,
                certainty,
            })
        })
        .max_by_key(|misspelling| misspelling.certainty)
}

/// Whether a profile has neither `key` nor a misspelling of it, which would be reported by itself.
pub fn profile_lacks(profile: Node<'_>, key: &'static str) -> bool {
    if let Some(member) = profile.get(key) {
        // `"guid": null` is as if the key were not there.
        return key == "guid" && member.source() == "null";
    }
    let is_known = |key: &str| catalog::find(None, key).is_some() || NESTED_KEYS.contains(&key);
    misspelling_of(key, profile, is_known).is_none()
}

/// The misspelled keys in `object` that made Terminal miss what it requires, in the text's order.
pub fn misspellings_behind<'a>(loss: &Loss, object: Node<'a>) -> Vec<Misspelling<'a>> {
    let (parent, missing_keys) = match &loss.cause {
        Cause::NoIdentity => (Parent::Profile, vec!["name", "guid", "updates"]),
        Cause::NoName if loss.dropped == Dropped::Item(List::Schemes) => {
            (Parent::Scheme, vec!["name"])
        }
        Cause::NoName => (Parent::Action, vec!["name"]),
        Cause::MissingColors(slots) => (Parent::Scheme, color_keys(slots.iter().copied())),
        Cause::NoId => (Parent::Action, vec!["id"]),
        Cause::NoCommand => (Parent::Action, vec!["command", "commands"]),
        Cause::MissingArgument(kind) => (Parent::Arguments(kind), kind.requires.to_vec()),
        _ => return Vec::new(),
    };
    let known = known_keys(parent);
    let mut found: Vec<_> = missing_keys
        .into_iter()
        .filter_map(|key| misspelling_of(key, object, |key| known.contains(&key)))
        .collect();
    // One member can be near several keys. It is taken for the surest.
    found.sort_by_key(|misspelling| (misspelling.member.id(), Reverse(misspelling.certainty)));
    found.dedup_by_key(|misspelling| misspelling.member.id());
    found
}

/// The required argument that was written beside `command` instead of inside it.
pub fn stray_argument<'a>(loss: &Loss, command: Node<'a>) -> Option<Node<'a>> {
    let Cause::MissingArgument(kind) = loss.cause else {
        return None;
    };
    let action = command.parent()?;
    kind.requires.iter().find_map(|key| action.get(key))
}

/// The keys of a profile that hold several settings.
const NESTED_KEYS: [&str; 3] = [Setting::FONT, Setting::SCHEME, Setting::UNFOCUSED];

/// The keys that some version of Terminal reads in an object of this kind.
pub fn known_keys(parent: Parent) -> Vec<&'static str> {
    let all_settings = || catalog::ALL.iter().copied();
    match parent {
        Parent::Root => List::ALL.map(List::key).to_vec(),
        Parent::Profiles => vec!["list"],
        Parent::Profile => {
            let mut keys = setting_keys(all_settings(), None);
            keys.extend(NESTED_KEYS);
            keys
        }
        Parent::Unfocused => {
            let appearance = all_settings().filter(|setting| setting.is_appearance);
            let mut keys = setting_keys(appearance, None);
            keys.push(Setting::SCHEME);
            keys
        }
        Parent::Font => setting_keys(all_settings(), Some(Setting::FONT)),
        Parent::SchemePair => setting_keys(all_settings(), Some(Setting::SCHEME)),
        Parent::Scheme => {
            let mut keys = color_keys(Slot::all());
            keys.push("name");
            keys
        }
        Parent::Action => Action::KEYS.to_vec(),
        Parent::Arguments(kind) => {
            let arguments = kind.arguments().map(|(key, _)| key);
            arguments.chain(["action"]).collect()
        }
    }
}

/// The keys to suggest in an object of this kind. An argument that `version` lacks is none.
pub fn keys_to_suggest(parent: Parent, version: Version) -> Vec<&'static str> {
    let Parent::Arguments(kind) = parent else {
        return known_keys(parent);
    };
    let arguments = kind.arguments_in(version).map(|argument| argument.key);
    arguments.chain(["action"]).collect()
}

/// The keys that `settings` have in the object `holder`, or with `None` in the profile itself.
fn setting_keys(
    settings: impl Iterator<Item = &'static Setting>,
    holder: Option<&str>,
) -> Vec<&'static str> {
    let mut keys = Vec::new();
    for setting in settings {
        let (own_holder, key) = setting.place();
        if own_holder == holder {
            keys.push(key);
        }
        // Older keys are never nested: `fontSize` stands beside `font`.
        if holder.is_none() {
            keys.extend(setting.older_key);
        }
    }
    keys
}

fn color_keys(slots: impl Iterator<Item = Slot>) -> Vec<&'static str> {
    let mut keys = Vec::new();
    for slot in slots {
        keys.push(slot.key());
        keys.extend(slot.alias());
    }
    keys
}

#[cfg(test)]
mod tests {
    use super::Certainty::{Certain, Guess};
    use super::*;

    #[test]
    fn case_is_certain_a_typo_is_a_guess_and_another_word_is_neither() {
        let keys = ["commandline", "icon", "name"];
        assert_eq!(meant("commandLine", keys), Some(("commandline", Certain)));
        assert_eq!(meant("comand_line", keys), Some(("commandline", Guess)));
        assert_eq!(meant("nmae", keys), Some(("name", Guess)));
        assert_eq!(meant("size", keys), None);
    }

    #[test]
    fn case_is_a_guess_if_two_candidates_differ_only_in_it() {
        assert_eq!(meant("NIGHT", ["Night", "night"]), Some(("Night", Guess)));
    }
}
