//! Situations with their right answers.
//!
//! Each folder in `tests/cases` holds one or two roots, perhaps a user's settings and state, and an
//! `expect.json` with the merge and the main problem. The list below makes a test of each folder,
//! and names the codes of all its errors and warnings.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use fragment_studio::{Options, Problem, Severity, check, merge};
use serde_json::{Value, json};

macro_rules! cases {
    ($($name:ident: $codes:expr,)*) => {
        const CASES: &[&str] = &[$(stringify!($name)),*];
        $(
            #[test]
            fn $name() {
                run(stringify!($name), &$codes);
            }
        )*
    };
}

cases! {
    action_keys_ignored: ["ignored-key"],
    action_without_id: ["missing-id"],
    backslash_becomes_control_character: ["control-character"],
    bad_action_loses_the_file: ["invalid-value"],
    bare_scheme_file: ["missing-list"],
    bool_as_text: ["invalid-value"],
    clean_profile_and_scheme: [],
    colour_with_alpha: ["invalid-value"],
    comments_and_trailing_commas: [],
    deleted_by_user: ["deleted-profile"],
    disabled_source: ["disabled-source"],
    duplicate_guid_in_one_file: ["duplicate-profile"],
    enum_value_too_new: ["value-too-new"],
    enum_wrong_case: ["invalid-value"],
    files_terminal_never_reads: ["misplaced-file"],
    font_object_silences_older_keys: ["shadowed-key"],
    global_settings_ignored: ["ignored-key"],
    guid_derived_from_folder_and_name: [],
    guid_from_non_ascii_names: [],
    guid_only_profile: ["default-name"],
    guid_where_updates_was_meant: ["taken-guid"],
    guid_without_braces: ["invalid-value"],
    icon_file_missing: ["missing-media"],
    last_list_item_commented_out: ["misplaced-comment"],
    layer_order: [],
    misspelt_key: ["unknown-key"],
    no_name_no_guid: ["missing-name"],
    null_colour_and_null_number: [],
    older_keys: [],
    opacity_as_fraction: ["invalid-value"],
    profiles_as_list_object: ["ignored-key"],
    relative_icon_before_1_24: ["unsupported-media"],
    rename_does_not_reach_existing_users: [],
    renamed_folder_orphans_profile: ["orphaned-profile"],
    scheme_clashes_with_user: ["scheme-clash"],
    scheme_magenta_and_defaults: [],
    scheme_missing_a_colour: ["missing-color"],
    scheme_replaces_built_in: ["replaces-built-in"],
    single_quoted_value: ["syntax"],
    text_after_the_root: ["stray-text"],
    two_updates_of_one_profile: ["duplicate-profile"],
    unescaped_backslash: ["unescaped-backslash", "unquoted-path"],
    unfocused_appearance_is_whole: [],
    unknown_scheme_name: ["unknown-scheme"],
    updates_a_generated_profile: [],
    updates_nothing: ["updates-nothing"],
    utf16_file: ["wrong-encoding"],
    utf8_bom_crlf: [],
    web_icon_with_local_copy: [],
    web_icon_without_local_copy: ["missing-media"],
    windows_1252_file: ["legacy-encoding"],
}

#[test]
fn no_folder_is_left_out() {
    let mut folders = BTreeSet::new();
    for entry in cases_folder().read_dir().unwrap() {
        folders.insert(entry.unwrap().file_name().into_string().unwrap());
    }
    let listed: BTreeSet<_> = CASES.iter().map(|name| folder_name(name)).collect();
    assert_eq!(folders, listed);
}

fn cases_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases")
}

fn folder_name(test_name: &str) -> String {
    test_name.replace('_', "-")
}

fn run(name: &str, codes: &[&str]) {
    let folder = cases_folder().join(folder_name(name));
    let expected = fs::read(folder.join("expect.json")).unwrap();
    let expected: Value = serde_json::from_slice(&expected).unwrap();
    let existing = |name| {
        let path = folder.join(name);
        path.exists().then_some(path)
    };
    let roots: Vec<_> = ["Fragments", "MachineFragments"]
        .into_iter()
        .filter_map(existing)
        .collect();
    let mut options = Options::default();
    options.settings = existing("settings.json");
    options.state = existing("state.json");
    if let Some(version) = expected["terminal"].as_str() {
        options.terminal = version.parse().unwrap();
    }

    assert_merge(&json!(merge(&roots, &options).unwrap()), &expected);

    let mut problems = check(&roots, &options).unwrap();
    problems.retain(|problem| problem.severity != Severity::Hint);
    let found: BTreeSet<_> = problems.iter().map(|problem| problem.code).collect();
    assert_eq!(found, codes.iter().copied().collect(), "{problems:#?}");
    match expected.get("problem") {
        None => {}
        Some(Value::Null) => assert_eq!(problems, []),
        Some(wanted) => assert_main_problem(&problems, wanted),
    }
}

/// Asserts that one of the worst problems has the wanted severity, words and line.
fn assert_main_problem(problems: &[Problem], wanted: &Value) {
    let worst = problems.iter().map(|problem| problem.severity).min();
    assert_eq!(json!(worst), wanted["severity"], "{problems:#?}");

    let mention = wanted["mentions"].as_str().map(str::to_lowercase);
    let is_wanted = |problem: &Problem| {
        let message = problem.message.to_lowercase();
        Some(problem.severity) == worst
            && mention.as_ref().is_none_or(|words| message.contains(words))
            && wanted.get("line").is_none_or(|line| *line == problem.line)
    };
    assert!(problems.iter().any(is_wanted), "{wanted} in {problems:#?}");
}

/// `expected` names items by name or GUID. One that is `null` must not be in the merge.
fn assert_merge(merged: &Value, expected: &Value) {
    for list in ["profiles", "schemes", "actions"] {
        let Some(wanted_items) = expected[list].as_object() else {
            continue;
        };
        for (name, wanted) in wanted_items {
            let items = merged[list].as_array().unwrap().iter();
            let found: Vec<_> = items
                .filter(|item| item["name"] == *name || item["guid"] == *name)
                .collect();
            let Some(wanted) = wanted.as_object() else {
                assert!(found.is_empty(), "{name} is in the merge");
                continue;
            };
            assert_eq!(found.len(), 1, "{name}");
            for (key, value) in wanted {
                assert_eq!(property(found[0], key), *value, "{key} of {name}");
            }
        }
    }
}

/// An item's own field, a scheme's color, or a profile's setting as `[value, layer]`.
fn property(item: &Value, key: &str) -> Value {
    if let Some(value) = item.get(key).or(item["colors"].get(key)) {
        return value.clone();
    }
    match item["settings"].get(key) {
        Some(setting) => json!([setting["value"], setting["layer"]]),
        None => Value::Null,
    }
}
