//! `rela diff`: what a change did, or a draft of its intent. It exits as diff(1) does.

use std::io::{self, Write};
use std::process::ExitCode;

use super::arguments::DiffOptions;
use super::check::check_and_report;
use super::error::{CommandError, SpecFile};
use super::files::Disk;
use super::inputs::gather;
use super::text::{Text, has_colour};
use super::threads::with_driver;
use crate::report::phrases::{self, flow_classes, grouped};
use crate::report::{Layout, Listing, Summary, Verdict, Violation};
use crate::run::{CheckRequest, LookRequest, NO_CHANGE, Worker};

pub fn run(options: &DiffOptions) -> Result<ExitCode, CommandError> {
    let mut disk = Disk::default();
    let inputs = gather(&options.inputs, &mut disk)?;
    let (granularity, group_by) = (options.inputs.granularity, options.inputs.group_by.clone());
    let jobs = options.inputs.threads.jobs();
    if options.intent {
        return draft(LookRequest { inputs, granularity, group_by }, &disk, jobs);
    }
    let spec = SpecFile { name: String::new(), text: NO_CHANGE.to_owned() };
    let request = CheckRequest { spec: spec.text.clone(), inputs, granularity, group_by, strict: false };
    let layout = Differences(Text { spec: &spec, has_colour: has_colour(&io::stdout()), shows_all: false });
    // The spec is not the user's, so a refusal does not show it.
    let conclusion = check_and_report(&request, &layout, &disk, jobs, CommandError::Run)?;
    Ok(ExitCode::from(match conclusion.verdict {
        Verdict::Pass => 0,
        Verdict::Fail if conclusion.problems.is_empty() => 1,
        _ => 2,
    }))
}

fn draft(request: LookRequest, disk: &Disk, jobs: usize) -> Result<ExitCode, CommandError> {
    disk.start_streaming();
    let draft = with_driver(disk, jobs, &Worker::default, |driver| driver.pool.wait_for(driver.draft(request)))?;
    CommandError::unless_reader_left(io::stdout().write_all(draft.text.as_bytes()).map_err(CommandError::from))?;
    Ok(ExitCode::from(u8::from(draft.has_changed)))
}

/// The outcomes of "nothing changes", with no verdict.
struct Differences<'a>(Text<'a>);

impl Layout for Differences<'_> {
    fn head(&self, summary: &Summary) -> String {
        self.0.outcomes(&summary.outcomes, "")
    }

    fn lead(&self, _: &str, _: u64, _: bool) -> String {
        String::new()
    }

    fn body(&self, _: &Violation, _: &mut Vec<u8>) {}

    fn tail(&self, summary: &Summary) -> String {
        let classes = summary.classes;
        let changed = if classes.failed == 0 { "None".to_owned() } else { grouped(classes.failed) };
        let is_whole = summary.errors.is_empty() && classes.undecided == 0;
        format!(
            "{}{}{changed} of {} changed, at {} granularity{}\n",
            String::from_iter(summary.tables.iter().map(|tables| format!("note: {}\n\n", phrases::tables(tables)))),
            self.0.doubts(summary),
            flow_classes(classes.total - classes.undecided),
            summary.granularity,
            if is_whole { "" } else { ", but not all of the input was compared" }
        )
    }

    fn listing(&self) -> Listing {
        Listing::None
    }
}
