//! mintty's `.minttyrc` and themes: `Key=value` on each line.

use super::common::{
    ANSI_NAMES, BaseKeys, Descriptor, FormatWriter, ImportError, NameRule, SchemeDraft, Source,
    before, decimal, one_line, slot_named,
};
use crate::color::{Scheme, Slot};
use crate::words::label_for_key;

pub static DESCRIPTOR: Descriptor = Descriptor {
    label: "mintty",
    endings: &["minttyrc"],
    precedence: 10,
    read,
    writer: Some(FormatWriter {
        label: "mintty",
        keyword: "mintty",
        ending: "",
        file_names: NameRule::Any,
        lacks: &[],
        install: "Copy it to `~/.mintty/themes`, then choose it under Options > Looks > Theme.",
        write,
    }),
};

const BASE_KEYS: BaseKeys = BaseKeys {
    background: "BackgroundColour",
    foreground: "ForegroundColour",
    cursor: "CursorColour",
    selection: "HighlightBackgroundColour",
};

fn read(source: &Source<'_>) -> Result<Vec<SchemeDraft>, ImportError> {
    let mut draft = SchemeDraft::default();
    for (key, value) in source.assignments() {
        if let Some(slot) = slot_of(key) {
            draft.read(slot, first_color(value));
        }
    }
    Ok(vec![draft])
}

fn slot_of(key: &str) -> Option<Slot> {
    // The capital tells these keys from the `red = …` of TOML formats.
    if !key.starts_with(char::is_uppercase) {
        return None;
    }
    if let Some(name) = key.strip_prefix("Bold") {
        return slot_named(name).map(Slot::bright);
    }
    BASE_KEYS.slot(key).or_else(|| slot_named(key))
}

/// Drops what may follow a color: a second one after `;` for use as a background, and a comment.
fn first_color(mut value: &str) -> &str {
    for marker in [";", " #", "\t#"] {
        value = before(value, marker);
    }
    value
}

fn write(Scheme { name, colors }: &Scheme) -> String {
    let mut text = format!("# {}\n", one_line(name));
    for (key, color) in BASE_KEYS.with_colors(colors) {
        text += &format!("{key}={}\n", decimal(color));
    }
    let selected_text = colors[Slot::SELECTION].selected_text();
    text += &format!("HighlightForegroundColour={}\n", decimal(selected_text));
    for (name, slot) in ANSI_NAMES.into_iter().zip(Slot::table()) {
        let key = label_for_key(name);
        text += &format!("{key}={}\n", decimal(colors[slot]));
        text += &format!("Bold{key}={}\n", decimal(colors[slot.bright()]));
    }
    text
}

#[cfg(test)]
mod tests {
    use crate::color::formats::common::testing::import_one;

    #[test]
    fn decimal_triples_read() {
        let imported = import_one(
            "BackgroundColour=  1,  2,  3
            Magenta=#C0C
            BoldRed=255,0,0;200,0,0
            Font=Consolas",
        );
        assert_eq!(imported.hex("background"), "#010203");
        assert_eq!(imported.hex("purple"), "#CC00CC");
        assert_eq!(imported.hex("brightRed"), "#FF0000");
    }
}
