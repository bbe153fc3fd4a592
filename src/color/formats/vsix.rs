//! A packaged VS Code extension: a zip archive, whose manifest lists its themes.

use super::common::{Archive, Descriptor, ImportError, SchemeDraft, Source};
use super::vscode::{self, path_beside};
use crate::color::Tone;
use crate::json::Node;

pub static DESCRIPTOR: Descriptor = Descriptor {
    label: "VS Code extension",
    endings: &["vsix"],
    precedence: 115,
    read,
    writer: None,
};

const MANIFEST: &str = "extension/package.json";

fn read(source: &Source<'_>) -> Result<Vec<SchemeDraft>, ImportError> {
    if !source.is_zip() {
        return Ok(Vec::new());
    }
    let archive = Archive::open(source.bytes);
    let archive = archive.ok_or_else(|| broken("its list of files is missing".into()))?;
    let Some(bytes) = archive.file(MANIFEST) else {
        return Ok(Vec::new());
    };
    let manifest = Source::new(&bytes, &|_| None);
    let root = manifest.json();
    let themes = root.and_then(|root| root.get_path(&["contributes", "themes"]));

    let mut drafts = Vec::new();
    for theme in themes.into_iter().flat_map(Node::children) {
        // A TextMate theme has no colors for the terminal.
        if let Some(path) = theme
            .get_str("path")
            .filter(|path| !path.ends_with(".tmTheme"))
        {
            drafts.extend(read_theme(&archive, &path_beside(MANIFEST, &path), theme)?);
        }
    }
    Ok(drafts)
}

fn broken(cause: String) -> ImportError {
    ImportError::BrokenSyntax {
        syntax: "archive",
        cause,
    }
}

/// The theme at `path`, which has this `entry` in the manifest.
fn read_theme(
    archive: &Archive<'_>,
    path: &str,
    entry: Node<'_>,
) -> Result<Option<SchemeDraft>, ImportError> {
    let unreadable = || broken(format!("the theme {path:?} could not be read"));
    let bytes = archive.file(path).ok_or_else(unreadable)?;
    let neighbors = |other: &str| archive.file(&path_beside(path, other));
    let source = Source::new(&bytes, &neighbors);
    source.json().ok_or_else(unreadable)?;

    let tone = match entry.get_str("uiTheme").as_deref() {
        Some("vs" | "hc-light") => Tone::Light,
        _ => Tone::Dark,
    };
    let mut draft = vscode::read_theme(&source, tone)?.into_iter().next();
    // `%key%` stands for a translation.
    let label = entry
        .get_str("label")
        .filter(|label| !label.starts_with('%'));
    if let Some(draft) = &mut draft
        && let Some(name) = label.or_else(|| entry.get_str("id"))
    {
        draft.name = Some(name.into());
    }
    Ok(draft)
}

#[cfg(test)]
mod tests {
    use crate::color::formats::import;

    /// Its manifest is stored. Its theme is deflated, and includes `../base.json`.
    const EXTENSION: &[u8] = include_bytes!("../../../tests/dawn.vsix");

    #[test]
    fn each_listed_theme_is_read_with_what_it_includes() {
        let imported = import(EXTENSION, "x").unwrap().remove(0);
        assert_eq!(imported.scheme.name, "Dawn");
        assert_eq!(imported.hex("red"), "#CC0000");
    }

    #[test]
    fn a_damaged_archive_never_gives_other_colors() {
        let sound = import(EXTENSION, "x").unwrap();
        for index in 0..EXTENSION.len() {
            let mut damaged = EXTENSION.to_vec();
            damaged[index] ^= 0xFF;
            if let Ok(imported) = import(&damaged, "x") {
                assert_eq!(imported, sound);
            }
        }
        let cut_short = import(&EXTENSION[..200], "x").unwrap_err();
        assert!(cut_short.to_string().starts_with("its archive is broken"));
    }
}
