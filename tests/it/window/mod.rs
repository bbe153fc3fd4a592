//! The window, driven by role and label as a person does.

mod access;
mod driver;
mod merge;
mod profiles;
mod random;
mod safety;
mod schemes;
mod shipping;
mod trying;
