//! Clashes with one user's settings and state.

use super::schemes::{name_of, sound_schemes};
use crate::lint::check::Check;
use crate::lint::problem::{Rule, Severity, quoted};
use crate::terminal::{ItemRef, Profile, Status, catalog};

pub static DISABLED_SOURCE: Rule = Rule {
    code: "disabled-source",
    severity: Severity::Warning,
    summary: "The user's `disabledProfileSources` names this app, so Terminal skips all its files.",
    check: |check| {
        if check.is_disabled() {
            let source = quoted(&check.fragment.source);
            check.report(check.file_head(), format!("Terminal skips this file: {source} is in this user's \"disabledProfileSources\". Only they can take it out."));
        }
    },
};

pub static DELETED_PROFILE: Rule = Rule {
    code: "deleted-profile",
    severity: Severity::Warning,
    summary: "The user once deleted this profile, and `state.json` keeps it from coming back.",
    check: |check| {
        for (item, profile) in profiles(check, Status::Deleted) {
            let message = format!(
                "Terminal keeps {} hidden: its GUID is in state.json but no longer in settings.json, so this user deleted it. \
                 Reinstalling does not bring it back; removing it from \"generatedProfiles\" in state.json does.",
                quoted(profile.name())
            );
            check.report(check.node(check.written(item).node).head(), message);
        }
    },
};

pub static ORPHANED_PROFILE: Rule = Rule {
    code: "orphaned-profile",
    severity: Severity::Warning,
    summary: "The user's entry for a profile names another source, or names this app, which no longer supplies it.",
    check: |check| {
        for (item, profile) in profiles(check, Status::Orphaned) {
            let message = format!(
                "Terminal leaves {} out of the menu: this user's entry has the source {}, and the folder is named {}. Keep the folder's name, or use a new GUID.",
                quoted(profile.name()),
                quoted(profile.source.as_deref().unwrap_or_default()),
                quoted(&check.fragment.source),
            );
            check.report(check.node(check.written(item).node).head(), message);
        }
        let (files, source) = (check.context.files, &check.fragment.source);
        let is_first_of_app = check.file == 0 || files[check.file - 1].fragment.source != *source;
        if check.context.user.is_some()
            && is_first_of_app
            && check.context.previous.is_none()
            && !check.is_disabled()
        {
            report_leftovers(check);
        }
    },
};

pub static SCHEME_CLASH: Rule = Rule {
    code: "scheme-clash",
    severity: Severity::Warning,
    summary: "The user has a different scheme of the same name, and every profile gets their copy.",
    check: |check| {
        let renamed = &check.context.merged.renamed_schemes;
        for entry in sound_schemes(check)
            .filter(|_| check.context.user.is_some() && !check.is_disabled())
            .collect::<Vec<_>>()
        {
            let Some(copy) = renamed.get(&entry.scheme.name) else {
                continue;
            };
            let message = format!(
                "This user has a different scheme named {}. Terminal renames theirs to {} and switches every profile to it, yours too. A more distinctive name avoids this.",
                quoted(&entry.scheme.name),
                quoted(copy),
            );
            check.report(name_of(check.node(entry.node)).span(), message);
        }
    },
};

pub static OVERRIDDEN_SETTING: Rule = Rule {
    code: "overridden-setting",
    severity: Severity::Hint,
    summary: "The user's entry or defaults set another value, which wins.",
    check: |check| {
        for (item, stub) in check
            .merged_stubs()
            .filter(|_| check.context.user.is_some())
            .collect::<Vec<_>>()
        {
            let Some(profile) = stub
                .target()
                .and_then(|guid| check.context.merged.profile(guid))
            else {
                continue;
            };
            let mut fields: Vec<_> = check
                .written(item)
                .layer
                .fields
                .iter()
                .filter(|field| field.setting != &catalog::GUID)
                .collect();
            fields.retain(|field| {
                profile
                    .overriding(field, item)
                    .is_some_and(|placed| placed.origin.is_users())
            });
            fields.dedup_by_key(|field| field.node);
            for field in fields {
                let Some(reason) = profile.why_hidden(field, item) else {
                    continue;
                };
                check.report(
                    check.node(field.node).head(),
                    format!(
                        "This user never sees your \"{}\": {reason}.",
                        field.focus.key_of(field.setting)
                    ),
                );
            }
        }
    },
};

/// This file's own profiles that have `status`.
fn profiles<'a>(
    check: &Check<'a>,
    status: Status,
) -> impl Iterator<Item = (ItemRef, &'a Profile)> + use<'a> {
    let merged = check.context.merged;
    let own = check.merged_stubs().filter(|(_, stub)| !stub.is_update());
    own.filter_map(|(item, stub)| Some((item, merged.profile(stub.guid?)?)))
        .filter(move |(_, profile)| profile.status == status)
}

/// Entries that name this app, for which it has no profile any more.
fn report_leftovers(check: &mut Check<'_>) {
    let source = &check.fragment.source;
    let mut siblings = check.context.files[check.file..]
        .iter()
        .take_while(|file| file.fragment.source == *source);
    // A dropped profile leaves its entry behind too, and has its own error.
    if !siblings.all(|file| {
        file.as_loaded()
            .is_some_and(|loaded| loaded.stubs.iter().all(|stub| !stub.is_dropped))
    }) {
        return;
    }
    for profile in check.orphans() {
        let message = format!(
            "This user's changes to {} are detached: their entry has the GUID {}, which this app no longer supplies. If the profile was renamed, give it that guid.",
            quoted(profile.name()),
            profile.guid,
        );
        check.report(check.file_head(), message);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::testing::{Case, guid_of_a, scheme};

    fn listing(source: &str) -> String {
        format!(
            r#"{{"profiles": [{{"guid": "{}", "name": "A", "source": "{source}"}}]}}"#,
            guid_of_a()
        )
    }

    #[test]
    fn a_disabled_source_is_one_warning() {
        Case::profile("")
            .settings(r#"{"disabledProfileSources": ["Acme"]}"#)
            .fires(&DISABLED_SOURCE, "Acme");
        Case::profile("")
            .settings(r#"{"disabledProfileSources": ["acme"]}"#)
            .is_fine_by(&DISABLED_SOURCE);
    }

    #[test]
    fn a_profile_is_deleted_when_only_the_state_has_it() {
        let state = format!(r#"{{"generatedProfiles": ["{}"]}}"#, guid_of_a());
        Case::profile("")
            .user("{}", &state)
            .fires(&DELETED_PROFILE, "state.json");
        Case::profile("")
            .user(&listing("Acme"), &state)
            .is_fine_by(&DELETED_PROFILE);
    }

    #[test]
    fn entries_lose_their_profile_to_a_new_folder_or_a_new_name() {
        Case::profile("")
            .settings(&listing("Acme Old"))
            .fires(&ORPHANED_PROFILE, "Acme Old");
        Case::list("profiles", r#"{"name": "B"}"#)
            .settings(&listing("Acme"))
            .fires(&ORPHANED_PROFILE, "detached");
        Case::profile("")
            .settings(&listing("Acme"))
            .is_fine_by(&ORPHANED_PROFILE);
    }

    #[test]
    fn only_a_different_copy_clashes() {
        let theirs = |from: &str, to: &str| {
            format!(r#"{{"schemes": [{}]}}"#, scheme("Night").replace(from, to))
        };
        Case::list("schemes", &scheme("Night"))
            .settings(&theirs("#E06C75", "#F00"))
            .fires(&SCHEME_CLASH, "Night (modified)");
        Case::list("schemes", &scheme("Night"))
            .settings(&theirs("#FFFFFF", "#F00"))
            .is_fine_by(&SCHEME_CLASH);
    }

    #[test]
    fn the_users_defaults_win() {
        let defaults =
            r#"{"profiles": {"defaults": {"font": {"size": 14}, "colorScheme": "CGA"}}}"#;
        Case::profile(r#""fontSize": 9"#)
            .settings(defaults)
            .fires(&OVERRIDDEN_SETTING, "their defaults set 14");
        Case::profile(r#""colorScheme": "Vintage""#)
            .settings(defaults)
            .fires(&OVERRIDDEN_SETTING, "CGA");
        Case::profile(r#""fontSize": 14"#)
            .settings(defaults)
            .is_fine_by(&OVERRIDDEN_SETTING);
    }
}
