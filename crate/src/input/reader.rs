//! Reads one part of a plan, whatever its format.

use std::io::Read;
use std::ops::Range;

use super::change::{Framing, Records, Seam};
use super::inspect::{Input, Side};
use super::join::Join;
use super::json::{Failure, Window};
use super::plan::{Part, PartId, Plan, Problem, Receipt};
use super::record::{CHANGE, RecordParser, SNAPSHOT};
use super::sniff::Format;
use super::source::{self, Source, Sources};
use super::{Sink, batfish, pathlist, suzieq};
use crate::network::{FlowClass, Names, TrafficKey};

/// Small enough to stay in the processor's cache.
const SLICE_BYTES: usize = 128 << 10;
/// Lines are counted only on failure, by reading again, and only this far into a file.
const LINES_WITHIN_BYTES: u64 = 32 << 20;

/// One worker's reading state. The classes that it gives refer to its `names`.
pub struct Reader {
    pub names: Names,
    pub slice_bytes: usize,
    parser: RecordParser,
    class: FlowClass,
}

impl Default for Reader {
    fn default() -> Self {
        Self {
            names: Names::default(),
            slice_bytes: SLICE_BYTES,
            parser: RecordParser::default(),
            class: FlowClass::default(),
        }
    }
}

type Take<'a> = dyn FnMut(&Names, &mut FlowClass) -> bool + 'a;

impl Reader {
    /// Gives `sink` each class of the part, sealed and in order.
    pub fn read(&mut self, plan: &Plan, part: PartId, sources: &dyn Sources, sink: &mut Sink) -> Receipt {
        let mut receipt = Receipt::default();
        let mut emit = |names: &Names, class: &mut FlowClass| {
            receipt.classes += 1;
            class.seal();
            sink(names, class)
        };
        match &plan.parts[part.0] {
            Part::Change { input, range } => {
                let read = self.input(&plan.inputs[*input], range.clone(), sources, &mut receipt.seam, &mut emit);
                receipt.errors.extend(read.err());
            }
            Part::Join(snapshots) => {
                let snapshots: Vec<(Side, &Input)> =
                    snapshots.iter().map(|&(side, input)| (side, &plan.inputs[input])).collect();
                let join = self.join(&snapshots, sources, &mut receipt.errors);
                join.classes(&mut self.class, |class| emit(&self.names, class));
            }
        }
        receipt
    }

    fn join(&mut self, snapshots: &[(Side, &Input)], sources: &dyn Sources, errors: &mut Vec<Problem>) -> Join {
        let mut join = Join::default();
        for &(side, input) in snapshots {
            // SuzieQ's files do not say what their flow is, so sets of them are paired by name.
            let by_name = input.format == Format::SuzieQ && snapshots.len() > 2;
            let flow = by_name.then(|| self.names.flow(&input.stem()).ok()).flatten();
            let mut index = 0;
            let read = self.input(input, 0..u64::MAX, sources, &mut Seam::default(), &mut |_, record| {
                record.keys.extend(flow.map(|_| TrafficKey { flow, ..TrafficKey::default() }));
                record.flaw = record.flaw.take().map(|flaw| format!("record {index} of {}: {flaw}", input.name));
                index += 1;
                join.add(side, record);
                true
            });
            if let Err(problem) = read {
                errors.push(problem);
                join.mark_incomplete(side);
            }
        }
        join
    }

    fn input(
        &mut self,
        input: &Input,
        range: Range<u64>,
        sources: &dyn Sources,
        seam: &mut Seam,
        take: &mut Take,
    ) -> Result<(), Problem> {
        let problem = |message: String| Problem::new(&input.name, message);
        let source = sources.open(input.source).map_err(|error| problem(error.to_string()))?;
        let stream = match range.start {
            0 => source::open(&*source, input.member.as_ref()).map_err(|error| problem(error.to_string()))?.0,
            offset => source::raw(&*source, offset),
        };
        let Self { names, parser, class, slice_bytes } = self;
        if input.format == Format::PathList {
            return pathlist::read(stream, names, class, &mut |names, class| _ = take(names, class)).map_err(problem);
        }
        let mut lines = Lines::new(&*source, input);
        let read = Window::new(stream, range.start, *slice_bytes).and_then(|mut window| {
            let empty = Framing { in_array: true, ..Framing::default() };
            let (framing, graphs) = match &input.format {
                Format::Change(framing) => (framing, CHANGE),
                Format::Snapshot(framing) => (framing, SNAPSHOT),
                Format::SuzieQ => return suzieq::read(&mut window, names, class).map(|()| _ = take(names, class)),
                format @ (Format::Batfish | Format::BatfishDifferential) => {
                    let differential = *format == Format::BatfishDifferential;
                    return batfish::read(&mut window, differential, names, class, &mut |names, class| {
                        _ = take(names, class)
                    });
                }
                _ => (&empty, CHANGE),
            };
            let describe = &mut |failure| lines.describe(failure);
            Records { window, framing, graphs, parser, names, class, describe }.read(range, seam, take)
        });
        read.map_err(|failure| problem(lines.describe(failure)))
    }
}

/// Turns ever larger offsets into line numbers.
struct Lines<'a> {
    source: &'a dyn Source,
    input: &'a Input,
    /// A second reading of the text, how far it has got, and the line there.
    progress: Option<(source::Stream<'a>, u64, usize)>,
}

impl<'a> Lines<'a> {
    fn new(source: &'a dyn Source, input: &'a Input) -> Self {
        Self { source, input, progress: None }
    }

    fn describe(&mut self, failure: Failure) -> String {
        let line = if let Failure::Bad { offset, .. } = failure { self.line_at(offset) } else { None };
        line.map_or_else(|| failure.to_string(), |line| format!("{failure} (line {line})"))
    }

    fn line_at(&mut self, offset: u64) -> Option<usize> {
        self.source.size().filter(|_| offset <= LINES_WITHIN_BYTES)?;
        let (mut stream, reached, line) = match self.progress.take().filter(|(_, reached, _)| *reached <= offset) {
            Some(progress) => progress,
            None => (source::open(self.source, self.input.member.as_ref()).ok()?.0, 0, 1),
        };
        let mut bytes = Vec::new();
        stream.by_ref().take(offset - reached).read_to_end(&mut bytes).ok()?;
        let line = line + memchr::memchr_iter(b'\n', &bytes).count();
        self.progress = Some((stream, offset, line));
        Some(line)
    }
}
