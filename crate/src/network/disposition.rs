//! Why a path ends, in Batfish's words. A disposition is a mark that reports also list on its own.

/// The path ends at its last hop.
pub const DELIVERING: [&str; 3] = ["ACCEPTED", "DELIVERED_TO_SUBNET", "EXITS_NETWORK"];

/// The path goes on to `drop`.
pub const DROPPING: [&str; 8] =
    ["DENIED_IN", "DENIED_OUT", NO_ROUTE, "NULL_ROUTED", "NEIGHBOR_UNREACHABLE", "INSUFFICIENT_INFO", LOOP, BLACK_HOLE];

pub const NO_ROUTE: &str = "NO_ROUTE";
pub const LOOP: &str = "LOOP";
/// Our own word, for a graph that just stops.
pub const BLACK_HOLE: &str = "BLACK_HOLE";

pub fn is_disposition(mark: &str) -> bool {
    DELIVERING.contains(&mark) || DROPPING.contains(&mark)
}
