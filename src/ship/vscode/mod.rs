//! A fragment's schemes as a VS Code theme extension, in a folder that `vsce package` accepts.
//!
//! The folder may hold an earlier export that its author has since changed. The themes and the
//! preview are always written anew, `package.json` is edited in place, and every other file is
//! written only while the author has none of their own.

pub mod complaints;
pub mod fields;
pub mod manifest;
mod theme;

use std::collections::{BTreeSet, HashMap};

use serde_json::{Value, json};

use self::manifest::{LICENSE_FILE, Manifest, SEE_LICENSE, distinct_slug};
use super::FileNames;
use super::markdown;
use super::template::fill;
use crate::color::Scheme;
use crate::json::{Json, Kind, Layout, apply, decode};
use crate::picture;
use crate::ship::Bundle;
use crate::storage::OutFile;
use crate::terminal::{FragmentFile, MediaKind};

pub const MANIFEST_FILE: &str = "package.json";
const README_FILE: &str = "README.md";
const ICON_FILE: &str = "icon.png";
const PREVIEW_FILE: &str = "preview.png";
const IGNORE_FILE: &str = ".vscodeignore";

const README_TEMPLATE: &str = include_str!("../../../assets/export/extension-README.md");
/// How the license ends that is written while the author has chosen none.
const ALL_RIGHTS: &str = "All rights reserved.\n";
/// Where the manifest lists its themes.
const THEMES_PATH: &[&str] = &["contributes", "themes"];

/// The icon's width and height, in pixels.
const ICON_SIDE: u32 = 256;
/// This makes a square of [`ICON_SIDE`] pixels.
const ICON_SWATCHES: SwatchGrid = SwatchGrid {
    columns: 4,
    tile: 46,
    gap: 8,
};
const PREVIEW_SWATCHES: SwatchGrid = SwatchGrid {
    columns: 8,
    tile: 88,
    gap: 10,
};

/// The layout of a picture of a scheme's sixteen colors. Lengths are in pixels.
struct SwatchGrid {
    columns: u32,
    tile: u32,
    gap: u32,
}

impl SwatchGrid {
    fn draw(&self, scheme: &Scheme) -> picture::RgbaImage {
        picture::swatches(&scheme.colors, self.columns, self.tile, self.gap)
    }
}

/// The schemes that Terminal would load, one for each name.
pub fn schemes_of(files: &[FragmentFile]) -> Vec<Scheme> {
    let mut schemes = Vec::new();
    let mut names = BTreeSet::new();
    for loaded in files.iter().flat_map(|file| &file.fragment.schemes) {
        if !loaded.is_dropped && names.insert(&loaded.scheme.name) {
            schemes.push(Scheme::clone(&loaded.scheme));
        }
    }
    schemes
}

/// The extension's icon: the first profile icon that can be read, or else the scheme's colors.
pub fn icon(files: &[FragmentFile], bundle: &Bundle, scheme: &Scheme) -> picture::RgbaImage {
    let image = first_profile_icon(files, bundle).unwrap_or_else(|| ICON_SWATCHES.draw(scheme));
    picture::squared(&image, ICON_SIDE)
}

fn first_profile_icon(files: &[FragmentFile], bundle: &Bundle) -> Option<picture::RgbaImage> {
    // Many profiles may name one broken file, so each leaves the map when it is tried.
    let mut untried = HashMap::new();
    for file in &bundle.files {
        untried.insert(file.path.folded(), file);
    }
    for media in files.iter().flat_map(|file| &file.fragment.media) {
        if media.kind == MediaKind::Icon
            && let Some(path) = media.path.local()
            && let Some(file) = untried.remove(&path.folded())
            && let Ok(icon) = picture::decode(&file.bytes, 2 * ICON_SIDE)
        {
            return Some(icon.pixels);
        }
    }
    None
}

/// The files to write. `existing` reads one of an earlier export by its name.
pub fn files(
    manifest: &Manifest,
    schemes: &[Scheme],
    icon: &picture::RgbaImage,
    existing: impl Fn(&str) -> Option<Vec<u8>>,
) -> Vec<OutFile> {
    let mut files = Vec::new();

    let mut names = FileNames::default();
    let mut paths = Vec::new();
    for scheme in schemes {
        let path = theme_path(&names.free(&distinct_slug(&scheme.name), "-"));
        let theme = Layout::default().document(&theme::of(scheme));
        files.push(OutFile::new(&path, theme));
        paths.push(path);
    }

    let mut manifest = manifest.clone();
    let themes = theme_entries(manifest.list(THEMES_PATH), schemes, &paths);
    manifest.set(THEMES_PATH, Some(themes));
    let earlier = existing(MANIFEST_FILE).map(|bytes| decode(&bytes).text);
    files.push(OutFile::new(
        MANIFEST_FILE,
        manifest_text(&manifest, earlier),
    ));

    if existing(README_FILE).is_none() {
        files.push(OutFile::new(README_FILE, readme(&manifest, schemes)));
    }
    if can_show_preview(&manifest)
        && let Some(first) = schemes.first()
    {
        let preview = picture::to_png(&PREVIEW_SWATCHES.draw(first));
        files.push(OutFile::new(PREVIEW_FILE, preview));
    }
    if manifest.text(&["icon"]) == ICON_FILE && existing(ICON_FILE).is_none() {
        files.push(OutFile::new(ICON_FILE, picture::to_png(icon)));
    }
    // vsce warns unless this file or the manifest's `files` says what to pack, and refuses both.
    if existing(IGNORE_FILE).is_none() && manifest.get(&["files"]).is_none() {
        files.push(OutFile::new(IGNORE_FILE, ".vscode/**\n.gitignore\n"));
    }
    if !has_own_license(&existing) {
        files.push(OutFile::new(LICENSE_FILE, license(&manifest)));
    }
    files
}

fn theme_path(slug: &str) -> String {
    format!("themes/{slug}-color-theme.json")
}

/// The manifest's list of themes, given the `earlier` list and each scheme's path.
///
/// A scheme's earlier entry is kept, since the author may have changed its label. The themes that
/// the author added follow. An entry that was exported for a scheme that is now gone is dropped.
fn theme_entries(earlier: &[Value], schemes: &[Scheme], paths: &[String]) -> Value {
    let mut earlier_by_path = HashMap::new();
    for entry in earlier {
        earlier_by_path.entry(path_of(entry)).or_insert(entry);
    }

    let mut entries = Vec::new();
    for (scheme, path) in schemes.iter().zip(paths) {
        let ui_theme = scheme.colors.tone().pick("vs-dark", "vs");
        let mut entry = match earlier_by_path.get(path.as_str()) {
            Some(&entry) => entry.clone(),
            None => json!({
                "label": scheme.name,
                "uiTheme": ui_theme,
                "path": format!("./{path}"),
            }),
        };
        // A scheme may have turned from dark to light since its entry was made.
        entry["uiTheme"] = ui_theme.into();
        entries.push(entry);
    }

    let listed: BTreeSet<&str> = paths.iter().map(String::as_str).collect();
    for entry in earlier {
        if !listed.contains(path_of(entry)) && !was_exported(entry) {
            entries.push(entry.clone());
        }
    }
    Value::Array(entries)
}

/// The paths of the themes that an earlier export listed in its manifest.
pub fn exported_themes(manifest: &Manifest) -> impl Iterator<Item = &str> {
    let entries = manifest.list(THEMES_PATH).iter();
    entries.filter(|entry| was_exported(entry)).map(path_of)
}

/// The path of an entry in the list of themes, as [`theme_path`] would write it.
fn path_of(entry: &Value) -> &str {
    let path = entry["path"].as_str().unwrap_or_default();
    path.trim_start_matches("./")
}

/// Whether an entry's path is the one that an export derives from its label.
fn was_exported(entry: &Value) -> bool {
    let label = entry["label"].as_str().unwrap_or_default();
    path_of(entry) == theme_path(&distinct_slug(label))
}

/// The text of `manifest`.
///
/// In an `earlier` text only the members that differ are edited, so the author's layout stays.
fn manifest_text(manifest: &Manifest, earlier: Option<String>) -> String {
    if let Some(text) = earlier
        && let Ok(earlier) = Manifest::read(&text)
    {
        return edit_manifest(text, &earlier, manifest);
    }
    Layout::default().document(&Value::Object(manifest.0.clone()))
}

/// Edits `text`, which holds `old`, so that it holds `new`.
fn edit_manifest(mut text: String, old: &Manifest, new: &Manifest) -> String {
    for key in new.0.keys().chain(old.0.keys()) {
        let value = new.0.get(key);
        if value == old.0.get(key) {
            continue;
        }
        // Edits to neighboring members would fight over commas, so each gets a fresh tree.
        let json = Json::read(text.as_str());
        let Some(root) = json.root().filter(|root| root.is(Kind::Object)) else {
            break;
        };
        let edits = match value {
            Some(value) => root.set(&[key], value),
            None => root.unset(&[key]),
        };
        text = apply(&text, &edits);
    }
    text
}

/// vsce turns a README's relative image into a link to the repository, and fails without one.
fn can_show_preview(manifest: &Manifest) -> bool {
    manifest.get(&["repository"]).is_some()
}

fn readme(manifest: &Manifest, schemes: &[Scheme]) -> String {
    let mut themes = Vec::new();
    for scheme in schemes {
        themes.push(format!("- {}", markdown::escape(&scheme.name)));
    }
    let preview = if can_show_preview(manifest) {
        format!("\n![The colors]({PREVIEW_FILE})\n")
    } else {
        String::new()
    };
    let description = manifest.text(&["description"]);
    fill(
        README_TEMPLATE,
        &[
            ("TITLE", &markdown::escape(manifest.title())),
            ("DESCRIPTION", &markdown::escape(description)),
            ("PREVIEW", &preview),
            ("THEMES", &themes.join("\n")),
        ],
    )
}

/// Whether the folder has a license other than the one-line stand-in that [`license`] writes.
fn has_own_license(existing: impl Fn(&str) -> Option<Vec<u8>>) -> bool {
    if existing("LICENSE").is_some() || existing("LICENSE.md").is_some() {
        return true;
    }
    let Some(bytes) = existing(LICENSE_FILE) else {
        return false;
    };
    match bytes.strip_suffix(ALL_RIGHTS.as_bytes()) {
        Some(before) => before.contains(&b'\n'),
        None => true,
    }
}

/// The text of the license file. Which rights to grant is the author's choice, so by default none
/// are.
fn license(manifest: &Manifest) -> String {
    let holder = manifest.text(&["publisher"]);
    let name = manifest.text(&["license"]);
    if name.is_empty() || name.starts_with(SEE_LICENSE) {
        format!("Copyright (c) {holder}. {ALL_RIGHTS}")
    } else {
        format!("Copyright (c) {holder}.\n\nSPDX-License-Identifier: {name}\n")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::color::built_in;

    fn built_in_schemes(names: &[&str]) -> Vec<Scheme> {
        let scheme = |&name: &&str| Scheme {
            name: name.into(),
            colors: built_in::colors(name).unwrap(),
        };
        names.iter().map(scheme).collect()
    }

    fn export(manifest: &Manifest, schemes: &[Scheme], earlier: &[OutFile]) -> Vec<OutFile> {
        let existing = |name: &str| text(earlier, name).map(String::into_bytes);
        files(manifest, schemes, &picture::RgbaImage::new(1, 1), existing)
    }

    fn text(files: &[OutFile], name: &str) -> Option<String> {
        let file = files.iter().find(|file| file.path.as_str() == name)?;
        Some(String::from_utf8_lossy(&file.bytes).into_owned())
    }

    fn manifest_in(files: &[OutFile]) -> Manifest {
        Manifest::read(&text(files, MANIFEST_FILE).unwrap()).unwrap()
    }

    #[test]
    fn exporting_again_keeps_what_the_author_changed() {
        const OWN_LAYOUT: &str = r#"2.0.0",   "scripts":{}"#;

        let schemes = built_in_schemes(&["CGA", "Tango Light"]);
        let first = export(&Manifest::suggested("Acme", &[]), &schemes, &[]);
        let edited = text(&first, MANIFEST_FILE)
            .unwrap()
            .replace("0.1.0\"", OWN_LAYOUT)
            .replace("\"Tango Light\"", "\"Day\"");
        let earlier = [
            OutFile::new(MANIFEST_FILE, &edited),
            OutFile::new(README_FILE, "mine"),
        ];
        let manifest = manifest_in(&earlier);

        let same = export(&manifest, &schemes, &earlier);
        assert_eq!(text(&same, MANIFEST_FILE).unwrap(), edited);
        assert_eq!(text(&same, README_FILE), None);

        let other_schemes = built_in_schemes(&["Tango Light", "Vintage"]);
        let changed = export(&manifest, &other_schemes, &earlier);
        assert!(text(&changed, MANIFEST_FILE).unwrap().contains(OWN_LAYOUT));
        let themes = json!([
            {
                "label": "Day",
                "uiTheme": "vs",
                "path": "./themes/tango-light-color-theme.json",
            },
            {
                "label": "Vintage",
                "uiTheme": "vs-dark",
                "path": "./themes/vintage-color-theme.json",
            },
        ]);
        assert_eq!(manifest_in(&changed).get(THEMES_PATH), Some(&themes));
    }

    #[test]
    fn a_theme_never_takes_over_the_label_of_one_that_is_gone() {
        for names in [["바다 Light", "하늘 Light"], ["Dark", "Dark+"]] {
            let schemes = names.map(|name| Scheme {
                name: name.into(),
                colors: built_in::fallback(),
            });
            let suggested = Manifest::suggested("Acme", &[]);
            let with_both = manifest_in(&export(&suggested, &schemes, &[]));
            let with_second = manifest_in(&export(&with_both, &schemes[1..], &[]));

            let themes = with_second.list(THEMES_PATH);
            let labels: Vec<_> = themes.iter().map(|theme| &theme["label"]).collect();
            assert_eq!(labels, [names[1]]);
        }
    }

    #[test]
    fn the_preview_is_linked_only_with_a_repository() {
        let schemes = built_in_schemes(&["CGA"]);
        let readme =
            |manifest: &Manifest| text(&export(manifest, &schemes, &[]), README_FILE).unwrap();

        let mut manifest = Manifest::suggested("![x](y.png)", &[]);
        assert!(!readme(&manifest).contains("!["));
        manifest.set(&["repository"], Some("https://example.com/acme.git".into()));
        assert!(readme(&manifest).contains("](preview.png)"));
    }
}
