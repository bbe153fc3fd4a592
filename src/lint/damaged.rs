//! Sound fragments, damaged as people do it. After the certain fixes, each means what it did, or
//! is still reported.

use encoding_rs::Encoding;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use serde_json::{Value, json};

use super::testing::{Case, guid_of_a};
use crate::json::string::quote;
use crate::json::{Kind, Node};
use crate::testing::seeded;

/// The problems that say that a text is not yet what its author meant.
const DAMAGE_CODES: [&str; 7] = [
    "syntax",
    "misplaced-comment",
    "stray-text",
    "unescaped-backslash",
    "control-character",
    "legacy-encoding",
    "wrong-encoding",
];

const ROOTS: [&str; 6] = [
    "C:",
    "%APPDATA%",
    r"\\server\Share",
    r"\\wsl$\Ubuntu",
    r"\\?\D:",
    "..",
];
const FOLDERS: [&str; 12] = [
    "tools",
    "new",
    "run",
    "bin",
    "fonts",
    "u123456",
    "users",
    "Program Files",
    "O'Neil",
    "OneDrive - Acme",
    "v1.2",
    "x64",
];
const FILES: [&str; 4] = ["nu.exe", "run.cmd", "Setup.ps1", "t.bat"];
/// `§` stands for a path.
const COMMANDS: [&str; 7] = [
    "§",
    "\"§\" -l",
    "pwsh -File §",
    r"§ /k bin\run.cmd",
    r"§ --match a\\b",
    "pwsh -c \"§\nGet-Date\"",
    "sh -c \"echo '#1' //x\" §",
];
const NAMES: [(&str, &str); 12] = [
    ("Café", "windows-1252"),
    ("Crème", "windows-1252"),
    ("Příkaz", "windows-1250"),
    ("Gdańsk", "windows-1250"),
    ("База", "windows-1251"),
    ("Αθήνα", "windows-1253"),
    ("Geliştirme", "windows-1254"),
    ("Rīga", "windows-1257"),
    ("開発", "shift_jis"),
    ("Git终端", "gbk"),
    ("工具", "big5"),
    ("개발", "euc-kr"),
];

fn path() -> impl Strategy<Value = String> {
    let parts = (
        select(&ROOTS[..]),
        vec(select(&FOLDERS[..]), 1..4),
        select(&FILES[..]),
    );
    parts.prop_map(|(root, folders, file)| format!(r"{root}\{}\{file}", folders.join(r"\")))
}

fn fragment(name: &str, commandline: &str, directory: &str) -> Value {
    json!({"profiles": [{
        "guid": guid_of_a(),
        "name": name,
        "commandline": commandline,
        "startingDirectory": directory,
        "tabColor": "#FF8000",
        "font": {"size": 12},
        "bellStyle": ["audible", "window"],
        "hidden": false,
    }]})
}

#[derive(Clone, Debug)]
enum Damage {
    /// The first text becomes the second, at one of the places where it stands.
    Once(&'static str, &'static str),
    /// The same at every place in one line.
    InLine(&'static str, &'static str),
    Everywhere(&'static str, &'static str),
    /// One line's strings get these quotes.
    Quotes(&'static str),
    CutOff,
    Conflict,
    Fence,
}

const DAMAGES: [Damage; 19] = [
    Damage::InLine(r"\\", r"\"),
    Damage::Everywhere(r"\\", r"\"),
    Damage::InLine("\\\"", "\""),
    Damage::InLine("\\\"", "\"\""),
    Damage::Quotes("'"),
    Damage::Quotes("”"),
    Damage::Everywhere("\"", "\"\""),
    Damage::Once("\"", ""),
    Damage::Once(",\n", "\n"),
    Damage::Once(",\n", ",,\n"),
    Damage::Once(",\n", ";\n"),
    Damage::Once(",\n", ", # why\n"),
    Damage::Once("\": ", "\" "),
    Damage::Once("\": ", "\" = "),
    Damage::Once("{\n", "{{\n"),
    Damage::Once("false", "False"),
    Damage::CutOff,
    Damage::Conflict,
    Damage::Fence,
];

impl Damage {
    fn done_to(&self, text: &str, place: Index) -> String {
        let mut lines: Vec<_> = text.split('\n').map(String::from).collect();
        let line = place.get_mut(&mut lines);
        match *self {
            Self::Once(from, to) => {
                let starts: Vec<_> = text.match_indices(from).map(|(start, _)| start).collect();
                if starts.is_empty() {
                    return text.into();
                }
                let (before, rest) = text.split_at(*place.get(&starts));
                return before.to_owned() + &rest.replacen(from, to, 1);
            }
            Self::Everywhere(from, to) => return text.replace(from, to),
            Self::CutOff => {
                return text[..text.floor_char_boundary(place.index(text.len()).max(1))].into();
            }
            Self::Fence => return format!("```json\n{text}\n```"),
            Self::InLine(from, to) => *line = line.replace(from, to),
            Self::Quotes(mark) => {
                let parts: Vec<_> = line
                    .split("\\\"")
                    .map(|part| part.replace('"', mark))
                    .collect();
                *line = parts.join("\\\"");
            }
            Self::Conflict => *line = format!("<<<<<<< HEAD\n{line}\n=======\n>>>>>>> next"),
        }
        lines.join("\n")
    }
}

fn meaning(node: Node<'_>) -> Value {
    match node.kind() {
        Kind::Object => node
            .children()
            .map(|member| (member.key().into_owned(), meaning(member)))
            .collect(),
        Kind::List => node.children().map(meaning).collect(),
        Kind::String => node.as_str().into(),
        _ => node.source().parse().unwrap_or_default(),
    }
}

/// A damaged text that is sound JSON and is left alone says something else, but no fix made it so.
#[track_caller]
fn assert_mended_or_reported(damaged: &Case, original: &Value) {
    let before = damaged.subject().fragment;
    let after = damaged.after_fixes();
    let fragment = after.subject().fragment;
    let problems = after.problems();
    let is_reported = problems
        .iter()
        .any(|problem| DAMAGE_CODES.contains(&problem.code));
    let is_untouched = before.json.text() == fragment.json.text()
        && before.encoding == fragment.encoding
        && before.json.faults().is_empty();
    if !is_reported && !is_untouched {
        let meaning = fragment.json.root().map(meaning);
        assert_eq!(meaning.as_ref(), Some(original), "{}", before.json.text());
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn a_damaged_text_is_mended_or_reported(
        command in select(&COMMANDS[..]),
        (program, directory) in (path(), path()),
        damages in vec((select(&DAMAGES[..]), any::<Index>()), 1..=2),
    ) {
        let original = fragment("A", &command.replace('§', &program), &directory);
        let mut text = format!("{original:#}");
        for (damage, place) in damages {
            text = damage.done_to(&text, place);
        }
        assert_mended_or_reported(&Case::file(&text), &original);
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_pasted_path_is_mended(path in path()) {
        let original = fragment("A", "a.exe", &path);
        let text = original.to_string();
        let pasted = text.replace(&quote(&path), &format!("\"{path}\""));
        prop_assert_eq!(Case::file(&pasted).all_fixed(), text);
    }
}

#[test]
fn a_name_in_a_code_page_is_mended_or_reported() {
    for (name, label) in NAMES {
        let page = Encoding::for_label(label.as_bytes()).unwrap();
        // The system's own page is taken on trust, and that may be another than this one.
        if cfg!(windows) && !name.starts_with("Caf") {
            continue;
        }
        let original = fragment(name, "a.exe", "C:");
        let case = Case::file(&original.to_string()).saved_as(|text| page.encode(text).0.into());
        assert_mended_or_reported(&case, &original);
    }
}
