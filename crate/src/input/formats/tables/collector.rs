//! Where every dialect puts what it reads: the device, VRF and route at hand, and the file's result.
//!
//! A route stays open for further next hops until the next one starts. One that closes without
//! any, not even one that was passed over, is a problem.

use std::net::IpAddr;

use ipnet::IpNet;

use super::capture::{Capture, Cause, Dialect, MAX_PROBLEMS, Part, Problem, VrfNumber};
use super::draft::{Destination, Draft, Rank, is_left_out};
use super::hop::{Hop, vrf_name};
use super::known_hops::HopWords;
use crate::routing::table::{DEFAULT_VRF, Family, Interface, InterfaceAddress, Link, Name};
use crate::util::intern::Map;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Place {
    part: usize,
    vrf: Name,
}

struct OpenRoute {
    destination: Destination,
    line: u32,
    /// `None` if the route does not forward.
    draft: Option<usize>,
    has_hop: bool,
}

pub struct Collector {
    /// The line being read.
    pub line: u32,
    pub dialect: Dialect,
    capture: Capture,
    host: Option<Name>,
    vrf: Name,
    parts: Map<Option<Name>, usize>,
    drafts: Vec<(usize, Draft)>,
    places: Map<Place, usize>,
    /// The draft of `host` and `vrf`, once it has been looked up.
    draft: Option<usize>,
    route: Option<OpenRoute>,
}

impl Collector {
    pub fn new(file: &str) -> Self {
        Self {
            line: 0,
            dialect: Dialect::Csv,
            capture: Capture { file: file.into(), ..Capture::default() },
            host: None,
            vrf: DEFAULT_VRF.into(),
            parts: Map::default(),
            drafts: Vec::new(),
            places: Map::default(),
            draft: None,
            route: None,
        }
    }

    pub fn set_host(&mut self, host: &str) {
        if self.host.as_deref() != Some(host) {
            self.host = Some(host.into());
            self.draft = None;
        }
    }

    #[inline]
    pub fn set_vrf(&mut self, vrf: &str) {
        if *self.vrf != *vrf_name(vrf) {
            self.vrf = vrf_name(vrf).into();
            self.draft = None;
        }
    }

    pub fn is_in_vrf(&self) -> bool {
        &*self.vrf != DEFAULT_VRF
    }

    /// Notes that the device at hand was captured, whatever is found of it.
    pub fn note_device(&mut self) -> usize {
        *self.parts.entry(self.host.clone()).or_insert_with(|| {
            self.capture.parts.push(Part { host: self.host.clone(), ..Part::default() });
            self.capture.parts.len() - 1
        })
    }

    fn part(&mut self) -> &mut Part {
        let index = self.note_device();
        let part = &mut self.capture.parts[index];
        part.dialect.get_or_insert(self.dialect);
        part
    }

    #[inline(always)]
    fn draft(&mut self) -> usize {
        self.draft.unwrap_or_else(|| self.find_draft())
    }

    #[cold]
    fn find_draft(&mut self) -> usize {
        let part = self.note_device();
        self.note_dialect(part);
        let draft = *self.places.entry(Place { part, vrf: self.vrf.clone() }).or_insert_with(|| {
            self.drafts.push((part, Draft::new(self.vrf.clone(), self.dialect.repeats_prefixes())));
            self.drafts.len() - 1
        });
        *self.draft.insert(draft)
    }

    /// IOS XR and EOS look like IOS until their legends show otherwise.
    fn note_dialect(&mut self, part: usize) {
        let known = &mut self.capture.parts[part].dialect;
        if self.dialect != Dialect::Ios || !matches!(known, Some(Dialect::Xr | Dialect::Eos)) {
            *known = Some(self.dialect);
        }
    }

    /// Notes that the table at hand was captured, though it may be empty.
    pub fn note_table(&mut self, family: Option<Family>) {
        let draft = self.draft();
        self.note_dialect(self.drafts[draft].0);
        let known = &mut self.drafts[draft].1.family;
        *known = family.or(*known);
    }

    #[inline]
    #[cfg_attr(small_build, optimize(speed))]
    pub fn route(&mut self, prefix: IpNet, protocol: &str, rank: Rank) {
        self.end_route();
        let table = self.draft();
        let draft = if is_left_out(prefix) { None } else { Some(table) };
        if let Some(draft) = draft {
            self.drafts[draft].1.start_route(protocol, rank);
        }
        self.route = Some(OpenRoute { destination: Destination::new(prefix), line: self.line, draft, has_hop: false });
    }

    /// Starts a route that does not forward, so that its next hops are read and dropped.
    pub fn idle_route(&mut self, prefix: IpNet) {
        self.end_route();
        self.route =
            Some(OpenRoute { destination: Destination::new(prefix), line: self.line, draft: None, has_hop: true });
    }

    /// `None` if no route is open.
    #[inline]
    pub fn hop(&mut self, hop: Hop) -> Option<()> {
        let route = self.route.as_mut()?;
        route.has_hop = true;
        if let Some(draft) = route.draft {
            self.drafts[draft].1.add_hop(hop);
        }
        Some(())
    }

    /// Adds the next hop that these words gave before in this table, and says whether they did.
    #[inline]
    pub fn add_known_hop(&mut self, words: HopWords) -> bool {
        let Some(OpenRoute { draft: Some(draft), has_hop, .. }) = &mut self.route else { return false };
        let is_known = self.drafts[*draft].1.add_known_hop(words);
        *has_hop |= is_known;
        is_known
    }

    /// Adds a next hop that follows from these words alone.
    pub fn new_hop(&mut self, words: HopWords, hop: Hop) -> Option<()> {
        self.hop(hop)?;
        if let Some(draft) = self.route.as_ref()?.draft {
            self.drafts[draft].1.remember_hop(words);
        }
        Some(())
    }

    /// A next hop that does not forward, such as a backup.
    pub fn idle_hop(&mut self) -> Option<()> {
        self.route.as_mut()?.has_hop = true;
        Some(())
    }

    #[inline]
    pub fn open_prefix(&self) -> Option<IpNet> {
        self.route.as_ref().map(|route| route.destination.prefix())
    }

    #[cfg_attr(small_build, optimize(speed))]
    pub fn end_route(&mut self) {
        if let Some(OpenRoute { destination, line, draft: Some(draft), has_hop }) = &self.route {
            let ended = if *has_hop {
                self.drafts[*draft].1.end_route(destination, *line)
            } else {
                Err(Cause::NoNextHop(destination.prefix().to_string()))
            };
            if let Err(cause) = ended {
                self.problem_at(*line, cause);
            }
        }
        self.route = None;
    }

    /// Closes every table. A further one of the same VRF is a second table, which must agree.
    pub fn end_tables(&mut self) {
        self.end_route();
        self.places.clear();
        self.draft = None;
        let mut problems = Vec::new();
        for (part, draft) in self.drafts.drain(..) {
            draft.finish(&self.capture.file, &mut self.capture.parts[part].tables, &mut problems);
        }
        for problem in problems {
            self.add_problem(problem);
        }
    }

    /// Starts an interface, which the calls below add to.
    pub fn interface(&mut self, name: &str, is_up: bool) {
        self.part().interfaces.push(Interface { name: name.into(), vrf: None, is_up, addresses: Vec::new() });
    }

    pub fn last_interface(&mut self) -> Option<&mut Interface> {
        self.part().interfaces.last_mut()
    }

    pub fn interface_vrf(&mut self, vrf: &str) -> Option<()> {
        self.last_interface()?.vrf = Some(vrf_name(vrf).into());
        Some(())
    }

    pub fn address(&mut self, address: IpAddr, length: Option<u8>) -> Option<()> {
        let interface = self.last_interface()?;
        if !address.is_unspecified() && !address.is_loopback() {
            interface.addresses.push(InterfaceAddress { address, length });
        }
        Some(())
    }

    /// An address with or without its length. `None` if the word is neither.
    pub fn address_word(&mut self, word: &str) -> Option<()> {
        let net = super::words::prefix_or_host(word)?;
        self.address(net.addr(), word.contains('/').then_some(net.prefix_len()))
    }

    pub fn link(&mut self, interface: &str, neighbour: &str, neighbour_interface: &str) {
        let neighbour_interface = (!neighbour_interface.is_empty()).then(|| neighbour_interface.into());
        self.part().links.push(Link { interface: interface.into(), neighbour: neighbour.into(), neighbour_interface });
    }

    pub fn vrf_number(&mut self, number: &str, vrf: &str) {
        self.part().vrf_numbers.push(VrfNumber { number: number.into(), vrf: vrf.into() });
    }

    pub fn pass_over(&mut self, command: String) {
        const MAX_LISTED: usize = 100;
        if self.capture.passed_over.len() < MAX_LISTED && !self.capture.passed_over.contains(&command) {
            self.capture.passed_over.push(command);
        }
    }

    pub fn problem(&mut self, cause: Cause) {
        self.problem_at(self.line, cause);
    }

    pub fn problem_at(&mut self, line: u32, cause: Cause) {
        self.add_problem(Problem { line: Some(line), cause });
    }

    /// Adds the problem that explains any others.
    pub fn add_first_problem(&mut self, problem: Problem) {
        self.capture.problems.insert(0, problem);
        self.capture.problems.truncate(MAX_PROBLEMS + 1);
    }

    /// Keeps one problem a line, up to the limit.
    pub fn add_problem(&mut self, problem: Problem) {
        let problems = &mut self.capture.problems;
        if problems.len() > MAX_PROBLEMS || problems.iter().any(|known| known.line == problem.line) {
            return;
        }
        problems.push(if problems.len() == MAX_PROBLEMS {
            Problem { line: None, cause: Cause::More }
        } else {
            problem
        });
    }

    pub fn finish(mut self) -> Capture {
        self.end_tables();
        self.capture
    }
}
