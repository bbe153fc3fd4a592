//! Which problems an author may choose not to hear of.

use super::findings::{Collector, Findings};
use super::problem::{Problem, Severity};
use super::quote::quoted;
use super::rules::RULES;
use super::suggest::meant;

/// Why a code cannot be allowed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NotAllowable {
    #[error("no rule has the code {}. docs/rules.md lists them", quoted(.0))]
    Unknown(String),
    #[error("no rule has the code {}. Did you mean \"{meant}\"?", quoted(code))]
    Misspelled { code: String, meant: &'static str },
    #[error("\"{0}\" is an error, and only warnings and hints can be allowed")]
    Error(&'static str),
}

impl Findings {
    /// The findings as if the allowed problems had never been reported.
    ///
    /// `is_allowed` takes a file's index and a code.
    pub fn without(mut self, is_allowed: impl Fn(usize, &str) -> bool) -> Self {
        let is_dropped = |problem: &Problem| is_allowed(problem.file, problem.code);
        if !self.problems().iter().any(is_dropped) {
            return self;
        }
        let mut collector = Collector::default();
        for (file, rule) in std::mem::take(&mut self.unlisted) {
            if !is_allowed(file, rule.code) {
                collector.add_unlisted(file, rule);
            }
        }
        for problem in self.into_problems() {
            if !is_dropped(&problem) {
                collector.add(problem);
            }
        }
        collector.finish()
    }
}

/// One sentence on what the rule with this code finds.
pub fn summary_of(code: &str) -> Option<&'static str> {
    let rule = RULES.iter().find(|rule| rule.code == code)?;
    Some(rule.summary)
}

/// The code of a warning or hint, as its rule spells it.
pub fn allowable(code: &str) -> Result<&'static str, NotAllowable> {
    if let Some(rule) = RULES.iter().find(|rule| rule.code == code) {
        if rule.severity == Severity::Error {
            return Err(NotAllowable::Error(rule.code));
        }
        return Ok(rule.code);
    }
    match meant(code, RULES.iter().map(|rule| rule.code)) {
        Some((meant, _)) => Err(NotAllowable::Misspelled {
            code: code.into(),
            meant,
        }),
        None => Err(NotAllowable::Unknown(code.into())),
    }
}
