//! Finds out what a file is, or what each member of an archive is.

use super::names::{guess_side, is_litter};
use super::recognize::recognize;
use crate::input::bytes::archive;
use crate::input::bytes::files::Files;
use crate::input::bytes::source::Origin;
use crate::input::error::ReadError;
use crate::input::file::Input;
use crate::input::format::Content;

/// Identifies one source. Whatever goes wrong gives an unreadable input, never none.
pub fn inspect(files: &Files, source: usize, name: &str) -> Vec<Input> {
    let whole = Origin { source, member: None };
    let entries = match archive::entries(files, source) {
        Ok(Some(entries)) => entries,
        Ok(None) => return vec![identify(files, name, whole)],
        Err(why) => return vec![Input::unreadable(name, whole, &why)],
    };
    let mut inputs = Vec::new();
    for entry in entries.into_iter().filter(|entry| !is_litter(&entry.path)) {
        let name = format!("{name}/{}", entry.path);
        inputs.push(match entry.member {
            Ok(member) => identify(files, &name, Origin { source, member: Some(member) }),
            Err(why) => Input::unreadable(&name, whole.clone(), &why),
        });
    }
    if inputs.is_empty() {
        inputs.push(Input::unreadable(name, whole, &ReadError::content("the archive is empty")));
    }
    inputs
}

fn identify(files: &Files, name: &str, origin: Origin) -> Input {
    try_identify(files, name, &origin).unwrap_or_else(|why| Input::unreadable(name, origin, &why))
}

fn try_identify(files: &Files, name: &str, origin: &Origin) -> Result<Input, ReadError> {
    let text = files.open(origin)?;
    let (format, framing) = recognize(name, text.stream)?;
    // Much else looks like a table or a map at its start, so these must prove themselves.
    if let Content::Locations(read) = format.content
        && read(&files.text(origin)?)?.is_empty()
    {
        return Err(ReadError::content("it lists no devices and no paths"));
    }
    let has_side = matches!(format.content, Content::Snapshot { .. } | Content::Nothing { .. } | Content::AllFiles(_));
    Ok(Input {
        name: name.to_owned(),
        origin: origin.clone(),
        size: text.stored_bytes,
        seekable: text.is_seekable,
        role: format.content.role(),
        format: format.title.to_owned(),
        framing,
        side: if has_side { guess_side(name) } else { None },
        ..Input::default()
    })
}
