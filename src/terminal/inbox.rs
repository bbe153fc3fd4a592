//! What Terminal brings along: its defaults, its two built-in profiles, and those that it generates.

use std::sync::{Arc, LazyLock};

use serde_json::json;

use super::catalog;
use super::guid::Guid;
use super::layer::Layer;
use super::load::Ledger;
use super::setting::Setting;
use super::value::Value;
use super::version::Version;
use crate::color::{Scheme, built_in};
use crate::json::Json;

pub const WSL: &str = "Windows.Terminal.Wsl";
const POWERSHELL_CORE: &str = "Windows.Terminal.PowershellCore";
const AZURE: &str = "Windows.Terminal.Azure";

/// The sources of generated profiles, and the scheme that each sets.
const GENERATORS: [(&str, Option<&str>); 5] = [
    (WSL, Some("Campbell")),
    (POWERSHELL_CORE, Some("Campbell")),
    (AZURE, Some("Vintage")),
    ("Windows.Terminal.VisualStudio", None),
    ("Windows.Terminal.SSH", None),
];

/// Names that WSL distributions commonly have.
const DISTRIBUTIONS: [&str; 9] = [
    "Ubuntu",
    "Ubuntu-24.04",
    "Ubuntu-22.04",
    "Ubuntu-20.04",
    "Debian",
    "kali-linux",
    "openSUSE-Tumbleweed",
    "archlinux",
    "Alpine",
];

/// A profile whose GUID is the same on every PC that has it.
pub struct Known {
    pub guid: Guid,
    pub name: &'static str,
    /// The generator. The built-in profiles have none.
    pub source: Option<&'static str>,
    pub layer: Arc<Layer>,
}

/// The built-in profiles, then the common generated ones.
pub static KNOWN: LazyLock<Vec<Known>> = LazyLock::new(|| {
    let built_in = [
        (
            "Windows PowerShell",
            "Windows PowerShell",
            r"%SystemRoot%\System32\WindowsPowerShell\v1.0\powershell.exe",
        ),
        ("cmd", "Command Prompt", r"%SystemRoot%\System32\cmd.exe"),
    ];
    let built_in = built_in.map(|(seed, name, commandline)| {
        let guid = Guid::for_generated(seed);
        Known {
            guid,
            name,
            source: None,
            layer: built_in_layer(guid, name, commandline),
        }
    });
    let generated = [
        ("PowerShell Core", "PowerShell", POWERSHELL_CORE),
        ("Azure Cloud Shell", "Azure Cloud Shell", AZURE),
    ];
    let generated = generated
        .into_iter()
        .chain(DISTRIBUTIONS.map(|name| (name, name, WSL)))
        .filter_map(|(seed, name, source)| {
            Some(Known {
                guid: Guid::for_generated(seed),
                name,
                source: Some(source),
                layer: generated_layer(source, Some(name))?,
            })
        });
    built_in.into_iter().chain(generated).collect()
});

pub fn known(guid: Guid) -> Option<&'static Known> {
    KNOWN.iter().find(|known| known.guid == guid)
}

pub fn built_in_profiles() -> impl Iterator<Item = &'static Known> {
    KNOWN.iter().filter(|known| known.source.is_none())
}

pub fn schemes(version: Version) -> impl Iterator<Item = &'static Scheme> {
    let has_it = move |since: &str| since.parse().is_ok_and(|since: Version| since <= version);
    built_in::ALL
        .iter()
        .filter(move |built_in| has_it(built_in.since))
        .map(|built_in| &built_in.scheme)
}

/// What is known of a profile from the generator `source`, if that is one.
pub fn generated_layer(source: &str, name: Option<&str>) -> Option<Arc<Layer>> {
    let (_, scheme) = GENERATORS
        .iter()
        .find(|(generator, _)| *generator == source)?;
    let mut layer = Layer::default();
    for (setting, text) in [
        (&catalog::NAME, name),
        (&catalog::DARK_SCHEME, *scheme),
        (&catalog::LIGHT_SCHEME, *scheme),
    ] {
        if let Some(text) = text {
            layer.set(setting, Value::Text(text.into()));
        }
    }
    Some(Arc::new(layer))
}

fn built_in_layer(guid: Guid, name: &str, commandline: &str) -> Arc<Layer> {
    let profile = json!({
        "name": name, "commandline": commandline, "icon": format!("ms-appx:///ProfileIcons/{guid}.png"),
        "colorScheme": "Campbell", "font": { "face": "Cascadia Mono", "size": 12 }, "antialiasingMode": "grayscale",
        "closeOnExit": "automatic", "cursorShape": "bar", "hidden": false, "historySize": 9001, "padding": "8, 8, 8, 8",
        "snapOnInput": true, "altGrAliasing": true, "startingDirectory": "%USERPROFILE%", "useAcrylic": false,
    });
    let json = Json::read(profile.to_string());
    Arc::new(
        json.root()
            .map(|root| Ledger::new(Version::default()).layer(root))
            .unwrap_or_default(),
    )
}

/// The value that a setting has when no layer sets it.
pub fn default_of(setting: &Setting, version: Version) -> Option<&'static Value> {
    static DEFAULTS: LazyLock<[Layer; Version::ALL.len()]> =
        LazyLock::new(|| Version::ALL.map(defaults));
    DEFAULTS[Version::ALL.iter().position(|&known| known == version)?].value(setting)
}

fn defaults(version: Version) -> Layer {
    let mut layer = Layer::default();
    for &setting in catalog::ALL {
        let read = |text: Option<&str>| {
            let json = Json::read(text?);
            setting.value_type.read(json.root()?, version).ok()?
        };
        if let Some(value) = read(setting.default).or_else(|| read(setting.former_default)) {
            layer.set(setting, value);
        }
    }
    layer
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_default_in_the_catalog_has_its_settings_form() {
        for setting in catalog::ALL {
            assert_eq!(
                default_of(setting, Version::default()).is_some(),
                setting.default.is_some(),
                "{}",
                setting.key
            );
        }
    }

    #[test]
    fn defaults_and_schemes_follow_the_version() {
        let adjust =
            |version| default_of(&catalog::ADJUST_COLORS, version).and_then(Value::as_text);
        assert_eq!(
            [adjust(Version::V1_23), adjust(Version::V1_24)],
            [Some("never"), Some("automatic")]
        );
        assert_eq!(
            [Version::V1_21, Version::V1_23, Version::V1_25]
                .map(|version| schemes(version).count()),
            [13, 14, 16]
        );
    }
}
