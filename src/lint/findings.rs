//! All that one check found, and the limits on how much that can be.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use foldhash::{HashMap, HashMapExt};

use super::overview::Overview;
use super::problem::{Problem, Severity};
use super::rule::Rule;
use crate::json::{MAX_RECORDS, Span};
use crate::words::counted;

/// The problems of the files that were checked.
///
/// Every problem is counted. Of one code in one file, the first [`MAX_RECORDS`] are kept, to be
/// marked in the text and fixed. The first [`Self::MOST_SHOWN`] of those are worth listing.
#[derive(Clone, Default)]
pub struct Findings {
    problems: Vec<Problem>,
    /// The file and the rule of each problem that was not put into words, since nobody lists it.
    pub(super) unlisted: Vec<(usize, &'static Rule)>,
    counts: BTreeMap<Severity, usize>,
    overview: OnceLock<Overview>,
}

impl Findings {
    /// How many problems of one code are listed for one file.
    pub const MOST_SHOWN: usize = 100;

    /// By file, then by where they start, then by their rule's rank.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    pub fn into_problems(self) -> Vec<Problem> {
        self.problems
    }

    /// The problems to list.
    pub fn shown(&self) -> impl Iterator<Item = &Problem> {
        self.numbered()
            .filter(|&(earlier, _)| earlier < Self::MOST_SHOWN)
            .map(|(_, problem)| problem)
    }

    /// Each problem, after the number of earlier ones that have its code and its file.
    pub fn numbered(&self) -> impl Iterator<Item = (usize, &Problem)> {
        let mut counts = HashMap::new();
        self.problems.iter().map(move |problem| {
            let count = counts.entry((problem.file, problem.code)).or_insert(0);
            let earlier = *count;
            *count += 1;
            (earlier, problem)
        })
    }

    pub fn overview(&self) -> &Overview {
        self.overview.get_or_init(|| Overview::of(&self.problems))
    }

    /// How many problems have a fix that may be applied unasked.
    pub fn fixable(&self) -> usize {
        self.overview().fixable
    }

    /// Counts the files from `first`, for findings that have no problem in a file before that.
    pub fn count_files_from(&mut self, first: usize) {
        for problem in &mut self.problems {
            problem.file -= first;
        }
        self.overview.take();
    }

    /// Moves or drops problems, which must stay in order. The totals remain those of the check.
    pub fn retain_mut(&mut self, keep: impl FnMut(&mut Problem) -> bool) {
        self.problems.retain_mut(keep);
        self.overview.take();
    }

    pub fn total(&self) -> usize {
        self.counts.values().sum()
    }

    pub fn count(&self, severity: Severity) -> usize {
        self.counts.get(&severity).copied().unwrap_or_default()
    }

    /// Such as "1 error, 0 warnings, 2 hints".
    pub fn summary(&self) -> String {
        [Severity::Error, Severity::Warning, Severity::Hint]
            .map(|severity| counted(self.count(severity), &severity.to_string()))
            .join(", ")
    }

    pub fn in_file(&self, file: usize) -> &[Problem] {
        let start = self.count_before(file, 0);
        let end = self.count_before(file + 1, 0);
        &self.problems[start..end]
    }

    /// The problems that start within `span`.
    pub fn within(&self, file: usize, span: Span) -> &[Problem] {
        let start = self.count_before(file, span.start());
        let end = self.count_before(file, span.end());
        &self.problems[start..end]
    }

    fn count_before(&self, file: usize, offset: usize) -> usize {
        self.problems
            .partition_point(|problem| (problem.file, problem.span.start()) < (file, offset))
    }
}

/// Gathers [`Findings`], one file after another.
#[derive(Default)]
pub(super) struct Collector {
    findings: Findings,
    tallies: BTreeMap<&'static str, Tally>,
    /// The latest problem past the limit. Its rule can still offer fixes for it, to no effect.
    discarded: Option<Problem>,
}

/// How often one code was reported.
#[derive(Default)]
struct Tally {
    total: usize,
    latest_file: usize,
    in_latest_file: usize,
}

impl Collector {
    pub fn add(&mut self, problem: Problem) -> &mut Problem {
        *self.findings.counts.entry(problem.severity).or_default() += 1;
        let tally = self.tallies.entry(problem.code).or_default();
        if tally.latest_file != problem.file {
            tally.latest_file = problem.file;
            tally.in_latest_file = 0;
        }
        tally.total += 1;
        tally.in_latest_file += 1;
        if tally.in_latest_file > MAX_RECORDS {
            return self.discarded.insert(problem);
        }
        self.findings.problems.push_mut(problem)
    }

    pub fn add_unlisted(&mut self, file: usize, rule: &'static Rule) {
        *self.findings.counts.entry(rule.severity).or_default() += 1;
        self.findings.unlisted.push((file, rule));
    }

    /// Whether `file`, which is the latest, has all the problems of this code that are listed.
    pub fn is_list_full(&self, file: usize, code: &str) -> bool {
        self.tallies.get(code).is_some_and(|tally| {
            tally.latest_file == file && tally.in_latest_file >= Findings::MOST_SHOWN
        })
    }

    /// The problems of `file`, which is the latest.
    pub fn in_file(&mut self, file: usize) -> &mut [Problem] {
        let problems = &mut self.findings.problems;
        let start = problems.partition_point(|problem| problem.file < file);
        &mut problems[start..]
    }

    /// How many problems of this code were added, in all files.
    pub fn total(&self, code: &str) -> usize {
        self.tallies.get(code).map_or(0, |tally| tally.total)
    }

    pub fn finish(mut self) -> Findings {
        let place = |problem: &Problem| (problem.file, problem.span.start());
        // The sort is stable, so one rule's problems at one place stay in the order of reporting.
        self.findings.problems.sort_by(|a, b| {
            let by_place = place(a).cmp(&place(b));
            by_place.then_with(|| a.rule.rank().cmp(&b.rule.rank()))
        });
        self.findings
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::rules::RULES;
    use crate::lint::testing::Case;

    #[test]
    fn findings_can_be_shared_between_threads() {
        fn assert_shareable<T: Send + Sync>() {}
        assert_shareable::<Findings>();
    }

    #[test]
    fn a_flood_is_counted_whole_and_crowds_out_no_other_file() {
        let mut collector = Collector::default();
        for (file, count) in [(0, MAX_RECORDS + 5), (1, 3)] {
            for offset in 0..count {
                collector.add(Problem::new(
                    RULES[0],
                    file,
                    Span::at(offset),
                    String::new(),
                ));
            }
        }
        let findings = collector.finish();
        assert_eq!(findings.total(), MAX_RECORDS + 8);
        assert_eq!(findings.in_file(0).len(), MAX_RECORDS);
        assert_eq!(findings.in_file(1).len(), 3);
        assert_eq!(findings.shown().count(), Findings::MOST_SHOWN + 3);
    }

    #[test]
    fn problems_at_one_place_are_ordered_by_topic() {
        let problems = Case::list("schemes", "{}").problems();
        let codes: Vec<_> = problems.iter().map(|problem| problem.code).collect();
        assert_eq!(codes, ["missing-name", "missing-color"]);
    }
}
