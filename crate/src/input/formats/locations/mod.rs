//! Location files: JSON maps, NetBox's replies, and tables.

mod json;
mod table;

use self::table::NAME_COLUMNS;
use crate::input::error::ReadError;
use crate::input::format::{Content, Format, Recognition};
use crate::input::head::Head;
use crate::input::locations::LocationFile;
use crate::network::Database;

pub static DEVICE_LIST: Format = Format {
    title: "device list",
    recognize: |head| {
        let failure = head.keys().first().filter(|key| ["error", "detail"].contains(&&*key.name) && key.opens == b'"');
        if let Some(key) = failure {
            return Recognition::Refused(format!("it is a failed export, which says: {}", key.text));
        }
        if head.keys().iter().any(|key| key.name == "results" && key.depth == 1 && key.opens == b'[') {
            return Recognition::Yes;
        }
        Recognition::likely_if(head.is_json_array() && head.has_field(&NAME_COLUMNS))
    },
    content: Content::Locations(|text| read(text, json::read_list)),
};

pub static MAP: Format = Format {
    title: "location map",
    recognize: |head| Recognition::likely_if(head.json.is_some() && !head.is_json_array()),
    content: Content::Locations(|text| read(text, json::read_map)),
};

pub static TABLE: Format = Format {
    title: "location table",
    recognize: |head| Recognition::likely_if(table::find_header(head.text()).is_some()),
    content: Content::Locations(|text| read(text, |text, database| table::read(text, database).map(|()| false))),
};

pub fn has_table_header(head: &Head) -> bool {
    table::find_header(head.text()).is_some_and(|header| header.columns.len() > 1)
}

fn read(text: &str, add: fn(&str, &mut Database) -> Result<bool, String>) -> Result<LocationFile, ReadError> {
    let mut devices = Database::default();
    let is_page = add(text, &mut devices).map_err(ReadError::Content)?;
    Ok(LocationFile { devices, is_page })
}
