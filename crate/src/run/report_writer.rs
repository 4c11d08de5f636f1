//! A worker's part in writing a report: what stands around the violations, and the violations in pieces.

use super::error::RunError;
use super::host::Host;
use super::task::{Frame, Reply};
use super::worker::Worker;
use crate::input::Files;
use crate::report::{Figure, Layout, ReportFormat};
use crate::verify::{ClassRef, Status};

/// The report is handed over in pieces of about this size.
const ENTRIES_BYTES: usize = 1 << 20;

impl<'a> Worker<'a> {
    pub(super) fn frame(
        &mut self,
        format: Option<ReportFormat>,
        figures: Vec<Figure>,
        host: &dyn Host,
    ) -> Result<Reply, RunError> {
        let layout = self.layout(format)?;
        let summary = self.summary.as_mut().ok_or(RunError::NotChecked)?;
        summary.figures = figures;
        if layout.shows_fingerprints() {
            let files = Files::new(host.sources());
            for file in &mut summary.files {
                file.take_fingerprint(&files);
            }
        }
        Ok(Reply::Frame(Frame { head: layout.head(summary), tail: layout.tail(summary) }))
    }

    pub(super) fn layout(&self, format: Option<ReportFormat>) -> Result<&'a dyn Layout, RunError> {
        let own = self.streamed.as_ref().map(|streamed| streamed.layout);
        own.or(format.map(ReportFormat::layout)).ok_or(RunError::declined("the report needs a format"))
    }

    pub(super) fn entries(&mut self, layout: &dyn Layout, from: ClassRef, is_first: bool) -> Result<Reply, RunError> {
        let mut text = Vec::new();
        let mut body = Vec::new();
        let mut next = Some(from);
        while let Some(from) = next
            && text.len() < ENTRIES_BYTES
        {
            body.clear();
            next = None;
            if let Some(at) = self.next_violation(layout, from, &mut body)? {
                let place = self.reading.place(at);
                text.extend(layout.lead(&place.file, place.index, is_first && text.is_empty()).bytes());
                text.extend(&body);
                next = Some(ClassRef { offset: at.offset + 1, ..at });
            }
        }
        Ok(Reply::Entries { text: String::from_utf8(text).map_err(RunError::declined)?, next })
    }

    /// Finds a part's first violation from `from` on, and writes the body of its entry.
    fn next_violation(
        &mut self,
        layout: &dyn Layout,
        from: ClassRef,
        body: &mut Vec<u8>,
    ) -> Result<Option<ClassRef>, RunError> {
        if let Some(streamed) = &mut self.streamed {
            let Some((at, spooled)) = streamed.next_violation(from.part)? else { return Ok(None) };
            body.extend(spooled);
            return Ok(Some(at));
        }
        let Self { kept, reader, .. } = self;
        let mut rest = kept.positions(from.part).skip(usize::try_from(from.offset).unwrap_or(usize::MAX));
        let position = rest.find(|&position| kept.standing(position).status == Status::Failed);
        let Some(at) = position.and_then(|position| kept.class_ref(position)) else { return Ok(None) };
        let checking = self.checking.as_mut().ok_or(RunError::NotChecked)?;
        let class = kept.reopen(at, &reader.names, checking)?;
        layout.body(checking.violation(at, &reader.names, &class)?, body);
        Ok(Some(at))
    }
}
