//! The old Windows console's colors, exported from the registry.

use super::common::draft::Draft;
use super::common::{Descriptor, Source};
use crate::color::{Rgb, Slot};

pub static DESCRIPTOR: Descriptor = Descriptor {
    label: "conhost",
    endings: &["reg"],
    precedence: 50,
    read,
    writer: None,
};

/// The console counts blue, green, red where ANSI counts red, green, blue.
const TO_ANSI: [usize; 8] = [0, 4, 2, 6, 1, 5, 3, 7];
/// Light gray on black.
const DEFAULT_SCREEN_COLORS: u32 = 0x07;

fn read(source: &Source<'_>) -> Result<Vec<Draft>, String> {
    let drafts = source
        .registry()
        .into_iter()
        .map(|(_, values)| draft(&values));
    // An export repeats the palette for each program's shortcut. The fullest key is the scheme.
    Ok(drafts
        .min_by_key(|draft| std::cmp::Reverse(draft.count()))
        .into_iter()
        .collect())
}

fn draft(values: &[(&str, &str)]) -> Draft {
    let dword = |name: &str| {
        let (_, value) = values
            .iter()
            .rfind(|(key, _)| key.eq_ignore_ascii_case(name))?;
        u32::from_str_radix(
            value
                .strip_prefix("dword:")?
                .split([' ', '\t', ';'])
                .next()?,
            16,
        )
        .ok()
    };
    // 0x00BBGGRR. A top byte that is set means "none".
    let color = |name: &str| match dword(name)?.to_le_bytes() {
        [r, g, b, 0] => Some(Rgb([r, g, b])),
        _ => None,
    };
    let entry = |index: u32| color(&format!("ColorTable{index:02}"));
    let screen = dword("ScreenColors").unwrap_or(DEFAULT_SCREEN_COLORS);
    let table = (0..16).map(|index| {
        (
            Slot::from_ansi(TO_ANSI[index % 8] + index / 8 * 8),
            entry(index as u32),
        )
    });
    let base = [
        (
            Some(Slot::BACKGROUND),
            color("DefaultBackground").or_else(|| entry((screen >> 4) & 0xF)),
        ),
        (
            Some(Slot::FOREGROUND),
            color("DefaultForeground").or_else(|| entry(screen & 0xF)),
        ),
        (Some(Slot::CURSOR), color("CursorColor")),
    ];
    let mut draft = Draft::default();
    for (slot, color) in table
        .chain(base)
        .filter_map(|(slot, color)| slot.zip(color))
    {
        draft.set(slot, color);
    }
    if dword("ScreenColors")
        .or(dword("DefaultBackground"))
        .is_none()
    {
        draft.notes.push(
            "the background and the foreground are the console's usual black and white".into(),
        );
    }
    draft
}

#[cfg(test)]
mod tests {
    use super::super::import;

    #[test]
    fn regedits_utf16_reads_in_blue_first_order() {
        let text = "\u{FEFF}Windows Registry Editor Version 5.00\r\n[HKEY_CURRENT_USER\\Console]\r\n\
                    \"ColorTable01\"=dword:00da3700\r\n\"ColorTable12\"=dword:005648e7\r\n\
                    \"ScreenColors\"=dword:0000001c\r\n\"DefaultBackground\"=dword:ffffffff";
        let bytes: Vec<_> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let imported = import(&bytes, "x").unwrap().remove(0);
        let colors = ["blue", "brightRed", "background", "foreground"].map(|key| imported.hex(key));
        assert_eq!(colors, ["#0037DA", "#E74856", "#0037DA", "#E74856"]);
    }
}
