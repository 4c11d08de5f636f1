//! Finding routes in one table, by binary search.

use std::net::IpAddr;

use super::prefix::Prefix;
use super::table::{ActionId, RouteView, Routes, Table};

#[derive(Clone, Copy)]
pub struct Entry {
    pub prefix: Prefix,
    pub action: ActionId,
}

impl Table {
    #[inline(always)]
    pub(super) fn entry(&self, index: usize) -> Option<Entry> {
        Some(match &self.routes {
            Routes::V4(routes) => {
                let route = routes.get(index)?;
                Entry { prefix: Prefix::v4(route.address, route.length()), action: route.action() }
            }
            Routes::V6(routes) => {
                let route = routes.get(index)?;
                Entry { prefix: Prefix { first: route.address, length: route.length() }, action: route.action() }
            }
        })
    }

    /// The position of the last route that does not come after `prefix`.
    fn at_or_before(&self, prefix: Prefix) -> Option<usize> {
        let count = match &self.routes {
            Routes::V4(routes) => routes.partition_point(|route| Prefix::v4(route.address, route.length()) <= prefix),
            Routes::V6(routes) => {
                routes.partition_point(|route| Prefix { first: route.address, length: route.length() } <= prefix)
            }
        };
        count.checked_sub(1)
    }

    pub(super) fn has_route(&self, prefix: Prefix) -> bool {
        self.at_or_before(prefix).and_then(|index| self.entry(index)).is_some_and(|entry| entry.prefix == prefix)
    }

    /// `address` is of the table's family.
    pub(super) fn longest_match(&self, address: IpAddr) -> Option<RouteView<'_>> {
        let mut wanted = Prefix::of(address);
        loop {
            let index = self.at_or_before(wanted)?;
            let found = self.entry(index)?.prefix;
            if found.contains(wanted) {
                return self.route(index);
            }
            // A route that covers the address comes before `found`, and so covers that too.
            wanted = wanted.common(found);
        }
    }
}
