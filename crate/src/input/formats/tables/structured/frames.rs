//! Rows in JSON: Batfish's answers, raw or as frames by record or by column, and SuzieQ's tables.

use super::super::capture::Cause;
use super::super::collector::Collector;
use super::super::rows::{Column, Row, Rows};
use super::super::tree::node::Node;
use super::super::words::is_number;
use crate::util::intern::Interner;

#[derive(Default)]
pub struct Frames {
    row: Row,
    rows: Rows,
    /// A frame by column has no whole row until its end. Its cells are numbers in `texts`.
    columns: Vec<(Column, Vec<u32>)>,
    texts: Interner<u8>,
    is_batfish: bool,
}

impl Frames {
    /// Takes the node's fields as the row at hand.
    pub fn is_record(&mut self, node: Node) -> bool {
        self.row.clear();
        for field in node.all() {
            let Some(column) = Column::named(field.name()) else { continue };
            let is_further = self.row.has(column);
            self.row.note_header(field.name());
            let cell = self.row.cell_mut(column);
            if is_further {
                cell.push(',');
            }
            write_cell(field, cell);
        }
        self.row.kind().is_some()
    }

    pub fn read(&mut self, out: &mut Collector) -> Option<()> {
        self.rows.add(&self.row, out)
    }

    pub fn has_columns(&self) -> bool {
        !self.columns.is_empty()
    }

    /// Takes a map from row numbers to cells, if the node is one. A list is siblings with one number.
    pub fn take_column(&mut self, node: Node) -> bool {
        if !node.all().all(|cell| is_number(cell.name())) {
            return false;
        }
        let Some(column) = Column::named(node.name()) else { return self.has_columns() };
        self.is_batfish |= node.name() == "Node";
        let mut cells = Vec::new();
        let mut text = String::new();
        let mut label = "";
        for cell in node.all() {
            if cell.name() == label {
                cells.pop();
                text.push(',');
            } else {
                text.clear();
            }
            label = cell.name();
            write_cell(cell, &mut text);
            cells.push(self.texts.intern(text.as_bytes()));
        }
        self.columns.push((column, cells));
        true
    }

    /// Reads the rows of a frame by column, and says whether there was one of ours.
    pub fn finish(&mut self, out: &mut Collector) -> bool {
        let count = self.columns.iter().map(|(_, cells)| cells.len()).max().unwrap_or(0);
        let is_ragged = self.columns.iter().any(|(_, cells)| cells.len() != count);
        for index in 0..count {
            self.row.clear();
            self.row.note_header(if self.is_batfish { "Node" } else { "" });
            for (column, cells) in &self.columns {
                let text = cells.get(index).map_or(&[][..], |&cell| self.texts.get(cell));
                self.row.set(*column, &String::from_utf8_lossy(text));
            }
            if self.row.kind().is_none() {
                return false;
            }
            if is_ragged || self.rows.add(&self.row, out).is_none() {
                out.problem(Cause::Record);
            }
        }
        count > 0
    }
}

/// Writes a value as pybatfish prints it: a node by its name, and a next hop as pairs of key and value.
fn write_cell(field: Node, cell: &mut String) {
    if field.is_leaf() {
        cell.push_str(field.text());
    } else if let Some(name) = field.child("name").or(field.child("interface").filter(|_| field.has("hostname"))) {
        cell.push_str(name.text());
    } else if field.get("type") == "discard" {
        cell.push_str("discard");
    } else {
        let start = cell.len();
        for key in ["interface", "ip", "vrf", "vtep"].into_iter().filter(|key| !field.get(key).is_empty()) {
            cell.extend([key, " ", field.get(key), " "]);
        }
        if cell.len() == start {
            cell.push('?');
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::super::testing::{fixtures, shown};

    const ROUTES: &str = "a Batfish
default: connected 10.0.0.0/30 directly connected, e1
default: bgp 10.9.0.0/16 via 10.0.0.2; via 10.0.1.2";

    #[test]
    fn every_form_of_a_batfish_answer_reads_alike() {
        assert_eq!(shown(fixtures::BATFISH), ROUTES);
        let by_column = r#"{"Node": {"0": "a", "1": "a", "2": "a"}, "Tag": {"0": null, "1": null, "2": null},
            "Network": {"0": "10.0.0.0\/30", "1": "10.9.0.0\/16", "2": "10.9.0.0\/16"},
            "Next_Hop": {"0": {"interface": "e1", "ip": null, "type": "interface"}, "1": {"ip": "10.0.0.2"}, "2": "ip 10.0.1.2"},
            "Protocol": {"0": "connected", "1": "bgp", "2": "bgp"}}"#;
        assert_eq!(shown(by_column), ROUTES);
        let csv = ",Node,VRF,Network,Next_Hop,Next_Hop_IP,Next_Hop_Interface,Protocol
0,a,default,10.0.0.0/30,interface e1,AUTO/NONE(-1l),e1,connected
1,a,default,10.9.0.0/16,ip 10.0.0.2,10.0.0.2,dynamic,bgp
2,a,default,10.9.0.0/16,b,10.0.1.2,dynamic,bgp";
        assert_eq!(shown(csv), ROUTES);
        let owners =
            r#"{"Node": "a", "VRF": "default", "Interface": "e1", "IP": "10.0.0.1", "Mask": 30, "Active": true}"#;
        assert!(shown(&format!("{}\n{owners}", fixtures::BATFISH)).ends_with("e1 up default 10.0.0.1/30"));
    }

    #[test]
    fn reads_suzieq() {
        assert_eq!(
            shown(fixtures::SUZIEQ),
            "a SuzieQ
default: ospf 10.9.0.0/16 via 10.0.0.2, e1; via 10.0.1.2, e2
red: ibgp 10.2.0.0/24 tunnel to 10.255.0.2
red: static 10.8.0.0/16 discard
e1 up default 10.0.0.1/30 2001:db8::1/64
e1 - b e7"
        );
    }
}
