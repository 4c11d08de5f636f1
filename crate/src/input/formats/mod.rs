//! The formats, one module each. To add one, write its [`Format`] and list it here.

mod authors;
mod batfish;
mod documents;
mod locations;
pub mod pathlist;
mod suzieq;
mod tables;
mod traces;

use super::format::Format;

/// Where two recognise a file equally well, the earlier has it.
pub const ALL: &[&Format] = &[
    &documents::WORKSPACE,
    &authors::CHANGE_FILE,
    &authors::SNAPSHOT_FILE,
    &authors::EMPTY_LIST,
    &batfish::DIFFERENTIAL_ANSWER,
    &batfish::BIDIRECTIONAL_ANSWER,
    &batfish::ANSWER,
    &suzieq::PATHS,
    &pathlist::PATH_LIST,
    &tables::format::CAPTURE,
    &documents::SPEC,
    &locations::ansible::INVENTORY,
    &locations::device_list::DEVICE_LIST,
    &locations::map::MAP,
    &locations::table::TABLE,
];

pub fn find(title: &str) -> Option<&'static Format> {
    ALL.iter().copied().find(|format| format.title == title)
}
