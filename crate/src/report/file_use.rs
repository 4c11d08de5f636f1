//! One file, as the report lists it.

use serde::Serialize;

use crate::input::{CaptureSummary, Contribution, Input};
use crate::network::Side;

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum FileRole {
    Change,
    Snapshot,
    Locations,
    Spec,
    /// A spec that is not the one checked.
    Unused,
    /// It is among the report's `errors`.
    Unreadable,
}

#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct FileUse {
    pub file: String,
    pub role: FileRole,
    /// For people, such as "path list".
    pub format: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub side: Option<Side>,
    /// The flow classes of a change, or the records of a snapshot.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub records: Option<u64>,
    /// The number of devices that it lists.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub devices: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub capture: Option<CaptureSummary>,
}

impl FileUse {
    pub(super) fn new(input: &Input, role: FileRole, gave: Contribution) -> Self {
        let Contribution { records, devices, capture } = gave;
        Self {
            file: input.name.clone(),
            role,
            format: input.format.clone(),
            side: input.side,
            records,
            devices,
            capture,
        }
    }
}
