//! Cuts the paths into parts that workers read on their own, and checks that no byte fell between them.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::file::{Input, Role};
use super::format::{Content, Share};
use super::formats;
use super::receipt::{Boundaries, Problem, Receipt};
use crate::network::{Side, Sides};
use crate::util::intern::Set;
use crate::util::sort::Sort;

/// A snapshot goes to another worker in one message, with all the names that its reader knows.
const MAX_SHARED_SNAPSHOTS: usize = 8;
const MAX_SHARED_SNAPSHOT_BYTES: u64 = 2 << 30;
const USUAL_COMPRESSION: u64 = 16;

/// A part's position in its plan.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PartId(pub usize);

/// Inputs go by their position in the plan.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) enum Part {
    /// The records of one input that start within a range of bytes.
    Change { input: usize, range: Range<u64> },
    /// All the snapshots that are joined by traffic key, before first.
    Snapshots(Together),
    /// All the files of one format that needs them together.
    AllFiles(Together),
    /// A further share of the classes of the plan's first part.
    Share(Share),
}

/// Files whose classes are known only once all are read.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Together {
    inputs: Vec<usize>,
    name: String,
    /// The part is the first of so many shares of the classes.
    pub shares: usize,
}

/// Where the reading of a part begins, and about how many bytes of its files it takes.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Extent {
    pub source: usize,
    pub start: u64,
    pub bytes: u64,
}

impl Extent {
    fn new(input: &Input, range: Range<u64>) -> Self {
        Self {
            source: input.origin.source,
            start: input.origin.member.as_ref().map_or(range.start, |member| member.start),
            bytes: range.end.saturating_sub(range.start),
        }
    }
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Plan {
    pub inputs: Vec<Input>,
    pub(super) parts: Vec<Part>,
    /// What is wrong before any reading.
    pub errors: Vec<Problem>,
    /// It is of one snapshot alone, to look at: each class has the same graph on both sides.
    pub is_lone: bool,
}

impl Plan {
    pub fn new(inputs: Vec<Input>, part_bytes: u64) -> Self {
        // A pipe can be read only once, so beside one no file may be cut in a way that could need a second try.
        let has_pipe = inputs.iter().any(|input| input.size == 0 && input.role != Role::Unreadable);
        let part_bytes = if has_pipe { u64::MAX } else { part_bytes };
        let mut plan = Self { inputs, ..Self::default() };
        let mut snapshots = Vec::new();
        let mut together = Vec::new();
        for number in 0..plan.inputs.len() {
            let input = &plan.inputs[number];
            let why = match (formats::content(input), input.side) {
                _ if input.role == Role::Unreadable => input.problem.clone().unwrap_or_default(),
                (Some(Content::AllFiles(_)), _) => {
                    together.push(number);
                    continue;
                }
                (Some(Content::Snapshot { .. } | Content::Nothing { .. }), Some(_)) => {
                    snapshots.push(number);
                    continue;
                }
                (Some(Content::Change { splits: true, .. }), None) if input.seekable => {
                    plan.add_change(number, part_bytes);
                    continue;
                }
                (Some(Content::Change { .. } | Content::Nothing { .. }), None) => {
                    plan.add_change(number, u64::MAX);
                    continue;
                }
                (Some(Content::Snapshot { .. }), None) => {
                    "it is one snapshot; say whether it is from before or after the change".to_owned()
                }
                (_, Some(side)) => format!("it is a {}, not the snapshot from {side} a change", input.format),
                (_, None) => format!("it is a {}, which holds no paths", input.format),
            };
            plan.errors.push(Problem::new(&input.name, why));
        }
        plan.add_snapshots(snapshots);
        plan.add_together(together);
        plan
    }

    /// If there are [inputs to digest](Self::inputs_to_digest), makes so many parts of their classes.
    pub fn share_classes(&mut self, count: usize) {
        if !self.inputs_to_digest().is_empty()
            && let [Part::Snapshots(together) | Part::AllFiles(together)] = self.parts.as_mut_slice()
        {
            together.shares = count;
            self.parts.extend((1..count).map(|number| Part::Share(Share { number, count })));
        }
    }

    fn add_change(&mut self, input: usize, part_bytes: u64) {
        let size = self.inputs[input].size;
        let count = size.div_ceil(part_bytes.max(1)).max(1);
        let step = size.div_ceil(count);
        for nth in 0..count {
            let end = if nth + 1 == count { u64::MAX } else { (nth + 1) * step };
            self.parts.push(Part::Change { input, range: nth * step..end });
        }
    }

    fn add_snapshots(&mut self, mut inputs: Vec<usize>) {
        inputs.order_by_key(|&input| self.inputs[input].side);
        let Some(first) = inputs.first().map(|&input| &self.inputs[input]) else { return };
        let side = first.side.unwrap_or(Side::Before);
        if inputs.iter().any(|&input| self.inputs[input].side == Some(side.other())) {
            let name = self.name_of(&inputs);
            self.parts.push(Part::Snapshots(Together { inputs, name, shares: 1 }));
            return;
        }
        let is_other = |input: &&Input| input.side == Some(side.other());
        let why = match self.inputs.iter().find(is_other) {
            // That it is unreadable, or no snapshot, has been said already.
            Some(other) if other.role != Role::Snapshot => return,
            Some(other) => format!("it is a {}, which cannot be compared with a {}", first.format, other.format),
            None => format!("it is the snapshot from {side} the change; the one from {} it is missing", side.other()),
        };
        self.errors.push(Problem::new(&first.name, why));
    }

    fn add_together(&mut self, mut rest: Vec<usize>) {
        while let Some(&first) = rest.first() {
            let format = &self.inputs[first].format;
            let inputs: Vec<usize> = rest.extract_if(.., |input| self.inputs[*input].format == *format).collect();
            let name = self.name_of(&inputs);
            self.parts.push(Part::AllFiles(Together { inputs, name, shares: 1 }));
        }
    }

    /// What reports call the file of a class that comes from several.
    fn name_of(&self, inputs: &[usize]) -> String {
        let name = |side: Option<Side>| {
            let mut files = inputs.iter().map(|&input| &self.inputs[input]).filter(|input| input.side == side);
            let first = &files.next()?.name;
            Some(match files.count() {
                0 => first.clone(),
                others => format!("{first} and {others} more"),
            })
        };
        match Sides::from_fn(|side| name(Some(side))) {
            Sides { before: Some(before), after: Some(after) } => format!("{before} → {after}"),
            Sides { before, after } => before.or(after).or(name(None)).unwrap_or_default(),
        }
    }

    pub fn parts(&self) -> impl ExactSizeIterator<Item = PartId> + use<> {
        (0..self.parts.len()).map(PartId)
    }

    /// The positions of the inputs that a part reads.
    pub fn inputs_of(&self, part: PartId) -> &[usize] {
        match &self.parts[part.0] {
            Part::Change { input, .. } => std::slice::from_ref(input),
            Part::Snapshots(together) | Part::AllFiles(together) => &together.inputs,
            Part::Share(_) => self.inputs_of(PartId(0)),
        }
    }

    /// If all paths come from files that are needed together: those, for workers to share.
    pub fn inputs_to_digest(&self) -> &[usize] {
        let ([first] | [first, Part::Share(_), ..]) = self.parts.as_slice() else { return &[] };
        match first {
            Part::AllFiles(Together { inputs, .. }) => inputs,
            Part::Snapshots(Together { inputs, .. }) if inputs.len() <= MAX_SHARED_SNAPSHOTS => {
                // A pipe may stand for both sides, and so must be read by one worker.
                let is_shareable = |&input: &usize| {
                    let Input { size, seekable, .. } = self.inputs[input];
                    (1..=MAX_SHARED_SNAPSHOT_BYTES / if seekable { 1 } else { USUAL_COMPRESSION }).contains(&size)
                };
                if inputs.iter().all(is_shareable) { inputs } else { &[] }
            }
            _ => &[],
        }
    }

    pub fn extent_of_input(&self, input: usize) -> Extent {
        Extent::new(&self.inputs[input], 0..self.inputs[input].size)
    }

    /// `None` if its files are digested beforehand.
    pub fn extent(&self, part: PartId) -> Option<Extent> {
        if !self.inputs_to_digest().is_empty() {
            return None;
        }
        let inputs = self.inputs_of(part);
        let first = &self.inputs[inputs[0]];
        let range = match &self.parts[part.0] {
            Part::Change { range, .. } => range.start..range.end.min(first.size),
            _ => 0..inputs.iter().map(|&input| self.inputs[input].size).sum(),
        };
        Some(Extent::new(first, range))
    }

    pub fn file(&self, part: PartId) -> &str {
        match &self.parts[part.0] {
            Part::Change { input, .. } => &self.inputs[*input].name,
            Part::Snapshots(together) | Part::AllFiles(together) => &together.name,
            Part::Share(_) => self.file(PartId(0)),
        }
    }

    /// For each part, the index within its file of its first class.
    pub fn first_indices(&self, receipts: &[Receipt]) -> Vec<u64> {
        let mut firsts = Vec::new();
        let mut next = 0;
        for (part, receipt) in self.parts.iter().zip(receipts) {
            let goes_on = matches!(part, Part::Change { range: Range { start: 1.., .. }, .. } | Part::Share(_));
            let first = if goes_on { next } else { 0 };
            firsts.push(first);
            next = first + receipt.classes;
        }
        firsts
    }

    /// Whether the shares of some classes, which several workers may have worked out apart, add up to them all.
    pub fn do_shares_add_up(&self, receipts: &[Receipt]) -> bool {
        let given: u64 = receipts.iter().map(|receipt| receipt.classes).sum();
        self.inputs_to_digest().is_empty()
            || receipts.first().is_none_or(|first| first.classes_in_all_shares.unwrap_or(0) == given)
    }

    /// If the parts of some files did not meet end to end, their results are void. Then this gives the
    /// plan to start again with, in which those files are read in one piece.
    pub fn without_gaps(&self, receipts: &[Receipt]) -> Option<Self> {
        let mut with_gaps = Set::default();
        let mut awaited = None;
        for (part, receipt) in self.parts.iter().zip(receipts) {
            let Part::Change { input, range } = part else { continue };
            let Boundaries { began, stopped } = receipt.boundaries;
            let has_read = range.start == 0 || began.is_some();
            let meets = range.start == 0 || if has_read { began == awaited } else { receipt.errors.is_empty() };
            if has_read {
                awaited = stopped;
            }
            if !meets || (range.end == u64::MAX && awaited.is_some()) {
                with_gaps.insert(*input);
            }
        }
        if with_gaps.is_empty() {
            return None;
        }
        let mut plan = self.clone();
        plan.parts.retain_mut(|part| match part {
            Part::Change { input, range } if with_gaps.contains(input) => {
                range.end = u64::MAX;
                range.start == 0
            }
            _ => true,
        });
        Some(plan)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shares_must_add_up_to_the_classes_that_the_first_found() {
        let capture = Input { role: Role::Snapshot, format: "router capture".to_owned(), ..Input::default() };
        let mut plan = Plan::new(vec![capture], u64::MAX);
        plan.share_classes(2);
        let receipts = |second| {
            let first = Receipt { classes: 3, classes_in_all_shares: Some(5), ..Receipt::default() };
            [first, Receipt { classes: second, ..Receipt::default() }]
        };
        assert_eq!([1, 2, 3].map(|second| plan.do_shares_add_up(&receipts(second))), [false, true, false]);
        assert_eq!(plan.first_indices(&receipts(2)), [0, 3]);
    }
}
