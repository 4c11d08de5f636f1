//! A key that comes twice is refused: JSON readers disagree on which one counts.

use crate::input::json::{Cursor, Stop};

#[cold]
pub fn twice(cursor: &Cursor, name: &str) -> Stop {
    cursor.bad(format_args!("the key \"{name}\" comes twice"))
}

pub fn once(cursor: &Cursor, found: &mut bool, name: &str) -> Result<(), Stop> {
    if std::mem::replace(found, true) { Err(twice(cursor, name)) } else { Ok(()) }
}
