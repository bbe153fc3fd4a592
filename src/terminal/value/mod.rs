//! The forms that a value can be required to have, and reading one.

mod choices;

use std::fmt;

pub use choices::Choices;
pub(super) use choices::choices;

use super::guid::Guid;
use super::media::MediaKind;
use super::version::Version;
use crate::color::Rgb;
use crate::json::{self, Kind, Node, NodeId};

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

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ValueType {
    Text,
    Media(MediaKind),
    Bool,
    Int,
    Uint,
    Number,
    /// A number that means something from 0 to 1. Terminal loads any.
    Fraction,
    Percent,
    Color,
    Guid,
    Choice(Choices),
    /// One choice or a list of them.
    Flags(Choices),
    Weight,
    Padding,
    SchemeName,
    TextMap,
    NumberMap,
    /// One sound file or a list of them.
    Sounds,
    /// Terminal reads it, but its form is not modeled.
    Unchecked,
}

/// A value as Terminal holds it.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Text(String),
    Bool(bool),
    Number(f64),
    /// `None` is "no color", which hides the colors of lower layers.
    Color(Option<Rgb>),
    Guid(Guid),
    List(Vec<String>),
    Map(Vec<(String, Value)>),
}

/// The part of a value that Terminal refuses.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mismatch {
    pub node: NodeId,
    /// The version that would accept it.
    pub needs: Option<Version>,
}

impl Mismatch {
    fn at(node: Node<'_>) -> Self {
        Self {
            node: node.id(),
            needs: None,
        }
    }
}

impl ValueType {
    /// Reads `node` as Terminal does. `None` means that the value is inherited.
    pub fn read(self, node: Node<'_>, version: Version) -> Result<Option<Value>, Mismatch> {
        let mismatch = |node: Node<'_>| Mismatch {
            node: node.id(),
            needs: None,
        };
        let text = |node: Node<'_>| match node.kind() {
            Kind::Null => Ok(String::new()),
            _ => node.as_str().map(String::from).ok_or(mismatch(node)),
        };
        let whole = |min: f64, max: f64| {
            node.as_f64()
                .filter(|n| n.fract() == 0.0 && (min..=max).contains(n))
        };
        let value = match (self, node.kind()) {
            (Self::Unchecked, _) => return Ok(None),
            (Self::Padding, Kind::Number | Kind::Bool) => Some(Value::Text(
                node.as_f64()
                    .map_or_else(|| node.source().into(), |n| n.to_string()),
            )),
            (Self::Text | Self::Media(_) | Self::SchemeName | Self::Padding, _) => {
                Some(Value::Text(text(node)?))
            }
            (Self::Color, Kind::Null) => Some(Value::Color(None)),
            (_, Kind::Null) => return Ok(None),
            (Self::Color, _) => node
                .as_str()
                .and_then(|hex| Rgb::from_hex(&hex))
                .map(|rgb| Value::Color(Some(rgb))),
            (Self::Bool, _) => node.as_bool().map(Value::Bool),
            (Self::Int, _) => whole(i32::MIN.into(), i32::MAX.into()).map(Value::Number),
            (Self::Uint, _) => whole(0.0, u32::MAX.into()).map(Value::Number),
            (Self::Percent, _) => whole(0.0, 100.0).map(Value::Number),
            (Self::Number | Self::Fraction, _) => node.as_f64().map(Value::Number),
            (Self::Guid, _) => node
                .as_str()
                .and_then(|text| text.parse().ok())
                .map(Value::Guid),
            (Self::Weight, Kind::Number) => {
                whole(0.0, u32::MAX.into()).map(|n| Value::Number(n.clamp(100.0, 990.0)))
            }
            (Self::Weight, _) => {
                let name = node.as_str();
                WEIGHTS
                    .iter()
                    .find(|(known, _)| Some(*known) == name.as_deref())
                    .map(|&(_, n)| Value::Number(n.into()))
            }
            (Self::Flags(choices), Kind::List) => {
                let names: Vec<_> = node
                    .children()
                    .map(|item| choices.without_bools().read(item, version))
                    .collect::<Result<_, _>>()?;
                let mixes_none =
                    names.contains(&"none") && names.iter().any(|&name| name != "none");
                (!mixes_none).then(|| Value::List(names.into_iter().map(String::from).collect()))
            }
            (Self::Choice(choices) | Self::Flags(choices), _) => {
                Some(Value::Text(choices.read(node, version)?.into()))
            }
            (Self::Sounds, Kind::List) => Some(Value::List(
                node.children().map(text).collect::<Result<_, _>>()?,
            )),
            (Self::Sounds, _) => Some(Value::List(vec![text(node)?])),
            (Self::TextMap | Self::NumberMap, Kind::Object) => {
                let entry = |member: Node<'_>| match self {
                    Self::TextMap => text(member).map(Value::Text),
                    _ => member.as_f64().map(Value::Number).ok_or(mismatch(member)),
                };
                let entries = node
                    .distinct_members()
                    .into_iter()
                    .map(|member| Ok((member.key().into(), entry(member)?)));
                Some(Value::Map(entries.collect::<Result<_, _>>()?))
            }
            (Self::TextMap | Self::NumberMap, _) => None,
        };
        value.map(Some).ok_or(mismatch(node))
    }

    /// The form of one entry of a list or map of this form.
    pub fn of_entries(self) -> Self {
        match self {
            Self::TextMap | Self::Sounds => Self::Text,
            Self::NumberMap => Self::Number,
            Self::Flags(choices) => Self::Choice(choices.without_bools()),
            other => other,
        }
    }

    /// What the form takes, to end the sentence "It must be …".
    pub fn described(self, version: Version) -> String {
        let listed = |names: &[&str]| {
            names
                .iter()
                .map(|name| format!("\"{name}\""))
                .collect::<Vec<_>>()
                .join(", ")
        };
        match self {
            Self::Choice(choices) => format!("one of {}", listed(choices.in_version(version))),
            Self::Flags(choices) => {
                format!(
                    "one of {}, or a list of them without \"none\"",
                    listed(choices.in_version(version))
                )
            }
            Self::Weight => {
                format!(
                    "a whole number from 100 to 990, or one of {}",
                    listed(&WEIGHTS.map(|(name, _)| name))
                )
            }
            Self::Text | Self::Media(_) | Self::SchemeName | Self::Unchecked => "a string".into(),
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
        }
    }
}

impl Value {
    pub fn as_text(&self) -> Option<&str> {
        if let Self::Text(text) = self {
            Some(text)
        } else {
            None
        }
    }

    pub fn as_bool(&self) -> Option<bool> {
        if let Self::Bool(on) = *self {
            Some(on)
        } else {
            None
        }
    }

    pub fn as_number(&self) -> Option<f64> {
        if let Self::Number(number) = *self {
            Some(number)
        } else {
            None
        }
    }

    pub fn as_color(&self) -> Option<Rgb> {
        if let Self::Color(color) = *self {
            color
        } else {
            None
        }
    }

    pub fn as_guid(&self) -> Option<Guid> {
        if let Self::Guid(guid) = *self {
            Some(guid)
        } else {
            None
        }
    }

    /// The items of a list, or a text as the only one.
    pub fn items(&self) -> &[String] {
        match self {
            Self::Text(text) => std::slice::from_ref(text),
            Self::List(items) => items,
            _ => &[],
        }
    }

    pub fn to_json(&self) -> serde_json::Value {
        match self {
            Self::Text(text) => text.as_str().into(),
            Self::Bool(on) => (*on).into(),
            Self::Number(number) => json::number(*number),
            Self::Color(color) => (*color).into(),
            Self::Guid(guid) => guid.to_string().into(),
            Self::List(items) => items.as_slice().into(),
            Self::Map(entries) => entries
                .iter()
                .map(|(key, value)| (key.as_str(), value.to_json()))
                .collect(),
        }
    }
}

/// The value for people to read, without JSON's quotes.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) if text.trim().is_empty() || text.contains(char::is_control) => {
                write!(f, "{text:?}")
            }
            Self::Text(text) => f.write_str(text),
            Self::Color(Some(color)) => color.fmt(f),
            Self::Color(None) => f.write_str("no color"),
            Self::Guid(guid) => guid.fmt(f),
            Self::List(items) => f.write_str(&items.join(", ")),
            Self::Bool(_) | Self::Number(_) | Self::Map(_) => self.to_json().fmt(f),
        }
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::json::Json;
    use crate::terminal::catalog;

    fn read(value_type: ValueType, text: &str) -> Result<Option<serde_json::Value>, Mismatch> {
        let json = Json::read(text);
        Ok(value_type
            .read(json.root().unwrap(), Version::default())?
            .as_ref()
            .map(Value::to_json))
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
    fn wrong_forms_are_refused() {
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
