//! The location database: devices and their attributes.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::util::id::define_id;
use crate::util::intern::Map;

define_id!(DeviceId);

/// The column that defines groups.
pub const GROUP: &str = "group";

/// What counts as one hop.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub enum Granularity {
    Interface,
    #[default]
    Device,
    Group,
}

impl fmt::Display for Granularity {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.serialize(f)
    }
}

/// A header as a spec writes it: in lower case, with `_` for spaces and punctuation.
pub fn column_name(header: &str) -> String {
    let words = header.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("_").to_lowercase()
}

#[derive(Clone, Default)]
struct Device {
    name: String,
    /// By column. An empty or absent entry is no value.
    values: Vec<String>,
}

#[derive(Clone, Default)]
pub struct Database {
    columns: Vec<String>,
    devices: Vec<Device>,
    by_name: Map<String, DeviceId>,
    /// `None` where two devices differ only in letter case.
    by_lower_case: Map<String, Option<DeviceId>>,
}

impl Database {
    pub fn len(&self) -> usize {
        self.devices.len()
    }

    pub fn devices(&self) -> impl Iterator<Item = DeviceId> + use<> {
        (0..self.devices.len()).map(DeviceId::at)
    }

    pub fn name(&self, device: DeviceId) -> &str {
        &self.devices[device.index()].name
    }

    pub fn columns(&self) -> &[String] {
        &self.columns
    }

    /// Finds a column by its name, or failing that by its name as a header.
    pub fn column(&self, name: &str) -> Option<usize> {
        let exact = self.columns.iter().position(|column| column == name);
        exact.or_else(|| self.columns.iter().position(|column| column_name(column) == column_name(name)))
    }

    pub fn value(&self, device: DeviceId, column: usize) -> Option<&str> {
        self.devices[device.index()].values.get(column).map(String::as_str).filter(|value| !value.is_empty())
    }

    /// Each column in which the device has a value, with that value.
    pub fn attributes(&self, device: DeviceId) -> impl Iterator<Item = (&str, &str)> {
        let columns = self.columns.iter().enumerate();
        columns.filter_map(move |(column, name)| Some((name.as_str(), self.value(device, column)?)))
    }

    /// Finds a device exactly, or else by a unique match without regard to case.
    pub fn find(&self, name: &str) -> Option<DeviceId> {
        self.by_name.get(name).copied().or_else(|| *self.by_lower_case.get(&name.to_lowercase())?)
    }

    pub fn add_device(&mut self, name: &str) -> DeviceId {
        if let Some(&known) = self.by_name.get(name) {
            return known;
        }
        let device = DeviceId::at(self.devices.len());
        self.devices.push(Device { name: name.to_owned(), values: Vec::new() });
        self.by_name.insert(name.to_owned(), device);
        self.by_lower_case.entry(name.to_lowercase()).and_modify(|twin| *twin = None).or_insert(Some(device));
        device
    }

    pub fn add_column(&mut self, name: &str) -> usize {
        self.columns.iter().position(|column| column == name).unwrap_or_else(|| {
            self.columns.push(name.to_owned());
            self.columns.len() - 1
        })
    }

    /// Gives a device a value. A second, different one is an error: either choice would be a guess.
    pub fn set(&mut self, device: DeviceId, column: usize, value: &str) -> Result<(), String> {
        // Web pages and spreadsheets leave spaces that nobody can see, or type in a spec.
        let value = &value.trim().replace('\u{a0}', " ");
        match self.value(device, column) {
            Some(old) if old != value && !value.is_empty() => {
                let (name, column) = (self.name(device), &self.columns[column]);
                Err(format!("device \"{name}\" is listed twice, with {column} \"{old}\" and \"{value}\""))
            }
            Some(_) => Ok(()),
            None => {
                self.overwrite(device, column, value.clone());
                Ok(())
            }
        }
    }

    fn overwrite(&mut self, device: DeviceId, column: usize, value: String) {
        let values = &mut self.devices[device.index()].values;
        values.resize(values.len().max(column + 1), String::new());
        values[column] = value;
    }

    /// Makes `group` a copy of another column.
    pub fn group_by(&mut self, name: &str) -> Result<(), String> {
        let Some(source) = self.column(name) else {
            let known = if self.columns.is_empty() { "none".to_owned() } else { self.columns.join(", ") };
            return Err(format!("cannot group by \"{name}\": the locations have no such column (they have: {known})"));
        };
        let group = self.add_column(GROUP);
        for device in self.devices() {
            self.overwrite(device, group, self.value(device, source).unwrap_or_default().to_owned());
        }
        Ok(())
    }
}
