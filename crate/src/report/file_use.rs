//! One file, as the report lists it.

use std::fmt;

use serde::Serialize;

use super::fingerprint::Fingerprint;
use crate::input::{CaptureSummary, Contribution, Files, Input, Origin, Role};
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

/// By its name in the JSON report.
impl fmt::Display for FileRole {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.serialize(f)
    }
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
    /// Where its bytes are, if it has any.
    #[serde(skip)]
    origin: Option<Origin>,
    /// Taken only for the formats that show it.
    #[serde(skip)]
    pub fingerprint: Option<Fingerprint>,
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
            origin: (input.role != Role::Unreadable).then(|| input.origin.clone()),
            fingerprint: None,
        }
    }

    /// A file that cannot be read to its end has none.
    pub fn take_fingerprint(&mut self, files: &Files) {
        if self.fingerprint.is_none() {
            self.fingerprint = self.origin.as_ref().and_then(|origin| Fingerprint::of_file(files, origin).ok());
        }
    }
}
