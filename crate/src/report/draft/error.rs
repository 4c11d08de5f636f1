//! Why an outcome cannot be written into a spec.

/// Of one outcome: the prefixes that a guard may list, and those that are gathered to be summarized.
pub const MAX_PIECES: usize = 20_000;
pub const MAX_GATHERED: usize = 10 * MAX_PIECES;

#[derive(Debug, thiserror::Error)]
pub enum ExpectError {
    #[error("no violation has that outcome any more")]
    Gone,
    #[error("expecting a drop or a loop needs a reason, which goes into the spec")]
    NoReason,
    #[error("that traffic is also newly dropped or loops; expect that first, with its reason")]
    AlsoHarmed,
    #[error("its traffic has over {MAX_PIECES} prefixes, too many to list; write an item with a shorter prefix")]
    TooManyPieces,
    #[error("the input does not say what its traffic is, so no item can single it out")]
    NoTraffic,
    #[error("the name {0} cannot be written in a spec")]
    Unquotable(String),
    /// With the message that refuses the extended spec.
    #[error("it is too varied to expect in one step: {0}")]
    Refused(String),
}
