//! Colors and schemes: the science, the ways to make a scheme, and other terminals' formats.
//!
//! A color is stored as [`Rgb`], and changed by way of [`Lch`], where equal steps look equal. A
//! [`Scheme`] is a name and its [`Colors`], which hold one color for each of the twenty [`Slot`]s.
//!
//! File names in comments, such as `ColorScheme.cpp`, are those of Terminal's source at
//! <https://github.com/microsoft/terminal>.

mod apca;
pub mod built_in;
pub mod design;
pub mod formats;
pub mod generate;
mod lch;
mod notation;
pub mod readability;
mod rgb;
mod scheme;
pub mod vision;

pub use lch::Lch;
pub use rgb::{READABLE, Rgb};
pub use scheme::{Colors, Scheme, Slot, Tone};
