//! Where a class is in the input.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ClassPlace {
    pub file: String,
    /// Counts from 0 within the file.
    pub index: u64,
}
