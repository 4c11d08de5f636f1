//! A JSON object from each device to its group, or to its attributes.

use serde_json::Value;

use super::json::{Entries, parse, set};
use crate::input::error::ReadError;
use crate::input::format::{Content, Format, Recognition};
use crate::input::head::Head;
use crate::input::json::Key;
use crate::input::locations::LocationFile;
use crate::network::GROUP;

pub static MAP: Format = Format { title: "location map", recognize, content: Content::Locations(read) };

/// A device, an attribute, a list, and a choice in it.
const MAX_DEPTH: usize = 4;

fn recognize(head: &Head) -> Recognition {
    let fits = |key: &Key| {
        let is_group_or_attributes = !matches!(key.opens, b'[' | b't' | b'f');
        key.depth <= MAX_DEPTH && (!key.is_field || is_group_or_attributes)
    };
    // Output that is keyed by device, such as its routes, has prefixes for keys further in.
    let is_prefix = |key: &Key| !key.is_field && key.name.parse::<ipnet::IpNet>().is_ok();
    let is_object = head.json.is_some() && !head.is_json_array();
    Recognition::likely_if(is_object && head.keys().iter().all(|key| fits(key) && !is_prefix(key)))
}

fn read(text: &str) -> Result<LocationFile, ReadError> {
    let mut file = LocationFile::default();
    for (name, value) in parse::<Entries>(text)?.0 {
        let device = file.devices.add_device(&name)?;
        match parse(value.get())? {
            Value::Object(fields) => {
                for (column, value) in &fields {
                    set(&mut file.devices, device, column, value)?;
                }
            }
            Value::Array(_) | Value::Bool(_) => {
                return Err(ReadError::Content(format!(
                    "it is neither paths nor locations: \"{name:.60}\" should map to a group or to an object of attributes"
                )));
            }
            group => set(&mut file.devices, device, GROUP, &group)?,
        }
    }
    Ok(file)
}
