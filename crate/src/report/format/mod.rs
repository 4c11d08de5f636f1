//! Reports as files. Each is a head, one entry for each violation, and a tail, so that a million
//! violations need never be held at once.

mod csv;
mod json;
mod junit;
mod markdown;
pub mod phrases;

use serde::{Deserialize, Serialize};

use super::model::{Summary, Violation};

/// An entry has two pieces, because a worker can write its body long before its index is known.
pub trait Layout: Sync {
    fn head(&self, summary: &Summary) -> String;
    /// `is_first` is for the first entry of the whole report.
    fn lead(&self, file: &str, index: u64, is_first: bool) -> String;
    fn body(&self, violation: &Violation, out: &mut Vec<u8>);
    fn tail(&self, summary: &Summary) -> String;
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Format {
    Json,
    Markdown,
    Csv,
    Junit,
}

impl Format {
    pub fn layout(self) -> &'static dyn Layout {
        match self {
            Self::Json => &json::Json,
            Self::Markdown => &markdown::Markdown,
            Self::Csv => &csv::Csv,
            Self::Junit => &junit::Junit,
        }
    }
}
