//! The records of a change file or a snapshot: an array, or JSON Lines.
//!
//! A *landmark* is a `{` followed by a key that records start with. Landmarks let a worker begin in
//! the middle of a file, and let reading go on after a damaged record. One could also lie inside a
//! record, so each part reports where it began and stopped, and [`super::Plan`] checks that they meet.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::json::{Failure, Stop, Window};
use super::record::{KEYS, RecordParser};
use crate::network::{FlowClass, Names};

/// How a file holds its records, as seen at its start.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Framing {
    pub in_array: bool,
    pub first_key: String,
}

/// The offsets at which a part took up and left off, where those are not the ends of the file.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Seam {
    pub began: Option<u64>,
    pub stopped: Option<u64>,
}

pub struct Records<'a, 'w> {
    pub window: Window<'w>,
    pub framing: &'a Framing,
    pub graphs: &'a [&'a str],
    pub parser: &'a mut RecordParser,
    pub names: &'a mut Names,
    pub class: &'a mut FlowClass,
    /// Words a failure for people.
    pub describe: &'a mut dyn FnMut(Failure) -> String,
}

impl Records<'_, '_> {
    /// Reads the records that start within `range`, unsealed, for as long as `take` returns true.
    pub fn read(
        &mut self,
        range: Range<u64>,
        seam: &mut Seam,
        mut take: impl FnMut(&Names, &mut FlowClass) -> bool,
    ) -> Result<(), Failure> {
        let mut more = if range.start == 0 { self.open()? } else { self.find_landmark(range.end)? };
        seam.began = (more && range.start > 0).then(|| self.window.offset());
        while more {
            self.window.top_up()?;
            self.window.peek()?;
            if self.window.offset() >= range.end && self.at_landmark()? {
                seam.stopped = Some(self.window.offset());
                break;
            }
            let in_step = self.record()?;
            if !take(self.names, self.class) {
                break;
            }
            more = if in_step { self.separator()? } else { self.find_landmark(u64::MAX)? };
            if !more && !in_step && self.framing.in_array {
                return Err(std::io::Error::other("nothing after the damaged record could be read").into());
            }
        }
        Ok(())
    }

    /// At the start of the file, or after an array's end: whether a record follows.
    fn open(&mut self) -> Result<bool, Failure> {
        while self.window.peek()?.is_some() {
            let wanted = "the end of the file";
            if !self.framing.in_array || self.window.parse(|c| c.open(b'[', b']', wanted))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn separator(&mut self) -> Result<bool, Failure> {
        Ok((self.framing.in_array && self.window.parse(|cursor| cursor.has_next(b']'))?) || self.open()?)
    }

    /// Reads a record or notes its flaw. False if its JSON is broken, so that its end is unknown.
    fn record(&mut self) -> Result<bool, Failure> {
        let Self { window, parser, names, class, graphs, .. } = self;
        let (failure, in_step) = match window.parse(|cursor| parser.parse(cursor, graphs, names, class)) {
            Ok(()) => return Ok(true),
            Err(misshapen @ Failure::Bad { .. }) => match window.skip_value() {
                Ok(()) => (misshapen, true),
                Err(broken @ Failure::Bad { .. }) => (broken, false),
                Err(fatal) => return Err(fatal),
            },
            Err(fatal) => return Err(fatal),
        };
        if !in_step {
            window.bump();
        }
        if !parser.keys_read {
            class.keys.clear();
        }
        class.flaw = Some((self.describe)(failure));
        Ok(in_step)
    }

    fn find_landmark(&mut self, limit: u64) -> Result<bool, Failure> {
        while self.window.find(b'{', limit)? {
            if self.at_landmark()? {
                return Ok(true);
            }
            self.window.bump();
        }
        Ok(false)
    }

    fn at_landmark(&mut self) -> Result<bool, Failure> {
        let Self { window, graphs, framing, .. } = self;
        let found = window.parse(|cursor| {
            let key = cursor.expect(b'{', "").and_then(|()| cursor.key());
            cursor.at = 0;
            match key {
                Ok(key) => Ok([KEYS, &framing.first_key].iter().chain(*graphs).any(|name| key.is(name))),
                Err(Stop::Bad(_)) => Ok(false),
                Err(more) => Err(more),
            }
        });
        if matches!(found, Err(Failure::Cut(_))) { Ok(false) } else { found }
    }
}
