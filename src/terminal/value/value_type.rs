//! The types that Terminal requires of values, and how it reads a value of each.

use std::ops::RangeInclusive;

use super::Value;
use super::choices::Choices;
use super::color::{is_selection_color, read_color};
use crate::json::{Kind, Node, NodeId};
use crate::terminal::media::MediaKind;
use crate::terminal::version::Version;

/// The font weights that have names.
pub const WEIGHTS: [(&str, u16); 11] = [
    ("thin", 100),
    ("extra-light", 200),
    ("light", 300),
    ("semi-light", 350),
    ("normal", 400),
    ("medium", 500),
    ("semi-bold", 600),
    ("bold", 700),
    ("extra-bold", 800),
    ("black", 900),
    ("extra-black", 950),
];

pub const WEIGHT_RANGE: RangeInclusive<i64> = 100..=990;
pub const INT_RANGE: RangeInclusive<i64> = i32::MIN as i64..=i32::MAX as i64;
pub const UINT_RANGE: RangeInclusive<i64> = 0..=u32::MAX as i64;
pub const PERCENT_RANGE: RangeInclusive<i64> = 0..=100;

/// What Terminal accepts under a key.
///
/// Each variant stands for one of Terminal's converters from JSON, the `ConversionTrait`s in
/// JsonUtils.h and TerminalSettingsSerializationHelpers.h. Reading a node has three outcomes: it
/// gives a [`Value`], it inherits from the layer below, or it is refused with a [`Mismatch`].
/// Terminal converts nothing on the way, so `"12"` is no number.
///
/// The type also decides a setting's control in the form, its entry in the JSON Schema, and the
/// words of an error. It says only what loads: whether a value makes sense is for the lint rules.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ValueType {
    Text,
    /// A text that names an icon, image or shader.
    Media(MediaKind),
    Bool,
    /// A whole number that fits an `i32`.
    Int,
    /// A whole number that fits a `u32`.
    Uint,
    Number,
    /// A number that means something from 0 to 1. Terminal loads any.
    Fraction,
    /// A whole number from 0 to 100.
    Percent,
    Color,
    Guid,
    Choice(Choices),
    /// One choice or a list of them.
    Flags(Choices),
    /// A font's weight, as a number or as one of [`WEIGHTS`].
    Weight,
    /// A text that is meant to hold one, two or four numbers. Terminal loads any.
    Padding,
    /// A text that names a color scheme.
    SchemeName,
    TextMap,
    NumberMap,
    /// One sound file or a list of them.
    Sounds,
    /// A whole number that fits a `u64`.
    LongUint,
    /// A color, perhaps with an alpha, or one of the scheme's by its index.
    SelectionColor,
    /// An action's name, or an object with the name and the arguments.
    Command,
    /// One command or a list of them. The loader looks into each.
    Steps,
}

/// The part of a value that Terminal refuses.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mismatch {
    /// The value itself, or one entry of a list or map.
    pub node: NodeId,
    /// The first version that accepts it, if any does.
    pub needs: Option<Version>,
}

impl Mismatch {
    /// No version accepts `node`.
    pub(super) fn at(node: Node<'_>) -> Self {
        Self {
            node: node.id(),
            needs: None,
        }
    }
}

impl ValueType {
    /// Reads `node` as Terminal does. `None` means that the value is inherited.
    pub fn read(self, node: Node<'_>, version: Version) -> Result<Option<Value>, Mismatch> {
        let mismatch = Mismatch::at(node);
        if node.is(Kind::Null) && !matches!(self, Self::Command | Self::Steps) {
            return Ok(self.value_of_null());
        }
        let value = match self {
            Self::Text | Self::Media(_) | Self::SchemeName => Value::Text(read_text(node)?),
            Self::Bool => Value::Bool(node.as_bool().ok_or(mismatch)?),
            Self::Int => Value::Number(read_whole(node, INT_RANGE)?),
            Self::Uint => Value::Number(read_whole(node, UINT_RANGE)?),
            Self::Percent => Value::Number(read_whole(node, PERCENT_RANGE)?),
            Self::Number | Self::Fraction => Value::Number(read_number(node)?),
            Self::Color => {
                let text = node.as_str().ok_or(mismatch)?;
                let color = read_color(&text).ok_or(mismatch)?;
                Value::Color(Some(color))
            }
            Self::Guid => {
                let text = node.as_str().ok_or(mismatch)?;
                Value::Guid(text.parse().map_err(|_| mismatch)?)
            }
            Self::Flags(choices) if node.is(Kind::List) => {
                Value::List(read_flag_list(node, choices, version)?)
            }
            Self::Choice(choices) | Self::Flags(choices) => {
                Value::Text(choices.read(node, version)?.into())
            }
            Self::Weight => Value::Number(read_weight(node)?),
            Self::Padding => Value::Text(read_padding(node)?),
            Self::TextMap => read_map(node, |member| read_text(member).map(Value::Text))?,
            Self::NumberMap => read_map(node, |member| read_number(member).map(Value::Number))?,
            Self::Sounds => Value::List(read_text_list(node)?),
            Self::LongUint => Value::Number(read_long(node)?),
            Self::SelectionColor => match node.as_str() {
                Some(text) if is_selection_color(&text) => Value::Text(text.into_owned()),
                _ => return Err(mismatch),
            },
            Self::Steps if node.is(Kind::List) => {
                node.children().try_for_each(check_command)?;
                return Ok(None);
            }
            Self::Command | Self::Steps => {
                check_command(node)?;
                return Ok(None);
            }
        };
        Ok(Some(value))
    }

    /// `null` inherits, unless the type has an empty value of its own
    /// (`OptionalConverter::FromJson` in JsonUtils.h).
    fn value_of_null(self) -> Option<Value> {
        match self {
            Self::Text | Self::Media(_) | Self::SchemeName | Self::Padding => {
                Some(Value::Text(String::new()))
            }
            Self::Color => Some(Value::Color(None)),
            Self::Sounds => Some(Value::List(Vec::new())),
            _ => None,
        }
    }

    /// The type of one entry of a list or map of this type.
    pub fn of_entries(self) -> Self {
        match self {
            Self::TextMap | Self::Sounds => Self::Text,
            Self::NumberMap => Self::Number,
            Self::Flags(choices) => Self::Choice(choices.without_bools()),
            Self::Steps => Self::Command,
            other => other,
        }
    }

    /// What the type accepts in `version`, to end the sentence "It must be …".
    pub fn described(self, version: Version) -> String {
        match self {
            Self::Choice(choices) => one_of(choices.in_version(version)),
            Self::Flags(choices) => {
                let names = one_of(choices.in_version(version));
                format!("{names}, or a list of them without \"none\"")
            }
            Self::Weight => {
                let names = one_of(&WEIGHTS.map(|(name, _)| name));
                format!("a whole number from 100 to 990, or {names}")
            }
            Self::Text | Self::Media(_) | Self::SchemeName => "a string".into(),
            Self::Bool => "true or false, without quotes".into(),
            Self::Int => "a whole number up to 2147483647, without quotes".into(),
            Self::Uint => "a whole number from 0 to 4294967295, without quotes".into(),
            Self::Number => "a number, without quotes".into(),
            Self::Fraction => "a number from 0 to 1, without quotes".into(),
            Self::Percent => "a whole number from 0 to 100, without quotes".into(),
            Self::Color => "\"#RRGGBB\" or \"#RGB\", with no alpha and no names".into(),
            Self::Guid => "a GUID in braces, as \"{01234567-89ab-cdef-0123-456789abcdef}\"".into(),
            Self::Padding => "a string of one, two or four numbers, as \"8, 4\"".into(),
            Self::TextMap => "an object of strings".into(),
            Self::NumberMap => "an object of numbers".into(),
            Self::Sounds => "a path or a list of paths".into(),
            Self::LongUint => "a whole number from 0, without quotes".into(),
            Self::SelectionColor => "\"#RRGGBB\", or an index from \"i00\" to \"i0f\"".into(),
            Self::Command => "an action's name, or an object with an \"action\"".into(),
            Self::Steps => "a list of actions".into(),
        }
    }
}

fn one_of(names: &[&str]) -> String {
    format!("one of \"{}\"", names.join("\", \""))
}

/// A `null` is the empty text (`ConversionTrait<winrt::hstring>::FromJson` in JsonUtils.h).
fn read_text(node: Node<'_>) -> Result<String, Mismatch> {
    if node.is(Kind::Null) {
        return Ok(String::new());
    }
    let text = node.as_str().ok_or(Mismatch::at(node))?;
    Ok(text.into_owned())
}

/// One text alone counts as a list of one.
fn read_text_list(node: Node<'_>) -> Result<Vec<String>, Mismatch> {
    if node.is(Kind::List) {
        node.children().map(read_text).collect()
    } else {
        Ok(vec![read_text(node)?])
    }
}

fn read_number(node: Node<'_>) -> Result<f64, Mismatch> {
    node.as_f64().ok_or(Mismatch::at(node))
}

/// `80.0` is whole too, because `ConversionTrait<int>::CanConvert` in JsonUtils.h leaves the
/// question to jsoncpp's `isInt`, which looks at the value and not at its spelling.
fn read_whole(node: Node<'_>, range: RangeInclusive<i64>) -> Result<f64, Mismatch> {
    let number = read_number(node)?;
    // The cast saturates, so a huge number stays out of range.
    if number.fract() != 0.0 || !range.contains(&(number as i64)) {
        return Err(Mismatch::at(node));
    }
    Ok(number)
}

/// The largest of these do not fit an `f64`, so only their digits can tell.
fn read_long(node: Node<'_>) -> Result<f64, Mismatch> {
    let number = read_number(node)?;
    let fits = number.fract() == 0.0 && (0.0..u64::MAX as f64).contains(&number);
    if !fits && node.source().parse::<u64>().is_err() {
        return Err(Mismatch::at(node));
    }
    Ok(number)
}

/// `ConversionTrait<ActionAndArgs>::CanConvert` in ActionAndArgs.h asks no more than this.
fn check_command(node: Node<'_>) -> Result<(), Mismatch> {
    match node.kind() {
        Kind::String | Kind::Object => Ok(()),
        _ => Err(Mismatch::at(node)),
    }
}

/// A number out of range is clamped, not refused (`ConversionTrait<FontWeight>::FromJson` in
/// TerminalSettingsSerializationHelpers.h).
fn read_weight(node: Node<'_>) -> Result<f64, Mismatch> {
    let Some(text) = node.as_str() else {
        let weight = read_whole(node, UINT_RANGE)?;
        return Ok(weight.clamp(*WEIGHT_RANGE.start() as f64, *WEIGHT_RANGE.end() as f64));
    };
    match WEIGHTS.iter().find(|&&(name, _)| name == text) {
        Some(&(_, weight)) => Ok(weight.into()),
        None => Err(Mismatch::at(node)),
    }
}

/// A bare number or bool becomes a text, because `Profile::LayerJson` in Profile.cpp reads this key
/// with a `PermissiveStringConverter`.
fn read_padding(node: Node<'_>) -> Result<String, Mismatch> {
    if let Some(number) = node.as_f64() {
        return Ok(number.to_string());
    }
    match node.kind() {
        Kind::Number | Kind::Bool => Ok(node.source().into()),
        _ => read_text(node),
    }
}

/// `none` cannot be combined with another flag (`FlagMapper::FromJson` in JsonUtils.h).
fn read_flag_list(
    list: Node<'_>,
    choices: Choices,
    version: Version,
) -> Result<Vec<String>, Mismatch> {
    let choices = choices.without_bools();
    let mut flags = Vec::new();
    for item in list.children() {
        flags.push(choices.read(item, version)?.to_owned());
    }
    let has_none = flags.iter().any(|flag| flag == "none");
    let has_other = flags.iter().any(|flag| flag != "none");
    if has_none && has_other {
        return Err(Mismatch::at(list));
    }
    Ok(flags)
}

fn read_map(
    object: Node<'_>,
    read_entry: impl Fn(Node<'_>) -> Result<Value, Mismatch>,
) -> Result<Value, Mismatch> {
    if !object.is(Kind::Object) {
        return Err(Mismatch::at(object));
    }
    let mut entries = Vec::new();
    for member in object.distinct_members() {
        entries.push((member.key().into_owned(), read_entry(member)?));
    }
    Ok(Value::Map(entries))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::json::Json;
    use crate::terminal::catalog;

    fn read(value_type: ValueType, text: &str) -> Result<Option<serde_json::Value>, Mismatch> {
        let json = Json::read(text);
        let value = value_type.read(json.root().unwrap(), Version::default())?;
        Ok(value.as_ref().map(Value::to_json))
    }

    #[test]
    fn values_read_as_terminal_holds_them() {
        for (value_type, text, expected) in [
            (ValueType::Percent, "80.0", Some(json!(80))),
            (ValueType::Weight, "5000", Some(json!(990))),
            (ValueType::Weight, "\"semi-light\"", Some(json!(350))),
            (ValueType::Padding, "4", Some(json!("4"))),
            (ValueType::Sounds, "\"a.wav\"", Some(json!(["a.wav"]))),
            (
                ValueType::TextMap,
                r#"{"A": 1, "A": "x", "B": null}"#,
                Some(json!({"A": "x", "B": ""})),
            ),
            (catalog::BELL_STYLE.value_type, "true", Some(json!("all"))),
            (ValueType::Text, "null", Some(json!(""))),
            (ValueType::Color, "null", Some(json!(null))),
            (ValueType::Int, "null", None),
        ] {
            assert_eq!(read(value_type, text), Ok(expected), "{text}");
        }
    }

    #[test]
    fn wrong_types_are_refused() {
        for (value_type, text) in [
            (ValueType::Percent, "0.8"),
            (ValueType::Percent, "101"),
            (ValueType::Int, "2147483648"),
            (ValueType::Uint, "-1"),
            (ValueType::Bool, "\"true\""),
            (ValueType::Text, "5"),
            (ValueType::Padding, "[8, 8]"),
            (ValueType::NumberMap, r#"{"liga": true}"#),
            (catalog::CURSOR_SHAPE.value_type, "true"),
            (catalog::BELL_STYLE.value_type, r#"["none", "audible"]"#),
        ] {
            assert!(read(value_type, text).is_err(), "{text}");
        }
    }
}
