//! One file for each family of rules, with their fixes and tests.

mod actions;
mod backslash;
mod commandline;
mod encoding;
mod identity;
mod keys;
mod load_order;
mod media;
mod missing;
mod odd_value;
mod placement;
mod repeats;
mod schemes;
mod shape;
mod syntax;
mod updates;
mod upgrade;
mod user;
mod value;

pub use encoding::in_utf8;
pub use syntax::describe_fault;

use super::problem::Rule;

/// In the order of the manual.
pub static RULES: &[&Rule] = &[
    &encoding::WRONG_ENCODING,
    &encoding::LEGACY_ENCODING,
    &placement::MISPLACED_FILE,
    &syntax::SYNTAX,
    &syntax::MISPLACED_COMMENT,
    &backslash::UNESCAPED_BACKSLASH,
    &backslash::CONTROL_CHARACTER,
    &syntax::STRAY_TEXT,
    &shape::MISSING_LIST,
    &shape::EMPTY_FRAGMENT,
    &shape::NOT_AN_OBJECT,
    &value::INVALID_VALUE,
    &value::VALUE_TOO_NEW,
    &odd_value::ODD_VALUE,
    &missing::MISSING_NAME,
    &missing::MISSING_COLOR,
    &missing::MISSING_ID,
    &missing::MISSING_COMMAND,
    &keys::UNKNOWN_KEY,
    &keys::IGNORED_KEY,
    &keys::KEY_TOO_NEW,
    &repeats::SHADOWED_KEY,
    &repeats::DUPLICATE_KEY,
    &repeats::OLDER_KEY,
    &identity::DUPLICATE_PROFILE,
    &identity::DEFAULT_NAME,
    &identity::TAKEN_GUID,
    &identity::NO_GUID,
    &updates::UPDATES_NOTHING,
    &updates::UNCERTAIN_TARGET,
    &updates::RISKY_UPDATE,
    &commandline::UNQUOTED_PATH,
    &commandline::PERSONAL_PATH,
    &commandline::NO_COMMANDLINE,
    &schemes::UNKNOWN_SCHEME,
    &schemes::DUPLICATE_SCHEME,
    &schemes::REPLACES_BUILT_IN,
    &schemes::HIDDEN_SCHEME_COLOR,
    &schemes::LOW_CONTRAST,
    &actions::INVALID_ACTION,
    &actions::IDLE_STEP,
    &actions::DUPLICATE_ACTION,
    &media::MISSING_MEDIA,
    &media::UNSUPPORTED_MEDIA,
    &media::DEPENDS_ON_PC,
    &load_order::LOAD_ORDER,
    &user::DISABLED_SOURCE,
    &user::DELETED_PROFILE,
    &user::ORPHANED_PROFILE,
    &user::SCHEME_CLASH,
    &user::OVERRIDDEN_SETTING,
    &upgrade::CHANGED_APP,
    &upgrade::CHANGED_GUID,
    &upgrade::REMOVED_PROFILE,
    &upgrade::REMOVED_SCHEME,
    &upgrade::UNSEEN_CHANGE,
];

pub(super) fn reads_only_text(rule: &Rule) -> bool {
    let rules = [
        &encoding::WRONG_ENCODING,
        &encoding::LEGACY_ENCODING,
        &placement::MISPLACED_FILE,
        &syntax::SYNTAX,
        &syntax::MISPLACED_COMMENT,
        &backslash::UNESCAPED_BACKSLASH,
        &shape::EMPTY_FRAGMENT,
    ];
    rules.iter().any(|&listed| std::ptr::eq(listed, rule))
}

pub fn is_about_upgrade(code: &str) -> bool {
    upgrade::ALL.iter().any(|rule| rule.code == code)
}

#[cfg(test)]
mod tests {
    use std::fmt::Write;

    use super::*;

    const START: &str =
        "<!-- Generated from the rules. Refresh with `UPDATE_DOCS=1 cargo test rule_list`. -->\n";

    #[test]
    fn the_rule_list_in_the_manual_is_fresh() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/rules.md");
        let page = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
        let mut fresh = format!(
            "{}{START}\n| code | severity | finds |\n|---|---|---|\n",
            page.split(START).next().unwrap()
        );
        for Rule {
            code,
            severity,
            summary,
            ..
        } in RULES
        {
            writeln!(fresh, "| `{code}` | {severity} | {summary} |").unwrap();
        }
        if std::env::var_os("UPDATE_DOCS").is_some() {
            std::fs::write(path, &fresh).unwrap();
        } else {
            assert!(page == fresh, "docs/rules.md is stale");
        }
    }

    #[test]
    fn no_two_rules_share_a_code() {
        let codes: std::collections::HashSet<_> = RULES.iter().map(|rule| rule.code).collect();
        assert_eq!(codes.len(), RULES.len());
    }
}
