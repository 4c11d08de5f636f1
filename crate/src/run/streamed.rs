//! What a worker that keeps no classes sets aside for the report: each violation as it will be written,
//! and each cause's change. So a million classes need no more memory than one.

use super::checking::Checking;
use super::error::RunError;
use super::host::Spool;
use crate::input::PartId;
use crate::network::{FlowClass, Names};
use crate::report::{Layout, Listing};
use crate::util::intern::{Map, Set};
use crate::verify::{CauseId, Change, ClassRef, Status};

pub struct Streamed<'a> {
    pub layout: &'a dyn Layout,
    new_spool: &'a dyn Fn() -> Box<dyn Spool>,
    /// Each violation's offset in its part, and the body of its entry.
    violations: Box<dyn Spool>,
    /// How many of those, for each part, have not been taken back.
    waiting: Map<PartId, u64>,
    /// Each of `causes`, and its change.
    changes: Box<dyn Spool>,
    causes: Set<CauseId>,
    body: Vec<u8>,
}

impl<'a> Streamed<'a> {
    pub fn new(layout: &'a dyn Layout, new_spool: &'a dyn Fn() -> Box<dyn Spool>) -> Self {
        Self {
            layout,
            new_spool,
            violations: new_spool(),
            waiting: Map::default(),
            changes: new_spool(),
            causes: Set::default(),
            body: Vec::new(),
        }
    }

    pub fn clear(&mut self) {
        *self = Self::new(self.layout, self.new_spool);
    }

    pub fn add(
        &mut self,
        at: ClassRef,
        names: &Names,
        class: &FlowClass,
        checking: &mut Checking,
    ) -> Result<(), RunError> {
        let listing = self.layout.listing();
        checking.advance(at, names, class, (listing == Listing::Examples).then_some(self.layout));
        let Checking { decision, refusal, .. } = checking;
        if let Some(refusal) = refusal {
            return Err(refusal.clone().into());
        }
        if decision.status != Status::Failed || listing != Listing::All {
            return Ok(());
        }
        for &(cause, _) in &decision.causes {
            if self.causes.insert(cause) {
                self.changes.push(cause.0, &postcard::to_allocvec(&decision.change)?)?;
            }
        }
        self.body.clear();
        self.layout.body(checking.violation(at, names, class)?, &mut self.body);
        self.violations.push(at.offset, &self.body)?;
        *self.waiting.entry(at.part).or_default() += 1;
        Ok(())
    }

    /// It can be asked only once.
    pub fn changes(&mut self, wanted: &Set<CauseId>) -> Result<Vec<(CauseId, Change)>, RunError> {
        let mut changes = Vec::new();
        for _ in 0..std::mem::take(&mut self.causes).len() {
            let (cause, change) = self.changes.pop()?;
            if wanted.contains(&CauseId(cause)) {
                changes.push((CauseId(cause), postcard::from_bytes(change)?));
            }
        }
        Ok(changes)
    }

    /// A part's next violation, and the body of its entry. Parts must be asked for in order.
    pub fn next_violation(&mut self, part: PartId) -> Result<Option<(ClassRef, &[u8])>, RunError> {
        let Some(waiting @ 1..) = self.waiting.get_mut(&part) else { return Ok(None) };
        *waiting -= 1;
        let (offset, body) = self.violations.pop()?;
        Ok(Some((ClassRef { part, offset }, body)))
    }
}
