//! What a value of the wrong form was meant to be.

use serde_json::Value;

use super::problem::Certainty;
use super::suggest::meant;
use crate::color::Rgb;
use crate::json::{self, Kind, Node};
use crate::terminal::{Guid, ValueType, Version, WEIGHTS};

/// A value to write in the place of a faulty one.
pub struct Correction {
    pub value: Value,
    pub certainty: Certainty,
}

impl Correction {
    fn new(value: impl Into<Value>, certainty: Certainty) -> Self {
        Self {
            value: value.into(),
            certainty,
        }
    }
}

/// The value of `value_type` that `node` most likely stands for.
///
/// It is certain if only the notation changes, as from `"80%"` to `80`. It is a guess if the
/// meaning might, as from `150` to `100`.
pub fn correction(value_type: ValueType, node: Node<'_>, version: Version) -> Option<Correction> {
    let string = node.as_str();
    let string = string.as_deref().map(str::trim);
    // What was typed, with or without quotes.
    let typed = string.unwrap_or(node.source());
    match value_type {
        ValueType::Bool => quoted_bool(string).or_else(|| word_for_bool(typed)),
        ValueType::Int
        | ValueType::Uint
        | ValueType::Number
        | ValueType::Fraction
        | ValueType::Percent => number(value_type, node, typed),
        ValueType::Weight => {
            let names = WEIGHTS.map(|(name, _)| name);
            choice(string, &names).or_else(|| number(value_type, node, typed))
        }
        ValueType::Color => color(node, typed),
        ValueType::Guid => guid(string?),
        ValueType::Choice(choices) | ValueType::Flags(choices) => {
            match choice(string, choices.in_version(version)) {
                None if choices.bools.is_some() => quoted_bool(string),
                found => found,
            }
        }
        ValueType::Padding if node.is(Kind::List) => {
            let sides: Vec<_> = node.children().map(Node::source).collect();
            Some(Correction::new(sides.join(", "), Certainty::Guess))
        }
        ValueType::Text if matches!(node.kind(), Kind::Number | Kind::Bool) => {
            Some(Correction::new(typed, Certainty::Guess))
        }
        _ => None,
    }
}

/// `"True"` or `"false"`.
fn quoted_bool(string: Option<&str>) -> Option<Correction> {
    let value: bool = string?.to_lowercase().parse().ok()?;
    Some(Correction::new(value, Certainty::Certain))
}

fn word_for_bool(typed: &str) -> Option<Correction> {
    let value = match typed.to_lowercase().as_str() {
        "1" | "yes" | "on" => true,
        "0" | "no" | "off" => false,
        _ => return None,
    };
    Some(Correction::new(value, Certainty::Guess))
}

fn choice(string: Option<&str>, names: &[&str]) -> Option<Correction> {
    let (name, certainty) = meant(string?, names.iter().copied())?;
    Some(Correction::new(name, certainty))
}

/// Hex digits get their `#`. Any other notation, such as `navy`, is turned into hex.
fn color(node: Node<'_>, typed: &str) -> Option<Correction> {
    let hex = format!("#{}", typed.trim_start_matches('#'));
    if Rgb::from_hex(&hex).is_some() {
        // A bare number such as 255 need not be meant as hex.
        let certainty = Certainty::certain_if(node.is(Kind::String));
        return Some(Correction::new(hex, certainty));
    }
    Some(Correction::new(Rgb::parse(typed)?, Certainty::Guess))
}

fn guid(string: &str) -> Option<Correction> {
    // Where braces are all that is missing, the author's letter case stays.
    let braced = format!("{{{string}}}");
    if braced.parse::<Guid>().is_ok() {
        return Some(Correction::new(braced, Certainty::Certain));
    }
    let guid = Guid::parse_loosely(string)?;
    Some(Correction::new(guid.to_string(), Certainty::Certain))
}

/// Takes the number out of its quotes and its unit, and brings it to the type's scale and range.
///
/// | typed    | type     | result | certain |
/// |----------|----------|--------|---------|
/// | `"500"`  | int      | `500`  | yes     |
/// | `0.85`   | percent  | `85`   | yes     |
/// | `"40%"`  | fraction | `0.4`  | yes     |
/// | `"12px"` | number   | `12`   | no: the unit may matter |
/// | `150`    | percent  | `100`  | no: it had to be clamped |
fn number(value_type: ValueType, node: Node<'_>, typed: &str) -> Option<Correction> {
    let digits = typed.trim_end_matches(|c: char| c.is_alphabetic() || c == '%' || c == ' ');
    let unit = typed[digits.len()..].trim();
    let written = match node.as_bool() {
        Some(is_on) => f64::from(is_on),
        None => digits.parse().ok()?,
    };
    if !written.is_finite() {
        return None;
    }
    let looks_like_fraction = written <= 1.0 && digits.contains('.');
    let scaled = match (value_type, unit) {
        (ValueType::Percent, "") if looks_like_fraction => (written * 100.0).round(),
        (ValueType::Fraction, "%") => written / 100.0,
        _ => written,
    };
    let valid = match value_type {
        ValueType::Percent => scaled.round().clamp(0.0, 100.0),
        ValueType::Int => scaled.round().clamp(i32::MIN.into(), i32::MAX.into()),
        ValueType::Uint | ValueType::Weight => scaled.round().clamp(0.0, u32::MAX.into()),
        _ => scaled,
    };
    let is_share = matches!(value_type, ValueType::Percent | ValueType::Fraction);
    let is_unit_understood = unit.is_empty() || (unit == "%" && is_share);
    let certainty = Certainty::certain_if(valid == scaled && is_unit_understood);
    Some(Correction::new(json::number(valid), certainty))
}
