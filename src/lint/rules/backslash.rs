//! Windows paths typed into JSON as they are.

use crate::json::{Fault, FaultKind, Kind, Node};
use crate::lint::check::Check;
use crate::lint::escapes::{FOREIGN_ESC, Literal};
use crate::lint::faults::fault_message;
use crate::lint::problem::{Certainty, Severity};
use crate::lint::quote::quoted;
use crate::lint::rule::{Needs, Rule, Topic};
use crate::terminal::load::List;
use crate::terminal::pinning::pin_guid;
use crate::terminal::{Fragment, Guid};

const FIX_TITLE: &str = "Double the backslashes";

pub static UNESCAPED_BACKSLASH: Rule = Rule {
    code: "unescaped-backslash",
    severity: Severity::Error,
    topic: Topic::Escapes,
    needs: Needs::Text,
    summary: "A backslash starts no escape, as in `C:\\Program Files`, or swallows the closing \
              quote.",
    search: Some(unescaped_backslash),
};

fn unescaped_backslash(check: &mut Check<'_>) {
    for &fault in check.json.faults() {
        if fault.kind == FaultKind::BadEscape {
            report_bad_escape(check, fault);
        }
    }
}

fn report_bad_escape(check: &mut Check<'_>, fault: Fault) {
    let json = check.json;
    let mut message = fault_message(json, fault);
    let source = json.slice(fault.span);
    if FOREIGN_ESC.iter().any(|escape| source.contains(escape)) {
        message.push_str(r" The Esc character is \u001b.");
    }
    let problem = check.report(&UNESCAPED_BACKSLASH, fault.span, message);
    let Some(node) = json.node_at(fault.span.start()) else {
        return;
    };
    let certainty = Literal::at(node, fault.span).certainty();
    problem.offer(certainty, FIX_TITLE, node, move |node| {
        Literal::at(node, fault.span).double_backslashes()
    });
}

pub static CONTROL_CHARACTER: Rule = Rule {
    code: "control-character",
    severity: Severity::Warning,
    topic: Topic::Escapes,
    needs: Needs::Tree,
    summary: "A path or a command line loads with a tab, a line break or another control \
              character in it, as `C:\\tools\\nu.exe` does.",
    search: Some(control_character),
};

fn control_character(check: &mut Check<'_>) {
    for node in check.json.nodes() {
        if node.escaped_source().is_some()
            && let Some((escape, meaning)) = Literal::at(node, node.span()).first_accident()
        {
            report_accidental_escape(check, node, escape, meaning);
        } else if let Some(control) = control_in_commandline(node) {
            report_control_in_commandline(check, node, control);
        }
    }
}

fn control_in_commandline(node: Node<'_>) -> Option<char> {
    // A faulty string has a problem of its own.
    let is_sound = || node.escaped_source().is_some() || !node.source().contains('\\');
    if !node.is(Kind::String) || !node.has_key("commandline") || !is_sound() {
        return None;
    }
    // One that is typed as it is, and not as an escape, is an `odd-value`.
    if node.source().contains(['\n', '\t']) {
        return None;
    }
    node.as_str()?.chars().find(|c| c.is_control())
}

fn name_of(character: char) -> &'static str {
    match character {
        '\t' => "a tab",
        '\n' | '\r' => "a line break",
        _ if character.is_control() => "a control character",
        _ => "one character",
    }
}

/// It may be meant, as between two commands of a script, so nothing is changed unasked.
fn report_control_in_commandline(check: &mut Check<'_>, node: Node<'_>, control: char) {
    let text = node.as_str().unwrap_or_default();
    let message = format!(
        "Terminal passes {}, {}, on in this command line. \
         Unless that is meant, remove it, or write the backslash twice.",
        name_of(control),
        quoted(&control.to_string()),
    );
    let problem = check.report(&CONTROL_CHARACTER, node.span(), message);
    let trimmed = text.trim_matches(char::is_control);
    if !trimmed.contains(char::is_control) {
        problem.offer_value(Certainty::Guess, "Remove it", node, trimmed.into());
    }
}

fn report_accidental_escape(check: &mut Check<'_>, node: Node<'_>, escape: &str, meaning: char) {
    let character = name_of(meaning);
    let message = format!(
        r"Terminal reads {escape} in this path as {character}. Write each backslash twice: \\."
    );
    let guid = guid_derived_from(check.fragment, node);
    let certainty = Literal::at(node, node.span()).certainty();
    let problem = check.report(&CONTROL_CHARACTER, node.span(), message);
    problem.offer(certainty, FIX_TITLE, node, move |node| {
        let mut edits = Vec::new();
        // Users have the GUID of the garbled name, so it has to outlive the repair.
        if let Some(guid) = guid
            && let Some(stub) = node.parent()
        {
            edits = pin_guid(stub, guid);
        }
        edits.extend(Literal::at(node, node.span()).double_backslashes());
        edits
    });
}

/// The profile's GUID, if `node` is the name that it is derived from.
fn guid_derived_from(fragment: &Fragment, node: Node<'_>) -> Option<Guid> {
    if node.key() != "name" {
        return None;
    }
    let stub = &fragment.stubs[fragment.index_around(List::Profiles, node)?];
    if node.parent()?.id() != stub.node || stub.written_guid().is_some() || stub.is_update() {
        return None;
    }
    stub.guid
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::testing::Case;

    #[test]
    fn paths_that_lose_the_file_are_mended_whole() {
        for (before, after) in [
            (
                r#""commandline": «"\"C:\Program Files\nu\bin\nu.exe\" -l"»"#,
                r#""commandline": "\"C:\\Program Files\\nu\\bin\\nu.exe\" -l""#,
            ),
            (
                r#""startingDirectory": «"C:\\half\done\"», "hidden": false"#,
                r#""startingDirectory": "C:\\half\\done\\", "hidden": false"#,
            ),
            (
                r#""startingDirectory": «"\\wsl$\Ubuntu\tmp"»"#,
                r#""startingDirectory": "\\\\wsl$\\Ubuntu\\tmp""#,
            ),
            (
                r#""environment": {"HOME": «"%USERPROFILE%\users"»}"#,
                r#""environment": {"HOME": "%USERPROFILE%\\users"}"#,
            ),
        ] {
            Case::profile(before)
                .fires(&UNESCAPED_BACKSLASH, "starts no escape")
                .fixes_to(after);
            Case::profile(after).is_fine_by(&UNESCAPED_BACKSLASH);
        }
    }

    fn send_input(input: &str) -> String {
        format!(r#"{{"action": "sendInput", "input": «"{input}"»}}"#)
    }

    #[test]
    fn input_keeps_its_enter() {
        Case::command(&send_input(r"cd C:\Acme\bin\r"))
            .fires(&UNESCAPED_BACKSLASH, "starts no escape")
            .fixes_to(&send_input(r"cd C:\\Acme\\bin\r"));
        Case::command(&send_input(r"cd C:\\Acme\rdir\r")).is_fine_by(&CONTROL_CHARACTER);
    }

    #[test]
    fn an_escape_sequence_is_no_path() {
        Case::command(&send_input(r"\x1b"))
            .fires(&UNESCAPED_BACKSLASH, r"\u001b")
            .guesses(&send_input(r"\\x1b"));
    }

    #[test]
    fn paths_that_load_garbled_are_mended() {
        Case::profile(r#""commandline": «"C:\tools\nu.exe"»"#)
            .fires(&CONTROL_CHARACTER, "a tab")
            .fixes_to(r#""commandline": "C:\\tools\\nu.exe""#);
        Case::profile(r#""icon": «"img\new.png"»"#)
            .fires(&CONTROL_CHARACTER, "a line break")
            .fixes_to(r#""icon": "img\\new.png""#);
    }

    #[test]
    fn mending_a_name_keeps_its_guid() {
        let guid = Guid::for_fragment("Acme", "C:\tools");
        Case::list("profiles", r#"{"name": «"C:\tools"»}"#)
            .fires(&CONTROL_CHARACTER, "a tab")
            .fixes_to(&format!(r#"{{"guid": "{guid}", "name": "C:\\tools"}}"#));
    }

    fn commandline(raw: &str) -> String {
        format!(r#""commandline": «"{raw}"»"#)
    }

    #[test]
    fn a_pasted_string_has_all_its_backslashes_doubled() {
        for raw in [
            r"pwsh.exe -File C:\Data\OneDrive - Acme\tools\run.ps1",
            r"pwsh.exe -File \\server\share\Setup.ps1",
            r"C:\Windows\System32\cmd.exe /k bin\run.cmd",
            r"cmd /k cd D:\Home\u123456\O'Neil\tools",
        ] {
            Case::profile(&commandline(raw))
                .fires(&UNESCAPED_BACKSLASH, "starts no escape")
                .fixes_to(&commandline(&raw.replace('\\', r"\\")));
        }
    }

    #[test]
    fn doubt_leaves_the_problem() {
        for raw in [
            r"cmd.exe /k tools\run.bat",
            r"wsl.exe -d Acme\r",
            r"pwsh -c cd C:\\src\nGet-Date",
            r"pwsh -c cd C:\Acme\nGet-Date",
            r"cmd /k cd %USERPROFILE%\ndir",
            r"C:\Git\sh.exe -c 'printf a\n'",
            r"C:\Git\sed.exe s/\\/x/",
            r"C:\Caf\u00e9\Acme.exe",
            r"\\server\\share\Acme.exe",
            r"a.exe\t-i",
            r"cmd /k cd C:\Acme\ndir",
            r"wsl --cd %APPDATA%\u123456",
        ] {
            let case = Case::profile(&commandline(raw));
            assert_eq!(case.all_fixed(), case.subject().fragment.json.text());
            let codes = [CONTROL_CHARACTER.code, UNESCAPED_BACKSLASH.code];
            let problems = case.problems();
            assert!(
                problems.iter().any(|problem| codes.contains(&problem.code)),
                "{raw}"
            );
        }
    }

    #[test]
    fn escapes_outside_paths_are_meant() {
        for members in [
            r#""tabTitle": "Steps:\none""#,
            r#""environment": {"PS1": "\\w\n$ "}"#,
        ] {
            Case::profile(members).is_fine_by(&CONTROL_CHARACTER);
        }
    }
}
