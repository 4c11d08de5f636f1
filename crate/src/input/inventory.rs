//! Merges the location files into one database.

use std::sync::Arc;

use super::bytes::files::Files;
use super::error::ReadError;
use super::file::Input;
use super::format::Content;
use super::formats;
use super::receipt::{InputWarning, Problem};
use crate::network::Database;

#[derive(Clone, Default)]
pub struct Inventory {
    pub database: Arc<Database>,
    pub warnings: Vec<InputWarning>,
}

impl Inventory {
    /// Reads those of `inputs` that hold locations. `group_by` names the column that defines groups.
    pub fn read(inputs: &[Input], files: &Files, group_by: Option<&str>) -> Result<Self, Problem> {
        let mut database = Database::default();
        let mut warnings = Vec::new();
        for input in inputs {
            let Some(Content::Locations(read)) = formats::find(&input.format).map(|format| &format.content) else {
                continue;
            };
            let problem = |error: ReadError| Problem::new(&input.name, error);
            let file = files.text(&input.origin).and_then(|text| read(&text)).map_err(problem)?;
            add(&mut database, &file.devices).map_err(problem)?;
            if file.is_page {
                let message = format!("{} is one page of a longer NetBox reply", input.name);
                let help = "add the other pages, or export the device list as CSV";
                warnings.push(InputWarning::new("partial-locations", message, help));
            }
        }
        if let Some(column) = group_by {
            database.group_by(column).map_err(|error| Problem::new("", error))?;
        }
        Ok(Self { database: Arc::new(database), warnings })
    }
}

fn add(database: &mut Database, more: &Database) -> Result<(), ReadError> {
    let columns: Vec<usize> = more.columns().iter().map(|name| database.add_column(name)).collect();
    for listed in more.devices() {
        let device = database.add_device(more.name(listed));
        for (own, &column) in columns.iter().enumerate() {
            database.set(device, column, more.value(listed, own).unwrap_or_default()).map_err(ReadError::Content)?;
        }
    }
    Ok(())
}
