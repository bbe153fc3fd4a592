//! Problems and their fixes.
//!
//! [`check`] runs every rule over some files and returns their [`Findings`]. A problem comes about
//! in one of two ways:
//!
//! - The loader has recorded that Terminal drops something. `losses` hands each such loss to the
//!   function that puts it into words.
//! - A rule searches the text, the loaded fragment or the merge for it.
//!
//! The rules lie in `rules`, each with its fix and its tests. No rule file imports another: what
//! several need lies in the modules here. [`fix_all`] applies the fixes that are certain.
//!
//! A C++ file that a comment names is Terminal's, in `src/cascadia/TerminalSettingsModel`.

mod allow;
mod check;
mod correction;
#[cfg(test)]
mod damaged;
mod edits;
mod escapes;
mod faults;
mod findings;
mod lookups;
mod losses;
mod overview;
mod problem;
#[cfg(test)]
mod properties;
mod quote;
mod repair;
mod role;
mod rule;
mod rules;
mod suggest;
#[cfg(test)]
mod testing;
mod unread;
mod user_folder;

pub use allow::{allowable, summary_of};
pub use check::{Context, check, check_upgrade};
pub use faults::describe_fault;
pub use findings::Findings;
pub use overview::ProblemCount;
pub use problem::{Certainty, Fix, Problem, Severity};
pub use quote::{is_printable_ascii, printable};
pub use repair::fix_all;
