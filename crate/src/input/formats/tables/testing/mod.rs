//! Captures in, and what was understood of them out, as text. The tests that span dialects are here.

pub mod fixtures;
mod properties;
mod sessions;

use std::fmt::Write;

use super::assemble::{Assembled, CapturedFile, assemble};
use super::session;
use crate::network::Side;
use crate::routing::table::Device;

/// Reads files of one side, each given by its path and its bytes.
pub fn assembled(files: &[(&str, &[u8])]) -> Assembled {
    let read = |&(path, mut bytes): &(&str, &[u8])| CapturedFile {
        capture: session::read(path, &mut bytes),
        side: Some(Side::Before),
        device: None,
    };
    assemble(files.iter().map(read).collect())
}

/// The devices and problems of a file called `r9.log`.
pub fn shown(text: &str) -> String {
    shown_files(&[("r9.log", text.as_bytes())])
}

pub fn shown_files(files: &[(&str, &[u8])]) -> String {
    let assembled = assembled(files);
    let mut text = String::new();
    for device in &assembled.devices.before {
        let own = assembled.files.iter().filter(|file| file.devices.contains(&device.name) && file.routes > 0);
        writeln!(text, "{} {}", device.name, own.flat_map(|file| &file.dialects).min().unwrap()).unwrap();
        show_device(device, &mut text).unwrap();
    }
    for problem in assembled.files.iter().flat_map(|file| &file.problems) {
        writeln!(text, "! {problem}").unwrap();
    }
    text.trim_end().to_owned()
}

fn show_device(device: &Device, text: &mut String) -> std::fmt::Result {
    for table in &device.tables {
        if table.len() == 0 {
            writeln!(text, "{}: empty", table.vrf)?;
        }
        for route in table.iter() {
            writeln!(text, "{}: {route}", table.vrf)?;
        }
    }
    for interface in &device.interfaces {
        write!(text, "{} {}", interface.name, if interface.is_up { "up" } else { "down" })?;
        if let Some(vrf) = &interface.vrf {
            write!(text, " {vrf}")?;
        }
        for own in &interface.addresses {
            let length = own.length.map(|length| format!("/{length}")).unwrap_or_default();
            write!(text, " {}{length}", own.address)?;
        }
        writeln!(text)?;
    }
    for link in &device.links {
        let far = link.neighbour_interface.as_ref().map(|name| format!(" {name}")).unwrap_or_default();
        writeln!(text, "{} - {}{far}", link.interface, link.neighbour)?;
    }
    Ok(())
}
