//! Routes, addresses or links as CSV, with a comma, semicolon, tab or bar between cells.

use super::super::collector::Collector;
use super::super::rows::{Column, Row, RowKind, Rows};

#[derive(Clone)]
pub struct Csv {
    header: String,
    separator: char,
    columns: Vec<Option<Column>>,
    row: Row,
    rows: Rows,
}

impl Csv {
    pub fn opened_by(line: &str) -> Option<Self> {
        [',', ';', '\t', '|'].into_iter().filter(|&separator| line.contains(separator)).find_map(|separator| {
            let mut row = Row::default();
            let mut columns = Vec::new();
            for_cells(line, separator, |name| {
                let column = Column::named(name).filter(|&column| !row.has(column));
                if let Some(column) = column {
                    row.set(column, "");
                }
                row.note_header(name);
                columns.push(column);
            })?;
            row.kind()?;
            Some(Self { header: line.to_owned(), separator, columns, row, rows: Rows::default() })
        })
    }

    pub fn line(&mut self, line: &str, out: &mut Collector) -> Option<()> {
        let is_rule = line.chars().all(|c| c == self.separator || matches!(c, '-' | ':' | ' '));
        if line == self.header || is_rule {
            return Some(());
        }
        // Any cells make a link, even those that head another table.
        if self.row.kind() != Some(RowKind::Route) && Self::opened_by(line).is_some() {
            return None;
        }
        // A line is trimmed, so empty cells at the ends of one with tabs are gone.
        let mut count = 0;
        for column in self.columns.iter().flatten() {
            self.row.set(*column, "");
        }
        for_cells(line, self.separator, |cell| {
            if let Some(&Some(column)) = self.columns.get(count) {
                self.row.set(column, cell);
            }
            count += 1;
        })?;
        let is_whole = count == self.columns.len() || (self.separator == '\t' && count < self.columns.len());
        is_whole.then_some(())?;
        self.rows.add(&self.row, out)
    }
}

/// `None` if a quote is left open.
fn for_cells(mut line: &str, separator: char, mut visit: impl FnMut(&str)) -> Option<()> {
    loop {
        let mut quoted = None;
        if let Some(inside) = line.trim_start_matches(' ').strip_prefix('"') {
            let mut end = inside.find('"')?;
            while inside[end + 1..].starts_with('"') {
                end += 2 + inside[end + 2..].find('"')?;
            }
            quoted = Some(&inside[..end]);
            line = &inside[end + 1..];
        }
        let (cell, rest) = line.split_once(separator).map_or((line, None), |(cell, rest)| (cell, Some(rest)));
        if quoted.is_some() && !cell.trim().is_empty() {
            return None;
        }
        visit(quoted.unwrap_or(cell).trim());
        let Some(rest) = rest else { return Some(()) };
        line = rest;
    }
}

#[cfg(test)]
mod tests {
    use super::super::super::testing::{fixtures, shown};

    #[test]
    fn reads_routes_addresses_and_links() {
        assert_eq!(
            shown(fixtures::CSV),
            "a CSV
default: 10.0.0.0/30 directly connected, e1
default: 10.8.0.0/16 discard
default: 10.9.0.0/16 via 10.0.0.2, e1; via 10.0.1.2
e1 up 10.0.0.1/30
e1 - b e7
b CSV
red: 0.0.0.0/0 via a
a - a
e7 - a e1"
        );
    }

    #[test]
    fn links_end_at_the_next_header_and_a_device_may_be_named_like_a_code() {
        let text = "device,interface,neighbour\na,e1,c\ndevice,prefix,next hop\na,10.0.0.0/8,c\nc,10.0.0.0/8,drop";
        assert!(shown(text).contains("a CSV\ndefault: 10.0.0.0/8 via c\n"), "{}", shown(text));
    }

    #[test]
    fn a_row_of_the_wrong_width_is_not_understood() {
        assert!(shown("device,prefix,next hop\na,10.0.0.0/8,drop\na,10.1.0.0/16").contains("line 3: this line"));
    }
}
