//! base16 and base24 palettes, in YAML.
//!
//! A palette has numbered colors, from `base00` on, and no slots. One color may fill several.

use super::common::{Descriptor, ImportError, SchemeDraft, Source, Table};
use crate::color::Slot;

pub static DESCRIPTOR: Descriptor = Descriptor {
    label: "base16",
    endings: &["yaml", "yml"],
    precedence: 70,
    read,
    writer: None,
};

/// The number of each slot's color, in the order of [`Slot::all`].
const BASE16_NUMBERS: [u8; Slot::COUNT] = [
    0x00, 0x05, 0x05, 0x02, // background, foreground, cursor, selection
    0x00, 0x08, 0x0B, 0x0A, 0x0D, 0x0E, 0x0C, 0x05, // black to white
    0x03, 0x08, 0x0B, 0x0A, 0x0D, 0x0E, 0x0C, 0x07, // bright black to bright white
];
/// The numbers that base24 adds for the bright forms of [`Slot::HUES`].
const BASE24_BRIGHT_NUMBERS: [u8; 6] = [0x12, 0x14, 0x13, 0x16, 0x17, 0x15];

fn read(source: &Source<'_>) -> Result<Vec<SchemeDraft>, ImportError> {
    let table = source.table();
    let name = value_of(table, "name").or_else(|| value_of(table, "scheme"));
    let mut draft = SchemeDraft::named(name);

    for (slot, number) in Slot::all().zip(BASE16_NUMBERS) {
        if let Some(text) = numbered_color(table, number) {
            draft.read(slot, text);
        }
    }
    for (slot, number) in Slot::HUES.into_iter().zip(BASE24_BRIGHT_NUMBERS) {
        if let Some(text) = numbered_color(table, number) {
            draft.read(slot.bright(), text);
        }
    }

    let note = "the palette has no cursor or selection, so base05 and base02 were taken";
    draft.notes.push(note.into());
    Ok(vec![draft])
}

fn numbered_color(table: &Table, number: u8) -> Option<&str> {
    value_of(table, &format!("base{number:02x}"))
}

/// The value of a key in any letter case. Older files have it at the top, newer ones in `palette`.
fn value_of<'a>(table: &'a Table, wanted: &str) -> Option<&'a str> {
    for (path, value) in table.iter() {
        let key = path.strip_prefix("palette.").unwrap_or(path);
        if key.eq_ignore_ascii_case(wanted) {
            return Some(value);
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use crate::color::formats::common::testing::import_one;

    /// A palette in which the blue channel of each color is its number.
    fn palette(size: u8, indent: &str) -> String {
        (0..size)
            .map(|number| format!("{indent}base{number:02X}: 0000{number:02x} # a comment\n"))
            .collect()
    }

    #[test]
    fn base16_values_are_text_even_when_they_look_like_numbers() {
        let imported = import_one(&format!("scheme: \"Sixteen\"\n{}", palette(16, "")));
        assert_eq!(imported.scheme.name, "Sixteen");
        assert_eq!(imported.hex("background"), "#000000");
        assert_eq!(imported.hex("foreground"), "#000005");
        assert_eq!(imported.hex("yellow"), "#00000A");
        assert_eq!(imported.hex("brightBlack"), "#000003");
        assert_eq!(imported.hex("brightRed"), "#000008");
    }

    #[test]
    fn base24_has_brights_of_its_own() {
        let imported = import_one(&format!("name: More\npalette:\n{}", palette(24, "  ")));
        assert_eq!(imported.hex("brightRed"), "#000012");
        assert_eq!(imported.hex("brightGreen"), "#000014");
        assert_eq!(imported.hex("brightCyan"), "#000015");
    }
}
