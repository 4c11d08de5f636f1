//! What came of reading one part of a plan.

use serde::ser::SerializeStruct;
use serde::{Deserialize, Serialize, Serializer};

use crate::routing::Understood;

/// Input that was not read, or a class that was not decided.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Problem {
    pub file: String,
    pub index: Option<u64>,
    /// It names the line or the byte.
    pub message: String,
}

/// A report leaves out an index that there is not. A message between workers cannot.
impl Serialize for Problem {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let has_index = self.index.is_some() || !serializer.is_human_readable();
        let mut fields = serializer.serialize_struct("Problem", 2 + usize::from(has_index))?;
        fields.serialize_field("file", &self.file)?;
        if has_index {
            fields.serialize_field("index", &self.index)?;
        }
        fields.serialize_field("message", &self.message)?;
        fields.end()
    }
}

impl Problem {
    pub fn new(file: &str, message: impl ToString) -> Self {
        Self { file: file.to_owned(), index: None, message: message.to_string() }
    }
}

/// A doubt about the input, which the report gives as a warning.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct InputWarning {
    /// Stable across releases, for programs and `allowing` to match on.
    pub code: String,
    pub message: String,
    pub help: String,
}

impl InputWarning {
    pub fn new(code: &str, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self { code: code.to_owned(), message: message.into(), help: help.into() }
    }
}

/// What one file gave.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Contribution {
    /// The flow classes of a change, or the records of a snapshot.
    pub records: Option<u64>,
    /// The number of devices that it lists.
    pub devices: Option<u64>,
    pub capture: Option<CaptureSummary>,
}

/// What was understood of a router's capture.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct CaptureSummary {
    pub devices: Vec<String>,
    /// Such as "Cisco IOS". Empty if the file holds only the output of other commands.
    pub dialect: String,
    /// Those that forward.
    pub routes: u64,
    /// The commands whose output was not read.
    pub passed_over: Vec<String>,
}

/// The offsets at which a part began and stopped, where those are not the ends of the file.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Boundaries {
    pub began: Option<u64>,
    pub stopped: Option<u64>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Receipt {
    pub classes: u64,
    /// If the part is the first share of some classes, the number of them all.
    pub classes_in_all_shares: Option<u64>,
    /// Any of these rules out a pass.
    pub errors: Vec<Problem>,
    pub warnings: Vec<InputWarning>,
    /// One for each file of the part, in their order. A further share has none.
    pub contributions: Vec<Contribution>,
    pub boundaries: Boundaries,
    /// What was understood of the network, if the part is routing tables.
    pub tables: Option<Understood>,
}
