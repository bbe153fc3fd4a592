//! Keys that Terminal passes over.

use crate::json::{Kind, Node};
use crate::lint::check::Check;
use crate::lint::correction::correction;
use crate::lint::edits::{is_font_setting, move_into_font};
use crate::lint::problem::{Certainty, Severity};
use crate::lint::quote::quoted;
use crate::lint::rule::{Needs, Rule, Topic};
use crate::lint::suggest::{keys_to_suggest, meant};
use crate::lint::unread::Reason;
use crate::terminal::load::Parent;
use crate::terminal::{Setting, ValueType, Version, action_catalog, catalog};

/// Up to this many members, a look through an object costs too little to be rationed.
const SMALL_OBJECT: usize = 100;

pub static UNKNOWN_KEY: Rule = Rule {
    code: "unknown-key",
    severity: Severity::Warning,
    topic: Topic::UnreadKeys,
    needs: Needs::Tree,
    summary: "Terminal knows no such key. The nearest one is suggested.",
    search: Some(unknown_key),
};

fn unknown_key(check: &mut Check<'_>) {
    for unread in check.unread_keys().iter() {
        if unread.reason != Reason::Unknown {
            continue;
        }
        match font_setting_outside_font(&unread.member.key(), unread.parent) {
            Some(setting) => report_outside_font(check, unread.member, setting),
            None => report_unknown(check, unread.member, unread.parent),
        }
    }
}

/// The setting that a profile's `size` or `font.size` stands for.
fn font_setting_outside_font(key: &str, parent: Parent) -> Option<&'static Setting> {
    if parent != Parent::Profile {
        return None;
    }
    let inner_key = key.strip_prefix("font.").unwrap_or(key);
    Some(catalog::find(Some(Setting::FONT), inner_key)?.setting)
}

fn report_outside_font(check: &mut Check<'_>, member: Node<'_>, setting: &'static Setting) {
    let (_, inner_key) = setting.place();
    let message = format!(
        "Terminal ignores the unknown key {}. It belongs inside \"font\", as \"{inner_key}\".",
        quoted(&member.key())
    );
    let problem = check.report(&UNKNOWN_KEY, member.head(), message);
    problem.offer(
        Certainty::Guess,
        "Move it into \"font\"",
        member,
        |member| move_into_font(member, setting),
    );
}

fn report_unknown(check: &mut Check<'_>, member: Node<'_>, parent: Parent) {
    let key = member.key();
    let object = member.parent().unwrap_or(member);
    // A suggestion takes a look through the object, to see whether it has that key already.
    let is_small = || object.members().nth(SMALL_OBJECT).is_none();
    let suggestion = if check.may_suggest(&UNKNOWN_KEY) || is_small() {
        meant(&key, keys_to_suggest(parent, check.fragment.version))
    } else {
        None
    };
    let cure = match suggestion {
        Some((known, _)) => format!("Did you mean \"{known}\"?"),
        None => "Remove it, or check its spelling.".into(),
    };
    let message = format!("Terminal ignores the unknown key {}. {cure}", quoted(&key));
    let version = check.fragment.version;
    let problem = check.report(&UNKNOWN_KEY, member.head(), message);
    if let Some((known, certainty)) = suggestion
        && object.get(known).is_none()
    {
        let is_certain =
            certainty == Certainty::Certain && is_safe_to_rename(member, parent, known, version);
        problem.offer_rename(Certainty::certain_if(is_certain), member, known);
    } else {
        problem.offer_removal(member);
    }
}

/// Whether the item still loads, under the same GUID, once Terminal reads this member as `key`.
///
/// `"Opacity": "half"` does no harm today. Spelled right, it would drop the profile.
fn is_safe_to_rename(member: Node<'_>, parent: Parent, key: &str, version: Version) -> bool {
    match (parent, key) {
        (Parent::Profile, "guid" | "updates") => false,
        (Parent::Profile, Setting::FONT) if member.parent().is_some_and(has_older_font_key) => {
            false
        }
        (Parent::Action, "id" | "iterateOn") if member.is(Kind::Null) => false,
        (Parent::Root | Parent::Profiles, _) | (Parent::Action, "command" | "commands") => true,
        (Parent::Profile | Parent::Unfocused, Setting::FONT | Setting::SCHEME) => {
            // A string is a scheme's name, or else it has a certain fix as the font's face.
            member.is(Kind::String) || all_settings_fit(member, Some(key), version)
        }
        (Parent::Profile | Parent::Unfocused, Setting::UNFOCUSED) => {
            all_settings_fit(member, None, version)
        }
        _ => type_of(parent, key).is_some_and(|value_type| fits(member, value_type, version)),
    }
}

/// The type that Terminal expects under `key`.
fn type_of(parent: Parent, key: &str) -> Option<ValueType> {
    match parent {
        Parent::Root | Parent::Profiles => None,
        Parent::Profile | Parent::Unfocused => setting_type(None, key),
        Parent::Font => setting_type(Some(Setting::FONT), key),
        Parent::Scheme => Some(ValueType::Color),
        Parent::Action if key == "iterateOn" => Some(action_catalog::ITERATE_ON),
        Parent::SchemePair | Parent::Action => Some(ValueType::Text),
        Parent::Arguments(kind) => Some(kind.argument(key)?.value_type),
    }
}

fn setting_type(holder: Option<&str>, key: &str) -> Option<ValueType> {
    let known = catalog::find(holder, key)?;
    if known.is_older {
        Some(known.setting.older_type())
    } else {
        Some(known.setting.value_type)
    }
}

fn all_settings_fit(object: Node<'_>, holder: Option<&str>, version: Version) -> bool {
    object.is(Kind::Object)
        && object.members().all(|member| {
            let value_type = setting_type(holder, &member.key());
            value_type.is_none_or(|value_type| fits(member, value_type, version))
        })
}

/// Whether Terminal takes the value, at the latest after a certain fix.
fn fits(node: Node<'_>, value_type: ValueType, version: Version) -> bool {
    if value_type.read(node, version).is_ok() {
        return true;
    }
    let correction = correction(value_type, node, version);
    correction.is_some_and(|correction| correction.certainty == Certainty::Certain)
}

/// Any `font` would silence such a key (`FontConfig::LayerJson` in `FontConfig.cpp`).
fn has_older_font_key(profile: Node<'_>) -> bool {
    catalog::ALL
        .iter()
        .filter(|setting| is_font_setting(setting))
        .filter_map(|setting| setting.older_key)
        .any(|key| profile.get(key).is_some())
}

pub static IGNORED_KEY: Rule = Rule {
    code: "ignored-key",
    severity: Severity::Warning,
    topic: Topic::UnreadKeys,
    needs: Needs::Tree,
    summary: "The key means something elsewhere but not here: global settings, \
              `profiles.defaults`, `source`, `keys`.",
    search: Some(ignored_key),
};

fn ignored_key(check: &mut Check<'_>) {
    for unread in check.unread_keys().iter() {
        let Reason::Ignored(explanation) = unread.reason else {
            continue;
        };
        let member = unread.member;
        let message = format!("Terminal ignores {}: {explanation}.", quoted(&member.key()));
        let problem = check.report(&IGNORED_KEY, member.head(), message);
        problem.offer_removal(member);
    }
}

pub static KEY_TOO_NEW: Rule = Rule {
    code: "key-too-new",
    severity: Severity::Warning,
    topic: Topic::UnreadKeys,
    needs: Needs::Tree,
    summary: "The chosen version of Terminal does not know this key yet, and ignores it.",
    search: Some(key_too_new),
};

fn key_too_new(check: &mut Check<'_>) {
    for unread in check.unread_keys().iter() {
        let Reason::TooNew { since, older_key } = unread.reason else {
            continue;
        };
        let item = match unread.parent {
            Parent::Action | Parent::Arguments(_) => "action",
            _ => "profile",
        };
        let message = format!(
            "Terminal {} ignores {}, which needs {since}. The rest of the {item} loads.",
            check.fragment.version,
            quoted(&unread.member.key())
        );
        let problem = check.report(&KEY_TOO_NEW, unread.member.head(), message);
        if let Some(older_key) = older_key {
            problem.offer_rename(Certainty::Guess, unread.member, older_key);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::testing::{Case, scheme};
    use crate::terminal::Guid;

    #[test]
    fn letter_case_is_fixed() {
        Case::profile(r#"«"commandLine"»: "a""#)
            .fires(&UNKNOWN_KEY, r#"Did you mean "commandline"?"#)
            .fixes_to(r#""commandline": "a""#);
        Case::profile(r#""font": {«"Size"»: "9"}"#)
            .fires(&UNKNOWN_KEY, r#"Did you mean "size"?"#)
            .fixes_to(r#""font": {"size": "9"}"#);
        let misspelled = scheme("x").replace(r#""cursorColor""#, r#"«"cursorcolor"»"#);
        Case::list("schemes", &misspelled)
            .fires(&UNKNOWN_KEY, r#"Did you mean "cursorColor"?"#)
            .fixes_to(&scheme("x"));
    }

    #[test]
    fn a_typo_or_a_font_key_outside_font_gets_a_guess() {
        Case::profile(r#"«"colourScheme"»: "CGA""#)
            .fires(&UNKNOWN_KEY, r#"Did you mean "colorScheme"?"#)
            .guesses(r#""colorScheme": "CGA""#);
        Case::profile(r#"«"font.size"»: 9"#)
            .fires(&UNKNOWN_KEY, r#"inside "font""#)
            .guesses(r#""font": { "size": 9 }"#);
    }

    #[test]
    fn the_schema_and_keys_with_dots_are_known() {
        Case::profile(r#""experimental.retroTerminalEffect": true"#).is_fine_by(&UNKNOWN_KEY);
        let case = Case::file(r#"{"$schema": "", "profiles": [{"name": "A"}]}"#);
        case.is_fine_by(&UNKNOWN_KEY);
        case.is_fine_by(&IGNORED_KEY);
    }

    #[test]
    fn no_certain_rename_changes_a_guid_or_drops_a_profile() {
        let guid = format!(r#""{}""#, Guid::for_user("other"));
        for (typed, key, rest) in [
            ("GUID", "guid", guid.as_str()),
            ("Font", "font", r#"{}, "fontFace": "X""#),
            ("Opacity", "opacity", r#""half""#),
            ("Font", "font", r#"{"size": "big"}"#),
        ] {
            Case::profile(&format!(r#"«"{typed}"»: {rest}"#))
                .fires(&UNKNOWN_KEY, &format!(r#"Did you mean "{key}"?"#))
                .guesses(&format!(r#""{key}": {rest}"#));
        }
    }

    #[test]
    fn keys_that_belong_elsewhere_are_explained() {
        Case::file(r#"{«"themes"»: [], "profiles": [{"name": "A"}]}"#)
            .fires(&IGNORED_KEY, "Global settings")
            .guesses(r#"{"profiles": [{"name": "A"}]}"#);
        Case::profile(r#"«"source"»: "Mine""#).fires(&IGNORED_KEY, "the app folder's name");
        Case::profile(r#"«"colorScheme"»: 5"#).fires(&IGNORED_KEY, "must be a name");
        Case::command(r#""find", «"keys"»: "f3""#).fires(&IGNORED_KEY, "cannot bind keys");
        Case::profile(r#""unfocusedAppearance": {«"padding"»: 4}"#)
            .fires(&IGNORED_KEY, "when unfocused");
        Case::profile(r#""unfocusedAppearance": {"opacity": 4}"#).is_fine_by(&IGNORED_KEY);
    }

    #[test]
    fn a_newer_argument_names_its_version_and_is_not_suggested() {
        let copy = |key: &str| Case::command(&format!(r#"{{"action": "copy", «"{key}"»: true}}"#));
        copy("withControlSequences").is_fine_by(&KEY_TOO_NEW);
        copy("withControlSequences")
            .version("1.22")
            .fires(&KEY_TOO_NEW, "needs 1.23. The rest of the action");
        copy("withControlSequence")
            .version("1.22")
            .fires(&UNKNOWN_KEY, "Remove it");
        Case::command(r#""find", «"description"»: "x""#)
            .version("1.21")
            .fires(&KEY_TOO_NEW, "needs 1.22");
    }

    #[test]
    fn arguments_that_are_never_read_are_explained() {
        Case::command(r#"{"action": "newTab", «"appendCommandLine"»: 1}"#)
            .fires(&IGNORED_KEY, "wt's own command line");
        Case::command(r#"{"action": "newTab", "type": "snippets", «"profile"»: 1}"#)
            .fires(&IGNORED_KEY, "no terminal");
    }

    #[test]
    fn keybindings_are_read_as_actions() {
        Case::list("keybindings", r#"{"id": "x", "command": "find"}"#).is_fine_by(&IGNORED_KEY);
        let items = r#"{"id": "x", "command": "find"}, {"id": "x", «"keys"»: "f3"}"#;
        Case::list("keybindings", items).fires(&IGNORED_KEY, "cannot bind keys");
    }

    #[test]
    fn a_newer_key_names_its_version() {
        let case = Case::profile(r#"«"rightClickContextMenu"»: true"#);
        case.is_fine_by(&KEY_TOO_NEW);
        case.version("1.22")
            .fires(&KEY_TOO_NEW, "needs 1.23")
            .guesses(r#""experimental.rightClickContextMenu": true"#);
    }
}
