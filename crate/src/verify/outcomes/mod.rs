//! What happened to the paths of one class, as a few *events*, and which devices carry traffic at all.
//!
//! All of it comes from a few passes over the class's two acceptors, so no path is listed. Events hold
//! names and no ids, so they are the same on every worker. `report::outcomes` sums them up.

mod analysis;
mod blame;
mod elements;
mod event;
mod fates;
mod partings;
mod shifts;
mod transit;

pub use analysis::class_events;
pub use event::{ClassEvents, Effects, Element, Event, Found, Name, OutcomeKind};
pub use fates::{IngressFate, fates_after};
pub use transit::Transit;
