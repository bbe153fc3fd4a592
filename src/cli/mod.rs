//! `fragment-cli`: arguments in, text out.

mod args;
mod check;
mod edit;
mod encoding;
mod fix;
mod import;
mod merge;
mod output;
mod ship;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use self::args::{Args, CliCommand};
use self::output::{Failure, Outcome, Output};
use crate::terminal::{Guid, schema};

pub fn main() -> ExitCode {
    let mut output = Output::new();
    let outcome = run(Args::parse().command, &mut output);
    output.finish(outcome)
}

fn run(command: CliCommand, output: &mut Output) -> Result<Outcome, Failure> {
    match command {
        CliCommand::Check(args) => return check::run(&args, output),
        CliCommand::Merge(args) => return merge::run(&args, output),
        CliCommand::Fix(args) => return fix::run(&args, output),
        CliCommand::Import(args) => return import::run(&args, output),
        CliCommand::Install(args) => return ship::install(&args, output),
        CliCommand::Uninstall(args) => return ship::uninstall(&args, output),
        CliCommand::Export(args) => return ship::export(&args, output),
        CliCommand::Guid { name, app, .. } => output.line(match app {
            Some(app) => Guid::for_fragment(&app, &name),
            None => Guid::for_generated(&name),
        }),
        CliCommand::Schema { terminal } => output.json(&schema(terminal.version)),
        CliCommand::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Args::command(), "fragment-cli", &mut script);
            output.line(String::from_utf8_lossy(&script).trim_end());
        }
    }
    Ok(Outcome::Fine)
}
