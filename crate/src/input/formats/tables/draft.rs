//! The routes of one VRF as they are read, and their sorting into tables.
//!
//! Next hops and their sets are interned, so a route that repeats an earlier one's hops allocates
//! nothing. A finished table depends only on what forwards, and not on the order of the input.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use ipnet::IpNet;

use super::capture::{Cause, Problem};
use super::hop::Hop;
use super::known_hops::{HopWords, KnownHops};
use crate::routing::table::{Action, ActionId, Family, MAX_ACTIONS, Name, NextHop, Route, Routes, Table};
use crate::util::intern::{Interner, Map};
use crate::util::sort::Sort;

/// Of the routes to one prefix, those with the lowest rank forward.
pub type Rank = u64;

/// A route's prefix as plain numbers. An [`IpNet`] is unaligned bytes, and copying one stalls the processor.
#[derive(Clone, Copy)]
pub struct Destination {
    address: u128,
    length: u8,
    is_v4: bool,
}

impl Destination {
    #[inline(always)]
    pub fn new(prefix: IpNet) -> Self {
        match prefix {
            IpNet::V4(net) => Self { address: net.addr().to_bits().into(), length: net.prefix_len(), is_v4: true },
            IpNet::V6(net) => Self { address: net.addr().to_bits(), length: net.prefix_len(), is_v4: false },
        }
    }

    pub fn prefix(self) -> IpNet {
        let address: IpAddr =
            if self.is_v4 { Ipv4Addr::from(self.address as u32).into() } else { Ipv6Addr::from(self.address).into() };
        IpNet::new(address, self.length).unwrap_or_default()
    }
}

/// The words of a candidate's key that come before its hops: protocol, and the rank's halves.
const KEY_HEAD: usize = 3;

#[derive(Default)]
pub struct Draft {
    vrf: Name,
    /// Whether routes of equal rank to one prefix are one route. If not, they must be the same.
    merges: bool,
    /// Captured, even if no route of it is read.
    pub family: Option<Family>,
    v4: Vec<Route<u32>>,
    v6: Vec<Route<u128>>,
    protocols: Interner<u8>,
    hop_keys: Interner<u8>,
    hops: Vec<NextHop>,
    known_hops: KnownHops,
    /// Until the end, a route's action is a number in here.
    candidates: Interner<u32>,
    hop_key: Vec<u8>,
    /// The key of the route being read.
    candidate: Vec<u32>,
}

impl Draft {
    pub fn new(vrf: Name, merges: bool) -> Self {
        Self { vrf, merges, ..Self::default() }
    }

    #[inline]
    pub fn start_route(&mut self, protocol: &str, rank: Rank) {
        let last = self
            .candidate
            .first()
            .copied()
            .filter(|&last| self.protocols.get(last).iter().copied().eq(protocol.bytes()));
        let protocol = last.unwrap_or_else(|| self.protocols.intern(protocol.as_bytes()));
        self.candidate.clear();
        self.candidate.extend_from_slice(&[protocol, (rank >> 32) as u32, rank as u32]);
    }

    #[inline]
    pub fn add_hop(&mut self, hop: Hop) {
        hop.write_key(&mut self.hop_key);
        let number = self.hop_keys.intern(&self.hop_key);
        if number as usize == self.hops.len() {
            self.hops.push(hop.into_next_hop(&self.vrf));
        }
        self.candidate.push(number);
    }

    /// Adds the hop that these words gave before, and says whether they did.
    #[inline]
    pub fn add_known_hop(&mut self, words: HopWords) -> bool {
        let Some(number) = self.known_hops.get(words) else { return false };
        self.candidate.push(number);
        true
    }

    /// The hop that was added last came from these words.
    pub fn remember_hop(&mut self, words: HopWords) {
        if let Some(&number) = self.candidate.last() {
            self.known_hops.insert(words, number);
        }
    }

    /// A route with no hop forwards nothing, and is left out.
    #[inline]
    pub fn end_route(&mut self, destination: &Destination, line: u32) -> Result<(), Cause> {
        if self.candidate.len() <= KEY_HEAD {
            return Ok(());
        }
        let action = ActionId(self.candidates.intern(&self.candidate));
        if action.index() >= MAX_ACTIONS {
            return Err(Cause::TooManyActions);
        }
        let &Destination { address, length, is_v4 } = destination;
        if is_v4 {
            let host_bits = u32::MAX.checked_shr(length.into()).unwrap_or(0);
            self.v4.push(Route::new(address as u32 & !host_bits, length, action, line));
        } else {
            let host_bits = u128::MAX.checked_shr(length.into()).unwrap_or(0);
            self.v6.push(Route::new(address & !host_bits, length, action, line));
        }
        Ok(())
    }

    pub fn finish(mut self, file: &Name, tables: &mut Vec<Table>, problems: &mut Vec<Problem>) {
        let mut v4 = std::mem::take(&mut self.v4);
        let mut v6 = std::mem::take(&mut self.v6);
        let is_empty = v4.is_empty() && v6.is_empty();
        if !v4.is_empty() || (is_empty && self.family == Some(Family::V4)) {
            let actions = self.select(&mut v4, |bits| Ipv4Addr::from(bits).into(), problems);
            tables.push(Table { vrf: self.vrf.clone(), file: file.clone(), routes: Routes::V4(v4), actions });
        }
        if !v6.is_empty() || (is_empty && self.family == Some(Family::V6)) {
            let actions = self.select(&mut v6, |bits| Ipv6Addr::from(bits).into(), problems);
            tables.push(Table { vrf: self.vrf.clone(), file: file.clone(), routes: Routes::V6(v6), actions });
        }
    }

    /// Leaves one route a prefix, in order, and numbers the actions by their first use.
    fn select<A: Copy + Ord>(
        &self,
        routes: &mut Vec<Route<A>>,
        address: fn(A) -> IpAddr,
        problems: &mut Vec<Problem>,
    ) -> Vec<Action> {
        #[expect(clippy::disallowed_methods, reason = "tables come in long sorted runs, which this merges")]
        routes.sort_by_key(|route| (route.address, route.length(), route.line, route.action()));
        let mut actions = Actions::default();
        let mut numbered = vec![None; self.candidates.len()];
        let mut kept = 0;
        let mut start = 0;
        while let Some(&first) = routes.get(start) {
            let mut end = start + 1;
            let mut best = first;
            while let Some(&rival) =
                routes.get(end).filter(|next| next.address == first.address && next.length() == first.length())
            {
                if self.rank(rival.action()) < self.rank(best.action()) {
                    best = rival;
                }
                end += 1;
            }
            let rivals = &routes[start..end];
            let action = if rivals.len() == 1 {
                *numbered[best.action().index()].get_or_insert_with(|| actions.number(self.action(best.action())))
            } else {
                let mut action = self.action(best.action());
                let own_hops = action.hops.clone();
                for rival in rivals.iter().filter(|rival| self.rank(rival.action()) == self.rank(best.action())) {
                    let other = self.action(rival.action());
                    if !self.merges && other.hops != own_hops {
                        let prefix = format!("{}/{}", address(rival.address), rival.length());
                        problems.push(Problem { line: Some(rival.line), cause: Cause::TwoRoutes(prefix) });
                    }
                    action.hops.extend(other.hops);
                }
                tidy(&mut action.hops);
                actions.number(action)
            };
            routes[kept] = Route::new(best.address, best.length(), action, best.line);
            kept += 1;
            start = end;
        }
        routes.truncate(kept);
        routes.shrink_to_fit();
        actions.list
    }

    fn rank(&self, candidate: ActionId) -> &[u32] {
        &self.candidates.get(candidate.0)[1..KEY_HEAD]
    }

    fn action(&self, candidate: ActionId) -> Action {
        let key = self.candidates.get(candidate.0);
        let mut hops = key[KEY_HEAD..].iter().map(|&hop| self.hops[hop as usize].clone()).collect();
        tidy(&mut hops);
        Action { protocol: String::from_utf8_lossy(self.protocols.get(key[0])).as_ref().into(), hops }
    }
}

#[derive(Default)]
pub struct Actions {
    pub list: Vec<Action>,
    numbers: Map<Action, ActionId>,
}

impl Actions {
    pub fn number(&mut self, action: Action) -> ActionId {
        *self.numbers.entry(action).or_insert_with_key(|action| {
            self.list.push(action.clone());
            ActionId::at(self.list.len() - 1)
        })
    }
}

/// Sorts hops and drops repeats. A loopback's address that is both local and connected is local.
pub fn tidy(hops: &mut Vec<NextHop>) {
    hops.order();
    hops.dedup();
    if matches!(hops.first(), Some(NextHop::Local { .. })) {
        hops.retain(|hop| !matches!(hop, NextHop::Connected { .. }));
    }
}

/// Loopback, multicast, broadcast and IPv6 link-local routes say nothing of paths.
#[inline(always)]
pub fn is_left_out(prefix: IpNet) -> bool {
    match prefix {
        IpNet::V4(net) => {
            let address = net.addr();
            (address.is_loopback() && net.prefix_len() >= 8)
                || (address.is_multicast() && net.prefix_len() >= 4)
                || ((address.is_broadcast() || address.is_unspecified()) && net.prefix_len() == 32)
        }
        IpNet::V6(net) => {
            let address = net.addr();
            (address.is_unicast_link_local() && net.prefix_len() >= 10)
                || (address.is_multicast() && net.prefix_len() >= 8)
                || ((address.is_loopback() || address.is_unspecified()) && net.prefix_len() >= 127)
        }
    }
}
