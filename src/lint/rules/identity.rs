//! Which profile a stub is.

use serde_json::json;

use crate::json::{Node, NodeId};
use crate::lint::check::Check;
use crate::lint::lookups::Definition;
use crate::lint::problem::{Certainty, Severity};
use crate::lint::quote::quoted;
use crate::lint::rule::{Needs, Rule, Topic};
use crate::lint::suggest::profile_lacks;
use crate::terminal::load::{FragmentKind, Loss, Stub};
use crate::terminal::pinning::pin_guid;
use crate::terminal::{Guid, Merged, inbox};

pub static DUPLICATE_PROFILE: Rule = Rule {
    code: "duplicate-profile",
    severity: Severity::Error,
    topic: Topic::Identity,
    needs: Needs::Tree,
    summary: "Two stubs in one file have the same `guid`, or without one the same `name`, or \
              without both the same `updates`.",
    search: None,
};

/// Within a file, Terminal keeps the first stub of each GUID and notes the others for a warning
/// (`SettingsLoader::_appendProfile` in `CascadiaSettingsSerialization.cpp`).
pub fn duplicate_profile(check: &mut Check<'_>, loss: &Loss, first: NodeId) {
    let stub = check.node(loss.node);
    let key = identifying_key(stub);
    let is_update = |stub: Node<'_>| stub.get("updates").is_some();
    let is_template = check.fragment.kind == FragmentKind::Wsl;
    let (likeness, cure) = if is_template {
        ("gets the same GUID from WSL", "Merge the two")
    } else if is_update(stub) == is_update(check.node(first)) {
        likeness_and_cure(key)
    } else {
        ("is about the same GUID", "Merge the two")
    };
    let message = format!(
        "{} and warns the user at start-up: the stub on line {} {likeness}. {cure}.",
        check.consequence(loss),
        check.line_of(first)
    );
    let span = stub.get(key).unwrap_or(stub).span();
    let problem = check.report(&DUPLICATE_PROFILE, span, message);
    if key != "updates" && !is_template {
        problem.offer(Certainty::Guess, "Give it a new GUID", stub, |stub| {
            pin_guid(stub, Guid::random())
        });
    }
}

/// The key that Terminal files a stub under (`SettingsLoader::_parseFragment`, in the same file).
fn identifying_key(stub: Node<'_>) -> &'static str {
    let mut keys = ["guid", "name", "updates"].into_iter();
    keys.find(|key| stub.get_str(key).is_some())
        .unwrap_or("name")
}

fn likeness_and_cure(key: &str) -> (&'static str, &'static str) {
    match key {
        "guid" => ("has the same \"guid\"", "Give this one its own"),
        "name" => (
            "has the guid that this \"name\" gives",
            "Give this one another name or its own guid",
        ),
        _ => ("\"updates\" the same profile", "Merge the two"),
    }
}

pub static DEFAULT_NAME: Rule = Rule {
    code: "default-name",
    severity: Severity::Warning,
    topic: Topic::Identity,
    needs: Needs::Tree,
    summary: "A new profile has a `guid` but no `name`, so the menu calls it \"Default\".",
    search: Some(default_name),
};

fn default_name(check: &mut Check<'_>) {
    for stub in &check.fragment.stubs {
        if stub.is_update() || stub.name().is_some() {
            continue;
        }
        let node = check.node(stub.node);
        if !makes_new_profile(check, stub) || !profile_lacks(node, "name") {
            continue;
        }
        let message = "Terminal calls this profile \"Default\": it has no \"name\". \
                       Give it one, or use \"updates\" to change an existing profile.";
        let name = check.fragment.source.to_string();
        let title = format!("Name it {}", quoted(&name));
        let problem = check.report(&DEFAULT_NAME, node.head(), message);
        problem.offer(Certainty::Guess, title, node, move |stub| {
            stub.set(&["name"], &json!(name))
        });
    }
}

/// Whether neither Terminal nor an earlier stub has this GUID, and could supply a name.
fn makes_new_profile(check: &Check<'_>, stub: &Stub) -> bool {
    let Some(guid) = stub.guid else {
        return false;
    };
    let here = Definition {
        file: check.file,
        stub: stub.node,
    };
    check.lookups.definition_of(guid) == Some(here)
        && terminals_name_for(guid, check.context.merged).is_none()
}

pub static TAKEN_GUID: Rule = Rule {
    code: "taken-guid",
    severity: Severity::Warning,
    topic: Topic::Identity,
    needs: Needs::Tree,
    summary: "A new profile has the `guid` of a built-in or generated one, and ranks below it. \
              `updates` was probably meant.",
    search: Some(taken_guid),
};

/// Such a stub becomes the lowest layer of the profile that has the GUID
/// (`SettingsLoader::_addUserProfileParent` in `CascadiaSettingsSerialization.cpp`).
fn taken_guid(check: &mut Check<'_>) {
    for stub in &check.fragment.stubs {
        if !stub.is_update()
            && let Some(guid) = stub.written_guid()
            && let Some(owner) = terminals_name_for(guid, check.context.merged)
            && let Some(member) = check.node(stub.node).get("guid")
        {
            let message = format!(
                "Terminal adds no profile: this GUID is that of {}, whose own settings win. \
                 Use \"updates\" to change it, or another GUID for a new profile.",
                quoted(owner)
            );
            let problem = check.report(&TAKEN_GUID, member.span(), message);
            problem.offer_rename(Certainty::Guess, member, "updates");
        }
    }
}

/// The name of the built-in or generated profile that has this GUID.
fn terminals_name_for(guid: Guid, merged: &Merged) -> Option<&str> {
    if let Some(known) = inbox::known(guid) {
        return Some(known.name);
    }
    let profile = merged.profile(guid)?;
    profile.is_inbox().then(|| profile.name())
}

pub static NO_GUID: Rule = Rule {
    code: "no-guid",
    severity: Severity::Hint,
    topic: Topic::Identity,
    needs: Needs::Tree,
    summary: "A profile has no `guid`, so renaming it or its folder detaches every user's changes \
              from it.",
    search: Some(no_guid),
};

/// Terminal then derives one from the app's name and the profile's
/// (`Profile::_GenerateGuidForProfile` in `Profile.cpp`).
fn no_guid(check: &mut Check<'_>) {
    let is_loaded = check.fragment.as_loaded().is_some();
    for (index, stub) in check.fragment.stubs.iter().enumerate() {
        if stub.is_update() || stub.written_guid().is_some() || stub.distribution.is_some() {
            continue;
        }
        // In a code page, the GUID that users have comes from the garbled name.
        let guid = if is_loaded {
            check
                .fragment
                .loaded_stub(index)
                .and_then(|loaded| loaded.guid)
        } else {
            stub.guid
        };
        let node = check.node(stub.node);
        if let Some(name) = stub.name()
            && let Some(guid) = guid
            && profile_lacks(node, "guid")
        {
            let message = format!(
                "{} has no guid, so renaming it or its folder would detach users' changes. \
                 Write today's GUID out.",
                quoted(name)
            );
            let problem = check.report(&NO_GUID, node.head(), message);
            problem.offer(Certainty::Guess, "Pin the GUID", node, move |stub| {
                pin_guid(stub, guid)
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::testing::{Case, guid_of_a};

    #[test]
    fn a_repeated_name_drops_the_later_stub() {
        let fixed = Case::list("profiles", "{\"name\": \"A\"},\n{\"name\": «\"A\"»}")
            .fires(&DUPLICATE_PROFILE, "line 1")
            .fixed();
        assert!(fixed.stubs.iter().all(|stub| !stub.is_dropped));
        Case::list("profiles", r#"{"name": "A"}, {"name": "a"}"#).is_fine_by(&DUPLICATE_PROFILE);
    }

    #[test]
    fn a_repeated_update_drops_the_later_stub() {
        let cmd = Guid::for_generated("cmd");
        let stubs = format!(r#"{{"updates": "{cmd}"}}, {{"updates": «"{cmd}"»}}"#);
        Case::list("profiles", &stubs).fires(&DUPLICATE_PROFILE, "Merge the two");
    }

    #[test]
    fn a_profile_without_a_name_is_called_default() {
        let guid = guid_of_a();
        Case::list("profiles", &format!(r#"«{{»"guid": "{guid}"}}"#))
            .fires(&DEFAULT_NAME, r#""Default""#)
            .guesses(&format!(r#"{{"guid": "{guid}", "name": "Acme"}}"#));
        Case::list("profiles", &format!(r#"{{"guid": "{guid}", "Name": "A"}}"#))
            .is_fine_by(&DEFAULT_NAME);
    }

    #[test]
    fn a_built_in_guid_wants_updates() {
        let cmd = Guid::for_generated("cmd");
        let update = format!(r#"{{"updates": "{cmd}"}}"#);
        Case::list("profiles", &format!(r#"{{"guid": «"{cmd}"»}}"#))
            .fires(&TAKEN_GUID, "Command Prompt")
            .guesses(&update);
        Case::list("profiles", &update).is_fine_by(&TAKEN_GUID);
    }

    #[test]
    fn the_derived_guid_is_pinned() {
        let pinned = format!(r#"{{"guid": "{}", "name": "A"}}"#, guid_of_a());
        Case::list("profiles", r#"«{»"name": "A"}"#)
            .fires(&NO_GUID, r#""A" has no guid"#)
            .guesses(&pinned);
        Case::list("profiles", &pinned).is_fine_by(&NO_GUID);
    }
}
