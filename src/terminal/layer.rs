use super::setting::Setting;
use super::value::Value;
use crate::json::NodeId;

/// Which of a profile's two looks a value belongs to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Focus {
    #[default]
    Focused,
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
    pub node: NodeId,
    pub is_older: bool,
    pub is_faulty: bool,
    /// `None` if the value inherits or is faulty.
    pub value: Option<Value>,
}

/// The settings that one JSON object gives a profile.
#[derive(Clone, Debug, Default)]
pub struct Layer {
    pub fields: Vec<Field>,
    /// Even an empty `unfocusedAppearance` hides those of lower layers.
    pub has_unfocused: bool,
}

impl Layer {
    /// The field that counts: the current key wins over the older one.
    pub fn field(&self, setting: &Setting, focus: Focus) -> Option<&Field> {
        let candidates = self
            .fields
            .iter()
            .filter(|field| field.setting == setting && field.focus == focus);
        candidates.min_by_key(|field| field.is_older)
    }

    pub fn value_in(&self, setting: &Setting, focus: Focus) -> Option<&Value> {
        self.field(setting, focus)?.value.as_ref()
    }

    pub fn value(&self, setting: &Setting) -> Option<&Value> {
        self.value_in(setting, Focus::Focused)
    }

    pub fn text(&self, setting: &Setting) -> Option<&str> {
        self.value(setting)?.as_text()
    }

    pub(super) fn clear(&mut self, setting: &Setting) {
        self.fields.retain(|field| field.setting != setting);
    }

    /// Gives the setting a value that stands in no file.
    pub(super) fn set(&mut self, setting: &'static Setting, value: Value) {
        self.clear(setting);
        let (focus, node) = (Focus::Focused, NodeId::default());
        self.fields.push(Field {
            setting,
            focus,
            node,
            is_older: false,
            is_faulty: false,
            value: Some(value),
        });
    }
}
