//! The routes behind a class's paths, as reports give them: in JSON, and in words.

use std::net::IpAddr;
use std::rc::Rc;

use serde::Serialize;

use crate::routing::RouteUsed;

/// The pieces of a class are forwarded alike, but each by routes of its own. These are one address's.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Routes {
    pub address: IpAddr,
    /// The class's traffic in words, as in "0.0.0.0/0, less 14 longer routes".
    pub pieces: String,
    /// The number of nodes at which the paths before and after part.
    pub partings: usize,
    pub nodes: Vec<NodeRoutes>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct NodeRoutes {
    pub node: Rc<str>,
    /// It is on a path of both sides, and sends the traffic another way after the change.
    pub parts: bool,
    /// `None` where the node has no route.
    pub before: Option<RouteUsed>,
    pub after: Option<RouteUsed>,
}

/// A route with its place, as in `O 10.1.0.0/16 via 10.0.0.1, eth0 (r1.log:12)`.
pub fn route_words(route: Option<&RouteUsed>) -> String {
    match route {
        Some(RouteUsed { text, file, line: Some(line), .. }) => format!("{text} ({file}:{line})"),
        Some(RouteUsed { text, .. }) => format!("{text} (from an interface's address)"),
        None => "no route".to_owned(),
    }
}

impl Routes {
    /// As lines of an outline, each with its depth, for at most `shown` nodes.
    pub fn outline(&self, shown: usize) -> Vec<(usize, String)> {
        let mut lines = Vec::new();
        for NodeRoutes { node, parts, before, after } in self.nodes.iter().take(shown) {
            let lead = if *parts { "the paths part at" } else { "the ingress" };
            lines.push((0, format!("{lead} {node}, whose route for {} is", self.address)));
            lines.push((1, format!("before: {}", route_words(before.as_ref()))));
            lines.push((1, format!("after: {}", route_words(after.as_ref()))));
        }
        let more = self.partings.saturating_sub(self.nodes.len().min(shown));
        if more > 0 {
            lines.push((0, format!("they also part at {more} more")));
        }
        lines
    }
}
