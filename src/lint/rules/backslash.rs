//! Windows paths typed into JSON as they are.
//!
//! A single backslash either starts no escape and loses the file (`C:\Program Files`), or starts
//! one by accident and garbles the path (`C:\tools`). The difficulty is that the same string can
//! also hold escapes that are meant, as `cd C:\Acme\r` does.

use crate::json::string::{self, Backslash};
use crate::json::{Edit, Fault, FaultKind, Node, Span};
use crate::lint::check::Check;
use crate::lint::faults::fault_message;
use crate::lint::problem::{Certainty, Severity};
use crate::lint::rule::{Needs, Rule, Topic};
use crate::terminal::load::List;
use crate::terminal::pinning::pin_guid;
use crate::terminal::{Fragment, Guid, ValueType, catalog};

/// Windows' `MAX_PATH`: how far back the start of a path is looked for.
const LONGEST_PATH: usize = 260;
/// How other languages write the Esc character.
const FOREIGN_ESC: [&str; 4] = [r"\x1b", r"\x1B", r"\033", r"\e["];
/// A quote or an option ends a path.
const PATH_ENDS: [&str; 4] = ["\"", "'", " -", " /"];
/// What follows a drive, a variable, or the current or the home folder.
const PATH_STARTS: [&str; 5] = [r":\", r"%\", r".\", r"~\", ":/"];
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
    let literal = Literal::at(node, fault.span);
    let are_all_in_paths = string::backslashes(literal.raw)
        .filter(|backslash| backslash.means.is_none())
        .all(|backslash| literal.is_in_path(backslash));
    let certainty = Certainty::certain_if(are_all_in_paths);
    problem.offer(certainty, FIX_TITLE, node, move |node| {
        Literal::at(node, fault.span).double_backslashes()
    });
}

pub static CONTROL_CHARACTER: Rule = Rule {
    code: "control-character",
    severity: Severity::Warning,
    topic: Topic::Escapes,
    needs: Needs::Tree,
    summary: "A path loads with a tab or a line break in it, as `C:\\tools\\nu.exe` does.",
    search: Some(control_character),
};

fn control_character(check: &mut Check<'_>) {
    for node in check.json.nodes() {
        if node.escaped_source().is_some() {
            report_accidental_escape(check, node);
        }
    }
}

fn report_accidental_escape(check: &mut Check<'_>, node: Node<'_>) {
    let literal = Literal::at(node, node.span());
    let mut backslashes = string::backslashes(literal.raw);
    let Some(first) = backslashes.find(|&backslash| literal.is_accidental(backslash)) else {
        return;
    };
    let escape = &literal.raw[first.at..first.at + first.length];
    let character = match first.means {
        Some('\t') => "a tab",
        Some('\n' | '\r') => "a line break",
        _ => "a control character",
    };
    let message = format!(
        r"Terminal reads {escape} in this path as {character}. Write each backslash twice: \\."
    );
    let guid = guid_derived_from(check.fragment, node);
    // Keys to send may well hold a tab or Enter on purpose.
    let certainty = Certainty::certain_if(literal.role != Role::Input);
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

/// What a string is for, which decides where paths are expected in it.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// The whole value is a path.
    Path,
    /// A path, then arguments.
    Commandline,
    /// Keys to send, where `\r` is usually meant.
    Input,
    Other,
}

impl Role {
    fn of(node: Node<'_>) -> Self {
        // An item of a list, such as one of several bell sounds, goes by the list's key.
        let mut key = node.key();
        if key.is_empty()
            && let Some(list) = node.parent()
        {
            key = list.key();
        }
        let value_type = catalog::find(None, &key).map(|known| known.setting.value_type);
        if matches!(value_type, Some(ValueType::Media(_) | ValueType::Sounds)) {
            return Self::Path;
        }
        match key.as_ref() {
            "startingDirectory" => Self::Path,
            "commandline" => Self::Commandline,
            "input" => Self::Input,
            _ => Self::Other,
        }
    }
}

/// A string as it is typed.
struct Literal<'a> {
    /// What stands between the quotes.
    raw: &'a str,
    /// Where `raw` starts in the file.
    offset: usize,
    role: Role,
    /// Some backslash starts no escape, so the author was not escaping them.
    has_bad_escape: bool,
}

impl<'a> Literal<'a> {
    /// `span` is that of `node`'s key or value, with its quotes.
    fn at(node: Node<'a>, span: Span) -> Self {
        let source = node.json().slice(span);
        let raw = source
            .get(1..source.len().saturating_sub(1))
            .unwrap_or_default();
        Self {
            raw,
            offset: span.start() + 1,
            role: Role::of(node),
            has_bad_escape: string::backslashes(raw).any(|backslash| backslash.means.is_none()),
        }
    }

    /// Whether a separator and the first letter of a name make an escape, as in `C:\tools`.
    fn is_accidental(&self, backslash: Backslash) -> bool {
        backslash.is_control_letter() && self.is_in_path(backslash)
    }

    /// Whether the backslash separates the parts of a path, judged by the text before it.
    ///
    /// | role         | in a path                           | not in one             |
    /// |--------------|-------------------------------------|------------------------|
    /// | path         | `img\new.png`                       |                        |
    /// | command line | `bin\nu.exe`, `sh C:\tmp`           | `sh -c "printf 'a\n'"` |
    /// | input        | the `\t` of `cd C:\tmp\r`           | its `\r`               |
    /// | other        | `%HOME%\tmp`, `\\server\share\temp` | `Steps:\none`          |
    fn is_in_path(&self, backslash: Backslash) -> bool {
        let earliest = backslash.at.saturating_sub(LONGEST_PATH);
        let before = &self.raw[self.raw.ceil_char_boundary(earliest)..=backslash.at];
        let argument = last_argument(before);
        let has_path_start =
            PATH_STARTS.iter().any(|start| argument.contains(start)) && !argument.contains("://");
        match self.role {
            Role::Path => true,
            Role::Commandline => {
                let is_in_program = !before.contains(' ');
                let follows_network_path = before.contains(r" \\");
                has_path_start || is_in_program || follows_network_path
            }
            Role::Input => has_path_start && !self.is_enter(backslash, before),
            Role::Other => {
                let is_network_path = self.has_bad_escape && argument.starts_with(r"\\");
                is_network_path || (has_path_start && argument.split(' ').any(starts_like_path))
            }
        }
    }

    /// `\r` or `\n` is the Enter key if no name goes on after it, or if the author doubled the
    /// backslashes `before` it and so knew what a single one does.
    fn is_enter(&self, backslash: Backslash, before: &str) -> bool {
        let after = &self.raw[backslash.at + backslash.length..];
        matches!(backslash.means, Some('\r' | '\n'))
            && (before.contains(r"\\") || !after.starts_with(char::is_alphanumeric))
    }

    /// Doubles the backslashes that start no escape, or start one by accident.
    fn double_backslashes(&self) -> Vec<Edit> {
        let is_network_path = string::is_raw_network_path(self.raw);
        let mut edits = Vec::new();
        for backslash in string::backslashes(self.raw) {
            let offset = self.offset + backslash.at;
            if backslash.means.is_none() {
                edits.push(Edit::insert(offset, r"\"));
            } else if is_network_path && backslash.at == 0 {
                // The `\\` of `\\server` looks like one escaped backslash, but stands for two.
                edits.push(Edit::insert(offset, r"\\"));
            } else if self.is_accidental(backslash) {
                edits.push(Edit::insert(offset, r"\"));
            }
        }
        edits
    }
}

/// `text` from its last quote or option on.
fn last_argument(text: &str) -> &str {
    let ends = PATH_ENDS.iter().filter_map(|end| text.rfind(end));
    &text[ends.max().unwrap_or_default()..]
}

/// In prose, `Steps:\n` and `Done.\n` are no paths.
fn starts_like_path(word: &str) -> bool {
    let word = word.trim_start_matches(['"', '\'']);
    let has_drive = word.get(1..3) == Some(r":\");
    let other_starts = ["%", r".\", r"..\", r"~\"];
    has_drive || other_starts.iter().any(|start| word.starts_with(start))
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

    #[test]
    fn escapes_outside_paths_are_meant() {
        for members in [
            r#""commandline": "C:\\sh.exe -c \"printf 'a\n'\"""#,
            r#""tabTitle": "Steps:\none""#,
            r#""environment": {"PS1": "\\w\n$ "}"#,
        ] {
            Case::profile(members).is_fine_by(&CONTROL_CHARACTER);
        }
    }
}
