//! Reports as files. Each is a head, one entry for each violation, and a tail, so that a million
//! violations need never be held at once.

mod csv;
mod html;
mod json;
mod junit;
mod layout;
mod markdown;
pub mod phrases;
mod ticket;
pub mod words;

use serde::{Deserialize, Serialize};

pub use self::json::inert_json;
pub use self::layout::{Layout, Listing};

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum ReportFormat {
    Json,
    Markdown,
    Csv,
    Junit,
    Html,
}

impl ReportFormat {
    pub fn layout(self) -> &'static dyn Layout {
        match self {
            Self::Json => &json::Json,
            Self::Markdown => &markdown::Markdown,
            Self::Csv => &csv::Csv,
            Self::Junit => &junit::Junit,
            Self::Html => &html::Html,
        }
    }
}
