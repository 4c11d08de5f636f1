//! One worker's classes, kept so that they can be browsed, and checked again without reading again.
//! A class's *position* is its place in the store.

use std::ops::Range;

use super::checking::Checking;
use super::error::RunError;
use crate::input::PartId;
use crate::network::{FlowClass, Names, Store};
use crate::report::outcomes::{Signature, Topic};
use crate::rir::SubSpecId;
use crate::util::id::narrow;
use crate::verify::{ClassRef, Status};

#[derive(Clone, Copy, Default)]
pub struct Standing {
    pub status: Status,
    pub changed: bool,
}

pub struct BrokenSubSpec {
    position: u32,
    pub sub_spec: SubSpecId,
}

/// Some events of one class.
struct Signed {
    position: u32,
    is_excused: bool,
    signature: Signature,
}

#[derive(Default)]
pub struct Kept {
    pub store: Store,
    /// The parts that have classes, which rise, each with its positions.
    parts: Vec<(PartId, Range<usize>)>,
    /// By position, as far as the check has got.
    standings: Vec<Standing>,
    /// These two are in the order of their positions.
    breaches: Vec<BrokenSubSpec>,
    signed: Vec<Signed>,
}

impl Kept {
    pub fn forget_decisions(&mut self) {
        self.standings.clear();
        self.breaches.clear();
        self.signed.clear();
    }

    /// Stores a class, and decides it too if the check has got that far.
    pub fn add(&mut self, at: ClassRef, names: &Names, class: &FlowClass, checking: Option<&mut Checking>) {
        let position = self.store.len();
        if let Some(checking) = checking
            && checking.refusal.is_none()
            && self.standings.len() == position
        {
            self.decide(at, names, class, checking);
        }
        self.store.push(class);
        match self.parts.last_mut() {
            Some((part, positions)) if *part == at.part => positions.end += 1,
            _ => self.parts.push((at.part, position..position + 1)),
        }
    }

    fn decide(&mut self, at: ClassRef, names: &Names, class: &FlowClass, checking: &mut Checking) {
        checking.advance(at, names, class, None);
        let decision = &checking.decision;
        let position = narrow(self.standings.len());
        for &(_, sub_spec) in &decision.causes {
            self.breaches.push(BrokenSubSpec { position, sub_spec });
        }
        for (signatures, is_excused) in [(&checking.recorder.at_fault, false), (&checking.recorder.excused, true)] {
            self.signed.extend(signatures.iter().map(|&signature| Signed { position, is_excused, signature }));
        }
        self.standings.push(Standing { status: decision.status, changed: decision.changed });
    }

    /// Decides stored classes for as long as `go_on`, which is told how many are done, allows.
    pub fn catch_up(&mut self, names: &Names, checking: &mut Checking, go_on: &dyn Fn(u64) -> bool) {
        let mut class = FlowClass::default();
        let mut done = 0;
        while let Some(at) = self.class_ref(self.standings.len())
            && checking.refusal.is_none()
            && go_on(done)
        {
            self.store.load(self.standings.len(), &mut class);
            self.decide(at, names, &class, checking);
            done += 1;
        }
    }

    pub fn standing(&self, position: usize) -> Standing {
        self.standings.get(position).copied().unwrap_or_default()
    }

    pub fn breaches(&self, position: usize) -> &[BrokenSubSpec] {
        let first = self.breaches.partition_point(|breach| (breach.position as usize) < position);
        let end = self.breaches.partition_point(|breach| (breach.position as usize) <= position);
        &self.breaches[first..end]
    }

    pub fn has_topic(&self, position: usize, topic: &Topic) -> bool {
        let first = self.signed.partition_point(|signed| (signed.position as usize) < position);
        let mut own = self.signed[first..].iter().take_while(|signed| signed.position as usize == position);
        own.any(|signed| signed.is_excused == topic.is_excused && topic.has_class(signed.signature))
    }

    pub fn parts(&self) -> impl Iterator<Item = PartId> {
        self.parts.iter().map(|(part, _)| *part)
    }

    pub fn class_ref(&self, position: usize) -> Option<ClassRef> {
        let (part, range) = self.parts.get(self.parts.partition_point(|(_, range)| range.end <= position))?;
        Some(ClassRef { part: *part, offset: (position - range.start) as u64 })
    }

    /// The positions of a part's classes: none, if another worker read it.
    pub fn positions(&self, part: PartId) -> Range<usize> {
        self.parts.binary_search_by_key(&part, |(known, _)| *known).map_or(0..0, |i| self.parts[i].1.clone())
    }

    pub fn position(&self, at: ClassRef) -> Option<usize> {
        self.positions(at.part).nth(at.offset.try_into().ok()?)
    }

    pub fn load(&self, at: ClassRef) -> Result<FlowClass, RunError> {
        let mut class = FlowClass::default();
        self.store.load(self.position(at).ok_or(RunError::NoSuchClass)?, &mut class);
        Ok(class)
    }

    /// Loads a class and decides it again, so that the check's decision explains it.
    pub fn reopen(&self, at: ClassRef, names: &Names, checking: &mut Checking) -> Result<FlowClass, RunError> {
        let class = self.load(at)?;
        checking.decider.decide(names, &class, &mut checking.decision)?;
        Ok(class)
    }
}
