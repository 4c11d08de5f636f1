//! A list of devices as JSON: NetBox's or Nautobot's reply, by REST or GraphQL, or the bare list.

use serde_json::value::RawValue;
use serde_json::{Map, Value};

use super::json::{Entries, attribute, parse, set};
use super::table::NAME_COLUMNS;
use crate::input::error::ReadError;
use crate::input::format::{Content, Format, Recognition};
use crate::input::head::Head;
use crate::input::json::Key;
use crate::input::locations::{LocationFile, Page};
use crate::network::{Database, column_name};

pub static DEVICE_LIST: Format = Format { title: "device list", recognize, content: Content::Locations(read) };

/// What GraphQL calls a list of devices, in NetBox and in Nautobot.
const QUERIES: [&str; 4] = ["device_list", "virtual_machine_list", "devices", "virtual_machines"];
const CUSTOM_FIELDS: [&str; 2] = ["custom_fields", "_custom_field_data"];

fn recognize(head: &Head) -> Recognition {
    let is_list = |key: &Key| {
        let is_query = key.depth == 2 && key.parent == "data" && QUERIES.contains(&key.name.as_str());
        key.opens == b'[' && (is_query || (key.depth == 1 && key.name == "results"))
    };
    if head.keys().iter().any(is_list) {
        return Recognition::Yes;
    }
    Recognition::likely_if(head.is_json_array() && head.has_field(&NAME_COLUMNS))
}

fn read(text: &str) -> Result<LocationFile, ReadError> {
    let mut file = LocationFile::default();
    if text.trim_start().starts_with('[') {
        add_all(text, &mut file.devices)?;
        return Ok(file);
    }
    let reply: Entries = parse(text)?;
    let field = |name: &str| reply.get(name).map_or(Ok(Value::Null), parse::<Value>);
    if let Some(error) = field("errors")?.get(0) {
        return Err(ReadError::content(format!(
            "it is a failed export, which says: {:.300}",
            error["message"].to_string()
        )));
    }
    if let Some(data) = reply.get("data") {
        for (_, list) in parse::<Entries>(data)?.0.iter().filter(|(name, _)| QUERIES.contains(&name.as_str())) {
            add_all(list.get(), &mut file.devices)?;
        }
        return Ok(file);
    }
    let entries = add_all(reply.get("results").unwrap_or("null"), &mut file.devices)?;
    let total = field("count")?.as_u64();
    if !field("next")?.is_null() || !field("previous")?.is_null() {
        file.page = Some(Page { total, entries });
    }
    Ok(file)
}

/// Gives what tells each entry from the others.
fn add_all(list: &str, database: &mut Database) -> Result<Vec<String>, ReadError> {
    let mut entries = Vec::new();
    for entry in parse::<Vec<&RawValue>>(list)? {
        let Value::Object(fields) = parse(entry.get())? else {
            return Err(ReadError::content("a device is not an object"));
        };
        entries.push(fields.get("id").map_or_else(|| entry.get().to_owned(), Value::to_string));
        add(&fields, database)?;
    }
    Ok(entries)
}

fn add(fields: &Map<String, Value>, database: &mut Database) -> Result<(), ReadError> {
    let key = NAME_COLUMNS.into_iter().find(|&key| fields.contains_key(key));
    let key = key.ok_or(ReadError::content("a device has no `name`"))?;
    // NetBox allows devices with no name, and no path can pass through one.
    let Some(name) = attribute(&fields[key]) else { return Ok(()) };
    let device = database.add_device(name.text())?;
    for (column, value) in fields {
        if column != key && !CUSTOM_FIELDS.contains(&column.as_str()) {
            set(database, device, &column_name(column), value)?;
        }
    }
    for (column, value) in CUSTOM_FIELDS.iter().filter_map(|&name| fields.get(name)?.as_object()).flatten() {
        // One that bears the name of a field of NetBox's own is called as in its CSV.
        let lead = if fields.contains_key(column) { "cf_" } else { "" };
        set(database, device, &column_name(&format!("{lead}{column}")), value)?;
    }
    Ok(())
}
