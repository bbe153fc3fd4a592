//! What a profile starts, and paths that only the author's PC has.

use std::ops::Range;

use super::identity::is_absent;
use crate::lint::problem::{Certainty, Rule, Severity, quoted};
use crate::terminal::{Focus, catalog, inbox};

pub static UNQUOTED_PATH: Rule = Rule {
    code: "unquoted-path",
    severity: Severity::Warning,
    summary: "The program's path in `commandline` has a space and no quotes, so Windows tries its first word first.",
    check: |check| {
        for field in check
            .fragment
            .stubs
            .iter()
            .filter_map(|stub| stub.layer.field(&catalog::COMMANDLINE, Focus::Focused))
        {
            let Some(text) = field
                .value
                .as_ref()
                .and_then(|value| value.as_text())
                .map(str::trim)
            else {
                continue;
            };
            let (Some(end), Some((first_word, _))) =
                (end_of_spaced_program(text), text.split_once(' '))
            else {
                continue;
            };
            let node = check.node(field.node);
            let message = format!(
                "Windows may start {} instead: the path has a space and no quotes. Put it in quotes.",
                quoted(first_word)
            );
            check.report(node.span(), message).offer_value(
                Certainty::Guess,
                "Quote the path",
                node,
                format!("\"{}\"{}", &text[..end], &text[end..]).into(),
            );
        }
    },
};

pub static PERSONAL_PATH: Rule = Rule {
    code: "personal-path",
    severity: Severity::Warning,
    summary: r"A path lies in one person's `C:\Users\<name>` folder, which no other PC has.",
    check: |check| {
        let json = check.json;
        let items = check.fragment.stubs.iter().map(|stub| stub.node);
        let items = items.chain(
            check
                .fragment
                .actions
                .iter()
                .filter(|action| action.depth == 0)
                .map(|action| action.node),
        );
        for node in items.flat_map(|item| json.node(item).descendants()) {
            let Some((text, folder)) = node
                .as_str()
                .and_then(|text| user_folder(&text).map(|folder| (text, folder)))
            else {
                continue;
            };
            let message = format!(
                "No other PC has {}, so this fails for your users. Use %USERPROFILE%, or ship the file with the app.",
                quoted(&text[folder.clone()])
            );
            let portable = format!(
                "{}%USERPROFILE%{}",
                &text[..folder.start],
                &text[folder.end..]
            );
            check.report(node.span(), message).offer_value(
                Certainty::Guess,
                "Use %USERPROFILE%",
                node,
                portable.into(),
            );
        }
    },
};

pub static NO_COMMANDLINE: Rule = Rule {
    code: "no-commandline",
    severity: Severity::Hint,
    summary: "A new profile has no `commandline`, so it starts `cmd.exe`.",
    check: |check| {
        for (_, stub) in check.stubs().filter(|(_, stub)| {
            !stub.is_update() && stub.layer.text(&catalog::COMMANDLINE).is_none()
        }) {
            let (node, is_new) = (
                check.node(stub.node),
                stub.guid.is_some_and(|guid| inbox::known(guid).is_none()),
            );
            if is_new && is_absent(node, "commandline") && node.get("connectionType").is_none() {
                check.report(
                    node.head(),
                    "Terminal starts cmd.exe for this profile: it has no \"commandline\". Name your program there.",
                );
            }
        }
    },
};

/// Where the program's path ends, if it has a space and is not in quotes.
fn end_of_spaced_program(text: &str) -> Option<usize> {
    let lower = text.to_ascii_lowercase();
    let before_options = [" -", " /", "\"", "'"]
        .iter()
        .filter_map(|mark| lower.find(mark))
        .min()
        .unwrap_or(lower.len());
    let head = &lower[..before_options];
    let word_ends = head
        .match_indices(' ')
        .map(|(at, _)| at)
        .chain([head.len()]);
    let program = word_ends.clone().find(|&end| {
        [".exe", ".cmd", ".bat", ".com"]
            .iter()
            .any(|ending| head[..end].ends_with(ending))
    });
    let last_separator = || {
        head.rfind(['\\', '/'])
            .filter(|_| head.contains("program files"))
    };
    let end = program.or_else(|| {
        word_ends
            .clone()
            .find(|&end| last_separator().is_some_and(|separator| end > separator))
    })?;
    let (first_word, rest) = head[..end].split_once(' ')?;
    (first_word.contains(['\\', '/'])
        && !rest.contains([':', '%', '@'])
        && !text.contains(char::is_control))
    .then_some(end)
}

/// Where `text` names one person's user folder.
pub(super) fn user_folder(text: &str) -> Option<Range<usize>> {
    let is_separator = |c: char| c == '\\' || c == '/';
    text.match_indices(':').find_map(|(colon, _)| {
        let drive = colon
            .checked_sub(1)
            .filter(|&at| text.as_bytes()[at].is_ascii_alphabetic())?;
        let rest = text[colon + 1..]
            .strip_prefix(is_separator)?
            .split_at_checked(5)
            .filter(|(users, _)| users.eq_ignore_ascii_case("users"))?
            .1;
        let name = rest
            .strip_prefix(is_separator)?
            .split(['\\', '/', '"', '\'', ';', '\r', '\n'])
            .next()?
            .split(" -")
            .next()?;
        let is_shared = name.is_empty()
            || name.starts_with(['%', '$'])
            || ["public", "default", "all users"]
                .iter()
                .any(|it| name.eq_ignore_ascii_case(it));
        (!is_shared).then(|| drive..text.len() - rest.len() + 1 + name.len())
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::testing::Case;

    fn commandline(text: &str) -> String {
        format!("\"commandline\": {}", crate::json::string::quote(text))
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
                "\"%LOCALAPPDATA%/My App/run.CMD\"",
            ),
            (
                r"C:\Program Files (x86)\nu\nu login",
                r#""C:\Program Files (x86)\nu\nu" login"#,
            ),
        ] {
            Case::profile(&commandline(before))
                .fires(&UNQUOTED_PATH, "space")
                .guesses(&commandline(after));
            Case::profile(&commandline(after)).is_fine_by(&UNQUOTED_PATH);
        }
        for fine in [
            r"cmd.exe /k C:\a b\c.bat",
            "C:/cygwin64/bin/bash --login",
            r"C:\py\python C:\a.exe",
            "wsl run.exe",
            r"C:\ssh me@pc cmd.exe",
        ] {
            Case::profile(&commandline(fine)).is_fine_by(&UNQUOTED_PATH);
        }
    }

    #[test]
    fn one_persons_folder_becomes_the_variable() {
        Case::profile(r#""icon": "c:/users/Jo Ann/a.png""#)
            .fires(&PERSONAL_PATH, "Jo Ann")
            .guesses(r#""icon": "%USERPROFILE%/a.png""#);
        for fine in [
            r"C:\Users\Public\a.exe",
            r"C:\Users\%USERNAME%\a.exe",
            r"C:\Users",
            "é:/users/x",
        ] {
            Case::profile(&commandline(fine)).is_fine_by(&PERSONAL_PATH);
        }
    }

    #[test]
    fn no_commandline_means_cmd() {
        Case::profile("").fires(&NO_COMMANDLINE, "cmd.exe");
        Case::profile(r#""commandLine": "a.exe""#).is_fine_by(&NO_COMMANDLINE);
    }
}
