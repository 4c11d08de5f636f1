//! One JSON or XML document: hands each record to its dialect as it closes, and then forgets it.
//! What stands beside a record, and is not one, is a problem.

use super::super::capture::{Cause, Dialect};
use super::super::collector::Collector;
use super::super::command::Command;
use super::super::lines::Line;
use super::super::linux_route::LinuxRoutes;
use super::super::tree::json::Json;
use super::super::tree::node::{Events, Node, Tree};
use super::super::tree::xml::Xml;
use super::super::words::prefix;
use super::frames::Frames;
use super::{eos, frr, junos, linux, nxos};

enum Syntax {
    Json(Json),
    Xml(Xml),
}

pub struct Document {
    syntax: Syntax,
    records: Records,
}

struct Records {
    tree: Tree,
    command: Command,
    linux: LinuxRoutes,
    frames: Frames,
    /// The node that held the last record, and that record's name.
    holder: Option<usize>,
    record_name: String,
    is_recognised: bool,
}

struct Reading<'a> {
    records: &'a mut Records,
    out: &'a mut Collector,
}

impl Document {
    pub fn opened_by(line: &str, command: &Command) -> Option<Self> {
        let syntax = match line {
            _ if Json::starts(line) => Syntax::Json(Json::default()),
            _ if Xml::starts(line) => Syntax::Xml(Xml::default()),
            _ => return None,
        };
        let records = Records {
            tree: Tree::default(),
            command: command.clone(),
            linux: LinuxRoutes::new(&command.vrf, command.family),
            frames: Frames::default(),
            holder: None,
            record_name: String::new(),
            is_recognised: false,
        };
        Some(Self { syntax, records })
    }

    /// Gives what follows the document, once that has ended.
    pub fn feed(&mut self, line: Line, out: &mut Collector) -> Result<Option<String>, Cause> {
        let reading = &mut Reading { records: &mut self.records, out };
        let rest = match &mut self.syntax {
            Syntax::Json(json) => json.feed(line.text, line.is_partial, reading)?,
            Syntax::Xml(xml) => xml.feed(line.text, line.is_partial, reading)?,
        };
        if rest.is_some() {
            self.records.report_strays(0, out);
            self.records.is_recognised |= self.records.frames.finish(out);
            out.line = line.number;
        }
        Ok(rest)
    }

    /// Whether any record of a dialect has been found.
    pub fn is_recognised(&self) -> bool {
        self.records.is_recognised
    }

    /// Whether nothing is left but empty lists and maps, as a router prints for no routes.
    pub fn is_empty(&self) -> bool {
        self.records.tree.node(0).descendants().all(|node| node.text().is_empty())
    }
}

impl Events for Reading<'_> {
    #[inline]
    fn open(&mut self, name: &str) -> Result<(), Cause> {
        self.records.tree.open(name, self.out.line)
    }

    #[inline]
    fn text(&mut self, text: &str) {
        self.records.tree.add_text(text);
    }

    #[inline]
    fn close(&mut self) {
        let index = self.records.tree.close();
        if !self.records.tree.node(index).is_leaf() {
            self.records.offer(index, self.out);
        }
    }
}

impl Records {
    fn offer(&mut self, index: usize, out: &mut Collector) {
        self.report_strays(index, out);
        let node = self.tree.node(index);
        let depth = self.tree.depth();
        let line = std::mem::replace(&mut out.line, node.line());
        let mut read = |dialect, read: &mut dyn FnMut(&mut Collector) -> Option<()>| {
            out.dialect = dialect;
            let outcome = read(out);
            if outcome.is_none() {
                out.problem(Cause::Record);
            }
            out.end_route();
        };
        let mut is_record = true;
        if junos::is_record(node) {
            read(Dialect::Junos, &mut |out| junos::read(node, out));
        } else if nxos::is_record(node) {
            read(Dialect::Nxos, &mut |out| nxos::read(node, out));
        } else if eos::is_record(node) {
            read(Dialect::Eos, &mut |out| eos::read(node, &self.command, out));
        } else if depth <= 2 && frr::is_record(node) {
            read(Dialect::Frr, &mut |out| frr::read(node, &self.command, out));
        } else if depth == 0 && linux::is_record(node) {
            read(Dialect::Linux, &mut |out| linux::read(node, &mut self.linux, out));
        } else if depth <= 2 && self.frames.is_record(node) {
            read(Dialect::Csv, &mut |out| self.frames.read(out));
        } else {
            is_record = depth == 1 && self.frames.take_column(node);
        }
        out.line = line;
        if is_record {
            self.is_recognised |= !self.frames.has_columns();
            self.holder = Some(node.parent().index);
            node.name().clone_into(&mut self.record_name);
            self.tree.remove(index);
        }
    }

    fn report_strays(&mut self, holder: usize, out: &mut Collector) {
        if self.holder.take_if(|last| *last == holder).is_none() {
            return;
        }
        let is_keyed_by_prefix = prefix(&self.record_name).is_some();
        let is_stray = |node: &Node| {
            (node.name() == self.record_name || is_keyed_by_prefix) && !(node.is_leaf() && node.text().is_empty())
        };
        if let Some(stray) = self.tree.node(holder).all().find(is_stray) {
            out.problem_at(stray.line(), Cause::Record);
        }
    }
}
