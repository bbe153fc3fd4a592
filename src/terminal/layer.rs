//! The settings that one JSON object gives a profile.

use super::setting::Setting;
use super::value::Value;
use crate::json::NodeId;

/// Which of a profile's two looks a value belongs to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Focus {
    #[default]
    Focused,
    /// The look of a pane without the focus, which `unfocusedAppearance` sets.
    Unfocused,
}

impl Focus {
    /// The setting's dotted name in this look.
    pub fn key_of(self, setting: &Setting) -> String {
        match self {
            Self::Focused => setting.key.into(),
            Self::Unfocused => format!("{}.{}", Setting::UNFOCUSED, setting.key),
        }
    }
}

/// A key of a profile that Terminal reads.
#[derive(Clone, Debug)]
pub struct Field {
    pub setting: &'static Setting,
    pub focus: Focus,
    /// The member in the file. It means nothing for a value that stands in no file.
    pub node: NodeId,
    /// Whether it is written under the setting's older key.
    pub is_older: bool,
    /// Whether Terminal refuses the value.
    pub is_faulty: bool,
    /// `None` if the value inherits or is faulty.
    pub value: Option<Value>,
}

/// One level of a profile's inheritance: a stub, the user's entry, their defaults, or a definition
/// of Terminal's own.
///
/// A layer holds only what its object says, and knows nothing of the layers around it. A
/// [`Profile`](super::Profile) stacks them. There is a field for every key that Terminal reads,
/// even if its value is faulty or inherits, so that the form and the rules can point at it. A
/// setting has two fields if it is written under both its current and its older key.
///
/// A layer has at most a few fields for each row of the catalog, so it is searched from end to end.
#[derive(Clone, Debug, Default)]
pub struct Layer {
    /// In the order of the text.
    pub fields: Vec<Field>,
    /// Even an empty `unfocusedAppearance` hides those of lower layers.
    pub has_unfocused: bool,
}

impl Layer {
    /// The field that counts. The current key wins, because Terminal reads it after the older one
    /// (as with `opacity` in `AppearanceConfig::LayerJson` in AppearanceConfig.cpp).
    pub fn field(&self, setting: &Setting, focus: Focus) -> Option<&Field> {
        let mut older = None;
        for field in &self.fields {
            if field.setting != setting || field.focus != focus {
                continue;
            }
            if !field.is_older {
                return Some(field);
            }
            older = Some(field);
        }
        older
    }

    /// The value that this layer sets. `None` leaves the setting to the layers below.
    pub fn value_in(&self, setting: &Setting, focus: Focus) -> Option<&Value> {
        self.field(setting, focus)?.value.as_ref()
    }

    /// The value that this layer sets in the focused look.
    pub fn value(&self, setting: &Setting) -> Option<&Value> {
        self.value_in(setting, Focus::Focused)
    }

    pub fn text(&self, setting: &Setting) -> Option<&str> {
        self.value(setting)?.as_text()
    }

    pub(super) fn clear(&mut self, setting: &Setting) {
        self.fields.retain(|field| field.setting != setting);
    }

    pub(super) fn clear_in(&mut self, setting: &Setting, focus: Focus) {
        self.fields
            .retain(|field| field.setting != setting || field.focus != focus);
    }

    /// Gives the setting a value that stands in no file.
    pub(super) fn set(&mut self, setting: &'static Setting, value: Value) {
        self.set_in(setting, Focus::Focused, value);
    }

    pub(super) fn set_in(&mut self, setting: &'static Setting, focus: Focus, value: Value) {
        self.clear_in(setting, focus);
        self.fields.push(Field {
            setting,
            focus,
            node: NodeId::default(),
            is_older: false,
            is_faulty: false,
            value: Some(value),
        });
    }
}
