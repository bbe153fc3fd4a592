//! Which problems an author may choose not to hear of.

use super::problem::Severity;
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
