//! The ways in which an ingress can break an intent.

use std::rc::Rc;

use super::alphabet::Alphabet;
use super::locations::LocationId;
use super::marks::Mark;
use super::selector::Way;
use crate::automata::Count;

/// Worst first.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Breach {
    NoPathLeft,
    NoLongerDelivered,
    NewLoop,
    NewDrop,
    EndsElsewhere,
    /// A path goes through a `drain`.
    NotDrained {
        was_through: bool,
    },
    ViaHasNoPath,
    ViaLoops,
    ViaDropped,
    ViaBypassed,
    NotBlocked,
    TooFewPaths {
        left: Count,
        asked: Count,
    },
    TooLong {
        before: Count,
        after: Count,
    },
    /// It is neither drained nor widened.
    Changed,
    /// It is drained, and lost a path that went through no `drain`.
    LostAnother,
    /// It is widened, and gained a path that goes through no `add`.
    GainedAnother,
    MarksChanged,
}

/// Some ingresses of a class that break one item in one way.
pub struct Fault {
    pub breach: Breach,
    pub ingresses: Vec<LocationId>,
    /// The traffic for which they do.
    pub ways: Vec<Rc<Way>>,
    pub marks: Vec<Mark>,
    /// Where devices are renamed, the paths are over this alphabet in place of the class's.
    pub alphabet: Option<Rc<Alphabet>>,
}
