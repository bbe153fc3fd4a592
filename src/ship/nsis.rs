//! An include file for NSIS, with one macro that installs a bundle and one that removes it.

use super::template::fill;
use super::{Reach, subfolders, windows_parts};
use crate::ship::Bundle;

const TEMPLATE: &str = include_str!("../../assets/export/fragment.nsh");

/// A dollar sign that the preprocessor produces only after it has looked for `${…}`.
const DOLLAR: &str = "${U+24}";

/// The text of `fragment.nsh`. In the lines made here, `$0` holds the app's folder.
pub fn include(bundle: &Bundle, reach: Reach) -> String {
    let mut install = Vec::new();
    let mut uninstall = Vec::new();
    for file in &bundle.files {
        let (subfolder, name) = windows_parts(&file.path);
        // The source is read at compile time, so only the preprocessor sees its dollar signs.
        let source = format!(r"{subfolder}\{name}").replace('$', DOLLAR);
        let source = format!("${{TERMINAL_FRAGMENT_SOURCE}}{source}");
        let subfolder = escape_variables(&subfolder);
        let name = escape_variables(name);
        install.push(format!(r#"  SetOutPath "$0{subfolder}""#));
        install.push(format!(r#"  File "/oname={name}" "{source}""#));
        uninstall.push(format!(r#"  Delete "$0{subfolder}\{name}""#));
    }
    for subfolder in subfolders(bundle) {
        uninstall.push(format!(r#"  RMDir "$0{}""#, escape_variables(&subfolder)));
    }

    fill(
        TEMPLATE,
        &[
            ("WHO", reach.who()),
            ("VARIABLE", reach.pick("LOCALAPPDATA", "ProgramData")),
            ("APP", &escape_variables(bundle.app.as_str())),
            ("INSTALL", &install.join("\n")),
            ("UNINSTALL", &uninstall.join("\n")),
        ],
    )
}

/// Escapes `text` for a string in which the installer expands `$variables` when it runs.
///
/// Quotes need no escape, since Windows allows none in a file's name.
fn escape_variables(text: &str) -> String {
    // `$$` is the usual escape, but it would still let the preprocessor see `${X}` or `$%X%`, and
    // `$\` starts an escape of its own. A final `$` may meet a backslash in the script.
    let has_special_pair = ["${", "$%", r"$\"].iter().any(|pair| text.contains(pair));
    if has_special_pair || text.ends_with('$') {
        text.replace('$', &DOLLAR.repeat(2))
    } else {
        text.replace('$', "$$")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dollars_stay_text() {
        assert_eq!(escape_variables("R&D's $TEMP {app}"), "R&D's $$TEMP {app}");

        let script = include(&crate::ship::awkward_bundle(), Reach::PerMachine);
        assert!(script.contains("ProgramData"), "{script}");
        assert!(!script.contains("${X}"), "{script}");
        let removals = "RMDir \"$0\\art\\$$x\"\n  RMDir \"$0\\art\"\n  RMDir \"$0\"";
        assert!(script.contains(removals), "{script}");
    }
}
