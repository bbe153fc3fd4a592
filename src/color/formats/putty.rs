//! PuTTY's sessions, exported from the registry. Each session is a scheme.

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};

use super::common::{
    Descriptor, FormatWriter, ImportError, NameRule, RegistryKey, SchemeDraft, Source,
    collect_schemes, decimal,
};
use super::conhost::registry_file;
use crate::color::{Scheme, Slot};

pub static DESCRIPTOR: Descriptor = Descriptor {
    label: "PuTTY",
    endings: &["reg"],
    precedence: 60,
    read,
    writer: Some(FormatWriter {
        label: "PuTTY",
        keyword: "putty",
        ending: ".reg",
        file_names: NameRule::Any,
        lacks: &[Slot::SELECTION],
        install: "Open the file to add it to the registry, then load the saved session of its \
                  name.",
        write,
    }),
};

/// The session that holds PuTTY's defaults. Its name says nothing about the scheme.
const DEFAULT_SESSION: &str = "Default Settings";
/// The number of black, the first of the sixteen.
const TABLE_START: usize = 6;
const SESSIONS_KEY: &str = r"HKEY_CURRENT_USER\Software\SimonTatham\PuTTY\Sessions";
/// What PuTTY escapes in a session's name. It finds a session only under that very spelling.
const ESCAPED: &AsciiSet = &CONTROLS.add(b' ').add(b'\\').add(b'*').add(b'?').add(b'%');

fn read(source: &Source<'_>) -> Result<Vec<SchemeDraft>, ImportError> {
    collect_schemes(source.registry().iter().map(read_session))
}

fn read_session(session: &RegistryKey<'_>) -> SchemeDraft {
    let mut draft = SchemeDraft::named(scheme_name(session.path).as_deref());
    for (name, color) in &session.values {
        if let Some(slot) = slot_of(name) {
            draft.read(slot, color);
        }
    }
    draft
}

fn scheme_name(path: &str) -> Option<String> {
    let (_, encoded) = path.split_once(r"\Sessions\")?;
    let name = percent_decode_str(encoded).decode_utf8_lossy();
    if name == DEFAULT_SESSION {
        return None;
    }
    Some(name.into_owned())
}

/// The slot of a value such as `Colour8`.
fn slot_of(name: &str) -> Option<Slot> {
    let number: usize = name.strip_prefix("Colour")?.parse().ok()?;
    match number {
        0 => Some(Slot::FOREGROUND),
        2 => Some(Slot::BACKGROUND),
        5 => Some(Slot::CURSOR),
        TABLE_START..22 => {
            // Each normal color is followed by its bright one.
            let normal = Slot::from_ansi((number - TABLE_START) / 2)?;
            let is_normal = number.is_multiple_of(2);
            Some(if is_normal { normal } else { normal.bright() })
        }
        _ => None,
    }
}

fn write(Scheme { name, colors }: &Scheme) -> String {
    let mut session = utf8_percent_encode(name, ESCAPED).to_string();
    if session.starts_with('.') {
        session.replace_range(..1, "%2E");
    }
    // Each pair is plain and bold, and the last is the cursor's text and the cursor.
    let mut slots = vec![Slot::FOREGROUND, Slot::FOREGROUND];
    slots.extend([Slot::BACKGROUND, Slot::BACKGROUND]);
    slots.extend([Slot::BACKGROUND, Slot::CURSOR]);
    for normal in Slot::table().filter(|slot| !slot.is_bright()) {
        slots.extend([normal, normal.bright()]);
    }
    let mut values = Vec::new();
    for (number, slot) in slots.into_iter().enumerate() {
        values.push(format!("\"Colour{number}\"=\"{}\"", decimal(colors[slot])));
    }
    registry_file(&format!(r"{SESSIONS_KEY}\{session}"), &values)
}

#[cfg(test)]
mod tests {
    use crate::color::formats::common::testing::import_one;

    #[test]
    fn normal_and_bright_colors_interleave() {
        let lines = [
            r"[HKEY_CURRENT_USER\Software\SimonTatham\PuTTY\Sessions\My%20Night]",
            r#""Colour8"="1,0,0""#,
            r#""Colour9"="2,0,0""#,
            r#""Colour10"="0,3,0""#,
        ];
        let imported = import_one(&lines.join("\r\n"));
        assert_eq!(imported.scheme.name, "My Night");
        assert_eq!(imported.hex("red"), "#010000");
        assert_eq!(imported.hex("brightRed"), "#020000");
        assert_eq!(imported.hex("green"), "#000300");
    }
}
