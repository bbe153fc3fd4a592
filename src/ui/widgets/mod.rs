//! Controls that know nothing of the app. Each has an accessible name.

mod buttons;
pub mod code_editor;
pub mod color_editor;
pub mod field;
mod focus;
mod layout;
mod menu;
pub mod panel;
pub mod scheme_card;
pub mod text;

pub use buttons::*;
pub use focus::*;
pub use layout::*;
pub use menu::*;
pub use text::*;
