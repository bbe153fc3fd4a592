//! Actions that Terminal drops, skips or overwrites.

use std::collections::HashMap;

use crate::json::Node;
use crate::lint::check::Check;
use crate::lint::problem::{Certainty, Severity};
use crate::lint::quote::quoted;
use crate::lint::rule::{Needs, Rule, Topic};
use crate::lint::suggest::{meant, misspelling_of};
use crate::terminal::action_catalog;
use crate::terminal::load::{Cause, Loss};

pub static INVALID_ACTION: Rule = Rule {
    code: "invalid-action",
    severity: Severity::Error,
    topic: Topic::Actions,
    needs: Needs::Tree,
    summary: "Terminal knows no action of this name, or a `splitPane`'s `size` is not between 0 \
              and 1.",
    search: None,
};

/// Terminal takes a name that it does not know for "unbound" (`ActionAndArgs::FromJson` in
/// `ActionAndArgs.cpp`).
pub fn unknown_action(check: &mut Check<'_>, loss: &Loss) {
    let node = check.node(loss.node);
    let Some(name) = node.as_str() else {
        nameless_command(check, loss);
        return;
    };
    let suggestion = meant_action(&name);
    let cure = match suggestion {
        Some((known, _)) => format!("Did you mean \"{known}\"?"),
        None => "Check its spelling.".into(),
    };
    let consequence = check.consequence(loss);
    let message = format!(
        "{consequence}: there is no action {}. {cure}",
        quoted(&name)
    );
    let problem = check.report(&INVALID_ACTION, node.span(), message);
    if let Some((known, certainty)) = suggestion {
        problem.offer_value(certainty, format!("Use \"{known}\""), node, known.into());
    }
}

fn meant_action(name: &str) -> Option<(&'static str, Certainty)> {
    meant(name, action_catalog::ALL.iter().map(|kind| kind.name))
}

fn nameless_command(check: &mut Check<'_>, loss: &Loss) {
    let command = check.node(loss.node);
    let message = format!(
        "{}: \"command\" must be an action's name, or an object with an \"action\".",
        check.consequence(loss)
    );
    let problem = check.report(&INVALID_ACTION, command.head(), message);
    // `actions` is the argument of `multipleActions`, and no misspelling.
    if let Some(misspelling) = misspelling_of("action", command, |key| key == "actions") {
        problem.offer_rename(misspelling.certainty, misspelling.member, "action");
    }
}

/// Terminal rejects 0 and 1 too (`SplitPaneArgs::FromJson` in `ActionArgs.h`).
pub fn split_size(check: &mut Check<'_>, loss: &Loss) {
    let consequence = check.consequence(loss);
    let message = format!(
        "{consequence} and warns the user at start-up: \"size\" must lie between 0 and 1, \
         as 0.3 does."
    );
    check.report(&INVALID_ACTION, check.node(loss.node).span(), message);
}

pub static IDLE_STEP: Rule = Rule {
    code: "idle-step",
    severity: Severity::Warning,
    topic: Topic::Actions,
    needs: Needs::Tree,
    summary: "A step of `multipleActions` is unknown or incomplete, so that only the others run, \
              or there is no step at all.",
    search: Some(idle_step),
};

fn idle_step(check: &mut Check<'_>) {
    for action in &check.fragment.actions {
        if let Some(kind) = action.kind
            && let Some(key) = kind.steps_key()
            && let Some(command) = check.node(action.node).get("command")
            && kind.steps_of(command).is_empty()
        {
            let message = format!("This action does nothing. List its steps in \"{key}\".");
            check.report(&IDLE_STEP, command.head(), message);
        }
        for step in &action.steps {
            if let Some(cause) = &step.idle_because {
                let step = check.node(step.node);
                let message = format!("Terminal skips this step: {}.", why_idle(step, cause));
                let problem = check.report(&IDLE_STEP, step.head(), message);
                let name = step.get("action").unwrap_or(step);
                if *cause == Cause::UnknownAction
                    && let Some((known, _)) = name.as_str().and_then(|it| meant_action(&it))
                {
                    let title = format!("Use \"{known}\"");
                    problem.offer_value(Certainty::Guess, title, name, known.into());
                }
            }
        }
    }
}

fn why_idle(step: Node<'_>, cause: &Cause) -> String {
    let Some(name) = step.get("action").unwrap_or(step).as_str() else {
        return "it names no action. Write it as { \"action\": … }".into();
    };
    let name = quoted(&name);
    match cause {
        Cause::TooNew(since) => format!("{name} needs Terminal {since}"),
        Cause::SplitSize => "\"size\" must lie between 0 and 1".into(),
        Cause::MissingArgument(kind) => {
            let keys: Vec<_> = kind.requires.iter().map(|key| quoted(key)).collect();
            format!("{name} needs the argument {}", keys.join(" or "))
        }
        _ => format!("it knows no action {name}. Check its spelling"),
    }
}

pub static DUPLICATE_ACTION: Rule = Rule {
    code: "duplicate-action",
    severity: Severity::Warning,
    topic: Topic::Actions,
    needs: Needs::Tree,
    summary: "Two top-level actions in one file have the same `id`, or two groups or \
              repeated actions the same `name`. Only one counts.",
    search: Some(duplicate_action),
};

fn duplicate_action(check: &mut Check<'_>) {
    let mut holders = HashMap::new();
    for action in check.sound_top_level_actions() {
        let Some((key, value)) = action.identity(check.fragment.version) else {
            continue;
        };
        let holder = holders.entry((key, value)).or_insert(action);
        if holder.node == action.node {
            continue;
        }
        let ignored = if action.replaces(holder) {
            std::mem::replace(holder, action).node
        } else {
            action.node
        };
        let key = key.as_str();
        let message = format!(
            "Terminal ignores this action: the one on line {} also has the {key} {}. \
             Give each its own.",
            check.line_of(holder.node),
            quoted(value)
        );
        let ignored = check.node(ignored);
        let span = ignored.get(key).unwrap_or(ignored).span();
        check.report(&DUPLICATE_ACTION, span, message);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::testing::Case;

    #[test]
    fn action_names_are_case_sensitive() {
        Case::command(r#"«"NewTab"»"#)
            .fires(&INVALID_ACTION, r#"Did you mean "newTab"?"#)
            .fixes_to(r#""newTab""#);
    }

    #[test]
    fn a_misspelled_action_key_is_corrected() {
        Case::list("actions", r#"{"id": "x", «"command"»: {"Action": "find"}}"#)
            .fires(&INVALID_ACTION, r#"an object with an "action""#)
            .fixes_to(r#"{"id": "x", "command": {"action": "find"}}"#);
    }

    #[test]
    fn a_split_size_is_a_fraction() {
        Case::command(r#"{"action": "splitPane", "size": «30»}"#)
            .fires(&INVALID_ACTION, "between 0 and 1");
        Case::command(r#"{"action": "splitPane", "size": 0.3, "profile": "A"}"#)
            .is_fine_by(&INVALID_ACTION);
    }

    #[test]
    fn of_two_equal_ids_the_first_is_ignored() {
        let actions = r#"{"id": «"x"», "command": "find"},
            {"id": "x", "command": "paste"}"#;
        Case::list("actions", actions).fires(&DUPLICATE_ACTION, "line 2");
        Case::list("actions", &actions.replacen('x', "y", 1)).is_fine_by(&DUPLICATE_ACTION);
    }

    #[test]
    fn of_two_groups_with_one_name_the_second_is_ignored() {
        let groups = r#"{"name": "G", "commands": [{"command": "find"}]},
            {"name": «"G"», "commands": [{"command": "paste"}]}"#;
        Case::list("actions", groups).fires(&DUPLICATE_ACTION, "line 1");
    }

    #[test]
    fn steps_that_do_nothing_are_named() {
        let steps = |steps: &str| {
            let command = format!(r#"{{"action": "multipleActions", "actions": [{steps}]}}"#);
            Case::command(&format!(r#"{command}, "name": "X""#))
        };
        steps(r#""find", «"nope"»"#).fires(&IDLE_STEP, r#"no action "nope""#);
        steps(r#"«{»"action": "sendInput"}"#).fires(&IDLE_STEP, r#"the argument "input""#);
        steps(r#"«{»"command": "find"}"#).fires(&IDLE_STEP, "names no action");
        Case::list(
            "actions",
            r#"{"id": "x", "name": "X", «"command"»: "multipleActions"}"#,
        )
        .fires(&IDLE_STEP, "List its steps");
        steps(r#""find", {"action": "sendInput", "input": "x"}"#).is_fine_by(&IDLE_STEP);
    }

    #[test]
    fn a_misspelled_step_is_corrected() {
        let with =
            |step| format!(r#"{{"action": "multipleActions", "actions": [{step}]}}, "name": "X""#);
        Case::command(&with(r#"«"newtab"»"#))
            .fires(&IDLE_STEP, "no action")
            .guesses(&with(r#""newTab""#));
    }
}
