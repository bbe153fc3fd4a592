//! base16 and base24 palettes, in YAML.

use super::common::draft::Draft;
use super::common::{Descriptor, Source};
use crate::color::Slot;

pub static DESCRIPTOR: Descriptor = Descriptor {
    label: "base16",
    endings: &["yaml", "yml"],
    precedence: 70,
    read,
    writer: None,
};

/// The palette entry for each slot, in the order of [`Slot::all`].
const BASE16: [u8; 20] = [
    0, 5, 5, 2, 0, 8, 0xB, 0xA, 0xD, 0xE, 0xC, 5, 3, 8, 0xB, 0xA, 0xD, 0xE, 0xC, 7,
];
/// base24's own entries for bright red to bright cyan.
const BASE24_BRIGHTS: [u8; 6] = [0x12, 0x14, 0x13, 0x16, 0x17, 0x15];

fn read(source: &Source<'_>) -> Result<Vec<Draft>, String> {
    let value = |key: &str| {
        let is_it = |path: &str| {
            path.strip_prefix("palette.")
                .unwrap_or(path)
                .eq_ignore_ascii_case(key)
        };
        source
            .table()
            .iter()
            .find(|(path, _)| is_it(path))
            .map(|(_, value)| value)
    };
    let entry = |number: u8| value(&format!("base{number:02x}"));
    let mut draft = Draft::named(value("name").or_else(|| value("scheme")));
    for slot in Slot::all() {
        let bright = Slot::HUES
            .iter()
            .position(|hue| hue.bright() == slot)
            .and_then(|at| entry(BASE24_BRIGHTS[at]));
        if let Some(text) = bright.or_else(|| entry(BASE16[slot.index()])) {
            draft.read(slot, text);
        }
    }
    draft
        .notes
        .push("the palette has no cursor or selection, so base05 and base02 were taken".into());
    Ok(vec![draft])
}

#[cfg(test)]
mod tests {
    use super::super::import_one;

    fn palette(entries: u8, indent: &str) -> String {
        (0..entries)
            .map(|number| format!("{indent}base{number:02X}: 0000{number:02x} # a comment\n"))
            .collect()
    }

    #[test]
    fn base16_values_are_text_even_when_they_look_like_numbers() {
        let imported = import_one(&format!("scheme: \"Sixteen\"\n{}", palette(16, "")));
        assert_eq!(imported.scheme.name, "Sixteen");
        let colors = [
            "background",
            "foreground",
            "yellow",
            "brightBlack",
            "brightRed",
        ]
        .map(|key| imported.hex(key));
        assert_eq!(
            colors,
            ["#000000", "#000005", "#00000A", "#000003", "#000008"]
        );
    }

    #[test]
    fn base24_has_brights_of_its_own() {
        let imported = import_one(&format!("name: More\npalette:\n{}", palette(24, "  ")));
        assert_eq!(
            ["brightRed", "brightGreen", "brightCyan"].map(|key| imported.hex(key)),
            ["#000012", "#000014", "#000015"]
        );
    }
}
