//! Gogh's themes: YAML, JSON with one theme or a list of them, and the scripts that install one.

use std::collections::HashMap;

use super::common::{
    BaseKeys, Descriptor, FormatWriter, ImportError, NameRule, SchemeDraft, Source, before,
    collect_schemes, quoted,
};
use crate::color::{Scheme, Slot};
use crate::json::{Kind, Node};

pub static DESCRIPTOR: Descriptor = Descriptor {
    label: "Gogh",
    endings: &["yml", "yaml", "json", "sh"],
    precedence: 75,
    read,
    writer: Some(FormatWriter {
        label: "Gogh",
        keyword: "gogh",
        ending: ".yml",
        file_names: NameRule::Any,
        lacks: &[Slot::SELECTION],
        install: "Add it to the `themes` folder of a copy of Gogh, whose tools make an installer \
                  of it.",
        write,
    }),
};

const BASE_KEYS: BaseKeys = BaseKeys {
    background: "background",
    foreground: "foreground",
    cursor: "cursor",
    selection: "selection",
};

fn read(source: &Source<'_>) -> Result<Vec<SchemeDraft>, ImportError> {
    if let Some(root) = source.json() {
        let themes = root.get("themes").unwrap_or(root);
        if themes.is(Kind::List) {
            return collect_schemes(themes.children().filter_map(read_object));
        }
        return collect_schemes(read_object(themes));
    }
    collect_schemes(read_theme(source.table().iter().chain(variables(source))))
}

/// What a script sets, without `_COLOR` in the names. A value may name an earlier variable.
fn variables<'a>(source: &'a Source<'_>) -> Vec<(&'a str, &'a str)> {
    let mut earlier = HashMap::new();
    let mut variables = Vec::new();
    for (key, mut value) in source.assignments() {
        let name = key.strip_prefix("export ").unwrap_or(key);
        if name.contains(char::is_lowercase) {
            continue;
        }
        if let Some(reference) = value.strip_prefix('$') {
            let other = before(reference, " ").trim_matches(['{', '}']);
            value = earlier.get(other).copied().unwrap_or(value);
        }
        earlier.insert(name, value);
        variables.push((name.trim_end_matches("_COLOR"), value));
    }
    variables
}

fn read_object(theme: Node<'_>) -> Option<SchemeDraft> {
    let texts = theme.members();
    read_theme(texts.filter_map(|member| Some((member.key(), member.as_str()?))))
}

fn read_theme<T: AsRef<str>>(entries: impl Iterator<Item = (T, T)>) -> Option<SchemeDraft> {
    let mut draft = SchemeDraft::default();
    for (key, value) in entries {
        let key = key.as_ref().to_ascii_lowercase();
        let value = value.as_ref();
        if value.trim().is_empty() {
            continue;
        }
        // Another format counts from zero. Each of its colors would land in the wrong slot.
        if key == "color_00" {
            return None;
        }
        if key == "name" || key == "profile_name" {
            draft.name = Some(value.into());
        } else if let Some(slot) = slot_of(&key) {
            draft.read(slot, value);
        }
    }
    // Many formats have a background and a foreground at the top.
    draft.has_table_color().then_some(draft)
}

/// The sixteen count from `color_01`. A key with one digit is another format's.
fn slot_of(key: &str) -> Option<Slot> {
    match key.strip_prefix("color_") {
        Some(digits) if digits.len() == 2 => {
            Slot::from_ansi(digits.parse::<usize>().ok()?.checked_sub(1)?)
        }
        _ => BASE_KEYS.slot(key),
    }
}

fn write(Scheme { name, colors }: &Scheme) -> String {
    let variant = colors.tone().key();
    let mut text = format!("---\nname: {}\nauthor: ''\n", quoted(name));
    text += &format!("variant: '{variant}'\n\n");
    for (number, slot) in (1..).zip(Slot::table()) {
        text += &format!("color_{number:02}: '{}'\n", colors[slot]);
    }
    let [background, foreground, cursor, _] = Slot::BASE.map(|slot| colors[slot]);
    text + &format!(
        "\nbackground: '{background}'\nforeground: '{foreground}'\ncursor: '{cursor}'\n"
    )
}

#[cfg(test)]
mod tests {
    use crate::color::formats::common::testing::import_one;
    use crate::color::formats::import;

    #[test]
    fn the_numbers_start_at_one_in_every_syntax() {
        for text in [
            "name: 'Dusk'\ncolor_02: '#CC0000' # Red\nbackground: '#FAFAFA'\ncursor: ''",
            r##"[{"name": "Dusk", "color_02": "#CC0000", "background": "#FAFAFA"}]"##,
            "export PROFILE_NAME=\"Dusk\"\nexport COLOR_02=\"#CC0000\" # Red\n\
             export BACKGROUND_COLOR=\"#FAFAFA\"",
        ] {
            let imported = import_one(text);
            assert_eq!(imported.scheme.name, "Dusk");
            assert_eq!(imported.hex("red"), "#CC0000");
            assert_eq!(imported.hex("background"), "#FAFAFA");
        }
    }

    #[test]
    fn a_scripts_variable_may_name_an_earlier_one() {
        let imported = import_one(
            "COLOR_01=\"#101820\"\nexport COLOR_02=\"#CC0000\"\n\
             export BACKGROUND_COLOR=$COLOR_01 # Black\nexport CURSOR_COLOR=\"${COLOR_02}\"",
        );
        assert_eq!(imported.hex("background"), "#101820");
        assert_eq!(imported.hex("cursorColor"), "#CC0000");
    }

    #[test]
    fn a_palette_that_counts_from_zero_is_not_shifted() {
        assert!(import(b"color_00: '#000000'\ncolor_01: '#CC0000'", "x").is_err());
    }
}
