//! What the JSON forms of locations have in common.

use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::Value;
use serde_json::value::RawValue;

use crate::input::error::ReadError;
use crate::network::{AttributeValue, Database, DeviceId};

/// The fields that a nested object or a choice goes by. The first that it has is the one shown.
const SPELLINGS: [&str; 8] = ["name", "label", "model", "address", "value", "slug", "display", "natural_slug"];

/// Large files are parsed a device at a time, by way of [`RawValue`], so that they need little memory.
pub fn parse<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T, ReadError> {
    serde_json::from_str(text).map_err(|error| {
        ReadError::Content(match error.classify() {
            serde_json::error::Category::Eof => format!("it is cut off at line {}", error.line()),
            serde_json::error::Category::Data => format!("it is no list of devices: {error:.200}"),
            _ => format!("it is not valid JSON: {error}"),
        })
    })
}

pub fn attribute(value: &Value) -> Option<AttributeValue> {
    match value {
        Value::Array(items) => AttributeValue::list(items.iter().filter_map(attribute).collect()),
        Value::Object(fields) => AttributeValue::spelt(SPELLINGS.iter().filter_map(|&key| scalar(fields.get(key)?))),
        other => AttributeValue::spelt(scalar(other)),
    }
}

fn scalar(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.clone()),
        Value::Number(_) | Value::Bool(_) => Some(value.to_string()),
        _ => None,
    }
}

/// The column is added even if the value is none, so that it is known to have no values.
pub fn set(database: &mut Database, device: DeviceId, column: &str, value: &Value) -> Result<(), ReadError> {
    let column = database.add_column(column);
    if let Some(value) = attribute(value) {
        database.set(device, column, value)?;
    }
    Ok(())
}

/// An object's entries, in order and with repeats kept, which a map would silently drop.
#[derive(Default)]
pub struct Entries<'a>(pub Vec<(String, &'a RawValue)>);

impl<'a> Entries<'a> {
    pub fn get(&self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|(name, _)| name == key).map(|(_, value)| value.get())
    }
}

impl<'de> Deserialize<'de> for Entries<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Entries<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}
