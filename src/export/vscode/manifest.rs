//! An extension's `package.json`: its fields, their defaults and their rules.

use serde_json::{Map, Value, json};

use crate::color::{Rgb, Scheme, Slot, Tone};
use crate::terminal::Guid;
use crate::words::listed;

pub const SEE_LICENSE: &str = "SEE LICENSE IN ";
pub(super) const LICENSE_FILE: &str = "LICENSE.txt";
const MOST_KEYWORDS: usize = 5;
pub const CATEGORIES: [&str; 11] = [
    "Themes",
    "Programming Languages",
    "Snippets",
    "Linters",
    "Debuggers",
    "Formatters",
    "Keymaps",
    "SCM Providers",
    "Extension Packs",
    "Language Packs",
    "Other",
];
/// The best known of the hosts that the Marketplace takes badges from. vsce has the whole list.
const BADGE_HOSTS: [&str; 4] = ["img.shields.io", "badgen.net", "badge.fury.io", "codecov.io"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    Text,
    /// A link, which `repository` and `bugs` may also hold as `{"url": …}`.
    Link,
    /// Words with commas between.
    Words,
    Categories,
    Color,
    Choice(&'static [&'static str]),
    Bool,
    /// `marketplace`, a link, or `false`.
    Questions,
    Badges,
}

pub struct Field {
    pub path: &'static [&'static str],
    pub label: &'static str,
    pub input: Input,
    pub help: &'static str,
}

const fn field(path: &'static [&'static str], label: &'static str, input: Input, help: &'static str) -> Field {
    Field { path, label, input, help }
}

/// How many of [`FIELDS`] every extension needs attention to.
pub const MAIN_FIELDS: usize = 5;

pub static FIELDS: [Field; 21] = [
    field(&["publisher"], "Publisher", Input::Text, "Your Marketplace publisher id."),
    field(&["name"], "Identifier", Input::Text, "The extension's id: lower case, no spaces."),
    field(&["displayName"], "Display name", Input::Text, "The name in the Marketplace."),
    field(&["description"], "Description", Input::Text, "One line, shown and searched in the Marketplace."),
    field(&["version"], "Version", Input::Text, "SemVer, such as 1.0.0."),
    field(&["engines", "vscode"], "VS Code", Input::Text, "The versions that it works in, such as ^1.70.0."),
    field(&["categories"], "Categories", Input::Categories, "Where the Marketplace lists it."),
    field(&["keywords"], "Keywords", Input::Words, "Up to five, with commas between."),
    field(
        &["icon"],
        "Icon file",
        Input::Text,
        "An image of at least 128 × 128 in the extension's folder. icon.png is made for you.",
    ),
    field(&["galleryBanner", "color"], "Banner color", Input::Color, "The color behind the Marketplace header."),
    field(
        &["galleryBanner", "theme"],
        "Banner theme",
        Input::Choice(&["dark", "light"]),
        "Dark gives light text on the banner.",
    ),
    field(&["license"], "License", Input::Text, "An SPDX name such as MIT, or SEE LICENSE IN <file>."),
    field(
        &["repository"],
        "Repository",
        Input::Link,
        "The source's address. The README can show a preview only with one.",
    ),
    field(&["bugs"], "Issues", Input::Link, "Where users report problems."),
    field(&["homepage"], "Home page", Input::Link, "The extension's web page."),
    field(&["preview"], "Preview release", Input::Bool, "Marks it as a preview in the Marketplace."),
    field(&["qna"], "Questions", Input::Questions, "marketplace, the address of your own page, or false."),
    field(&["markdown"], "Markdown", Input::Choice(&["github", "standard"]), "How the Marketplace renders the README."),
    field(&["badges"], "Badges", Input::Badges, "Small images in the Marketplace's side bar."),
    field(
        &["extensionPack"],
        "Extension pack",
        Input::Words,
        "Extensions to install along with it, as publisher.name.",
    ),
    field(&["extensionDependencies"], "Dependencies", Input::Words, "Extensions that it needs, as publisher.name."),
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Complaint {
    pub path: &'static [&'static str],
    /// `vsce` would refuse it.
    pub is_error: bool,
    pub message: String,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Manifest(pub(super) Map<String, Value>);

/// Lower-case ASCII words with hyphens between. A text that has none gets a stable stand-in.
pub fn slug(text: &str) -> String {
    let lower = text.to_ascii_lowercase().replace(['\'', '’'], "");
    let words: Vec<_> =
        lower.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).take(12).collect();
    if words.is_empty() { Guid::for_user(text).to_string()[1..9].into() } else { words.join("-") }
}

impl Manifest {
    pub fn read(text: &str) -> Result<Self, String> {
        serde_json::from_str(text).map(Self).map_err(|error| format!("it is not a JSON object: {error}"))
    }

    pub fn suggested(app: &str, schemes: &[Scheme]) -> Self {
        let background = schemes.first().map_or(Rgb::BLACK, |scheme| scheme.colors[Slot::BACKGROUND]);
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
        rest.iter().try_fold(self.0.get(*first)?, |value, key| value.get(key))
    }

    /// The string at `path`, or the `url` of the object there.
    pub fn text(&self, path: &[&str]) -> &str {
        self.get(path).and_then(|value| value.get("url").unwrap_or(value).as_str()).unwrap_or_default()
    }

    pub fn words(&self, path: &[&str]) -> Vec<&str> {
        self.get(path).and_then(Value::as_array).into_iter().flatten().filter_map(Value::as_str).collect()
    }

    pub fn title(&self) -> &str {
        Some(self.text(&["displayName"])).filter(|name| !name.is_empty()).unwrap_or(self.text(&["name"]))
    }

    /// Sets or removes a value.
    pub fn set(&mut self, path: &[&str], value: Option<Value>) {
        let Some((last, outer)) = path.split_last() else { return };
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

    /// `file` reads a file in the extension's folder.
    pub fn complaints(&self, file: impl Fn(&str) -> Option<Vec<u8>>) -> Vec<Complaint> {
        let complaint = |field: &Field| {
            let (is_error, message) =
                self.error(field, &file).map(|it| (true, it)).or_else(|| Some((false, self.warning(field)?)))?;
            Some(Complaint { path: field.path, is_error, message })
        };
        FIELDS.iter().filter_map(complaint).collect()
    }

    fn error(&self, field: &Field, file: impl Fn(&str) -> Option<Vec<u8>>) -> Option<String> {
        let (text, value) = (self.text(field.path), self.get(field.path));
        let is_id = |id: &str| {
            id.starts_with(|c: char| c.is_ascii_alphanumeric())
                && id.chars().all(|c| c.is_ascii_alphanumeric() || c == '-')
        };
        let is_link = |link: &str| {
            link.strip_prefix("https://")
                .or(link.strip_prefix("http://"))
                .is_some_and(|rest| !rest.is_empty() && !rest.contains(' '))
        };
        let unless = |is_fine: bool, message: &str| (!is_fine).then(|| message.to_owned());
        match (field.path, field.input) {
            (["publisher" | "name" | "version"] | ["engines", _], _) if text.is_empty() => {
                Some("This is required.".into())
            }
            (["publisher"], _) => unless(is_id(text), "Use letters, digits and hyphens."),
            (["name"], _) => {
                unless(is_id(text) && text == text.to_lowercase(), "Use lower-case letters, digits and hyphens.")
            }
            (["version"], _) => semver::Version::parse(text).err().map(|_| "Write three numbers, as 1.0.0.".into()),
            (["engines", _], _) => {
                let parts: Vec<_> = text
                    .trim_start_matches(">=")
                    .trim_start_matches('^')
                    .split('-')
                    .next()
                    .unwrap_or_default()
                    .split('.')
                    .collect();
                unless(
                    parts.len() == 3 && parts.iter().all(|part| *part == "x" || part.parse::<u32>().is_ok()),
                    "Write a range such as ^1.70.0, never *.",
                )
            }
            _ if value.is_none() => None,
            (["icon"], _) if text.to_lowercase().ends_with(".svg") => Some("The Marketplace takes no SVG.".into()),
            (["icon"], _) => match file(text).map(|bytes| crate::color::picture::decode(&bytes, 16)) {
                None => unless(text == super::ICON_FILE, "The extension's folder has no such file."),
                Some(Err(cause)) => Some(crate::words::sentence(cause)),
                Some(Ok(picture)) => {
                    unless(picture.size.iter().all(|&side| side >= 128), "It must be at least 128 × 128.")
                }
            },
            (["license"], _) => match text.strip_prefix(SEE_LICENSE) {
                Some(name) => {
                    unless(name == LICENSE_FILE || file(name).is_some(), "The extension's folder has no such file.")
                }
                None => unless(is_spdx(text), "Write an SPDX name such as MIT, or SEE LICENSE IN <file>."),
            },
            (["repository"], _) => unless(text.contains('/') && !text.contains(' '), "Write the repository's address."),
            (_, Input::Link) => unless(is_link(text), "Write an address that starts with https://."),
            (_, Input::Color) => unless(Rgb::from_hex(text).is_some(), "Write #RRGGBB."),
            (_, Input::Choice(choices)) => {
                unless(choices.contains(&text), &format!("Choose {}.", choices.join(" or ")))
            }
            (_, Input::Questions) => unless(
                text == "marketplace" || is_link(text) || value == Some(&false.into()),
                "Write marketplace, an address, or false.",
            ),
            (_, Input::Badges) => self.badges().find_map(|[url, href, description]| {
                unless(
                    url.starts_with("https://") && is_link(href) && !description.is_empty(),
                    "Each badge needs an HTTPS image, a link and a description.",
                )
            }),
            (["extensionPack" | "extensionDependencies"], _) => {
                let is_extension =
                    |id: &&str| id.split_once('.').is_some_and(|(publisher, name)| is_id(publisher) && is_id(name));
                unless(self.words(field.path).iter().all(is_extension), "Write each as publisher.name.")
            }
            _ => None,
        }
    }

    fn warning(&self, field: &Field) -> Option<String> {
        let words = self.words(field.path);
        match field.path {
            ["keywords"] if words.len() > MOST_KEYWORDS => Some("The manifest reference allows five.".into()),
            ["categories"] if !words.contains(&"Themes") => {
                Some("Without Themes, people who look for one do not find it.".into())
            }
            ["categories"] => words
                .iter()
                .find(|word| !CATEGORIES.contains(word))
                .map(|word| format!("The Marketplace may not know {word:?}.")),
            ["badges"] => {
                let other = self
                    .badges()
                    .filter_map(|[url, ..]| url.split('/').nth(2))
                    .find(|host| !BADGE_HOSTS.contains(host))?;
                Some(format!(
                    "vsce takes badges only from approved hosts, such as {}. Check that {other} is one.",
                    BADGE_HOSTS[0]
                ))
            }
            _ => None,
        }
    }

    pub const BADGE_KEYS: [&str; 3] = ["url", "href", "description"];

    pub fn badges(&self) -> impl Iterator<Item = [&str; 3]> {
        let badges = self.get(&["badges"]).and_then(Value::as_array).into_iter().flatten();
        badges.map(|badge| Self::BADGE_KEYS.map(|key| badge[key].as_str().unwrap_or_default()))
    }
}

/// Checks the form of an SPDX expression, not that its names are listed.
fn is_spdx(text: &str) -> bool {
    let words: Vec<_> = text.split([' ', '(', ')']).filter(|word| !word.is_empty()).collect();
    let is_in_place = |(index, word): (usize, &&str)| match index % 2 {
        0 => word.chars().all(|c| c.is_ascii_alphanumeric() || "-.+".contains(c)),
        _ => ["OR", "AND", "WITH"].contains(word),
    };
    words.len() % 2 == 1 && words.iter().enumerate().all(is_in_place)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn complaint(path: &[&str], value: Value) -> Option<bool> {
        let mut manifest = Manifest::suggested("Acme", &[]);
        manifest.set(&["publisher"], Some("acme".into()));
        manifest.set(path, Some(value));
        manifest
            .complaints(|_| None)
            .first()
            .inspect(|complaint| assert_eq!(complaint.path, path))
            .map(|complaint| complaint.is_error)
    }

    #[test]
    fn any_app_name_gives_a_valid_identifier() {
        for app in ["R&D's $TEMP {app}", "한빛 도구", "-", "Microsoft.WSL"] {
            assert_eq!(complaint(&["name"], Manifest::suggested(app, &[]).text(&["name"]).into()), None, "{app}");
        }
    }

    #[test]
    fn each_rule_takes_the_good_value_and_refuses_the_bad() {
        let badge = |url| json!([{ "url": url, "href": "https://example.com", "description": "x" }]);
        for (path, good, bad, is_error) in [
            (&["name"][..], json!("a-1"), json!("My Theme"), true),
            (&["version"], json!("1.2.3"), json!("1.2"), true),
            (&["engines", "vscode"], json!(">=1.80.x"), json!("*"), true),
            (&["icon"], json!("icon.png"), json!("icon.svg"), true),
            (&["license"], json!("(MIT OR Apache-2.0)"), json!("SEE LICENSE IN gone.txt"), true),
            (&["bugs"], json!({ "url": "https://example.com" }), json!("mail me"), true),
            (&["qna"], json!(false), json!("sometimes"), true),
            (&["extensionPack"], json!(["a.b"]), json!(["ab"]), true),
            (&["badges"], badge("https://img.shields.io/x"), badge("http://img.shields.io/x"), true),
            (&["badges"], json!([]), badge("https://example.com/x"), false),
            (&["keywords"], json!(["a"]), json!(["a", "b", "c", "d", "e", "f"]), false),
        ] {
            assert_eq!((complaint(path, good), complaint(path, bad)), (None, Some(is_error)), "{path:?}");
        }
    }
}
