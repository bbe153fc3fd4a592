//! Alacritty: TOML, or the YAML of older versions.

use std::collections::BTreeMap;

use super::common::draft::{ANSI_NAMES, Draft, MAX_SCHEMES, one_line, slot_named, too_many};
use super::common::{Descriptor, Source, Writer};
use crate::color::{Scheme, Slot};

pub static DESCRIPTOR: Descriptor = Descriptor {
    label: "Alacritty",
    endings: &["toml", "yaml", "yml"],
    precedence: 90,
    read,
    writer: Some(Writer {
        label: "Alacritty",
        keyword: "alacritty",
        ending: ".toml",
        write,
    }),
};

fn read(source: &Source<'_>) -> Result<Vec<Draft>, String> {
    let mut drafts: BTreeMap<&str, Draft> = BTreeMap::new();
    for (path, value) in source.table() {
        let mut parts = path.rsplitn(3, '.');
        let (Some(key), Some(group)) = (parts.next(), parts.next()) else {
            continue;
        };
        let slot = match (group, key) {
            ("primary", "background") => Some(Slot::BACKGROUND),
            ("primary", "foreground") => Some(Slot::FOREGROUND),
            ("cursor", "cursor") => Some(Slot::CURSOR),
            ("selection", "background") => Some(Slot::SELECTION),
            ("normal", _) => slot_named(key),
            ("bright", _) => slot_named(key).map(Slot::bright),
            _ => None,
        };
        if let Some(slot) = slot {
            let owner = parts.next().unwrap_or_default();
            drafts
                .entry(owner)
                .or_insert_with(|| Draft::named(owner.strip_prefix("schemes.")))
                .read(slot, value);
        }
        if drafts.len() > MAX_SCHEMES {
            return Err(too_many());
        }
    }
    Ok(drafts.into_values().collect())
}

fn write(Scheme { name, colors }: &Scheme) -> String {
    let [background, foreground, cursor, selection] = Slot::BASE.map(|slot| colors[slot]);
    let eight = |skip| -> String {
        Slot::table()
            .skip(skip)
            .zip(ANSI_NAMES)
            .map(|(slot, key)| format!("{key} = '{}'\n", colors[slot]))
            .collect()
    };
    format!(
        "# {}\n\n[colors.primary]\nbackground = '{background}'\nforeground = '{foreground}'\n\n\
         [colors.cursor]\ncursor = '{cursor}'\ntext = '{background}'\n\n\
         [colors.selection]\nbackground = '{selection}'\ntext = '{}'\n\n[colors.normal]\n{}\n[colors.bright]\n{}",
        one_line(name),
        selection.selected_text(),
        eight(0),
        eight(8),
    )
}

#[cfg(test)]
mod tests {
    use super::super::import_one;

    #[test]
    fn older_yaml_and_0x_colors_read() {
        let yaml = "colors:\n  cursor:\n    cursor: CellForeground\n  normal:\n    red: &red '0xCC0000'\n  bright:\n    red: *red";
        for text in [
            yaml,
            "[colors]\nnormal = { red = 0xCC0000 }\nbright.red = \"0xcc0000\"",
        ] {
            let imported = import_one(text);
            assert_eq!(
                [
                    imported.format,
                    &imported.hex("red"),
                    &imported.hex("brightRed")
                ],
                ["Alacritty", "#CC0000", "#CC0000"]
            );
        }
    }
}
