//! The regular intermediate representation of the paper, and the compiler from specs to it.
//! Nothing here has seen a location or a flow class.

mod checks;
mod conditions;
mod ids;
mod ir;
mod lower;
mod lowering;
mod patterns;
mod print;
mod program;
mod scope;
mod translate;

pub use conditions::{AttributeTest, Bool, TrafficTest};
pub use ids::{ArmId, AtomId, EquationId, GuardId, MarkerId, SubSpecId};
pub use ir::{Paths, Relation};
pub use lower::compile;
pub use program::{Atom, AtomTest, Claim, Comparison, Dispatch, Formula, Order, Program};
pub use translate::Equation;
