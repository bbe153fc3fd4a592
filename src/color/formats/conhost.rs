//! The old Windows console's colors, exported from the registry.

use std::cmp::Reverse;

use super::common::{
    Descriptor, FormatWriter, ImportError, NameRule, RegistryKey, SchemeDraft, Source,
};
use crate::color::{Rgb, Scheme, Slot};

pub static DESCRIPTOR: Descriptor = Descriptor {
    label: "conhost",
    endings: &["reg"],
    precedence: 50,
    read,
    writer: Some(FormatWriter {
        label: "conhost",
        keyword: "conhost",
        ending: ".reg",
        file_names: NameRule::Any,
        lacks: &[Slot::SELECTION],
        install: "Open the file to add it to the registry. A shortcut with colors of its own \
                  keeps them.",
        write,
    }),
};

/// The console's index of each of the sixteen, in ANSI order. Its lowest bit is blue, where ANSI's
/// is red.
const CONSOLE_INDEXES: [u32; 16] = [0, 4, 2, 6, 1, 5, 3, 7, 8, 12, 10, 14, 9, 13, 11, 15];
/// Light gray on black.
const DEFAULT_SCREEN_COLORS: u32 = 0x07;

/// An export repeats the palette for each program's shortcut. The scheme is the key with the most
/// colors, and of several such keys the first.
fn read(source: &Source<'_>) -> Result<Vec<SchemeDraft>, ImportError> {
    let keys = source.registry();
    let drafts = keys.iter().map(read_key);
    let fullest = drafts.min_by_key(|draft| Reverse(draft.color_count()));
    Ok(Vec::from_iter(fullest))
}

fn read_key(key: &RegistryKey<'_>) -> SchemeDraft {
    let mut draft = SchemeDraft::default();
    for (slot, index) in Slot::table().zip(CONSOLE_INDEXES) {
        if let Some(color) = table_color(key, index) {
            draft.set(slot, color);
        }
    }
    if let Some(color) = color(key, "CursorColor") {
        draft.set(Slot::CURSOR, color);
    }
    read_screen_colors(key, &mut draft);
    draft
}

/// Reads the background and the foreground.
///
/// Each may have a color of its own. Otherwise it is one of the table's, and `ScreenColors` holds
/// the two indexes as hex digits, with the background's first.
fn read_screen_colors(key: &RegistryKey<'_>, draft: &mut SchemeDraft) {
    let screen_colors = dword(key, "ScreenColors");
    let indexes = screen_colors.unwrap_or(DEFAULT_SCREEN_COLORS);
    let sources = [
        (Slot::BACKGROUND, "DefaultBackground", (indexes >> 4) & 0xF),
        (Slot::FOREGROUND, "DefaultForeground", indexes & 0xF),
    ];
    for (slot, name, index) in sources {
        if let Some(color) = color(key, name).or_else(|| table_color(key, index)) {
            draft.set(slot, color);
        }
    }
    if screen_colors.is_none() && dword(key, "DefaultBackground").is_none() {
        let note = "the background and the foreground are the console's usual black and white";
        draft.notes.push(note.into());
    }
}

fn table_color(key: &RegistryKey<'_>, index: u32) -> Option<Rgb> {
    color(key, &format!("ColorTable{index:02}"))
}

/// Reads `0x00BBGGRR`. A top byte that is set means that there is no color.
fn color(key: &RegistryKey<'_>, name: &str) -> Option<Rgb> {
    match dword(key, name)?.to_le_bytes() {
        [red, green, blue, 0] => Some(Rgb([red, green, blue])),
        _ => None,
    }
}

/// Reads `dword:0000001c`, which a comment may follow. Of a repeated name the last counts.
fn dword(key: &RegistryKey<'_>, wanted: &str) -> Option<u32> {
    let mut values = key.values.iter();
    let (_, data) = values.rfind(|(name, _)| name.eq_ignore_ascii_case(wanted))?;
    let digits = data
        .strip_prefix("dword:")?
        .split([' ', '\t', ';'])
        .next()?;
    u32::from_str_radix(digits, 16).ok()
}

fn write(Scheme { colors, .. }: &Scheme) -> String {
    let value = |name: &str, slot: Slot| {
        let Rgb([red, green, blue]) = colors[slot];
        format!("\"{name}\"=dword:00{blue:02x}{green:02x}{red:02x}")
    };
    let mut values = Vec::new();
    for (slot, index) in Slot::table().zip(CONSOLE_INDEXES) {
        values.push(value(&format!("ColorTable{index:02}"), slot));
    }
    values.sort();
    values.push(value("DefaultBackground", Slot::BACKGROUND));
    values.push(value("DefaultForeground", Slot::FOREGROUND));
    values.push(value("CursorColor", Slot::CURSOR));
    registry_file(r"HKEY_CURRENT_USER\Console", &values)
}

/// The text of a `.reg` file that sets `values` in one key.
pub fn registry_file(key: &str, values: &[String]) -> String {
    let values = values.join("\r\n");
    format!("Windows Registry Editor Version 5.00\r\n\r\n[{key}]\r\n{values}\r\n")
}

#[cfg(test)]
mod tests {
    use crate::color::formats::import;

    #[test]
    fn regedits_utf16_reads_in_blue_first_order() {
        let lines = [
            "\u{FEFF}Windows Registry Editor Version 5.00",
            r"[HKEY_CURRENT_USER\Console]",
            r#""ColorTable01"=dword:00da3700"#,
            r#""ColorTable12"=dword:005648e7"#,
            r#""ScreenColors"=dword:0000001c"#,
            r#""DefaultBackground"=dword:ffffffff"#,
        ];
        let text = lines.join("\r\n");
        let bytes: Vec<_> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();

        let imported = import(&bytes, "x").unwrap().remove(0);
        assert_eq!(imported.hex("blue"), "#0037DA");
        assert_eq!(imported.hex("brightRed"), "#E74856");
        assert_eq!(imported.hex("background"), "#0037DA");
        assert_eq!(imported.hex("foreground"), "#E74856");
    }
}
