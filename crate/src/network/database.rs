//! The location database: devices and their attributes.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::attribute::AttributeValue;
use crate::util::id::{define_id, narrow};
use crate::util::intern::{Map, Set};

define_id!(DeviceId);

const MAX_DEVICES: usize = 1_000_000;
const MAX_CELLS: usize = 10_000_000;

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

#[derive(Debug, thiserror::Error)]
pub enum DatabaseError {
    #[error("the locations pass the limit of {MAX_DEVICES} devices")]
    TooManyDevices,
    #[error("the locations pass the limit of {MAX_CELLS} values")]
    TooManyValues,
    #[error("cannot group by \"{name}\": the locations have no such column (they have: {known})")]
    NoSuchColumn { name: String, known: String },
    #[error("cannot group by \"{0}\": two columns are headed so; rename one")]
    RepeatedColumn(String),
}

/// A device's value in one column, by their numbers.
#[derive(Clone, Copy)]
struct Cell {
    column: u32,
    value: u32,
}

#[derive(Clone)]
struct Device {
    name: String,
    /// In the order of their columns. Only those with a value take room.
    cells: Vec<Cell>,
}

#[derive(Clone, Default)]
pub struct Database {
    columns: Vec<String>,
    by_column_name: Map<String, usize>,
    /// The first column of each name as a header.
    by_header: Map<String, usize>,
    repeated_columns: Set<usize>,
    devices: Vec<Device>,
    by_name: Map<String, DeviceId>,
    /// `None` where two devices differ only in letter case.
    by_lower_case: Map<String, Option<DeviceId>>,
    values: Vec<Arc<AttributeValue>>,
    value_numbers: Map<Arc<AttributeValue>, u32>,
    cell_count: usize,
    conflicts: BTreeMap<DeviceId, Conflict>,
}

/// A device is listed twice, with different values. It has the first, which is a guess.
#[derive(Clone)]
pub struct Conflict {
    pub column: String,
    pub first: String,
    pub second: String,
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
        self.by_column_name.get(name).or_else(|| self.by_header.get(&column_name(name))).copied()
    }

    /// Whether a file has two columns of this name, so that it could mean either.
    pub fn is_repeated(&self, column: usize) -> bool {
        self.repeated_columns.contains(&column)
    }

    pub fn attribute(&self, device: DeviceId, column: usize) -> Option<&AttributeValue> {
        let cells = &self.devices[device.index()].cells;
        let position = cells.binary_search_by_key(&narrow(column), |cell| cell.column).ok()?;
        Some(&self.values[cells[position].value as usize])
    }

    /// The attribute as it is shown.
    pub fn value(&self, device: DeviceId, column: usize) -> Option<&str> {
        self.attribute(device, column).map(AttributeValue::text)
    }

    /// Each column in which the device has a value, with that value.
    pub fn attributes(&self, device: DeviceId) -> impl Iterator<Item = (usize, &AttributeValue)> {
        self.devices[device.index()].cells.iter().map(|cell| (cell.column as usize, &*self.values[cell.value as usize]))
    }

    /// The value of each device that has one in this column.
    pub fn values_in(&self, column: usize) -> impl Iterator<Item = &AttributeValue> {
        self.devices().filter_map(move |device| self.attribute(device, column))
    }

    pub fn conflicts(&self) -> &BTreeMap<DeviceId, Conflict> {
        &self.conflicts
    }

    /// Finds a device exactly, or else by a unique match without regard to case.
    pub fn find(&self, name: &str) -> Option<DeviceId> {
        self.by_name.get(name).copied().or_else(|| *self.by_lower_case.get(&name.to_lowercase())?)
    }

    pub fn add_device(&mut self, name: &str) -> Result<DeviceId, DatabaseError> {
        if let Some(&known) = self.by_name.get(name) {
            return Ok(known);
        }
        if self.devices.len() == MAX_DEVICES {
            return Err(DatabaseError::TooManyDevices);
        }
        let device = DeviceId::at(self.devices.len());
        self.devices.push(Device { name: name.to_owned(), cells: Vec::new() });
        self.by_name.insert(name.to_owned(), device);
        self.by_lower_case.entry(name.to_lowercase()).and_modify(|twin| *twin = None).or_insert(Some(device));
        Ok(device)
    }

    pub fn add_column(&mut self, name: &str) -> usize {
        if let Some(&known) = self.by_column_name.get(name) {
            return known;
        }
        let column = self.columns.len();
        self.columns.push(name.to_owned());
        self.by_column_name.insert(name.to_owned(), column);
        self.by_header.entry(column_name(name)).or_insert(column);
        column
    }

    pub fn mark_repeated(&mut self, column: usize) {
        self.repeated_columns.insert(column);
    }

    /// Gives a device a value. A second, different one is a conflict.
    pub fn set(&mut self, device: DeviceId, column: usize, value: AttributeValue) -> Result<(), DatabaseError> {
        let Some(old) = self.attribute(device, column) else { return self.overwrite(device, column, Some(value)) };
        if let Some(both) = old.united(&value) {
            return self.overwrite(device, column, Some(both));
        }
        let conflict = Conflict {
            column: self.columns[column].clone(),
            first: old.text().to_owned(),
            second: value.text().to_owned(),
        };
        self.conflicts.entry(device).or_insert(conflict);
        Ok(())
    }

    fn overwrite(
        &mut self,
        device: DeviceId,
        column: usize,
        value: Option<AttributeValue>,
    ) -> Result<(), DatabaseError> {
        let value = value.map(|value| self.number_of(value));
        let cells = &mut self.devices[device.index()].cells;
        match (cells.binary_search_by_key(&narrow(column), |cell| cell.column), value) {
            (Ok(position), Some(value)) => cells[position].value = value,
            (Ok(position), None) => _ = cells.remove(position),
            (Err(_), Some(_)) if self.cell_count == MAX_CELLS => return Err(DatabaseError::TooManyValues),
            (Err(position), Some(value)) => {
                cells.insert(position, Cell { column: narrow(column), value });
                self.cell_count += 1;
            }
            (Err(_), None) => {}
        }
        Ok(())
    }

    fn number_of(&mut self, value: AttributeValue) -> u32 {
        if let Some(&known) = self.value_numbers.get(&value) {
            return known;
        }
        let (value, number) = (Arc::new(value), narrow(self.values.len()));
        self.values.push(value.clone());
        self.value_numbers.insert(value, number);
        number
    }

    /// Adds the devices of another database, and gives their ids in this one.
    pub fn merge(&mut self, other: Self) -> Result<Vec<DeviceId>, DatabaseError> {
        if self.devices.is_empty() && self.columns.is_empty() {
            *self = other;
            return Ok(self.devices().collect());
        }
        let columns: Vec<usize> = other.columns.iter().map(|name| self.add_column(name)).collect();
        self.repeated_columns.extend(other.repeated_columns.iter().map(|&column| columns[column]));
        let mut ids = Vec::new();
        for listed in other.devices() {
            let device = self.add_device(other.name(listed))?;
            for (column, value) in other.attributes(listed) {
                self.set(device, columns[column], value.clone())?;
            }
            if let Some(conflict) = other.conflicts.get(&listed) {
                self.conflicts.insert(device, conflict.clone());
            }
            ids.push(device);
        }
        Ok(ids)
    }

    /// Makes `group` a copy of another column.
    pub fn group_by(&mut self, name: &str) -> Result<(), DatabaseError> {
        let Some(source) = self.column(name) else {
            let known = if self.columns.is_empty() { "none".to_owned() } else { self.columns.join(", ") };
            return Err(DatabaseError::NoSuchColumn { name: name.to_owned(), known });
        };
        if self.is_repeated(source) {
            return Err(DatabaseError::RepeatedColumn(name.to_owned()));
        }
        let group = self.add_column(GROUP);
        self.repeated_columns.remove(&group);
        for device in self.devices() {
            self.overwrite(device, group, self.attribute(device, source).cloned())?;
        }
        Ok(())
    }
}
