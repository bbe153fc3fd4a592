//! An extension's `package.json`: its values and their defaults.

use serde_json::{Map, Value, json};

use crate::color::{Rgb, Scheme, Slot, Tone};
use crate::terminal::Guid;
use crate::words::listed;

pub const SEE_LICENSE: &str = "SEE LICENSE IN ";
pub(super) const LICENSE_FILE: &str = "LICENSE.txt";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Manifest(pub(super) Map<String, Value>);

/// Lower-case ASCII words with hyphens between. A text that has none gets a stable stand-in.
pub fn slug(text: &str) -> String {
    let lower = text.to_ascii_lowercase().replace(['\'', '’'], "");
    let words: Vec<_> = lower
        .split(|c: char| !c.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
        .take(12)
        .collect();
    if words.is_empty() {
        fingerprint(text)
    } else {
        words.join("-")
    }
}

/// A slug that still tells two names apart when what differs has no place in one.
pub fn distinct_slug(text: &str) -> String {
    let (slug, fingerprint) = (slug(text), fingerprint(text));
    let is_lossy =
        text.contains(|c: char| c.is_alphanumeric() && !c.is_ascii() || c == '+' || c == '#');
    if is_lossy && slug != fingerprint {
        format!("{slug}-{fingerprint}")
    } else {
        slug
    }
}

fn fingerprint(text: &str) -> String {
    Guid::for_user(text).to_string()[1..9].into()
}

impl Manifest {
    pub fn read(text: &str) -> Result<Self, String> {
        serde_json::from_str(text)
            .map(Self)
            .map_err(|error| format!("it is not a JSON object: {error}"))
    }

    pub fn suggested(app: &str, schemes: &[Scheme]) -> Self {
        let background = schemes
            .first()
            .map_or(Rgb::BLACK, |scheme| scheme.colors[Slot::BACKGROUND]);
        let names: Vec<_> = schemes.iter().map(|scheme| scheme.name.as_str()).collect();
        let manifest = json!({
            "name": format!("{}-theme", slug(app)),
            "displayName": app,
            "description": format!("{} for the editor and its terminal", if names.is_empty() { "Colors".into() } else { listed(&names) }),
            "version": "0.1.0",
            "publisher": "",
            "engines": { "vscode": "^1.70.0" },
            "categories": ["Themes"],
            "keywords": ["theme", "terminal"],
            "icon": super::ICON_FILE,
            "galleryBanner": { "color": Value::from(background), "theme": Tone::of(background).key() },
            "license": format!("{SEE_LICENSE}{LICENSE_FILE}"),
        });
        Self(manifest.as_object().cloned().unwrap_or_default())
    }

    pub fn get(&self, path: &[&str]) -> Option<&Value> {
        let (first, rest) = path.split_first()?;
        rest.iter()
            .try_fold(self.0.get(*first)?, |value, key| value.get(key))
    }

    /// The string at `path`, or the `url` of the object there.
    pub fn text(&self, path: &[&str]) -> &str {
        self.get(path)
            .and_then(|value| value.get("url").unwrap_or(value).as_str())
            .unwrap_or_default()
    }

    pub fn words(&self, path: &[&str]) -> Vec<&str> {
        self.get(path)
            .and_then(Value::as_array)
            .into_iter()
            .flatten()
            .filter_map(Value::as_str)
            .collect()
    }

    pub fn title(&self) -> &str {
        Some(self.text(&["displayName"]))
            .filter(|name| !name.is_empty())
            .unwrap_or(self.text(&["name"]))
    }

    /// Sets or removes a value.
    pub fn set(&mut self, path: &[&str], value: Option<Value>) {
        let Some((last, outer)) = path.split_last() else {
            return;
        };
        let mut object = &mut self.0;
        for &key in outer {
            let inner = object.entry(key).or_insert(Value::Null);
            *inner = inner.as_object().cloned().unwrap_or_default().into();
            let Value::Object(inner) = inner else { return };
            object = inner;
        }
        match value {
            Some(value) => object.insert((*last).into(), value),
            None => object.shift_remove(*last),
        };
    }

    pub const BADGE_KEYS: [&str; 3] = ["url", "href", "description"];

    pub fn badges(&self) -> impl Iterator<Item = [&str; 3]> {
        let badges = self
            .get(&["badges"])
            .and_then(Value::as_array)
            .into_iter()
            .flatten();
        badges.map(|badge| Self::BADGE_KEYS.map(|key| badge[key].as_str().unwrap_or_default()))
    }
}
