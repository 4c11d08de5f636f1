//! The regular intermediate representation of the paper, and the compiler from specs to it.
//! Nothing here has seen a location or a flow class.

mod checks;
mod conditions;
mod ir;
mod lower;
mod patterns;
mod print;
mod program;
mod scope;
mod translate;

pub use conditions::{AttributeTest, Bool, TrafficTest};
pub use ir::{AtomId, MarkerId, Paths, Relation};
pub use lower::compile;
pub use program::{
    ArmId, Atom, AtomTest, Check, Claim, Comparison, Dispatch, EquationId, Formula, GuardId, Order, Program, SubSpecId,
};
pub use translate::{Branch, Equation};
