//! Finds out what a file is, or what each member of a zip is.

use std::io::Read;

use serde::{Deserialize, Serialize};

use super::encoding::{decode, without_bom};
use super::json::MAX_RECORD_BYTES;
use super::sniff::{Format, Kind, sniff};
use super::source::{self, Member, Source, Sources};
use super::{archive, locations};
use crate::network::Database;
pub use crate::network::Side;

/// Specs, location files and workspaces are read whole.
const MAX_TEXT_BYTES: usize = 256 << 20;

fn side_of_word(word: &str) -> Option<Side> {
    match word.to_lowercase().as_str() {
        "before" | "pre" | "old" | "prechange" => Some(Side::Before),
        "after" | "post" | "new" | "postchange" => Some(Side::After),
        _ => None,
    }
}

/// The side that a path names, if it names just one. Its last part to name any is the one heard.
fn guess_side(path: &str) -> Option<Side> {
    let of_part = |part: &str| {
        let mut sides = part.split(|c: char| !c.is_alphabetic()).filter_map(side_of_word);
        let first = sides.next()?;
        Some(sides.all(|side| side == first).then_some(first))
    };
    let mut named = path.rsplit(['/', '\\']).take(2).filter_map(of_part);
    let first = named.next()??;
    named.all(|side| side.is_none_or(|side| side == first)).then_some(first)
}

/// A file or a zip's member, of a known format.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Input {
    pub name: String,
    /// The number of its file among the [`super::Sources`].
    pub source: usize,
    pub member: Option<Member>,
    /// Its bytes in that file, or 0 for a pipe.
    pub size: u64,
    /// Whether reading may start at any offset.
    pub seekable: bool,
    pub format: Format,
    pub side: Option<Side>,
}

impl Input {
    pub fn unreadable(name: &str, source: usize, why: String) -> Self {
        Self {
            name: name.to_owned(),
            source,
            member: None,
            size: 0,
            seekable: false,
            format: Format::Unreadable(why),
            side: None,
        }
    }

    /// The whole of it, decoded.
    pub fn text(&self, sources: &dyn Sources) -> Result<String, String> {
        read_text(&*sources.open(self.source).map_err(|error| error.to_string())?, self.member.as_ref())
    }

    /// Whether a path is the litter that systems and tools leave in folders.
    pub fn is_litter(path: &str) -> bool {
        let litter = [".DS_Store", "Thumbs.db", "desktop.ini", "__MACOSX", ".git", ".gitignore", ".gitkeep"];
        path.split(['/', '\\']).any(|part| litter.contains(&part) || part.starts_with("._"))
    }

    /// The file's own name without its extension and the words that name a side.
    pub(super) fn stem(&self) -> String {
        let file = self.name.rsplit(['/', '\\']).next().unwrap_or_default();
        let words =
            file.trim_end_matches(".gz").trim_end_matches(".json").split_inclusive(|c: char| !c.is_alphanumeric());
        let is_mark = |c: char| !c.is_alphanumeric();
        words
            .filter(|word| side_of_word(word.trim_end_matches(is_mark)).is_none())
            .collect::<String>()
            .trim_matches(is_mark)
            .to_owned()
    }
}

/// Identifies file number `number`. Whatever goes wrong gives an unreadable input, never none.
pub fn inspect(sources: &dyn Sources, number: usize, name: &str) -> Vec<Input> {
    let unreadable = |name: &str, why| Input::unreadable(name, number, why);
    let source = match sources.open(number) {
        Ok(source) => source,
        Err(error) => return vec![unreadable(name, error.to_string())],
    };
    let source = &*source;
    let identify = |name: &str, member: Option<Member>| match identify(source, member.as_ref()) {
        Ok((format, seekable)) => Input {
            name: name.to_owned(),
            source: number,
            size: member.as_ref().map_or(source.size().unwrap_or(0), |member| member.end - member.start),
            member,
            seekable: seekable && source.size().is_some(),
            side: guess_side(name).filter(|_| format.kind() == Kind::Snapshot || format == Format::EmptyList),
            format,
        },
        Err(why) => unreadable(name, why),
    };
    let mut magic = [0; 4];
    if source::raw(source, 0).read_exact(&mut magic).is_err() || !archive::is_zip(&magic) {
        return vec![identify(name, None)];
    }
    let entries = match archive::members(source) {
        Ok(entries) => entries,
        Err(why) => return vec![unreadable(name, why)],
    };
    if entries.iter().any(|(path, _)| path == "[Content_Types].xml" || path == "META-INF/manifest.xml") {
        return vec![unreadable(name, "it is an Office document; save the sheet as CSV".to_owned())];
    }
    let members = entries.into_iter().filter(|(path, _)| !Input::is_litter(path)).map(|(path, member)| {
        let name = format!("{name}/{path}");
        member.map_or_else(|why| unreadable(&name, why), |member| identify(&name, Some(member)))
    });
    let inputs: Vec<Input> = members.collect();
    if inputs.is_empty() { vec![unreadable(name, "the zip is empty".to_owned())] } else { inputs }
}

fn identify(source: &dyn Source, member: Option<&Member>) -> Result<(Format, bool), String> {
    let (mut stream, seekable) = source::open(source, member).map_err(|error| error.to_string())?;
    let (mut head, mut wanted) = (Vec::new(), 4 << 10);
    let format = loop {
        head.reserve(wanted - head.len());
        let read = stream.by_ref().take((wanted - head.len()) as u64).read_to_end(&mut head);
        if let Some(format) = sniff(&head, read.is_ok() && head.len() < wanted) {
            break format;
        }
        read.map_err(|error| error.to_string())?;
        if wanted == MAX_RECORD_BYTES {
            return Err(format!("its format does not show within the size limit of {} MB", wanted >> 20));
        }
        wanted = MAX_RECORD_BYTES.min(wanted * 4);
    };
    // Much else looks like a table or a map at its start, so these must prove themselves.
    if format.kind() == Kind::Locations {
        let mut database = Database::default();
        locations::add(&read_text(source, member)?, &format, &mut database)?;
        if database.len() == 0 {
            return Err("it lists no devices and no paths".to_owned());
        }
    }
    Ok((format, seekable))
}

/// The whole of a file or member, decoded.
pub fn read_text(source: &dyn Source, member: Option<&Member>) -> Result<String, String> {
    let mut bytes = Vec::new();
    let read =
        source::open(source, member).and_then(|(stream, _)| stream.take(MAX_TEXT_BYTES as u64).read_to_end(&mut bytes));
    if read.map_err(|error| error.to_string())? == MAX_TEXT_BYTES {
        return Err(format!(
            "it passes the size limit of {} MB for a spec, locations or a workspace",
            MAX_TEXT_BYTES >> 20
        ));
    }
    Ok(decode(without_bom(&bytes)).into_owned())
}
