//! Kitty's `.conf`: a key, blanks and a value on each line.

use super::common::{
    BaseKeys, Descriptor, FormatWriter, ImportError, NameRule, SchemeDraft, Source, one_line,
    slot_numbered,
};
use crate::color::{Scheme, Slot};

pub static DESCRIPTOR: Descriptor = Descriptor {
    label: "Kitty",
    endings: &["conf"],
    precedence: 40,
    read,
    writer: Some(FormatWriter {
        label: "Kitty",
        keyword: "kitty",
        ending: ".conf",
        file_names: NameRule::Any,
        lacks: &[],
        install: "Copy it to `~/.config/kitty/themes`, then choose it in `kitten themes`.",
        write,
    }),
};

const BASE_KEYS: BaseKeys = BaseKeys {
    background: "background",
    foreground: "foreground",
    cursor: "cursor",
    selection: "selection_background",
};

/// The start of the comment in which a theme gives its name.
const NAME_PREFIX: &str = "## name:";

fn read(source: &Source<'_>) -> Result<Vec<SchemeDraft>, ImportError> {
    let name = source
        .lines()
        .find_map(|line| line.strip_prefix(NAME_PREFIX));
    let mut draft = SchemeDraft::named(name.map(str::trim));
    for line in source.lines() {
        let Some((key, value)) = line.split_once([' ', '\t']) else {
            continue;
        };
        if let Some(slot) = slot_of(key) {
            // A comment may follow the color.
            let color = value.split_whitespace().next().unwrap_or_default();
            draft.read_x11(slot, color);
        }
    }
    Ok(vec![draft])
}

fn slot_of(key: &str) -> Option<Slot> {
    BASE_KEYS.slot(key).or_else(|| slot_numbered(key, "color"))
}

fn write(Scheme { name, colors }: &Scheme) -> String {
    let mut text = format!("{NAME_PREFIX} {}\n\n", one_line(name));
    for (key, color) in BASE_KEYS.with_colors(colors) {
        text += &format!("{key} {color}\n");
    }
    text += &format!("cursor_text_color {}\n", colors[Slot::BACKGROUND]);
    let selected_text = colors[Slot::SELECTION].selected_text();
    text += &format!("selection_foreground {selected_text}\n\n");
    for (index, slot) in Slot::table().enumerate() {
        text += &format!("color{index} {}\n", colors[slot]);
    }
    text
}

#[cfg(test)]
mod tests {
    use crate::color::formats::common::testing::import_one;

    #[test]
    fn keywords_and_colors_past_the_sixteen_are_passed_over() {
        let imported = import_one(
            "## name: Cat
            # color1 #111
            color1\t #c00
            color16 #fff
            foreground white
            cursor none",
        );
        assert_eq!(imported.scheme.name, "Cat");
        assert_eq!(imported.hex("red"), "#CC0000");
        assert_eq!(imported.hex("cursorColor"), "#FFFFFF");
    }
}
