//! Merges the files that are not paths: the locations into one database, and any specs beside them.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::bytes::files::Files;
use super::error::ReadError;
use super::file::Input;
use super::format::Content;
use super::formats;
use super::locations::LocationFile;
use super::receipt::{InputWarning, Problem};
use crate::network::{Database, DeviceId};
use crate::util::intern::Set;

#[derive(Clone, Default)]
pub struct Inventory {
    pub database: Arc<Database>,
    pub warnings: Vec<InputWarning>,
    /// In the order given.
    pub files: Arc<Vec<OtherFile>>,
}

pub struct OtherFile {
    pub input: Input,
    pub content: OtherContent,
}

pub enum OtherContent {
    Locations { devices: Vec<DeviceId>, is_page: bool },
    Spec { text: String },
    Workspace,
}

/// The pages that claim one total.
#[derive(Default)]
struct PagedReply<'a> {
    first_file: &'a str,
    entries: Set<String>,
}

impl Inventory {
    /// Passes over the inputs that hold paths. `group_by` names the column that defines groups.
    pub fn read(inputs: &[Input], files: &Files, group_by: Option<&str>) -> Result<Self, Problem> {
        let mut database = Database::default();
        let mut replies: BTreeMap<Option<u64>, PagedReply> = BTreeMap::new();
        let mut others = Vec::new();
        for input in inputs.iter().filter(|input| !input.is_paths()) {
            let problem = |error: ReadError| Problem::new(&input.name, error);
            let content = match formats::content(input) {
                Some(Content::Locations(read)) => {
                    let LocationFile { devices, page } =
                        files.text(&input.origin).and_then(|text| read(&text)).map_err(problem)?;
                    let is_page = page.is_some();
                    if let Some(page) = page {
                        let first = PagedReply { first_file: &input.name, entries: Set::default() };
                        replies.entry(page.total).or_insert(first).entries.extend(page.entries);
                    }
                    let devices = database.merge(devices).map_err(|error| problem(error.into()))?;
                    OtherContent::Locations { devices, is_page }
                }
                Some(Content::Spec) => OtherContent::Spec { text: files.text(&input.origin).map_err(problem)? },
                _ => OtherContent::Workspace,
            };
            others.push(OtherFile { input: input.clone(), content });
        }
        if let Some(column) = group_by {
            database.group_by(column).map_err(|error| Problem::new("", error))?;
        }
        let warnings = replies.iter().filter_map(|(&total, reply)| missing_pages(total, reply)).collect();
        Ok(Self { database: Arc::new(database), warnings, files: Arc::new(others) })
    }
}

fn missing_pages(total: Option<u64>, reply: &PagedReply) -> Option<InputWarning> {
    let given = reply.entries.len() as u64;
    let share = match total {
        Some(total) if given >= total => return None,
        Some(total) => format!(", and the pages given hold {given} of its {total} devices"),
        None => String::new(),
    };
    let message = format!("{} is one page of a longer NetBox reply{share}", reply.first_file);
    Some(InputWarning::new("partial-locations", message, "add the other pages, or export the device list as CSV"))
}
