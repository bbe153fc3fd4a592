//! Warp's themes: YAML, with the sixteen under `terminal_colors`.

use super::common::{
    ANSI_NAMES, Descriptor, FormatWriter, ImportError, NameRule, SchemeDraft, Source, Table,
    quoted, slot_named,
};
use crate::color::{Rgb, Scheme, Slot};

pub static DESCRIPTOR: Descriptor = Descriptor {
    label: "Warp",
    endings: &["yaml", "yml"],
    precedence: 95,
    read,
    writer: Some(FormatWriter {
        label: "Warp",
        keyword: "warp",
        ending: ".yaml",
        file_names: NameRule::Any,
        lacks: &[Slot::SELECTION],
        install: "Copy it to `~/.warp/themes` (on Windows `%APPDATA%\\warp\\Warp\\data\\themes`, \
                  on Linux `~/.local/share/warp-terminal/themes`), then choose it under Settings \
                  > Appearance.",
        write,
    }),
};

/// The keys of a gradient's two ends.
const GRADIENTS: [[&str; 2]; 2] = [["top", "bottom"], ["left", "right"]];

fn read(source: &Source<'_>) -> Result<Vec<SchemeDraft>, ImportError> {
    let table = source.table();
    let mut draft = SchemeDraft::named(table.get("name"));
    for (path, value) in table.iter() {
        if let Some(slot) = slot_of(path) {
            draft.read(slot, value);
        }
    }
    if !draft.has_table_color() {
        return Ok(Vec::new());
    }
    read_fill(table, "background", Slot::BACKGROUND, &mut draft);
    read_fill(table, "foreground", Slot::FOREGROUND, &mut draft);
    read_fill(table, "cursor", Slot::CURSOR, &mut draft);
    if draft.lacks(Slot::CURSOR) {
        // Warp draws the cursor in the accent then.
        read_fill(table, "accent", Slot::CURSOR, &mut draft);
    }
    Ok(vec![draft])
}

fn slot_of(path: &str) -> Option<Slot> {
    match path.strip_prefix("terminal_colors.")?.split_once('.')? {
        ("normal", name) => slot_named(name),
        ("bright", name) => slot_named(name).map(Slot::bright),
        _ => None,
    }
}

/// Reads a color, or the middle of a gradient.
fn read_fill(table: &Table, key: &str, slot: Slot, draft: &mut SchemeDraft) {
    if let Some(color) = table.get(key) {
        return draft.read(slot, color);
    }
    for ends in GRADIENTS {
        let [Some(start), Some(end)] = ends.map(|end| table.get(&format!("{key}.{end}"))) else {
            continue;
        };
        let (Some(first), Some(second)) = (Rgb::parse(start), Rgb::parse(end)) else {
            return draft.set_invalid(slot, &format!("{start} to {end}"));
        };
        draft.set(slot, first.over(second, 0.5));
        let note = format!("{key} is a gradient from {first} to {second}, so its middle was taken");
        draft.notes.push(note);
    }
}

fn write(Scheme { name, colors }: &Scheme) -> String {
    let name = quoted(name);
    let [background, foreground, cursor, _] = Slot::BASE.map(|slot| colors[slot]);
    let accent = colors[Slot::BLUE];
    let details = colors.tone().pick("darker", "lighter");

    let mut normal = String::new();
    let mut bright = String::new();
    for (key, slot) in ANSI_NAMES.into_iter().zip(Slot::table()) {
        normal += &format!("    {key}: '{}'\n", colors[slot]);
        bright += &format!("    {key}: '{}'\n", colors[slot.bright()]);
    }
    format!(
        "\
name: {name}
accent: '{accent}'
cursor: '{cursor}'
background: '{background}'
foreground: '{foreground}'
details: {details}
terminal_colors:
  normal:
{normal}  bright:
{bright}"
    )
}

#[cfg(test)]
mod tests {
    use crate::color::formats::common::testing::import_one;

    #[test]
    fn a_light_gradient_stays_light_and_the_accent_is_the_cursor() {
        let imported = import_one(
            "accent: '#0000CC'\nbackground:\n  top: '#FFFFFF'\n  bottom: '#EFEFEF'\n\
             terminal_colors:\n  bright:\n    red: '#CC0000'",
        );
        assert_eq!(imported.hex("background"), "#F7F7F7");
        assert_eq!(imported.hex("cursorColor"), "#0000CC");
        assert_eq!(imported.hex("brightRed"), "#CC0000");
    }
}
