//! A color scheme, its twenty slots, and whether it is dark or light.

use std::ops::{Index, IndexMut};

use serde_json::{Map, Value};

use super::rgb::Rgb;

/// The place of one of a scheme's twenty colors.
///
/// The four of [`Slot::BASE`] come first. The table of sixteen follows in ANSI order: eight normal
/// colors from black to white, and then their bright forms in the same order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slot(u8);

/// How far a bright color's slot lies after its normal one's.
const BRIGHT_OFFSET: u8 = 8;

/// Each slot's key in Terminal's JSON, as `ColorScheme::_layerJson` in `ColorScheme.cpp` reads it.
const KEYS: [&str; Slot::COUNT] = [
    "background",
    "foreground",
    "cursorColor",
    "selectionBackground",
    "black",
    "red",
    "green",
    "yellow",
    "blue",
    "purple",
    "cyan",
    "white",
    "brightBlack",
    "brightRed",
    "brightGreen",
    "brightYellow",
    "brightBlue",
    "brightPurple",
    "brightCyan",
    "brightWhite",
];

impl Slot {
    pub const COUNT: usize = 20;

    pub const BACKGROUND: Self = Self(0);
    pub const FOREGROUND: Self = Self(1);
    pub const CURSOR: Self = Self(2);
    pub const SELECTION: Self = Self(3);
    pub const BLACK: Self = Self(4);
    pub const RED: Self = Self(5);
    pub const GREEN: Self = Self(6);
    pub const YELLOW: Self = Self(7);
    pub const BLUE: Self = Self(8);
    pub const PURPLE: Self = Self(9);
    pub const CYAN: Self = Self(10);
    pub const WHITE: Self = Self(11);
    pub const BRIGHT_BLACK: Self = Self::BLACK.bright();
    pub const BRIGHT_PURPLE: Self = Self::PURPLE.bright();
    pub const BRIGHT_WHITE: Self = Self::WHITE.bright();

    /// The colors that are not among the sixteen. A scheme may leave them out, and a profile may
    /// override them.
    pub const BASE: [Self; 4] = [
        Self::BACKGROUND,
        Self::FOREGROUND,
        Self::CURSOR,
        Self::SELECTION,
    ];
    /// The normal colors other than black and white.
    pub const HUES: [Self; 6] = [
        Self::RED,
        Self::GREEN,
        Self::YELLOW,
        Self::BLUE,
        Self::PURPLE,
        Self::CYAN,
    ];

    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..Self::COUNT as u8).map(Self)
    }

    /// The sixteen, in ANSI order.
    pub fn table() -> impl Iterator<Item = Self> + Clone {
        Self::all().skip(Self::BASE.len())
    }

    /// The twelve colors that have a hue.
    pub fn chromatic() -> impl Iterator<Item = Self> + Clone {
        Self::HUES.into_iter().chain(Self::HUES.map(Self::bright))
    }

    /// The slot with this number among the sixteen.
    pub fn from_ansi(index: usize) -> Option<Self> {
        Self::table().nth(index)
    }

    /// The number among the sixteen. The slots of [`Slot::BASE`] have none.
    pub fn ansi(self) -> Option<usize> {
        self.index().checked_sub(Self::BASE.len())
    }

    /// The slot whose [`Slot::key`] this is. An alias does not count.
    pub fn from_key(key: &str) -> Option<Self> {
        let index = KEYS.iter().position(|known| *known == key)?;
        Some(Self(index as u8))
    }

    /// The key in Terminal's JSON.
    pub fn key(self) -> &'static str {
        KEYS[self.index()]
    }

    /// The other key that `ColorScheme::_layerJson` in `ColorScheme.cpp` reads for this color.
    pub fn alias(self) -> Option<&'static str> {
        match self {
            Self::PURPLE => Some("magenta"),
            Self::BRIGHT_PURPLE => Some("brightMagenta"),
            _ => None,
        }
    }

    /// The name in a sentence: "bright red".
    pub fn label(self) -> String {
        if self.is_bright() {
            return format!("bright {}", self.normal().key());
        }
        match self {
            Self::CURSOR => "cursor".into(),
            Self::SELECTION => "selection".into(),
            _ => self.key().into(),
        }
    }

    pub fn is_bright(self) -> bool {
        self > Self::WHITE
    }

    /// The bright form of a normal color. Any other stays as it is.
    pub const fn bright(self) -> Self {
        if Self::BLACK.0 <= self.0 && self.0 <= Self::WHITE.0 {
            Self(self.0 + BRIGHT_OFFSET)
        } else {
            self
        }
    }

    /// The normal form of a bright color. Any other stays as it is.
    pub fn normal(self) -> Self {
        if self.is_bright() {
            Self(self.0 - BRIGHT_OFFSET)
        } else {
            self
        }
    }

    /// The position in [`Slot::all`].
    pub fn index(self) -> usize {
        self.0.into()
    }
}

/// Whether a scheme is dark or light. Its background alone decides that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tone {
    Dark,
    Light,
}

impl Tone {
    pub const BOTH: [Self; 2] = [Self::Dark, Self::Light];

    pub fn of(background: Rgb) -> Self {
        if background.is_dark() {
            Self::Dark
        } else {
            Self::Light
        }
    }

    pub fn opposite(self) -> Self {
        self.pick(Self::Light, Self::Dark)
    }

    /// The one of two values that is meant for this tone.
    pub fn pick<T>(self, dark: T, light: T) -> T {
        match self {
            Self::Dark => dark,
            Self::Light => light,
        }
    }

    /// The key in a profile's pair of schemes, and the word in a sentence.
    pub fn key(self) -> &'static str {
        self.pick("dark", "light")
    }

    /// The word in a scheme's name or on a button.
    pub fn title(self) -> &'static str {
        self.pick("Dark", "Light")
    }
}

/// A color for every [`Slot`], which is also its index.
///
/// It is always complete. Whoever reads a partial scheme fills the gaps first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Colors([Rgb; Slot::COUNT]);

impl Colors {
    pub fn from_fn(mut color: impl FnMut(Slot) -> Rgb) -> Self {
        Self(std::array::from_fn(|index| color(Slot(index as u8))))
    }

    pub fn tone(&self) -> Tone {
        Tone::of(self[Slot::BACKGROUND])
    }

    /// The contrast of a color on the background.
    pub fn contrast(&self, slot: Slot) -> f64 {
        self[slot].contrast(self[Slot::BACKGROUND])
    }

    /// The twenty colors under Terminal's keys.
    pub fn to_json(self) -> Map<String, Value> {
        Slot::all()
            .map(|slot| (slot.key().into(), self[slot].into()))
            .collect()
    }
}

/// What Terminal takes for the base colors that a scheme leaves out.
///
/// `ColorScheme.h` has these defaults, with their values in `DefaultSettings.h`. The sixteen have
/// none, since a scheme must give them all, and are black here.
impl Default for Colors {
    fn default() -> Self {
        Self::from_fn(|slot| match slot {
            Slot::FOREGROUND | Slot::CURSOR | Slot::SELECTION => Rgb::WHITE,
            _ => Rgb::BLACK,
        })
    }
}

impl Index<Slot> for Colors {
    type Output = Rgb;

    fn index(&self, slot: Slot) -> &Rgb {
        &self.0[slot.index()]
    }
}

impl IndexMut<Slot> for Colors {
    fn index_mut(&mut self, slot: Slot) -> &mut Rgb {
        &mut self.0[slot.index()]
    }
}

/// A set of colors under the name by which profiles refer to it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scheme {
    pub name: String,
    pub colors: Colors,
}

impl Scheme {
    /// The scheme as a fragment holds it.
    pub fn to_json(&self) -> Value {
        let mut members = Map::new();
        members.insert("name".into(), self.name.as_str().into());
        members.extend(self.colors.to_json());
        members.into()
    }
}
