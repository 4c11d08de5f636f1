//! `rela explain`.

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use super::error::CommandError;
use super::inputs::read_spec;
use super::text::{annotate, has_colour};
use crate::report::{Note, phrases};
use crate::rir;

pub fn run(path: &Path) -> Result<ExitCode, CommandError> {
    let spec = read_spec(path)?;
    let program = rir::compile(&spec.text).map_err(|refusal| CommandError::with_spec(refusal.into(), &spec))?;
    for warning in &program.warnings {
        let note = Note::new(warning.clone(), &spec.text);
        io::stderr().write_all(annotate(&note, &spec, has_colour(&io::stderr())).as_bytes())?;
    }
    let mut out = io::stdout().lock();
    for line in program.print().lines() {
        writeln!(out, "{}", phrases::inert(line))?;
    }
    Ok(ExitCode::SUCCESS)
}
