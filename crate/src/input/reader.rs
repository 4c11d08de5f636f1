//! Reads one part of a plan, whatever its format.

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

use super::bytes::files::{FileCache, Files};
use super::bytes::lines::LineFinder;
use super::bytes::source::Sources;
use super::error::ReadError;
use super::file::Input;
use super::format::{AllFiles, Content, Digest, FormatState, Identity, ReadContext, Share, Take};
use super::formats::content;
use super::join::{Join, JoinedFile, Snapshot, doubts};
use super::plan::{Part, PartId, Plan};
use super::receipt::{Contribution, Problem, Receipt};
use crate::network::{FlowClass, Names};
use crate::routing::Forwarding;
use crate::util::intern::Map;

/// Small enough to stay in the processor's cache.
const SLICE_BYTES: usize = 256 << 10;

/// One worker's reading state. The classes that it gives refer to its `names`.
pub struct Reader {
    pub names: Names,
    pub slice_bytes: usize,
    state: FormatState,
    file_cache: FileCache,
    /// By the position of their input in the plan.
    digests: Map<usize, FileDigest>,
    /// While there are further shares to give.
    combined: Option<Combined>,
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
            combined: None,
            tables: Rc::default(),
        }
    }
}

/// What was made of one of several files that are needed together.
enum FileDigest {
    /// By a format that combines its files itself.
    Own(Box<dyn Digest>),
    Snapshot(Box<Snapshot>),
}

/// Such files, once all are read.
enum Combined {
    Own(&'static AllFiles),
    Snapshots(Join),
}

/// Takes each class as it is read, and says whether to go on.
type Sink<'a> = dyn FnMut(&Names, &FlowClass) -> bool + 'a;

fn identity(input: &Input) -> Identity {
    match content(input) {
        Some(Content::Snapshot { identity, .. }) => *identity,
        _ => Identity::SharedKeys,
    }
}

impl Reader {
    /// Gives `sink` each class of the part, sealed and in order.
    pub fn read(&mut self, plan: &Plan, part: PartId, sources: &dyn Sources, sink: &mut Sink) -> Receipt {
        let files = &Files::with_cache(sources, self.file_cache.clone());
        let mut receipt = Receipt::default();
        let mut classes = 0;
        let take = &mut |names: &Names, class: &mut FlowClass| {
            classes += 1;
            class.seal();
            sink(names, class)
        };
        match &plan.parts[part.0] {
            Part::Change { input, range } => {
                self.read_records(&plan.inputs[*input], range.clone(), files, &mut receipt, take);
            }
            Part::Snapshots(together) | Part::AllFiles(together) => {
                let combined = self.combine(plan, part, files, &mut receipt);
                self.give_share(combined, Share { number: 0, count: together.shares }, files, take);
            }
            &Part::Share(share) => {
                // What there is to say of the files is said with the first share.
                let combined =
                    self.combined.take().unwrap_or_else(|| self.combine(plan, part, files, &mut Receipt::default()));
                self.give_share(combined, share, files, take);
            }
        }
        Receipt { classes, ..receipt }
    }

    /// Reads one of some files that are needed together, ahead of their part.
    pub fn digest(&mut self, plan: &Plan, position: usize, sources: &dyn Sources) {
        let digest = self.read_digest(&plan.inputs[position], &Files::with_cache(sources, self.file_cache.clone()));
        self.digests.insert(position, digest);
    }

    /// For another worker.
    pub fn pack_digest(&self, position: usize) -> postcard::Result<Vec<u8>> {
        match self.digests.get(&position).ok_or(postcard::Error::SerdeSerCustom)? {
            FileDigest::Own(digest) => digest.pack(),
            FileDigest::Snapshot(snapshot) => snapshot.pack(&self.names),
        }
    }

    pub fn unpack_digest(&mut self, plan: &Plan, position: usize, bytes: &[u8]) -> postcard::Result<()> {
        let digest = match content(&plan.inputs[position]) {
            Some(Content::AllFiles(format)) => FileDigest::Own((format.unpack)(bytes)?),
            _ => FileDigest::Snapshot(Box::new(Snapshot::unpack(bytes, &mut self.names)?)),
        };
        self.digests.insert(position, digest);
        Ok(())
    }

    pub fn forget_digests(&mut self) {
        self.digests.clear();
        self.combined = None;
    }

    fn read_digest(&mut self, input: &Input, files: &Files) -> FileDigest {
        if let Some(Content::AllFiles(format)) = content(input) {
            return FileDigest::Own((format.digest)(input, files));
        }
        let mut snapshot = Box::<Snapshot>::default();
        let mut receipt = Receipt::default();
        snapshot.is_whole = self.read_records(input, 0..u64::MAX, files, &mut receipt, &mut |_, record| {
            let index = snapshot.len();
            record.flaw = record.flaw.take().map(|flaw| format!("record {index} of {}: {flaw}", input.name));
            snapshot.push(record);
            true
        });
        snapshot.receipt = receipt;
        FileDigest::Snapshot(snapshot)
    }

    /// Reads any file of the part that has not been digested.
    fn combine(&mut self, plan: &Plan, part: PartId, files: &Files, receipt: &mut Receipt) -> Combined {
        let (mut own, mut snapshots) = (Vec::new(), Vec::new());
        let inputs: Vec<&Input> = plan.inputs_of(part).iter().map(|&input| &plan.inputs[input]).collect();
        for (position, &input) in plan.inputs_of(part).iter().zip(&inputs) {
            match self.digests.remove(position).unwrap_or_else(|| self.read_digest(input, files)) {
                FileDigest::Own(digest) => own.push((input, digest)),
                FileDigest::Snapshot(mut snapshot) => {
                    receipt.errors.append(&mut snapshot.receipt.errors);
                    receipt.warnings.append(&mut snapshot.receipt.warnings);
                    receipt.contributions.append(&mut snapshot.receipt.contributions);
                    snapshots.push(JoinedFile { input: input.clone(), identity: identity(input), snapshot: *snapshot });
                }
            }
        }
        if let Some(Content::AllFiles(format)) = content(inputs[0]) {
            let no_class = &mut |_: &Names, _: &mut FlowClass| false;
            let context = self.context(files, receipt, no_class);
            (format.combine)(own, &mut ReadContext { is_lone: plan.is_lone, ..context });
            return Combined::Own(format);
        }
        let join = Join::new(snapshots, &mut self.names);
        if !plan.is_lone {
            receipt.warnings.extend(doubts(&inputs));
        }
        receipt.warnings.extend(join.warnings());
        receipt.classes_in_all_shares = Some(join.class_count() as u64);
        Combined::Snapshots(join)
    }

    fn give_share(&mut self, combined: Combined, share: Share, files: &Files, take: &mut Take) {
        match &combined {
            Combined::Own(format) => {
                (format.give_classes)(share, &mut self.context(files, &mut Receipt::default(), take))
            }
            Combined::Snapshots(join) => join.give_classes(share, &mut |class| take(&self.names, class)),
        }
        if share.number + 1 < share.count {
            self.combined = Some(combined);
        }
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
}
