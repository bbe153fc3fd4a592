//! The schemes that come with Terminal.

use std::sync::LazyLock;

use super::rgb::Rgb;
use super::scheme::{Colors, Scheme};

/// The scheme that Terminal draws when a profile names none, or one that does not exist.
pub const FALLBACK: &str = "Campbell";

pub struct BuiltIn {
    pub scheme: Scheme,
    /// The first version of Terminal that has it.
    pub since: &'static str,
}

pub static ALL: LazyLock<Vec<BuiltIn>> = LazyLock::new(|| {
    let rows = include_str!("../../assets/built-in-schemes.tsv")
        .lines()
        .skip(1);
    let row = |line: &'static str| {
        let cells: Vec<_> = line.split('\t').collect();
        let colors = Colors::from_fn(|slot| {
            Rgb::from_hex(cells[2 + slot.index()]).expect("the table holds colors")
        });
        BuiltIn {
            scheme: Scheme {
                name: cells[0].into(),
                colors,
            },
            since: cells[1],
        }
    };
    rows.map(row).collect()
});

pub fn colors(name: &str) -> Option<Colors> {
    ALL.iter()
        .find(|built_in| built_in.scheme.name == name)
        .map(|built_in| built_in.scheme.colors)
}

pub fn fallback() -> Colors {
    colors(FALLBACK).unwrap_or_default()
}
