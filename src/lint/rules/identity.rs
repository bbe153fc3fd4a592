//! Which profile a stub is.

use serde_json::json;

use super::keys::known_keys;
use crate::json::{Edit, Node};
use crate::lint::problem::{Certainty, Rule, Severity, quoted};
use crate::lint::spelling::slip_for;
use crate::terminal::load::{Cause, Parent, Stub};
use crate::terminal::{Guid, inbox};

pub static DUPLICATE_PROFILE: Rule = Rule {
    code: "duplicate-profile",
    severity: Severity::Error,
    summary: "Two stubs in one file have the same `guid`, or without one the same `name`, or without both the same `updates`.",
    check: |check| {
        for (loss, node) in check.losses() {
            let Cause::Repeats(first) = loss.cause else {
                continue;
            };
            let key = ["guid", "name", "updates"]
                .into_iter()
                .find(|key| node.get_str(key).is_some())
                .unwrap_or("name");
            let is_update = |stub: Node<'_>| stub.get("updates").is_some();
            let (same, cure) = match key {
                _ if is_update(node) != is_update(check.node(first)) => {
                    ("is about the same GUID", "Merge the two")
                }
                "guid" => ("has the same \"guid\"", "Give this one its own"),
                "name" => (
                    "has the guid that this \"name\" gives",
                    "Give this one another name or its own guid",
                ),
                _ => ("\"updates\" the same profile", "Merge the two"),
            };
            let line = check.json.line(check.node(first).span().start());
            let message = format!(
                "{} and warns the user at start-up: the stub on line {line} {same}. {cure}.",
                check.consequence(loss)
            );
            let problem = check.report(node.get(key).unwrap_or(node).span(), message);
            if key != "updates" {
                problem.offer(Certainty::Guess, "Give it a new GUID", node, |stub| {
                    pin_guid(stub, Guid::random())
                });
            }
        }
    },
};

pub static DEFAULT_NAME: Rule = Rule {
    code: "default-name",
    severity: Severity::Warning,
    summary: "A new profile has a `guid` but no `name`, so the menu calls it \"Default\".",
    check: |check| {
        for (item, stub) in check
            .stubs()
            .filter(|(_, stub)| !stub.is_update() && stub.name().is_none())
        {
            let (node, name) = (check.node(stub.node), check.fragment.source.to_string());
            let is_first = stub.guid.is_some_and(|guid| {
                inbox::known(guid).is_none() && check.definition_of(guid) == Some(item)
            });
            if is_first && is_absent(node, "name") && taken_by(check.context.merged, stub).is_none()
            {
                let message = "Terminal calls this profile \"Default\": it has no \"name\". Give it one, or use \"updates\" to change an existing profile.";
                check.report(node.head(), message).offer(
                    Certainty::Guess,
                    format!("Name it {}", quoted(&name)),
                    node,
                    move |stub| stub.set(&["name"], &json!(name)),
                );
            }
        }
    },
};

pub static TAKEN_GUID: Rule = Rule {
    code: "taken-guid",
    severity: Severity::Warning,
    summary: "A new profile has the `guid` of a built-in or generated one, and ranks below it. `updates` was probably meant.",
    check: |check| {
        for (_, stub) in check.stubs().filter(|(_, stub)| !stub.is_update()) {
            let (Some(owner), Some(member)) = (
                taken_by(check.context.merged, stub),
                check.node(stub.node).get("guid"),
            ) else {
                continue;
            };
            let message = format!(
                "Terminal adds no profile: this GUID is that of {}, whose own settings win. Use \"updates\" to change it, or another GUID for a new profile.",
                quoted(owner)
            );
            check
                .report(member.span(), message)
                .offer_rename(Certainty::Guess, member, "updates");
        }
    },
};

pub static NO_GUID: Rule = Rule {
    code: "no-guid",
    severity: Severity::Hint,
    summary: "A profile has no `guid`, so renaming it or its folder detaches every user's changes from it.",
    check: |check| {
        for (item, stub) in check
            .stubs()
            .filter(|(_, stub)| !stub.is_update() && stub.written_guid().is_none())
        {
            let node = check.node(stub.node);
            let as_read = match check.fragment.as_loaded() {
                Some(_) => check.fragment.loaded_stub(item.index),
                None => Some(stub),
            };
            let guid = as_read
                .and_then(|stub| stub.guid)
                .filter(|_| is_absent(node, "guid"));
            let (Some(name), Some(guid)) = (stub.name(), guid) else {
                continue;
            };
            let message = format!(
                "{} has no guid, so renaming it or its folder would detach users' changes. Write today's GUID out.",
                quoted(name)
            );
            check.report(node.head(), message).offer(
                Certainty::Guess,
                "Pin the GUID",
                node,
                move |stub| pin_guid(stub, guid),
            );
        }
    },
};

pub(super) fn pin_guid(stub: Node<'_>, guid: Guid) -> Vec<Edit> {
    stub.set_first("guid", &json!(guid))
}

/// Whether a profile lacks `key`, and has no misspelling of it that is already reported.
pub(super) fn is_absent(stub: Node<'_>, key: &str) -> bool {
    let is_known = |key: &str| {
        crate::terminal::catalog::find(None, key).is_some()
            || known_keys(Parent::Profile).contains(&key)
    };
    stub.get(key)
        .is_none_or(|member| key == "guid" && member.source() == "null")
        && slip_for(stub, key, is_known).is_none()
}

fn taken_by<'a>(merged: &'a crate::terminal::Merged, stub: &Stub) -> Option<&'a str> {
    let guid = stub.written_guid()?;
    let listed = merged
        .profile(guid)
        .filter(|profile| profile.is_terminals());
    inbox::known(guid)
        .map(|known| known.name)
        .or(listed.map(|profile| profile.name()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::testing::{Case, guid_of_a};

    #[test]
    fn a_repeated_key_drops_the_later_stub() {
        let twice = |stub: &str| Case::list("profiles", &format!("{stub},\n{stub}"));
        let fired = twice(r#"{"name": "A"}"#).fires(&DUPLICATE_PROFILE, "line 1");
        assert!(fired.fixed().stubs.iter().all(|stub| !stub.is_dropped));
        twice(&format!(
            r#"{{"updates": "{}"}}"#,
            Guid::for_generated("cmd")
        ))
        .fires(&DUPLICATE_PROFILE, "updates");
        Case::list("profiles", r#"{"name": "A"}, {"name": "a"}"#).is_fine_by(&DUPLICATE_PROFILE);
    }

    #[test]
    fn a_profile_without_a_name_is_called_default() {
        let guid = guid_of_a();
        Case::list("profiles", &format!(r#"{{"guid": "{guid}"}}"#))
            .fires(&DEFAULT_NAME, "Default")
            .guesses(&format!(r#"{{"guid": "{guid}", "name": "Acme"}}"#));
        Case::list("profiles", &format!(r#"{{"guid": "{guid}", "Name": "A"}}"#))
            .is_fine_by(&DEFAULT_NAME);
    }

    #[test]
    fn a_built_in_guid_wants_updates() {
        let stub = |key: &str| format!(r#"{{"{key}": "{}"}}"#, Guid::for_generated("cmd"));
        Case::list("profiles", &stub("guid"))
            .fires(&TAKEN_GUID, "Command Prompt")
            .guesses(&stub("updates"));
        Case::list("profiles", &stub("updates")).is_fine_by(&TAKEN_GUID);
    }

    #[test]
    fn the_derived_guid_is_pinned() {
        let pinned = format!(r#"{{"guid": "{}", "name": "A"}}"#, guid_of_a());
        Case::list("profiles", r#"{"name": "A"}"#)
            .fires(&NO_GUID, "\"A\"")
            .guesses(&pinned);
        Case::list("profiles", &pinned).is_fine_by(&NO_GUID);
    }
}
