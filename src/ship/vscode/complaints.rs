//! What `vsce` and the Marketplace would say about a manifest.

use serde_json::Value;

use super::ICON_FILE;
use super::fields::{self, CATEGORIES, InputKind, ManifestField};
use super::manifest::{LICENSE_FILE, Manifest, SEE_LICENSE};
use crate::color::Rgb;
use crate::document::project::is_marketplace_id;
use crate::picture;
use crate::words::sentence;

const MAX_KEYWORDS: usize = 5;
/// The smallest width and height of an icon, in pixels.
const MIN_ICON_SIDE: u32 = 128;
/// Only the icon's original size matters here, so it is decoded this small.
const THUMBNAIL_SIDE: u32 = 16;
/// The best known of the hosts that the Marketplace takes badges from. vsce has the whole list.
const BADGE_HOSTS: [&str; 4] = [
    "img.shields.io",
    "badgen.net",
    "badge.fury.io",
    "codecov.io",
];

const NO_SUCH_FILE: &str = "The extension's folder has no such file.";

/// What is wrong with one field of a manifest.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Complaint {
    pub path: &'static [&'static str],
    /// `vsce` would refuse it.
    pub is_error: bool,
    pub message: String,
}

/// Reads a file in the extension's folder by its name.
type ReadFile<'a> = &'a dyn Fn(&str) -> Option<Vec<u8>>;

impl Manifest {
    /// At most one complaint for each field, in the form's order. An error hides a warning.
    ///
    /// `read_file` reads a file in the extension's folder.
    pub fn complaints(&self, read_file: impl Fn(&str) -> Option<Vec<u8>>) -> Vec<Complaint> {
        let mut complaints = Vec::new();
        for field in fields::all() {
            let error = self.error(field, &read_file);
            let is_error = error.is_some();
            if let Some(message) = error.or_else(|| self.warning(field)) {
                complaints.push(Complaint {
                    path: field.path,
                    is_error,
                    message,
                });
            }
        }
        complaints
    }

    fn error(&self, field: &ManifestField, read_file: ReadFile<'_>) -> Option<String> {
        let text = self.text(field.path);
        let is_required = matches!(
            field.path,
            ["publisher" | "name" | "version"] | ["engines", _]
        );
        if is_required && text.is_empty() {
            return Some("This is required.".to_owned());
        }
        // An optional field that is left out is fine.
        let value = self.get(field.path)?;

        let message = match field.path {
            ["icon"] => return icon_error(text, read_file),
            ["license"] => license_error(text, read_file)?,
            ["publisher"] if !is_marketplace_id(text) => "Use letters, digits and hyphens.",
            ["name"] if !is_marketplace_id(text) || text != text.to_lowercase() => {
                "Use lower-case letters, digits and hyphens."
            }
            ["version"] if semver::Version::parse(text).is_err() => {
                "Write three numbers, as 1.0.0."
            }
            ["engines", _] if !is_engine_range(text) => "Write a range such as ^1.70.0, never *.",
            ["repository"] if !is_repository(text) => "Write the repository's address.",
            // Its input is a link, but `user/repo` and Git's own addresses will do too.
            ["repository"] => return None,
            ["extensionPack" | "extensionDependencies"]
                if !self.words(field.path).into_iter().all(is_extension_id) =>
            {
                "Write each as publisher.name."
            }
            _ => return self.input_error(field.input, text, value),
        };
        Some(message.to_owned())
    }

    /// What is wrong with a value for any field that has this kind of input.
    fn input_error(&self, input: InputKind, text: &str, value: &Value) -> Option<String> {
        let message = match input {
            InputKind::Link if !is_link(text) => "Write an address that starts with https://.",
            InputKind::Color if Rgb::from_hex(text).is_none() => "Write #RRGGBB.",
            InputKind::Choice(choices) if !choices.contains(&text) => {
                return Some(format!("Choose {}.", choices.join(" or ")));
            }
            InputKind::Questions if !is_questions(text, value) => {
                "Write marketplace, an address, or false."
            }
            InputKind::Badges if !self.badges().all(is_complete_badge) => {
                "Each badge needs an HTTPS image, a link and a description."
            }
            _ => return None,
        };
        Some(message.to_owned())
    }

    fn warning(&self, field: &ManifestField) -> Option<String> {
        let words = self.words(field.path);
        match field.path {
            ["keywords"] if words.len() > MAX_KEYWORDS => {
                Some("The manifest reference allows five.".to_owned())
            }
            ["categories"] => categories_warning(&words),
            ["badges"] => self.badge_host_warning(),
            _ => None,
        }
    }

    fn badge_host_warning(&self) -> Option<String> {
        // In `https://host/path`, the host comes after the second slash.
        let mut hosts = self.badges().filter_map(|[url, ..]| url.split('/').nth(2));
        let unknown = hosts.find(|host| !BADGE_HOSTS.contains(host))?;
        let [example, ..] = BADGE_HOSTS;
        Some(format!(
            "vsce takes badges only from approved hosts, such as {example}. \
             Check that {unknown} is one."
        ))
    }
}

fn icon_error(name: &str, read_file: ReadFile<'_>) -> Option<String> {
    if name.to_lowercase().ends_with(".svg") {
        return Some("The Marketplace takes no SVG.".to_owned());
    }
    let Some(bytes) = read_file(name) else {
        // The export itself writes the default icon.
        if name == ICON_FILE {
            return None;
        }
        return Some(NO_SUCH_FILE.to_owned());
    };
    let icon = match picture::decode(&bytes, THUMBNAIL_SIDE) {
        Ok(icon) => icon,
        Err(cause) => return Some(sentence(cause)),
    };
    if icon.size.iter().any(|&side| side < MIN_ICON_SIDE) {
        return Some(format!(
            "It must be at least {MIN_ICON_SIDE} × {MIN_ICON_SIDE}."
        ));
    }
    None
}

fn license_error(license: &str, read_file: ReadFile<'_>) -> Option<&'static str> {
    match license.strip_prefix(SEE_LICENSE) {
        // The export itself writes the default license file.
        Some(name) if name != LICENSE_FILE && read_file(name).is_none() => Some(NO_SUCH_FILE),
        None if !is_spdx(license) => {
            Some("Write an SPDX name such as MIT, or SEE LICENSE IN <file>.")
        }
        _ => None,
    }
}

fn categories_warning(categories: &[&str]) -> Option<String> {
    if !categories.contains(&"Themes") {
        return Some("Without Themes, people who look for one do not find it.".to_owned());
    }
    let unknown = categories.iter().find(|name| !CATEGORIES.contains(name))?;
    Some(format!("The Marketplace may not know {unknown:?}."))
}

/// Whether `text` has the form `publisher.name`.
fn is_extension_id(text: &str) -> bool {
    text.split_once('.')
        .is_some_and(|(publisher, name)| is_marketplace_id(publisher) && is_marketplace_id(name))
}

/// Whether `text` is such as `^1.70.0`, `>=1.80.x` or `1.90.0-insider`.
fn is_engine_range(text: &str) -> bool {
    let version = text.trim_start_matches(">=").trim_start_matches('^');
    let numbers = version.split('-').next().unwrap_or_default();
    let parts: Vec<_> = numbers.split('.').collect();
    let is_number = |part: &&str| *part == "x" || part.parse::<u32>().is_ok();
    parts.len() == 3 && parts.iter().all(is_number)
}

fn is_repository(text: &str) -> bool {
    text.contains('/') && !text.contains(' ')
}

fn is_link(text: &str) -> bool {
    let address = text
        .strip_prefix("https://")
        .or(text.strip_prefix("http://"));
    address.is_some_and(|address| !address.is_empty() && !address.contains(' '))
}

fn is_questions(text: &str, value: &Value) -> bool {
    text == "marketplace" || is_link(text) || *value == Value::Bool(false)
}

fn is_complete_badge([url, href, description]: [&str; 3]) -> bool {
    url.starts_with("https://") && is_link(href) && !description.is_empty()
}

/// Whether `text` has the form of an SPDX expression: names with operators between them.
///
/// It does not check that the names are on the SPDX list, or that the parentheses match.
fn is_spdx(text: &str) -> bool {
    let is_name = |word: &str| {
        word.chars()
            .all(|c| c.is_ascii_alphanumeric() || "-.+".contains(c))
    };
    let mut words = text.split([' ', '(', ')']).filter(|word| !word.is_empty());
    while words.next().is_some_and(is_name) {
        match words.next() {
            Some("OR" | "AND" | "WITH") => {}
            Some(_) => return false,
            None => return true,
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    /// The complaint about an otherwise sound manifest that has `value` at `path`.
    #[track_caller]
    fn complaint(path: &[&str], value: Value) -> Option<Complaint> {
        let mut manifest = Manifest::suggested("Acme", &[]);
        manifest.set(&["publisher"], Some("acme".into()));
        manifest.set(path, Some(value));
        let complaint = manifest.complaints(|_| None).into_iter().next()?;
        assert_eq!(complaint.path, path);
        Some(complaint)
    }

    #[track_caller]
    fn check_error(path: &[&str], good: Value, bad: Value) {
        assert_eq!(complaint(path, good), None);
        assert!(complaint(path, bad).unwrap().is_error);
    }

    #[track_caller]
    fn check_warning(path: &[&str], good: Value, doubtful: Value) {
        assert_eq!(complaint(path, good), None);
        assert!(!complaint(path, doubtful).unwrap().is_error);
    }

    fn badges(url: &str) -> Value {
        json!([{ "url": url, "href": "https://example.com", "description": "x" }])
    }

    #[test]
    fn any_app_name_gives_a_valid_identifier() {
        for app in ["R&D's $TEMP {app}", "한빛 도구", "-", "Microsoft.WSL"] {
            let suggested = Manifest::suggested(app, &[]);
            let name = suggested.text(&["name"]);
            assert_eq!(complaint(&["name"], name.into()), None, "{app}");
        }
    }

    #[test]
    fn what_vsce_refuses_is_an_error() {
        check_error(&["name"], json!("a-1"), json!("My Theme"));
        check_error(&["version"], json!("1.2.3"), json!("1.2"));
        check_error(&["engines", "vscode"], json!(">=1.80.x"), json!("*"));
        check_error(&["icon"], json!("icon.png"), json!("icon.svg"));
        check_error(
            &["license"],
            json!("(MIT OR Apache-2.0)"),
            json!("SEE LICENSE IN gone.txt"),
        );
        check_error(
            &["bugs"],
            json!({ "url": "https://example.com" }),
            json!("mail me"),
        );
        check_error(&["qna"], json!(false), json!("sometimes"));
        check_error(&["extensionPack"], json!(["a.b"]), json!(["ab"]));
        check_error(
            &["badges"],
            badges("https://img.shields.io/x"),
            badges("http://img.shields.io/x"),
        );
    }

    #[test]
    fn what_vsce_may_take_is_a_warning() {
        check_warning(&["badges"], json!([]), badges("https://example.com/x"));
        check_warning(
            &["keywords"],
            json!(["a"]),
            json!(["a", "b", "c", "d", "e", "f"]),
        );
    }
}
