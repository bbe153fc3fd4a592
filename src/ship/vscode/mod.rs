//! A fragment's schemes as a VS Code theme extension.

pub mod complaints;
pub mod fields;
pub mod manifest;
mod theme;

use std::collections::{BTreeSet, HashMap};

use serde_json::{Value, json};

use self::manifest::Manifest;
use super::FileNames;
use super::template::fill;
use crate::color::Scheme;
use crate::json::{Json, Kind, Layout, apply};
use crate::picture;
use crate::terminal::{Bundle, FragmentFile, MediaKind, OutFile};

pub const MANIFEST_FILE: &str = "package.json";
const ICON_FILE: &str = "icon.png";
const PREVIEW_FILE: &str = "preview.png";
const IGNORE_FILE: &str = ".vscodeignore";
const ICON_SIDE: u32 = 256;
const ALL_RIGHTS: &str = "All rights reserved.\n";

/// The schemes that Terminal would load, one for each name.
pub fn schemes_of(files: &[FragmentFile]) -> Vec<Scheme> {
    let mut names = BTreeSet::new();
    let entries = files
        .iter()
        .flat_map(|file| &file.fragment.schemes)
        .filter(|entry| !entry.is_dropped);
    entries
        .filter(|entry| names.insert(&entry.scheme.name))
        .map(|entry| entry.scheme.clone())
        .collect()
}

/// The first profile's icon, or else the first scheme's colors, as a square.
pub fn icon(files: &[FragmentFile], bundle: &Bundle, scheme: &Scheme) -> picture::RgbaImage {
    let icons = files
        .iter()
        .flat_map(|file| &file.fragment.media)
        .filter(|media| media.kind == MediaKind::Icon);
    let mut unseen: HashMap<_, _> = bundle
        .files
        .iter()
        .map(|file| (file.path.folded(), file))
        .collect();
    let bundled = icons.filter_map(|media| unseen.remove(&media.path.local()?.folded()));
    let mut decoded = bundled.filter_map(|file| picture::decode(&file.bytes, 2 * ICON_SIDE).ok());
    picture::squared(
        &decoded.next().map_or_else(
            || picture::swatches(&scheme.colors, 4, 46, 8),
            |it| it.pixels,
        ),
        ICON_SIDE,
    )
}

/// The extension's files. `existing` reads a file of an earlier export; what the author may have changed there is kept.
pub fn files(
    manifest: &Manifest,
    schemes: &[Scheme],
    icon: &picture::RgbaImage,
    existing: impl Fn(&str) -> Option<Vec<u8>>,
) -> Vec<OutFile> {
    let mut names = FileNames::default();
    let paths: Vec<_> = schemes
        .iter()
        .map(|scheme| theme_path(&names.free(&manifest::distinct_slug(&scheme.name), "-")))
        .collect();
    let mut files: Vec<_> = schemes
        .iter()
        .zip(&paths)
        .map(|(scheme, path)| OutFile::new(path, Layout::default().document(&theme::of(scheme))))
        .collect();

    let earlier = existing(MANIFEST_FILE).map(|bytes| crate::json::decode(&bytes).text);
    let mut manifest = manifest.clone();
    manifest.set(
        &["contributes", "themes"],
        Some(themes(
            manifest.get(&["contributes", "themes"]),
            schemes,
            &paths,
        )),
    );
    files.push(OutFile::new(
        MANIFEST_FILE,
        manifest_text(&manifest, earlier),
    ));

    let has_repository = manifest.get(&["repository"]).is_some();
    if existing("README.md").is_none() {
        files.push(OutFile::new(
            "README.md",
            readme(&manifest, schemes, has_repository),
        ));
    }
    if let Some(first) = schemes.first().filter(|_| has_repository) {
        files.push(OutFile::new(
            PREVIEW_FILE,
            picture::to_png(&picture::swatches(&first.colors, 8, 88, 10)),
        ));
    }
    if manifest.text(&["icon"]) == ICON_FILE && existing(ICON_FILE).is_none() {
        files.push(OutFile::new(ICON_FILE, picture::to_png(icon)));
    }
    // vsce warns if neither says what to leave out, and refuses both.
    if existing(IGNORE_FILE).is_none() && manifest.get(&["files"]).is_none() {
        files.push(OutFile::new(IGNORE_FILE, ".vscode/**\n.gitignore\n"));
    }
    let is_placeholder = |bytes: Vec<u8>| {
        bytes.ends_with(ALL_RIGHTS.as_bytes())
            && bytes.iter().filter(|&&byte| byte == b'\n').count() == 1
    };
    if ["LICENSE", "LICENSE.md"]
        .iter()
        .all(|name| existing(name).is_none())
        && existing(manifest::LICENSE_FILE).is_none_or(is_placeholder)
    {
        files.push(OutFile::new(manifest::LICENSE_FILE, license(&manifest)));
    }
    files
}

fn theme_path(slug: &str) -> String {
    format!("themes/{slug}-color-theme.json")
}

/// One entry for each scheme. The author's labels and further themes stay; ours for schemes that are gone go.
fn themes(earlier: Option<&Value>, schemes: &[Scheme], paths: &[String]) -> Value {
    let earlier = earlier
        .and_then(Value::as_array)
        .map_or(&[][..], Vec::as_slice);
    let path_of = |entry: &Value| {
        entry["path"]
            .as_str()
            .unwrap_or_default()
            .trim_start_matches("./")
            .to_owned()
    };
    let by_path: HashMap<_, _> = earlier
        .iter()
        .rev()
        .map(|entry| (path_of(entry), entry))
        .collect();
    let ours = schemes.iter().zip(paths).map(|(scheme, path)| {
        let fresh = || json!({ "label": scheme.name, "uiTheme": "", "path": format!("./{path}") });
        let mut entry = by_path.get(path).map_or_else(fresh, |&entry| entry.clone());
        entry["uiTheme"] = scheme.colors.tone().pick("vs-dark", "vs").into();
        entry
    });
    let was_ours = |entry: &Value| {
        path_of(entry)
            == theme_path(&manifest::distinct_slug(
                entry["label"].as_str().unwrap_or_default(),
            ))
    };
    let paths: BTreeSet<_> = paths.iter().collect();
    ours.chain(
        earlier
            .iter()
            .filter(|entry| !paths.contains(&path_of(entry)) && !was_ours(entry))
            .cloned(),
    )
    .collect()
}

/// Edits only the members that differ, so that the author's layout stays too.
fn manifest_text(manifest: &Manifest, earlier: Option<String>) -> String {
    let was = earlier
        .as_deref()
        .and_then(|text| Manifest::read(text).ok());
    let (Some(mut text), Some(was)) = (earlier, was) else {
        return Layout::default().document(&manifest.0.clone().into());
    };
    for key in manifest
        .0
        .keys()
        .chain(was.0.keys())
        .filter(|&key| manifest.0.get(key) != was.0.get(key))
    {
        let json = Json::read(text.as_str());
        let Some(root) = json.root().filter(|root| root.is(Kind::Object)) else {
            break;
        };
        text = apply(
            &text,
            &manifest
                .0
                .get(key)
                .map_or_else(|| root.unset(&[key]), |value| root.set(&[key], value)),
        );
    }
    text
}

fn readme(manifest: &Manifest, schemes: &[Scheme], has_repository: bool) -> String {
    let plain = |text: &str| -> String {
        let escaped = |c: char| {
            if r"\`*_[]<>#!|&$~".contains(c) {
                format!("\\{c}")
            } else {
                c.to_string()
            }
        };
        text.replace(char::is_control, " ")
            .chars()
            .map(escaped)
            .collect()
    };
    let themes: Vec<_> = schemes
        .iter()
        .map(|scheme| format!("- {}", plain(&scheme.name)))
        .collect();
    // vsce refuses a relative image unless it can make a link into the repository of it.
    let preview = if has_repository {
        format!("\n![The colors]({PREVIEW_FILE})\n")
    } else {
        String::new()
    };
    fill(
        include_str!("../../../assets/export/extension-README.md"),
        &[
            ("TITLE", &plain(manifest.title())),
            ("DESCRIPTION", &plain(manifest.text(&["description"]))),
            ("PREVIEW", &preview),
            ("THEMES", &themes.join("\n")),
        ],
    )
}

/// Which rights to grant is the author's choice, so without one none are.
fn license(manifest: &Manifest) -> String {
    let holder = manifest.text(&["publisher"]);
    match manifest.text(&["license"]) {
        name if name.is_empty() || name.starts_with(manifest::SEE_LICENSE) => {
            format!("Copyright (c) {holder}. {ALL_RIGHTS}")
        }
        name => format!("Copyright (c) {holder}.\n\nSPDX-License-Identifier: {name}\n"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::color::built_in;

    fn export(manifest: &Manifest, names: &[&str], earlier: &[OutFile]) -> Vec<OutFile> {
        let schemes: Vec<_> = names
            .iter()
            .map(|&name| Scheme {
                name: name.into(),
                colors: built_in::colors(name).unwrap(),
            })
            .collect();
        let existing = |name: &str| {
            earlier
                .iter()
                .find(|file| file.path.as_str() == name)
                .map(|file| file.bytes.to_vec())
        };
        files(manifest, &schemes, &picture::RgbaImage::new(1, 1), existing)
    }

    fn text(files: &[OutFile], name: &str) -> Option<String> {
        files
            .iter()
            .find(|file| file.path.as_str() == name)
            .map(|file| String::from_utf8_lossy(&file.bytes).into())
    }

    #[test]
    fn exporting_again_keeps_what_the_author_changed() {
        let first = export(
            &Manifest::suggested("Acme", &[]),
            &["CGA", "Tango Light"],
            &[],
        );
        let edited = text(&first, MANIFEST_FILE)
            .unwrap()
            .replace("0.1.0\"", "2.0.0\",   \"scripts\":{}")
            .replace("\"Tango Light\"", "\"Day\"");
        let earlier = [
            OutFile::new(MANIFEST_FILE, &edited),
            OutFile::new("README.md", "mine"),
        ];

        let same = export(
            &Manifest::read(&edited).unwrap(),
            &["CGA", "Tango Light"],
            &earlier,
        );
        assert_eq!(
            (text(&same, MANIFEST_FILE), text(&same, "README.md")),
            (Some(edited.clone()), None)
        );

        let changed = text(
            &export(
                &Manifest::read(&edited).unwrap(),
                &["Tango Light", "Vintage"],
                &earlier,
            ),
            MANIFEST_FILE,
        )
        .unwrap();
        assert!(changed.contains("2.0.0\",   \"scripts\":{}"));
        let themes = &serde_json::from_str::<Value>(&changed).unwrap()["contributes"]["themes"];
        assert_eq!(
            *themes,
            json!([
                { "label": "Day", "uiTheme": "vs", "path": "./themes/tango-light-color-theme.json" },
                { "label": "Vintage", "uiTheme": "vs-dark", "path": "./themes/vintage-color-theme.json" },
            ])
        );
    }

    #[test]
    fn a_theme_never_takes_over_the_label_of_one_that_is_gone() {
        for names in [["바다 Light", "하늘 Light"], ["Dark", "Dark+"]] {
            let schemes = names.map(|name| Scheme {
                name: name.into(),
                colors: built_in::fallback(),
            });
            let written = |manifest: &Manifest, schemes: &[Scheme]| {
                let files = files(manifest, schemes, &picture::RgbaImage::new(1, 1), |_| None);
                Manifest::read(&text(&files, MANIFEST_FILE).unwrap()).unwrap()
            };
            let later = written(
                &written(&Manifest::suggested("Acme", &[]), &schemes),
                &schemes[1..],
            );
            let themes = later
                .get(&["contributes", "themes"])
                .unwrap()
                .as_array()
                .unwrap();
            assert_eq!(
                themes
                    .iter()
                    .map(|theme| &theme["label"])
                    .collect::<Vec<_>>(),
                [names[1]]
            );
        }
    }

    #[test]
    fn the_preview_is_linked_only_with_a_repository() {
        let mut manifest = Manifest::suggested("![x](y.png)", &[]);
        assert!(
            !text(&export(&manifest, &["CGA"], &[]), "README.md")
                .unwrap()
                .contains("![")
        );
        manifest.set(&["repository"], Some("https://example.com/acme.git".into()));
        assert!(
            text(&export(&manifest, &["CGA"], &[]), "README.md")
                .unwrap()
                .contains("](preview.png)")
        );
    }
}
