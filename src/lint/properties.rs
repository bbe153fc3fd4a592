//! What must hold for every fragment, tried on many that are put together from sound and faulty
//! parts.

use std::collections::HashSet;

use encoding_rs::{BIG5, GBK, SHIFT_JIS};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::testing::{Case, guid_of_a, scheme};
use super::{Problem, Severity, fix_all};
use crate::json::{self, Kind, Node};
use crate::terminal::impact::impact;
use crate::terminal::{Fragment, FragmentFile, Guid, User, Version, merge};
use crate::testing::{fragment_file, seeded};

const PROFILE_MEMBERS: &[&str] = &[
    r#""name": "A""#,
    r#""name": "B""#,
    r#""name": "C""#,
    r#""name": 5"#,
    r#""Name": "D""#,
    r#""guid": "{18850f4f-8607-5ebe-a05e-69e6657ffdce}""#,
    r#""updates": "{0caa0dad-35be-5f56-a8ff-afceeeaa6101}""#,
    r#""hidden": true"#,
    r#""hidden": "true""#,
    r#""hidden": yes"#,
    r#""commandLine": "a.exe""#,
    r#""source": "Other""#,
    r#""font": {"size": 9, "Face": "X"}"#,
    r#""font": "X""#,
    r#""fontSize": 14"#,
    r#""opacity": 80"#,
    r#""acrylicOpacity": 0.5"#,
    r#""colorScheme": "CGA""#,
    r#""colorScheme": 5"#,
    r#""unfocusedAppearance": {"opacity": 5, "padding": "1"}"#,
    r#""rightClickContextMenu": true"#,
    r#""adjustIndistinguishableColors": "automatic""#,
];

const ACTION_MEMBERS: &[&str] = &[
    r#""id": "x""#,
    r#""id": "y""#,
    r#""name": "G""#,
    r#""keys": "f3""#,
    r#""input": "beside""#,
    r#""command": "find""#,
    r#""command": "Find""#,
    r#""command": {"action": "sendInput"}"#,
    r#""command": {"action": "sendInput", "input": "a", "extra": 1}"#,
    r#""command": {"action": "splitPane", "size": 30}"#,
    r#""command": {"action": "closeTab", "index": "1"}"#,
    r#""commands": []"#,
    r#""commands": [{"command": "find"}, 5]"#,
];

/// Each turns a sound scheme into another, by replacing the first text with the second.
const SCHEME_CHANGES: &[(&str, &str)] = &[
    ("Night", "Day"),
    ("#E06C75", "#F00"),
    ("#E06C75", "red"),
    (r#""name""#, r#""title""#),
    (r#""red""#, r#""Red""#),
    (r#""purple""#, r#""magenta""#),
    ("}", r##", "magenta": "#F0F"}"##),
    ("}", r##", "black": "#111"}"##),
];

const ROOT_MEMBERS: &[&str] = &[
    r#""$help": """#,
    r#""themes": []"#,
    r#""defaultProfile": "A""#,
    r#""schemes": 5"#,
    r#""profiles": {"defaults": {"opacity": 5}, "list": [{"name": "A"}]}"#,
];

fn object(members: &'static [&'static str]) -> impl Strategy<Value = String> {
    vec(select(members), 0..6).prop_map(|members| format!("{{{}}}", members.join(", ")))
}

fn list(item: impl Strategy<Value = String>) -> impl Strategy<Value = String> {
    vec(item, 0..4).prop_map(|items| format!("[{}]", items.join(", ")))
}

fn fragment_text() -> impl Strategy<Value = String> {
    let changed_scheme =
        select(SCHEME_CHANGES).prop_map(|(from, to)| scheme("Night").replacen(from, to, 1));
    let parts = (
        list(object(PROFILE_MEMBERS)),
        list(changed_scheme),
        list(object(ACTION_MEMBERS)),
        select(ROOT_MEMBERS),
    );
    parts.prop_map(|(profiles, schemes, actions, other)| {
        format!(
            r#"{{"profiles": {profiles}, "schemes": {schemes}, "actions": {actions}, {other}}}"#
        )
    })
}

fn version() -> impl Strategy<Value = &'static str> {
    select(&["1.21", "1.22", "1.25"][..])
}

/// Asserts that each loss has an error of its own, within what is lost.
fn assert_losses_are_reported(case: &Case) {
    let fragment = case.subject().fragment;
    let mut errors = case.problems();
    errors.retain(|problem| problem.severity == Severity::Error);
    let mut losses: Vec<_> = fragment.losses.iter().collect();
    // Inner losses choose first, so that an item does not take the error of its value.
    losses.sort_by_key(|loss| fragment.json.node(loss.node).whole().range().len());
    for loss in losses {
        let node = fragment.json.node(loss.node);
        let found = errors.iter().position(|error| {
            let is_syntax = error.code == "syntax";
            node.whole().covers(error.span) && is_syntax == node.is(Kind::Unreadable)
        });
        let Some(found) = found else {
            panic!("no error for {:?} at {}", loss.cause, node.source());
        };
        errors.remove(found);
    }
}

/// The member or item that the problem calls ignored.
fn ignored_node<'a>(fragment: &'a Fragment, problem: &Problem) -> Option<Node<'a>> {
    let node = fragment.json.node_at(problem.span.start())?;
    match problem.code {
        "unknown-key" | "ignored-key" | "key-too-new" | "shadowed-key" | "duplicate-key" => {
            Some(node)
        }
        // These point at the item's name or id.
        "duplicate-scheme" | "duplicate-action" => node.parent(),
        _ => None,
    }
}

/// The text without the first thing that is called ignored, if there is any.
fn without_first_ignored(text: &str, version: &str) -> Option<String> {
    let case = Case::file(text).version(version);
    let fragment = case.subject().fragment;
    let problems = case.problems();
    let ignored = problems
        .iter()
        .find_map(|problem| ignored_node(&fragment, problem))?;
    Some(json::apply(text, &ignored.remove()))
}

/// All that a user gets from the text, as lines that do not depend on where anything is written.
fn merged_lines(text: &str, version: Version) -> Vec<String> {
    let files = [fragment_file(text, version)];
    let merged = merge(&files, &User::default(), version);
    let mut lines = Vec::new();
    for profile in &merged.profiles {
        lines.push(format!("{} {:?}", profile.guid, profile.status));
        for (setting, focus, value, _) in profile.winners() {
            lines.push(format!("{} {value}", focus.key_of(setting)));
        }
    }
    for held in &merged.schemes {
        lines.push(held.scheme.to_json().to_string());
    }
    for item in &merged.actions {
        let action = &files[0].fragment.actions[item.index];
        let command = action.kind.map(|kind| kind.name);
        lines.push(format!("{:?} {:?} {command:?}", action.id, action.name));
    }
    lines
}

/// In these, `§` stands for a character whose second byte is a backslash, and `¶` for another.
const CODE_PAGE_PROFILES: &[&str] = &[
    r#"{"name": "A"}"#,
    r#"{"name": "B", "hidden": true}"#,
    r#"{"name": "§n"}"#,
    r#"{"name": "¶", "opacity": 5}"#,
    r#"{"name": "C", "tabTitle": "§"}"#,
    r#"{"name": "D§\"}"#,
    r#"{"updates": "{0caa0dad-35be-5f56-a8ff-afceeeaa6101}", "name": "¶", "padding": "1"}"#,
    // The rest of these lines is part of a string for one reader, and JSON for the other.
    "{\"name\": \"E\", \"tabTitle\": \"§\\\"}, {}, {}, { // \"\n}",
    "{\"name\": \"F\", \"tabTitle\": \"§\"}, {}, {}, {\"\n: 1, // \"\n}",
    "{\"updates\": \"{0caa0dad-35be-5f56-a8ff-afceeeaa6101}\", \
      \"x\": [\"§\\\", 1, 2, 3, 4], // \"],\n\"padding\": \"1\"}",
];

/// Terminal garbles the last three into the same key.
const CODE_PAGE_KEYS: &[&str] = &["a", "z", "¶", "¤", "¦"];

/// Profiles as a list, or as an object whose keys Terminal garbles.
fn code_page_template() -> impl Strategy<Value = String> {
    let as_list = list(select(CODE_PAGE_PROFILES).prop_map(String::from));
    let member = (select(CODE_PAGE_KEYS), select(&CODE_PAGE_PROFILES[..7]))
        .prop_map(|(key, profile)| format!(r#""{key}": {profile}"#));
    let as_object = vec(member, 1..4).prop_map(|members| format!("{{{}}}", members.join(", ")));
    prop_oneof![as_list, as_object]
        .prop_map(|profiles| format!(r#"{{"profiles": {{"list": {profiles}}}}}"#))
}

fn fill_in(template: &str, page: &'static encoding_rs::Encoding) -> String {
    let character = |second_byte| page.decode(&[0xE0, second_byte]).0.into_owned();
    template
        .replace('§', &character(b'\\'))
        .replace('¶', &character(0xE1))
        .replace('¤', &character(0xE2))
        .replace('¦', &character(0xE3))
}

/// Checks the text in a code page, against an earlier release, a user and another app.
fn code_page_case(text: &str, page: &'static encoding_rs::Encoding) -> Case {
    let cmd = Guid::for_generated("cmd");
    let settings = serde_json::json!({"profiles": {
        "defaults": {"opacity": 50},
        "list": [{"guid": guid_of_a(), "source": "Acme Old"}],
    }});
    let state = serde_json::json!({"generatedProfiles": [Guid::for_fragment("Acme", "B")]});
    Case::file(text)
        .in_code_page(page)
        .against("Acme", r#"{"profiles": [{"name": "B"}, {"name": "E"}]}"#)
        .user(&settings.to_string(), &state.to_string())
        .before(&format!(
            r#"{{"profiles": [{{"updates": "{cmd}", "padding": "2"}}]}}"#
        ))
}

/// Asserts that a problem about one of the profiles above lies in that profile.
fn assert_marks_its_own_profile(fragment: &Fragment, problem: &Problem) {
    let start = match problem.code {
        "orphaned-profile" => r#"{"name": "A""#,
        "deleted-profile" => r#"{"name": "B""#,
        "load-order" => r#"{"updates""#,
        _ => return,
    };
    let node = fragment.json.node_at(problem.span.start()).unwrap();
    let is_inside = node
        .ancestors()
        .any(|outer| outer.source().starts_with(start));
    assert!(is_inside, "{} at {}", problem.message, node.source());
}

/// The GUIDs of the profiles that Terminal gets from the file.
fn loaded_guids(file: &FragmentFile) -> HashSet<Guid> {
    let stubs = file.as_loaded().map_or(&[][..], |loaded| &loaded.stubs);
    stubs
        .iter()
        .filter(|stub| !stub.is_dropped && !stub.is_update())
        .filter_map(|stub| stub.guid)
        .collect()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_loss_gives_an_error(text in fragment_text(), version in version()) {
        assert_losses_are_reported(&Case::file(&text).version(version));
    }

    #[test]
    fn removing_what_is_called_ignored_does_not_change_the_merge(
        text in fragment_text(),
        version in version(),
    ) {
        // A syntax fault loses the file even where it stands in an ignored member.
        let mut text = text.replace("yes", "false");
        let before = merged_lines(&text, version.parse().unwrap());
        while let Some(shorter) = without_first_ignored(&text, version) {
            prop_assert!(shorter.len() < text.len());
            text = shorter;
        }
        prop_assert_eq!(merged_lines(&text, version.parse().unwrap()), before, "{}", text);
    }

    #[test]
    fn problems_in_a_code_page_refer_to_the_text_as_written(
        template in code_page_template(),
        page in select(vec![SHIFT_JIS, GBK, BIG5]),
    ) {
        let text = fill_in(&template, page);
        let case = code_page_case(&text, page);
        let files = [case.subject()];
        let fragment = &files[0].fragment;
        for problem in case.problems() {
            prop_assert!(text.get(problem.span.range()).is_some());
            assert_marks_its_own_profile(fragment, &problem);
            for fix in &problem.fixes {
                fix.applied_to(fragment);
            }
        }

        let version = Version::default();
        let without = merge(&[], &User::default(), version);
        impact(&without, &[], &merge(&files, &User::default(), version), &files, 0..1);

        let fixed = &fix_all(&files, version, &[].into())[0].file;
        if fixed.as_loaded().is_some() {
            prop_assert!(loaded_guids(&files[0]).is_subset(&loaded_guids(fixed)));
        }
    }
}
