//! The paths of an input as they are, with no spec: what `rela paths` prints, and the routes behind them.

mod change_file;
mod filter;
mod routes;
mod steps;
mod text;
mod words;

pub use change_file::write_record;
pub use filter::Filter;
pub use routes::{routes_at_partings, routes_of_hops, routes_of_same_nodes};
pub use text::write_text;
pub use words::piece_words;
