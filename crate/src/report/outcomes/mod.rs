//! Sums up the events of all classes as a few *outcomes*, each a sentence, worst first.
//!
//! Workers count classes by their events (`tally`), and which devices carry traffic (`carriers`). One worker
//! then gives each event to a *topic* (`suspects`, `gather`) and words it (`sentences`). Memory does not grow
//! with the number of classes, and no result depends on how they were divided.

mod carriers;
mod gather;
mod groups;
mod model;
mod pieces;
mod recorder;
mod sentences;
mod suspects;
mod tally;
mod topic;

pub use carriers::Carried;
pub use groups::Groups;
pub use model::{Outcome, Outcomes};
pub use pieces::{TrafficPiece, summarized};
pub use recorder::{Decided, Recorder, Tallies, is_link_traffic};
pub use sentences::outcomes;
pub use tally::{Signature, signed};
pub use topic::{Subject, Topic};
