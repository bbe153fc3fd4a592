//! Problems and their fixes. Errors put the loader's account into words; warnings and hints are rules over its result.

mod check;
mod problem;
mod repair;
mod rules;
mod spelling;
#[cfg(test)]
mod testing;

pub use check::{Context, Findings, check};
pub use problem::{Fix, Problem, Severity, printable};
pub use repair::fix_all;
pub use rules::{describe_fault, in_utf8, is_about_upgrade};
