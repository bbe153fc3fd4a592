//! Ghostty's themes: `key = value`, with the sixteen as `palette = N=color`.

use super::common::{
    BaseKeys, Descriptor, FormatWriter, ImportError, NameRule, SchemeDraft, Source, one_line,
};
use crate::color::{Scheme, Slot};

pub static DESCRIPTOR: Descriptor = Descriptor {
    label: "Ghostty",
    endings: &["ghostty"],
    precedence: 30,
    read,
    writer: Some(FormatWriter {
        label: "Ghostty",
        keyword: "ghostty",
        ending: "",
        file_names: NameRule::Any,
        lacks: &[],
        install: "Copy it to `~/.config/ghostty/themes`, then set `theme` to its name.",
        write,
    }),
};

const BASE_KEYS: BaseKeys = BaseKeys {
    background: "background",
    foreground: "foreground",
    cursor: "cursor-color",
    selection: "selection-background",
};

fn read(source: &Source<'_>) -> Result<Vec<SchemeDraft>, ImportError> {
    let mut draft = SchemeDraft::default();
    for (key, value) in source.assignments() {
        // An empty value stands for the default, and is no faulty color.
        if value.is_empty() {
            continue;
        }
        if let Some(slot) = BASE_KEYS.slot(key) {
            draft.read_x11(slot, value);
        } else if key == "palette"
            && let Some((number, color)) = value.split_once('=')
            && let Some(slot) = palette_slot(number.trim())
        {
            draft.read_x11(slot, color);
        }
    }
    Ok(vec![draft])
}

/// The slot of a palette's number, which may be decimal, hex, octal or binary.
fn palette_slot(number: &str) -> Option<Slot> {
    let index = match number.split_at_checked(2) {
        Some(("0x", digits)) => usize::from_str_radix(digits, 16),
        Some(("0o", digits)) => usize::from_str_radix(digits, 8),
        Some(("0b", digits)) => usize::from_str_radix(digits, 2),
        _ => number.parse(),
    };
    Slot::from_ansi(index.ok()?)
}

fn write(Scheme { name, colors }: &Scheme) -> String {
    let mut text = format!("# {}\n\n", one_line(name));
    for (key, color) in BASE_KEYS.with_colors(colors) {
        text += &format!("{key} = {color}\n");
    }
    let selected_text = colors[Slot::SELECTION].selected_text();
    text += &format!("selection-foreground = {selected_text}\n\n");
    for (index, slot) in Slot::table().enumerate() {
        text += &format!("palette = {index}={}\n", colors[slot]);
    }
    text
}

#[cfg(test)]
mod tests {
    use crate::color::formats::common::testing::import_one;

    #[test]
    fn hex_needs_no_hash_and_a_nameless_scheme_is_named_after_its_file() {
        let imported = import_one("palette = 0x1 = cc0000\npalette=200=#fff\nbackground = 101010");
        assert_eq!(imported.hex("red"), "#CC0000");
        assert_eq!(imported.hex("background"), "#101010");
        assert_eq!(imported.scheme.name, "From the file name");
    }
}
