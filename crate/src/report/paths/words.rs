//! A class's traffic in words, where it comes from routing tables.

use crate::network::{Names, TrafficKey};
use crate::report::format::phrases;
use crate::report::traffic::Traffic;

/// The first few pieces of routes that the keys make up, if they come from routing tables.
pub fn piece_words(keys: &[TrafficKey], names: &Names, shown: usize) -> Option<String> {
    keys.first()?.route?;
    let keys: Vec<Traffic> = keys.iter().map(|key| Traffic::new(key, names)).collect();
    Some(phrases::traffic(&keys, shown))
}
