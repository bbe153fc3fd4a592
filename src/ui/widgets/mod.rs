//! Controls that know nothing of the app. Each has an accessible name.

mod browse;
mod buttons;
mod clipboard_menu;
pub mod code_editor;
pub mod color_editor;
pub mod field;
mod focus;
mod focus_keeper;
mod layout;
mod list_filter;
mod menu;
pub mod panel;
mod patches;
pub mod scheme_card;
mod tab_order;
pub mod text;

pub use browse::*;
pub use buttons::*;
pub use focus::*;
pub use focus_keeper::*;
pub use layout::*;
pub use list_filter::*;
pub use menu::*;
pub use patches::*;
pub use tab_order::*;
pub use text::*;
