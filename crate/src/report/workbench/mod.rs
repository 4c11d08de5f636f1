//! What only the page asks for: browsing the stored classes, drawing one, accepting a cause, and
//! cutting one class out to share it.

mod browse;
mod detail;
mod expression;
mod extract;
mod graph;
mod permit;
mod side_effect;

pub use browse::{Query, Row, Vocabulary, matching, row, vocabulary};
pub use detail::{Detail, detail};
pub use extract::{TextFile, extract};
pub use permit::{check_size, permits};
pub use side_effect::accept;
