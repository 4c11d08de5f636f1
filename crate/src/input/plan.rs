//! Cuts the paths into parts that workers read on their own, and checks that no byte fell between them.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::change::Seam;
use super::inspect::{Input, Side};
use super::sniff::{Format, Kind};
use crate::util::intern::Set;

/// A part's position in its plan.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct PartId(pub usize);

/// Input that was not read, or a class that was not decided.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Problem {
    pub file: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub index: Option<u64>,
    pub message: String,
}

impl Problem {
    pub fn new(file: &str, message: impl Into<String>) -> Self {
        Self { file: file.to_owned(), index: None, message: message.into() }
    }
}

#[derive(Clone, Debug)]
pub(super) enum Part {
    /// The records of one input that start within a range of bytes.
    Change { input: usize, range: Range<u64> },
    /// All the snapshots, before first.
    Join(Vec<(Side, usize)>),
}

/// Where the reading of a part begins, and about how many bytes of its files it takes.
#[derive(Serialize)]
pub struct Extent {
    source: usize,
    start: u64,
    pub bytes: u64,
}

/// What came of reading one part.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Receipt {
    pub classes: u64,
    pub errors: Vec<Problem>,
    pub(super) seam: Seam,
}

/// The same inputs always give the same plan, so each worker can make its own.
#[derive(Clone, Default)]
pub struct Plan {
    pub inputs: Vec<Input>,
    pub(super) parts: Vec<Part>,
    /// What is wrong before any reading.
    pub errors: Vec<Problem>,
    /// What reports call the file of the joined snapshots.
    joined_name: String,
}

impl Plan {
    pub fn new(inputs: Vec<Input>, part_bytes: u64) -> Self {
        let mut plan = Self::default();
        let mut snapshots = Vec::new();
        for (number, input) in inputs.iter().enumerate() {
            let mut refuse = |why: String| plan.errors.push(Problem::new(&input.name, why));
            match (&input.format, input.format.kind(), input.side) {
                (Format::Unreadable(why), ..) => refuse(why.clone()),
                (Format::EmptyList, _, Some(side)) | (_, Kind::Snapshot, Some(side)) => snapshots.push((side, number)),
                (_, Kind::Snapshot, None) => {
                    refuse("it is one snapshot; say whether it is from before or after the change".to_owned())
                }
                (format, _, Some(side)) => {
                    refuse(format!("it is a {}, not the snapshot from {side} a change", format.title()))
                }
                (format, Kind::Change, None) => {
                    let splits = input.seekable && matches!(format, Format::Change(_));
                    let count = if splits { input.size.div_ceil(part_bytes.max(1)).max(1) } else { 1 };
                    let step = input.size.div_ceil(count);
                    let range = |i: u64| i * step..if i + 1 == count { u64::MAX } else { (i + 1) * step };
                    plan.parts.extend((0..count).map(|i| Part::Change { input: number, range: range(i) }));
                }
                _ => {}
            }
        }
        plan.inputs = inputs;
        plan.add_join(snapshots);
        plan
    }

    fn add_join(&mut self, mut snapshots: Vec<(Side, usize)>) {
        snapshots.sort_by_key(|&(side, _)| side == Side::After);
        let Some(&(side, first)) = snapshots.first() else { return };
        let name = |wanted: Side| {
            let mut inputs = snapshots.iter().filter(|(side, _)| *side == wanted);
            let first = &self.inputs[inputs.next()?.1].name;
            Some(match inputs.count() {
                0 => first.clone(),
                others => format!("{first} and {others} more"),
            })
        };
        if let (Some(before), Some(after)) = (name(Side::Before), name(Side::After)) {
            self.joined_name = format!("{before} → {after}");
            self.parts.push(Part::Join(snapshots));
        } else if !self.inputs.iter().any(|input| input.side.is_some_and(|other| other != side)) {
            // Were the other side there but unreadable, that would have been said already.
            let other = if side == Side::Before { Side::After } else { Side::Before };
            let why = format!("it is the snapshot from {side} the change; the one from {other} it is missing");
            self.errors.push(Problem::new(&self.inputs[first].name, why));
        }
    }

    pub fn parts(&self) -> impl ExactSizeIterator<Item = PartId> + use<> {
        (0..self.parts.len()).map(PartId)
    }

    pub fn extent(&self, part: PartId) -> Extent {
        let (input, start, bytes) = match &self.parts[part.0] {
            Part::Change { input, range } => {
                (*input, range.start, range.end.min(self.inputs[*input].size).saturating_sub(range.start))
            }
            Part::Join(snapshots) => {
                (snapshots[0].1, 0, snapshots.iter().map(|&(_, input)| self.inputs[input].size).sum())
            }
        };
        let Input { source, member, .. } = &self.inputs[input];
        Extent { source: *source, start: member.as_ref().map_or(start, |member| member.start), bytes }
    }

    pub fn file(&self, part: PartId) -> &str {
        match &self.parts[part.0] {
            Part::Change { input, .. } => &self.inputs[*input].name,
            Part::Join(_) => &self.joined_name,
        }
    }

    /// For each part, the index within its file of its first class.
    pub fn first_indices(&self, receipts: &[Receipt]) -> Vec<u64> {
        let mut next = 0;
        let first = |(part, receipt): (&Part, &Receipt)| {
            let first = if matches!(part, Part::Change { range, .. } if range.start > 0) { next } else { 0 };
            next = first + receipt.classes;
            first
        };
        self.parts.iter().zip(receipts).map(first).collect()
    }

    /// If the parts of some files did not meet end to end, their results are void. Then this gives the
    /// plan to start again with, in which those files are read in one piece.
    pub fn mend(&self, receipts: &[Receipt]) -> Option<Self> {
        let mut torn = Set::default();
        let mut awaited = None;
        for (part, receipt) in self.parts.iter().zip(receipts) {
            let Part::Change { input, range } = part else { continue };
            let Seam { began, stopped } = receipt.seam;
            let has_read = range.start == 0 || began.is_some();
            let meets = range.start == 0 || if has_read { began == awaited } else { receipt.errors.is_empty() };
            if has_read {
                awaited = stopped;
            }
            if !meets || (range.end == u64::MAX && awaited.is_some()) {
                torn.insert(*input);
            }
        }
        let mut parts = self.parts.clone();
        parts.retain_mut(|part| match part {
            Part::Change { input, range } if torn.contains(input) => {
                range.end = u64::MAX;
                range.start == 0
            }
            _ => true,
        });
        (!torn.is_empty()).then(|| Self { parts, ..self.clone() })
    }
}
