//! The regular intermediate representation of the paper, and the compiler from specs to it.
//! Nothing here has seen a location or a flow class.

mod checks;
mod conditions;
mod formula;
mod ids;
mod intent;
mod ir;
mod lint;
mod lower;
mod lower_intent;
mod lowering;
mod patterns;
mod print;
mod print_paths;
mod program;
mod scope;
mod sentences;
mod shortcuts;
mod translate;

pub use conditions::{AttributeTest, Bool, TrafficTest};
pub use formula::{Claim, Comparison, Formula, Measure, MeasureKind, Order};
pub use ids::{ArmId, AtomId, EquationId, GuardId, MarkerId, SubSpecId};
pub use intent::{Action, Intent, Item, PatternId};
pub use ir::{Paths, Relation};
pub use lower::compile;
pub use program::{Atom, AtomTest, Dispatch, Probe, ProbeKind, Program, SubSpec, SubSpecKind};
pub use translate::Equation;
