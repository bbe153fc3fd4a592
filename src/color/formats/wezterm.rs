//! WezTerm's TOML schemes.

use super::common::draft::{Draft, base_slot, slot_numbered};
use super::common::{Descriptor, Source, Writer};
use crate::color::{Scheme, Slot};

pub static DESCRIPTOR: Descriptor = Descriptor {
    label: "WezTerm",
    endings: &["toml"],
    precedence: 80,
    read,
    writer: Some(Writer {
        label: "WezTerm",
        keyword: "wezterm",
        ending: ".toml",
        write,
    }),
};

const BASE: [&str; 4] = ["background", "foreground", "cursor_bg", "selection_bg"];

fn read(source: &Source<'_>) -> Result<Vec<Draft>, String> {
    let table = source.table();
    let mut draft = Draft::named(
        table
            .iter()
            .find(|(path, _)| path == "metadata.name")
            .map(|(_, name)| name),
    );
    for (key, value) in table
        .iter()
        .filter_map(|(path, value)| Some((path.strip_prefix("colors.")?, value)))
    {
        let bright = || slot_numbered(key, "brights.").map(Slot::bright);
        if let Some(slot) = base_slot(BASE, key)
            .or_else(|| slot_numbered(key, "ansi."))
            .or_else(bright)
        {
            draft.read(slot, value);
        }
    }
    let selection = table.iter().find(|(path, _)| path == "colors.selection_bg");
    if let Some(((_, text), background)) = selection.zip(draft.get(Slot::BACKGROUND)) {
        draft.read_over(Slot::SELECTION, text, background);
    }
    Ok(vec![draft])
}

fn write(Scheme { name, colors }: &Scheme) -> String {
    let [background, foreground, cursor, selection] = Slot::BASE.map(|slot| colors[slot]);
    let table: Vec<_> = Slot::table()
        .map(|slot| format!("\"{}\"", colors[slot]))
        .collect();
    format!(
        "[colors]\nbackground = \"{background}\"\nforeground = \"{foreground}\"\n\
         cursor_bg = \"{cursor}\"\ncursor_border = \"{cursor}\"\ncursor_fg = \"{background}\"\n\
         selection_bg = \"{selection}\"\nselection_fg = \"{}\"\nansi = [{}]\nbrights = [{}]\n\n[metadata]\nname = {}\n",
        selection.selected_text(),
        table[..8].join(", "),
        table[8..].join(", "),
        toml::Value::from(name.as_str()),
    )
}

#[cfg(test)]
mod tests {
    use super::super::import_one;
    use super::*;

    #[test]
    fn a_translucent_selection_is_blended() {
        let imported = import_one(
            "[colors]\nselection_bg = 'rgba(100% 0% 0% 20%)'\nbackground = '#000'\nansi = ['#111']",
        );
        assert_eq!(imported.hex("selectionBackground"), "#330000");
    }

    #[test]
    fn the_name_comes_back_as_it_was() {
        let scheme = Scheme {
            name: "R&D's \"night\"\n[colors]".into(),
            colors: crate::color::built_in::fallback(),
        };
        assert_eq!(import_one(&write(&scheme)).scheme, scheme);
    }
}
