//! Kitty's `.conf`: a key, blanks, a value.

use super::common::draft::{Draft, base_slot, one_line, slot_numbered};
use super::common::{Descriptor, Source, Writer};
use crate::color::{Scheme, Slot};

pub static DESCRIPTOR: Descriptor = Descriptor {
    label: "Kitty",
    endings: &["conf"],
    precedence: 40,
    read,
    writer: Some(Writer {
        label: "Kitty",
        keyword: "kitty",
        ending: ".conf",
        write,
    }),
};

const BASE: [&str; 4] = ["background", "foreground", "cursor", "selection_background"];

fn read(source: &Source<'_>) -> Result<Vec<Draft>, String> {
    let mut draft = Draft::named(
        source
            .lines()
            .find_map(|line| line.strip_prefix("## name:"))
            .map(str::trim),
    );
    for (key, value) in source
        .lines()
        .filter_map(|line| line.split_once([' ', '\t']))
    {
        if let Some(slot) = base_slot(BASE, key).or_else(|| slot_numbered(key, "color")) {
            draft.read_x11(slot, value.split_whitespace().next().unwrap_or_default());
        }
    }
    Ok(vec![draft])
}

fn write(Scheme { name, colors }: &Scheme) -> String {
    let base = BASE
        .iter()
        .zip(Slot::BASE)
        .map(|(key, slot)| format!("{key} {}\n", colors[slot]));
    let table = Slot::table()
        .enumerate()
        .map(|(index, slot)| format!("color{index} {}\n", colors[slot]));
    format!(
        "## name: {}\n\n{}cursor_text_color {}\nselection_foreground {}\n\n{}",
        one_line(name),
        base.collect::<String>(),
        colors[Slot::BACKGROUND],
        colors[Slot::SELECTION].selected_text(),
        table.collect::<String>(),
    )
}

#[cfg(test)]
mod tests {
    use super::super::import_one;

    #[test]
    fn keywords_and_colors_past_the_sixteen_are_passed_over() {
        let imported = import_one(
            "## name: Cat\n# color1 #111\ncolor1\t #c00\ncolor16 #fff\nforeground white\ncursor none",
        );
        assert_eq!(
            [
                &imported.scheme.name,
                &imported.hex("red"),
                &imported.hex("cursorColor")
            ],
            ["Cat", "#CC0000", "#FFFFFF"]
        );
    }
}
