//! Stubs that change an existing profile.
//!
//! Terminal looks for the target among the profiles that it has at that moment, and skips the stub
//! in silence if it is not there (`SettingsLoader::_parseFragment` in
//! `CascadiaSettingsSerialization.cpp`).

use crate::json::Span;
use crate::lint::check::Check;
use crate::lint::problem::Severity;
use crate::lint::quote::quoted;
use crate::lint::rule::{Needs, Rule, Topic};
use crate::terminal::{Focus, Guid, Profile, Status, User, catalog, inbox};

/// An update that found no profile.
struct MissedUpdate {
    target: Guid,
    /// The value of `updates`.
    span: Span,
}

fn missed_updates(check: &Check<'_>) -> Vec<MissedUpdate> {
    let all_missed = &check.context.merged.missed_updates;
    let mut missed = Vec::new();
    for stub in check.merged_stubs() {
        if let Some(target) = stub.loaded.updates
            && all_missed.binary_search(&stub.item).is_ok()
            && let Some(member) = check.node(stub.written.node).get("updates")
        {
            let span = member.span();
            missed.push(MissedUpdate { target, span });
        }
    }
    missed
}

pub static UPDATES_NOTHING: Rule = Rule {
    code: "updates-nothing",
    severity: Severity::Warning,
    topic: Topic::Updates,
    needs: Needs::Tree,
    summary: "The target of `updates` is not in the given settings, was deleted or disabled \
              there, or loads only after the update.",
    search: Some(updates_nothing),
};

fn updates_nothing(check: &mut Check<'_>) {
    for missed in missed_updates(check) {
        if let Some(cause) = why_missed(check, missed.target) {
            let message = format!("Terminal skips these \"updates\": {cause}.");
            check.report(&UPDATES_NOTHING, missed.span, message);
        }
    }
    if let Some(user) = check.context.user {
        report_unseen_targets(check, user);
    }
}

fn why_missed(check: &Check<'_>, target: Guid) -> Option<String> {
    let Some(definition) = check.lookups.definition_of(target) else {
        // Without a user's settings, there is no telling whether the target exists.
        check.context.user?;
        let cause = "this user has no profile with that GUID, and \"updates\" never creates one. \
                     Use \"guid\" for a new profile";
        return Some(cause.into());
    };
    // If the target's own stub is dropped, that is the problem to mend.
    check.context.merged.profile(target)?;
    if definition.file == check.file {
        return Some("its profile comes later in this file. Put the update after it".into());
    }
    Some(format!(
        "its profile comes from {}, which loads later. \
         Until the user's settings list it, this does nothing",
        check.file_name(definition.file)
    ))
}

/// Reports the updates that reach a profile which this user does not see.
fn report_unseen_targets(check: &mut Check<'_>, user: &User) {
    for stub in check.merged_stubs() {
        // A target that a fragment defines has this problem reported at its own stub.
        if let Some(target) = stub.loaded.updates
            && check.lookups.definition_of(target).is_none()
            && let Some(profile) = check.context.merged.profile(target)
            && let Some(cause) = why_unseen(profile, user)
        {
            let message = format!(
                "These \"updates\" never show for this user, who does not see {}: {cause}.",
                quoted(profile.name())
            );
            let head = check.node(stub.written.node).head();
            check.report(&UPDATES_NOTHING, head, message);
        }
    }
}

fn why_unseen(profile: &Profile, user: &User) -> Option<&'static str> {
    match profile.status {
        Status::Deleted => Some("they deleted it"),
        Status::Orphaned if user.has_disabled(profile.source.as_ref()?) => {
            Some("they disabled its source")
        }
        _ => None,
    }
}

pub static UNCERTAIN_TARGET: Rule = Rule {
    code: "uncertain-target",
    severity: Severity::Hint,
    topic: Topic::Updates,
    needs: Needs::Tree,
    summary: "Without settings to check against, only the user's PC can tell whether the target \
              of `updates` exists.",
    search: Some(uncertain_target),
};

fn uncertain_target(check: &mut Check<'_>) {
    if check.context.user.is_some() {
        return;
    }
    for missed in missed_updates(check) {
        if check.lookups.definition_of(missed.target).is_some() {
            continue;
        }
        let profile = match inbox::known(missed.target) {
            Some(known) => format!("the generated profile {}", quoted(known.name)),
            None => "a profile with this GUID".into(),
        };
        let message = format!(
            "\"updates\" takes effect only for users who have {profile}. It never creates one."
        );
        check.report(&UNCERTAIN_TARGET, missed.span, message);
    }
}

pub static RISKY_UPDATE: Rule = Rule {
    code: "risky-update",
    severity: Severity::Warning,
    topic: Topic::Updates,
    needs: Needs::Tree,
    summary: "An `updates` stub changes `commandline` or `elevate`, which users then run \
              unawares.",
    search: Some(risky_update),
};

fn risky_update(check: &mut Check<'_>) {
    for stub in &check.fragment.stubs {
        if stub
            .updates
            .is_none_or(|target| is_own_profile(check, target))
        {
            continue;
        }
        for setting in [&catalog::COMMANDLINE, &catalog::ELEVATE] {
            if let Some(field) = stub.layer.field(setting, Focus::Focused)
                && field.value.is_some()
            {
                let message = format!(
                    "This update changes \"{}\" of a profile that users already have, and they \
                     will run it unawares. Add a profile of your own instead.",
                    setting.key
                );
                let member = check.node(field.node);
                let problem = check.report(&RISKY_UPDATE, member.head(), message);
                problem.offer_removal(member);
            }
        }
    }
}

/// Whether a file of the same app defines the profile.
fn is_own_profile(check: &Check<'_>, guid: Guid) -> bool {
    let Some(definition) = check.lookups.definition_of(guid) else {
        return false;
    };
    check.context.files[definition.file].fragment.source == check.fragment.source
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::lint::testing::{Case, guid_of_a};

    /// An update with its target marked.
    fn update(target: Guid) -> Case {
        Case::list("profiles", &format!(r#"{{"updates": «"{target}"»}}"#))
    }

    #[test]
    fn a_missing_target_is_a_hint_until_settings_are_given() {
        let alone = update(Guid::for_generated("Ubuntu"));
        let with_settings = alone.clone().settings("{}");
        alone.is_fine_by(&UPDATES_NOTHING);
        alone.fires(&UNCERTAIN_TARGET, r#"the generated profile "Ubuntu""#);
        with_settings.is_fine_by(&UNCERTAIN_TARGET);
        with_settings.fires(&UPDATES_NOTHING, "never creates");
    }

    #[test]
    fn a_target_later_in_the_file_is_missed_unless_the_user_lists_it() {
        let guid = guid_of_a();
        let stubs = format!(r#"{{"updates": «"{guid}"», "name": "B"}}, {{"name": "A"}}"#);
        let case = Case::list("profiles", &stubs);
        case.clone().fires(&UPDATES_NOTHING, "later in this file");
        case.settings(&json!({"profiles": [{"guid": guid}]}).to_string())
            .is_fine_by(&UPDATES_NOTHING);
    }

    #[test]
    fn a_target_in_a_later_file_is_missed() {
        update(Guid::for_fragment("Zebra", "Z"))
            .before(r#"{"profiles": [{"name": "Z"}]}"#)
            .fires(&UPDATES_NOTHING, r"Zebra\z.json");
    }

    #[test]
    fn a_target_whose_source_is_disabled_never_shows() {
        let ubuntu = Guid::for_generated("Ubuntu");
        let case = Case::list("profiles", &format!(r#"«{{»"updates": "{ubuntu}"}}"#));
        let entry = json!({"guid": ubuntu, "name": "Ubuntu", "source": inbox::WSL});
        let mut settings = json!({ "profiles": [entry] });
        case.clone()
            .settings(&settings.to_string())
            .is_fine_by(&UPDATES_NOTHING);
        settings["disabledProfileSources"] = json!([inbox::WSL]);
        case.settings(&settings.to_string())
            .fires(&UPDATES_NOTHING, "disabled its source");
    }

    #[test]
    fn changing_what_a_profile_runs_is_risky() {
        let cmd = Guid::for_generated("cmd");
        let with = |member| Case::list("profiles", &format!(r#"{{"updates": "{cmd}", {member}}}"#));
        with(r#"«"elevate"»: true"#)
            .fires(&RISKY_UPDATE, r#"changes "elevate""#)
            .guesses(&format!(r#"{{"updates": "{cmd}"}}"#));
        with(r#"«"commandline"»: "a.exe""#).fires(&RISKY_UPDATE, r#"changes "commandline""#);
        with(r#""tabTitle": "x""#).is_fine_by(&RISKY_UPDATE);
    }
}
