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
    let text: String = program.print().lines().map(|line| format!("{}\n", phrases::inert(line))).collect();
    CommandError::unless_reader_left(io::stdout().write_all(text.as_bytes()).map_err(CommandError::from))?;
    Ok(ExitCode::SUCCESS)
}
