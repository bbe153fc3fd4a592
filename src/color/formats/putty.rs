//! PuTTY's sessions, exported from the registry.

use percent_encoding::percent_decode_str;

use super::common::draft::{Draft, gather};
use super::common::{Descriptor, Source};
use crate::color::Slot;

pub static DESCRIPTOR: Descriptor = Descriptor {
    label: "PuTTY",
    endings: &["reg"],
    precedence: 60,
    read,
    writer: None,
};

fn read(source: &Source<'_>) -> Result<Vec<Draft>, String> {
    let session = |(path, values): (&str, Vec<(&str, &str)>)| {
        let name = path
            .split_once(r"\Sessions\")
            .map(|(_, name)| percent_decode_str(name).decode_utf8_lossy());
        let mut draft = Draft::named(name.filter(|name| name != "Default Settings"));
        for (key, value) in values {
            if let Some(slot) = key
                .strip_prefix("Colour")
                .and_then(|number| slot(number.parse().ok()?))
            {
                draft.read(slot, value);
            }
        }
        draft
    };
    gather(source.registry().into_iter().map(session))
}

fn slot(number: usize) -> Option<Slot> {
    match number {
        0 => Some(Slot::FOREGROUND),
        2 => Some(Slot::BACKGROUND),
        5 => Some(Slot::CURSOR),
        // Each normal color is followed by its bright one.
        6..22 => Slot::from_ansi((number - 6) / 2 + number % 2 * 8),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::super::import_one;

    #[test]
    fn normal_and_bright_colors_interleave() {
        let imported = import_one(
            "[HKEY_CURRENT_USER\\Software\\SimonTatham\\PuTTY\\Sessions\\My%20Night]\r\n\
             \"Colour8\"=\"1,0,0\"\r\n\"Colour9\"=\"2,0,0\"\r\n\"Colour10\"=\"0,3,0\"",
        );
        assert_eq!(imported.scheme.name, "My Night");
        assert_eq!(
            ["red", "brightRed", "green"].map(|key| imported.hex(key)),
            ["#010000", "#020000", "#000300"]
        );
    }
}
