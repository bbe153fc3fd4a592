//! Applies every fix that has one right answer.

use std::sync::Arc;

use super::check::{Context, check};
use super::problem::{Fix, Problem};
use crate::json::{self, Edit};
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
        let findings = check(&Context {
            files: &files,
            subjects,
            merged: &merged,
            user: None,
            previous: None,
            has_media: &|_, _| true,
        });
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
    files.into_iter().zip(counts).map(|(file, fixes)| Repaired { file, fixes }).collect()
}

/// Applies as many fixes as do not overlap.
fn one_round(fragment: &Fragment, problems: &[Problem]) -> Option<(Fragment, usize)> {
    let fixes: Vec<&Fix> = problems.iter().filter_map(Problem::certain_fix).collect();
    if let Some(conversion) = fixes.iter().find(|fix| fix.converts) {
        return Some((conversion.applied_to(fragment), 1));
    }
    // Saving would convert the file, and here that loses something or changes a GUID.
    if fragment.damaged || !fragment.encoding.is_utf8() {
        return None;
    }
    let (mut edits, mut count, mut free_from) = (Vec::<Edit>::new(), 0, 0);
    for own in fixes.iter().map(|fix| fix.edits(fragment)) {
        if own.iter().map(|edit| edit.span.start()).min().is_some_and(|start| start >= free_from) {
            free_from = own.iter().map(|edit| edit.span.end()).max().unwrap_or(free_from);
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
        let before =
            "{\n  // mine\n  'Name': 'A'\n  commandline: 'C:\\tools\\a.exe', # why\n  \"Opacity\": \"0.8\"\n}\n";
        let after = "{\n  \"profiles\": [\n    {\n      // mine\n      \"name\": \"A\",\n      \
                     \"commandline\": \"C:\\\\tools\\\\a.exe\", // why\n      \"opacity\": 80\n    }\n  ]\n}\n";
        assert_eq!(Case::file(before).all_fixed(), after);
    }
}
