//! What a profile starts, and paths that only the author's PC has.

use crate::json::{Node, NodeId};
use crate::lint::check::Check;
use crate::lint::problem::{Certainty, Severity};
use crate::lint::quote::quoted;
use crate::lint::rule::{Needs, Rule, Topic};
use crate::lint::suggest::profile_lacks;
use crate::lint::user_folder::{PathUse, for_any_user, user_folders};
use crate::terminal::{Focus, catalog, inbox};

const PROGRAM_EXTENSIONS: [&str; 4] = [".exe", ".cmd", ".bat", ".com"];
/// The program's path has ended by the first option or quote.
const ARGUMENT_STARTS: [&str; 4] = [" -", " /", "\"", "'"];

pub static UNQUOTED_PATH: Rule = Rule {
    code: "unquoted-path",
    severity: Severity::Warning,
    topic: Topic::Commandline,
    needs: Needs::Tree,
    summary: "The program's path in `commandline` has a space and no quotes, so Windows tries its \
              first word first.",
    search: Some(unquoted_path),
};

fn unquoted_path(check: &mut Check<'_>) {
    for stub in &check.fragment.stubs {
        if let Some(field) = stub.layer.field(&catalog::COMMANDLINE, Focus::Focused)
            && let Some(commandline) = stub.layer.text(&catalog::COMMANDLINE)
        {
            report_if_unquoted(check, field.node, commandline.trim());
        }
    }
}

fn report_if_unquoted(check: &mut Check<'_>, node: NodeId, commandline: &str) {
    let Some((first_word, _)) = commandline.split_once(' ') else {
        return;
    };
    // Only a path can hold a space. One with a control character has a problem of its own.
    if !first_word.contains(['\\', '/']) || commandline.contains(char::is_control) {
        return;
    }
    let Some(end) = end_of_program(commandline) else {
        return;
    };
    let (program, arguments) = commandline.split_at(end);
    let Some((_, after_space)) = program.split_once(' ') else {
        return;
    };
    // A drive, a variable or a host starts an argument, as in `C:\py\python C:\a.exe`.
    if after_space.contains([':', '%', '@']) {
        return;
    }
    let message = format!(
        "Windows may start {} instead: the path has a space and no quotes. Put it in quotes.",
        quoted(first_word)
    );
    let node = check.node(node);
    let with_quotes = format!("\"{program}\"{arguments}");
    let problem = check.report(&UNQUOTED_PATH, node.span(), message);
    problem.offer_value(Certainty::Guess, "Quote the path", node, with_quotes.into());
}

/// Where the program's path ends in a command line that does not quote it.
///
/// That is after the first word with a program's extension, as in `C:\My App\a.exe b.exe`. Without
/// one, only `Program Files` is sure to be a folder, and the path ends with the word that holds
/// the last separator, as in `C:\Program Files\nu\nu login`.
fn end_of_program(commandline: &str) -> Option<usize> {
    let lower = commandline.to_ascii_lowercase();
    let argument_starts = ARGUMENT_STARTS.iter().filter_map(|start| lower.find(start));
    let head = &lower[..argument_starts.min().unwrap_or(lower.len())];
    let spaces = head.match_indices(' ').map(|(space, _)| space);
    let mut word_ends = spaces.chain([head.len()]);
    for end in word_ends.clone() {
        let path = &head[..end];
        if PROGRAM_EXTENSIONS
            .iter()
            .any(|extension| path.ends_with(extension))
        {
            return Some(end);
        }
    }
    if !head.contains("program files") {
        return None;
    }
    let last_separator = head.rfind(['\\', '/'])?;
    word_ends.find(|&end| end > last_separator)
}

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
    let message = format!(
        "No other PC has {}, so this fails for your users. \
         Use %USERPROFILE%, or ship the file with the app.",
        quoted(&text[first.folder])
    );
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
    fn a_spaced_path_is_quoted_up_to_the_program() {
        for (before, after) in [
            (
                r"C:\Program Files\Acme\acme.exe -i a.exe",
                r#""C:\Program Files\Acme\acme.exe" -i a.exe"#,
            ),
            (
                "%LOCALAPPDATA%/My App/run.CMD",
                r#""%LOCALAPPDATA%/My App/run.CMD""#,
            ),
            (
                r"C:\Program Files (x86)\nu\nu login",
                r#""C:\Program Files (x86)\nu\nu" login"#,
            ),
        ] {
            Case::profile(&commandline(before))
                .fires(&UNQUOTED_PATH, "a space and no quotes")
                .guesses(&commandline(after));
            Case::profile(&commandline(after)).is_fine_by(&UNQUOTED_PATH);
        }
    }

    #[test]
    fn arguments_are_no_part_of_the_path() {
        for text in [
            r"cmd.exe /k C:\a b\c.bat",
            "C:/cygwin64/bin/bash --login",
            r"C:\py\python C:\a.exe",
            "wsl run.exe",
            r"C:\ssh me@pc cmd.exe",
        ] {
            Case::profile(&commandline(text)).is_fine_by(&UNQUOTED_PATH);
        }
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
}
