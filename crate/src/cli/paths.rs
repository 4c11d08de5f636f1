//! `rela paths`: the paths of any input, with no spec.

use std::io::{self, Write};
use std::process::ExitCode;

use pollster::block_on;

use super::arguments::{PathsOptions, PathsOutput};
use super::error::CommandError;
use super::files::Disk;
use super::inputs::gather_paths;
use super::threads::with_driver;
use crate::input::Role;
use crate::network::prefix_text;
use crate::report::phrases::{self, inert};
use crate::run::{Driver, Overview, PathsFormat, PathsRequest, Pool, Worker};

pub fn run(options: &PathsOptions) -> Result<ExitCode, CommandError> {
    let mut disk = Disk::default();
    let inputs = gather_paths(&options.files, &options.before, &options.after, &mut disk, options.threads.jobs());
    if !inputs.iter().any(|input| input.is_paths()) {
        return Err(CommandError::Usage("none of the files holds paths or routing tables".to_owned()));
    }
    let format = if options.format == PathsOutput::Json { PathsFormat::Json } else { PathsFormat::Text };
    let request = PathsRequest { to: options.to.map(prefix_text), from: options.from.clone(), format };
    // A lone snapshot is read once for each side.
    if inputs.iter().all(|input| input.role != Role::Snapshot) {
        disk.start_streaming();
    }
    with_driver(&disk, options.threads.jobs(), &Worker::default, |driver| {
        let overview = driver.pool.wait_for(driver.look(&inputs))?;
        write_doubts(&overview)?;
        if !overview.errors.is_empty() {
            return Ok(ExitCode::from(2));
        }
        CommandError::unless_reader_left(block_on(write_paths(driver, &request)))?;
        Ok(ExitCode::SUCCESS)
    })
}

fn write_doubts(overview: &Overview) -> io::Result<()> {
    let mut out = io::stderr();
    for problem in &overview.errors {
        writeln!(out, "error: {}", inert(&phrases::problem(problem)))?;
    }
    for warning in &overview.warnings {
        writeln!(out, "warning[{}]: {}; {}", warning.code, inert(&warning.message), inert(&warning.help))?;
    }
    if let Some(tables) = &overview.tables
        && overview.errors.is_empty()
    {
        writeln!(out, "note: {}", phrases::tables(tables))?;
    }
    Ok(())
}

async fn write_paths(driver: &Driver<impl Pool>, request: &PathsRequest) -> Result<(), CommandError> {
    let mut out = io::stdout();
    let mut from = None;
    loop {
        let piece = driver.paths(request, from).await?;
        out.write_all(piece.text.as_bytes())?;
        from = piece.next;
        if from.is_none() {
            return Ok(out.flush()?);
        }
    }
}
