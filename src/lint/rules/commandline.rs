//! A profile that names no program, and paths that only the author's PC has.

use crate::json::Node;
use crate::lint::check::Check;
use crate::lint::problem::{Certainty, Severity};
use crate::lint::quote::quoted;
use crate::lint::rule::{Needs, Rule, Topic};
use crate::lint::suggest::profile_lacks;
use crate::lint::user_folder::{PathUse, for_any_user, user_folders};
use crate::terminal::launch::FOLDER_KEY;
use crate::terminal::{catalog, inbox};

pub static PERSONAL_PATH: Rule = Rule {
    code: "personal-path",
    severity: Severity::Warning,
    topic: Topic::Portability,
    needs: Needs::Tree,
    summary: "A path lies in one person's `C:\\Users\\<name>` folder, which no other PC has.",
    search: Some(personal_path),
};

fn personal_path(check: &mut Check<'_>) {
    let stubs = check.fragment.stubs.iter().map(|stub| stub.node);
    // A group's members lie within it.
    let actions = check.fragment.actions.iter();
    let top_level = actions.filter(|action| action.depth == 0);
    for item in stubs.chain(top_level.map(|action| action.node)) {
        for node in check.node(item).descendants() {
            report_if_personal(check, node);
        }
    }
}

fn report_if_personal(check: &mut Check<'_>, node: Node<'_>) {
    let Some(text) = node.as_str() else {
        return;
    };
    if !text.contains(':') {
        return;
    }
    let usage = match node.key().as_ref() {
        "commandline" | "input" => PathUse::Command,
        _ => PathUse::Value,
    };
    let Some(first) = user_folders(&text, usage).next() else {
        return;
    };
    let effect = format!(
        "No other PC has {}, so this fails for your users",
        quoted(&text[first.folder])
    );
    let is_argument = node.parent().is_some_and(|it| it.get("action").is_some());
    if is_argument && node.key() == FOLDER_KEY {
        let message = format!(
            "{effect}. An action's folder takes no variables, so open a profile that has it."
        );
        check.report(&PERSONAL_PATH, node.span(), message);
        return;
    }
    let message = format!("{effect}. Use %USERPROFILE%, or ship the file with the app.");
    let portable = for_any_user(&text, usage);
    let problem = check.report(&PERSONAL_PATH, node.span(), message);
    problem.offer_value(Certainty::Guess, "Use %USERPROFILE%", node, portable.into());
}

pub static NO_COMMANDLINE: Rule = Rule {
    code: "no-commandline",
    severity: Severity::Hint,
    topic: Topic::Commandline,
    needs: Needs::Tree,
    summary: "A new profile has no `commandline`, so it starts `cmd.exe`.",
    search: Some(no_commandline),
};

fn no_commandline(check: &mut Check<'_>) {
    for stub in &check.fragment.stubs {
        let has_one =
            stub.distribution.is_some() || stub.layer.text(&catalog::COMMANDLINE).is_some();
        if stub.is_update() || has_one {
            continue;
        }
        let node = check.node(stub.node);
        let is_new = stub.guid.is_some_and(|guid| inbox::known(guid).is_none());
        // A profile with a connection of its own, as Azure's has, starts no program.
        if is_new && profile_lacks(node, "commandline") && node.get("connectionType").is_none() {
            let message = "Terminal starts cmd.exe for this profile: it has no \"commandline\". \
                           Name your program there.";
            check.report(&NO_COMMANDLINE, node.head(), message);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::json::string::quote;
    use crate::lint::testing::Case;

    fn commandline(text: &str) -> String {
        format!("\"commandline\": «{}»", quote(text))
    }

    #[test]
    fn one_persons_folder_becomes_the_variable() {
        Case::profile(r#""icon": «"c:/users/Jo Ann/a.png"»"#)
            .fires(&PERSONAL_PATH, r#""c:/users/Jo Ann""#)
            .guesses(r#""icon": "%USERPROFILE%/a.png""#);
        Case::profile(&commandline(r"cmd /k cd C:\Users\x && npm start"))
            .fires(&PERSONAL_PATH, r#""C:\Users\x""#)
            .guesses(&commandline(r#"cmd /k cd "%USERPROFILE%" && npm start"#));
    }

    #[test]
    fn folders_that_every_pc_has_are_not_personal() {
        for text in [
            r"C:\Users\Public\a.exe",
            r"C:\Users\%USERNAME%\a.exe",
            r"C:\Users",
            "é:/users/x",
        ] {
            Case::profile(&commandline(text)).is_fine_by(&PERSONAL_PATH);
        }
    }

    #[test]
    fn no_commandline_means_cmd() {
        Case::list("profiles", r#"«{»"name": "A"}"#).fires(&NO_COMMANDLINE, "cmd.exe");
        Case::profile(r#""commandLine": "a.exe""#).is_fine_by(&NO_COMMANDLINE);
    }

    #[test]
    fn an_actions_folder_is_offered_no_variable() {
        Case::command(r#"{"action": "newTab", "startingDirectory": «"C:/Users/Jo/src"»}"#)
            .fires(&PERSONAL_PATH, "takes no variables");
    }
}
