use crate::lint::problem::{Rule, Severity};
use crate::terminal::load::Misplacement;

pub static MISPLACED_FILE: Rule = Rule {
    code: "misplaced-file",
    severity: Severity::Error,
    summary: "Terminal never opens the file: it does not end in lower-case `.json`, lies outside or below its app \
              folder, or is in a package whose manifest does not declare it.",
    check: |check| {
        let Some(misplacement) = &check.context.files[check.file].misplacement else {
            return;
        };
        let cause = match misplacement {
            Misplacement::Extension => "its name must end in .json, in lower case. Rename it",
            Misplacement::InRoot => {
                r"it lies directly in Fragments. Move it into a folder named after the app, Fragments\<app>"
            }
            Misplacement::InSubfolder => {
                "it lies in a subfolder. Move it directly into the app's folder"
            }
            Misplacement::Undeclared(cause) => cause,
        };
        check.report(
            check.file_head(),
            format!("Terminal never reads this file: {cause}."),
        );
    },
};

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::testing::Case;

    #[test]
    fn only_lower_case_json_is_read() {
        for path in ["Acme/a.JSON", "Acme/a.jsonc", "Acme/a.json.txt"] {
            Case::profile("")
                .at(path)
                .fires(&MISPLACED_FILE, "lower case");
        }
        Case::profile("")
            .at("Acme/A.B.json")
            .is_fine_by(&MISPLACED_FILE);
    }
}
