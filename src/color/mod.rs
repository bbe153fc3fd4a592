//! Colors and schemes: the science, the ways to make one, and other terminals' formats.

pub mod built_in;
pub mod design;
pub mod formats;
pub mod generate;
mod lch;
mod notation;
mod rgb;
mod scheme;
pub mod vision;

pub use lch::Lch;
pub use rgb::{READABLE, Rgb};
pub use scheme::{Colors, Scheme, Slot, Tone};
