//! Schemes that hide what people type in PowerShell.

use crate::color::Colors;
use crate::color::readability::{FaintText, VISIBLE, faint_in_powershell};
use crate::json::Node;
use crate::lint::check::Check;
use crate::lint::problem::{Certainty, Severity};
use crate::lint::quote::quoted;
use crate::lint::rule::{Needs, Rule, Topic};
use crate::terminal::load::LoadedScheme;
use crate::words::{listed, ratio};

pub static INVISIBLE_IN_POWERSHELL: Rule = Rule {
    code: "invisible-in-powershell",
    severity: Severity::Hint,
    topic: Topic::Schemes,
    needs: Needs::Tree,
    summary: "A color in which PowerShell draws what is typed has less than 1.5:1 on the \
              background.",
    search: Some(invisible_in_powershell),
};

/// One background can hide several colors, so a scheme gets one problem, at the first of them.
fn invisible_in_powershell(check: &mut Check<'_>) {
    for entry in check.sound_schemes() {
        let mut invisible = invisible_texts(&entry.scheme.colors);
        if let Some(first) = invisible.next()
            && !check.count_if_unlisted(&INVISIBLE_IN_POWERSHELL)
        {
            let other_keys: Vec<_> = invisible.map(|text| text.slot.key()).collect();
            report(check, entry, first, &other_keys);
        }
    }
}

fn invisible_texts(colors: &Colors) -> impl Iterator<Item = FaintText> {
    faint_in_powershell(colors).filter(|text| text.contrast < VISIBLE)
}

fn report(check: &mut Check<'_>, entry: &LoadedScheme, first: FaintText, other_keys: &[&str]) {
    let key = first.slot.key();
    let mut message = format!(
        "In PowerShell, {} are all but invisible: {key} has {} on the background of {}. \
         Aim for 3.0:1",
        first.what,
        ratio(first.contrast),
        quoted(&entry.scheme.name),
    );
    let mut title = "Raise it to 3.0:1";
    if !other_keys.is_empty() {
        message += ", also for ";
        message += &listed(other_keys);
        title = "Raise them to 3.0:1";
    }
    message.push('.');

    let scheme = check.node(entry.node);
    let span = scheme.get(key).map_or(scheme.head(), Node::span);
    let colors = entry.scheme.colors;
    let problem = check.report(&INVISIBLE_IN_POWERSHELL, span, message);
    problem.offer(Certainty::Guess, title, scheme, move |scheme| {
        let mut edits = Vec::new();
        for text in invisible_texts(&colors) {
            if let Some(member) = scheme.get(text.slot.key()) {
                edits.push(member.replace(&text.mended(&colors).into()));
            }
        }
        edits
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

    #[test]
    fn several_hidden_colors_are_one_problem_with_one_fix() {
        let with = |color: &str| {
            let text = scheme("A").replacen("\"#5A6374\"", &format!("«\"{color}\"»"), 1);
            text.replacen(r##""cyan":"#56B6C2""##, &format!(r#""cyan":"{color}""#), 1)
        };
        Case::list("schemes", &with("#303030"))
            .fires(&INVISIBLE_IN_POWERSHELL, "Aim for 3.0:1, also for cyan.")
            .guesses(&with("#757575"));
    }
}
