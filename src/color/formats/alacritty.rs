//! Alacritty: TOML, or the YAML of older versions.

use std::collections::BTreeMap;

use super::common::{
    ANSI_NAMES, Descriptor, FormatWriter, ImportError, MAX_SCHEMES, NameRule, SchemeDraft, Source,
    one_line, slot_named,
};
use crate::color::{Scheme, Slot};

pub static DESCRIPTOR: Descriptor = Descriptor {
    label: "Alacritty",
    endings: &["toml", "yaml", "yml"],
    precedence: 90,
    read,
    writer: Some(FormatWriter {
        label: "Alacritty",
        keyword: "alacritty",
        ending: ".toml",
        file_names: NameRule::Any,
        lacks: &[],
        install: "Add its path to `import` under `[general]` in `alacritty.toml`.",
        write,
    }),
};

/// A color's path is `<owner>.<group>.<key>`, as in `colors.normal.red`.
///
/// Each owner is a scheme. Most files have only `colors`, but a YAML file may keep several schemes
/// under `schemes.<name>`.
fn read(source: &Source<'_>) -> Result<Vec<SchemeDraft>, ImportError> {
    let mut drafts: BTreeMap<&str, SchemeDraft> = BTreeMap::new();
    for (path, value) in source.table().iter() {
        let Some((parent, key)) = path.rsplit_once('.') else {
            continue;
        };
        let (owner, group) = parent.rsplit_once('.').unwrap_or(("", parent));
        let Some(slot) = slot_of(group, key) else {
            continue;
        };
        let name = owner.strip_prefix("schemes.");
        let draft = drafts
            .entry(owner)
            .or_insert_with(|| SchemeDraft::named(name));
        draft.read(slot, value);
        if drafts.len() > MAX_SCHEMES {
            return Err(ImportError::TooManySchemes);
        }
    }
    Ok(drafts.into_values().collect())
}

fn slot_of(group: &str, key: &str) -> Option<Slot> {
    match (group, key) {
        ("primary", "background") => Some(Slot::BACKGROUND),
        ("primary", "foreground") => Some(Slot::FOREGROUND),
        ("cursor", "cursor") => Some(Slot::CURSOR),
        ("selection", "background") => Some(Slot::SELECTION),
        ("normal", _) => slot_named(key),
        ("bright", _) => slot_named(key).map(Slot::bright),
        _ => None,
    }
}

fn write(Scheme { name, colors }: &Scheme) -> String {
    let name = one_line(name);
    let [background, foreground, cursor, selection] = Slot::BASE.map(|slot| colors[slot]);
    let selected_text = selection.selected_text();

    let mut normal = String::new();
    let mut bright = String::new();
    for (key, slot) in ANSI_NAMES.into_iter().zip(Slot::table()) {
        normal += &format!("{key} = '{}'\n", colors[slot]);
        bright += &format!("{key} = '{}'\n", colors[slot.bright()]);
    }
    format!(
        "\
# {name}

[colors.primary]
background = '{background}'
foreground = '{foreground}'

[colors.cursor]
cursor = '{cursor}'
text = '{background}'

[colors.selection]
background = '{selection}'
text = '{selected_text}'

[colors.normal]
{normal}
[colors.bright]
{bright}"
    )
}

#[cfg(test)]
mod tests {
    use crate::color::formats::common::testing::import_one;

    #[test]
    fn older_yaml_and_0x_colors_read() {
        let yaml = "\
colors:
  cursor:
    cursor: CellForeground
  normal:
    red: &red '0xCC0000'
  bright:
    red: *red";
        let toml = r#"[colors]
normal = { red = 0xCC0000 }
bright.red = "0xcc0000""#;

        for text in [yaml, toml] {
            let imported = import_one(text);
            assert_eq!(imported.format, "Alacritty");
            assert_eq!(imported.hex("red"), "#CC0000");
            assert_eq!(imported.hex("brightRed"), "#CC0000");
        }
    }
}
