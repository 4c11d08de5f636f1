//! Locations as JSON: maps from devices, and lists of them.

use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::Value;

use super::table::NAME_COLUMNS;
use crate::network::{Database, DeviceId, GROUP, column_name};

fn invalid(error: serde_json::Error) -> String {
    if error.is_eof() {
        format!("it is cut off at line {}", error.line())
    } else {
        format!("it is not valid JSON: {error}")
    }
}

/// Says whether the file is one page of several.
pub fn read_list(text: &str, database: &mut Database) -> Result<bool, String> {
    let reply: Value = serde_json::from_str(text).map_err(invalid)?;
    let devices = reply.as_array().or(reply["results"].as_array()).ok_or("`results` is not a list")?;
    devices.iter().try_for_each(|device| add_listed(device, database))?;
    Ok(!reply["next"].is_null() || !reply["previous"].is_null())
}

pub fn read_map(text: &str, database: &mut Database) -> Result<bool, String> {
    let Entries(entries) = serde_json::from_str(text).map_err(invalid)?;
    entries.iter().try_for_each(|(name, value)| add_mapped(name, value, database)).map(|()| false)
}

fn add_mapped(name: &str, value: &Value, database: &mut Database) -> Result<(), String> {
    let device = database.add_device(name);
    match value {
        Value::Object(fields) => fields.iter().try_for_each(|(column, value)| set(database, device, column, value)),
        Value::Array(_) | Value::Bool(_) => Err(format!(
            "it is neither paths nor locations: \"{name:.60}\" should map to a group or to an object of attributes"
        )),
        group => set(database, device, GROUP, group),
    }
}

fn add_listed(value: &Value, database: &mut Database) -> Result<(), String> {
    let fields = value.as_object().ok_or("a device is not an object")?;
    let key = NAME_COLUMNS.into_iter().find(|&key| fields.contains_key(key)).ok_or("a device has no `name`")?;
    // NetBox allows devices with no name, and no path can pass through one.
    let Some(name) = scalar(&value[key]) else { return Ok(()) };
    let device = database.add_device(&name);
    let custom =
        value["custom_fields"].as_object().into_iter().flatten().filter(|(column, _)| !fields.contains_key(*column));
    let mut attributes = fields.iter().filter(|(column, _)| *column != key && *column != "custom_fields").chain(custom);
    attributes.try_for_each(|(column, value)| set(database, device, &column_name(column), value))
}

fn set(database: &mut Database, device: DeviceId, column: &str, value: &Value) -> Result<(), String> {
    if value.is_array() {
        return Ok(());
    }
    let column = database.add_column(column);
    database.set(device, column, &scalar(value).unwrap_or_default())
}

/// A value as text. NetBox's nested objects go by their name, or by what stands in for one.
fn scalar(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.clone()),
        Value::Number(_) | Value::Bool(_) => Some(value.to_string()),
        Value::Object(fields) => ["name", "label", "model", "address"].iter().find_map(|&key| scalar(fields.get(key)?)),
        Value::Null | Value::Array(_) => None,
    }
}

/// An object's entries with repeats kept, which a map would silently drop.
struct Entries(Vec<(String, Value)>);

impl<'de> Deserialize<'de> for Entries {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Entries {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object of devices")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}
