use super::template::fill;
use super::{Reach, subfolders, windows_parts};
use crate::terminal::Bundle;

/// A dollar sign that the preprocessor produces only after it has looked for `${…}`.
const DOLLAR: &str = "${U+24}";

pub fn include(bundle: &Bundle, reach: Reach) -> String {
    let (mut install, mut uninstall) = (Vec::new(), Vec::new());
    for (folder, name) in bundle.files.iter().map(|file| windows_parts(&file.path)) {
        let source = format!("{folder}\\{name}").replace('$', DOLLAR);
        let (folder, name) = (at_run_time(&folder), at_run_time(name));
        install.push(format!(
            "  SetOutPath \"$0{folder}\"\n  File \"/oname={name}\" \"${{TERMINAL_FRAGMENT_SOURCE}}{source}\""
        ));
        uninstall.push(format!("  Delete \"$0{folder}\\{name}\""));
    }
    uninstall.extend(
        subfolders(bundle)
            .iter()
            .map(|folder| format!("  RMDir \"$0{}\"", at_run_time(folder))),
    );
    fill(
        include_str!("../../assets/export/fragment.nsh"),
        &[
            ("WHO", reach.who()),
            ("VARIABLE", reach.pick("LOCALAPPDATA", "ProgramData")),
            ("APP", &at_run_time(bundle.app.as_str())),
            ("INSTALL", &install.join("\n")),
            ("UNINSTALL", &uninstall.join("\n")),
        ],
    )
}

/// Text for a string in which the installer expands variables. Windows allows no quotes in a name.
fn at_run_time(text: &str) -> String {
    // `$$` alone would still let the preprocessor see `${X}` or `$%X%`, and `$\` starts an escape.
    let is_plain =
        !["${", "$%", "$\\"].iter().any(|risky| text.contains(risky)) && !text.ends_with('$');
    text.replace(
        '$',
        &if is_plain {
            "$$".into()
        } else {
            DOLLAR.repeat(2)
        },
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dollars_stay_text() {
        assert_eq!(at_run_time("R&D's $TEMP {app}"), "R&D's $$TEMP {app}");
        let script = include(&crate::ship::awkward_bundle(), Reach::PerMachine);
        assert!(
            script.contains("ProgramData") && !script.contains("${X}"),
            "{script}"
        );
        assert!(
            script.contains("RMDir \"$0\\art\\$$x\"\n  RMDir \"$0\\art\"\n  RMDir \"$0\""),
            "{script}"
        );
    }
}
