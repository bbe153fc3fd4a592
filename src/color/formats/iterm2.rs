//! iTerm2's `.itermcolors`: a property list, XML or binary.

use std::io::Cursor;

use palette::{LinSrgb, Srgb};
use plist::{Dictionary, Value};

use super::common::draft::Draft;
use super::common::{Descriptor, Source, Writer};
use crate::color::{Rgb, Scheme, Slot, Tone};

pub static DESCRIPTOR: Descriptor = Descriptor {
    label: "iTerm2",
    endings: &["itermcolors", "plist", "xml"],
    precedence: 100,
    read,
    writer: Some(Writer {
        label: "iTerm2",
        keyword: "iterm2",
        ending: ".itermcolors",
        write,
    }),
};

const COMPONENTS: [&str; 3] = ["Red Component", "Green Component", "Blue Component"];
/// A scheme is a few kilobytes. The bound keeps a hostile list's nesting away from the stack.
const MAX_COLLECTIONS: usize = 1000;

/// Linear Display P3 to linear sRGB.
const FROM_P3: [[f64; 3]; 3] = [
    [1.224940176, -0.224940176, 0.0],
    [-0.042056955, 1.042056955, 0.0],
    [-0.019637555, -0.078636046, 1.0982736],
];

pub fn key(slot: Slot) -> String {
    match slot.ansi() {
        Some(index) => format!("Ansi {index} Color"),
        None => format!(
            "{} Color",
            ["Background", "Foreground", "Cursor", "Selection"][slot.index()]
        ),
    }
}

fn read(source: &Source<'_>) -> Result<Vec<Draft>, String> {
    let bytes = match source.text.trim_start() {
        _ if source.bytes.starts_with(b"bplist") => source.bytes,
        xml if xml.starts_with('<') && xml.contains("<plist") => xml.as_bytes(),
        _ => return Ok(Vec::new()),
    };
    let root = parse(bytes).map_err(|cause| format!("its property list is broken: {cause}"))?;
    let Some(colors) = root.as_dictionary() else {
        return Ok(Vec::new());
    };
    let (plain, variants) = (
        draft(colors, None),
        Tone::BOTH.map(|tone| draft(colors, Some(tone))),
    );
    if !plain.has_table_color() {
        return Ok(variants.into());
    }
    // Most files only repeat their plain colors as variants.
    let tone = |draft: &Draft| draft.get(Slot::BACKGROUND).map(Tone::of);
    let others: Vec<_> = variants
        .into_iter()
        .filter(|variant| {
            variant.has_table_color() && tone(variant).is_some() && tone(variant) != tone(&plain)
        })
        .collect();
    Ok([plain].into_iter().chain(others).collect())
}

fn parse(bytes: &[u8]) -> Result<Value, String> {
    // A binary list ends with a trailer that counts its objects.
    let objects = match bytes
        .len()
        .checked_sub(24)
        .filter(|_| bytes.starts_with(b"bplist"))
    {
        Some(at) => {
            bytes[at..at + 8].iter().fold(0, |count: usize, &byte| {
                count.saturating_mul(256) | usize::from(byte)
            }) / 4
        }
        None => ["<dict", "<array"]
            .iter()
            .map(|tag| memchr::memmem::find_iter(bytes, tag).count())
            .sum(),
    };
    if objects > MAX_COLLECTIONS {
        return Err("it is far larger than a color scheme".into());
    }
    Value::from_reader(Cursor::new(bytes)).map_err(|error| error.to_string())
}

fn draft(colors: &Dictionary, tone: Option<Tone>) -> Draft {
    let mut draft = Draft::default();
    draft.name_suffix = tone.map(Tone::title);
    let suffix = tone
        .map(|tone| format!(" ({})", tone.title()))
        .unwrap_or_default();
    for slot in Slot::all() {
        let Some(color) = colors
            .get(&(key(slot) + &suffix))
            .and_then(Value::as_dictionary)
        else {
            continue;
        };
        let [Some(r), Some(g), Some(b)] = COMPONENTS.map(|component| number(color.get(component)?))
        else {
            draft.read(slot, "missing a component");
            continue;
        };
        let (color, note) = match color.get("Color Space").and_then(Value::as_string) {
            Some("sRGB") => (Rgb::from_unit([r, g, b]), None),
            Some("P3") => (
                from_p3([r, g, b]),
                Some("Display P3 colors were converted to sRGB"),
            ),
            _ => (
                Rgb::from_unit([r, g, b]),
                Some("Calibrated colors were read as sRGB"),
            ),
        };
        draft.set(slot, color);
        draft.notes.extend(
            note.map(String::from)
                .filter(|note| !draft.notes.contains(note)),
        );
    }
    draft
}

fn number(value: &Value) -> Option<f64> {
    let integer = || value.as_signed_integer().map(|integer| integer as f64);
    value
        .as_real()
        .or_else(integer)
        .or_else(|| value.as_string()?.trim().parse().ok())
}

fn from_p3(components: [f64; 3]) -> Rgb {
    // P3 shares sRGB's transfer curve.
    let [r, g, b]: [f64; 3] = Srgb::from(components).into_linear().into();
    Rgb::from_linear(LinSrgb::from(
        FROM_P3.map(|row| row[0] * r + row[1] * g + row[2] * b),
    ))
}

fn write(scheme: &Scheme) -> String {
    let colors = &scheme.colors;
    // iTerm2 keeps the profile's earlier color for any that a file leaves out.
    let texts = [
        ("Bold Color", colors[Slot::FOREGROUND]),
        ("Cursor Text Color", colors[Slot::BACKGROUND]),
        (
            "Selected Text Color",
            colors[Slot::SELECTION].selected_text(),
        ),
    ];
    let all = Slot::all()
        .map(|slot| (key(slot), colors[slot]))
        .chain(texts.map(|(key, color)| (key.into(), color)));
    let entry = |(key, color): (String, Rgb)| {
        let components = COMPONENTS.into_iter().zip(color.unit().map(Value::from));
        let extras = [
            ("Alpha Component", Value::from(1.0)),
            ("Color Space", "sRGB".into()),
        ];
        (
            key,
            Value::from(components.chain(extras).collect::<Dictionary>()),
        )
    };
    let mut xml = Vec::new();
    let list = Value::from(all.map(entry).collect::<Dictionary>());
    list.to_writer_xml(&mut xml)
        .expect("writing to memory does not fail");
    String::from_utf8_lossy(&xml).into_owned() + "\n"
}

#[cfg(test)]
mod tests {
    use super::super::{import, import_one};
    use super::*;

    fn list(key: &str, space: &str, [r, g, b]: [&str; 3]) -> String {
        format!(
            "<plist><dict><key>{key}</key><dict><key>Color Space</key><string>{space}</string>\
             <key>Red Component</key>{r}<key>Green Component</key>{g}<key>Blue Component</key>{b}</dict></dict></plist>"
        )
    }

    #[test]
    fn components_are_rounded_and_may_be_integers_or_strings() {
        let xml = list(
            "Ansi 1 Color",
            "Calibrated",
            [
                "<integer>1</integer>",
                "<real>0.999</real>",
                "<string>0.5</string>",
            ],
        );
        let mut binary = Vec::new();
        parse(xml.as_bytes())
            .unwrap()
            .to_writer_binary(&mut binary)
            .unwrap();
        for bytes in [xml.as_bytes(), &binary] {
            let imported = import(bytes, "x").unwrap().remove(0);
            assert_eq!(imported.hex("red"), "#FFFF80");
            assert_eq!(imported.notes[0], "Calibrated colors were read as sRGB");
        }
    }

    /// CSS Color 4 gives sRGB's red as display-p3 0.9175 0.2003 0.1386.
    #[test]
    fn p3_is_converted_and_a_lone_variant_is_named() {
        let red = [
            "<real>0.9175</real>",
            "<real>0.2003</real>",
            "<real>0.1386</real>",
        ];
        let imported = import_one(&list("Ansi 1 Color (Light)", "P3", red));
        assert_eq!(imported.hex("red"), "#FF0000");
        assert_eq!(imported.scheme.name, "From the file name Light");
    }
}
