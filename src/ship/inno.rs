use super::template::fill;
use super::{Reach, subfolders, windows_parts};
use crate::terminal::Bundle;

pub fn include(bundle: &Bundle, reach: Reach) -> String {
    let root = reach.pick("{localappdata}", "{commonappdata}");
    let target = |folder: &str| {
        format!(
            r"{root}\Microsoft\Windows Terminal\Fragments\{}",
            with_constants(&format!("{}{folder}", bundle.app))
        )
    };
    let files = bundle.files.iter().map(|file| windows_parts(&file.path)).map(|(folder, name)| {
        let source = preprocessed(&format!("{folder}\\{name}"));
        format!(
            "Source: \"{{#TerminalFragmentSource}}{source}\"; DestDir: \"{}\"; DestName: \"{}\"; Flags: ignoreversion",
            target(&folder),
            with_constants(name)
        )
    });
    let folders = subfolders(bundle)
        .into_iter()
        .chain([String::new()])
        .map(|folder| format!("Type: dirifempty; Name: \"{}\"", target(&folder)));
    fill(
        include_str!("../../assets/export/fragment.iss"),
        &[
            ("WHO", reach.who()),
            ("FILES", &files.collect::<Vec<_>>().join("\n")),
            ("FOLDERS", &folders.collect::<Vec<_>>().join("\n")),
        ],
    )
}

/// Text for a parameter in which Setup expands `{constants}`.
fn with_constants(text: &str) -> String {
    preprocessed(&text.replace('{', "{{"))
}

/// The preprocessor takes any `{#` for a directive, so that `#` is written by one.
fn preprocessed(text: &str) -> String {
    text.replace("{#", "{{#'#'}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn braces_stay_text() {
        let script = include(&crate::ship::awkward_bundle(), Reach::PerUser);
        assert!(script.contains(r#"DestDir: "{localappdata}\Microsoft\Windows Terminal\Fragments\R&D's $TEMP {{app} ${{X} $(var.X)\art\$x""#), "{script}");
        assert!(!script.contains("{#y}"), "{script}");
    }
}
