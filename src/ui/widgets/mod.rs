//! Controls that several panes share. Each has an accessible name.

mod buttons;
pub mod code_editor;
pub mod color_editor;
pub mod difference;
mod editing;
pub mod field;
mod focus;
pub mod form;
pub mod icon;
mod layout;
mod menu;
pub mod panel;
pub mod plan;
mod rows;
pub mod scheme_card;
pub mod terminal;
pub mod text;
pub mod value;
pub mod writing;

pub use buttons::*;
pub use focus::*;
pub use layout::*;
pub use menu::*;
pub use text::*;
