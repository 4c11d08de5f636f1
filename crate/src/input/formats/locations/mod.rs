//! Location files, one module a format.

pub mod ansible;
pub mod device_list;
mod json;
pub mod map;
pub mod table;
