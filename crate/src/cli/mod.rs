//! The `rela` command: arguments, files, threads and the terminal. Each subcommand has a module.

mod arguments;
mod check;
mod completions;
mod diff;
mod error;
mod explain;
mod files;
mod folders;
mod inputs;
mod paths;
mod progress;
mod spool;
mod text;
mod threads;

use std::io::Write;
use std::process::ExitCode;

use clap::Parser;

use self::arguments::{Arguments, Command};
use self::error::CommandError;
use crate::report::{Note, phrases};

pub fn main() -> ExitCode {
    // The first thread's stack is the system's choice, and may be small.
    match std::thread::Builder::new().stack_size(threads::STACK_BYTES).spawn(run) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(_) => run(),
    }
}

fn run() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Check(options) => check::run(&options),
        Command::Diff(options) => diff::run(&options),
        Command::Paths(options) => paths::run(&options),
        Command::Explain { spec, file } => explain::run(&spec.or(file).unwrap_or_default()),
        Command::Completions { shell } => completions::run(shell),
    };
    let message = match outcome {
        Ok(status) => return status,
        Err(CommandError::Refused { spec, refusal }) => {
            text::annotate(&Note::new(*refusal, &spec.text), &spec, text::has_colour(&std::io::stderr()))
        }
        Err(error) => format!("error: {}\n", phrases::inert(&error.to_string())),
    };
    let _ = std::io::stderr().write_all(message.as_bytes());
    ExitCode::from(2)
}
