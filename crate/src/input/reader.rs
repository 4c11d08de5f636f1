//! Reads one part of a plan, whatever its format.

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

use super::bytes::files::{FileCache, Files};
use super::bytes::lines::LineFinder;
use super::bytes::source::Sources;
use super::error::ReadError;
use super::file::Input;
use super::format::{Content, Digest, FormatState, Identity, ReadContext, Share, Take};
use super::formats;
use super::join::{Join, doubts, flow_names};
use super::plan::{Part, PartId, Plan};
use super::receipt::{Contribution, Problem, Receipt};
use crate::network::{FlowClass, Names, Side, TrafficKey};
use crate::routing::Forwarding;
use crate::util::intern::Map;

/// Small enough to stay in the processor's cache.
const SLICE_BYTES: usize = 128 << 10;

/// One worker's reading state. The classes that it gives refer to its `names`.
pub struct Reader {
    pub names: Names,
    pub slice_bytes: usize,
    pub state: FormatState,
    file_cache: FileCache,
    /// By the position of their input in the plan.
    digests: Map<usize, Box<dyn Digest>>,
    has_combined: bool,
    /// The routing tables that classes came from. A sink may hold on to it while they are read.
    pub tables: Rc<OnceCell<Forwarding>>,
}

impl Default for Reader {
    fn default() -> Self {
        Self {
            names: Names::default(),
            slice_bytes: SLICE_BYTES,
            state: FormatState::default(),
            file_cache: FileCache::default(),
            digests: Map::default(),
            has_combined: false,
            tables: Rc::default(),
        }
    }
}

/// Takes each class as it is read, and says whether to go on.
type Sink<'a> = dyn FnMut(&Names, &FlowClass) -> bool + 'a;

fn content(input: &Input) -> Option<&'static Content> {
    formats::find(&input.format).map(|format| &format.content)
}

impl Reader {
    /// Gives `sink` each class of the part, sealed and in order.
    pub fn read(&mut self, plan: &Plan, part: PartId, sources: &dyn Sources, sink: &mut Sink) -> Receipt {
        let files = &Files::with_cache(sources, self.file_cache.clone());
        let inputs: Vec<&Input> = plan.inputs_of(part).iter().map(|&input| &plan.inputs[input]).collect();
        let mut receipt = Receipt::default();
        let mut classes = 0;
        let take = &mut |names: &Names, class: &mut FlowClass| {
            classes += 1;
            class.seal();
            sink(names, class)
        };
        match &plan.parts[part.0] {
            Part::Change { range, .. } => {
                self.read_records(inputs[0], range.clone(), files, &mut receipt, take);
            }
            Part::Snapshots { .. } => {
                let join = self.join(&inputs, files, &mut receipt);
                if !plan.is_lone {
                    receipt.warnings.extend(doubts(&inputs));
                }
                receipt.warnings.extend(join.classes(|class| take(&self.names, class)));
            }
            &Part::AllFiles { shares, .. } => {
                self.combine(plan, part, files, &mut receipt);
                self.give_share(inputs[0], Share { number: 0, count: shares }, files, take);
            }
            &Part::Share(share) => {
                if !self.has_combined {
                    // What there is to say of the files is said with the first share.
                    self.combine(plan, part, files, &mut Receipt::default());
                }
                self.give_share(inputs[0], share, files, take);
            }
        }
        Receipt { classes, ..receipt }
    }

    fn combine(&mut self, plan: &Plan, part: PartId, files: &Files, receipt: &mut Receipt) {
        let positions = plan.inputs_of(part);
        let Some(Content::AllFiles(format)) = content(&plan.inputs[positions[0]]) else { return };
        let mut digests = Vec::new();
        for position in positions {
            let input = &plan.inputs[*position];
            digests.push((input, self.digests.remove(position).unwrap_or_else(|| (format.digest)(input, files))));
        }
        self.has_combined = true;
        let no_class = &mut |_: &Names, _: &mut FlowClass| false;
        let context = self.context(files, receipt, no_class);
        (format.combine)(digests, &mut ReadContext { is_lone: plan.is_lone, ..context });
    }

    fn give_share(&mut self, input: &Input, share: Share, files: &Files, take: &mut Take) {
        if let Some(Content::AllFiles(format)) = content(input) {
            (format.give_classes)(share, &mut self.context(files, &mut Receipt::default(), take));
        }
    }

    /// Reads a file of a format that needs them all, ahead of its part.
    pub fn digest(&mut self, plan: &Plan, position: usize, sources: &dyn Sources) {
        let input = &plan.inputs[position];
        if let Some(Content::AllFiles(format)) = content(input) {
            let files = Files::with_cache(sources, self.file_cache.clone());
            self.digests.insert(position, (format.digest)(input, &files));
        }
    }

    /// For another worker.
    pub fn pack_digest(&self, position: usize) -> postcard::Result<Vec<u8>> {
        self.digests.get(&position).ok_or(postcard::Error::SerdeSerCustom)?.pack()
    }

    pub fn forget_digests(&mut self) {
        self.digests.clear();
    }

    pub fn unpack_digest(&mut self, plan: &Plan, position: usize, bytes: &[u8]) -> postcard::Result<()> {
        if let Some(Content::AllFiles(format)) = content(&plan.inputs[position]) {
            self.digests.insert(position, (format.unpack)(bytes)?);
        }
        Ok(())
    }

    fn context<'a>(&'a mut self, files: &'a Files, receipt: &'a mut Receipt, take: &'a mut Take) -> ReadContext<'a> {
        let Self { names, state, slice_bytes, tables, .. } = self;
        ReadContext { files, names, state, receipt, slice_bytes: *slice_bytes, is_lone: false, tables, take }
    }

    /// Notes in the receipt what the file gave, and says whether all of the range was read.
    fn read_records(
        &mut self,
        input: &Input,
        range: Range<u64>,
        files: &Files,
        receipt: &mut Receipt,
        take: &mut Take,
    ) -> bool {
        let mut records = 0;
        let count = &mut |names: &Names, record: &mut FlowClass| {
            records += 1;
            take(names, record)
        };
        let outcome = match content(input) {
            Some(Content::Change { read, .. } | Content::Snapshot { read, .. } | Content::Nothing { read }) => {
                read(input, range, &mut self.context(files, receipt, count))
            }
            _ => Err(ReadError::content("it holds no records")),
        };
        receipt.contributions.push(Contribution { records: Some(records), ..Contribution::default() });
        let Err(error) = outcome else { return true };
        receipt.errors.push(Problem::new(&input.name, LineFinder::new(files, &input.origin).locate(error)));
        false
    }

    fn join<'a>(&mut self, inputs: &[&'a Input], files: &Files, receipt: &mut Receipt) -> Join<'a> {
        let mut join = Join::default();
        for (input, flow_name) in inputs.iter().zip(flow_names(inputs)) {
            let side = input.side.unwrap_or(Side::Before);
            let identity = match content(input) {
                Some(Content::Snapshot { identity, .. }) => *identity,
                _ => Identity::SharedKeys,
            };
            // Just two files are one flow, whatever they are called.
            let is_named = identity == Identity::FileName && inputs.len() > 2;
            let flow = if is_named { self.names.flow(&flow_name).ok() } else { None };
            let mut index = 0;
            let is_whole = self.read_records(input, 0..u64::MAX, files, receipt, &mut |_, record| {
                if flow.is_some() {
                    record.keys.push(TrafficKey { flow, ..TrafficKey::default() });
                }
                record.flaw = record.flaw.take().map(|flaw| format!("record {index} of {}: {flaw}", input.name));
                index += 1;
                join.add(side, input, identity, record);
                true
            });
            if !is_whole {
                join.mark_incomplete(side);
            }
        }
        join
    }
}
