//! Location tables: CSV with any of four separators, and maybe a title above the header.

use crate::network::{Database, column_name};

/// The headers that name the device, best first.
pub const NAME_COLUMNS: [&str; 3] = ["name", "device", "hostname"];
const SEPARATORS: [u8; 4] = [b',', b';', b'\t', b'|'];
const HEADER_WITHIN_ROWS: usize = 30;

pub struct Header {
    separator: u8,
    /// Where its row starts in the text.
    offset: usize,
    pub columns: Vec<String>,
    name: usize,
}

fn reader(text: &str, separator: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes())
}

/// Finds the row that names a device column: of those, the first with the most columns.
pub fn find_header(text: &str) -> Option<Header> {
    let with = |separator| {
        reader(text, separator).into_records().take(HEADER_WITHIN_ROWS).map_while(Result::ok).find_map(|row| {
            let columns: Vec<String> = row.iter().map(column_name).collect();
            let name = NAME_COLUMNS.iter().find_map(|name| columns.iter().position(|column| column == name))?;
            Some(Header { separator, offset: row.position()?.byte().try_into().ok()?, columns, name })
        })
    };
    SEPARATORS
        .into_iter()
        .filter_map(with)
        .min_by_key(|header| (std::cmp::Reverse(header.columns.len()), header.offset))
}

pub fn read(text: &str, database: &mut Database) -> Result<(), String> {
    let header = find_header(text).ok_or("no column is headed `name`, `device` or `hostname`")?;
    let named = || header.columns.iter().enumerate().filter(|(_, column)| !column.is_empty());
    if let Some((_, twin)) = named().find(|(i, column)| header.columns[..*i].contains(column)) {
        return Err(format!("two columns are headed `{twin}`; rename one"));
    }
    let attributes = named().filter(|(i, _)| *i != header.name);
    let attributes: Vec<(usize, usize)> = attributes.map(|(i, column)| (i, database.add_column(column))).collect();
    let width = named().map(|(i, _)| i + 1).max().unwrap_or(0);
    let body = &text[header.offset..];
    for row in reader(body, header.separator).into_records().skip(1) {
        let row = row.map_err(|error| error.to_string())?;
        let at = |cause: String| {
            let offset = row.position().map_or(0, |position| usize::try_from(position.byte()).unwrap_or(0));
            let start = text.len() - body[offset..].trim_start_matches(['\r', '\n']).len();
            format!("{cause} at line {}", text[..start].replace("\r\n", "\n").matches(['\n', '\r']).count() + 1)
        };
        let cell = |i: usize| row.get(i).unwrap_or_default().trim();
        let is_header_again = row.iter().map(column_name).eq(header.columns.iter().cloned());
        // A Markdown table has a row of dashes.
        if cell(header.name).chars().all(|c| matches!(c, '-' | ':')) || is_header_again {
            continue;
        }
        if row.len() < width || (header.columns.len()..row.len()).any(|i| !cell(i).is_empty()) {
            return Err(at(format!("the header has {width} cells, but a row has {}", row.len())));
        }
        let device = database.add_device(cell(header.name));
        attributes.iter().try_for_each(|&(i, column)| database.set(device, column, cell(i))).map_err(at)?;
    }
    let separator = char::from(header.separator);
    match last_open_quote(body, separator) {
        Some(line) => Err(format!("a quote is not closed, in the cell that starts {line:.40}")),
        None => Ok(()),
    }
}

/// The CSV reader takes the end of the text to close a quote, which would swallow every row after it.
fn last_open_quote(mut text: &str, separator: char) -> Option<&str> {
    loop {
        if let Some(mut rest) = text.strip_prefix('"') {
            while {
                let Some((_, after)) = rest.split_once('"') else { return text.lines().next() };
                rest = after.strip_prefix('"').unwrap_or(after);
                after.starts_with('"')
            } {}
            text = rest;
        }
        text = text.split_once([separator, '\n', '\r'])?.1;
    }
}
