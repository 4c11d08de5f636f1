//! What each format of report provides.

use crate::report::model::{Summary, Violation};

/// Which violations a report shows.
#[derive(Clone, Copy, PartialEq)]
pub enum Listing {
    All,
    /// The first few of each outcome, which the head finds in the summary. There are no entries.
    Examples,
    None,
}

/// An entry has two pieces, because a worker can write its body long before its index is known.
pub trait Layout: Sync {
    fn head(&self, summary: &Summary) -> String;
    /// `is_first` is for the first entry of the whole report.
    fn lead(&self, file: &str, index: u64, is_first: bool) -> String;
    fn body(&self, violation: &Violation, out: &mut Vec<u8>);
    fn tail(&self, summary: &Summary) -> String;

    fn listing(&self) -> Listing {
        Listing::All
    }

    /// Only then are the files read a second time, and hashed.
    fn shows_fingerprints(&self) -> bool {
        false
    }
}
