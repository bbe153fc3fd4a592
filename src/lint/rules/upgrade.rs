//! What a new release breaks for those who have the previous one.

use super::identity::pin_guid;
use crate::lint::problem::{Certainty, Rule, Severity, quoted};
use crate::terminal::upgrade::BreakKind;

pub static ALL: [&Rule; 5] = [
    &CHANGED_APP,
    &CHANGED_GUID,
    &REMOVED_PROFILE,
    &REMOVED_SCHEME,
    &UNSEEN_CHANGE,
];

pub static CHANGED_APP: Rule = Rule {
    code: "changed-app",
    severity: Severity::Warning,
    summary: "With `--against`: the app name changed, which orphans every existing user's profiles.",
    check: |check| {
        for broken in check.breaks() {
            let BreakKind::AppRenamed { old } = &broken.kind else {
                continue;
            };
            let message = format!(
                "The app name changed from {} to {}. Existing users' settings name the old source, so their profiles leave the menu and their changes are detached. Keep the old name.",
                quoted(old),
                quoted(&check.fragment.source),
            );
            check.report(check.file_head(), message);
        }
    },
};

pub static CHANGED_GUID: Rule = Rule {
    code: "changed-guid",
    severity: Severity::Warning,
    summary: "With `--against`: a profile's GUID changed, which detaches every user's changes from it.",
    check: |check| {
        for broken in check.breaks() {
            let BreakKind::GuidChanged { old, ref old_name } = broken.kind else {
                continue;
            };
            let node = broken.stub.map(|stub| check.node(stub));
            let message = format!(
                "The GUID of {} changed, so existing users get a new profile and lose their changes to the old one. Keep the guid {old}.",
                quoted(old_name)
            );
            let Some(node) = node else {
                check.report(check.file_head(), message);
                continue;
            };
            let span = node.get("guid").or(node.get("name")).unwrap_or(node).span();
            check.report(span, message).offer(
                Certainty::Guess,
                "Pin the old GUID",
                node,
                move |stub| pin_guid(stub, old),
            );
        }
    },
};

pub static REMOVED_PROFILE: Rule = Rule {
    code: "removed-profile",
    severity: Severity::Warning,
    summary: "With `--against`: a profile is gone, and existing users keep an orphaned entry for it.",
    check: |check| {
        for broken in check.breaks() {
            let BreakKind::ProfileRemoved { name } = &broken.kind else {
                continue;
            };
            let message = format!(
                "The profile {} was removed. It leaves existing users' menus, and whoever had it as their default gets their first profile instead.",
                quoted(name)
            );
            check.report(check.file_head(), message);
        }
    },
};

pub static REMOVED_SCHEME: Rule = Rule {
    code: "removed-scheme",
    severity: Severity::Warning,
    summary: "With `--against`: a scheme is gone or renamed, and users who chose it lose it.",
    check: |check| {
        for broken in check.breaks() {
            let BreakKind::SchemeRemoved { name } = &broken.kind else {
                continue;
            };
            let message = format!(
                "The scheme {} was removed or renamed. Users who chose it get a warning at start-up and other colors. Keep a scheme of that name.",
                quoted(name)
            );
            check.report(check.file_head(), message);
        }
    },
};

pub static UNSEEN_CHANGE: Rule = Rule {
    code: "unseen-change",
    severity: Severity::Warning,
    summary: "With `--against`: `name` or `hidden` changed, but Terminal copied the old value into every existing user's settings.",
    check: |check| {
        for broken in check.breaks() {
            let BreakKind::Unseen { setting, ref old } = broken.kind else {
                continue;
            };
            let node = broken.stub.map(|stub| check.node(stub));
            let kept = old
                .as_ref()
                .map_or("the earlier value".into(), |old| quoted(&old.to_string()));
            let message = format!(
                "Existing users never see the new \"{}\": Terminal wrote {kept} into their settings, and that copy wins. Only new users get the change.",
                setting.key
            );
            let head = node.map(|node| node.get(setting.key).unwrap_or(node).head());
            check.report(head.unwrap_or(check.file_head()), message);
        }
    },
};

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::testing::{Case, guid_of_a, scheme};

    const OLD: &str = r#"{"profiles": [{"name": "A", "commandline": "a.exe"}]}"#;

    fn pinned(members: &str) -> String {
        format!(r#"{{"guid": "{}", {members}}}"#, guid_of_a())
    }

    #[test]
    fn renaming_a_profile_without_a_guid_changes_it() {
        Case::list("profiles", r#"{"name": "B"}"#)
            .against("Acme", OLD)
            .fires(&CHANGED_GUID, "\"A\"")
            .guesses(&pinned(r#""name": "B""#));
    }

    #[test]
    fn a_new_app_name_is_one_warning() {
        Case::file(OLD)
            .against("Acme Old", OLD)
            .fires(&CHANGED_APP, "Acme Old");
    }

    #[test]
    fn removed_items_are_named() {
        let both = format!(
            r#"{{"profiles": [{{"name": "A"}}], "schemes": [{}]}}"#,
            scheme("Night")
        );
        Case::list("schemes", &scheme("Night"))
            .against("Acme", &both)
            .fires(&REMOVED_PROFILE, "\"A\"");
        Case::profile("")
            .against("Acme", &both)
            .fires(&REMOVED_SCHEME, "Night");
        Case::list("profiles", r#"{"name": "B", "commandline": "b.exe"}"#)
            .against("Acme", OLD)
            .fires(&REMOVED_PROFILE, "\"A\"");
    }

    #[test]
    fn name_and_hidden_are_pinned_in_users_settings() {
        Case::list("profiles", &pinned(r#""name": "B""#))
            .against("Acme", OLD)
            .fires(&UNSEEN_CHANGE, "name");
        Case::profile(r#""hidden": true"#)
            .against("Acme", OLD)
            .fires(&UNSEEN_CHANGE, "hidden");
    }

    #[test]
    fn harmless_changes_are_silent() {
        let new = format!(
            r#"{{"name": "New"}}, {}"#,
            pinned(r#""name": "A", "hidden": false, "commandline": "b.exe""#)
        );
        for rule in ALL {
            Case::list("profiles", &new)
                .against("Acme", OLD)
                .is_fine_by(rule);
        }
    }

    #[test]
    fn an_app_without_profiles_may_change_its_name() {
        let text = format!(
            r#"{{"schemes": [{}]}}"#,
            crate::lint::testing::scheme("Night")
        );
        Case::file(&text)
            .against("Older", &text)
            .is_fine_by(&CHANGED_APP);
    }
}
