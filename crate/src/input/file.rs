//! One file of the input, once it has been told apart.

use serde::{Deserialize, Serialize};

use super::bytes::source::Origin;
use super::error::ReadError;
use super::json::Framing;
use crate::network::Side;

/// What a file is for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Role {
    /// Paths before and after.
    Change,
    /// Paths, or what they are worked out from, of one side.
    Snapshot,
    Locations,
    Spec,
    Workspace,
    #[default]
    Unreadable,
}

/// A file, or one member of an archive.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "EngineInput"))]
#[serde(rename_all = "camelCase")]
pub struct Input {
    /// The file's name, and for a member its path within.
    pub name: String,
    pub origin: Origin,
    /// Its bytes in its source, or 0 for a pipe.
    pub size: u64,
    /// Whether reading may start at any offset.
    pub seekable: bool,
    pub role: Role,
    /// The title of its format, such as "path list".
    pub format: String,
    pub framing: Framing,
    /// Why it is unreadable, with advice.
    pub problem: Option<String>,
    /// For a snapshot: given, or guessed from a clear name.
    pub side: Option<Side>,
    /// The user gave it as locations, so it need not prove that it is.
    pub is_declared: bool,
    /// The device that the user says a capture is from.
    pub device: Option<String>,
}

impl Input {
    pub fn unreadable(name: &str, origin: Origin, why: &ReadError) -> Self {
        let format = "unreadable file".to_owned();
        Self { name: name.to_owned(), origin, format, problem: Some(why.to_string()), ..Self::default() }
    }

    /// Whether it holds paths, or may have been meant to.
    pub fn is_paths(&self) -> bool {
        self.side.is_some() || matches!(self.role, Role::Change | Role::Snapshot | Role::Unreadable)
    }
}
