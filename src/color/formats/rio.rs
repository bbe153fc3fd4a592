//! Rio's themes: TOML, with every color directly under `[colors]`.

use super::common::{
    ANSI_NAMES, BaseKeys, Descriptor, FormatWriter, ImportError, NameRule, SchemeDraft, Source,
    one_line, slot_named,
};
use crate::color::{Scheme, Slot};

pub static DESCRIPTOR: Descriptor = Descriptor {
    label: "Rio",
    endings: &["toml"],
    precedence: 78,
    read,
    writer: Some(FormatWriter {
        label: "Rio",
        keyword: "rio",
        ending: ".toml",
        file_names: NameRule::Any,
        lacks: &[],
        install: "Copy it to the `themes` folder beside `config.toml`, then set `theme` to its \
                  name.",
        write,
    }),
};

const BASE_KEYS: BaseKeys = BaseKeys {
    background: "background",
    foreground: "foreground",
    cursor: "cursor",
    selection: "selection-background",
};

fn read(source: &Source<'_>) -> Result<Vec<SchemeDraft>, ImportError> {
    let mut draft = SchemeDraft::default();
    for (path, value) in source.table().iter() {
        if let Some(slot) = slot_of(path) {
            draft.read(slot, value);
        }
    }
    Ok(vec![draft])
}

/// Published themes have both `light-red` and `light_red`.
fn slot_of(path: &str) -> Option<Slot> {
    let key = path.strip_prefix("colors.")?.replace('_', "-");
    match key.strip_prefix("light-") {
        Some(name) => slot_named(name).map(Slot::bright),
        None => BASE_KEYS.slot(&key).or_else(|| slot_named(&key)),
    }
}

fn write(Scheme { name, colors }: &Scheme) -> String {
    let mut text = format!("# {}\n\n[colors]\n", one_line(name));
    for (key, color) in BASE_KEYS.with_colors(colors) {
        text += &format!("{key} = '{color}'\n");
    }
    let selected_text = colors[Slot::SELECTION].selected_text();
    text += &format!("selection-foreground = '{selected_text}'\n");
    for (key, slot) in ANSI_NAMES.into_iter().zip(Slot::table()) {
        text += &format!("{key} = '{}'\n", colors[slot]);
        text += &format!("light-{key} = '{}'\n", colors[slot.bright()]);
    }
    text
}

#[cfg(test)]
mod tests {
    use crate::color::formats::common::testing::import_one;

    #[test]
    fn light_colors_read_in_both_spellings_and_dim_ones_not_at_all() {
        let imported = import_one(
            "[colors]\nred = '#C00'\ndim-red = '#600'\nlight-red = '#F00'\nlight_blue = '#00F'",
        );
        assert_eq!(imported.hex("red"), "#CC0000");
        assert_eq!(imported.hex("brightRed"), "#FF0000");
        assert_eq!(imported.hex("brightBlue"), "#0000FF");
    }
}
