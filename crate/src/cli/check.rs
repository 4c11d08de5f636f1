//! `rela check`, from its options to its report.

use std::io::{self, Write};
use std::process::ExitCode;

use pollster::block_on;

use super::arguments::{CheckOptions, Output};
use super::error::CommandError;
use super::files::Disk;
use super::inputs::{find_spec, gather, read_spec};
use super::spool::TemporarySpool;
use super::text::{Text, has_colour};
use super::threads::with_driver;
use crate::report::{Layout, ReportFormat, Verdict, phrases};
use crate::run::{CheckRequest, Conclusion, Driver, Pool, RunError, Spool, Worker};

pub fn run(options: &CheckOptions) -> Result<ExitCode, CommandError> {
    let format = match options.format {
        Output::Text => None,
        Output::Json => Some(ReportFormat::Json.layout()),
        Output::Markdown => Some(ReportFormat::Markdown.layout()),
        Output::Csv => Some(ReportFormat::Csv.layout()),
        Output::Junit => Some(ReportFormat::Junit.layout()),
        Output::Html => Some(ReportFormat::Html.layout()),
    };
    let mut disk = Disk::default();
    disk.stores_pipes = format.is_some_and(Layout::shows_fingerprints);
    let inputs = gather(&options.inputs, &mut disk)?;
    let spec = match &options.spec {
        Some(path) => read_spec(path)?,
        None => find_spec(&inputs, &disk)?,
    };
    let request = CheckRequest {
        spec: spec.text.clone(),
        inputs,
        granularity: options.inputs.granularity,
        group_by: options.inputs.group_by.clone(),
        strict: options.strict,
    };
    let text = Text { spec: &spec, has_colour: has_colour(&io::stdout()), shows_all: options.all };
    let jobs = options.inputs.threads.jobs();
    let refused = |error| CommandError::with_spec(error, &spec);
    let conclusion = check_and_report(&request, format.unwrap_or(&text), &disk, jobs, refused)?;
    // A report for a program may never be looked at, so what kept it from a verdict is also said here.
    if options.format != Output::Text {
        for problem in &conclusion.problems {
            writeln!(io::stderr(), "error: {}", phrases::inert(&phrases::problem(problem)))?;
        }
    }
    Ok(match conclusion.verdict {
        Verdict::Pass => ExitCode::SUCCESS,
        Verdict::Fail => ExitCode::from(1),
        Verdict::Inconclusive => ExitCode::from(2),
    })
}

/// Keeps no classes, and writes the report to standard output.
pub fn check_and_report(
    request: &CheckRequest,
    layout: &dyn Layout,
    disk: &Disk,
    jobs: usize,
    refused: impl FnOnce(RunError) -> CommandError,
) -> Result<Conclusion, CommandError> {
    let new_spool = || Box::new(TemporarySpool::new(jobs)) as Box<dyn Spool>;
    let new_worker = || Worker::streaming(layout, &new_spool);
    disk.start_streaming();
    with_driver(disk, jobs, &new_worker, |driver| {
        let conclusion = driver.pool.wait_for(driver.check(request)).map_err(refused)?;
        CommandError::unless_reader_left(block_on(write_report(driver))).map(|()| conclusion)
    })
}

async fn write_report(driver: &Driver<impl Pool>) -> Result<(), CommandError> {
    let mut out = io::stdout();
    let frame = driver.frame(None, Vec::new()).await?;
    out.write_all(frame.head.as_bytes())?;
    let mut from = None;
    loop {
        let piece = driver.entries(None, from).await?;
        out.write_all(piece.text.as_bytes())?;
        from = piece.next;
        if from.is_none() {
            break;
        }
    }
    out.write_all(frame.tail.as_bytes())?;
    Ok(out.flush()?)
}
