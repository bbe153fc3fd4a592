//! mintty's `.minttyrc` and themes.

use super::common::draft::{Draft, base_slot, slot_named};
use super::common::{Descriptor, Source};
use crate::color::Slot;

pub static DESCRIPTOR: Descriptor = Descriptor {
    label: "mintty",
    endings: &["minttyrc"],
    precedence: 10,
    read,
    writer: None,
};

const BASE: [&str; 4] = [
    "BackgroundColour",
    "ForegroundColour",
    "CursorColour",
    "HighlightBackgroundColour",
];

fn read(source: &Source<'_>) -> Result<Vec<Draft>, String> {
    let mut draft = Draft::default();
    // Capitals tell these keys from the `red = …` of TOML formats.
    for (key, value) in source
        .assignments()
        .filter(|(key, _)| key.starts_with(char::is_uppercase))
    {
        let bright = || slot_named(key.strip_prefix("Bold")?).map(Slot::bright);
        if let Some(slot) = base_slot(BASE, key)
            .or_else(|| slot_named(key))
            .or_else(bright)
        {
            // A second value after `;` is for use as a background, and a comment may follow.
            draft.read(
                slot,
                [";", " #", "\t#"]
                    .iter()
                    .fold(value, |text, end| text.split(end).next().unwrap_or(text)),
            );
        }
    }
    Ok(vec![draft])
}

#[cfg(test)]
mod tests {
    use super::super::import_one;

    #[test]
    fn decimal_triples_read() {
        let imported = import_one(
            "BackgroundColour=  1,  2,  3\nMagenta=#C0C\nBoldRed=255,0,0;200,0,0\nFont=Consolas",
        );
        assert_eq!(
            ["background", "purple", "brightRed"].map(|key| imported.hex(key)),
            ["#010203", "#CC00CC", "#FF0000"]
        );
    }
}
