//! Why a command has no result.

use crate::input::ReadError;
use crate::run::RunError;
use crate::syntax::Diagnostic;

/// A spec's text, and what to call it.
#[derive(Clone, Debug)]
pub struct SpecFile {
    pub name: String,
    pub text: String,
}

#[derive(Debug, thiserror::Error)]
pub enum CommandError {
    #[error("{}", refusal.message)]
    Refused { spec: SpecFile, refusal: Box<Diagnostic> },
    #[error("{name}: {why}")]
    File { name: String, why: ReadError },
    /// The arguments do not go together.
    #[error("{0}")]
    Usage(String),
    #[error(transparent)]
    Run(#[from] RunError),
    #[error("cannot write the output: {0}")]
    Output(#[from] std::io::Error),
}

impl CommandError {
    pub fn file(name: &str, why: impl Into<ReadError>) -> Self {
        Self::File { name: name.to_owned(), why: why.into() }
    }

    /// A refusal is shown within the text that it concerns.
    pub fn with_spec(error: RunError, spec: &SpecFile) -> Self {
        match error {
            RunError::Refused(refusal) => Self::Refused { spec: spec.clone(), refusal },
            other => other.into(),
        }
    }

    /// A reader such as `head` may leave early. The command's result stands all the same.
    pub fn unless_reader_left(outcome: Result<(), Self>) -> Result<(), Self> {
        match outcome {
            Err(Self::Output(error)) if error.kind() == std::io::ErrorKind::BrokenPipe => Ok(()),
            other => other,
        }
    }
}
