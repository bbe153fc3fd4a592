//! Schemes that hide what people type in PowerShell.

use crate::color::readability::{FaintText, VISIBLE, faint_in_powershell};
use crate::lint::check::Check;
use crate::lint::problem::{Certainty, Severity};
use crate::lint::quote::quoted;
use crate::lint::rule::{Needs, Rule, Topic};
use crate::terminal::load::LoadedScheme;
use crate::words::ratio;

pub static INVISIBLE_IN_POWERSHELL: Rule = Rule {
    code: "invisible-in-powershell",
    severity: Severity::Hint,
    topic: Topic::Schemes,
    needs: Needs::Tree,
    summary: "A color in which PowerShell draws what is typed has less than 1.5:1 on the \
              background.",
    search: Some(invisible_in_powershell),
};

fn invisible_in_powershell(check: &mut Check<'_>) {
    for entry in check.sound_schemes() {
        for text in faint_in_powershell(&entry.scheme.colors) {
            if text.contrast < VISIBLE {
                report(check, entry, text);
            }
        }
    }
}

fn report(check: &mut Check<'_>, entry: &LoadedScheme, text: FaintText) {
    let key = text.slot.key();
    let scheme = check.node(entry.node);
    let Some(member) = scheme.get(key) else {
        return;
    };
    let message = format!(
        "In PowerShell, {} are all but invisible: {key} has {} on the background of {}. \
         Aim for 3.0:1.",
        text.what,
        ratio(text.contrast),
        quoted(&entry.scheme.name),
    );
    let colors = entry.scheme.colors;
    let problem = check.report(&INVISIBLE_IN_POWERSHELL, member.span(), message);
    let title = "Raise it to 3.0:1";
    problem.offer(Certainty::Guess, title, scheme, move |scheme| {
        scheme.set(&[key], &text.mended(&colors).into())
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::testing::{Case, scheme};

    #[test]
    fn only_a_color_that_powershell_uses_and_hides_is_a_hint() {
        let with = |color| scheme("A").replacen("\"#5A6374\"", &format!("«\"{color}\"»"), 1);
        Case::list("schemes", &with("#303030"))
            .fires(&INVISIBLE_IN_POWERSHELL, "parameters and operators")
            .guesses(&with("#757575"));
        // Its black is the background's own color.
        Case::list("schemes", &scheme("A")).is_fine_by(&INVISIBLE_IN_POWERSHELL);
    }
}
