//! The output of one command, and what is reported of it once it has ended.

use super::capture::{Cause, Problem, excerpt};
use super::collector::Collector;
use super::command::{Asks, Command};
use super::words::{Words, prefix};

/// What has been seen of the output at hand.
#[derive(Default)]
pub struct Output {
    /// That of its command, if that was typed.
    pub line: Option<u32>,
    /// The router did not know the command, or had nothing to show.
    pub is_refused: bool,
    /// Something of it was read.
    pub is_ours: bool,
    pub has_other_text: bool,
    /// All up to the next prompt is passed over.
    pub is_given_up: bool,
    /// The line of a pager's prompt that nothing has followed yet.
    pub pager: Option<u32>,
    /// The first line that was not understood before any table began, and the first with a prefix in it.
    pub unknown: Option<Problem>,
    pub suspect: Option<Problem>,
}

impl Output {
    /// Notes a line that came before any table.
    pub fn note_unknown(&mut self, text: &str, line: u32) {
        let problem = || Problem { line: Some(line), cause: Cause::Line(excerpt(text)) };
        self.has_other_text = true;
        self.unknown.get_or_insert_with(problem);
        if Words::new(text).any(|word| word == "default" || prefix(word).is_some()) {
            self.suspect.get_or_insert_with(problem);
        }
    }

    /// Output that was not read is a problem if it should have been a table, and is listed otherwise.
    pub fn account_for(self, command: &Command, out: &mut Collector) {
        if command.asks == Asks::SomeRoutes && (self.is_ours || !self.is_refused) {
            out.add_first_problem(Problem { line: self.line, cause: Cause::Filtered(excerpt(&command.text)) });
        }
        if command.mixes_tables {
            out.add_first_problem(Problem { line: self.line, cause: Cause::MixedTables(excerpt(&command.text)) });
        }
        if self.is_ours {
            return;
        }
        if command.asks != Asks::Unknown {
            out.note_device();
        }
        match self.unknown {
            _ if self.is_refused && self.suspect.is_none() => {}
            Some(problem) if command.asks == Asks::Routes => out.add_problem(problem),
            _ if !command.text.is_empty() => out.pass_over(excerpt(&command.text)),
            _ if self.has_other_text => out.pass_over("text that is no table".to_owned()),
            _ => {}
        }
    }
}
