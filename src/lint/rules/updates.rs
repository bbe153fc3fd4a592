//! Stubs that change an existing profile.
//!
//! Terminal looks for the target among the profiles that it has at that moment, and skips the stub
//! in silence if it is not there (`SettingsLoader::_parseFragment` in
//! `CascadiaSettingsSerialization.cpp`).

use crate::json::{Node, Span};
use crate::lint::check::Check;
use crate::lint::problem::{Certainty, Severity};
use crate::lint::quote::quoted;
use crate::lint::rule::{Needs, Rule, Topic};
use crate::terminal::load::Stub;
use crate::terminal::{Focus, Guid, Profile, Setting, Status, User, Value, catalog, inbox};

/// An update with its target.
#[derive(Clone, Copy)]
struct Update<'a> {
    target: Guid,
    stub: &'a Stub,
    /// The value of `updates`.
    node: Node<'a>,
    is_missed: bool,
}

/// The file's updates, less those that hide their target. If that is gone, nothing is amiss.
fn updates<'a>(check: &Check<'a>) -> Vec<Update<'a>> {
    let all_missed = &check.context.merged.missed_updates;
    let mut updates = Vec::new();
    for stub in check.merged_stubs() {
        if let Some(target) = stub.loaded.updates
            && let Some(node) = check.node(stub.written.node).get("updates")
            && (!hides(stub.loaded) || check.lookups.definition_of(target).is_some())
        {
            updates.push(Update {
                target,
                stub: stub.written,
                node,
                is_missed: all_missed.binary_search(&stub.item).is_ok(),
            });
        }
    }
    updates
}

fn hides(stub: &Stub) -> bool {
    stub.layer.value(&catalog::HIDDEN) == Some(&Value::Bool(true))
}

pub static UPDATES_NOTHING: Rule = Rule {
    code: "updates-nothing",
    severity: Severity::Warning,
    topic: Topic::Updates,
    needs: Needs::Tree,
    summary: "The target of `updates` is not in the given settings, is hidden, deleted or \
              disabled there, or loads only after the update. Or the update sets the `name` or \
              `hidden` of a built-in profile, which every user's settings override.",
    search: Some(updates_nothing),
};

fn updates_nothing(check: &mut Check<'_>) {
    for update in updates(check) {
        if update.is_missed {
            report_missed(check, update);
        } else if let Some(user) = check.context.user {
            report_if_unseen(check, update, user);
        }
    }
    // With a user at hand, their own settings tell what is overridden.
    if check.context.user.is_none() {
        report_keys_of_first_start(check);
    }
}

fn report_missed(check: &mut Check<'_>, update: Update<'_>) {
    let mut namesake = None;
    let cause = match check.lookups.definition_of(update.target) {
        // If the target's own stub is dropped, that is the problem to mend.
        Some(_) if check.context.merged.profile(update.target).is_none() => return,
        Some(definition) if definition.file == check.file => {
            "its profile comes later in this file. Put the update after it.".into()
        }
        Some(definition) => format!(
            "its profile comes from {}, which loads later. \
             Until the user's settings list it, this does nothing.",
            check.file_name(definition.file)
        ),
        // Without a user's settings, there is no telling whether the target exists.
        None if check.context.user.is_none() => return,
        None => {
            namesake = find_namesake(check, update.target);
            let profile = match inbox::known(update.target) {
                Some(known) => format!("generated profile {}", quoted(known.name)),
                None => "profile with that GUID".into(),
            };
            format!("this user has no {profile}, and \"updates\" never creates one.")
        }
    };
    let message = format!("Terminal skips these \"updates\": {cause}");
    report_with_namesake(check, update, update.node.span(), message, namesake);
}

/// Reports an update that reaches a profile which this user does not see.
fn report_if_unseen(check: &mut Check<'_>, update: Update<'_>, user: &User) {
    // A target that a fragment defines has this problem reported at its own stub.
    if check.lookups.definition_of(update.target).is_some() {
        return;
    }
    let Some(profile) = check.context.merged.profile(update.target) else {
        return;
    };
    let is_disabled = |source| user.has_disabled(source);
    let cause = match profile.status {
        Status::Deleted => "they deleted it",
        Status::Hidden => "it is hidden",
        Status::Orphaned if profile.source.as_deref().is_some_and(is_disabled) => {
            "they disabled its source"
        }
        Status::Orphaned | Status::Visible => return,
    };
    let message = format!(
        "These \"updates\" never show for this user, who does not see {}: {cause}.",
        quoted(profile.name())
    );
    let head = check.node(update.stub.node).head();
    let namesake = find_namesake(check, update.target);
    report_with_namesake(check, update, head, message, namesake);
}

/// A profile in this user's menu that has the target's name and another GUID.
fn find_namesake<'a>(check: &Check<'a>, target: Guid) -> Option<&'a Profile> {
    if !check.may_suggest(&UPDATES_NOTHING) {
        return None;
    }
    let merged = check.context.merged;
    let known_name = inbox::known(target).map(|known| known.name);
    let name = merged.profile(target).map(Profile::name).or(known_name);
    merged.profiles.iter().find(|profile| {
        let has_name = match name {
            Some(name) => profile.name() == name,
            None => Guid::for_generated(profile.name()) == target,
        };
        has_name && profile.is_listed() && profile.status == Status::Visible
    })
}

fn report_with_namesake(
    check: &mut Check<'_>,
    update: Update<'_>,
    span: Span,
    mut message: String,
    namesake: Option<&Profile>,
) {
    let Some(namesake) = namesake else {
        check.report(&UPDATES_NOTHING, span, message);
        return;
    };
    let guid = namesake.guid;
    message += &format!(" Their {} has the GUID {guid}", quoted(namesake.name()));
    message += match namesake.source.as_deref() {
        Some(inbox::MODERN_WSL) => ", which WSL makes anew on every PC.",
        _ => ".",
    };
    let problem = check.report(&UPDATES_NOTHING, span, message);
    let title = "Update that profile";
    problem.offer_value(
        Certainty::Guess,
        title,
        update.node,
        guid.to_string().into(),
    );
}

/// A first start writes these keys of both built-in profiles into the user's settings
/// (userDefaults.json). So it does `commandline`, of which [`RISKY_UPDATE`] speaks.
fn report_keys_of_first_start(check: &mut Check<'_>) {
    for stub in &check.fragment.stubs {
        let target = stub.updates.filter(|&guid| inbox::is_built_in(guid));
        let Some(known) = target.and_then(inbox::known) else {
            continue;
        };
        for setting in [&catalog::NAME, &catalog::HIDDEN] {
            if let Some(field) = stub.layer.field(setting, Focus::Focused)
                && field.value.is_some()
                && field.value.as_ref() != known.layer.value(setting)
            {
                let member = check.node(field.node);
                let message = reaches_nobody(setting, known.name);
                let problem = check.report(&UPDATES_NOTHING, member.head(), message);
                problem.offer_removal(member);
            }
        }
    }
}

fn reaches_nobody(setting: &Setting, name: &str) -> String {
    format!(
        "This reaches almost nobody: Terminal's first start writes the \"{}\" of {name} into the \
         user's settings, and that wins. Add a profile of your own instead.",
        setting.key
    )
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
    for update in updates(check) {
        if !update.is_missed || check.lookups.definition_of(update.target).is_some() {
            continue;
        }
        let users = match inbox::known(update.target) {
            Some(known) if inbox::is_older_wsl(known.guid) => format!(
                "an older install of {}. One that is installed today has a GUID that differs on \
                 every PC, and takes its look from a WSL profile template",
                quoted(known.name)
            ),
            Some(known) => format!("the generated profile {}", quoted(known.name)),
            None => "a profile with this GUID. It never creates one".into(),
        };
        let message = format!("\"updates\" takes effect only for users who have {users}.");
        check.report(&UNCERTAIN_TARGET, update.node.span(), message);
    }
}

pub static RISKY_UPDATE: Rule = Rule {
    code: "risky-update",
    severity: Severity::Warning,
    topic: Topic::Updates,
    needs: Needs::Tree,
    summary: "An `updates` stub changes `commandline` or turns on `elevate`, which users then \
              run unawares. A built-in profile's new `commandline` reaches almost nobody.",
    search: Some(risky_update),
};

fn risky_update(check: &mut Check<'_>) {
    for stub in &check.fragment.stubs {
        let Some(target) = stub.updates.filter(|&guid| !is_own_profile(check, guid)) else {
            continue;
        };
        let built_in = inbox::known(target).filter(|known| known.source.is_none());
        for setting in [&catalog::COMMANDLINE, &catalog::ELEVATE] {
            if let Some(field) = stub.layer.field(setting, Focus::Focused)
                && field
                    .value
                    .as_ref()
                    .is_some_and(|it| *it != Value::Bool(false))
            {
                let message = match built_in {
                    Some(known) if setting == &catalog::COMMANDLINE => {
                        reaches_nobody(setting, known.name)
                    }
                    _ => format!(
                        "This update changes \"{}\" of a profile that users already have, and \
                         they will run it unawares. Add a profile of your own instead.",
                        setting.key
                    ),
                };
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
        alone.fires(&UNCERTAIN_TARGET, r#"an older install of "Ubuntu""#);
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
        with(r#"«"commandline"»: "a.exe""#).fires(&RISKY_UPDATE, "almost nobody");
        with(r#""elevate": false"#).is_fine_by(&RISKY_UPDATE);
        with(r#""tabTitle": "x""#).is_fine_by(&RISKY_UPDATE);
    }

    #[test]
    fn the_users_profile_of_the_same_name_is_offered() {
        let theirs = Guid::for_user("differs on every PC");
        for name in ["Ubuntu", "Rare Linux"] {
            let target = Guid::for_generated(name);
            let modern = json!({"guid": theirs, "name": name});
            let after = format!(r#"{{"updates": "{theirs}"}}"#);
            update(target)
                .settings(&json!({ "profiles": [modern] }).to_string())
                .fires(&UPDATES_NOTHING, &theirs.to_string())
                .guesses(&after);

            let older = json!({"guid": target, "name": name, "hidden": true});
            Case::list("profiles", &format!(r#"«{{»"updates": "{target}"}}"#))
                .settings(&json!({ "profiles": [older, modern] }).to_string())
                .fires(&UPDATES_NOTHING, "it is hidden")
                .guesses(&after);
        }
    }

    #[test]
    fn hiding_a_profile_that_is_not_there_is_no_problem() {
        let stub = json!({"updates": Guid::for_generated("Ubuntu"), "hidden": true});
        let case = Case::list("profiles", &stub.to_string());
        case.is_fine_by(&UNCERTAIN_TARGET);
        case.settings("{}").is_fine_by(&UPDATES_NOTHING);
    }

    #[test]
    fn a_built_in_profile_cannot_be_hidden_or_renamed() {
        let cmd = Guid::for_generated("cmd");
        let with = |member| Case::list("profiles", &format!(r#"{{"updates": "{cmd}", {member}}}"#));
        with(r#"«"hidden"»: true"#).fires(&UPDATES_NOTHING, "almost nobody");
        with(r#"«"name"»: "DOS""#).fires(&UPDATES_NOTHING, "almost nobody");
        with(r#""name": "Command Prompt", "hidden": false"#).is_fine_by(&UPDATES_NOTHING);
    }
}
