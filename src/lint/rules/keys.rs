//! Keys that Terminal passes over.

use super::missing::explained_keys;
use super::shape::finds_nothing;
use super::value::correction;
use crate::color::Slot;
use crate::json::{Edit, Kind, Node};
use crate::lint::check::Check;
use crate::lint::problem::{Certainty, Rule, Severity, quoted};
use crate::lint::spelling::meant;
use crate::terminal::load::{Action, List, Parent};
use crate::terminal::{Setting, ValueType, Version, action_catalog, catalog};

pub static UNKNOWN_KEY: Rule = Rule {
    code: "unknown-key",
    severity: Severity::Warning,
    summary: "Terminal knows no such key. The nearest one is suggested.",
    check: |check| {
        for (member, parent, _) in unread(check).filter(|(.., why)| *why == Why::Unknown) {
            report_unknown(check, member, parent);
        }
    },
};

pub static IGNORED_KEY: Rule = Rule {
    code: "ignored-key",
    severity: Severity::Warning,
    summary: "The key means something elsewhere but not here: global settings, `profiles.defaults`, `source`, `keys`.",
    check: |check| {
        for (member, _, why) in unread(check) {
            let Why::Ignored(cause) = why else { continue };
            check
                .report(
                    member.head(),
                    format!("Terminal ignores {}: {cause}.", quoted(&member.key())),
                )
                .offer_removal(member);
        }
    },
};

pub static KEY_TOO_NEW: Rule = Rule {
    code: "key-too-new",
    severity: Severity::Warning,
    summary: "The chosen version of Terminal does not know this key yet, and ignores it.",
    check: |check| {
        for (member, _, why) in unread(check) {
            let Why::TooNew(setting) = why else { continue };
            let (version, since) = (check.fragment.version, setting.since);
            let message = format!(
                "Terminal {version} ignores \"{}\", which needs {since}. The rest of the profile loads.",
                setting.key
            );
            let problem = check.report(member.head(), message);
            if let Some(older_key) = setting.older_key {
                problem.offer_rename(Certainty::Guess, member, older_key);
            }
        }
    },
};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Why {
    Unknown,
    Ignored(&'static str),
    TooNew(&'static Setting),
    /// An older font key beside `font`.
    Silenced(&'static Setting),
}

/// The keys that Terminal passes over and that no error accounts for, each with the reason.
pub(super) fn unread<'a>(
    check: &Check<'a>,
) -> impl Iterator<Item = (Node<'a>, Parent, Why)> + use<'a> {
    let (fragment, json) = (check.fragment, check.json);
    let unread = if finds_nothing(fragment) {
        &[][..]
    } else {
        &fragment.unread
    };
    let explained = if unread.is_empty() {
        Default::default()
    } else {
        explained_keys(check)
    };
    unread
        .iter()
        .filter(move |it| !explained.contains(&it.node))
        .map(move |it| {
            let member = json.node(it.node);
            (member, it.parent, why(member, it.parent))
        })
}

fn why(member: Node<'_>, parent: Parent) -> Why {
    let key = member.key();
    let known = catalog::find(None, &key);
    Why::Ignored(match (parent, key.as_ref()) {
        (Parent::Root, "keybindings") | (Parent::Action, "keys") => {
            "a fragment cannot bind keys. Users bind an action by its \"id\""
        }
        (Parent::Root, _) if meant(&key, known_keys(parent)).is_none() => {
            "a fragment holds only \"profiles\", \"schemes\" and \"actions\". Global settings belong to the user"
        }
        (Parent::Profiles, "defaults") => {
            "a fragment cannot set defaults for all profiles. Put these settings into each profile"
        }
        (Parent::Profile, "source") => "it sets the source to the app folder's name",
        (Parent::Profile | Parent::Unfocused, Setting::SCHEME) => {
            "it must be a name, or { \"dark\": …, \"light\": … }"
        }
        (Parent::Unfocused, _) if known.is_some() || key == Setting::FONT => {
            "only colors, cursor, opacity and background can differ when unfocused"
        }
        (Parent::Scheme, "magenta" | "brightMagenta") => {
            "it stands in for purple, which this scheme has"
        }
        (Parent::Action, "command") => "a group runs no command of its own",
        (Parent::Profile, _) => {
            return known.map_or(Why::Unknown, |key| {
                if key.is_older {
                    Why::Silenced(key.setting)
                } else {
                    Why::TooNew(key.setting)
                }
            });
        }
        _ => return Why::Unknown,
    })
}

pub(super) fn known_keys(parent: Parent) -> Vec<&'static str> {
    let settings = |holder: Option<&'static str>, appearance_only: bool| {
        let settings = catalog::ALL
            .iter()
            .filter(move |setting| setting.is_appearance || !appearance_only);
        let older = settings
            .clone()
            .filter_map(move |setting| setting.older_key.filter(|_| holder.is_none()));
        settings
            .filter(move |setting| setting.place().0 == holder)
            .map(|setting| setting.place().1)
            .chain(older)
    };
    match parent {
        Parent::Root => List::ALL.map(List::key).into(),
        Parent::Profiles => vec!["list"],
        Parent::Profile => settings(None, false)
            .chain([Setting::FONT, Setting::SCHEME, Setting::UNFOCUSED])
            .collect(),
        Parent::Unfocused => settings(None, true).chain([Setting::SCHEME]).collect(),
        Parent::Font => settings(Some(Setting::FONT), false).collect(),
        Parent::SchemePair => settings(Some(Setting::SCHEME), false).collect(),
        Parent::Scheme => Slot::all()
            .flat_map(|slot| [Some(slot.key()), slot.alias()])
            .flatten()
            .chain(["name"])
            .collect(),
        Parent::Action => Action::KEYS.into(),
        Parent::Arguments(kind) => kind
            .arguments()
            .map(|(key, _)| key)
            .chain(["action"])
            .collect(),
    }
}

fn report_unknown(check: &mut Check<'_>, member: Node<'_>, parent: Parent) {
    let key = member.key();
    let ignores = format!("Terminal ignores the unknown key {}", quoted(&key));
    let in_font = catalog::find(
        Some(Setting::FONT),
        key.strip_prefix("font.").unwrap_or(&key),
    )
    .filter(|_| parent == Parent::Profile);
    if let Some(setting) = in_font.map(|key| key.setting) {
        let message = format!(
            "{ignores}. It belongs inside \"font\", as \"{}\".",
            setting.place().1
        );
        check.report(member.head(), message).offer(
            Certainty::Guess,
            "Move it into \"font\"",
            member,
            |member| move_into_font(member, setting),
        );
        return;
    }
    // Looking for the key among the siblings is linear, and a crowd of unknown keys would make it quadratic.
    let is_cheap = !check.is_crowded()
        || member
            .parent()
            .is_some_and(|object| object.members().nth(100).is_none());
    let suggestion = is_cheap.then(|| meant(&key, known_keys(parent))).flatten();
    let Some((known, certainty)) = suggestion else {
        return check
            .report(
                member.head(),
                format!("{ignores}. Remove it, or check its spelling."),
            )
            .offer_removal(member);
    };
    let version = check.fragment.version;
    let problem = check.report(
        member.head(),
        format!("{ignores}. Did you mean \"{known}\"?"),
    );
    match member.parent().and_then(|object| object.get(known)) {
        Some(_) => problem.offer_removal(member),
        None => problem.offer_rename(
            certainty.min(Certainty::when(is_safe_to_read(
                member, parent, known, version,
            ))),
            member,
            known,
        ),
    }
}

/// Whether the item still loads, under the same GUID, once Terminal reads this member as `key`.
fn is_safe_to_read(member: Node<'_>, parent: Parent, key: &str, version: Version) -> bool {
    let fits = |node: Node<'_>, value_type: ValueType| {
        value_type.read(node, version).is_ok()
            || correction(value_type, node, version).is_some_and(|(_, it)| it == Certainty::Certain)
    };
    let value_type = match (parent, key) {
        (Parent::Profile, "guid" | "updates") => return false,
        (Parent::Profile, Setting::FONT) if member.parent().is_some_and(has_older_font_key) => {
            return false;
        }
        (Parent::Root, _) | (Parent::Profiles, _) | (Parent::Action, "command" | "commands") => {
            return true;
        }
        (
            Parent::Profile | Parent::Unfocused,
            Setting::FONT | Setting::SCHEME | Setting::UNFOCUSED,
        ) => {
            let holder = (key != Setting::UNFOCUSED).then_some(key);
            let is_read_well = |inner: Node<'_>| {
                catalog::find(holder, &inner.key()).is_none_or(|it| fits(inner, type_under(it)))
            };
            return member.is(Kind::String) && holder.is_some()
                || member.is(Kind::Object) && member.members().all(is_read_well);
        }
        (Parent::Profile | Parent::Unfocused, _) => catalog::find(None, key).map(type_under),
        (Parent::Font, _) => catalog::find(Some(Setting::FONT), key).map(type_under),
        (Parent::Scheme, _) => Some(ValueType::Color),
        (Parent::Action, "iterateOn") => Some(action_catalog::ITERATE_ON),
        (Parent::Arguments(kind), _) => kind
            .arguments()
            .find(|(known, _)| *known == key)
            .map(|(_, value_type)| value_type),
        (Parent::SchemePair | Parent::Action, _) => Some(ValueType::Text),
    };
    value_type.is_some_and(|value_type| fits(member, value_type))
}

/// Any `font` would silence it.
fn has_older_font_key(profile: Node<'_>) -> bool {
    catalog::ALL
        .iter()
        .filter(|setting| setting.place().0 == Some(Setting::FONT))
        .any(|setting| {
            setting
                .older_key
                .is_some_and(|key| profile.get(key).is_some())
        })
}

fn type_under(key: catalog::Key) -> ValueType {
    if key.is_older {
        key.setting.older_type()
    } else {
        key.setting.value_type
    }
}

pub(super) fn move_into_font(member: Node<'_>, setting: &Setting) -> Vec<Edit> {
    let (Some(profile), Ok(value)) = (member.parent(), serde_json::from_str(member.source()))
    else {
        return Vec::new();
    };
    match profile.get(Setting::FONT) {
        Some(font) => [font.set(&[setting.place().1], &value), member.remove()].concat(),
        None => vec![
            member.rename(Setting::FONT),
            member.replace(&serde_json::json!({ setting.place().1: value })),
        ],
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::testing::{Case, scheme};

    #[test]
    fn letter_case_is_fixed_and_a_typo_is_guessed() {
        Case::profile(r#""commandLine": "a""#)
            .fires(&UNKNOWN_KEY, "commandline")
            .fixes_to(r#""commandline": "a""#);
        Case::profile(r#""font": {"Size": "9"}"#)
            .fires(&UNKNOWN_KEY, "size")
            .fixes_to(r#""font": {"size": "9"}"#);
        Case::profile(r#""colourScheme": "CGA""#)
            .fires(&UNKNOWN_KEY, "colorScheme")
            .guesses(r#""colorScheme": "CGA""#);
        Case::profile(r#""font.size": 9"#)
            .fires(&UNKNOWN_KEY, "inside")
            .guesses(r#""font": { "size": 9 }"#);
        Case::list(
            "schemes",
            &scheme("x").replace("cursorColor", "cursorcolor"),
        )
        .fires(&UNKNOWN_KEY, "")
        .fixes_to(&scheme("x"));
        Case::file(r#"{"$schema": "", "profiles": [{"name": "A", "experimental.retroTerminalEffect": true}]}"#)
            .is_fine_by(&UNKNOWN_KEY);
    }

    #[test]
    fn no_certain_rename_changes_a_guid_or_drops_a_profile() {
        let guid = crate::Guid::for_user("other");
        Case::profile(&format!(r#""GUID": "{guid}""#))
            .fires(&UNKNOWN_KEY, "guid")
            .guesses(&format!(r#""guid": "{guid}""#));
        Case::profile(r#""Font": {}, "fontFace": "X""#)
            .fires(&UNKNOWN_KEY, "font")
            .guesses(r#""font": {}, "fontFace": "X""#);
        Case::profile(r#""Opacity": "half""#)
            .fires(&UNKNOWN_KEY, "opacity")
            .guesses(r#""opacity": "half""#);
        Case::profile(r#""Font": {"size": "big"}"#)
            .fires(&UNKNOWN_KEY, "font")
            .guesses(r#""font": {"size": "big"}"#);
    }

    #[test]
    fn keys_that_belong_elsewhere_are_explained() {
        Case::file(r#"{"themes": [], "profiles": [{"name": "A"}]}"#)
            .fires(&IGNORED_KEY, "themes")
            .guesses(r#"{"profiles": [{"name": "A"}]}"#);
        Case::profile(r#""source": "Mine""#).fires(&IGNORED_KEY, "folder");
        Case::profile(r#""colorScheme": 5"#).fires(&IGNORED_KEY, "a name");
        Case::profile(r#""unfocusedAppearance": {"padding": 4}"#).fires(&IGNORED_KEY, "unfocused");
        Case::list("actions", r#"{"id": "x", "command": "find", "keys": "f3"}"#)
            .fires(&IGNORED_KEY, "bind keys");
        Case::profile(r#""unfocusedAppearance": {"opacity": 4}"#).is_fine_by(&IGNORED_KEY);
    }

    #[test]
    fn a_newer_key_names_its_version() {
        let case = Case::profile(r#""rightClickContextMenu": true"#);
        case.clone()
            .version("1.22")
            .fires(&KEY_TOO_NEW, "1.23")
            .guesses(r#""experimental.rightClickContextMenu": true"#);
        case.is_fine_by(&KEY_TOO_NEW);
    }
}
