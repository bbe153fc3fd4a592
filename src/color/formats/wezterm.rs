//! WezTerm's TOML schemes, which have the sixteen in the two lists `ansi` and `brights`.

use super::common::{
    BaseKeys, Descriptor, FormatWriter, ImportError, NameRule, SchemeDraft, Source, slot_numbered,
};
use crate::color::{Scheme, Slot};

pub static DESCRIPTOR: Descriptor = Descriptor {
    label: "WezTerm",
    endings: &["toml"],
    precedence: 80,
    read,
    writer: Some(FormatWriter {
        label: "WezTerm",
        keyword: "wezterm",
        ending: ".toml",
        file_names: NameRule::Any,
        lacks: &[],
        install: "Copy it to `~/.config/wezterm/colors`, then set `config.color_scheme` to the \
                  scheme's name.",
        write,
    }),
};

const BASE_KEYS: BaseKeys = BaseKeys {
    background: "background",
    foreground: "foreground",
    cursor: "cursor_bg",
    selection: "selection_bg",
};

fn read(source: &Source<'_>) -> Result<Vec<SchemeDraft>, ImportError> {
    let table = source.table();
    let mut draft = SchemeDraft::named(table.get("metadata.name"));
    for (path, value) in table.iter() {
        if let Some(slot) = slot_of(path) {
            draft.read(slot, value);
        }
    }
    // The selection may be translucent, so it is read again now that the background is known.
    if let Some(selection) = table.get("colors.selection_bg")
        && let Some(background) = draft.get(Slot::BACKGROUND)
    {
        draft.read_over(Slot::SELECTION, selection, background);
    }
    Ok(vec![draft])
}

fn slot_of(path: &str) -> Option<Slot> {
    let key = path.strip_prefix("colors.")?;
    if let Some(normal) = slot_numbered(key, "brights.") {
        return Some(normal.bright());
    }
    BASE_KEYS.slot(key).or_else(|| slot_numbered(key, "ansi."))
}

fn write(Scheme { name, colors }: &Scheme) -> String {
    let quoted_name = toml::Value::from(name.as_str());
    let [background, foreground, cursor, selection] = Slot::BASE.map(|slot| colors[slot]);
    let selected_text = selection.selected_text();

    let mut ansi = Vec::new();
    let mut brights = Vec::new();
    for slot in Slot::table() {
        let list = if slot.is_bright() {
            &mut brights
        } else {
            &mut ansi
        };
        list.push(format!("\"{}\"", colors[slot]));
    }
    let ansi = ansi.join(", ");
    let brights = brights.join(", ");
    format!(
        r#"[colors]
background = "{background}"
foreground = "{foreground}"
cursor_bg = "{cursor}"
cursor_border = "{cursor}"
cursor_fg = "{background}"
selection_bg = "{selection}"
selection_fg = "{selected_text}"
ansi = [{ansi}]
brights = [{brights}]

[metadata]
name = {quoted_name}
"#
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::color::built_in;
    use crate::color::formats::common::testing::import_one;

    #[test]
    fn a_translucent_selection_is_blended() {
        let imported = import_one(
            "[colors]
            selection_bg = 'rgba(100% 0% 0% 20%)'
            background = '#000'
            ansi = ['#111']",
        );
        assert_eq!(imported.hex("selectionBackground"), "#330000");
    }

    #[test]
    fn the_name_comes_back_as_it_was() {
        let scheme = Scheme {
            name: "R&D's \"night\"\n[colors]".into(),
            colors: built_in::fallback(),
        };
        assert_eq!(import_one(&write(&scheme)).scheme, scheme);
    }
}
