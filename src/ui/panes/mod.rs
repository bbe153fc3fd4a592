//! The parts of the window. Each is a small struct of its own state with a `ui` method, or a
//! function if it keeps nothing between frames.

pub mod action;
pub mod bars;
pub mod export;
pub mod file;
pub mod guids;
mod header;
pub mod media;
mod media_field;
pub mod menus;
pub mod merge;
pub mod outline;
pub mod preview;
pub mod problems;
pub mod profile;
pub mod scheme;
pub mod start;
mod versions;
