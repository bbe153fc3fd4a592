//! Placeholders for a folder that nobody will fill in.

use std::ops::Range;

use crate::json::Node;
use crate::lint::check::Check;
use crate::lint::problem::{Certainty, Severity};
use crate::lint::quote::quoted;
use crate::lint::rule::{Needs, Rule, Topic};
use crate::terminal::load::{FragmentKind, Site};
use crate::terminal::placeholder::{self, Lookalike, Occurrence};

pub static UNFILLED_PLACEHOLDER: Rule = Rule {
    code: "unfilled-placeholder",
    severity: Severity::Warning,
    topic: Topic::Portability,
    needs: Needs::Text,
    summary: "`${app.dir}` or `${fragment.dir}` stands where nothing fills it in: in a root, a \
              package or a WSL template.",
    search: Some(unfilled_placeholder),
};

fn unfilled_placeholder(check: &mut Check<'_>) {
    let Some(cure) = why_unfilled(check) else {
        return;
    };
    for Occurrence { span, placeholder } in placeholder::occurrences(check.json) {
        let message = format!("Terminal takes {placeholder} as it is written: {cure}.");
        check.report(&UNFILLED_PLACEHOLDER, span, message);
    }
}

/// `None` for a file that is still to be installed.
fn why_unfilled(check: &Check<'_>) -> Option<&'static str> {
    if check.fragment.kind == FragmentKind::Wsl {
        return Some("WSL fills no folder in. Use a path that every PC has");
    }
    match check.context.files[check.file].site {
        Site::Repository => None,
        Site::Root => Some(
            "this copy was not filled in. Keep the template outside Fragments, and install it \
             from there",
        ),
        Site::Package => Some(
            "a package cannot fill it in. Start the program by its execution alias, and name \
             media by a relative path",
        ),
    }
}

pub static FOREIGN_PLACEHOLDER: Rule = Rule {
    code: "foreign-placeholder",
    severity: Severity::Warning,
    topic: Topic::Portability,
    needs: Needs::Tree,
    summary: "A string has another tool's name for the install folder, such as `{app}`, \
              `$INSTDIR` or `[INSTALLFOLDER]`, or a misspelled placeholder.",
    search: Some(foreign_placeholder),
};

fn foreign_placeholder(check: &mut Check<'_>) {
    if !Lookalike::may_be_in(check.json) {
        return;
    }
    for node in check.json.nodes() {
        let Some(text) = node.as_str() else {
            continue;
        };
        let found = Lookalike::all_in(&text);
        if !found.is_empty() {
            report_lookalikes(check, node, &text, &found);
        }
    }
}

fn report_lookalikes(
    check: &mut Check<'_>,
    node: Node<'_>,
    text: &str,
    found: &[(Range<usize>, Lookalike)],
) {
    let (range, Lookalike { meant, tool }) = found[0].clone();
    let written = quoted(&text[range]);
    let cause = match tool {
        Some(tool) => format!("{tool} expands it in its own script, and not in this file"),
        None => "it is no placeholder".into(),
    };
    let message = format!(
        "Terminal takes {written} as it is written: {cause}. \
         Write {meant} in the fragment's source, and installing fills the folder in."
    );
    let is_fillable = why_unfilled(check).is_none();
    let problem = check.report(&FOREIGN_PLACEHOLDER, node.span(), message);
    if is_fillable {
        // The author's own installer may be replacing it today.
        let mended = with_placeholders(text, found);
        problem.offer_value(
            Certainty::Guess,
            format!("Write {meant}"),
            node,
            mended.into(),
        );
    }
}

fn with_placeholders(text: &str, found: &[(Range<usize>, Lookalike)]) -> String {
    let mut mended = String::new();
    let mut copied = 0;
    for (range, lookalike) in found {
        mended += &text[copied..range.start];
        mended += lookalike.meant.as_str();
        copied = range.end;
        // A folder of WiX's ends in a backslash, so a name can follow it at once.
        if text[range.clone()].ends_with(']') && text[copied..].starts_with(char::is_alphanumeric) {
            mended.push('\\');
        }
    }
    mended + &text[copied..]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::json::string::quote;
    use crate::lint::testing::Case;

    #[test]
    fn a_placeholder_is_unfilled_only_where_terminal_reads_it() {
        let case = || Case::profile(r#""startingDirectory": "«${app.dir}»\\work""#);
        case().is_fine_by(&UNFILLED_PLACEHOLDER);
        case()
            .site(Site::Root)
            .fires(&UNFILLED_PLACEHOLDER, "outside Fragments");
        case()
            .site(Site::Package)
            .fires(&UNFILLED_PLACEHOLDER, "execution alias");
    }

    #[test]
    fn another_tools_name_becomes_the_placeholder() {
        let icon = |text| format!("\"icon\": «{}»", quote(text));
        for (before, mention) in [
            (r"{app}\a.ico", "Inno Setup"),
            (r"$INSTDIR\a.ico", "NSIS"),
            (r"[INSTALLFOLDER]\a.ico", "WiX"),
            ("[INSTALLDIR]a.ico", "WiX"),
            (r"${AppDir}\a.ico", "no placeholder"),
        ] {
            Case::profile(&icon(before))
                .fires(&FOREIGN_PLACEHOLDER, mention)
                .guesses(&icon(r"${app.dir}\a.ico"));
        }
    }

    #[test]
    fn text_that_only_resembles_one_is_left_alone() {
        for title in [
            "{app} shell",
            "$INSTDIRS",
            "[INSTALL]",
            "${app}",
            "${app.dir}",
        ] {
            Case::profile(&format!("\"tabTitle\": {}", quote(title)))
                .is_fine_by(&FOREIGN_PLACEHOLDER);
        }
    }
}
