//! An include file for Inno Setup that installs a bundle, and removes its folders again.

use super::template::fill;
use super::{Reach, subfolders, windows_parts};
use crate::ship::Bundle;

const TEMPLATE: &str = include_str!("../../assets/export/fragment.iss");

/// The text of `fragment.iss`.
pub fn include(bundle: &Bundle, reach: Reach) -> String {
    let root = reach.pick("{localappdata}", "{commonappdata}");
    let destination = |subfolder: &str| {
        let folder = escape_constants(&format!("{}{subfolder}", bundle.app));
        format!(r"{root}\Microsoft\Windows Terminal\Fragments\{folder}")
    };

    let mut files = Vec::new();
    for file in &bundle.files {
        let (subfolder, name) = windows_parts(&file.path);
        let source = escape_directives(&format!(r"{subfolder}\{name}"));
        let parameters = [
            format!(r#"Source: "{{#TerminalFragmentSource}}{source}""#),
            format!(r#"DestDir: "{}""#, destination(&subfolder)),
            format!(r#"DestName: "{}""#, escape_constants(name)),
            "Flags: ignoreversion".to_owned(),
        ];
        files.push(parameters.join("; "));
    }

    // Only an empty folder is removed, so the app's own comes after its subfolders.
    let removal =
        |subfolder: &str| format!(r#"Type: dirifempty; Name: "{}""#, destination(subfolder));
    let mut folders = Vec::new();
    for subfolder in subfolders(bundle) {
        folders.push(removal(&subfolder));
    }
    folders.push(removal(""));

    fill(
        TEMPLATE,
        &[
            ("WHO", reach.who()),
            ("FILES", &files.join("\n")),
            ("FOLDERS", &folders.join("\n")),
        ],
    )
}

/// Escapes `text` for a parameter in which Setup expands `{constants}`.
fn escape_constants(text: &str) -> String {
    escape_directives(&text.replace('{', "{{"))
}

/// Escapes `text` for the preprocessor, which takes any `{#` for the start of a directive.
///
/// It has no escape for that, so the `#` is written by a directive of its own.
fn escape_directives(text: &str) -> String {
    text.replace("{#", "{{#'#'}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn braces_stay_text() {
        let script = include(&crate::ship::awkward_bundle(), Reach::PerUser);
        let destination = concat!(
            r#"DestDir: "{localappdata}\Microsoft\Windows Terminal\Fragments\"#,
            r#"R&D's $TEMP {{app} ${{X} $(var.X)\art\$x""#,
        );
        assert!(script.contains(destination), "{script}");
        assert!(!script.contains("{#y}"), "{script}");
    }
}
