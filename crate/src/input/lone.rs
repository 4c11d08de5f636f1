//! One snapshot alone, which can be looked at though there is nothing to compare it with.

use super::file::{Input, Role};
use super::format::Content;
use super::formats;
use crate::network::Side;

/// If the paths are all of one snapshot: inputs that read as a change from that snapshot to itself.
pub fn as_lone_snapshot(inputs: &[Input]) -> Option<Vec<Input>> {
    let has_side = |side| inputs.iter().any(|input| input.side == Some(side));
    let has_role = |role| inputs.iter().any(|input| input.role == role);
    if !has_role(Role::Snapshot) || has_role(Role::Change) || Side::BOTH.into_iter().all(has_side) {
        return None;
    }
    let mut lone = Vec::new();
    for input in inputs {
        let is_snapshot = input.role == Role::Snapshot;
        lone.push(Input { side: is_snapshot.then_some(Side::Before), ..input.clone() });
        // Routing tables are read once, and told by the plan that they are alone.
        if let Some(Content::Snapshot { .. }) = formats::content(input) {
            lone.push(Input { side: Some(Side::After), ..input.clone() });
        }
    }
    Some(lone)
}
