//! Why a run, or a question about one, has no answer.

use serde::{Deserialize, Serialize};

use crate::input::Problem;
use crate::report::phrases;
use crate::syntax::Diagnostic;

#[derive(Clone, Debug, thiserror::Error, Serialize, Deserialize)]
pub enum RunError {
    /// The spec has an error, or passed a limit.
    #[error("{}", .0.message)]
    Refused(Box<Diagnostic>),
    #[error("{}", phrases::problem(.0))]
    Locations(Problem),
    /// The run is no longer wanted, or a worker is gone.
    #[error("the run was interrupted")]
    Interrupted,
    #[error("no spec has been checked")]
    NotChecked,
    #[error("that class is no longer loaded")]
    NoSuchClass,
    /// What was asked cannot be done, for the reason given. The run stands.
    #[error("{0}")]
    Declined(String),
    #[error("cannot keep the report until the verdict is known: {0}")]
    Spool(String),
    #[error("a worker's message was not understood: {0}")]
    Message(String),
}

impl RunError {
    pub fn declined(reason: impl ToString) -> Self {
        Self::Declined(reason.to_string())
    }
}

impl From<Diagnostic> for RunError {
    fn from(refusal: Diagnostic) -> Self {
        Self::Refused(Box::new(refusal))
    }
}

impl From<serde_json::Error> for RunError {
    fn from(error: serde_json::Error) -> Self {
        Self::Message(error.to_string())
    }
}

impl From<postcard::Error> for RunError {
    fn from(error: postcard::Error) -> Self {
        Self::Message(error.to_string())
    }
}

impl From<std::io::Error> for RunError {
    fn from(error: std::io::Error) -> Self {
        Self::Spool(error.to_string())
    }
}
