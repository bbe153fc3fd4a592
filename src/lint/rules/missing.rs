//! Items that lack a key. If the key is there but misspelled, that is the one problem.

use std::collections::HashSet;

use serde_json::json;

use super::keys::known_keys;
use crate::color::design::bright_of;
use crate::color::{Colors, Slot, built_in};
use crate::json::{Node, NodeId};
use crate::lint::check::Check;
use crate::lint::problem::{Certainty, Problem, Rule, Severity, quoted};
use crate::lint::spelling::slip_for;
use crate::terminal::load::{Cause, Dropped, List, Loss, Parent};

pub static MISSING_NAME: Rule = Rule {
    code: "missing-name",
    severity: Severity::Error,
    summary: "A profile has no `name`, `guid` or `updates`, or a scheme or a group of actions has no `name`.",
    check: |check| {
        for (loss, node) in check.losses() {
            let cause = match loss.cause {
                Cause::NoIdentity => {
                    "it has no \"name\", and no usable \"guid\" or \"updates\". Give it one"
                }
                Cause::NoName => "it has no \"name\". Give it one",
                _ => continue,
            };
            let name = check.fragment.source.to_string();
            if let Some(problem) = report(check, loss, node, cause) {
                problem.offer(
                    Certainty::Guess,
                    format!("Name it {}", quoted(&name)),
                    node,
                    move |item| item.set_first("name", &json!(name)),
                );
            }
        }
    },
};

pub static MISSING_COLOR: Rule = Rule {
    code: "missing-color",
    severity: Severity::Error,
    summary: "A scheme lacks one of the sixteen colors.",
    check: |check| {
        for (loss, node) in check.losses() {
            let Cause::MissingColors(slots) = &loss.cause else {
                continue;
            };
            let keys: Vec<_> = slots.iter().map(|slot| quoted(slot.key())).collect();
            let index = check.fragment.index_around(List::Schemes, node);
            let colors = index.map(|index| check.fragment.schemes[index].scheme.colors);
            let (slots, colors) = (slots.clone(), colors.unwrap_or_default());
            if let Some(problem) = report(
                check,
                loss,
                node,
                &format!(
                    "it lacks {}. All sixteen colors are required",
                    keys.join(", ")
                ),
            ) {
                problem.offer(
                    Certainty::Guess,
                    "Add fitting colors",
                    node,
                    move |scheme| {
                        let added = slots.iter().map(|&slot| {
                            (Some(slot.key()), stand_in(slot, &slots, &colors).into())
                        });
                        scheme.append(&added.collect::<Vec<_>>())
                    },
                );
            }
        }
    },
};

pub static MISSING_ID: Rule = Rule {
    code: "missing-id",
    severity: Severity::Error,
    summary: "A plain top-level action has no `id`, which Terminal requires from 1.22.",
    check: |check| {
        for (loss, node) in check.losses().filter(|(loss, _)| loss.cause == Cause::NoId) {
            let command = node
                .get("command")
                .and_then(|command| command.get("action").unwrap_or(command).as_str());
            let id = crate::terminal::load::Action::suggested_id(
                &check.fragment.source,
                &node.get_str("name").or(command).unwrap_or_default(),
            );
            if let Some(problem) = report(
                check,
                loss,
                node,
                "from 1.22 an action in a fragment needs an \"id\". Give it one of its own",
            ) {
                problem.offer(Certainty::Guess, "Add an id", node, move |action| {
                    action.set_first("id", &json!(id))
                });
            }
        }
    },
};

pub static MISSING_COMMAND: Rule = Rule {
    code: "missing-command",
    severity: Severity::Error,
    summary: "An action has no `command`, its command lacks a required argument, or a group has no actions.",
    check: |check| {
        for (loss, node) in check.losses() {
            let cause = match loss.cause {
                Cause::NoCommand => {
                    "it has no \"command\" to run. Give it one, or \"commands\" for a group".into()
                }
                Cause::EmptyGroup => "its \"commands\" hold no action. Add one".into(),
                Cause::MissingArgument(kind) if let Some(member) = stray_argument(loss, node) => {
                    format!(
                        "{} stands beside \"command\". Write it inside, as {{ \"action\": \"{}\", {0}: … }}",
                        quoted(&member.key()),
                        kind.name
                    )
                }
                Cause::MissingArgument(kind) => {
                    let keys: Vec<_> = kind.requires.iter().map(|key| quoted(key)).collect();
                    format!(
                        "\"{}\" needs the argument {}, which is missing or empty",
                        kind.name,
                        keys.join(" or ")
                    )
                }
                _ => continue,
            };
            report(check, loss, node, &cause);
        }
    },
};

/// The members whose spelling or place is the cause of a loss.
pub(super) fn explained_keys(check: &Check<'_>) -> HashSet<NodeId> {
    let misspelled = check
        .losses()
        .flat_map(|(loss, node)| slips(loss, node))
        .map(|(member, ..)| member);
    misspelled
        .chain(
            check
                .losses()
                .filter_map(|(loss, node)| stray_argument(loss, node)),
        )
        .map(Node::id)
        .collect()
}

/// A required argument that was written beside its command.
fn stray_argument<'a>(loss: &Loss, command: Node<'a>) -> Option<Node<'a>> {
    let Cause::MissingArgument(kind) = loss.cause else {
        return None;
    };
    kind.requires
        .iter()
        .find_map(|key| command.parent()?.get(key))
}

fn slips<'a>(loss: &Loss, object: Node<'a>) -> Vec<(Node<'a>, &'static str, Certainty)> {
    let (parent, wanted): (_, Vec<_>) = match (&loss.cause, loss.dropped) {
        (Cause::NoIdentity, _) => (Parent::Profile, vec!["name", "guid", "updates"]),
        (Cause::NoName, Dropped::Item(List::Schemes)) => (Parent::Scheme, vec!["name"]),
        (Cause::MissingColors(slots), _) => (
            Parent::Scheme,
            slots
                .iter()
                .flat_map(|slot| [Some(slot.key()), slot.alias()])
                .flatten()
                .collect(),
        ),
        (Cause::NoName, _) => (Parent::Action, vec!["name"]),
        (Cause::NoId, _) => (Parent::Action, vec!["id"]),
        (Cause::NoCommand, _) => (Parent::Action, vec!["command", "commands"]),
        (&Cause::MissingArgument(kind), _) => (Parent::Arguments(kind), kind.requires.to_vec()),
        _ => return Vec::new(),
    };
    let known = known_keys(parent);
    let found = wanted.into_iter().filter_map(|key| {
        slip_for(object, key, |key| known.contains(&key))
            .map(|(member, certainty)| (member, key, certainty))
    });
    let mut found: Vec<_> = found.collect();
    found.sort_by_key(|&(member, _, certainty)| (member.id(), std::cmp::Reverse(certainty)));
    found.dedup_by_key(|(member, ..)| member.id());
    found
}

/// Returns the problem if no slip explains it, for the caller to offer what is missing.
fn report<'c>(
    check: &'c mut Check<'_>,
    loss: &Loss,
    node: Node<'_>,
    cause: &str,
) -> Option<&'c mut Problem> {
    let (consequence, slips) = (check.consequence(loss), slips(loss, node));
    let Some(&(first, key, _)) = slips.first() else {
        return Some(check.report(node.head(), format!("{consequence}: {cause}.")));
    };
    let message = format!(
        "{consequence}: {cause}. It reads \"{key}\", not {}.",
        quoted(&first.key())
    );
    let certain: Vec<_> = slips
        .iter()
        .filter(|slip| slip.2 == Certainty::Certain)
        .collect();
    let (certainty, chosen) = if certain.is_empty() {
        (Certainty::Guess, slips.iter().collect())
    } else {
        (Certainty::Certain, certain)
    };
    let renames: Vec<_> = chosen
        .into_iter()
        .map(|(member, key, _)| member.rename(key))
        .collect();
    check
        .report(first.head(), message)
        .offer(certainty, "Correct the spelling", node, move |_| {
            renames.clone()
        });
    None
}

fn stand_in(slot: Slot, missing: &[Slot], colors: &Colors) -> crate::color::Rgb {
    match slot.is_bright() {
        true if !missing.contains(&slot.normal()) => {
            bright_of(slot, colors[slot.normal()], colors.tone())
        }
        false if !missing.contains(&slot.bright()) => colors[slot.bright()],
        _ => built_in::fallback()[slot],
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::testing::{Case, scheme};

    #[test]
    fn a_missing_name_is_offered_and_a_misspelled_one_corrected() {
        Case::list("profiles", r#"{"hidden": true}"#)
            .fires(&MISSING_NAME, "name")
            .guesses(r#"{"name": "Acme", "hidden": true}"#);
        Case::list("profiles", r#"{"Name": "A"}"#)
            .fires(&MISSING_NAME, "\"Name\"")
            .fixes_to(r#"{"name": "A"}"#);
        Case::list("actions", r#"{"commands": [{"command": "find"}]}"#)
            .fires(&MISSING_NAME, "action");
        Case::list("schemes", &scheme("x").replace("\"name\":\"x\",", ""))
            .fires(&MISSING_NAME, "scheme");
        Case::profile("").is_fine_by(&MISSING_NAME);
    }

    #[test]
    fn a_missing_color_is_guessed_and_a_misspelled_one_corrected() {
        let (whole, red) = (scheme("Night"), "\"red\":\"#E06C75\"");
        let lacking = whole.replace(&format!("{red},"), "");
        Case::list("schemes", &lacking)
            .fires(&MISSING_COLOR, "\"red\"")
            .guesses(&lacking.replace('}', ", \"red\": \"#E06C75\"}"));
        Case::list("schemes", &whole.replace("brightCyan", "brightcyan"))
            .fires(&MISSING_COLOR, "brightCyan")
            .fixes_to(&whole);
        Case::list("schemes", &whole.replace("brightRed", "bright_red"))
            .fires(&MISSING_COLOR, "brightRed")
            .guesses(&whole);
        Case::list("schemes", &whole.replace("purple", "magenta")).is_fine_by(&MISSING_COLOR);
    }

    #[test]
    fn an_id_is_needed_from_1_22_by_plain_top_level_actions() {
        let case = Case::list("actions", r#"{"name": "Find it", "command": "find"}"#);
        case.clone()
            .fires(&MISSING_ID, "id")
            .guesses(r#"{"id": "Acme.FindIt", "name": "Find it", "command": "find"}"#);
        case.version("1.21").is_fine_by(&MISSING_ID);
        Case::list(
            "actions",
            r#"{"iterateOn": "profiles", "command": "newTab"}, {"name": "G", "commands": [{"command": "find"}]}"#,
        )
        .is_fine_by(&MISSING_ID);
    }

    #[test]
    fn a_command_needs_its_arguments() {
        let action = |command: &str| format!(r#"{{"id": "x", "command": {command}}}"#);
        Case::list("actions", &action("\"sendInput\"")).fires(&MISSING_COMMAND, "input");
        Case::list(
            "actions",
            &action(r#"{"action": "wt", "commandLine": "nt"}"#),
        )
        .fires(&MISSING_COMMAND, "commandline")
        .fixes_to(&action(r#"{"action": "wt", "commandline": "nt"}"#));
        Case::list("actions", r#"{"id": "x"}"#).fires(&MISSING_COMMAND, "command");
        Case::list(
            "actions",
            &action(r#"{"action": "moveTab", "window": "new"}"#),
        )
        .is_fine_by(&MISSING_COMMAND);
    }

    #[test]
    fn a_misplaced_argument_or_a_faulty_id_is_one_problem() {
        Case::list(
            "actions",
            r#"{"id": "a", "command": "sendInput", "input": "x"}"#,
        )
        .fires(&MISSING_COMMAND, "inside");
        Case::list("actions", r#"{"id": 5, "command": "copy"}"#).is_fine_by(&MISSING_ID);
    }
}
