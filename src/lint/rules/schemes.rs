use std::collections::HashMap;

use crate::color::{READABLE, Slot, built_in};
use crate::json::Node;
use crate::lint::check::Check;
use crate::lint::problem::{Certainty, Rule, Severity, quoted};
use crate::lint::spelling::meant;
use crate::terminal::load::Parent;
use crate::terminal::load::SchemeEntry;
use crate::terminal::{Focus, Fragment, Origin, Value, catalog, inbox};

pub static UNKNOWN_SCHEME: Rule = Rule {
    code: "unknown-scheme",
    severity: Severity::Warning,
    summary: "A profile or action names a scheme that does not exist. Names are case-sensitive.",
    check: |check| {
        let merged = check.context.merged;
        let has_unread_schemes = has_unread_schemes(check.fragment);
        for node in check.fragment.scheme_references() {
            let Some(name) = node.as_str().filter(|name| {
                merged.scheme(name).is_none() && !check.defines_scheme(name) && !has_unread_schemes
            }) else {
                continue;
            };
            let own = check.fragment.schemes.iter().map(|entry| &entry.scheme);
            let names = merged
                .schemes
                .iter()
                .filter(|it| it.origin != Origin::User)
                .map(|it| &it.scheme)
                .chain(own)
                .map(|scheme| scheme.name.as_str());
            let suggestion = (!check.is_crowded()).then(|| meant(&name, names)).flatten();
            let cure = match (
                built_in::ALL.iter().find(|it| it.scheme.name == name),
                suggestion,
            ) {
                (Some(newer), _) => format!(
                    "It comes with Terminal {}; ship a copy for older versions.",
                    newer.since
                ),
                (None, Some((other, _))) => format!("Did you mean {}?", quoted(other)),
                (None, None) => "Add it to \"schemes\", or choose one that exists.".into(),
            };
            let effect = if is_in_action(node) {
                "The action does not get its colors"
            } else {
                "Terminal draws Campbell and warns the user at start-up"
            };
            let problem = check.report(
                node.span(),
                format!("{effect}: there is no scheme {}. {cure}", quoted(&name)),
            );
            if let Some((other, certainty)) = suggestion {
                problem.offer_value(
                    certainty,
                    format!("Use {}", quoted(other)),
                    node,
                    other.into(),
                );
            }
        }
    },
};

pub static DUPLICATE_SCHEME: Rule = Rule {
    code: "duplicate-scheme",
    severity: Severity::Warning,
    summary: "Two schemes in one file have the same name. Only the first counts.",
    check: |check| {
        let mut firsts = HashMap::new();
        for entry in sound_schemes(check) {
            let first = *firsts.entry(&entry.scheme.name).or_insert(entry.node);
            if first != entry.node {
                let (node, line) = (
                    check.node(entry.node),
                    check.json.line(check.node(first).span().start()),
                );
                let message = format!(
                    "Terminal ignores this scheme: the one on line {line} is also named {}. Rename one.",
                    quoted(&entry.scheme.name)
                );
                check
                    .report(name_of(node).span(), message)
                    .offer_removal(node);
            }
        }
    },
};

pub static REPLACES_BUILT_IN: Rule = Rule {
    code: "replaces-built-in",
    severity: Severity::Warning,
    summary: "A scheme has the name of a built-in one and other colors, and so changes every profile that uses that name.",
    check: |check| {
        let built_in: Vec<_> = inbox::schemes(check.fragment.version).collect();
        for SchemeEntry { node, scheme, .. } in sound_schemes(check) {
            if built_in
                .iter()
                .any(|it| it.name == scheme.name && it.colors != scheme.colors)
            {
                let message = format!(
                    "This replaces Terminal's own scheme {} for every profile that the user has. Give it another name.",
                    quoted(&scheme.name)
                );
                check.report(name_of(check.node(*node)).span(), message);
            }
        }
    },
};

pub static HIDDEN_SCHEME_COLOR: Rule = Rule {
    code: "hidden-scheme-color",
    severity: Severity::Warning,
    summary: "A profile names a scheme but hides its `background` or `foreground` with its own.",
    check: |check| {
        let own_colors = [
            (&catalog::BACKGROUND, Slot::BACKGROUND),
            (&catalog::FOREGROUND, Slot::FOREGROUND),
        ];
        for (layer, focus) in
            check.fragment.stubs.iter().flat_map(|stub| {
                [Focus::Focused, Focus::Unfocused].map(|focus| (&stub.layer, focus))
            })
        {
            for (setting, slot) in own_colors {
                let Some((field, color)) = layer
                    .field(setting, focus)
                    .and_then(|field| Some((field, field.value.as_ref()?.as_color()?)))
                else {
                    continue;
                };
                let mut names = [&catalog::DARK_SCHEME, &catalog::LIGHT_SCHEME]
                    .into_iter()
                    .filter_map(|half| layer.value_in(half, focus).and_then(Value::as_text));
                if let Some(name) =
                    names.find(|name| check.context.merged.colors(name)[slot] != color)
                {
                    let member = check.node(field.node);
                    let message = format!(
                        "The {0} of the scheme {1} never shows: the profile's own \"{0}\" wins. Remove it, or change the scheme.",
                        slot.key(),
                        quoted(name)
                    );
                    check.report(member.head(), message).offer_removal(member);
                }
            }
        }
    },
};

pub static LOW_CONTRAST: Rule = Rule {
    code: "low-contrast",
    severity: Severity::Warning,
    summary: "A scheme's foreground has less than 4.5:1 on its background. The other colors are not judged.",
    check: |check| {
        for entry in sound_schemes(check) {
            let (colors, contrast) = (
                entry.scheme.colors,
                entry.scheme.colors.contrast(Slot::FOREGROUND),
            );
            if contrast < READABLE {
                let (node, name) = (check.node(entry.node), quoted(&entry.scheme.name));
                let message = format!(
                    "Plain text in {name} is hard to read: the foreground has {} on the background. Aim for 4.5:1.",
                    crate::words::ratio(contrast)
                );
                let span = node
                    .get(Slot::FOREGROUND.key())
                    .map_or(node.head(), Node::span);
                check.report(span, message).offer(
                    Certainty::Guess,
                    "Raise it to 4.5:1",
                    node,
                    move |scheme| {
                        scheme.set(
                            &[Slot::FOREGROUND.key()],
                            &colors[Slot::FOREGROUND]
                                .lch()
                                .with_contrast(colors[Slot::BACKGROUND], READABLE)
                                .into(),
                        )
                    },
                );
            }
        }
    },
};

pub(super) fn sound_schemes<'a>(
    check: &Check<'a>,
) -> impl Iterator<Item = &'a SchemeEntry> + use<'a> {
    check
        .fragment
        .schemes
        .iter()
        .filter(|entry| !entry.is_dropped)
}

pub(super) fn name_of(item: Node<'_>) -> Node<'_> {
    item.get("name").unwrap_or(item)
}

/// Schemes under a misspelled key or after the root have a problem of their own.
fn has_unread_schemes(Fragment { json, unread, .. }: &Fragment) -> bool {
    let after_root = json.root().map(|root| &json.text()[root.span().end()..]);
    let members = unread
        .iter()
        .filter(|it| it.parent == Parent::Root)
        .map(|it| json.node(it.node).source());
    members
        .chain(after_root)
        .any(|text| text.contains("\"brightRed\""))
}

fn is_in_action(node: Node<'_>) -> bool {
    node.parent()
        .is_some_and(|parent| parent.key() == "command")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::testing::{Case, scheme};

    #[test]
    fn scheme_names_are_case_sensitive() {
        Case::profile(r#""colorScheme": {"light": "tango light"}"#)
            .fires(&UNKNOWN_SCHEME, "Tango Light")
            .fixes_to(r#""colorScheme": {"light": "Tango Light"}"#);
        Case::profile(r#""colorScheme": "Dimidium""#)
            .version("1.22")
            .fires(&UNKNOWN_SCHEME, "1.23");
        Case::list(
            "actions",
            r#"{"id": "x", "command": {"action": "setColorScheme", "colorScheme": "Gone"}}"#,
        )
        .fires(&UNKNOWN_SCHEME, "action");
        Case::profile(r#""colorScheme": "Theirs""#)
            .before(r#"{"schemes": [{"name": "Theirs"}]}"#)
            .is_fine_by(&UNKNOWN_SCHEME);
    }

    #[test]
    fn names_that_are_taken() {
        Case::list("schemes", &[scheme("A"), scheme("A")].join(", "))
            .fires(&DUPLICATE_SCHEME, "line 1")
            .guesses(&scheme("A"));
        Case::list("schemes", &[scheme("A"), scheme("a")].join(", ")).is_fine_by(&DUPLICATE_SCHEME);
        Case::list("schemes", &scheme("Campbell")).fires(&REPLACES_BUILT_IN, "Campbell");
        Case::list("schemes", &scheme("One Half Dark")).is_fine_by(&REPLACES_BUILT_IN);
    }

    #[test]
    fn an_own_color_hides_the_schemes() {
        Case::profile(r##""colorScheme": "CGA", "background": "#123""##)
            .fires(&HIDDEN_SCHEME_COLOR, "CGA")
            .guesses(r#""colorScheme": "CGA""#);
        Case::profile(r##""colorScheme": "CGA", "background": "#000", "unfocusedAppearance": {"foreground": "#888"}"##)
            .is_fine_by(&HIDDEN_SCHEME_COLOR);
    }

    #[test]
    fn only_a_poor_foreground_is_a_warning() {
        let with = |foreground: &str| scheme("A").replacen("#DCDFE4", foreground, 1);
        Case::list("schemes", &with("#555555"))
            .fires(&LOW_CONTRAST, "1.8:1")
            .guesses(&with("#939393"));
        Case::list("schemes", &with("#939393")).is_fine_by(&LOW_CONTRAST);
    }

    #[test]
    fn a_scheme_under_a_misspelled_key_is_not_missed_twice() {
        let text = format!(
            r#"{{"profiles": [{{"name": "A", "colorScheme": "x"}}], "Schemes": [{}]}}"#,
            scheme("x")
        );
        Case::file(&text).is_fine_by(&UNKNOWN_SCHEME);
    }
}
