//! Ghostty's themes: `key = value`, with the sixteen as `palette = N=color`.

use super::common::draft::{Draft, base_slot, one_line};
use super::common::{Descriptor, Source, Writer};
use crate::color::{Scheme, Slot};

pub static DESCRIPTOR: Descriptor = Descriptor {
    label: "Ghostty",
    endings: &["ghostty"],
    precedence: 30,
    read,
    writer: Some(Writer {
        label: "Ghostty",
        keyword: "ghostty",
        ending: "",
        write,
    }),
};

const BASE: [&str; 4] = [
    "background",
    "foreground",
    "cursor-color",
    "selection-background",
];

fn read(source: &Source<'_>) -> Result<Vec<Draft>, String> {
    let mut draft = Draft::default();
    for (key, value) in source.assignments().filter(|(_, value)| !value.is_empty()) {
        let found = match value.split_once('=') {
            Some((number, color)) if key == "palette" => {
                palette_slot(number.trim()).zip(Some(color))
            }
            _ => base_slot(BASE, key).zip(Some(value)),
        };
        if let Some((slot, color)) = found {
            draft.read_x11(slot, color);
        }
    }
    Ok(vec![draft])
}

fn palette_slot(number: &str) -> Option<Slot> {
    let prefixed = [("0x", 16), ("0o", 8), ("0b", 2)]
        .into_iter()
        .find_map(|(prefix, radix)| Some((number.strip_prefix(prefix)?, radix)));
    let (digits, radix) = prefixed.unwrap_or((number, 10));
    Slot::from_ansi(usize::from_str_radix(digits, radix).ok()?)
}

fn write(Scheme { name, colors }: &Scheme) -> String {
    let base = BASE
        .iter()
        .zip(Slot::BASE)
        .map(|(key, slot)| format!("{key} = {}\n", colors[slot]));
    let table = Slot::table()
        .enumerate()
        .map(|(index, slot)| format!("palette = {index}={}\n", colors[slot]));
    format!(
        "# {}\n\n{}selection-foreground = {}\n\n{}",
        one_line(name),
        base.collect::<String>(),
        colors[Slot::SELECTION].selected_text(),
        table.collect::<String>(),
    )
}

#[cfg(test)]
mod tests {
    use super::super::import_one;

    #[test]
    fn hex_needs_no_hash_and_a_nameless_scheme_is_named_after_its_file() {
        let imported = import_one("palette = 0x1 = cc0000\npalette=200=#fff\nbackground = 101010");
        assert_eq!(
            [imported.hex("red"), imported.hex("background")],
            ["#CC0000", "#101010"]
        );
        assert_eq!(imported.scheme.name, "From the file name");
    }
}
