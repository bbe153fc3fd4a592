//! `fragment-cli`: arguments in, text out.

mod args;
mod check;
mod edit;
mod encoding;
mod export_flags;
mod fix;
mod import;
mod merge;
mod output;
mod report;
mod ship;
mod wildcards;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use self::args::{Args, CliCommand};
use self::output::{Failure, Outcome, Output, is_obeyed};
use crate::terminal::{Guid, schema};

pub fn main() -> ExitCode {
    let mut output = Output::new();
    let outcome = parse().and_then(|command| run(command, &mut output));
    output.finish(outcome)
}

fn parse() -> Result<CliCommand, Failure> {
    let mut command = match Args::try_parse() {
        Ok(args) => args.command,
        Err(error) => {
            // The message quotes the argument, which may be a file's name from a wildcard.
            let mut arguments = std::env::args_os();
            if !arguments.any(|argument| argument.to_string_lossy().contains(is_obeyed)) {
                error.exit();
            }
            let message = error.render().to_string();
            let first_line = message.lines().next().unwrap_or_default();
            return Err(Failure::Usage(
                first_line.trim_start_matches("error: ").into(),
            ));
        }
    };
    if cfg!(windows) {
        wildcards::expand_in(&mut command)?;
    }
    Ok(command)
}

fn run(command: CliCommand, output: &mut Output) -> Result<Outcome, Failure> {
    match command {
        CliCommand::Check(args) => return check::run(&args, output),
        CliCommand::Merge(args) => return merge::run(&args, output),
        CliCommand::Fix(args) => return fix::run(&args, output),
        CliCommand::Import(args) => return import::run(&args, output),
        CliCommand::Install(args) => return ship::install(&args, output),
        CliCommand::Uninstall(args) => return ship::uninstall(&args, output),
        CliCommand::Export(args) => return ship::export(args, output),
        CliCommand::Guid { name, app, .. } => output.line(match app {
            Some(app) => Guid::for_fragment(&app, &name),
            None => Guid::for_generated(&name),
        }),
        CliCommand::Schema { terminal } => output.json(&schema(terminal.version)),
        CliCommand::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Args::command(), "fragment-cli", &mut script);
            output.raw(String::from_utf8_lossy(&script).trim_end());
        }
    }
    Ok(Outcome::Fine)
}
