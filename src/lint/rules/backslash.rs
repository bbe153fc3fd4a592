//! Windows paths typed into JSON as they are.

use super::identity::pin_guid;
use super::syntax::describe_fault;
use crate::json::string::{self, Backslash};
use crate::json::{Edit, FaultKind, Node, Span};
use crate::lint::check::Check;
use crate::lint::problem::{Certainty, Rule, Severity};
use crate::terminal::load::List;
use crate::terminal::{ValueType, catalog};

/// Windows' `MAX_PATH`: how far back the start of a path is looked for.
const LONGEST_PATH: usize = 260;
/// How other languages write the Esc character.
const ESCAPE_KEYS: [&str; 4] = [r"\x1b", r"\x1B", r"\033", r"\e["];
const TITLE: &str = "Double the backslashes";

pub static UNESCAPED_BACKSLASH: Rule = Rule {
    code: "unescaped-backslash",
    severity: Severity::Error,
    summary: r"A backslash starts no escape, as in `C:\Program Files`, or swallows the closing quote.",
    check: |check| {
        let json = check.json;
        for &fault in json
            .faults()
            .iter()
            .filter(|fault| fault.kind == FaultKind::BadEscape)
        {
            let has_escape_key = ESCAPE_KEYS
                .iter()
                .any(|it| json.slice(fault.span).contains(it));
            let aside = if has_escape_key {
                r" The Esc character is \u001b."
            } else {
                ""
            };
            let problem = check.report(
                fault.span,
                format!(
                    "Terminal drops the whole file: {}.{aside}",
                    describe_fault(json, fault)
                ),
            );
            let Some(node) = json.node_at(fault.span.start()) else {
                continue;
            };
            let (text, span) = (Text::of(node, fault.span), fault.span);
            let is_certain = string::backslashes(text.raw)
                .filter(|it| it.means.is_none())
                .all(|it| text.is_in_path(it));
            problem.offer(Certainty::when(is_certain), TITLE, node, move |node| {
                Text::of(node, span).doubled()
            });
        }
    },
};

pub static CONTROL_CHARACTER: Rule = Rule {
    code: "control-character",
    severity: Severity::Warning,
    summary: r"A path loads with a tab or a line break in it, as `C:\tools\nu.exe` does.",
    check: |check| {
        for node in check
            .json
            .nodes()
            .filter(|node| node.escaped_source().is_some())
        {
            report_control_character(check, node);
        }
    },
};

fn report_control_character(check: &mut Check<'_>, node: Node<'_>) {
    let text = Text::of(node, node.span());
    let Some(first) =
        string::backslashes(text.raw).find(|&it| it.is_control_letter() && text.is_in_path(it))
    else {
        return;
    };
    let character = match first.means {
        Some('\t') => "a tab",
        Some('\n' | '\r') => "a line break",
        _ => "a control character",
    };
    let message = format!(
        r"Terminal reads {} in this path as {character}. Write each backslash twice: \\.",
        &text.raw[first.at..first.at + first.length]
    );
    // The GUID of a profile that loads today comes from its name as it is.
    let stub = check
        .fragment
        .index_around(List::Profiles, node)
        .map(|index| &check.fragment.stubs[index]);
    let pin = stub
        .filter(|stub| node.key() == "name" && node.parent().map(Node::id) == Some(stub.node))
        .filter(|stub| stub.written_guid().is_none() && !stub.is_update())
        .and_then(|stub| stub.guid);
    check.report(node.span(), message).offer(
        Certainty::when(text.role != Role::Input),
        TITLE,
        node,
        move |node| {
            let pinned = node
                .parent()
                .zip(pin)
                .map(|(stub, guid)| pin_guid(stub, guid))
                .unwrap_or_default();
            [pinned, Text::of(node, node.span()).doubled()].concat()
        },
    );
}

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

/// What stands between a string's quotes.
struct Text<'a> {
    raw: &'a str,
    offset: usize,
    role: Role,
    /// Some backslash starts no escape, so the author was not escaping them.
    is_broken: bool,
}

impl<'a> Text<'a> {
    /// `span` is `node`'s key or value.
    fn of(node: Node<'a>, span: Span) -> Self {
        let key = node
            .ancestors()
            .take(2)
            .map(Node::key)
            .find(|key| !key.is_empty())
            .unwrap_or_default();
        let role = match (
            key.as_ref(),
            catalog::find(None, &key).map(|key| key.setting.value_type),
        ) {
            ("startingDirectory", _) | (_, Some(ValueType::Media(_) | ValueType::Sounds)) => {
                Role::Path
            }
            ("commandline", _) => Role::Commandline,
            ("input", _) => Role::Input,
            _ => Role::Other,
        };
        let source = node.json().slice(span);
        let raw = &source[1..source.len() - 1];
        Self {
            raw,
            offset: span.start() + 1,
            role,
            is_broken: string::backslashes(raw).any(|it| it.means.is_none()),
        }
    }

    fn is_in_path(&self, backslash: Backslash) -> bool {
        let from = self
            .raw
            .ceil_char_boundary(backslash.at.saturating_sub(LONGEST_PATH));
        let near = &self.raw[from..=backslash.at];
        // A quote or an option ends a path.
        let breaks = ["\"", "'", " -", " /"]
            .iter()
            .filter_map(|mark| near.rfind(mark));
        let argument = &near[breaks.max().unwrap_or_default()..];
        let has_start = [r":\", r"%\", r".\", r"~\", ":/"]
            .iter()
            .any(|start| argument.contains(start))
            && !argument.contains("://");
        let is_enter = || {
            let after = &self.raw[backslash.at + backslash.length..];
            matches!(backslash.means, Some('\r' | '\n'))
                && (near.contains(r"\\") || !after.starts_with(char::is_alphanumeric))
        };
        match self.role {
            Role::Path => true,
            Role::Commandline => has_start || !near.contains(' ') || near.contains(r" \\"),
            Role::Input => has_start && !is_enter(),
            Role::Other => {
                self.is_broken && argument.starts_with(r"\\")
                    || has_start && argument.split(' ').any(starts_like_path)
            }
        }
    }

    fn doubled(&self) -> Vec<Edit> {
        let is_network = string::is_raw_network_path(self.raw);
        let extra = |backslash: Backslash| match backslash.means {
            Some(_) if is_network && backslash.at == 0 => Some(r"\\"),
            Some(_) if !(backslash.is_control_letter() && self.is_in_path(backslash)) => None,
            _ => Some(r"\"),
        };
        string::backslashes(self.raw)
            .filter_map(|it| Some(Edit::insert(self.offset + it.at, extra(it)?)))
            .collect()
    }
}

/// In prose, `Steps:\n` and `Done.\n` are no paths.
fn starts_like_path(word: &str) -> bool {
    let word = word.trim_start_matches(['"', '\'']);
    word.get(1..3) == Some(r":\")
        || ["%", r".\", r"..\", r"~\"]
            .iter()
            .any(|start| word.starts_with(start))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::testing::Case;

    #[test]
    fn paths_that_lose_the_file_are_mended_whole() {
        for (before, after) in [
            (
                r#""commandline": "\"C:\Program Files\nu\bin\nu.exe\" -l""#,
                r#""commandline": "\"C:\\Program Files\\nu\\bin\\nu.exe\" -l""#,
            ),
            (
                r#""startingDirectory": "C:\\half\done\", "hidden": false"#,
                r#""startingDirectory": "C:\\half\\done\\", "hidden": false"#,
            ),
            (
                r#""startingDirectory": "\\wsl$\Ubuntu\tmp""#,
                r#""startingDirectory": "\\\\wsl$\\Ubuntu\\tmp""#,
            ),
            (
                r#""environment": {"HOME": "%USERPROFILE%\users"}"#,
                r#""environment": {"HOME": "%USERPROFILE%\\users"}"#,
            ),
        ] {
            Case::profile(before)
                .fires(&UNESCAPED_BACKSLASH, "backslash")
                .fixes_to(after);
            Case::profile(after).is_fine_by(&UNESCAPED_BACKSLASH);
        }
    }

    #[test]
    fn input_keeps_its_enter_and_an_escape_sequence_is_no_path() {
        let action = |input: &str| {
            format!(r#"{{"id": "x", "command": {{"action": "sendInput", "input": "{input}"}}}}"#)
        };
        Case::list("actions", &action(r"cd C:\Acme\bin\r"))
            .fires(&UNESCAPED_BACKSLASH, "")
            .fixes_to(&action(r"cd C:\\Acme\\bin\r"));
        Case::list("actions", &action(r"\x1b"))
            .fires(&UNESCAPED_BACKSLASH, "u001b")
            .guesses(&action(r"\\x1b"));
        Case::list("actions", &action(r"cd C:\\Acme\rdir\r")).is_fine_by(&CONTROL_CHARACTER);
    }

    #[test]
    fn paths_that_load_garbled_are_mended() {
        Case::profile(r#""commandline": "C:\tools\nu.exe""#)
            .fires(&CONTROL_CHARACTER, "a tab")
            .fixes_to(r#""commandline": "C:\\tools\\nu.exe""#);
        Case::profile(r#""icon": "img\new.png""#)
            .fires(&CONTROL_CHARACTER, "line break")
            .fixes_to(r#""icon": "img\\new.png""#);
        Case::profile(
            r#""commandline": "C:\\sh.exe -c \"printf 'a\n'\"", "tabTitle": "Steps:\none""#,
        )
        .is_fine_by(&CONTROL_CHARACTER);
    }

    #[test]
    fn mending_a_name_keeps_its_guid() {
        let guid = crate::Guid::for_fragment("Acme", "C:\tools");
        Case::list("profiles", r#"{"name": "C:\tools"}"#)
            .fires(&CONTROL_CHARACTER, "tab")
            .fixes_to(&format!(r#"{{"guid": "{guid}", "name": "C:\\tools"}}"#));
    }

    #[test]
    fn an_escaped_prompt_is_no_network_path() {
        Case::profile(r#""environment": {"PS1": "\\w\n$ "}"#).is_fine_by(&CONTROL_CHARACTER);
    }
}
