//! The network's locations at one granularity, each with its symbol class.

use std::rc::Rc;
use std::sync::Arc;

use super::matcher::{Attributes, BUILT_IN_ATTRIBUTES, Matcher};
use crate::automata::Symbol;
use crate::network::{
    DROP, Database, DeviceId, FlowClass, GROUP, Granularity, Graph, InterfaceId, Names, NodeId, split_node,
};
use crate::rir::{AtomId, AtomTest, Program};
use crate::util::id::define_id;
use crate::util::intern::Map;
use crate::util::sort::Sort;

define_id!(
    /// A node, or at group granularity a group. An interface is a location with an [`InterfaceId`].
    LocationId
);

impl LocationId {
    pub const DROP: Self = Self(0);
}

pub struct Location {
    pub name: Rc<str>,
    pub symbol: Symbol,
    /// Its device in the database, or for a group, the first of its devices.
    pub row: Option<DeviceId>,
    /// Its group, or else its name: what causes call it.
    pub region: Rc<str>,
}

/// What a walk needs to know of a node.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct NodeLocation {
    pub location: LocationId,
    pub symbol: Symbol,
    /// Its interfaces may have symbols of their own.
    pub by_interface: bool,
}

/// A graph, with the location of each vertex.
pub struct LocatedGraph<'a> {
    pub graph: &'a Graph,
    pub nodes: Vec<NodeLocation>,
}

/// A quoted name, which is a location of its own in a class where it matches no other.
pub struct QuotedName {
    pub atom: AtomId,
    pub name: Rc<str>,
    pub symbol: Symbol,
}

pub struct LocationTable {
    pub granularity: Granularity,
    pub database: Arc<Database>,
    pub matcher: Matcher,
    group_column: Option<usize>,
    /// At group granularity, each group's first device.
    leaders: Map<String, DeviceId>,
    locations: Vec<Location>,
    by_name: Map<Rc<str>, LocationId>,
    /// By node.
    nodes: Vec<NodeLocation>,
    /// By node, whether some class passes through it.
    seen: Vec<bool>,
    interfaces: Map<(LocationId, InterfaceId), Symbol>,
    /// By symbol, the locations that the database lists, in the order of their names.
    listed: Vec<Vec<LocationId>>,
    /// By device of the database, its location.
    of_row: Vec<LocationId>,
    pub quoted_names: Vec<QuotedName>,
    pub nameless: Symbol,
}

impl LocationTable {
    pub fn new(program: &Rc<Program>, database: Arc<Database>, granularity: Granularity) -> Self {
        let mut matcher = Matcher::new(program, &database);
        let nameless = matcher.symbol(&[], Some(Attributes::default()), &database);
        let mut table = Self {
            granularity,
            group_column: database.column(GROUP),
            database: database.clone(),
            matcher,
            leaders: Map::default(),
            locations: Vec::new(),
            by_name: Map::default(),
            nodes: Vec::new(),
            seen: Vec::new(),
            interfaces: Map::default(),
            listed: Vec::new(),
            of_row: Vec::new(),
            quoted_names: Vec::new(),
            nameless,
        };
        table.locate(DROP);
        if granularity == Granularity::Group {
            for device in database.devices() {
                if let Some(group) = table.group(device) {
                    table.leaders.entry(group.to_owned()).or_insert(device);
                }
            }
        }
        table.of_row = database.devices().map(|device| table.locate(database.name(device))).collect();
        table.listed = vec![Vec::new(); table.matcher.classes().end as usize];
        for (i, location) in table.locations.iter().enumerate().skip(1) {
            table.listed[location.symbol.index()].push(LocationId::at(i));
        }
        for listed in &mut table.listed {
            listed.order_by_key(|id| &*table.locations[id.index()].name);
        }
        for (atom, test) in program.checked_atoms() {
            if let AtomTest::Name(name) = &test.test {
                let device = split_node(name).0;
                let symbol = table.symbol(device, database.find(device), Some(name), None);
                table.quoted_names.push(QuotedName { atom, name: name.as_str().into(), symbol });
            }
        }
        table.reserve_symbols(program);
        table
    }

    /// Makes the symbol classes that the paths are likely to bring. Each that comes later has all the
    /// spec's machines built again.
    fn reserve_symbols(&mut self, program: &Program) {
        for (id, atom) in program.checked_atoms() {
            let AtomTest::Where(condition) = &atom.test else { continue };
            let tests = condition.tests();
            // The devices of the database have theirs already.
            if tests.iter().all(|test| !BUILT_IN_ATTRIBUTES.contains(&test.attribute.as_str())) {
                continue;
            }
            for device in tests.iter().filter(|test| test.attribute == "device").flat_map(|test| &test.values) {
                self.symbol(device, self.database.find(device), None, None);
            }
            if tests.iter().any(|test| test.attribute != "device" || test.values.is_empty()) {
                self.matcher.reserve(id, self.nameless);
            }
        }
    }

    pub fn group(&self, device: DeviceId) -> Option<&str> {
        self.database.value(device, self.group_column?)
    }

    /// The symbol of a node, or of one of its interfaces. It also answers to the name `also`.
    fn symbol(&mut self, node: &str, row: Option<DeviceId>, also: Option<&str>, interface: Option<&str>) -> Symbol {
        let Self { database, matcher, .. } = self;
        if node == DROP {
            return matcher.symbol(&[DROP, also.unwrap_or(DROP)], None, database);
        }
        let (device, vrf) = split_node(node);
        let listed = row.map_or(device, |row| database.name(row));
        let group = row.zip(self.group_column).and_then(|(row, column)| database.attribute(row, column));
        let is_grouped = self.granularity == Granularity::Group && group.is_some();
        let mut stems: Vec<&str> = group.into_iter().flat_map(|group| group.spellings()).collect();
        if !is_grouped {
            stems.extend([device, listed]);
        }
        let in_vrf: Vec<String> =
            vrf.iter().flat_map(|vrf| stems.iter().map(move |stem| format!("{stem}|{vrf}"))).collect();
        let names: Vec<&str> = stems.iter().copied().chain(in_vrf.iter().map(String::as_str)).chain(also).collect();
        matcher.symbol(&names, Some(Attributes { row, device: Some(device), vrf, interface }), database)
    }

    fn locate(&mut self, node: &str) -> LocationId {
        let (device, vrf) = split_node(node);
        let mut row = if node == DROP { None } else { self.database.find(device) };
        if self.granularity == Granularity::Group && node != DROP {
            // A device with no group that bears a group's name is that group: they are one hop.
            row = self.leaders.get(row.and_then(|row| self.group(row)).unwrap_or(device)).copied().or(row);
        }
        let region = match (row.and_then(|row| self.group(row)), vrf) {
            (Some(group), Some(vrf)) => &format!("{group}|{vrf}"),
            (Some(group), None) => group,
            (None, _) => node,
        };
        let name = if self.granularity == Granularity::Group { region } else { node };
        if let Some(&known) = self.by_name.get(name) {
            return known;
        }
        let (name, region, id) = (Rc::<str>::from(name), region.into(), LocationId::at(self.locations.len()));
        let symbol = self.symbol(node, row, None, None);
        self.by_name.insert(name.clone(), id);
        self.locations.push(Location { name, symbol, row, region });
        id
    }

    pub fn locate_node(&mut self, name: &str) -> NodeLocation {
        let location = self.locate(name);
        let by_interface = self.sees_interfaces(location) && self.matcher.tells_interfaces_apart(name);
        NodeLocation { location, symbol: self.location(location).symbol, by_interface }
    }

    /// Locates all that a class mentions. This may add symbol classes.
    #[cfg_attr(small_build, optimize(speed))]
    pub fn admit(&mut self, names: &Names, class: &FlowClass) {
        for node in (self.nodes.len()..names.node_count()).map(NodeId::at) {
            let located = self.locate_node(names.node_name(node));
            self.nodes.push(located);
            self.seen.push(false);
        }
        for graph in class.distinct_graphs() {
            let mut by_interface = false;
            for vertex in &graph.vertices {
                self.seen[vertex.node.index()] = true;
                by_interface |= self.nodes[vertex.node.index()].by_interface;
            }
            if by_interface {
                self.admit_interfaces(names, &self.locate_graph(graph));
            }
        }
    }

    pub fn admit_interfaces(&mut self, names: &Names, LocatedGraph { graph, nodes }: &LocatedGraph) {
        for edge in graph.edges.iter().filter(|edge| nodes[edge.to.index()].by_interface) {
            let location = nodes[edge.to.index()].location;
            for &interface in names.members(edge.bundle) {
                if !self.interfaces.contains_key(&(location, interface)) {
                    let Location { name, row, .. } = self.location(location);
                    let (name, row, port) = (name.clone(), *row, names.interface_name(interface));
                    let symbol = self.symbol(&name, row, Some(&format!("{name}|{port}")), Some(port));
                    self.interfaces.insert((location, interface), symbol);
                }
            }
        }
    }

    /// The graph's class must have been admitted.
    pub fn locate_graph<'a>(&self, graph: &'a Graph) -> LocatedGraph<'a> {
        LocatedGraph { graph, nodes: graph.vertices.iter().map(|vertex| self.of_node(vertex.node)).collect() }
    }

    /// Whether the hops into a location are named by their interfaces.
    pub fn sees_interfaces(&self, location: LocationId) -> bool {
        self.granularity == Granularity::Interface && location != LocationId::DROP
    }

    #[inline]
    pub fn of_node(&self, node: NodeId) -> NodeLocation {
        self.nodes[node.index()]
    }

    pub fn interface_symbol(&self, node: NodeLocation, interface: InterfaceId) -> Symbol {
        if node.by_interface {
            self.interfaces.get(&(node.location, interface)).copied().unwrap_or(node.symbol)
        } else {
            node.symbol
        }
    }

    pub fn name(&self, id: LocationId) -> Rc<str> {
        self.location(id).name.clone()
    }

    pub fn location(&self, id: LocationId) -> &Location {
        &self.locations[id.index()]
    }

    /// The database's locations of one symbol class.
    pub fn listed(&self, symbol: Symbol) -> &[LocationId] {
        self.listed.get(symbol.index()).map_or(&[], Vec::as_slice)
    }

    pub fn of_device(&self, device: DeviceId) -> LocationId {
        self.of_row[device.index()]
    }

    /// The database's location that this one stands for in a class: its device, or its group.
    pub fn entry(&self, id: LocationId) -> Option<LocationId> {
        self.location(id).row.map(|row| self.of_device(row)).filter(|&entry| entry != LocationId::DROP)
    }

    /// The nodes that some class passes through.
    pub fn seen_nodes(&self) -> impl Iterator<Item = NodeId> {
        (0..self.seen.len()).filter(|&node| self.seen[node]).map(NodeId::at)
    }

    /// The atoms that match `drop`, the database, or the classes so far. Some come more than once.
    pub fn matched_atoms(&self) -> impl Iterator<Item = AtomId> {
        let mut met: Vec<bool> =
            (0..self.matcher.classes().end).map(|symbol| !self.listed(Symbol(symbol)).is_empty()).collect();
        let in_data = self.seen_nodes().map(|node| self.of_node(node).symbol).chain(self.interfaces.values().copied());
        for symbol in in_data.chain([self.location(LocationId::DROP).symbol]) {
            met[symbol.index()] = true;
        }
        self.matcher
            .classes()
            .symbols()
            .filter(move |symbol| met[symbol.index()])
            .flat_map(|symbol| self.matcher.atoms(symbol))
    }
}
