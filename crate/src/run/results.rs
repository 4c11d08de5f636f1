//! Questions about a finished check, answered by whichever workers hold the classes.

use serde::{Deserialize, Serialize};

use super::browse::{Query, Row};
use super::driver::Driver;
use super::error::RunError;
use super::pool::Pool;
use super::sealed::Json;
use super::task::{Frame, Reply, Task, expect_reply};
use crate::input::PartId;
use crate::report::workbench::{Detail, TextFile, Vocabulary};
use crate::report::{Figure, ReportFormat};
use crate::util::sort::Sort;
use crate::verify::ClassRef;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ClassPage {
    /// All that the query selects.
    pub total: usize,
    pub rows: Vec<Json<Row>>,
}

/// Where the writing of a report's violations stands.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct ReportCursor {
    at: ClassRef,
    is_first: bool,
}

/// Some whole violations of a report, and where to go on from if there may be more.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ReportPiece {
    pub text: String,
    pub next: Option<ReportCursor>,
}

impl<P: Pool> Driver<P> {
    pub(super) async fn ask_owner(&self, part: PartId, task: Task) -> Result<Reply, RunError> {
        let owner = self.loaded.borrow().owners.get(part.0).copied();
        self.pool.ask(owner.ok_or(RunError::NoSuchClass)?, task).await
    }

    /// With no format, in the layout of the streaming workers.
    pub async fn frame(&self, format: Option<ReportFormat>, figures: Vec<Figure>) -> Result<Frame, RunError> {
        Ok(expect_reply!(self.pool.ask(0, Task::Frame { format, figures }).await?, Reply::Frame(frame) => frame))
    }

    /// The violations in the order of the input, a piece at a time.
    pub async fn entries(
        &self,
        format: Option<ReportFormat>,
        from: Option<ReportCursor>,
    ) -> Result<ReportPiece, RunError> {
        let first = || Some(ReportCursor { at: self.next_failing(PartId(0))?, is_first: true });
        let Some(ReportCursor { at, is_first }) = from.or_else(first) else {
            return Ok(ReportPiece { text: String::new(), next: None });
        };
        let reply = self.ask_owner(at.part, Task::Entries { format, from: at, is_first }).await?;
        let (text, next) = expect_reply!(reply, Reply::Entries { text, next } => (text, next));
        let next = next.or_else(|| self.next_failing(PartId(at.part.0 + 1)));
        let is_first = is_first && text.is_empty();
        Ok(ReportPiece { text, next: next.map(|at| ReportCursor { at, is_first }) })
    }

    /// The start of the first part with violations, from this one on.
    fn next_failing(&self, from: PartId) -> Option<ClassRef> {
        let parts = &self.loaded.borrow().failing_parts;
        Some(ClassRef { part: *parts.get(parts.partition_point(|&part| part < from))?, offset: 0 })
    }

    /// In the order of the input.
    pub async fn list(&self, query: Query, offset: usize, limit: usize) -> Result<ClassPage, RunError> {
        if query.outcome.is_some() {
            self.tell_topics().await?;
        }
        let mut counts = Vec::new();
        for reply in self.ask_each(Task::Select { query: query.clone() }).await? {
            counts.extend(expect_reply!(reply, Reply::Selected(counts) => counts));
        }
        counts.order();
        let mut page = ClassPage { total: 0, rows: Vec::new() };
        for (part, count) in counts {
            let skip = offset.saturating_sub(page.total);
            let take = count.saturating_sub(skip).min(limit - page.rows.len());
            if take > 0 {
                let reply = self.ask_owner(part, Task::Rows { query: query.clone(), part, skip, take }).await?;
                page.rows.extend(expect_reply!(reply, Reply::Rows(rows) => rows));
            }
            page.total += count;
        }
        Ok(page)
    }

    /// For a class of routing tables, its routes are those of its first address within `to`.
    pub async fn detail(&self, at: ClassRef, to: Option<String>) -> Result<Json<Detail>, RunError> {
        Ok(expect_reply!(self.ask_owner(at.part, Task::Detail { at, to }).await?, Reply::Detail(detail) => detail))
    }

    /// One class, and the locations that it needs, as files that give the same result.
    pub async fn extract(&self, at: ClassRef) -> Result<Json<Vec<TextFile>>, RunError> {
        Ok(expect_reply!(self.ask_owner(at.part, Task::Extract { at }).await?, Reply::Files(files) => files))
    }

    pub async fn vocabulary(&self) -> Result<Json<Vocabulary>, RunError> {
        Ok(expect_reply!(self.pool.ask(0, Task::Vocabulary).await?, Reply::Vocabulary(vocabulary) => vocabulary))
    }
}
