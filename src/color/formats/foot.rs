//! foot's `foot.ini` and themes: INI, with colors in bare hex.
//!
//! A file may have a scheme for each tone. Before foot 1.26 their sections were `[colors]` and
//! `[colors2]`.

use super::common::{
    BaseKeys, Descriptor, FormatWriter, ImportError, IniEntry, NameRule, SchemeDraft, Source,
    one_line, slot_numbered,
};
use crate::color::{Rgb, Scheme, Slot, Tone};

pub static DESCRIPTOR: Descriptor = Descriptor {
    label: "foot",
    endings: &["ini"],
    precedence: 53,
    read,
    writer: Some(FormatWriter {
        label: "foot",
        keyword: "foot",
        ending: ".ini",
        file_names: NameRule::Any,
        lacks: &[],
        install: "Add `include=` and its full path at the top of `foot.ini`. Before foot 1.26, \
                  rename its section to `[colors]`.",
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
    let [mut dark, mut light] = Tone::BOTH.map(|tone| read_variant(source, tone));
    let are_alike = Slot::all().all(|slot| dark.get(slot) == light.get(slot));
    if are_alike {
        return Ok(vec![dark]);
    }
    if dark.is_scheme() && light.is_scheme() {
        dark.name_suffix = Some(Tone::Dark.title());
        light.name_suffix = Some(Tone::Light.title());
    }
    Ok(vec![dark, light])
}

fn read_variant(source: &Source<'_>, tone: Tone) -> SchemeDraft {
    let mut draft = SchemeDraft::default();
    for entry in source.ini() {
        let Some(slot) = slot_of(entry, tone) else {
            continue;
        };
        // The cursor has two colors, and its text's comes first.
        let position = usize::from(slot == Slot::CURSOR);
        let color = entry.value.split_whitespace().nth(position);
        // TOML has a `[colors]` too, whose values stand in quotes.
        if let Some(color) = color.filter(|color| !color.starts_with(['\'', '"', '{'])) {
            draft.read(slot, without_opacity(color));
        }
    }
    draft
}

fn slot_of(IniEntry { section, key, .. }: IniEntry<'_>, tone: Tone) -> Option<Slot> {
    if section == "cursor" && key == "color" {
        return Some(Slot::CURSOR);
    }
    let sections = tone.pick(["colors-dark", "colors"], ["colors-light", "colors2"]);
    if !sections.contains(&section) {
        return None;
    }
    if let Some(normal) = slot_numbered(key, "bright") {
        return Some(normal.bright());
    }
    let numbered = || slot_numbered(key.trim_start_matches("regular"), "");
    BASE_KEYS.slot(key).or_else(numbered)
}

/// Eight digits are `AARRGGBB`.
fn without_opacity(color: &str) -> &str {
    match color.split_at_checked(2) {
        Some((opacity, rest)) if rest.len() == 6 && !opacity.starts_with('#') => rest,
        _ => color,
    }
}

/// foot starts with `[colors-dark]`, so a light scheme stands there too.
fn write(Scheme { name, colors }: &Scheme) -> String {
    let hex = |Rgb([red, green, blue]): Rgb| format!("{red:02x}{green:02x}{blue:02x}");
    let name = one_line(name);
    let [background, foreground, cursor, selection] = Slot::BASE.map(|slot| hex(colors[slot]));
    let selected_text = hex(colors[Slot::SELECTION].selected_text());
    let mut text = format!(
        "\
# {name}

[colors-dark]
background={background}
foreground={foreground}
cursor={background} {cursor}
selection-background={selection}
selection-foreground={selected_text}
"
    );
    for (index, slot) in Slot::table().enumerate() {
        let row = if slot.is_bright() {
            "bright"
        } else {
            "regular"
        };
        text += &format!("{row}{}={}\n", index % 8, hex(colors[slot]));
    }
    text
}

#[cfg(test)]
mod tests {
    use crate::color::formats::import;

    #[test]
    fn each_tone_is_a_scheme() {
        let text = "[cursor]\ncolor=111111 cccccc\n[colors-dark]\nregular1=ff5555  # red\n\
                    [colors-light]\nbackground=fafafa\nbright1 = ffaa0000\ncursor=ffffff 222222";
        let [dark, light] = &import(text.as_bytes(), "Dusk").unwrap()[..] else {
            panic!("there are two schemes");
        };
        assert_eq!(dark.scheme.name, "Dusk Dark");
        assert_eq!(dark.hex("red"), "#FF5555");
        assert_eq!(dark.hex("cursorColor"), "#CCCCCC");
        assert_eq!(light.scheme.name, "Dusk Light");
        assert_eq!(light.hex("brightRed"), "#AA0000");
        assert_eq!(light.hex("cursorColor"), "#222222");
    }
}
