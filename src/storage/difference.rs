//! Compares the author's text with what another program made of the same file.

use std::time::Duration;

use similar::{ChangeTag, TextDiff, TextMerge};

use crate::document::File;
use crate::terminal::Fragment;

/// After this long the comparison settles for a longer answer.
const PATIENCE: Duration = Duration::from_secs(1);
/// How many equal lines are shown around each change.
const CONTEXT: usize = 2;
/// The three-way merge has no deadline, and its worst case grows with the square of the changes.
const MOST_LINES_TO_MERGE: usize = 5_000;

/// The lines in which two texts differ, with a few around them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    pub lines: Vec<DifferenceLine>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DifferenceLine {
    pub origin: LineOrigin,
    /// From 1, in the text that has the line, and in the author's if both do.
    pub number: usize,
    /// Without its line end.
    pub text: String,
}

/// Which text has a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineOrigin {
    Both,
    Mine,
    Theirs,
}

impl Difference {
    pub fn between(mine: &str, theirs: &str) -> Self {
        // A change of line ends alone would hide the real difference behind every line.
        let mine = mine.replace("\r\n", "\n");
        let theirs = theirs.replace("\r\n", "\n");
        let diff = TextDiff::configure()
            .timeout(PATIENCE)
            .diff_lines(&mine, &theirs);
        let mut lines = Vec::new();
        for operation in diff.grouped_ops(CONTEXT).iter().flatten() {
            for change in diff.iter_changes(operation) {
                let origin = match change.tag() {
                    ChangeTag::Equal => LineOrigin::Both,
                    ChangeTag::Delete => LineOrigin::Mine,
                    ChangeTag::Insert => LineOrigin::Theirs,
                };
                let index = change
                    .old_index()
                    .or(change.new_index())
                    .unwrap_or_default();
                lines.push(DifferenceLine {
                    origin,
                    number: index + 1,
                    text: change.value().trim_end_matches(['\r', '\n']).into(),
                });
            }
        }
        Self { lines }
    }
}

/// The file with both the author's changes and `theirs`, if they touch different lines and the
/// result is sound JSON.
pub fn merge_both(file: &File, theirs: &Fragment) -> Option<Fragment> {
    let saved = file.saved()?.json.text();
    for text in [file.text(), theirs.json.text()] {
        if Difference::between(saved, text).lines.len() > MOST_LINES_TO_MERGE {
            return None;
        }
    }
    let merge = TextMerge::from_lines(saved, file.text(), theirs.json.text());
    if merge.is_conflicted() {
        return None;
    }
    let merged = theirs.with_text(merge.to_string());
    if !merged.json.faults().is_empty() {
        return None;
    }
    Some(merged)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_changed_lines_and_their_neighbors_are_listed() {
        let difference =
            Difference::between("1\n2\n3\n4\nmine\n", "1\r\n2\r\n3\r\n4\r\ntheirs\r\n");
        let lines: Vec<_> = difference
            .lines
            .iter()
            .map(|line| (line.origin, line.number, line.text.as_str()))
            .collect();
        assert_eq!(
            lines,
            [
                (LineOrigin::Both, 3, "3"),
                (LineOrigin::Both, 4, "4"),
                (LineOrigin::Mine, 5, "mine"),
                (LineOrigin::Theirs, 5, "theirs"),
            ]
        );
    }
}
