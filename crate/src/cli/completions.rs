//! `rela completions`.

use std::io::{self, Write};
use std::process::ExitCode;

use clap::CommandFactory;
use clap_complete::Shell;

use super::arguments::Arguments;
use super::error::CommandError;

pub fn run(shell: Shell) -> Result<ExitCode, CommandError> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "rela", &mut script);
    CommandError::unless_reader_left(io::stdout().write_all(&script).map_err(CommandError::from))?;
    Ok(ExitCode::SUCCESS)
}
