//! What a reader found of one scheme, and how the gaps are filled.

use crate::color::design::bright_of;
use crate::color::formats::Imported;
use crate::color::generate::scheme_from;
use crate::color::{Colors, Rgb, Scheme, Slot, Tone};

/// The eight colors as every terminal but Microsoft's names them.
pub const ANSI_NAMES: [&str; 8] = [
    "black", "red", "green", "yellow", "blue", "magenta", "cyan", "white",
];

/// More than fit into the largest file, if they are complete.
pub const MAX_SCHEMES: usize = 100_000;

/// The drafts that are schemes.
pub fn gather(drafts: impl IntoIterator<Item = Draft>) -> Result<Vec<Draft>, String> {
    let schemes: Vec<_> = drafts
        .into_iter()
        .filter(Draft::is_scheme)
        .take(MAX_SCHEMES + 1)
        .collect();
    if schemes.len() > MAX_SCHEMES {
        Err(too_many())
    } else {
        Ok(schemes)
    }
}

pub fn too_many() -> String {
    format!("it holds more than the limit of {MAX_SCHEMES} schemes")
}

/// The normal color of this name, in any letter case.
pub fn slot_named(name: &str) -> Option<Slot> {
    Slot::from_ansi(
        ANSI_NAMES
            .iter()
            .position(|known| known.eq_ignore_ascii_case(name))?,
    )
}

/// The slot of a key such as `color12`.
pub fn slot_numbered(key: &str, prefix: &str) -> Option<Slot> {
    Slot::from_ansi(key.strip_prefix(prefix)?.trim().parse().ok()?)
}

/// The slot that `key` stands for, given a format's keys for [`Slot::BASE`].
pub fn base_slot(keys: [&str; 4], key: &str) -> Option<Slot> {
    keys.iter()
        .position(|known| known.eq_ignore_ascii_case(key))
        .map(|index| Slot::BASE[index])
}

/// A scheme's name for a one-line comment.
pub fn one_line(name: &str) -> String {
    name.replace(
        |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}'),
        " ",
    )
}

#[derive(Clone, Default)]
pub struct Draft {
    pub name: Option<String>,
    /// Tells apart the variants in a file that names none.
    pub name_suffix: Option<&'static str>,
    pub notes: Vec<String>,
    /// Whose defaults stand in for missing colors, and what they are.
    pub defaults: Option<(&'static str, Colors)>,
    /// A color, or the text that should have been one.
    found: [Option<Result<Rgb, String>>; 20],
}

impl Draft {
    pub fn named(name: Option<impl Into<String>>) -> Self {
        Self {
            name: name.map(Into::into).filter(|name| !name.trim().is_empty()),
            ..Self::default()
        }
    }

    pub fn set(&mut self, slot: Slot, color: Rgb) {
        self.found[slot.index()] = Some(Ok(color));
    }

    pub fn read(&mut self, slot: Slot, text: &str) {
        self.found[slot.index()] =
            Some(Rgb::parse(text).ok_or_else(|| text.chars().take(40).collect()));
    }

    pub fn read_x11(&mut self, slot: Slot, text: &str) {
        match Rgb::parse_x11(text) {
            Some(color) => self.set(slot, color),
            None => self.read(slot, text),
        }
    }

    /// Terminal has no translucent colors, so such a one is taken as it looks on `backdrop`.
    pub fn read_over(&mut self, slot: Slot, text: &str, backdrop: Rgb) {
        match Rgb::parse_with_opacity(text) {
            Some((color, opacity)) if opacity < 1.0 => {
                self.set(slot, color.over(backdrop, opacity));
                self.notes.push(format!(
                    "{} ({text}) was blended onto {backdrop}",
                    slot.label()
                ));
            }
            _ => self.read(slot, text),
        }
    }

    pub fn get(&self, slot: Slot) -> Option<Rgb> {
        self.found[slot.index()].as_ref()?.as_ref().ok().copied()
    }

    pub fn count(&self) -> usize {
        Slot::all().filter_map(|slot| self.get(slot)).count()
    }

    pub fn has_table_color(&self) -> bool {
        Slot::table().any(|slot| self.get(slot).is_some())
    }

    pub fn is_scheme(&self) -> bool {
        self.has_table_color()
            || self
                .get(Slot::BACKGROUND)
                .and(self.get(Slot::FOREGROUND))
                .is_some()
    }

    pub fn finish(mut self, format: &'static str, fallback_name: &str) -> Result<Imported, String> {
        let name = match (self.name.take(), self.name_suffix) {
            (Some(name), _) => name,
            (None, Some(suffix)) => format!("{fallback_name} {suffix}"),
            (None, None) => fallback_name.into(),
        };
        // Several terminals take keywords for the cursor and the selection, such as "the text's color".
        for slot in Slot::all().filter(|slot| ![Slot::CURSOR, Slot::SELECTION].contains(slot)) {
            if let Some(Err(text)) = &self.found[slot.index()] {
                return Err(format!(
                    "in {name:?}, {} is {text:?}, which is not a color",
                    slot.label()
                ));
            }
        }
        let colors = Colors::from_fn(|slot| self.color(slot));
        let mut missing = Vec::new();
        for slot in Slot::all() {
            match &self.found[slot.index()] {
                Some(Ok(_)) => {}
                Some(Err(text)) => self.notes.push(format!(
                    "{} is {text:?}, which is no fixed color, so it was derived",
                    slot.label()
                )),
                None => missing.push(slot.label()),
            }
        }
        if !missing.is_empty() {
            let from = self
                .defaults
                .map_or("the other colors".into(), |(whose, _)| {
                    format!("{whose}'s defaults")
                });
            self.notes.push(format!(
                "not in the file, so derived from {from}: {}",
                missing.join(", ")
            ));
        }
        Ok(Imported {
            scheme: Scheme { name, colors },
            format,
            notes: self.notes,
        })
    }

    fn color(&self, slot: Slot) -> Rgb {
        self.get(slot)
            .or(self.defaults.map(|(_, colors)| colors[slot]))
            .unwrap_or_else(|| self.derive(slot))
    }

    fn derive(&self, slot: Slot) -> Rgb {
        let tone = || Tone::of(self.color(Slot::BACKGROUND));
        match slot {
            Slot::BACKGROUND if self.get(Slot::FOREGROUND).is_some_and(Rgb::is_dark) => Rgb::WHITE,
            Slot::BACKGROUND => self.get(Slot::BLACK).unwrap_or(Rgb::BLACK),
            Slot::FOREGROUND => self.color(tone().pick(Slot::WHITE, Slot::BLACK)),
            Slot::CURSOR => self.color(Slot::FOREGROUND),
            Slot::SELECTION => self
                .color(Slot::FOREGROUND)
                .over(self.color(Slot::BACKGROUND), 0.25),
            _ if slot.is_bright() => bright_of(slot, self.color(slot.normal()), tone()),
            _ => self
                .get(slot.bright())
                .unwrap_or_else(|| scheme_from(self.color(Slot::BACKGROUND), tone())[slot]),
        }
    }
}
