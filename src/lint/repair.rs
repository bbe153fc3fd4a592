//! Applies every fix that has one right answer.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::check::{Context, check};
use super::findings::Findings;
use super::problem::Problem;
use crate::json::{self, Span};
use crate::picture::Content;
use crate::terminal::load::{Cause, List};
use crate::terminal::{Fragment, FragmentFile, User, Version, merge};

/// One fix often uncovers the next. This many rounds end even two fixes that undo each other.
const MOST_ROUNDS: usize = 64;

pub struct Repaired {
    pub file: FragmentFile,
    /// How many fixes went into it.
    pub fixes: usize,
}

/// One file after one round of fixes.
struct Round {
    fragment: Fragment,
    fixes: usize,
}

/// Applies the certain fixes and checks again, until none is left. Returns all files, in order.
///
/// What is `allowed` is as the author wants it.
pub fn fix_all(
    files: &[FragmentFile],
    version: Version,
    allowed: &BTreeSet<&str>,
) -> Vec<Repaired> {
    let mut files = files.to_vec();
    let mut fix_counts = vec![0; files.len()];
    for _ in 0..MOST_ROUNDS {
        let findings = check_alone(&files, version).without(|_, code| allowed.contains(code));
        let mut has_changed = false;
        for (index, file) in files.iter_mut().enumerate() {
            if let Some(round) = fix_once(&file.fragment, findings.in_file(index)) {
                file.fragment = Arc::new(round.fragment);
                fix_counts[index] += round.fixes;
                has_changed = true;
            }
        }
        if !has_changed {
            break;
        }
    }
    files
        .into_iter()
        .zip(fix_counts)
        .map(|(file, fixes)| Repaired { file, fixes })
        .collect()
}

/// No certain fix depends on a user, an earlier release or the files beside a fragment.
fn check_alone(files: &[FragmentFile], version: Version) -> Findings {
    check(&Context {
        files,
        subjects: 0..files.len(),
        merged: &merge(files, &User::default(), version),
        user: None,
        previous: None,
        content_of: &|_, _| Some(Content::Other),
        is_for_list: false,
    })
}

/// Returns `None` if there is nothing to change.
fn fix_once(fragment: &Fragment, problems: &[Problem]) -> Option<Round> {
    let mut certain_fixes = problems.iter().filter_map(Problem::certain_fix);
    if let Some(conversion) = certain_fixes.find(|fix| fix.converts) {
        return Some(Round {
            fragment: conversion.applied_to(fragment),
            fixes: 1,
        });
    }
    // Any other fix would be saved as UTF-8 too, and that conversion is not certain here.
    if fragment.damaged || !fragment.encoding.is_utf8() {
        return None;
    }
    let round = apply_certain_fixes(fragment, problems.iter())?;
    let usurpers = usurpers(fragment, &round.fragment);
    if usurpers.is_empty() {
        return Some(round);
    }
    let elsewhere = problems
        .iter()
        .filter(|problem| !any_covers(&usurpers, problem.span));
    apply_certain_fixes(fragment, elsewhere)
}

/// The dropped stubs that, once mended, would take the GUID of a later one that loads today.
///
/// Mending one would swap the profile that users have for another. Both fragments are in UTF-8,
/// so each has only one reading. The spans are in `before`, sorted.
fn usurpers(before: &Fragment, after: &Fragment) -> Vec<Span> {
    // With as many stubs as before, each has kept its index.
    if !before.is_sound() || before.stubs.len() != after.stubs.len() {
        return Vec::new();
    }
    let as_it_was = |node| {
        let index = after.index_around(List::Profiles, after.json.node(node))?;
        before.stubs.get(index)
    };
    let mut spans = Vec::new();
    for loss in &after.losses {
        if let Cause::Repeats(first) = loss.cause
            && as_it_was(loss.node).is_some_and(|displaced| !displaced.is_dropped)
            && let Some(usurper) = as_it_was(first)
        {
            spans.push(before.json.node(usurper.node).span());
        }
    }
    spans.sort_unstable();
    spans
}

fn any_covers(sorted: &[Span], span: Span) -> bool {
    let next = sorted.partition_point(|candidate| candidate.end() <= span.start());
    sorted.get(next).is_some_and(|next| next.covers(span))
}

/// Goes through the text once. A fix that overlaps an earlier one waits for the next round.
fn apply_certain_fixes<'a>(
    fragment: &Fragment,
    problems: impl Iterator<Item = &'a Problem>,
) -> Option<Round> {
    let mut all_edits = Vec::new();
    let mut fixes = 0;
    let mut edited_up_to = 0;
    for fix in problems.filter_map(Problem::certain_fix) {
        let edits = fix.edits(fragment);
        if edits.is_empty() || edits.iter().any(|edit| edit.span.start() < edited_up_to) {
            continue;
        }
        for edit in edits {
            edited_up_to = edited_up_to.max(edit.span.end());
            all_edits.push(edit);
        }
        fixes += 1;
    }
    if all_edits.is_empty() {
        return None;
    }
    let text = json::apply(fragment.json.text(), &all_edits);
    if text == fragment.json.text() {
        return None;
    }
    Some(Round {
        fragment: fragment.with_text(text),
        fixes,
    })
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::Case;

    #[test]
    fn fixes_that_uncover_each_other_all_land_and_comments_stay() {
        let before = r#"{
  // mine
  'Name': 'A'
  commandline: 'C:\tools\a.exe', # why
  "Opacity": "0.8"
}
"#;
        let after = r#"{
  "profiles": [
    {
      // mine
      "name": "A",
      "commandline": "C:\\tools\\a.exe", // why
      "opacity": 80
    }
  ]
}
"#;
        assert_eq!(Case::file(before).all_fixed(), after);
    }

    #[test]
    fn a_dropped_stub_is_not_mended_into_the_place_of_one_that_loads() {
        let before = r#"{"profiles": [
            {"name": "A", "hidden": "true"}, {"name": "A"}, {"name": "B", "hidden": "false"}
        ]}"#;
        let after = before.replace(r#""false""#, "false");
        assert_eq!(Case::file(before).all_fixed(), after);
    }
}
