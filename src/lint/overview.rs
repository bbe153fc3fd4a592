//! What the window asks of all the problems in every frame, worked out once.

use super::problem::{Problem, Severity};

/// The order in which problems are listed, and their counts. Indexes are into the problems.
#[derive(Clone, Default)]
pub struct Overview {
    /// The worst come first, and within a severity the order of the text stays.
    pub by_severity: Vec<usize>,
    /// The hints that no edit clears. They are not among the others.
    pub up_to_the_pc: Vec<usize>,
    /// How many have a fix that may be applied unasked.
    pub fixable: usize,
    /// By the file's index, as far as the last file that has a problem.
    by_file: Vec<ProblemCount>,
}

/// How many errors and warnings some problems hold. Hints do not count.
#[derive(Clone, Copy, Default)]
pub struct ProblemCount {
    pub count: usize,
    pub worst: Option<Severity>,
}

impl Overview {
    pub(super) fn of(problems: &[Problem]) -> Self {
        let mut overview = Self::default();
        for (index, problem) in problems.iter().enumerate() {
            if problem.is_up_to_the_pc() {
                overview.up_to_the_pc.push(index);
            } else {
                overview.by_severity.push(index);
            }
            if problem.certain_fix().is_some() {
                overview.fixable += 1;
            }
            if overview.by_file.len() <= problem.file {
                overview
                    .by_file
                    .resize(problem.file + 1, ProblemCount::default());
            }
            overview.by_file[problem.file].add(problem.severity);
        }
        overview
            .by_severity
            .sort_by_key(|&index| problems[index].severity);
        overview
    }

    pub fn count_in(&self, file: usize) -> ProblemCount {
        self.by_file.get(file).copied().unwrap_or_default()
    }
}

impl ProblemCount {
    pub fn of(problems: &[Problem]) -> Self {
        let mut counted = Self::default();
        for problem in problems {
            counted.add(problem.severity);
        }
        counted
    }

    fn add(&mut self, severity: Severity) {
        if severity == Severity::Hint {
            return;
        }
        self.count += 1;
        self.worst = Some(self.worst.map_or(severity, |worst| worst.min(severity)));
    }
}
