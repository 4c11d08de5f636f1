//! Tells from a line which output starts there, and hands that output's lines to its dialect.

use super::super::capture::Dialect;
use super::super::collector::Collector;
use super::super::command::Command;
use super::addresses::Addresses;
use super::cef::Cef;
use super::coded::Coded;
use super::csv::Csv;
use super::frr::Frr;
use super::junos::Junos;
use super::junos_forwarding::JunosForwarding;
use super::linux::Linux;
use super::nxos::Nxos;

#[derive(Clone)]
pub enum Reader {
    Linux(Linux),
    Frr(Frr),
    Coded(Coded),
    Cef(Cef),
    Nxos(Nxos),
    Junos(Junos),
    JunosForwarding(JunosForwarding),
    Csv(Box<Csv>),
    Addresses(Addresses),
}

impl Reader {
    /// The reader of the output that this line can start. It has yet to be given the line.
    pub fn opened_by(line: &str, command: &Command) -> Option<Self> {
        Some(if Frr::opens(line) {
            Self::Frr(Frr::new(command))
        } else if JunosForwarding::opens(line) {
            Self::JunosForwarding(JunosForwarding::default())
        } else if Nxos::opens(line) {
            Self::Nxos(Nxos::default())
        } else if Coded::opens(line) {
            Self::Coded(Coded::new(command))
        } else if Cef::opens(line) {
            Self::Cef(Cef::default())
        } else if Junos::opens(line) {
            Self::Junos(Junos::default())
        } else if Linux::opens(line) {
            Self::Linux(Linux::new(command))
        } else if let Some(addresses) = Addresses::opened_by(line) {
            Self::Addresses(addresses)
        } else {
            Self::Csv(Box::new(Csv::opened_by(line)?))
        })
    }

    pub fn dialect(&self) -> Dialect {
        match self {
            Self::Linux(_) => Dialect::Linux,
            Self::Frr(_) => Dialect::Frr,
            Self::Coded(_) => Dialect::Ios,
            Self::Cef(_) => Dialect::Cef,
            Self::Nxos(_) => Dialect::Nxos,
            Self::Junos(_) => Dialect::Junos,
            Self::JunosForwarding(_) => Dialect::JunosForwarding,
            Self::Csv(_) => Dialect::Csv,
            Self::Addresses(addresses) => addresses.dialect(),
        }
    }

    #[inline]
    #[cfg_attr(small_build, optimize(speed))]
    pub fn line(&mut self, line: &str, out: &mut Collector) -> Option<()> {
        match self {
            Self::Linux(reader) => reader.line(line, out),
            Self::Frr(reader) => reader.line(line, out),
            Self::Coded(reader) => reader.line(line, out),
            Self::Cef(reader) => reader.line(line, out),
            Self::Nxos(reader) => reader.line(line, out),
            Self::Junos(reader) => reader.line(line, out),
            Self::JunosForwarding(reader) => reader.line(line, out),
            Self::Csv(reader) => reader.line(line, out),
            Self::Addresses(reader) => reader.line(line, out),
        }
    }

    /// Whether lines that it does not know are expected here: counters of an interface, or a table
    /// of labels.
    pub fn is_among_other_text(&self) -> bool {
        match self {
            Self::Junos(reader) => reader.is_in_other_table,
            Self::JunosForwarding(reader) => reader.is_in_other_table,
            Self::Addresses(reader) => reader.is_prose(),
            _ => false,
        }
    }

    /// Whether this is a routing table that a terminal printed.
    pub fn is_printed_table(&self) -> bool {
        !matches!(self, Self::Csv(_) | Self::Addresses(_))
    }

    /// Whether the last line needs another to complete it.
    pub fn is_in_mid_line(&self) -> bool {
        match self {
            Self::Coded(reader) => reader.is_in_mid_line(),
            Self::Cef(reader) => reader.is_in_mid_line(),
            Self::JunosForwarding(reader) => reader.is_in_mid_line(),
            _ => false,
        }
    }
}
