use std::ops::{Index, IndexMut};

use serde_json::{Map, Value};

use super::rgb::Rgb;

/// One of a scheme's twenty colors.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slot(u8);

const KEYS: [&str; 20] = [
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

    /// The colors that are not among the sixteen. A scheme may leave them out, and a profile may override them.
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
        (0..KEYS.len() as u8).map(Self)
    }

    /// The sixteen, in ANSI order.
    pub fn table() -> impl Iterator<Item = Self> + Clone {
        Self::all().skip(Self::BASE.len())
    }

    /// The twelve colors that have a hue.
    pub fn chromatic() -> impl Iterator<Item = Self> + Clone {
        Self::HUES.into_iter().chain(Self::HUES.map(Self::bright))
    }

    pub fn from_ansi(index: usize) -> Option<Self> {
        Self::table().nth(index)
    }

    pub fn ansi(self) -> Option<usize> {
        self.index().checked_sub(Self::BASE.len())
    }

    pub fn from_key(key: &str) -> Option<Self> {
        KEYS.iter()
            .position(|known| *known == key)
            .map(|index| Self(index as u8))
    }

    /// The key in Terminal's JSON.
    pub fn key(self) -> &'static str {
        KEYS[self.index()]
    }

    /// The other key that Terminal reads for this color.
    pub fn alias(self) -> Option<&'static str> {
        (self.normal() == Self::PURPLE).then(|| {
            if self.is_bright() {
                "brightMagenta"
            } else {
                "magenta"
            }
        })
    }

    /// The name in a sentence: "bright red".
    pub fn label(self) -> String {
        match self {
            Self::CURSOR => "cursor".into(),
            Self::SELECTION => "selection".into(),
            _ if self.is_bright() => format!("bright {}", self.normal().key()),
            _ => self.key().into(),
        }
    }

    pub fn is_bright(self) -> bool {
        self > Self::WHITE
    }

    /// The bright form of a normal color. Any other stays as it is.
    pub fn bright(self) -> Self {
        if (Self::BLACK..=Self::WHITE).contains(&self) {
            Self(self.0 + 8)
        } else {
            self
        }
    }

    pub fn normal(self) -> Self {
        if self.is_bright() {
            Self(self.0 - 8)
        } else {
            self
        }
    }

    pub fn index(self) -> usize {
        self.0.into()
    }
}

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

    pub fn pick<T>(self, dark: T, light: T) -> T {
        if self == Self::Dark { dark } else { light }
    }

    /// The key in a profile's pair of schemes, and the word in a sentence.
    pub fn key(self) -> &'static str {
        self.pick("dark", "light")
    }

    pub fn title(self) -> &'static str {
        self.pick("Dark", "Light")
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Colors([Rgb; 20]);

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

    pub fn to_json(self) -> Map<String, Value> {
        Slot::all()
            .map(|slot| (slot.key().into(), self[slot].into()))
            .collect()
    }
}

/// What Terminal takes for the colors that a scheme leaves out.
impl Default for Colors {
    fn default() -> Self {
        Self::from_fn(|slot| {
            if slot == Slot::BACKGROUND || slot.ansi().is_some() {
                Rgb::BLACK
            } else {
                Rgb::WHITE
            }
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

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scheme {
    pub name: String,
    pub colors: Colors,
}

impl Scheme {
    /// The scheme as a fragment holds it.
    pub fn to_json(&self) -> Value {
        std::iter::once(("name".to_owned(), self.name.as_str().into()))
            .chain(self.colors.to_json())
            .collect()
    }
}
