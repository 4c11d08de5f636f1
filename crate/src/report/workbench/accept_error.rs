//! Why no clause can be written for an outcome.

use crate::automata::TooLarge;
use crate::verify::TooManyCases;

pub const MAX_KEYS: usize = 20_000;

#[derive(Debug, thiserror::Error)]
pub enum AcceptError {
    #[error(
        "the outcome has over {MAX_KEYS} traffic keys, too many to list in a guard; write a clause for their prefixes"
    )]
    TooManyKeys,
    #[error("the change involves too many paths to write down; check at a coarser granularity")]
    TooManyPaths,
    #[error(
        "one of its prefixes straddles several arms of the pspec; write the exception in the arm that it belongs to"
    )]
    SeveralArms,
    #[error("its traffic lacks a field that the pspec tests, so no guard can single it out")]
    UnknownField,
    #[error("the name {0} cannot be written in a spec")]
    Unquotable(String),
    /// With the message that refuses the extended spec.
    #[error("the outcome is too varied to expect in one step: {0}")]
    Refused(String),
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
    #[error(transparent)]
    TooManyCases(#[from] TooManyCases),
}
