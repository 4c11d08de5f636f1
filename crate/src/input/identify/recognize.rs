//! Asks each format whether a file is its own, on ever more of the file's start.

use std::io::Read;

use super::foreign;
use crate::input::bytes::stream::Stream;
use crate::input::error::{Limit, MAX_RECORD_BYTES, ReadError};
use crate::input::format::{Format, Recognition};
use crate::input::formats;
use crate::input::head::Head;
use crate::input::json::{Cursor, Framing, Stop};

const FIRST_HEAD_BYTES: usize = 4 << 10;
/// With this much and no `Yes`, a weaker answer counts. Only JSON that no format has a word on is read further.
const AMPLE_HEAD_BYTES: usize = 1 << 20;

const UNKNOWN: &str = "it is not a change file, a snapshot, a router's table, a Batfish or SuzieQ export, a path list, a location table or a spec";

pub fn recognize(name: &str, mut stream: Stream) -> Result<(&'static Format, Framing), ReadError> {
    let mut bytes = Vec::new();
    let mut wanted = FIRST_HEAD_BYTES;
    loop {
        bytes.reserve(wanted - bytes.len());
        let read = stream.by_ref().take((wanted - bytes.len()) as u64).read_to_end(&mut bytes);
        let head = Head::new(name, &bytes, read.is_ok() && bytes.len() < wanted);
        if let Some(what) = foreign::binary(head.bytes) {
            return Err(ReadError::Content(what));
        }
        let mut likely = None;
        let mut refusal = foreign::json(&head);
        for &format in formats::ALL {
            match (format.recognize)(&head) {
                Recognition::Yes => return Ok((format, framing(&head))),
                Recognition::Likely => likely = likely.or(Some(format)),
                Recognition::Refused(why) => refusal = refusal.or(Some(why)),
                Recognition::No => {}
            }
        }
        read?;
        let has_answer = likely.is_some() || refusal.is_some() || !head.text().trim().is_empty();
        if head.is_whole || (has_answer && wanted >= AMPLE_HEAD_BYTES) {
            refuse_broken_json(&head)?;
            return match (refusal, likely) {
                (Some(why), _) => Err(ReadError::Content(why)),
                (None, Some(format)) => Ok((format, framing(&head))),
                (None, None) => Err(unknown(&head)),
            };
        }
        if wanted == MAX_RECORD_BYTES {
            return Err(Limit::Head.into());
        }
        wanted = MAX_RECORD_BYTES.min(wanted * 4);
    }
}

fn framing(head: &Head) -> Framing {
    head.json.as_ref().map(|outline| outline.framing.clone()).unwrap_or_default()
}

fn refuse_broken_json(head: &Head) -> Result<(), ReadError> {
    if head.json.is_none() || !head.is_whole {
        return Ok(());
    }
    match Cursor::new(head.bytes, true).value() {
        Ok(_) => Ok(()),
        Err(Stop::More) => Err(ReadError::CutOff(head.bytes.len() as u64)),
        Err(Stop::Bad(fault)) => {
            Err(ReadError::AtByte { offset: fault.at as u64, cause: format!("it is not valid JSON: {}", fault.cause) })
        }
    }
}

fn unknown(head: &Head) -> ReadError {
    let first = head.statements().next().unwrap_or_default();
    ReadError::Content(if head.bytes.trim_ascii().is_empty() {
        "it is empty".to_owned()
    } else if let Some(what) = foreign::text(head) {
        what
    } else if head.json.is_some() {
        UNKNOWN.to_owned()
    } else if first.starts_with(['[', '{']) || first.starts_with("```") {
        "it starts with a comment or a Markdown fence; remove that".to_owned()
    } else {
        format!("{UNKNOWN} (a table needs a column headed `name`, `device` or `hostname`)")
    })
}
