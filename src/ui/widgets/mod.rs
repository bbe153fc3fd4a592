//! Controls that several panes share. Each has an accessible name.

pub mod basic;
pub mod code_editor;
pub mod color_editor;
mod editing;
pub mod field;
pub mod form;
pub mod icon;
pub mod plan;
pub mod scheme_card;
pub mod terminal;
pub mod value;

pub use basic::*;
