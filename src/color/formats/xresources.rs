//! X resources, with the part of the C preprocessor that themes use.

use std::collections::HashMap;

use super::draft::{Draft, base_slot, one_line, slot_numbered};
use super::source::Source;
use crate::color::{Scheme, Slot};

const BASE: [&str; 4] = ["background", "foreground", "cursorColor", "highlightColor"];
const TERMINALS: [&str; 6] = ["xterm", "uxterm", "urxvt", "rxvt", "st", "vt100"];
/// How many macros may stand for one another in a row.
const MAX_EXPANSIONS: usize = 8;

pub fn read(source: &Source<'_>) -> Result<Vec<Draft>, String> {
    let mut draft = Draft::default();
    let mut macros = HashMap::new();
    // For each open `#ifdef`: whether it and all around it hold.
    let mut conditions: Vec<bool> = Vec::new();
    for line in source.lines() {
        let is_live = conditions.last().is_none_or(|&holds| holds);
        let mut words = line.strip_prefix('#').unwrap_or_default().split_whitespace();
        match (words.next(), words.next().unwrap_or_default()) {
            (Some("define"), name) if is_live => _ = macros.insert(name, words.next().unwrap_or_default()),
            (Some("ifdef"), name) => conditions.push(is_live && macros.contains_key(name)),
            (Some("ifndef"), name) => conditions.push(is_live && !macros.contains_key(name)),
            (Some("if"), _) => conditions.push(is_live),
            (Some("else"), _) if conditions.pop().is_some() => {
                conditions.push(!is_live && conditions.last().is_none_or(|&holds| holds));
            }
            (Some("endif"), _) => _ = conditions.pop(),
            (None, _) if is_live => {
                if let Some((slot, value)) = resource(line) {
                    let expanded = std::iter::successors(Some(value), |name| macros.get(name).copied());
                    draft.read(slot, expanded.take(MAX_EXPANSIONS).last().unwrap_or(value));
                }
            }
            _ => {}
        }
    }
    Ok(vec![draft])
}

fn resource(line: &str) -> Option<(Slot, &str)> {
    let (path, value) = line.split_once(':')?;
    let mut parts = path.trim().rsplit(['.', '*']);
    let key = parts.next()?;
    let slot = base_slot(BASE, key).or_else(|| slot_numbered(key, "color"))?;
    // Menus and bars have a background too.
    let is_terminals =
        parts.all(|part| part.is_empty() || TERMINALS.iter().any(|name| name.eq_ignore_ascii_case(part)));
    // urxvt puts an opacity first, as in `[90]#101010`.
    let color = value.rsplit(']').next()?.split(['!', ';']).next()?.split("/*").next()?;
    is_terminals.then(|| (slot, color.trim()))
}

pub fn write(Scheme { name, colors }: &Scheme) -> String {
    // The preprocessor reads comment lines too, where these would swallow what follows.
    let name = one_line(name).replace("/*", "/ *").replace(['\\', '"'], " ").replace('\'', "’");
    let base = BASE.iter().zip(Slot::BASE).map(|(key, slot)| format!("*.{key}: {}\n", colors[slot]));
    let table = Slot::table().enumerate().map(|(index, slot)| format!("*.color{index}: {}\n", colors[slot]));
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
        assert_eq!(["red", "green", "background"].map(|key| imported.hex(key)), ["#CC0000", "#00CC00", "#222222"]);
    }
}
