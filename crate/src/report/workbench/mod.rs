//! What only the page asks for: the names in a run, drawing one class, a clause for an outcome, and
//! cutting one class out to share it.

mod accept_error;
mod detail;
mod expression;
mod extract;
mod graph;
mod loops;
mod path_list;
mod permit;
mod side_effect;
mod vocabulary;

pub use detail::{Detail, detail};
pub use extract::{TextFile, extract};
pub use permit::{Permit, check_size, permits};
pub use side_effect::accept;
pub use vocabulary::{Vocabulary, vocabulary};
