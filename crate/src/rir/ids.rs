//! Positions in the tables of a program.

use crate::util::id::define_id;

define_id!(
    /// A quoted name or a `where`: a set of locations.
    AtomId
);
define_id!(
    /// The `#` of one `any`.
    MarkerId
);
define_id!(ArmId);
define_id!(EquationId);
define_id!(GuardId);
define_id!(
    /// A top-level `else` branch, a formula or an item of an intent: what reasons and coverage are given for.
    SubSpecId
);
