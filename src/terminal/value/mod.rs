//! The values of settings and arguments, and their types.

mod choices;
mod color;
mod value_type;

use std::fmt;

pub use choices::Choices;
pub(super) use choices::choices;
pub use color::read_color;
pub(super) use value_type::{INT_RANGE, Mismatch, PERCENT_RANGE, UINT_RANGE, WEIGHT_RANGE};
pub use value_type::{ValueType, WEIGHTS};

use super::guid::Guid;
use crate::color::Rgb;
use crate::json;

/// A value as Terminal holds it once it is read: a weight's name has become its number, and a bool
/// that stands for a choice has become that choice's name.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Text(String),
    Bool(bool),
    Number(f64),
    /// `None` is "no color", which hides the colors of lower layers.
    Color(Option<Rgb>),
    Guid(Guid),
    List(Vec<String>),
    /// The entries are in the order of the text.
    Map(Vec<(String, Value)>),
}

impl Value {
    pub fn as_text(&self) -> Option<&str> {
        match self {
            Self::Text(text) => Some(text),
            _ => None,
        }
    }

    pub fn as_bool(&self) -> Option<bool> {
        match self {
            Self::Bool(is_on) => Some(*is_on),
            _ => None,
        }
    }

    pub fn as_number(&self) -> Option<f64> {
        match self {
            Self::Number(number) => Some(*number),
            _ => None,
        }
    }

    pub fn as_color(&self) -> Option<Rgb> {
        match self {
            Self::Color(color) => *color,
            _ => None,
        }
    }

    pub fn as_guid(&self) -> Option<Guid> {
        match self {
            Self::Guid(guid) => Some(*guid),
            _ => None,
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
            Self::Bool(is_on) => (*is_on).into(),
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
            // Without quotes and escapes these would not show.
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
