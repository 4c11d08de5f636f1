//! A worker's part in showing paths with no spec: it writes its classes as text or as records.

use serde::{Deserialize, Serialize};

use super::error::RunError;
use super::kept::Kept;
use crate::input::Problem;
use crate::network::{Names, parse_prefix};
use crate::report::paths::{Filter, write_record, write_text};
use crate::report::{Reading, phrases};
use crate::routing::Forwarding;
use crate::verify::ClassRef;

/// Paths are handed over in pieces of about this size.
const PIECE_BYTES: usize = 1 << 20;

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum PathsFormat {
    Text,
    /// A change file, or a snapshot for one side alone.
    Json,
}

#[derive(Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct PathsRequest {
    /// An address or a prefix.
    pub to: Option<String>,
    /// A node or a device.
    pub from: Option<String>,
    pub format: PathsFormat,
}

/// Where the writing of paths stands.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct PathsCursor {
    pub(super) at: ClassRef,
    /// Some class has been written.
    pub(super) has_written: bool,
    /// Some class, written or not, has a path from where it was asked.
    pub(super) has_start: bool,
}

pub fn parse_destination(to: Option<&str>) -> Result<Option<ipnet::IpNet>, RunError> {
    let parse = |to: &str| {
        parse_prefix(to.trim())
            .ok_or_else(|| RunError::declined(format!("\"{to:.60}\" is not an IP address or prefix")))
    };
    to.map(parse).transpose()
}

pub struct PathWriter<'a> {
    pub kept: &'a Kept,
    pub names: &'a Names,
    pub tables: Option<&'a Forwarding>,
    pub reading: &'a Reading,
}

impl PathWriter<'_> {
    /// Writes classes of one part, and moves the cursor past them: to the next part if none is left.
    pub fn write(&self, request: &PathsRequest, cursor: &mut PathsCursor) -> Result<String, RunError> {
        let filter = Filter { to: parse_destination(request.to.as_deref())?, from: request.from.clone() };
        let is_lone = self.reading.plan.is_lone;
        let mut out = Vec::new();
        while out.len() < PIECE_BYTES {
            let at = cursor.at;
            let Ok(class) = self.kept.load(at) else {
                cursor.at.part.0 += 1;
                cursor.at.offset = 0;
                break;
            };
            cursor.at.offset += 1;
            if let Some(flaw) = &class.flaw {
                return Err(self.refuse(at, flaw));
            }
            cursor.has_start = cursor.has_start || filter.has_start(self.names, &class);
            let Some(class) = filter.narrow(self.names, class) else { continue };
            match request.format {
                PathsFormat::Text => write_text(self.names, &class, is_lone, self.tables, filter.to, &mut out),
                PathsFormat::Json => {
                    out.extend(if cursor.has_written { b",\n" } else { b"[\n" });
                    write_record(self.names, &class, is_lone, &mut out).map_err(|why| self.refuse(at, why))?;
                }
            }
            cursor.has_written = true;
        }
        String::from_utf8(out).map_err(RunError::declined)
    }

    fn refuse(&self, at: ClassRef, why: impl ToString) -> RunError {
        let place = self.reading.place(at);
        RunError::declined(phrases::problem(&Problem { index: Some(place.index), ..Problem::new(&place.file, why) }))
    }
}
