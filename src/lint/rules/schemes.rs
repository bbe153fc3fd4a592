//! Schemes that are not found, not used or not readable.

use foldhash::{HashMap, HashMapExt};

use crate::color::{READABLE, Slot, built_in};
use crate::json::Node;
use crate::lint::check::Check;
use crate::lint::problem::{Certainty, Severity};
use crate::lint::quote::quoted;
use crate::lint::rule::{Needs, Rule, Topic};
use crate::lint::suggest::meant;
use crate::terminal::load::{LoadedScheme, Parent};
use crate::terminal::{Focus, Fragment, Layer, Origin, Setting, catalog, inbox};
use crate::words::ratio;

pub static UNKNOWN_SCHEME: Rule = Rule {
    code: "unknown-scheme",
    severity: Severity::Warning,
    topic: Topic::Schemes,
    needs: Needs::Tree,
    summary: "A profile or action names a scheme that does not exist. Names are case-sensitive.",
    search: Some(unknown_scheme),
};

/// Terminal falls back and warns (`CascadiaSettings::_validateAllSchemesExist` in
/// `CascadiaSettings.cpp`).
fn unknown_scheme(check: &mut Check<'_>) {
    if has_unread_schemes(check.fragment) {
        return;
    }
    for reference in check.fragment.scheme_references() {
        // A scheme that Terminal drops has an error of its own.
        if let Some(name) = reference.as_str()
            && check.context.merged.scheme(&name).is_none()
            && !check.lookups.defines_scheme(&name)
        {
            report_unknown(check, reference, &name);
        }
    }
}

/// Whether schemes stand under a misspelled key or after the root, which is the problem to mend.
fn has_unread_schemes(fragment: &Fragment) -> bool {
    let json = &fragment.json;
    let Some(root) = json.root() else {
        return false;
    };
    let holds_scheme = |text: &str| text.contains("\"brightRed\"");
    let after_root = &json.text()[root.span().end()..];
    holds_scheme(after_root)
        || fragment.unread.iter().any(|unread| {
            unread.parent == Parent::Root && holds_scheme(json.node(unread.node).source())
        })
}

fn report_unknown(check: &mut Check<'_>, reference: Node<'_>, name: &str) {
    let suggestion = if check.may_suggest(&UNKNOWN_SCHEME) {
        meant(name, names_that_every_user_has(check))
    } else {
        None
    };
    let newer = built_in::ALL.iter().find(|newer| newer.scheme.name == name);
    let cure = if let Some(newer) = newer {
        let since = newer.since;
        format!("It comes with Terminal {since}; ship a copy for older versions.")
    } else if let Some((other, _)) = suggestion {
        format!("Did you mean {}?", quoted(other))
    } else {
        "Add it to \"schemes\", or choose one that exists.".into()
    };
    let action = reference
        .parent()
        .and_then(|parent| parent.get_str("action"));
    let effect = if action.as_deref() == Some("setColorScheme") {
        "The action changes no colors, and Terminal warns the user at start-up"
    } else if action.is_some() {
        "The action does not get its colors"
    } else {
        "Terminal draws Campbell and warns the user at start-up"
    };
    let message = format!("{effect}: there is no scheme {}. {cure}", quoted(name));
    let problem = check.report(&UNKNOWN_SCHEME, reference.span(), message);
    if let Some((other, certainty)) = suggestion {
        let title = format!("Use {}", quoted(other));
        problem.offer_value(certainty, title, reference, other.into());
    }
}

fn names_that_every_user_has<'a>(check: &Check<'a>) -> impl Iterator<Item = &'a str> + use<'a> {
    let merged = check.context.merged.schemes.iter();
    let shipped = merged.filter(|held| held.origin != Origin::User);
    // The file's own schemes are not in the merge while it has an error.
    let own = check.fragment.schemes.iter().map(|entry| &entry.scheme);
    let schemes = shipped.map(|held| &held.scheme).chain(own);
    schemes.map(|scheme| scheme.name.as_str())
}

pub static DUPLICATE_SCHEME: Rule = Rule {
    code: "duplicate-scheme",
    severity: Severity::Warning,
    topic: Topic::Schemes,
    needs: Needs::Tree,
    summary: "Two schemes in one file have the same name. Only the first counts.",
    search: Some(duplicate_scheme),
};

/// Terminal adds a scheme only under a name that is free (`SettingsLoader::_parseFragment` in
/// `CascadiaSettingsSerialization.cpp`).
fn duplicate_scheme(check: &mut Check<'_>) {
    let mut first_by_name = HashMap::with_capacity(check.fragment.schemes.len());
    for entry in check.sound_schemes() {
        let name = &entry.scheme.name;
        let first = *first_by_name.entry(name).or_insert(entry.node);
        if first == entry.node {
            continue;
        }
        let message = format!(
            "Terminal ignores this scheme: the one on line {} is also named {}. Rename one.",
            check.line_of(first),
            quoted(name)
        );
        let scheme = check.node(entry.node);
        let problem = check.report(&DUPLICATE_SCHEME, check.name_span(entry), message);
        problem.offer_removal(scheme);
    }
}

pub static REPLACES_BUILT_IN: Rule = Rule {
    code: "replaces-built-in",
    severity: Severity::Warning,
    topic: Topic::Schemes,
    needs: Needs::Tree,
    summary: "A scheme has the name of a built-in one and other colors, and so changes every \
              profile that uses that name.",
    search: Some(replaces_built_in),
};

/// Terminal adds its own schemes last, so a fragment's keeps the name
/// (`SettingsLoader::FinalizeLayering` in `CascadiaSettingsSerialization.cpp`).
fn replaces_built_in(check: &mut Check<'_>) {
    for entry in check.sound_schemes() {
        let scheme = &entry.scheme;
        let original = inbox::schemes(check.fragment.version).find(|own| own.name == scheme.name);
        if original.is_some_and(|original| original.colors != scheme.colors) {
            let message = format!(
                "This replaces Terminal's own scheme {} for every profile that the user has. \
                 Give it another name.",
                quoted(&scheme.name)
            );
            check.report(&REPLACES_BUILT_IN, check.name_span(entry), message);
        }
    }
}

pub static HIDDEN_SCHEME_COLOR: Rule = Rule {
    code: "hidden-scheme-color",
    severity: Severity::Warning,
    topic: Topic::Schemes,
    needs: Needs::Tree,
    summary: "A profile names a scheme but hides its `background` or `foreground` with its own.",
    search: Some(hidden_scheme_color),
};

fn hidden_scheme_color(check: &mut Check<'_>) {
    for stub in &check.fragment.stubs {
        for focus in [Focus::Focused, Focus::Unfocused] {
            report_if_hiding(
                check,
                &stub.layer,
                focus,
                &catalog::BACKGROUND,
                Slot::BACKGROUND,
            );
            report_if_hiding(
                check,
                &stub.layer,
                focus,
                &catalog::FOREGROUND,
                Slot::FOREGROUND,
            );
        }
    }
}

/// Reports the profile's own `setting` if the scheme beside it has another color in `slot`.
fn report_if_hiding(
    check: &mut Check<'_>,
    layer: &Layer,
    focus: Focus,
    setting: &Setting,
    slot: Slot,
) {
    let Some(field) = layer.field(setting, focus) else {
        return;
    };
    let Some(color) = field.value.as_ref().and_then(|value| value.as_color()) else {
        return;
    };
    let hidden_scheme = [&catalog::DARK_SCHEME, &catalog::LIGHT_SCHEME]
        .into_iter()
        .filter_map(|half| layer.value_in(half, focus)?.as_text())
        .find(|name| check.context.merged.colors(name)[slot] != color);
    let Some(name) = hidden_scheme else {
        return;
    };
    let key = slot.key();
    let message = format!(
        "The {key} of the scheme {} never shows: the profile's own \"{key}\" wins. \
         Remove it, or change the scheme.",
        quoted(name)
    );
    let member = check.node(field.node);
    let problem = check.report(&HIDDEN_SCHEME_COLOR, member.head(), message);
    problem.offer_removal(member);
}

pub static LOW_CONTRAST: Rule = Rule {
    code: "low-contrast",
    severity: Severity::Warning,
    topic: Topic::Schemes,
    needs: Needs::Tree,
    summary: "A scheme's foreground has less than 4.5:1 on its background. The other colors are \
              not judged.",
    search: Some(low_contrast),
};

fn low_contrast(check: &mut Check<'_>) {
    for entry in check.sound_schemes() {
        let contrast = entry.scheme.colors.contrast(Slot::FOREGROUND);
        if contrast < READABLE && !check.count_if_unlisted(&LOW_CONTRAST) {
            report_low_contrast(check, entry, contrast);
        }
    }
}

fn report_low_contrast(check: &mut Check<'_>, entry: &LoadedScheme, contrast: f64) {
    let message = format!(
        "Plain text in {} is hard to read: the foreground has {} on the background. \
         Aim for 4.5:1.",
        quoted(&entry.scheme.name),
        ratio(contrast)
    );
    let key = Slot::FOREGROUND.key();
    let foreground = entry.scheme.colors[Slot::FOREGROUND];
    let background = entry.scheme.colors[Slot::BACKGROUND];
    let scheme = check.node(entry.node);
    let span = scheme.get(key).map_or(scheme.head(), Node::span);
    let problem = check.report(&LOW_CONTRAST, span, message);
    problem.offer(
        Certainty::Guess,
        "Raise it to 4.5:1",
        scheme,
        move |scheme| {
            let readable = foreground.lch().with_contrast(background, READABLE);
            scheme.set(&[key], &readable.into())
        },
    );
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::testing::{Case, scheme};

    #[test]
    fn scheme_names_are_case_sensitive() {
        Case::profile(r#""colorScheme": {"light": «"tango light"»}"#)
            .fires(&UNKNOWN_SCHEME, r#"Did you mean "Tango Light"?"#)
            .fixes_to(r#""colorScheme": {"light": "Tango Light"}"#);
    }

    #[test]
    fn a_newer_built_in_scheme_names_its_version() {
        Case::profile(r#""colorScheme": «"Dimidium"»"#)
            .version("1.22")
            .fires(&UNKNOWN_SCHEME, "comes with Terminal 1.23");
    }

    #[test]
    fn an_action_can_name_an_unknown_scheme_too() {
        Case::command(r#"{"action": "setColorScheme", "colorScheme": «"Gone"»}"#)
            .fires(&UNKNOWN_SCHEME, "at start-up");
    }

    #[test]
    fn a_scheme_that_is_dropped_or_unread_is_not_missed_twice() {
        Case::profile(r#""colorScheme": "Theirs""#)
            .before(r#"{"schemes": [{"name": "Theirs"}]}"#)
            .is_fine_by(&UNKNOWN_SCHEME);
        let text = format!(
            r#"{{"profiles": [{{"name": "A", "colorScheme": "x"}}], "Schemes": [{}]}}"#,
            scheme("x")
        );
        Case::file(&text).is_fine_by(&UNKNOWN_SCHEME);
    }

    #[test]
    fn of_two_schemes_with_one_name_the_second_is_ignored() {
        let with = |second| Case::list("schemes", &[scheme("A"), scheme(second)].join(", "));
        with("«A»")
            .fires(&DUPLICATE_SCHEME, "line 1")
            .guesses(&scheme("A"));
        with("a").is_fine_by(&DUPLICATE_SCHEME);
    }

    #[test]
    fn a_built_in_name_is_fine_only_with_the_built_in_colors() {
        Case::list("schemes", &scheme("«Campbell»")).fires(&REPLACES_BUILT_IN, r#""Campbell""#);
        Case::list("schemes", &scheme("One Half Dark")).is_fine_by(&REPLACES_BUILT_IN);
    }

    #[test]
    fn an_own_color_hides_the_schemes() {
        Case::profile(r##""colorScheme": "CGA", «"background"»: "#123""##)
            .fires(&HIDDEN_SCHEME_COLOR, r#"the scheme "CGA""#)
            .guesses(r#""colorScheme": "CGA""#);
        for members in [
            r##""colorScheme": "CGA", "background": "#000""##,
            r##""colorScheme": "CGA", "unfocusedAppearance": {"foreground": "#888"}"##,
        ] {
            Case::profile(members).is_fine_by(&HIDDEN_SCHEME_COLOR);
        }
    }

    #[test]
    fn only_a_poor_foreground_is_a_warning() {
        let with = |color| scheme("A").replacen("\"#DCDFE4\"", &format!("«\"{color}\"»"), 1);
        Case::list("schemes", &with("#555555"))
            .fires(&LOW_CONTRAST, "1.8:1")
            .guesses(&with("#939393"));
        Case::list("schemes", &with("#939393")).is_fine_by(&LOW_CONTRAST);
    }
}
