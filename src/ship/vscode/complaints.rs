//! What `vsce` and the Marketplace would say about a manifest.

use super::fields::{CATEGORIES, FIELDS, Field, Input};
use super::manifest::{LICENSE_FILE, Manifest, SEE_LICENSE};
use crate::color::Rgb;

const MOST_KEYWORDS: usize = 5;
/// The best known of the hosts that the Marketplace takes badges from. vsce has the whole list.
const BADGE_HOSTS: [&str; 4] = [
    "img.shields.io",
    "badgen.net",
    "badge.fury.io",
    "codecov.io",
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Complaint {
    pub path: &'static [&'static str],
    /// `vsce` would refuse it.
    pub is_error: bool,
    pub message: String,
}

impl Manifest {
    /// `file` reads a file in the extension's folder.
    pub fn complaints(&self, file: impl Fn(&str) -> Option<Vec<u8>>) -> Vec<Complaint> {
        let complaint = |field: &Field| {
            let (is_error, message) = self
                .error(field, &file)
                .map(|it| (true, it))
                .or_else(|| Some((false, self.warning(field)?)))?;
            Some(Complaint {
                path: field.path,
                is_error,
                message,
            })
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
            (["name"], _) => unless(
                is_id(text) && text == text.to_lowercase(),
                "Use lower-case letters, digits and hyphens.",
            ),
            (["version"], _) => semver::Version::parse(text)
                .err()
                .map(|_| "Write three numbers, as 1.0.0.".into()),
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
                    parts.len() == 3
                        && parts
                            .iter()
                            .all(|part| *part == "x" || part.parse::<u32>().is_ok()),
                    "Write a range such as ^1.70.0, never *.",
                )
            }
            _ if value.is_none() => None,
            (["icon"], _) if text.to_lowercase().ends_with(".svg") => {
                Some("The Marketplace takes no SVG.".into())
            }
            (["icon"], _) => match file(text).map(|bytes| crate::picture::decode(&bytes, 16)) {
                None => unless(
                    text == super::ICON_FILE,
                    "The extension's folder has no such file.",
                ),
                Some(Err(cause)) => Some(crate::words::sentence(cause)),
                Some(Ok(picture)) => unless(
                    picture.size.iter().all(|&side| side >= 128),
                    "It must be at least 128 × 128.",
                ),
            },
            (["license"], _) => match text.strip_prefix(SEE_LICENSE) {
                Some(name) => unless(
                    name == LICENSE_FILE || file(name).is_some(),
                    "The extension's folder has no such file.",
                ),
                None => unless(
                    is_spdx(text),
                    "Write an SPDX name such as MIT, or SEE LICENSE IN <file>.",
                ),
            },
            (["repository"], _) => unless(
                text.contains('/') && !text.contains(' '),
                "Write the repository's address.",
            ),
            (_, Input::Link) => {
                unless(is_link(text), "Write an address that starts with https://.")
            }
            (_, Input::Color) => unless(Rgb::from_hex(text).is_some(), "Write #RRGGBB."),
            (_, Input::Choice(choices)) => unless(
                choices.contains(&text),
                &format!("Choose {}.", choices.join(" or ")),
            ),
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
                let is_extension = |id: &&str| {
                    id.split_once('.')
                        .is_some_and(|(publisher, name)| is_id(publisher) && is_id(name))
                };
                unless(
                    self.words(field.path).iter().all(is_extension),
                    "Write each as publisher.name.",
                )
            }
            _ => None,
        }
    }

    fn warning(&self, field: &Field) -> Option<String> {
        let words = self.words(field.path);
        match field.path {
            ["keywords"] if words.len() > MOST_KEYWORDS => {
                Some("The manifest reference allows five.".into())
            }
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
}

/// Checks the form of an SPDX expression, not that its names are listed.
fn is_spdx(text: &str) -> bool {
    let words: Vec<_> = text
        .split([' ', '(', ')'])
        .filter(|word| !word.is_empty())
        .collect();
    let is_in_place = |(index, word): (usize, &&str)| match index % 2 {
        0 => word
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || "-.+".contains(c)),
        _ => ["OR", "AND", "WITH"].contains(word),
    };
    words.len() % 2 == 1 && words.iter().enumerate().all(is_in_place)
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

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
            assert_eq!(
                complaint(
                    &["name"],
                    Manifest::suggested(app, &[]).text(&["name"]).into()
                ),
                None,
                "{app}"
            );
        }
    }

    #[test]
    fn each_rule_takes_the_good_value_and_refuses_the_bad() {
        let badge =
            |url| json!([{ "url": url, "href": "https://example.com", "description": "x" }]);
        for (path, good, bad, is_error) in [
            (&["name"][..], json!("a-1"), json!("My Theme"), true),
            (&["version"], json!("1.2.3"), json!("1.2"), true),
            (&["engines", "vscode"], json!(">=1.80.x"), json!("*"), true),
            (&["icon"], json!("icon.png"), json!("icon.svg"), true),
            (
                &["license"],
                json!("(MIT OR Apache-2.0)"),
                json!("SEE LICENSE IN gone.txt"),
                true,
            ),
            (
                &["bugs"],
                json!({ "url": "https://example.com" }),
                json!("mail me"),
                true,
            ),
            (&["qna"], json!(false), json!("sometimes"), true),
            (&["extensionPack"], json!(["a.b"]), json!(["ab"]), true),
            (
                &["badges"],
                badge("https://img.shields.io/x"),
                badge("http://img.shields.io/x"),
                true,
            ),
            (
                &["badges"],
                json!([]),
                badge("https://example.com/x"),
                false,
            ),
            (
                &["keywords"],
                json!(["a"]),
                json!(["a", "b", "c", "d", "e", "f"]),
                false,
            ),
        ] {
            assert_eq!(
                (complaint(path, good), complaint(path, bad)),
                (None, Some(is_error)),
                "{path:?}"
            );
        }
    }
}
