//! Location tables: CSV with any of four separators, and maybe a title above the header or a Markdown
//! fence around it all.

use crate::input::error::ReadError;
use crate::input::format::{Content, Format, Recognition};
use crate::input::head::Head;
use crate::input::locations::LocationFile;
use crate::network::{AttributeValue, Database, column_name};
use crate::util::intern::Set;

pub static TABLE: Format = Format {
    title: "location table",
    recognize: |head| Recognition::likely_if(head.json.is_none() && find_header(head.text()).is_some()),
    content: Content::Locations(read),
};

/// The headers that name the device, best first.
pub const NAME_COLUMNS: [&str; 3] = ["name", "device", "hostname"];
/// NetBox heads its exports in the user's language.
const TRANSLATED_NAME_COLUMNS: [&str; 21] = [
    "device_name",
    "host_name",
    "nom",
    "nombre",
    "nome",
    "naam",
    "navn",
    "namn",
    "nazwa",
    "název",
    "jméno",
    "isim",
    "i_sim",
    "ad",
    "имя",
    "название",
    "назва",
    "ім_я",
    "名前",
    "名称",
    "nosaukums",
];
/// What an export has for a device with no name, or a cell with no value.
const PLACEHOLDERS: [&str; 2] = ["Unnamed device", "—"];
const SEPARATORS: [u8; 4] = [b',', b';', b'\t', b'|'];
const HEADER_WITHIN_ROWS: usize = 30;

struct Header {
    separator: u8,
    /// Where its row starts in the text.
    offset: usize,
    columns: Vec<String>,
    name: usize,
}

/// Whether the head has the header of a table with some attribute.
pub fn has_table_header(head: &Head) -> bool {
    head.json.is_none() && find_header(head.text()).is_some_and(|header| header.columns.len() > 1)
}

fn reader(text: &str, separator: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes())
}

/// Finds the row that names a device column: of those, the first with the most columns.
fn find_header(text: &str) -> Option<Header> {
    let with = |separator| {
        reader(text, separator).into_records().take(HEADER_WITHIN_ROWS).map_while(Result::ok).find_map(|row| {
            let is_comment = row
                .get(0)
                .is_some_and(|first| first.starts_with("//") || first.trim().len() > 1 && first.starts_with("# "));
            let columns: Vec<String> = row.iter().map(column_name).collect();
            let mut names = NAME_COLUMNS.iter().chain(&TRANSLATED_NAME_COLUMNS);
            let name = names.find_map(|name| columns.iter().position(|column| column == name))?;
            let offset = row.position()?.byte().try_into().ok()?;
            // `# name, group` is a header, and `# hops: role, device` is not.
            (!is_comment || name == 0).then_some(Header { separator, offset, columns, name })
        })
    };
    SEPARATORS
        .into_iter()
        .filter_map(with)
        .min_by_key(|header| (std::cmp::Reverse(header.columns.len()), header.offset))
}

fn read(text: &str) -> Result<LocationFile, ReadError> {
    let header = find_header(text).ok_or(ReadError::content("no column is headed `name`, `device` or `hostname`"))?;
    let mut database = Database::default();
    let attributes = add_columns(&header, &mut database)?;
    let width = header.columns.iter().rposition(|column| !column.is_empty()).map_or(0, |last| last + 1);
    let body = within_fence(text, header.offset)?;
    for row in reader(body, header.separator).into_records().skip(1) {
        let row = row.map_err(|error| ReadError::content(error.to_string()))?;
        let cell = |i: usize| row.get(i).unwrap_or_default().trim();
        let name = cell(header.name);
        // A Markdown table has a row of dashes, and exports that were put together repeat their header.
        let is_header_again = || row.iter().map(column_name).eq(header.columns.iter().cloned());
        if name.chars().all(|c| matches!(c, '-' | ':')) || PLACEHOLDERS.contains(&name) || is_header_again() {
            continue;
        }
        if row.len() < width || (header.columns.len()..row.len()).any(|i| !cell(i).is_empty()) {
            let offset = row.position().map_or(0, |position| usize::try_from(position.byte()).unwrap_or(0));
            let why = format!("the header has {width} cells, but a row has {}", row.len());
            return Err(ReadError::Content(why).at_line(line_at(text, header.offset + offset)));
        }
        let device = database.add_device(name)?;
        for &(i, column) in &attributes {
            if let Some(value) = value(&header.columns[i], cell(i)) {
                database.set(device, column, value)?;
            }
        }
    }
    match last_open_quote(body, char::from(header.separator)) {
        Some(line) => Err(ReadError::content(format!("a quote is not closed, in the cell that starts {line:.40}"))),
        None => Ok(LocationFile { devices: database, page: None }),
    }
}

/// Gives each attribute's position in a row, and its column.
fn add_columns(header: &Header, database: &mut Database) -> Result<Vec<(usize, usize)>, ReadError> {
    let mut seen = Set::default();
    let mut attributes = Vec::new();
    for (i, name) in header.columns.iter().enumerate().filter(|(_, name)| !name.is_empty()) {
        let is_new = seen.insert(name);
        if *name == header.columns[header.name] && !is_new {
            return Err(ReadError::content(format!("two columns are headed `{name}`; rename one")));
        } else if !is_new {
            // Translations give Site and Location one word. That does no harm until a spec asks for it.
            let column = database.add_column(name);
            database.mark_repeated(column);
        } else if i != header.name {
            attributes.push((i, database.add_column(name)));
        }
    }
    Ok(attributes)
}

/// NetBox writes tags, and custom fields with several values, with commas between them.
fn value(column: &str, cell: &str) -> Option<AttributeValue> {
    if PLACEHOLDERS.contains(&cell) {
        return None;
    }
    if ["tags", "groups"].contains(&column) || column.starts_with("cf_") {
        return AttributeValue::list(cell.split(',').filter_map(|item| AttributeValue::spelt([item])).collect());
    }
    AttributeValue::spelt([cell])
}

/// The text from the header on, up to the end of the fence that it is in, if any.
fn within_fence(text: &str, header: usize) -> Result<&str, ReadError> {
    let (above, body) = text.split_at(header);
    let Some(fence) = ["```", "~~~"].into_iter().find(|fence| above.matches(fence).count() % 2 == 1) else {
        return Ok(body);
    };
    match body.split_once(fence) {
        Some((table, below)) if !below.contains(fence) => Ok(table),
        Some(_) => Err(ReadError::content("it has several Markdown fences; keep only the table's")),
        None => Err(ReadError::content("it may be cut off: its Markdown fence is not closed")),
    }
}

/// The line of the row that starts at `offset`, or after the line breaks there.
fn line_at(text: &str, offset: usize) -> usize {
    let start = text.len() - text[offset..].trim_start_matches(['\r', '\n']).len();
    text[..start].replace("\r\n", "\n").matches(['\n', '\r']).count() + 1
}

/// The CSV reader takes the end of the text to close a quote, which would swallow every row after it.
fn last_open_quote(mut text: &str, separator: char) -> Option<&str> {
    loop {
        // A quote that is doubled ends one run and starts the next.
        let cell = text;
        while let Some(inside) = text.strip_prefix('"') {
            let Some((_, after)) = inside.split_once('"') else { return cell.lines().next() };
            text = after;
        }
        text = text.split_once([separator, '\n', '\r'])?.1;
    }
}
