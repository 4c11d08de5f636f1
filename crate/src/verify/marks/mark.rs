//! One mark of one side.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use crate::network::Side;

/// What an input says happens at a node, and the hops cannot show.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Mark {
    pub side: Side,
    pub node: Rc<str>,
    pub mark: String,
}
