//! One worker's share of the classes, kept so that another spec can be checked without reading again.

use std::ops::Range;

use super::change::CauseId;
use super::decider::{Decider, Decision, Status};
use super::tally::{ClassRef, Tally};
use crate::input::{PartId, Plan, Reader, Receipt, Sources};
use crate::network::{FlowClass, Names, Store};
use crate::rir::SubSpecId;
use crate::syntax::Diagnostic;
use crate::util::id::narrow;

/// The check of one spec, which works through the store from its start.
pub struct Check {
    pub decider: Decider,
    pub tally: Tally,
    pub decision: Decision,
    /// Set once the spec has passed a limit. Nothing more is decided then.
    pub refusal: Option<Diagnostic>,
    /// By position in the store: the status, and whether the class changed.
    statuses: Vec<(Status, bool)>,
    /// The position, cause and sub-spec of each finding, in order.
    findings: Vec<(u32, CauseId, SubSpecId)>,
}

impl Check {
    fn advance(&mut self, at: ClassRef, names: &Names, class: &FlowClass) {
        let ruled = self.decider.decide(names, class, &mut self.decision);
        self.refusal = ruled.and_then(|()| self.tally.record(at, &self.decision)).err();
        let position = narrow(self.statuses.len());
        self.findings.extend(self.decision.causes.iter().map(|&(cause, sub_spec)| (position, cause, sub_spec)));
        self.statuses.push((self.decision.status, self.decision.changed));
    }

    fn awaits(&self, position: usize) -> bool {
        self.refusal.is_none() && self.statuses.len() == position
    }

    pub fn status(&self, position: usize) -> (Status, bool) {
        self.statuses.get(position).copied().unwrap_or_default()
    }

    pub fn findings(&self, position: usize) -> impl Iterator<Item = (CauseId, SubSpecId)> {
        let first = self.findings.partition_point(|finding| (finding.0 as usize) < position);
        self.findings[first..]
            .iter()
            .take_while(move |finding| finding.0 as usize == position)
            .map(|finding| (finding.1, finding.2))
    }
}

#[derive(Default)]
pub struct Shard {
    pub reader: Reader,
    pub store: Store,
    /// The parts read, which must rise, each with its positions in the store.
    pub parts: Vec<(PartId, Range<usize>)>,
    pub check: Option<Check>,
}

impl Shard {
    /// Begins a check, or with `None`, just reads from now on.
    pub fn start(&mut self, decider: Option<Decider>) {
        self.check = decider.map(|decider| Check {
            tally: Tally::new(&decider),
            decider,
            decision: Decision::default(),
            refusal: None,
            statuses: Vec::new(),
            findings: Vec::new(),
        });
    }

    /// Stores a part, and decides its classes too if the check has caught up. `progress` hears the
    /// number of classes stored and of violations so far.
    pub fn read(
        &mut self,
        plan: &Plan,
        part: PartId,
        sources: &dyn Sources,
        progress: &mut dyn FnMut(usize, u64),
    ) -> Receipt {
        let Self { reader, store, parts, check } = self;
        let first = store.len();
        let receipt = reader.read(plan, part, sources, &mut |names, class| {
            if let Some(check) = check.as_mut().filter(|check| check.awaits(store.len())) {
                check.advance(ClassRef { part, offset: (store.len() - first) as u64 }, names, class);
            }
            store.push(class);
            progress(store.len(), check.as_ref().map_or(0, |check| check.tally.counts.failed));
            true
        });
        parts.push((part, first..store.len()));
        receipt
    }

    /// Decides stored classes for as long as `go_on` allows. Returns how many are left.
    #[inline(never)]
    pub fn catch_up(&mut self, mut go_on: impl FnMut() -> bool) -> usize {
        let mut class = FlowClass::default();
        loop {
            let next = self.check.as_ref().filter(|check| check.refusal.is_none()).map(|check| check.statuses.len());
            let Some((position, at)) = next.and_then(|position| Some((position, self.class_ref(position)?))) else {
                return 0;
            };
            if !go_on() {
                return self.store.len() - position;
            }
            self.store.load(position, &mut class);
            self.check.iter_mut().for_each(|check| check.advance(at, &self.reader.names, &class));
        }
    }

    pub fn class_ref(&self, position: usize) -> Option<ClassRef> {
        let (part, range) = self.parts.get(self.parts.partition_point(|(_, range)| range.end <= position))?;
        Some(ClassRef { part: *part, offset: (position - range.start) as u64 })
    }

    /// The positions of a part's classes: none, if another worker read it.
    pub fn positions(&self, part: PartId) -> Range<usize> {
        self.parts.binary_search_by_key(&part, |entry| entry.0).map_or(0..0, |i| self.parts[i].1.clone())
    }

    pub fn position(&self, at: ClassRef) -> Option<usize> {
        self.positions(at.part).nth(at.offset.try_into().ok()?)
    }

    /// Loads a class and rules on it again, to have its evidence.
    pub fn reopen(&mut self, at: ClassRef, class: &mut FlowClass) -> Result<(&Decider, &Names, &Decision), String> {
        let (position, Check { decider, decision, .. }) =
            self.position(at).zip(self.check.as_mut()).ok_or("that class is no longer loaded")?;
        self.store.load(position, class);
        decider.decide(&self.reader.names, class, decision).map_err(|refusal| refusal.message)?;
        Ok((decider, &self.reader.names, decision))
    }
}
