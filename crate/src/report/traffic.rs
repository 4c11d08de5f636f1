//! A traffic key as reports give it: in JSON, and in words.

use std::fmt;

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::format::words::counted;
use crate::network::{FIELDS, Kind, Names, TrafficKey};

pub struct Traffic {
    pub key: TrafficKey,
    pub flow: Option<String>,
}

impl Traffic {
    pub fn new(key: &TrafficKey, names: &Names) -> Self {
        Self { key: *key, flow: key.flow.map(|flow| names.flow_name(flow).to_owned()) }
    }

    /// The piece of a route that the key is in, as in "0.0.0.0/0, less 14 longer routes"; else the key itself.
    pub fn piece(&self) -> String {
        match (self.key.route, self.key.longer_routes) {
            (Some(route), longer @ 1..) => {
                format!("{route}, less {}", counted(longer.into(), "longer route", "longer routes"))
            }
            _ => self.to_string(),
        }
    }
}

/// The keys, with one standing for all those that make up the same piece of a route.
pub fn by_piece(keys: &[Traffic]) -> Vec<&Traffic> {
    keys.chunk_by(|a, b| a.key.longer_routes > 0 && a.key.route == b.key.route).map(|run| &run[0]).collect()
}

impl Serialize for Traffic {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(None)?;
        for field in &FIELDS {
            let Some(value) = (field.get)(&self.key) else { continue };
            match value.single() {
                Some(number) if field.kind != Kind::Protocol => object.serialize_entry(field.key, &number)?,
                _ => object.serialize_entry(field.key, &field.kind.text(value))?,
            }
        }
        if let Some(flow) = &self.flow {
            object.serialize_entry("flow", flow)?;
        }
        object.end()
    }
}

impl fmt::Display for Traffic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut words = Vec::new();
        for field in FIELDS.iter().filter(|field| self.flow.is_none() || !field.is_in_flow_name) {
            words.extend(field.telling_text(&self.key).map(|text| format!("{}{text}", field.lead)));
        }
        words.extend(self.flow.clone());
        f.write_str(&words.join(" "))
    }
}

/// What a guard must test of a key besides its destination.
pub fn other_tests(key: &TrafficKey) -> Vec<String> {
    // The destination is exact, so the route that it is a piece of would add nothing.
    let others = FIELDS[1..].iter().filter(|field| field.kind != Kind::Prefix);
    others.filter_map(|field| Some(format!("{} == {}", field.name, field.telling_text(key)?))).collect()
}
