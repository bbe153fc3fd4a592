//! Applies every fix that has one right answer.

use std::sync::Arc;

use super::check::{Context, check};
use super::problem::{Fix, Problem};
use crate::json::{self, Edit, Span};
use crate::terminal::load::{Cause, List};
use crate::terminal::{Fragment, FragmentFile, User, Version, merge};

/// One fix often uncovers the next. This many rounds end even a pair of fixes that undo each other.
const MAX_ROUNDS: usize = 64;

pub struct Repaired {
    pub file: FragmentFile,
    /// How many fixes went into it.
    pub fixes: usize,
}

/// The files after all certain fixes, again until none is left.
pub fn fix_all(files: &[FragmentFile], version: Version) -> Vec<Repaired> {
    let (mut files, mut counts) = (files.to_vec(), vec![0; files.len()]);
    for _ in 0..MAX_ROUNDS {
        let merged = merge(&files, &User::default(), version);
        let subjects = 0..files.len();
        let context = Context {
            files: &files,
            subjects,
            merged: &merged,
            user: None,
            previous: None,
            has_media: &|_, _| true,
        };
        let findings = check(&context);
        let mut is_done = true;
        for problems in findings.problems.chunk_by(|a, b| a.file == b.file) {
            let index = problems[0].file;
            if let Some((fragment, count)) = one_round(&files[index].fragment, problems) {
                (files[index].fragment, is_done) = (Arc::new(fragment), false);
                counts[index] += count;
            }
        }
        if is_done {
            break;
        }
    }
    files
        .into_iter()
        .zip(counts)
        .map(|(file, fixes)| Repaired { file, fixes })
        .collect()
}

fn one_round(fragment: &Fragment, problems: &[Problem]) -> Option<(Fragment, usize)> {
    if let Some(conversion) = problems
        .iter()
        .filter_map(Problem::certain_fix)
        .find(|fix| fix.converts)
    {
        return Some((conversion.applied_to(fragment), 1));
    }
    // Saving would convert the file, and here that loses something or changes a GUID.
    if fragment.damaged || !fragment.encoding.is_utf8() {
        return None;
    }
    let (fixed, count) = apply_all(fragment, problems.iter().filter_map(Problem::certain_fix))?;
    let usurpers = usurpers(fragment, &fixed);
    if usurpers.is_empty() {
        return Some((fixed, count));
    }
    let is_outside = |problem: &&Problem| {
        let next = usurpers.partition_point(|stub| stub.end() <= problem.span.start());
        usurpers
            .get(next)
            .is_none_or(|stub| !stub.covers(problem.span))
    };
    apply_all(
        fragment,
        problems
            .iter()
            .filter(is_outside)
            .filter_map(Problem::certain_fix),
    )
}

/// The dropped stubs that, once mended, would take the GUID of a later one that loads today.
fn usurpers(before: &Fragment, after: &Fragment) -> Vec<Span> {
    let Some(before) = before
        .as_loaded()
        .filter(|before| before.stubs.len() == after.stubs.len())
    else {
        return Vec::new();
    };
    let was =
        |node| Some(&before.stubs[after.index_around(List::Profiles, after.json.node(node))?]);
    let displacing = after.losses.iter().filter_map(|loss| match loss.cause {
        Cause::Repeats(first) if !was(loss.node)?.is_dropped => {
            Some(before.json.node(was(first)?.node).span())
        }
        _ => None,
    });
    let mut spans: Vec<_> = displacing.collect();
    spans.sort_by_key(|span| span.start());
    spans
}

/// Applies as many fixes as do not overlap.
fn apply_all<'a>(
    fragment: &Fragment,
    fixes: impl Iterator<Item = &'a Fix>,
) -> Option<(Fragment, usize)> {
    let (mut edits, mut count, mut free_from) = (Vec::<Edit>::new(), 0, 0);
    for own in fixes.map(|fix| fix.edits(fragment)) {
        if own
            .iter()
            .map(|edit| edit.span.start())
            .min()
            .is_some_and(|start| start >= free_from)
        {
            free_from = own
                .iter()
                .map(|edit| edit.span.end())
                .max()
                .unwrap_or(free_from);
            edits.extend(own);
            count += 1;
        }
    }
    let text = json::apply(fragment.json.text(), &edits);
    (text != fragment.json.text()).then(|| (fragment.with_text(text), count))
}

#[cfg(test)]
mod tests {
    use super::super::testing::Case;

    #[test]
    fn fixes_that_uncover_each_other_all_land_and_comments_stay() {
        let before = "{\n  // mine\n  'Name': 'A'\n  commandline: 'C:\\tools\\a.exe', # why\n  \"Opacity\": \"0.8\"\n}\n";
        let after = "{\n  \"profiles\": [\n    {\n      // mine\n      \"name\": \"A\",\n      \
                     \"commandline\": \"C:\\\\tools\\\\a.exe\", // why\n      \"opacity\": 80\n    }\n  ]\n}\n";
        assert_eq!(Case::file(before).all_fixed(), after);
    }

    #[test]
    fn a_dropped_stub_is_not_mended_into_the_place_of_one_that_loads() {
        let text = r#"{"profiles": [{"name": "A", "hidden": "true"}, {"name": "A"}, {"name": "B", "hidden": "true"}]}"#;
        assert_eq!(
            Case::file(text).all_fixed(),
            text.replace(r#""true"}]"#, "true}]")
        );
    }
}
