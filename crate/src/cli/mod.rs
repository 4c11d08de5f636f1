//! The `rela` command: arguments, files, threads and the terminal.

mod arguments;
mod check;
mod files;
mod progress;
mod spool;
mod text;
mod workers;

use std::io::Write;
use std::process::ExitCode;

use clap::Parser;

use self::arguments::{Arguments, Command};
use crate::report::{Note, Verdict, phrases};
use crate::rir;
use crate::syntax::Diagnostic;

/// Why there is no report.
enum Failure {
    Spec(Box<Diagnostic>),
    Other(String),
}

impl From<Diagnostic> for Failure {
    fn from(error: Diagnostic) -> Self {
        Self::Spec(Box::new(error))
    }
}

impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Self {
        Self::Other(format!("cannot write the report: {error}"))
    }
}

/// A spec's text, and what to call it.
#[derive(Default)]
struct Spec {
    name: String,
    text: String,
}

pub fn main() -> ExitCode {
    let mut spec = Spec::default();
    let outcome = match Arguments::parse().command {
        Command::Check(options) => check::run(&options, &mut spec),
        Command::Explain { spec: flag, file } => explain(flag.or(file).unwrap_or_default().as_path(), &mut spec),
    };
    let message = match outcome {
        Ok(Verdict::Pass) => return ExitCode::SUCCESS,
        Ok(Verdict::Fail) => return ExitCode::from(1),
        Ok(Verdict::Inconclusive) => return ExitCode::from(2),
        Err(Failure::Spec(error)) => {
            text::annotate(&Note::new(*error, &spec.text), &spec, text::has_colour(&std::io::stderr()))
        }
        Err(Failure::Other(message)) => format!("error: {}\n", phrases::inert(&message)),
    };
    let _ = std::io::stderr().write_all(message.as_bytes());
    ExitCode::from(2)
}

fn explain(path: &std::path::Path, spec: &mut Spec) -> Result<Verdict, Failure> {
    *spec = files::read_spec(path)?;
    let program = rir::compile(&spec.text)?;
    for warning in &program.warnings {
        let note = Note::new(warning.clone(), &spec.text);
        std::io::stderr().write_all(text::annotate(&note, spec, text::has_colour(&std::io::stderr())).as_bytes())?;
    }
    let mut out = std::io::stdout().lock();
    program.print().lines().try_for_each(|line| writeln!(out, "{}", phrases::inert(line)))?;
    Ok(Verdict::Pass)
}
