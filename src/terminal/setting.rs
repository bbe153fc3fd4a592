//! The shape of a row in the catalog of profile settings.

use super::value::ValueType;
use super::version::Version;

/// Where a setting stands in the profile form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Section {
    General,
    Appearance,
    Tab,
    Colors,
    Text,
    BackgroundImage,
    Window,
    Environment,
    Advanced,
    Compatibility,
}

impl Section {
    /// In the order of the form.
    pub const ALL: [Self; 10] = [
        Self::General,
        Self::Appearance,
        Self::Tab,
        Self::Colors,
        Self::Text,
        Self::BackgroundImage,
        Self::Window,
        Self::Environment,
        Self::Advanced,
        Self::Compatibility,
    ];

    pub fn title(self) -> &'static str {
        match self {
            Self::General => "General",
            Self::Appearance => "Appearance",
            Self::Tab => "Tab",
            Self::Colors => "Own colors",
            Self::Text => "Text",
            Self::BackgroundImage => "Background image",
            Self::Window => "Window",
            Self::Environment => "Environment",
            Self::Advanced => "Advanced",
            Self::Compatibility => "Compatibility",
        }
    }
}

/// One thing that a profile can set, and that inherits on its own.
///
/// A setting is a row of the [catalog](super::catalog), and exists nowhere else: every `Setting`
/// is a static, and two are equal only if they are the same row.
///
/// It is not the same as a key in the JSON. `font.size` is written inside `font`, or as `fontSize`
/// in older files. One string under `colorScheme` sets both `colorScheme.dark` and
/// `colorScheme.light`. And an appearance setting can stand a second time in `unfocusedAppearance`.
#[derive(Debug)]
pub struct Setting {
    /// The dotted name, such as `font.size`. [`Self::place`] tells where it stands in the JSON.
    pub key: &'static str,
    /// The field's name in the form.
    pub label: &'static str,
    /// A sentence or two for the form and the JSON Schema.
    pub help: &'static str,
    pub value_type: ValueType,
    pub section: Section,
    /// The default as JSON text, if there is one.
    pub default: Option<&'static str>,
    /// The default in the versions that do not accept `default` yet.
    pub former_default: Option<&'static str>,
    /// The first version that reads `key`. Older ones ignore it.
    pub since: Version,
    /// A key directly in the profile that every known version reads for this setting.
    pub older_key: Option<&'static str>,
    /// Whether `unfocusedAppearance` can hold it too.
    pub is_appearance: bool,
}

impl PartialEq for Setting {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Setting {
    // These are the keys of a profile whose value is an object of settings.
    pub const FONT: &str = "font";
    pub const SCHEME: &str = "colorScheme";
    pub const UNFOCUSED: &str = "unfocusedAppearance";

    pub(super) const fn new(
        section: Section,
        key: &'static str,
        label: &'static str,
        value_type: ValueType,
        help: &'static str,
    ) -> Self {
        Self {
            key,
            label,
            help,
            value_type,
            section,
            default: None,
            former_default: None,
            since: Version::OLDEST,
            older_key: None,
            is_appearance: false,
        }
    }

    pub(super) const fn default(self, json: &'static str) -> Self {
        Self {
            default: Some(json),
            ..self
        }
    }

    pub(super) const fn former_default(self, json: &'static str) -> Self {
        Self {
            former_default: Some(json),
            ..self
        }
    }

    pub(super) const fn since(self, since: Version) -> Self {
        Self { since, ..self }
    }

    pub(super) const fn older(self, key: &'static str) -> Self {
        Self {
            older_key: Some(key),
            ..self
        }
    }

    pub(super) const fn appearance(self) -> Self {
        Self {
            is_appearance: true,
            ..self
        }
    }

    /// The object that holds the setting, if it is not the profile itself, and its key there.
    ///
    /// Any other dot, as in `experimental.retroTerminalEffect`, is only part of the name.
    pub fn place(&self) -> (Option<&'static str>, &'static str) {
        match self.key.split_once('.') {
            Some((holder @ (Self::FONT | Self::SCHEME), key)) => (Some(holder), key),
            _ => (None, self.key),
        }
    }

    /// Whether `version` has the setting, under either key.
    pub fn exists_in(&self, version: Version) -> bool {
        self.since <= version || self.older_key.is_some()
    }

    /// The type under the older key. `acrylicOpacity` counts from 0 to 1 where `opacity` counts
    /// in percent (`AppearanceConfig::LayerJson` in AppearanceConfig.cpp).
    pub fn older_type(&self) -> ValueType {
        if self.value_type == ValueType::Percent {
            ValueType::Fraction
        } else {
            self.value_type
        }
    }
}
