//! The integration tests, linked as one binary.

mod cases;
mod cli;
mod code_pages;
mod export;
mod fuzz;
mod install;
mod installers;
mod jsoncpp;
mod limits;
mod model;
mod project;
mod properties;
mod repository;
mod slips;
mod support;
mod templates;
#[cfg(feature = "gui")]
mod window;
mod workspace;
