//! Reads one file as a session: prompts cut it into the outputs of commands, and each output goes to
//! the dialect that knows its first line.
//!
//! No line of a table is skipped. What is passed over is the output of a command that asks for
//! something else, or text in which nothing starts a table.

use std::io::Read;

use super::capture::{Capture, Cause, Problem, excerpt};
use super::collector::Collector;
use super::command::{Asks, Command};
use super::lines::{Line, read_lines};
use super::naming::command_of_file;
use super::output::Output;
use super::prompt::{Prompt, is_noise, is_refusal, prompt};
use super::structured::document::Document;
use super::text::reader::Reader;
use super::words::{Words, prefix, without_indent};
use super::wraps::Wraps;

pub fn read(file: &str, stream: &mut dyn Read) -> Capture {
    let mut session = Session::new(file);
    let outcome = read_lines(stream, |line| session.line(line));
    session.flush_wrapped();
    session.end_output(false);
    if let Err(error) = outcome {
        session.out.add_problem(Problem { line: None, cause: Cause::Io(error.to_string()) });
    }
    session.out.finish()
}

/// Whether the start of a file holds a table, addresses, or a router's prompt with a `show` command.
pub fn is_capture(mut head: &[u8]) -> bool {
    let mut session = Session::new("");
    let outcome = read_lines(&mut head, |line| {
        if !session.is_evident {
            session.line(line);
        }
    });
    outcome.is_ok() && (session.is_evident || session.document.is_some_and(|document| document.is_recognised()))
}

struct Session {
    out: Collector,
    command: Command,
    reader: Option<Reader>,
    document: Option<Document>,
    wraps: Wraps,
    output: Output,
    is_evident: bool,
}

impl Session {
    fn new(file: &str) -> Self {
        let command = command_of_file(file);
        // The summary of a table starts as the table does.
        let is_given_up = command.asks == Asks::Other && command.text.contains("route ");
        Self {
            out: Collector::new(file),
            command,
            reader: None,
            document: None,
            wraps: Wraps::default(),
            output: Output { is_given_up, ..Output::default() },
            is_evident: false,
        }
    }

    #[inline]
    #[cfg_attr(small_build, optimize(speed))]
    fn line(&mut self, line: Line) {
        if line.follows_pager {
            self.output.pager = Some(line.number);
        }
        self.out.line = line.number;
        if self.document.is_some() {
            return self.document_line(line);
        }
        if line.text.trim_ascii_end().is_empty() {
            return;
        }
        if let Some(reader) = self.reader.as_ref().filter(|reader| reader.is_printed_table()) {
            if self.wraps.join(line.text, reader) {
                self.output.pager = None;
                return;
            }
            self.flush_wrapped();
            if self.reader.is_some() && self.wraps.hold(line.text, line.number) {
                self.output.pager = None;
                return;
            }
            self.out.line = line.number;
        }
        self.text_line(line);
    }

    #[inline]
    fn flush_wrapped(&mut self) {
        if let Some((text, number)) = self.wraps.take() {
            let pager = self.output.pager.take();
            self.out.line = number;
            self.text_line(Line { text: &text, number, follows_pager: false, is_partial: false });
            self.output.pager = pager;
        }
    }

    #[inline]
    #[cfg_attr(small_build, optimize(speed))]
    fn text_line(&mut self, line: Line) {
        let text = without_indent(line.text).trim_ascii_end();
        if let Some(reader) = &mut self.reader
            && !line.is_partial
            && !(matches!(reader, Reader::Addresses(_)) && ends_addresses(text, &self.command))
            && !(reader.is_in_mid_line() && (is_noise(text) || prompt(text).is_some()))
            && reader.line(text, &mut self.out).is_some()
        {
            self.output.pager = None;
            return;
        }
        self.other_line(line, text);
    }

    /// A line that no table at hand knows.
    fn other_line(&mut self, line: Line, text: &str) {
        if text.is_empty() || is_noise(text) {
            return;
        }
        if let Some(prompt) = prompt(text) {
            return self.start_output(prompt);
        }
        self.output.pager = None;
        if self.output.is_given_up {
            self.output.has_other_text = true;
        } else if let Some(document) = Document::opened_by(text, &self.command) {
            if self.reader.is_some() {
                self.end_reader();
            }
            self.document = Some(document);
            self.document_line(line);
        } else if text.starts_with("Routing entry for ") {
            self.out.problem(Cause::Lookup);
            self.output.is_given_up = true;
            self.begin_ours();
            self.end_reader();
        } else if is_refusal(text) {
            self.output.is_refused = true;
            self.out.pass_over(excerpt(text));
        } else if !self.start_reader(text) {
            self.unknown_line(text);
        }
    }

    fn start_reader(&mut self, text: &str) -> bool {
        let Some(mut reader) = Reader::opened_by(text, &self.command) else { return false };
        let is_same_kind = |own: &Reader| own.is_printed_table() && own.dialect() == reader.dialect();
        if self.reader.as_ref().is_some_and(is_same_kind) {
            return false;
        }
        self.end_reader();
        self.out.dialect = reader.dialect();
        self.out.set_vrf(&self.command.vrf);
        self.begin_ours();
        if reader.is_printed_table()
            && let Some(suspect) = self.output.suspect.take()
        {
            self.out.add_problem(suspect);
        }
        let is_read = reader.line(text, &mut self.out).is_some();
        self.reader = Some(reader);
        is_read
    }

    fn begin_ours(&mut self) {
        self.output.is_ours = true;
        self.is_evident = true;
    }

    fn unknown_line(&mut self, text: &str) {
        let is_in_table = match &self.reader {
            Some(reader) => !reader.is_among_other_text(),
            None => self.command.asks == Asks::Routes && (self.command.is_typed || self.output.is_ours),
        };
        if is_in_table {
            self.out.problem(Cause::Line(excerpt(text)));
        } else if self.reader.is_none() || (matches!(self.reader, Some(Reader::Addresses(_))) && starts_as_route(text))
        {
            self.output.note_unknown(text, self.out.line);
        }
    }

    fn document_line(&mut self, line: Line) {
        let Some(document) = &mut self.document else { return };
        let outcome = document.feed(line, &mut self.out);
        if matches!(outcome, Ok(None)) {
            if !line.text.trim_ascii().is_empty() {
                self.output.pager = None;
            }
            return;
        }
        let is_recognised = document.is_recognised();
        let is_empty = document.is_empty();
        self.document = None;
        self.output.pager = None;
        if is_recognised {
            self.begin_ours();
        }
        let is_needed = self.output.is_ours || self.command.asks == Asks::Routes;
        match outcome {
            Ok(rest) => {
                if !is_recognised && !is_empty {
                    self.output.has_other_text = true;
                    if is_needed && self.command.asks != Asks::Addresses {
                        self.out.problem(Cause::Record);
                    }
                }
                self.output.is_ours |= is_empty;
                let rest = rest.unwrap_or_default();
                // What follows on the line is a prompt, or the next of several documents.
                let rest = rest.trim_ascii();
                if !rest.is_empty() && Document::opened_by(rest, &self.command).is_some() {
                    self.further_documents(rest, line);
                } else {
                    self.other_line(Line { text: rest, ..line }, rest);
                }
            }
            Err(cause) => {
                let next = prompt(line.text.trim_ascii());
                if is_needed {
                    self.out.problem(if next.is_some() { Cause::Cut } else { cause });
                    self.output.is_given_up = true;
                }
                self.output.has_other_text = true;
                if let Some(next) = next {
                    self.start_output(next);
                }
            }
        }
    }

    /// Documents that follow each other on one line are fed in a loop, so that their number cannot
    /// deepen the stack.
    fn further_documents(&mut self, text: &str, line: Line) {
        for piece in text.split_inclusive(['}', ']', '>']) {
            let piece = Line { text: piece, is_partial: true, ..line };
            if self.document.is_none() {
                self.document = Document::opened_by(piece.text.trim_ascii(), &self.command);
            }
            if self.document.is_some() {
                self.document_line(piece)
            } else {
                self.other_line(piece, piece.text.trim_ascii())
            }
        }
    }

    fn start_output(&mut self, prompt: Prompt) {
        self.end_output(true);
        let Prompt { host, command } = prompt;
        if let Some(host) = command.host.as_deref().or(host) {
            self.out.set_host(host);
            self.is_evident |= command.asks != Asks::Unknown;
        }
        if command.asks != Asks::Unknown {
            self.out.note_device();
        }
        self.output.line = Some(self.out.line);

        self.output.is_given_up = command.asks == Asks::Other;
        self.command = command;
    }

    fn end_reader(&mut self) {
        if self.reader.take().is_some_and(|reader| reader.is_in_mid_line()) {
            self.out.problem(Cause::Cut);
        }
        self.out.end_tables();
    }

    fn end_output(&mut self, is_at_prompt: bool) {
        let mut output = std::mem::take(&mut self.output);
        let document = self.document.take();
        output.is_ours |= document.as_ref().is_some_and(Document::is_recognised);
        if output.is_ours
            && let Some(line) = output.pager
        {
            self.out.problem_at(line, Cause::Pager);
        } else if document.is_some() && (output.is_ours || self.command.asks == Asks::Routes) {
            self.out.problem(Cause::Cut);
        }
        self.end_reader();
        // What comes before a log's first prompt is a greeting, whatever the file's name says.
        let is_greeting = is_at_prompt && !self.command.is_typed && !output.is_ours;
        if !is_greeting {
            output.account_for(&self.command, &mut self.out);
        }
    }
}

fn starts_as_route(line: &str) -> bool {
    let first = Words::new(line).peek();
    first == "default" || prefix(first).is_some()
}

/// Rows of interfaces are read loosely, so they must not be offered a prompt or a route.
fn ends_addresses(line: &str, command: &Command) -> bool {
    prompt(line).is_some() || Reader::opened_by(line, command).is_some_and(|next| next.is_printed_table())
}
