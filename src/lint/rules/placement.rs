//! Files that Terminal never opens.

use crate::lint::check::Check;
use crate::lint::problem::Severity;
use crate::lint::rule::{Needs, Rule, Topic};
use crate::terminal::load::Misplacement;

pub static MISPLACED_FILE: Rule = Rule {
    code: "misplaced-file",
    severity: Severity::Error,
    topic: Topic::Placement,
    needs: Needs::Text,
    summary: "Terminal never opens the file: it does not end in lower-case `.json`, lies outside \
              or below its app folder, or is in a package whose manifest does not declare it.",
    search: Some(misplaced_file),
};

fn misplaced_file(check: &mut Check<'_>) {
    let Some(misplacement) = &check.context.files[check.file].misplacement else {
        return;
    };
    let cause = match misplacement {
        Misplacement::Extension => "its name must end in .json, in lower case. Rename it",
        Misplacement::InRoot => {
            "it lies directly in Fragments. \
             Move it into a folder named after the app, Fragments\\<app>"
        }
        Misplacement::InSubfolder => {
            "it lies in a subfolder. Move it directly into the app's folder"
        }
        Misplacement::Undeclared(cause) => cause,
    };
    let mut message = format!("Terminal never reads this file: {cause}.");
    if matches!(
        misplacement,
        Misplacement::InRoot | Misplacement::Undeclared(_)
    ) {
        message += " If this is the source of a package that is laid out when it is built, \
                    leave it, and name the app with --app.";
    }
    check.report(&MISPLACED_FILE, check.file_head(), message);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::testing::Case;

    #[test]
    fn only_lower_case_json_is_read() {
        let at = |path| Case::file(r#"«{»"profiles": [{"name": "A"}]}"#).at(path);
        for path in ["Acme/a.JSON", "Acme/a.jsonc", "Acme/a.json.txt"] {
            at(path).fires(&MISPLACED_FILE, "lower case");
        }
        at("Acme/A.B.json").is_fine_by(&MISPLACED_FILE);
    }
}
