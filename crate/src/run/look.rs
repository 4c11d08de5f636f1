//! Looking at paths with no spec. One snapshot alone will do.

use serde::{Deserialize, Serialize};

use super::driver::{CheckRequest, Driver};
use super::error::RunError;
use super::paths::{PathsCursor, PathsFormat, PathsRequest};
use super::pool::Pool;
use super::sealed::Json;
use super::task::{Reply, Task, expect_reply};
use crate::input::{Input, InputWarning, Problem, as_lone_snapshot};
use crate::network::Granularity;
use crate::report::{Summary, phrases};
use crate::routing::Understood;

/// Under it, the classes that fail are those whose paths or marks changed.
pub const NO_CHANGE: &str = "intent unchanged := nochange";

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(rename_all = "camelCase")]
pub struct LookRequest {
    pub inputs: Vec<Input>,
    pub granularity: Option<Granularity>,
    pub group_by: Option<String>,
}

/// What was read. It has no verdict, as nothing was verified.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Overview {
    /// The paths are of one snapshot, so each class has the same graph on both sides.
    pub is_lone: bool,
    pub classes: u64,
    pub errors: Vec<Problem>,
    pub warnings: Vec<InputWarning>,
    pub tables: Option<Understood>,
}

/// Some whole classes, and where to go on from if there may be more.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PathsPiece {
    pub text: String,
    pub next: Option<PathsCursor>,
}

impl<P: Pool> Driver<P> {
    /// Has the workers read the paths among `inputs`, and keep them.
    pub async fn look(&self, inputs: &[Input]) -> Result<Overview, RunError> {
        let paths: Vec<Input> = inputs.iter().filter(|input| input.is_paths()).cloned().collect();
        match as_lone_snapshot(&paths) {
            Some(lone) => self.load(lone, true).await?,
            None => self.load(paths, false).await?,
        }
        while !self.read().await? {}
        let reading = self.loaded.borrow().reading();
        let mut overview = Overview {
            is_lone: reading.plan.is_lone,
            classes: reading.class_count(),
            errors: Vec::new(),
            warnings: Vec::new(),
            tables: reading.tables().cloned(),
        };
        // A lone snapshot is read for both sides, and what is wrong with it is said once.
        extend_distinct(&mut overview.errors, reading.read_errors());
        extend_distinct(&mut overview.warnings, reading.warnings());
        Ok(overview)
    }

    /// Looks, and then compares the sides, so that there are outcomes, and classes can be listed and drawn.
    pub async fn look_and_compare(&self, request: LookRequest) -> Result<(Overview, Json<Summary>), RunError> {
        let LookRequest { inputs, granularity, group_by } = request;
        let overview = self.look(&inputs).await?;
        let request = CheckRequest { spec: NO_CHANGE.to_owned(), inputs, granularity, group_by, strict: false };
        Ok((overview, self.check_loaded(&request).await?.summary))
    }

    /// The paths that the workers hold, in the order of the input, a piece at a time. Where it stops with
    /// an error, JSON is left unclosed, so that what was written cannot pass for the whole.
    pub async fn paths(&self, request: &PathsRequest, from: Option<PathsCursor>) -> Result<PathsPiece, RunError> {
        // Paths from part of the tables would be wrong, and a file of some of the classes could pass a check.
        if from.is_none()
            && let Some(problem) = self.loaded.borrow().reading().read_errors().next()
        {
            return Err(RunError::declined(phrases::problem(problem)));
        }
        let cursor = from.unwrap_or_default();
        if cursor.at.part.0 < self.loaded.borrow().owners.len() {
            let reply = self.ask_owner(cursor.at.part, Task::Paths { request: request.clone(), cursor }).await?;
            return Ok(expect_reply!(reply, Reply::Paths { text, next } => PathsPiece { text, next: Some(next) }));
        }
        if let Some(name) = &request.from
            && !cursor.has_start
        {
            return Err(RunError::declined(format!("no path starts at \"{name:.60}\"")));
        }
        let text = match (request.format, cursor.has_written) {
            (PathsFormat::Json, true) => "\n]\n",
            (PathsFormat::Json, false) => "[]\n",
            (PathsFormat::Text, true) => "",
            (PathsFormat::Text, false) => "There are no paths for that traffic.\n",
        };
        Ok(PathsPiece { text: text.to_owned(), next: None })
    }
}

fn extend_distinct<'a, T: Clone + PartialEq + 'a>(list: &mut Vec<T>, items: impl Iterator<Item = &'a T>) {
    for item in items {
        if !list.contains(item) {
            list.push(item.clone());
        }
    }
}
