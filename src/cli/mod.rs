//! `fragment-cli`: arguments in, text out.

mod args;
mod check;
mod edit;
mod fix;
mod import;
mod merge;
mod output;
mod ship;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use self::args::{Args, Command};
use self::output::{Failure, Outcome, Output};
use crate::terminal::{Guid, schema};

pub fn main() -> ExitCode {
    let mut output = Output::new();
    let outcome = run(Args::parse().command, &mut output);
    output.finish(outcome)
}

fn run(command: Command, output: &mut Output) -> Result<Outcome, Failure> {
    match command {
        Command::Check(args) => return check::run(&args, output),
        Command::Merge(args) => return merge::run(&args, output),
        Command::Fix(args) => return fix::run(&args, output),
        Command::Import(args) => return import::run(&args, output),
        Command::Install(args) => return ship::install(&args, output),
        Command::Uninstall(args) => return ship::uninstall(&args, output),
        Command::Export(args) => return ship::export(&args, output),
        Command::Guid { name, app, .. } => output.line(match app {
            Some(app) => Guid::for_fragment(&app, &name),
            None => Guid::for_generated(&name),
        }),
        Command::Schema { terminal } => output.json(&schema(terminal.version)),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Args::command(), "fragment-cli", &mut script);
            output.line(String::from_utf8_lossy(&script).trim_end());
        }
    }
    Ok(Outcome::Fine)
}
