//! The schemes that come with Terminal.

use std::sync::LazyLock;

use super::rgb::Rgb;
use super::scheme::{Colors, Scheme};

/// The scheme that Terminal draws when a profile names none, or one that does not exist.
///
/// It is the default of `DarkColorSchemeName` and `LightColorSchemeName` in `AppearanceConfig.h`.
/// `CascadiaSettings::_validateAllSchemesExist` in `CascadiaSettings.cpp` clears unknown names.
pub const FALLBACK: &str = "Campbell";

/// A line of headings, and then a row for each scheme: its name, its first version, and its colors
/// in the order of [`super::Slot::all`].
const TABLE: &str = include_str!("../../assets/built-in-schemes.tsv");

/// A scheme that every user has, from some version of Terminal on.
pub struct BuiltIn {
    pub scheme: Scheme,
    /// The first version of Terminal that has it.
    pub since: &'static str,
}

pub static ALL: LazyLock<Vec<BuiltIn>> =
    LazyLock::new(|| TABLE.lines().skip(1).map(parse_row).collect());

fn parse_row(row: &'static str) -> BuiltIn {
    let cells: Vec<_> = row.split('\t').collect();
    let [name, since, ref hex_colors @ ..] = cells[..] else {
        unreachable!("each row starts with a name and a version");
    };
    let colors = Colors::from_fn(|slot| {
        Rgb::from_hex(hex_colors[slot.index()]).expect("the table holds colors")
    });
    let scheme = Scheme {
        name: name.into(),
        colors,
    };
    BuiltIn { scheme, since }
}

/// The colors of the built-in scheme that has exactly this name.
pub fn colors(name: &str) -> Option<Colors> {
    let built_in = ALL.iter().find(|built_in| built_in.scheme.name == name)?;
    Some(built_in.scheme.colors)
}

/// The colors of [`FALLBACK`].
pub fn fallback() -> Colors {
    colors(FALLBACK).unwrap_or_default()
}
