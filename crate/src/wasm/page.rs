//! What the page asks of the driver, and what it answers. An answer bears the tag of its request.

use serde::{Deserialize, Serialize};

use crate::report::workbench::{Detail, TextFile, Vocabulary};
use crate::report::{Figure, Note, ReportFormat, Summary};
use crate::run::{
    CheckRequest, ClassPage, Driver, Frame, Json, LookRequest, Overview, PathsCursor, PathsPiece, PathsRequest, Pool,
    Query, ReportCursor, ReportPiece, RunError,
};
use crate::syntax::Diagnostic;
use crate::verify::ClassRef;

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(tag = "kind"))]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Request {
    Check {
        request: CheckRequest,
    },
    List {
        query: Query,
        offset: usize,
        limit: usize,
    },
    /// In place of a check, where there is no spec or only one snapshot. Changed classes then count as failed.
    Look {
        request: LookRequest,
    },
    Paths {
        request: PathsRequest,
        from: Option<PathsCursor>,
    },
    /// `to` chooses the address whose routes are given.
    Detail {
        at: ClassRef,
        #[cfg_attr(test, ts(optional))]
        to: Option<String>,
    },
    Extract {
        at: ClassRef,
    },
    Vocabulary {},
    /// A drop or a loop needs a reason.
    Expect {
        outcome: String,
        #[cfg_attr(test, ts(optional))]
        reason: Option<String>,
    },
    /// In place of a check. Questions cannot follow it.
    Draft {
        request: LookRequest,
    },
    Frame {
        format: ReportFormat,
        #[cfg_attr(test, ts(optional))]
        figures: Option<Vec<Figure>>,
    },
    Entries {
        format: ReportFormat,
        from: Option<ReportCursor>,
    },
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", content = "value", rename_all = "camelCase")]
pub enum Answer {
    Check(CheckOutcome),
    List(ClassPage),
    Look(LookOutcome),
    Paths(PathsPiece),
    Detail(Json<Detail>),
    Extract(Json<Vec<TextFile>>),
    Vocabulary(Json<Vocabulary>),
    /// The whole spec.
    Expect(String),
    Draft(DraftOutcome),
    Frame(Frame),
    Entries(ReportPiece),
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "status", rename_all = "camelCase")]
pub enum CheckOutcome {
    Done {
        summary: Json<Summary>,
    },
    /// The spec has errors or passed a limit, or the locations cannot be used.
    Refused {
        diagnostic: Note,
    },
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "status", rename_all = "camelCase")]
pub enum LookOutcome {
    Done {
        overview: Overview,
        /// Of a check that nothing changed. Its verdict is not the user's.
        summary: Json<Summary>,
    },
    /// The locations cannot be used, or not at this granularity.
    Refused { diagnostic: Note },
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "status", rename_all = "camelCase")]
pub enum DraftOutcome {
    Done {
        text: String,
    },
    /// Not all of the input could be used.
    Refused {
        diagnostic: Note,
    },
}

pub async fn answer(driver: &Driver<impl Pool>, request: Request) -> Result<Answer, RunError> {
    Ok(match request {
        Request::Check { request } => Answer::Check(check(driver, &request).await?),
        Request::List { query, offset, limit } => Answer::List(driver.list(query, offset, limit).await?),
        Request::Look { request } => Answer::Look(look(driver, request).await?),
        Request::Paths { request, from } => Answer::Paths(driver.paths(&request, from).await?),
        Request::Detail { at, to } => Answer::Detail(driver.detail(at, to).await?),
        Request::Extract { at } => Answer::Extract(driver.extract(at).await?),
        Request::Vocabulary {} => Answer::Vocabulary(driver.vocabulary().await?),
        Request::Expect { outcome, reason } => Answer::Expect(driver.expect(outcome, reason).await?),
        Request::Draft { request } => Answer::Draft(draft(driver, request).await?),
        Request::Frame { format, figures } => {
            Answer::Frame(driver.frame(Some(format), figures.unwrap_or_default()).await?)
        }
        Request::Entries { format, from } => Answer::Entries(driver.entries(Some(format), from).await?),
    })
}

async fn check(driver: &Driver<impl Pool>, request: &CheckRequest) -> Result<CheckOutcome, RunError> {
    Ok(match driver.check(request).await {
        Ok(conclusion) => CheckOutcome::Done { summary: conclusion.summary },
        Err(error) => CheckOutcome::Refused { diagnostic: Note::new(refusal(error)?, &request.spec) },
    })
}

async fn look(driver: &Driver<impl Pool>, request: LookRequest) -> Result<LookOutcome, RunError> {
    Ok(match driver.look_and_compare(request).await {
        Ok((overview, summary)) => LookOutcome::Done { overview, summary },
        Err(error) => LookOutcome::Refused { diagnostic: Note::new(Diagnostic { span: None, ..refusal(error)? }, "") },
    })
}

async fn draft(driver: &Driver<impl Pool>, request: LookRequest) -> Result<DraftOutcome, RunError> {
    let diagnostic = match driver.draft(request).await {
        Ok(draft) => return Ok(DraftOutcome::Done { text: draft.text }),
        Err(RunError::Declined(why)) => Diagnostic::error("draft", why),
        Err(error) => Diagnostic { span: None, ..refusal(error)? },
    };
    Ok(DraftOutcome::Refused { diagnostic: Note::new(diagnostic, "") })
}

/// The error as something that the user can mend, if it is.
fn refusal(error: RunError) -> Result<Diagnostic, RunError> {
    match error {
        RunError::Refused(refusal) => Ok(*refusal),
        RunError::Locations(_) => Ok(Diagnostic::error("locations", error.to_string())),
        _ => Err(error),
    }
}
