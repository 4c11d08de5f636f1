//! Words for what comes from routing tables.

use crate::network::{Names, TrafficKey};
use crate::report::format::phrases::{self, counted};
use crate::report::traffic::Traffic;
use crate::routing::Understood;

/// The first few pieces of routes that the keys make up, if they come from routing tables.
pub fn piece_words(keys: &[TrafficKey], names: &Names, shown: usize) -> Option<String> {
    keys.first()?.route?;
    let keys: Vec<Traffic> = keys.iter().map(|key| Traffic::new(key, names)).collect();
    Some(phrases::traffic(&keys, shown))
}

pub fn tables_note(tables: &Understood) -> String {
    format!(
        "{} worked out, and {} at which paths leave the captured devices; {}",
        counted(tables.links.len() as u64, "link", "links"),
        counted(tables.unknown_next_hops.len() as u64, "next hop", "next hops"),
        tables.note
    )
}
