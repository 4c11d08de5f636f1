//! A streaming JSON reader. It accepts what serde_json accepts, and Windows-1252 in strings.

mod cursor;
mod outline;
mod simd;
mod whole;
mod window;

pub use cursor::{Cursor, Stop};
pub use outline::{Framing, Key, Outline};
pub use simd::{find_byte, find_either, fingerprint, non_digits, same_bytes};
pub use whole::{Whole, whole_number};
pub use window::Window;
