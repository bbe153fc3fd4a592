//! X resources, with the part of the C preprocessor that themes use.

use std::collections::HashMap;

use super::common::draft::{Draft, base_slot, one_line, slot_numbered};
use super::common::{Descriptor, Source, Writer};
use crate::color::{Scheme, Slot};

pub static DESCRIPTOR: Descriptor = Descriptor {
    label: "Xresources",
    endings: &["xresources", "xrdb", "xdefaults"],
    precedence: 20,
    read,
    writer: Some(Writer {
        label: "Xresources",
        keyword: "xresources",
        ending: ".Xresources",
        write,
    }),
};

const BASE: [&str; 4] = ["background", "foreground", "cursorColor", "highlightColor"];
const TERMINALS: [&str; 6] = ["xterm", "uxterm", "urxvt", "rxvt", "st", "vt100"];
/// How many macros may stand for one another in a row.
const MAX_EXPANSIONS: usize = 8;

fn read(source: &Source<'_>) -> Result<Vec<Draft>, String> {
    let mut preprocessor = Preprocessor::default();
    let mut resources = Vec::new();
    for line in source.lines() {
        if let Some(resource) = preprocessor.take(line).and_then(resource) {
            resources.push(Resource {
                color: preprocessor.expand(resource.color),
                ..resource
            });
        }
    }
    resources.sort_by_key(|resource| resource.names_a_terminal);
    let mut draft = Draft::default();
    // Files that were converted from iTerm2 hold nothing but macros.
    for slot in Slot::all() {
        let name = super::iterm2::key(slot).replace(' ', "_");
        preprocessor
            .macros
            .get(name.as_str())
            .inspect(|color| draft.read(slot, color));
    }
    resources
        .iter()
        .for_each(|resource| draft.read_x11(resource.slot, resource.color));
    Ok(vec![draft])
}

#[derive(Default)]
struct Preprocessor<'a> {
    macros: HashMap<&'a str, &'a str>,
    /// For each open `#if`: whether it and all around it hold.
    conditions: Vec<bool>,
    is_in_comment: bool,
}

impl<'a> Preprocessor<'a> {
    /// Returns what is left of the line for X to read.
    fn take(&mut self, line: &'a str) -> Option<&'a str> {
        let line = if self.is_in_comment {
            line.split_once("*/")?.1
        } else {
            line
        };
        let (line, comment) = line
            .split_once("/*")
            .filter(|_| !line.starts_with('!'))
            .unwrap_or((line, "*/"));
        self.is_in_comment = !comment.contains("*/");
        let is_live = self.is_live();
        let mut words = line
            .strip_prefix('#')
            .unwrap_or_default()
            .split_whitespace();
        match (words.next(), words.next().unwrap_or_default()) {
            (None, _) => return is_live.then_some(line),
            (Some("define"), name) if is_live => {
                _ = self.macros.insert(name, words.next().unwrap_or_default())
            }
            (Some("ifdef"), name) => self
                .conditions
                .push(is_live && self.macros.contains_key(name)),
            (Some("ifndef"), name) => self
                .conditions
                .push(is_live && !self.macros.contains_key(name)),
            (Some("if"), name) => self.conditions.push(is_live && self.expand(name) != "0"),
            (Some("else"), _) if self.conditions.pop().is_some() => {
                self.conditions.push(!is_live && self.is_live())
            }
            (Some("endif"), _) => _ = self.conditions.pop(),
            _ => {}
        }
        None
    }

    fn is_live(&self) -> bool {
        self.conditions.last().is_none_or(|&holds| holds)
    }

    fn expand(&self, word: &'a str) -> &'a str {
        let steps = std::iter::successors(Some(word), |name| self.macros.get(name).copied());
        steps.take(MAX_EXPANSIONS).last().unwrap_or(word)
    }
}

struct Resource<'a> {
    slot: Slot,
    color: &'a str,
    /// It then wins over one that is meant for every program.
    names_a_terminal: bool,
}

fn resource(line: &str) -> Option<Resource<'_>> {
    let (path, value) = line.split_once(':')?;
    let mut parts = path.trim().rsplit(['.', '*']);
    let key = parts.next()?;
    let slot = base_slot(BASE, key).or_else(|| slot_numbered(key, "color"))?;
    let mut programs = parts.filter(|part| !part.is_empty());
    // urxvt puts an opacity first, as in `[90]#101010`.
    let color = value
        .rsplit(']')
        .next()?
        .split(['!', ';'])
        .next()?
        .split("//")
        .next()?
        .trim();
    let resource = Resource {
        slot,
        color,
        names_a_terminal: programs.clone().next().is_some(),
    };
    // Menus and bars have a background too.
    programs
        .all(|program| {
            TERMINALS
                .iter()
                .any(|name| name.eq_ignore_ascii_case(program))
        })
        .then_some(resource)
}

fn write(Scheme { name, colors }: &Scheme) -> String {
    // The preprocessor reads comment lines too, where these would swallow what follows.
    let name = one_line(name)
        .replace("/*", "/ *")
        .replace(['\\', '"'], " ")
        .replace('\'', "’");
    let base = BASE
        .iter()
        .zip(Slot::BASE)
        .map(|(key, slot)| format!("*.{key}: {}\n", colors[slot]));
    let table = Slot::table()
        .enumerate()
        .map(|(index, slot)| format!("*.color{index}: {}\n", colors[slot]));
    format!("! {name}\n\n{}", base.chain(table).collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::super::import_one;

    #[test]
    fn macros_conditions_and_other_programs_are_understood() {
        let imported = import_one(
            "#define base08 #cc0000\n#define danger base08\n*color1: danger\n! *color1: #111\nURxvt*color2:\trgb:0/cc/0\n\
             #ifdef opacity\n*background: [opacity]#111\n#else\n*background: [90]#222\n#endif\ndmenu.background: #333",
        );
        assert_eq!(
            ["red", "green", "background"].map(|key| imported.hex(key)),
            ["#CC0000", "#00CC00", "#222222"]
        );
    }

    #[test]
    fn dead_lines_and_less_specific_ones_lose() {
        let imported = import_one(
            "XTerm*color1: red3 // ours\n*color1: #111\n*color2: green\n/* old:\n*color2: #222\n*/\n#define DARK 0\n\
             #if DARK\n*color2: #333\n#endif\n#define Ansi_4_Color #0000AA",
        );
        assert_eq!(
            ["red", "green", "blue"].map(|key| imported.hex(key)),
            ["#CD0000", "#00FF00", "#0000AA"]
        );
    }
}
