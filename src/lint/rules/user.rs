//! Clashes with one user's settings and state.
//!
//! The functions of Terminal's that are named here are in `CascadiaSettingsSerialization.cpp`.

use crate::json::{Node, NodeId, Span};
use crate::lint::check::{Check, MergedStub};
use crate::lint::problem::Severity;
use crate::lint::quote::quoted;
use crate::lint::rule::{Needs, Rule, Topic};
use crate::terminal::{FragmentFile, Profile, Status, catalog};

pub static DISABLED_SOURCE: Rule = Rule {
    code: "disabled-source",
    severity: Severity::Warning,
    topic: Topic::User,
    needs: Needs::Tree,
    summary: "The user's `disabledProfileSources` names this app, so Terminal skips all its \
              files.",
    search: Some(disabled_source),
};

/// `SettingsLoader::FindFragmentsAndMergeIntoUserSettings` skips the app's whole folder.
fn disabled_source(check: &mut Check<'_>) {
    if !check.is_disabled() {
        return;
    }
    let message = format!(
        "Terminal skips this file: {} is in this user's \"disabledProfileSources\". \
         Only they can take it out, from 1.24 on the Settings page Extensions.",
        quoted(&check.fragment.source)
    );
    check.report(&DISABLED_SOURCE, check.file_head(), message);
}

pub static DELETED_PROFILE: Rule = Rule {
    code: "deleted-profile",
    severity: Severity::Warning,
    topic: Topic::User,
    needs: Needs::Tree,
    summary: "The user once deleted this profile, and `state.json` keeps it from coming back.",
    search: Some(deleted_profile),
};

/// `SettingsLoader::DisableDeletedProfiles` hides a profile that it has seen before and that the
/// settings do not list.
fn deleted_profile(check: &mut Check<'_>) {
    for (head, profile) in own_profiles(check, Status::Deleted) {
        let message = format!(
            "Terminal keeps {} hidden: its GUID is in state.json but no longer in settings.json, \
             so this user deleted it. Reinstalling does not bring it back; removing it from \
             \"generatedProfiles\" in state.json does.",
            quoted(profile.name())
        );
        check.report(&DELETED_PROFILE, head, message);
    }
}

/// The profiles with this status that the file makes, each with the head of its stub.
fn own_profiles<'a>(check: &Check<'a>, status: Status) -> Vec<(Span, &'a Profile)> {
    let mut profiles = Vec::new();
    for stub in check.merged_stubs() {
        if !stub.loaded.is_update()
            && let Some(guid) = stub.loaded.guid
            && let Some(profile) = check.context.merged.profile(guid)
            && profile.status == status
        {
            profiles.push((check.node(stub.written.node).head(), profile));
        }
    }
    profiles
}

pub static NOT_IN_MENU: Rule = Rule {
    code: "not-in-menu",
    severity: Severity::Warning,
    topic: Topic::User,
    needs: Needs::Tree,
    summary: "The user's `newTabMenu` has no entry that lists this profile.",
    search: Some(not_in_menu),
};

fn not_in_menu(check: &mut Check<'_>) {
    let merged = check.context.merged;
    if merged.menu.is_none() {
        return;
    }
    for (head, profile) in own_profiles(check, Status::Visible) {
        if !merged.is_in_menu(profile) {
            let message = format!(
                "This user's \"newTabMenu\" leaves {} out, so only the command palette lists it. \
                 They can add a \"remainingProfiles\" entry, or \"matchProfiles\" with the \
                 source {}.",
                quoted(profile.name()),
                quoted(&check.fragment.source)
            );
            check.report(&NOT_IN_MENU, head, message);
        }
    }
}

pub static ORPHANED_PROFILE: Rule = Rule {
    code: "orphaned-profile",
    severity: Severity::Warning,
    topic: Topic::User,
    needs: Needs::Tree,
    summary: "The user's entry for a profile names another source, or names this app, which no \
              longer supplies it.",
    search: Some(orphaned_profile),
};

fn orphaned_profile(check: &mut Check<'_>) {
    for (head, profile) in own_profiles(check, Status::Orphaned) {
        let message = format!(
            "Terminal leaves {} out of the menu: this user's entry has the source {}, and the \
             folder is named {}. Keep the folder's name, or use a new GUID.",
            quoted(profile.name()),
            quoted(profile.source.as_deref().unwrap_or_default()),
            quoted(&check.fragment.source),
        );
        check.report(&ORPHANED_PROFILE, head, message);
    }
    // With a previous release at hand, the rules about upgrades say more about leftovers.
    if check.context.user.is_some() && check.context.previous.is_none() && !check.is_disabled() {
        report_leftover_entries(check);
    }
}

/// Reports the entries that name this app, for which it has no profile any more.
///
/// They belong to no file in particular, so they go to the app's first one.
fn report_leftover_entries(check: &mut Check<'_>) {
    let source = &check.fragment.source;
    let is_same_app = |file: &FragmentFile| file.fragment.source == *source;
    let (earlier, from_here) = check.context.files.split_at(check.file);
    if earlier.last().is_some_and(is_same_app) {
        return;
    }
    // A dropped profile leaves its entry behind too, and has an error of its own.
    let mut app_files = from_here.iter().take_while(|file| is_same_app(file));
    if !app_files.all(loads_every_stub) {
        return;
    }
    for profile in check.lookups.orphans_of(source) {
        let message = format!(
            "This user's changes to {} are detached: their entry has the GUID {}, which this app \
             no longer supplies. If the profile was renamed, give it that guid.",
            quoted(profile.name()),
            profile.guid,
        );
        check.report(&ORPHANED_PROFILE, check.file_head(), message);
    }
}

fn loads_every_stub(file: &FragmentFile) -> bool {
    let loaded = file.as_loaded();
    loaded.is_some_and(|loaded| loaded.stubs.iter().all(|stub| !stub.is_dropped))
}

pub static SCHEME_CLASH: Rule = Rule {
    code: "scheme-clash",
    severity: Severity::Warning,
    topic: Topic::User,
    needs: Needs::Tree,
    summary: "The user has a different scheme of the same name, and every profile gets their \
              copy.",
    search: Some(scheme_clash),
};

/// `SettingsLoader::_addOrMergeUserColorScheme` renames the user's scheme, and
/// `RemapColorSchemeForProfile` makes every profile follow it.
fn scheme_clash(check: &mut Check<'_>) {
    if check.context.user.is_none() || check.is_disabled() {
        return;
    }
    for entry in check.sound_schemes() {
        let name = &entry.scheme.name;
        let Some(copy) = check.context.merged.renamed_schemes.get(name) else {
            continue;
        };
        let message = format!(
            "This user has a different scheme named {}. Terminal renames theirs to {} and \
             switches every profile to it, yours too. A more distinctive name avoids this.",
            quoted(name),
            quoted(copy),
        );
        check.report(&SCHEME_CLASH, check.name_span(entry), message);
    }
}

pub static OVERRIDDEN_SETTING: Rule = Rule {
    code: "overridden-setting",
    severity: Severity::Hint,
    topic: Topic::User,
    needs: Needs::Tree,
    summary: "The user's entry or defaults set another value, which wins.",
    search: Some(overridden_setting),
};

/// `SettingsLoader::FinalizeLayering` puts even the user's defaults above every fragment.
fn overridden_setting(check: &mut Check<'_>) {
    if check.context.user.is_none() {
        return;
    }
    for stub in check.merged_stubs() {
        if let Some(target) = stub.loaded.target()
            && let Some(profile) = check.context.merged.profile(target)
        {
            report_overridden_fields(check, stub, profile);
        }
    }
}

fn report_overridden_fields(check: &mut Check<'_>, stub: MergedStub<'_>, profile: &Profile) {
    let mut last_reported = None;
    for field in &stub.written.layer.fields {
        // One `colorScheme` string makes two fields, a dark and a light one.
        let is_second_half = last_reported == Some(field.node);
        if field.setting == &catalog::GUID || is_second_half {
            continue;
        }
        if let Some(winner) = profile.overriding(field, stub.item)
            && winner.origin.is_users()
            && let Some(reason) = profile.why_hidden(field, stub.item)
        {
            let member = check.node(field.node);
            let key = written_key(member, stub.written.node);
            let message = format!("This user never sees your \"{key}\": {reason}.");
            check.report(&OVERRIDDEN_SETTING, member.head(), message);
            last_reported = Some(field.node);
        }
    }
}

/// The keys from the stub down to `member` as its author wrote them, such as `font.size`.
fn written_key(member: Node<'_>, stub: NodeId) -> String {
    let inside = member.ancestors().take_while(|node| node.id() != stub);
    let mut keys: Vec<_> = inside.map(Node::key).collect();
    keys.reverse();
    keys.join(".")
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::lint::testing::{Case, guid_of_a, scheme};

    /// The profile "A", with its head marked.
    fn profile_a() -> Case {
        Case::list("profiles", r#"«{»"name": "A"}"#)
    }

    /// Settings with an entry for the profile "A".
    fn settings_with_source(source: &str) -> String {
        let entry = json!({"guid": guid_of_a(), "name": "A", "source": source});
        json!({ "profiles": [entry] }).to_string()
    }

    #[test]
    fn a_disabled_source_is_one_warning() {
        let case = Case::file(r#"«{»"profiles": [{"name": "A"}]}"#);
        case.clone()
            .settings(r#"{"disabledProfileSources": ["Acme"]}"#)
            .fires(&DISABLED_SOURCE, r#""Acme" is in"#);
        case.settings(r#"{"disabledProfileSources": ["acme"]}"#)
            .is_fine_by(&DISABLED_SOURCE);
    }

    #[test]
    fn a_profile_is_deleted_when_only_the_state_has_it() {
        let state = json!({"generatedProfiles": [guid_of_a()]}).to_string();
        profile_a()
            .user("{}", &state)
            .fires(&DELETED_PROFILE, "this user deleted it");
        profile_a()
            .user(&settings_with_source("Acme"), &state)
            .is_fine_by(&DELETED_PROFILE);
    }

    #[test]
    fn entries_lose_their_profile_to_a_new_folder_or_a_new_name() {
        profile_a()
            .settings(&settings_with_source("Acme Old"))
            .fires(&ORPHANED_PROFILE, r#"the source "Acme Old""#);
        Case::file(r#"«{»"profiles": [{"name": "B"}]}"#)
            .settings(&settings_with_source("Acme"))
            .fires(&ORPHANED_PROFILE, r#"changes to "A" are detached"#);
        profile_a()
            .settings(&settings_with_source("Acme"))
            .is_fine_by(&ORPHANED_PROFILE);
    }

    #[test]
    fn only_a_copy_that_differs_in_a_color_of_the_text_clashes() {
        let against_copy_without = |color: &str| {
            let copy = scheme("Night").replace(color, "#F00");
            Case::list("schemes", &scheme("«Night»"))
                .settings(&format!(r#"{{"schemes": [{copy}]}}"#))
        };
        let red = "#E06C75";
        let cursor = "#FFFFFF";
        against_copy_without(red).fires(&SCHEME_CLASH, "Night (modified)");
        against_copy_without(cursor).is_fine_by(&SCHEME_CLASH);
    }

    #[test]
    fn the_users_defaults_win() {
        let settings =
            r#"{"profiles": {"defaults": {"font": {"size": 14}, "colorScheme": "CGA"}}}"#;
        let case = |members| Case::profile(members).settings(settings);
        case(r#"«"fontSize"»: 9"#)
            .fires(&OVERRIDDEN_SETTING, r#""fontSize": their defaults set 14"#);
        case(r#""font": {«"size"»: 9}"#).fires(&OVERRIDDEN_SETTING, r#""font.size""#);
        case(r#"«"colorScheme"»: "Vintage""#).fires(&OVERRIDDEN_SETTING, "their defaults set CGA");
        case(r#""fontSize": 14"#).is_fine_by(&OVERRIDDEN_SETTING);
    }

    #[test]
    fn a_menu_of_the_users_own_can_leave_a_profile_out() {
        let with = |entry| profile_a().settings(&json!({ "newTabMenu": [entry] }).to_string());
        with(json!({"type": "profile", "profile": "Command Prompt"}))
            .fires(&NOT_IN_MENU, "remainingProfiles");
        with(json!({"type": "folder", "entries": [{"type": "profile", "profile": guid_of_a()}]}))
            .is_fine_by(&NOT_IN_MENU);
    }
}
