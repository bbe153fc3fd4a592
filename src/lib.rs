//! Checks and merges Windows Terminal JSON fragments exactly as Terminal loads them.
//!
//! This is the library under the `fragment-studio` window and `fragment-cli`. All that is
//! documented here keeps working in later releases.
//!
//! ```no_run
//! use fragment_studio::{Options, Severity, check};
//!
//! let problems = check(&["Fragments/Acme"], &Options::default())?;
//! for problem in problems.iter().filter(|problem| problem.severity == Severity::Error) {
//!     println!("{}:{}: {}", problem.file.display(), problem.line, problem.message);
//! }
//! # Ok::<(), fragment_studio::Error>(())
//! ```

// Much of the core is there for the window.
#![cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]

mod analysis;
mod api;
#[doc(hidden)]
pub mod cli;
mod color;
mod document;
mod inputs;
mod json;
mod lint;
mod picture;
mod ship;
mod storage;
mod terminal;
#[cfg(test)]
mod testing;
#[cfg(feature = "gui")]
#[doc(hidden)]
pub mod ui;
#[cfg(test)]
mod verdicts;
mod words;
mod workspace;

pub use api::{
    Error, ImportedScheme, Merge, MergedAction, MergedProfile, MergedScheme, MergedSetting,
    Options, Problem, check, import_schemes, merge,
};
pub use lint::Severity;
pub use terminal::{Guid, GuidError, UnknownVersion, Version};

/// What the tests and benchmarks reach for. None of it is promised.
#[doc(hidden)]
pub mod internal {
    pub use crate::color::formats::{Format, import};
    pub use crate::document::{
        Change, Created, Direction, Document, File, FileId, Gesture, ItemId, ProjectChange, Refusal,
    };
    pub use crate::json::{Edit, Json, Kind, Node, Span, apply, decode};
    pub use crate::storage::{
        Destination, Error, Home, Journal, NewMedia, OutsideChange, Places, Preferences,
        Recoverable, SaveKind, SyncState, merge_both,
    };
    pub use crate::terminal::LocalPath;
    pub use crate::terminal::load::List;
    pub use crate::terminal::{Fragment, catalog};
    pub use crate::workspace::Workspace;
}
