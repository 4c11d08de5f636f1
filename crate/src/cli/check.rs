//! `rela check`, from its options to its report.

use std::io::{self, BufWriter, Write};
use std::num::NonZeroUsize;

use super::arguments::{CheckOptions, Output};
use super::files::{Files, read_spec};
use super::progress::Counters;
use super::text::{Text, has_colour};
use super::workers::{Harvest, Job};
use super::{Failure, Spec};
use crate::input::{self, Input, Inventory, Plan, Receipt, Role};
use crate::network::Side;
use crate::report::{self, Format, Layout, Reading, Summary, Verdict, phrases};
use crate::util::intern::{Map, Set};
use crate::verify::{CauseId, ClassRef, Decider, Tally};

/// Small enough that the threads finish together, and large enough that seams cost nothing.
const PART_BYTES: u64 = 4 << 20;

pub fn run(options: &CheckOptions, spec: &mut Spec) -> Result<Verdict, Failure> {
    let mut files = Files::default();
    let inputs = gather(options, &mut files)?;
    *spec = options.spec.as_deref().map_or_else(|| find_spec(&inputs, &files), read_spec)?;
    let inventory = Inventory::read(&inputs, &input::Files::new(&files), options.group_by.as_deref())
        .map_err(|problem| Failure::Other(phrases::problem(&problem)))?;
    let database = inventory.database.clone();
    let mut decider = Decider::new(&spec.text, database.clone(), options.granularity)?;
    let text = Text { spec, has_colour: has_colour(&io::stdout()) };
    let layout: &dyn Layout = match options.format {
        Output::Text => &text,
        Output::Json => Format::Json.layout(),
        Output::Markdown => Format::Markdown.layout(),
        Output::Csv => Format::Csv.layout(),
        Output::Junit => Format::Junit.layout(),
    };

    let jobs = options.jobs.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
    let mut plan = Plan::new(
        inputs.into_iter().filter(|input| input.is_paths() || input.side.is_some()).collect(),
        if jobs == 1 { u64::MAX } else { PART_BYTES },
    );
    let (harvests, receipts) = loop {
        files.start_streaming();
        let (counters, threads) = (&Counters::default(), jobs.min(plan.parts().len()).max(1));
        let job = Job {
            spec: &spec.text,
            database: &database,
            granularity: options.granularity,
            plan: &plan,
            files: &files,
            layout,
            counters,
            threads,
        };
        let harvests =
            counters.show_during(&files.bytes_read, plan.parts().map(|part| plan.extent(part).bytes).sum(), || {
                job.run(&mut decider)
            })?;
        let mut parts: Vec<_> = harvests.iter().flat_map(|harvest| &harvest.parts).collect();
        parts.sort_by_key(|(part, ..)| *part);
        let receipts: Vec<Receipt> = parts.into_iter().map(|(_, receipt, _)| receipt.clone()).collect();
        let Some(mended) = plan.without_gaps(&receipts) else { break (harvests, receipts) };
        (plan, decider) = (mended, Decider::new(&spec.text, database.clone(), options.granularity)?);
    };

    let reading = Reading::new(plan, receipts);
    let summary = finish(harvests, &mut decider, &reading, &inventory, options.strict, layout)?;
    // A report for a program may never be looked at, so what kept it from a verdict is also said here.
    for problem in
        summary.errors.iter().chain(summary.undecided.iter().take(10)).filter(|_| options.format != Output::Text)
    {
        writeln!(io::stderr(), "error: {}", phrases::inert(&phrases::problem(problem)))?;
    }
    Ok(summary.verdict)
}

fn gather(options: &CheckOptions, files: &mut Files) -> Result<Vec<Input>, Failure> {
    let mut inputs: Vec<Input> = options.changes.iter().flat_map(|path| files.add(path)).collect();
    for (side, paths) in [(Side::Before, &options.before), (Side::After, &options.after)] {
        inputs.extend(paths.iter().flat_map(|path| files.add(path)).map(|input| Input { side: Some(side), ..input }));
    }
    for input in options.locations.iter().flat_map(|path| files.add(path)) {
        if let Some(why) = &input.problem {
            return Err(Failure::Other(format!("{}: {why}", input.name)));
        }
        if input.role != Role::Locations {
            return Err(Failure::Other(format!(
                "{}: --locations takes a location database, not this {}",
                input.name, input.format
            )));
        }
        inputs.push(input);
    }
    if let Some(workspace) = inputs.iter().find(|input| input.role == Role::Workspace) {
        return Err(Failure::Other(format!("{}: it is a saved workspace; open it in the page", workspace.name)));
    }
    Ok(inputs)
}

fn find_spec(inputs: &[Input], files: &Files) -> Result<Spec, Failure> {
    let specs: Vec<&Input> = inputs.iter().filter(|input| input.role == Role::Spec).collect();
    let found = match specs[..] {
        [] => Err("there is no spec; give one with --spec".to_owned()),
        [only] => input::Files::new(files)
            .text(&only.origin)
            .map(|text| Spec { name: only.name.clone(), text })
            .map_err(|why| format!("{}: {why}", only.name)),
        [one, other, ..] => Err(format!("both {} and {} are specs; choose one with --spec", one.name, other.name)),
    };
    found.map_err(Failure::Other)
}

/// Merges the workers' results, and writes the report in the order of the input.
fn finish(
    harvests: Vec<Harvest>,
    decider: &mut Decider,
    reading: &Reading,
    inventory: &Inventory,
    strict: bool,
    layout: &dyn Layout,
) -> Result<Summary, Failure> {
    let (mut tally, mut parts, mut violations, mut spooled_changes) =
        (Tally::new(decider), Vec::new(), Vec::new(), Vec::new());
    for (worker, harvest) in harvests.into_iter().enumerate() {
        spooled_changes.push((harvest.tally.causes.len(), harvest.changes.replay()?));
        tally.merge(harvest.tally)?;
        parts.extend(harvest.parts.into_iter().map(|(part, _, failed)| (part, worker, failed)));
        violations.push(harvest.violations.replay()?);
    }
    let listed: Set<CauseId> = report::largest_causes(&tally).into_iter().map(|(cause, _)| cause).collect();
    let mut changes = Map::default();
    for (count, mut replay) in spooled_changes {
        for _ in 0..count {
            let (cause, json) = replay.next()?;
            if listed.contains(&CauseId(cause)) {
                changes.insert(CauseId(cause), serde_json::from_slice(json).map_err(io::Error::other)?);
            }
        }
    }
    let summary = report::summarize(decider, &tally, reading, changes, inventory, strict);

    parts.sort_unstable();
    let mut write = || {
        let mut out = BufWriter::with_capacity(256 << 10, io::stdout().lock());
        out.write_all(layout.head(&summary).as_bytes())?;
        let entries = parts.iter().flat_map(|&(part, worker, failed)| (0..failed).map(move |_| (part, worker)));
        for (nth, (part, worker)) in entries.enumerate() {
            let (offset, body) = violations[worker].next()?;
            let place = reading.place(ClassRef { part, offset });
            out.write_all(layout.lead(&place.file, place.index, nth == 0).as_bytes())?;
            out.write_all(body)?;
        }
        out.write_all(layout.tail(&summary).as_bytes())?;
        out.flush()
    };
    // A reader such as `head` may leave early. The verdict stands all the same.
    write().or_else(|error| if error.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(error) })?;
    Ok(summary)
}
