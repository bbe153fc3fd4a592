//! A profile's `environment`, where it does not do what it seems to.

use std::collections::HashMap;

use crate::json::Node;
use crate::lint::check::Check;
use crate::lint::problem::{Certainty, Severity};
use crate::lint::quote::{printable, quoted};
use crate::lint::rule::{Needs, Rule, Topic};
use crate::terminal::launch::{
    CommandLine, Launch, is_set_by_windows, mentions_variable, variables_in,
};
use crate::terminal::{Focus, catalog};

/// The object under a profile's `environment`, if Terminal accepts it.
fn environment_of<'a>(check: &Check<'a>, launch: Launch<'_>) -> Option<Node<'a>> {
    let layer = &launch.stub?.layer;
    let field = layer.field(&catalog::ENVIRONMENT, Focus::Focused)?;
    field.value.as_ref().map(|_| check.node(field.node))
}

pub static ODD_VARIABLE: Rule = Rule {
    code: "odd-variable",
    severity: Severity::Warning,
    topic: Topic::Commandline,
    needs: Needs::Tree,
    summary: "In `environment`: a `PATH` without `%PATH%`, an empty value, or two names that \
              differ only in letter case.",
    search: Some(odd_variable),
};

fn odd_variable(check: &mut Check<'_>) {
    for launch in check.fragment.launches() {
        let Some(environment) = environment_of(check, launch) else {
            continue;
        };
        let mut first_by_name = HashMap::new();
        for variable in environment.distinct_members() {
            let name = variable.key().to_uppercase();
            let first = *first_by_name.entry(name).or_insert(variable);
            if first.id() == variable.id() {
                report_odd_value(check, variable);
            } else {
                report_twin(check, variable, first);
            }
        }
    }
}

/// See `CascadiaSettings::_validateProfileEnvironmentVariables` in `CascadiaSettings.cpp`.
fn report_twin(check: &mut Check<'_>, variable: Node<'_>, first: Node<'_>) {
    let message = format!(
        "Terminal shows a warning at every start: {} and {} are one variable to Windows. Keep one.",
        quoted(&first.key()),
        quoted(&variable.key())
    );
    let problem = check.report(&ODD_VARIABLE, variable.head(), message);
    problem.offer_removal(variable);
}

/// A value replaces the inherited one, unless it is empty (`env::save_to_map` in
/// src/inc/til/env.h).
fn report_odd_value(check: &mut Check<'_>, variable: Node<'_>) {
    let name = variable.key();
    let value = variable.as_str().unwrap_or_default();
    if value.is_empty() {
        let message = format!(
            "Terminal ignores {}: an empty value neither sets a variable nor clears it. \
             Give it a value, or remove it.",
            quoted(&name)
        );
        let problem = check.report(&ODD_VARIABLE, variable.head(), message);
        problem.offer_removal(variable);
    } else if name.eq_ignore_ascii_case("PATH") && !mentions_variable(&value, "PATH") {
        let message = "This replaces the user's whole PATH, so that their commands are not found. \
                       Add ;%PATH% to keep it.";
        let is_inherited = |part: &str| {
            let spellings = ["", "$PATH", "${PATH}", "$env:PATH", "${env:PATH}"];
            spellings.iter().any(|it| it.eq_ignore_ascii_case(part))
        };
        let own = value.split(';').filter(|part| !is_inherited(part));
        let extended = own.chain(["%PATH%"]).collect::<Vec<_>>().join(";");
        let problem = check.report(&ODD_VARIABLE, variable.span(), message);
        problem.offer_value(Certainty::Guess, "Add ;%PATH%", variable, extended.into());
    }
}

pub static UNEXPANDED_VARIABLE: Rule = Rule {
    code: "unexpanded-variable",
    severity: Severity::Warning,
    topic: Topic::Commandline,
    needs: Needs::Tree,
    summary: "`commandline` or `startingDirectory` uses a variable that only the profile's own \
              `environment` sets. Terminal expands them from its own.",
    search: Some(unexpanded_variable),
};

fn unexpanded_variable(check: &mut Check<'_>) {
    for launch in check.fragment.launches() {
        let Some(environment) = environment_of(check, launch) else {
            continue;
        };
        let own = own_variables(environment);
        if let Some(node) = launch.commandline
            && let Some(text) = node.as_str()
        {
            let line = CommandLine::parse(&text);
            let read_once = if line.goes_through_cmd() {
                line.program
            } else {
                &text
            };
            report_unexpanded(check, node, read_once, &own);
        }
        if let Some(node) = launch.folder
            && let Some(text) = node.as_str()
        {
            report_unexpanded(check, node, &text, &own);
        }
    }
}

/// The values of the variables that nothing suggests the PC has already, by upper-case name.
fn own_variables(environment: Node<'_>) -> HashMap<String, String> {
    let mut own = HashMap::new();
    for variable in environment.members() {
        let name = variable.key();
        if let Some(value) = variable.as_str()
            && !is_set_by_windows(&name)
            && !mentions_variable(&value, &name)
        {
            own.insert(name.to_uppercase(), value.into_owned());
        }
    }
    own
}

/// Reports the first of `own` that is used in `part` of the string at `node`.
fn report_unexpanded(
    check: &mut Check<'_>,
    node: Node<'_>,
    part: &str,
    own: &HashMap<String, String>,
) {
    let with_value = |name: &str| Some((format!("%{name}%"), own.get(&name.to_uppercase())?));
    let Some((variable, value)) = variables_in(part).find_map(with_value) else {
        return;
    };
    let message = format!(
        "Terminal does not expand {} here: \"environment\" reaches only the program, once it \
         runs. Write the value out.",
        printable(&variable)
    );
    let value = value.clone();
    let problem = check.report(&UNEXPANDED_VARIABLE, node.span(), message);
    problem.offer(Certainty::Guess, "Write the value out", node, move |node| {
        let text = node.as_str().unwrap_or_default();
        vec![node.replace(&text.replace(&variable, &value).into())]
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::testing::Case;

    fn environment(members: &str) -> String {
        format!(r#""environment": {{{members}}}"#)
    }

    #[test]
    fn a_path_keeps_the_users() {
        for before in [r#""Path": «"D:/bin;"»"#, r#""Path": «"D:/bin;$env:Path"»"#] {
            Case::profile(&environment(before))
                .fires(&ODD_VARIABLE, "whole PATH")
                .guesses(&environment(r#""Path": "D:/bin;%PATH%""#));
        }
        Case::profile(&environment(r#""PATH": "%Path%;D:/bin""#)).is_fine_by(&ODD_VARIABLE);
    }

    #[test]
    fn twins_and_empty_values_are_named() {
        Case::profile(&environment(r#""Acme": "a", «"ACME"»: "b""#))
            .fires(&ODD_VARIABLE, "at every start")
            .guesses(&environment(r#""Acme": "a""#));
        Case::profile(&environment(r#"«"ACME"»: """#)).fires(&ODD_VARIABLE, "empty value");
    }

    #[test]
    fn the_profiles_own_variables_reach_only_its_program() {
        let members = |line: &str| {
            let variables = environment(r#""Acme": "D:/Acme", "TEMP": "D:/T""#);
            format!(r#""commandline": «"{line}"», {variables}"#)
        };
        Case::profile(&members("%ACME%/a.exe"))
            .fires(&UNEXPANDED_VARIABLE, "%ACME%")
            .guesses(&members("D:/Acme/a.exe"));
        for line in ["cmd /k %ACME%/a.exe", "a.exe %TEMP% %OTHER%"] {
            Case::profile(&members(line)).is_fine_by(&UNEXPANDED_VARIABLE);
        }
    }
}
