//! What WSL refuses, overwrites or leaves behind of a distribution's profile template.

use crate::json::{Edit, Kind, Node, Span};
use crate::lint::check::Check;
use crate::lint::problem::{Certainty, Problem, Severity};
use crate::lint::quote::quoted;
use crate::lint::rule::{Needs, Rule, Topic};
use crate::terminal::MediaPath;
use crate::terminal::load::wsl::{self, FragmentKind, Rejection};

pub static WSL_REJECTS: Rule = Rule {
    code: "wsl-rejects",
    severity: Severity::Error,
    topic: Topic::Syntax,
    needs: Needs::Tree,
    summary: "WSL makes no profile of a template: it is not strict JSON, `profiles` is \
              no list, or an entry `updates` a profile other than the distribution's.",
    search: Some(wsl_rejects),
};

fn wsl_rejects(check: &mut Check<'_>) {
    // What not even Terminal's lenient reader takes has a problem of its own.
    if check.fragment.kind != FragmentKind::Wsl || !check.json.faults().is_empty() {
        return;
    }
    let Some(root) = check.json.root() else {
        return;
    };
    let has_comments = report_comments(check);
    let has_trailing_commas = report_trailing_commas(check);
    let is_explained = has_comments || has_trailing_commas;
    match wsl::complete(check.json.text(), &check.fragment.source) {
        Ok(_) => report_other_updates(check),
        Err(Rejection::NotStrictJson(error)) if !is_explained => report_strictness(check, &error),
        Err(Rejection::NoProfileList) => report_no_list(check, root),
        // The loader loses an entry that is no object, and so it has its error.
        Err(Rejection::NotStrictJson(_) | Rejection::EntryIsNoObject) => {}
    }
}

fn reject<'a>(check: &'a mut Check<'_>, span: Span, cause: &str) -> &'a mut Problem {
    let message = format!("WSL makes no profile of this template: {cause}.");
    check.report(&WSL_REJECTS, span, message)
}

/// Returns whether there are any.
fn report_comments(check: &mut Check<'_>) -> bool {
    let json = check.json;
    let comments = json.comments_in(Span::new(0, json.text().len()));
    for &comment in comments {
        let before = json.text()[..comment.start()].trim_end();
        let removal = Edit::delete(Span::new(before.len(), comment.end()));
        let problem = reject(check, comment, "it takes no comments. Remove this one");
        problem.offer_edit(Certainty::Guess, "Remove it", removal);
    }
    !comments.is_empty()
}

/// Returns whether there are any.
fn report_trailing_commas(check: &mut Check<'_>) -> bool {
    let mut has_any = false;
    for node in check.json.nodes() {
        if let Some(comma) = node.last_child().and_then(Node::comma) {
            has_any = true;
            let problem = reject(check, comma, "it takes no trailing comma. Remove this one");
            problem.offer_edit(Certainty::Certain, "Remove the comma", Edit::delete(comma));
        }
    }
    has_any
}

/// Such as `+1`, a raw tab in a string, or text after the root.
fn report_strictness(check: &mut Check<'_>, error: &serde_json::Error) {
    let json = check.json;
    let lines = json.text().split_inclusive('\n');
    let line_start: usize = lines
        .take(error.line().saturating_sub(1))
        .map(str::len)
        .sum();
    let offset = line_start + error.column().saturating_sub(1);
    let node = json.node_at(offset);
    let span = match node {
        Some(node) if node.is(Kind::Object) || node.is(Kind::List) => node.head(),
        Some(node) => node.span(),
        None => json.after_root().unwrap_or_else(|| check.file_head()),
    };
    let cause = "it takes only strict JSON, and this is not. Write it as the standard does";
    reject(check, span, cause);
}

fn report_no_list(check: &mut Check<'_>, root: Node<'_>) {
    let cause = "\"profiles\" must be a list, such as [{}]";
    match root.get("profiles") {
        Some(profiles) if check.losses().any(|loss| loss.node == profiles.id()) => {}
        Some(profiles) => {
            let problem = reject(check, profiles.head(), cause);
            if let Some(list) = profiles.get("list")
                && profiles.members().count() == 1
            {
                let edit = Edit::replace(profiles.span(), list.source());
                problem.offer_edit(Certainty::Guess, "Use the list itself", edit);
            }
        }
        // A file with nothing in it, or with no object, has an error already.
        None if check.fragment.is_empty() => {}
        None => _ = reject(check, root.head(), cause),
    }
}

fn report_other_updates(check: &mut Check<'_>) {
    let distribution = &check.fragment.source;
    let generated = wsl::generated_guid(distribution);
    for stub in &check.fragment.stubs {
        if stub.updates.is_some()
            && let Some(updates) = check.node(stub.node).get("updates")
            && updates.as_str().as_deref() != Some(&generated)
        {
            let message = format!(
                "WSL gives this update the distribution's own GUID and command line, so it \
                 clashes with the profile. It leaves alone only \"{generated}\", which comes from \
                 the name {}. Remove the entry, or give the distribution's name as the app's.",
                quoted(distribution)
            );
            let entry = check.node(stub.node);
            let problem = check.report(&WSL_REJECTS, updates.span(), message);
            problem.offer_removal(entry);
        }
    }
}

pub static WSL_IGNORES: Rule = Rule {
    code: "wsl-ignores",
    severity: Severity::Warning,
    topic: Topic::UnreadKeys,
    needs: Needs::Tree,
    summary: "A WSL template sets a key that WSL overwrites, or names a file beside it, which WSL \
              does not copy.",
    search: Some(wsl_ignores),
};

fn wsl_ignores(check: &mut Check<'_>) {
    if check.fragment.kind != FragmentKind::Wsl {
        return;
    }
    for stub in &check.fragment.stubs {
        if stub.is_update() {
            continue;
        }
        for member in check.node(stub.node).distinct_members() {
            if wsl::OWN_KEYS.contains(&member.key().as_ref()) {
                report_overwritten(check, member);
            }
        }
    }
    for media in &check.fragment.media {
        if let MediaPath::Relative(path) | MediaPath::Web(path) = &media.path
            && check.fragment.version >= MediaPath::LOCAL_SINCE
        {
            let message = format!(
                "Terminal does not find {}: WSL copies only the template to Windows. \
                 Remove it, or use a path that every PC has.",
                quoted(path.as_str())
            );
            check.report(&WSL_IGNORES, check.node(media.node).span(), message);
        }
    }
}

fn report_overwritten(check: &mut Check<'_>, member: Node<'_>) {
    let key = member.key();
    let cure = match key.as_ref() {
        "name" => "Set defaultName under [oobe] in /etc/wsl-distribution.conf",
        "icon" => "Set icon under [shortcut] in /etc/wsl-distribution.conf",
        _ => "Remove it",
    };
    let message = format!("WSL overwrites \"{key}\" with its own. {cure}.");
    let problem = check.report(&WSL_IGNORES, member.head(), message);
    problem.offer_removal(member);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::testing::Case;

    fn template(text: &str) -> Case {
        Case::file(text).kind(FragmentKind::Wsl)
    }

    #[test]
    fn a_template_needs_no_name_guid_or_command_line() {
        let hiding = format!(
            r#"{{"updates": "{}", "hidden": true}}"#,
            wsl::generated_guid("Acme")
        );
        for entries in [
            "{}",
            r#"{"colorScheme": "Campbell"}"#,
            &format!("{hiding}, {{}}"),
        ] {
            let problems = template(&format!(r#"{{"profiles": [{entries}]}}"#)).problems();
            let codes: Vec<_> = problems.iter().map(|problem| problem.code).collect();
            assert_eq!(codes, [""; 0], "{entries}");
        }
    }

    #[test]
    fn only_strict_json_is_read() {
        template(r#"{"profiles": [{}«,»]}"#)
            .fires(&WSL_REJECTS, "trailing comma")
            .fixes_to(r#"{"profiles": [{}]}"#);
        template("{\n  «// mine»\n  \"profiles\": [{}]}")
            .fires(&WSL_REJECTS, "no comments")
            .guesses("{\n  \"profiles\": [{}]}");
        template("{\"profiles\": [\n{\"opacity\": «080»}]}").fires(&WSL_REJECTS, "strict JSON");
    }

    #[test]
    fn a_code_page_is_an_error_and_not_merely_garbled() {
        let case = template(r#"{"profiles": [{"tabTitle": "Café"}]}"#);
        let problems = case.in_code_page(encoding_rs::WINDOWS_1252).problems();
        let codes: Vec<_> = problems.iter().map(|problem| problem.code).collect();
        assert_eq!(codes, ["wrong-encoding"]);
    }

    #[test]
    fn profiles_must_be_a_list() {
        template(r#"{«"profiles"»: {"list": [{}]}}"#)
            .fires(&WSL_REJECTS, "must be a list")
            .guesses(r#"{"profiles": [{}]}"#);
    }

    #[test]
    fn an_update_of_another_profile_is_not_left_alone() {
        let other = wsl::generated_guid("Ubuntu");
        template(&format!(
            r#"{{"profiles": [{{"updates": «"{other}"»}}, {{}}]}}"#
        ))
        .fires(&WSL_REJECTS, &wsl::generated_guid("Acme"));
    }

    #[test]
    fn an_overwritten_key_is_not_judged_otherwise() {
        for member in [r#"«"guid"»: 5"#, r#"«"icon"»: "missing.png""#] {
            template(&format!(r#"{{"profiles": [{{{member}}}]}}"#))
                .fires(&WSL_IGNORES, "overwrites")
                .guesses(r#"{"profiles": [{}]}"#);
        }
        template(r#"{"profiles": [{"backgroundImage": «"a.png"»}]}"#)
            .media("a.png")
            .fires(&WSL_IGNORES, "copies only the template");
    }
}
