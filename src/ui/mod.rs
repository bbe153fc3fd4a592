//! The window. Panes read a [`view::View`] and ask for changes; only the app makes them.

mod app;
mod command;
mod dialogs;
mod editor;
mod fonts;
mod job;
mod launch;
mod panes;
mod parts;
mod pictures;
mod request;
mod screen;
mod theme;
mod this_pc;
mod view;
mod watcher;
mod widgets;

pub use app::{App, Setup};
pub use command::Command;
pub use launch::main;
