//! The formats, one module each. To add one, write its [`Format`] and list it here.

mod authors;
mod batfish;
mod documents;
mod locations;
pub mod pathlist;
mod suzieq;
mod tables;
mod traces;

use super::file::Input;
use super::format::{Content, Format};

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

/// What the input's format holds.
pub fn content(input: &Input) -> Option<&'static Content> {
    ALL.iter().find(|format| format.title == input.format).map(|format| &format.content)
}
