//! The records of a change file or a snapshot: an array, or JSON Lines.
//!
//! A *record start* is a `{` followed by a key that records start with. They let a worker begin in
//! the middle of a file, and let reading go on after a damaged record. One could also lie inside a
//! record, so each part reports where it began and stopped, and the plan checks that they meet.

use std::ops::Range;

use super::record::{KEYS, RecordParser};
use crate::input::bytes::lines::LineFinder;
use crate::input::error::ReadError;
use crate::input::file::Input;
use crate::input::format::ReadContext;
use crate::input::json::{Framing, Stop, Window};
use crate::network::{FlowClass, Names};

/// Reads the records that start within `range`. `graphs` are the keys of each record's graphs.
pub fn read(graphs: &[&str], input: &Input, range: Range<u64>, context: &mut ReadContext) -> Result<(), ReadError> {
    let mut records = Records {
        window: context.json(input, range.start)?,
        framing: &input.framing,
        graphs,
        parser: context.state.take(),
        class: FlowClass::default(),
        lines: LineFinder::new(context.files, &input.origin),
    };
    let outcome = records.read(range, context);
    context.state.keep(records.parser);
    outcome
}

struct Records<'a> {
    window: Window<'a>,
    framing: &'a Framing,
    graphs: &'a [&'a str],
    parser: Box<RecordParser>,
    class: FlowClass,
    lines: LineFinder<'a>,
}

impl Records<'_> {
    fn read(&mut self, range: Range<u64>, context: &mut ReadContext) -> Result<(), ReadError> {
        let mut more = if range.start == 0 { self.open()? } else { self.find_record_start(range.end)? };
        if more && range.start > 0 {
            context.receipt.boundaries.began = Some(self.window.offset());
        }
        while more {
            self.window.top_up()?;
            self.window.peek()?;
            if self.window.offset() >= range.end && self.at_record_start()? {
                context.receipt.boundaries.stopped = Some(self.window.offset());
                break;
            }
            let in_step = self.record(context.names)?;
            if !context.give(&mut self.class) {
                break;
            }
            more = if in_step { self.separator()? } else { self.find_record_start(u64::MAX)? };
            if !more && !in_step && self.framing.in_array {
                return Err(ReadError::content("nothing after the damaged record could be read"));
            }
        }
        Ok(())
    }

    /// At the start of the file, or after an array's end: whether a record follows.
    fn open(&mut self) -> Result<bool, ReadError> {
        while self.window.peek()?.is_some() {
            let wanted = "the end of the file";
            if !self.framing.in_array || self.window.parse(|c| c.open(b'[', b']', wanted))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn separator(&mut self) -> Result<bool, ReadError> {
        Ok((self.framing.in_array && self.window.parse(|cursor| cursor.has_next(b']'))?) || self.open()?)
    }

    /// Reads a record or notes its flaw. False if its JSON is broken, so that its end is unknown.
    fn record(&mut self, names: &mut Names) -> Result<bool, ReadError> {
        let Self { window, parser, class, graphs, .. } = self;
        let (error, in_step) = match window.parse(|cursor| parser.parse(cursor, graphs, names, class)) {
            Ok(()) => return Ok(true),
            Err(misshapen @ ReadError::AtByte { .. }) => match window.skip_value() {
                Ok(()) => (misshapen, true),
                Err(broken @ ReadError::AtByte { .. }) => (broken, false),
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
        class.flaw = Some(self.lines.locate(error).to_string());
        Ok(in_step)
    }

    fn find_record_start(&mut self, limit: u64) -> Result<bool, ReadError> {
        while self.window.find(b'{', limit)? {
            if self.at_record_start()? {
                return Ok(true);
            }
            self.window.bump();
        }
        Ok(false)
    }

    fn at_record_start(&mut self) -> Result<bool, ReadError> {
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
        if matches!(found, Err(ReadError::CutOff(_))) { Ok(false) } else { found }
    }
}
