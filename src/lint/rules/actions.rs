use std::collections::HashMap;

use crate::json::{Kind, Node};
use crate::lint::problem::{Rule, Severity, quoted};
use crate::lint::spelling::{meant, slip_for};
use crate::terminal::action_catalog;
use crate::terminal::load::Cause;

pub static INVALID_ACTION: Rule = Rule {
    code: "invalid-action",
    severity: Severity::Error,
    summary: "Terminal knows no action of this name, or a `splitPane`'s `size` is not between 0 and 1.",
    check: |check| {
        for (loss, node) in check.losses() {
            let consequence = || check.consequence(loss);
            match (&loss.cause, node.as_str()) {
                (Cause::SplitSize, _) => {
                    _ = check.report(
                        node.span(),
                        format!(
                            "{}: \"size\" must lie between 0 and 1, as 0.3 does.",
                            consequence()
                        ),
                    )
                }
                (Cause::UnknownAction, Some(name)) => {
                    let suggestion = meant(&name, action_catalog::ALL.iter().map(|kind| kind.name));
                    let cure = suggestion.map_or("Check its spelling.".into(), |(known, _)| {
                        format!("Did you mean \"{known}\"?")
                    });
                    let problem = check.report(
                        node.span(),
                        format!(
                            "{}: there is no action {}. {cure}",
                            consequence(),
                            quoted(&name)
                        ),
                    );
                    if let Some((known, certainty)) = suggestion {
                        problem.offer_value(
                            certainty,
                            format!("Use \"{known}\""),
                            node,
                            known.into(),
                        );
                    }
                }
                (Cause::UnknownAction, None) => {
                    let problem = check.report(
                        node.head(),
                        format!(
                            "{}: \"command\" must be an action's name, or an object with an \"action\".",
                            consequence()
                        ),
                    );
                    if let Some((member, certainty)) =
                        slip_for(node, "action", |key| key == "actions")
                            .filter(|_| node.is(Kind::Object))
                    {
                        problem.offer_rename(certainty, member, "action");
                    }
                }
                _ => {}
            }
        }
    },
};

pub static IDLE_STEP: Rule = Rule {
    code: "idle-step",
    severity: Severity::Warning,
    summary: "A step of `multipleActions` is unknown or lacks a required argument. It does nothing, and the others run.",
    check: |check| {
        let sequences = check.fragment.actions.iter().filter(|action| {
            action
                .kind
                .is_some_and(|kind| kind.name == "multipleActions")
        });
        let lists = sequences.filter_map(|action| {
            check
                .json
                .node(action.node)
                .get_path(&["command", "actions"])
        });
        for step in lists.flat_map(Node::children).collect::<Vec<_>>() {
            let Some(name) = step.get("action").unwrap_or(step).as_str() else {
                continue;
            };
            let cause = match action_catalog::find(&name)
                .filter(|kind| kind.since <= check.fragment.version)
            {
                None => format!("it knows no action {}. Check its spelling", quoted(&name)),
                Some(kind) if !kind.is_satisfied_by(step) => {
                    format!("\"{name}\" needs the argument \"{}\"", kind.requires[0])
                }
                Some(_) => continue,
            };
            check.report(step.head(), format!("Terminal skips this step: {cause}."));
        }
    },
};

pub static DUPLICATE_ACTION: Rule = Rule {
    code: "duplicate-action",
    severity: Severity::Warning,
    summary: "Two top-level actions in one file have the same `id`, or two groups the same `name`. Only one counts.",
    check: |check| {
        let mut seen = HashMap::new();
        for action in check
            .fragment
            .actions
            .iter()
            .filter(|action| action.depth == 0 && !action.is_dropped)
        {
            let Some((is_group, value)) = action.identity() else {
                continue;
            };
            let Some(earlier) = seen.insert((is_group, value), action.node) else {
                continue;
            };
            let (key, ignored, kept) = if is_group {
                ("name", action.node, earlier)
            } else {
                ("id", earlier, action.node)
            };
            let (node, line) = (
                check.node(ignored),
                check.json.line(check.node(kept).span().start()),
            );
            let message = format!(
                "Terminal ignores this action: the one on line {line} also has the {key} {}. Give each its own.",
                quoted(value)
            );
            check.report(node.get(key).unwrap_or(node).span(), message);
        }
    },
};

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::testing::Case;

    fn action(command: &str) -> String {
        format!(r#"{{"id": "x", "command": {command}}}"#)
    }

    #[test]
    fn action_names_are_checked() {
        Case::list("actions", &action("\"NewTab\""))
            .fires(&INVALID_ACTION, "newTab")
            .fixes_to(&action("\"newTab\""));
        Case::list("actions", &action(r#"{"Action": "find"}"#))
            .fires(&INVALID_ACTION, "action")
            .fixes_to(&action(r#"{"action": "find"}"#));
        Case::list("actions", &action(r#"{"action": "splitPane", "size": 30}"#))
            .fires(&INVALID_ACTION, "size");
        Case::list(
            "actions",
            &action(r#"{"action": "splitPane", "size": 0.3, "profile": "A"}"#),
        )
        .is_fine_by(&INVALID_ACTION);
    }

    #[test]
    fn of_two_equal_ids_the_first_is_ignored() {
        Case::list(
            "actions",
            &[action("\"find\""), action("\"paste\"")].join(",\n"),
        )
        .fires(&DUPLICATE_ACTION, "line 2");
        Case::list(
            "actions",
            &[action("\"find\""), action("\"find\"").replace('x', "y")].join(","),
        )
        .is_fine_by(&DUPLICATE_ACTION);
    }

    #[test]
    fn steps_that_do_nothing_are_named() {
        let steps = |steps| {
            Case::list(
                "actions",
                &action(&format!(
                    r#"{{"action": "multipleActions", "actions": [{steps}]}}"#
                )),
            )
        };
        steps(r#""find", "nope""#).fires(&IDLE_STEP, "nope");
        steps(r#"{"action": "sendInput"}"#).fires(&IDLE_STEP, "input");
        steps(r#""find", {"action": "sendInput", "input": "x"}"#).is_fine_by(&IDLE_STEP);
    }
}
