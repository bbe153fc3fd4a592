//! X resources, with the part of the C preprocessor that themes use.
//!
//! A resource is a line such as `URxvt*color1: #CC0000`. A line that starts with `!` is a comment.

use std::collections::HashMap;

use super::common::{
    BaseKeys, Descriptor, FormatWriter, ImportError, NameRule, SchemeDraft, Source, before,
    one_line, slot_numbered,
};
use super::iterm2;
use crate::color::{Scheme, Slot};

pub static DESCRIPTOR: Descriptor = Descriptor {
    label: "Xresources",
    endings: &["xresources", "xrdb", "xdefaults"],
    precedence: 20,
    read,
    writer: Some(FormatWriter {
        label: "Xresources",
        keyword: "xresources",
        ending: ".Xresources",
        file_names: NameRule::ShellWord,
        lacks: &[],
        install: "Run `xrdb -merge` with its path.",
        write,
    }),
};

const BASE_KEYS: BaseKeys = BaseKeys {
    background: "background",
    foreground: "foreground",
    cursor: "cursorColor",
    selection: "highlightColor",
};

/// The names under which terminals look up their resources.
const TERMINALS: [&str; 6] = ["xterm", "uxterm", "urxvt", "rxvt", "st", "vt100"];
/// How many macros are followed in a row. The limit ends a cycle.
const MAX_EXPANSIONS: usize = 7;

fn read(source: &Source<'_>) -> Result<Vec<SchemeDraft>, ImportError> {
    let mut preprocessor = Preprocessor::default();
    let mut resources = Vec::new();
    for line in source.lines() {
        if let Some(line) = preprocessor.process(line)
            && let Some(mut resource) = Resource::parse(line)
        {
            resource.color = preprocessor.expand(resource.color);
            resources.push(resource);
        }
    }

    let mut draft = SchemeDraft::default();
    // Files that were converted from iTerm2 hold nothing but macros, such as `Ansi_4_Color`.
    for slot in Slot::all() {
        let name = iterm2::key(slot).replace(' ', "_");
        if let Some(color) = preprocessor.macros.get(name.as_str()) {
            draft.read(slot, color);
        }
    }
    // The last value for a slot wins. The sort is stable, so lines of one scope keep their order.
    resources.sort_by_key(|resource| resource.scope);
    for resource in resources {
        draft.read_x11(resource.slot, resource.color);
    }
    Ok(vec![draft])
}

/// A line that gives a terminal one of its colors.
struct Resource<'a> {
    slot: Slot,
    color: &'a str,
    scope: Specificity,
}

/// Which programs a resource is for. The more specific is the greater one, and wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Specificity {
    EveryProgram,
    Terminal,
}

impl<'a> Resource<'a> {
    fn parse(line: &'a str) -> Option<Self> {
        let (path, value) = line.split_once(':')?;
        let mut parts = path.trim().rsplit(['.', '*']);
        let key = parts.next()?;
        let slot = BASE_KEYS
            .slot(key)
            .or_else(|| slot_numbered(key, "color"))?;

        let mut scope = Specificity::EveryProgram;
        for program in parts.filter(|part| !part.is_empty()) {
            // Menus and bars have a background too.
            if !is_terminal(program) {
                return None;
            }
            scope = Specificity::Terminal;
        }
        let color = bare_color(value);
        Some(Self { slot, color, scope })
    }
}

fn is_terminal(program: &str) -> bool {
    TERMINALS
        .iter()
        .any(|name| name.eq_ignore_ascii_case(program))
}

/// A value without the comment after it, and without urxvt's opacity, as in `[90]#101010`.
fn bare_color(value: &str) -> &str {
    let mut color = value.rsplit_once(']').map_or(value, |(_, color)| color);
    for marker in ["!", ";", "//"] {
        color = before(color, marker);
    }
    color.trim()
}

/// Follows `/* */` comments, `#define` and conditions, line by line.
///
/// A macro is one word, and an `#if` holds unless its first word stands for `0`. Any other
/// directive is passed over.
#[derive(Default)]
struct Preprocessor<'a> {
    macros: HashMap<&'a str, &'a str>,
    /// For each open `#if`: whether it and all around it hold.
    conditions: Vec<bool>,
    is_in_comment: bool,
}

impl<'a> Preprocessor<'a> {
    /// Takes the next line, and returns what is left of it for X to read.
    fn process(&mut self, line: &'a str) -> Option<&'a str> {
        let line = self.strip_comments(line)?;
        if let Some(directive) = line.strip_prefix('#') {
            self.apply(directive);
            return None;
        }
        if self.is_active() { Some(line) } else { None }
    }

    /// The part of a line after a comment that was open, and before the next comment.
    fn strip_comments(&mut self, mut line: &'a str) -> Option<&'a str> {
        if self.is_in_comment {
            let (_, after_comment) = line.split_once("*/")?;
            line = after_comment;
            self.is_in_comment = false;
        }
        // Nothing opens a comment inside one of X's own.
        if line.starts_with('!') {
            return Some(line);
        }
        let Some((code, comment)) = line.split_once("/*") else {
            return Some(line);
        };
        self.is_in_comment = !comment.contains("*/");
        Some(code)
    }

    /// Carries out a directive, which is given without its `#`.
    fn apply(&mut self, directive: &'a str) {
        let mut words = directive.split_whitespace();
        let keyword = words.next().unwrap_or_default();
        let name = words.next().unwrap_or_default();
        match keyword {
            "define" if self.is_active() => {
                let value = words.next().unwrap_or_default();
                self.macros.insert(name, value);
            }
            "ifdef" => self.open_condition(self.macros.contains_key(name)),
            "ifndef" => self.open_condition(!self.macros.contains_key(name)),
            "if" => self.open_condition(self.expand(name) != "0"),
            "else" => {
                if let Some(held) = self.conditions.pop() {
                    self.open_condition(!held);
                }
            }
            "endif" => {
                self.conditions.pop();
            }
            _ => {}
        }
    }

    fn open_condition(&mut self, holds: bool) {
        self.conditions.push(holds && self.is_active());
    }

    /// Whether every open condition holds, so that the current line counts.
    fn is_active(&self) -> bool {
        self.conditions.last().is_none_or(|&holds| holds)
    }

    /// What a word stands for. One that is no macro stands for itself.
    fn expand(&self, mut word: &'a str) -> &'a str {
        for _ in 0..MAX_EXPANSIONS {
            let Some(&value) = self.macros.get(word) else {
                break;
            };
            word = value;
        }
        word
    }
}

fn write(Scheme { name, colors }: &Scheme) -> String {
    // The preprocessor reads comment lines too, where these would swallow what follows.
    let name = one_line(name)
        .replace("/*", "/ *")
        .replace(['\\', '"'], " ")
        .replace('\'', "’");

    let mut text = format!("! {name}\n\n");
    for (key, color) in BASE_KEYS.with_colors(colors) {
        text += &format!("*.{key}: {color}\n");
    }
    for (index, slot) in Slot::table().enumerate() {
        text += &format!("*.color{index}: {}\n", colors[slot]);
    }
    text
}

#[cfg(test)]
mod tests {
    use crate::color::formats::common::testing::import_one;

    #[test]
    fn macros_conditions_and_other_programs_are_understood() {
        let imported = import_one(
            "#define base08 #cc0000
            #define danger base08
            *color1: danger
            ! *color1: #111
            URxvt*color2:\trgb:0/cc/0
            #ifdef opacity
            *background: [opacity]#111
            #else
            *background: [90]#222
            #endif
            dmenu.background: #333",
        );
        assert_eq!(imported.hex("red"), "#CC0000");
        assert_eq!(imported.hex("green"), "#00CC00");
        assert_eq!(imported.hex("background"), "#222222");
    }

    #[test]
    fn dead_lines_and_less_specific_ones_lose() {
        let imported = import_one(
            "XTerm*color1: red3 // ours
            *color1: #111
            *color2: green
            /* old:
            *color2: #222
            */
            #define DARK 0
            #if DARK
            *color2: #333
            #endif
            #define Ansi_4_Color #0000AA",
        );
        assert_eq!(imported.hex("red"), "#CD0000");
        assert_eq!(imported.hex("green"), "#00FF00");
        assert_eq!(imported.hex("blue"), "#0000AA");
    }
}
