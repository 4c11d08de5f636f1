//! Which atoms of the spec match a location. The set of them is the location's signature, and each
//! signature is one symbol class.

use std::rc::Rc;

use crate::automata::{Label, Symbol};
use crate::network::{AttributeValue, Database, DeviceId};
use crate::rir::{Atom, AtomId, AtomTest, AttributeTest, Program};
use crate::util::id::narrow;
use crate::util::intern::{Interner, Map, Set};
use crate::util::sort::Sort;

/// What a location has by its name alone.
pub const BUILT_IN_ATTRIBUTES: [&str; 3] = ["device", "vrf", "interface"];

/// Stands in the signature of `drop`, so that it has a symbol class to itself.
const IS_DROP: AtomId = AtomId(u32::MAX);

/// What `where` sees of a location. The default is the nameless location, which has no attribute.
#[derive(Clone, Copy, Default)]
pub struct Attributes<'a> {
    pub row: Option<DeviceId>,
    /// As the paths spell it. It also answers to the database's spelling.
    pub device: Option<&'a str>,
    pub vrf: Option<&'a str>,
    pub interface: Option<&'a str>,
}

/// The symbols are the markers, and then the symbol classes in the order in which they were met.
pub struct Matcher {
    program: Rc<Program>,
    names: Map<String, AtomId>,
    /// The attributes that the spec tests, each with its column in the database.
    tested: Vec<(String, Option<usize>)>,
    /// By the values of those, the `where`s that match.
    selected: Map<Vec<u8>, Vec<AtomId>>,
    tests_interfaces: bool,
    /// Each part of a quoted name that comes before a `|`.
    stems: Set<String>,
    signatures: Interner<AtomId>,
    signature: Vec<AtomId>,
    pub markers: u32,
}

impl Matcher {
    pub fn new(program: &Rc<Program>, database: &Database) -> Self {
        let (mut names, mut stems, mut attributes) = (Map::default(), Set::default(), Set::default());
        for (id, atom) in program.checked_atoms() {
            match &atom.test {
                AtomTest::Name(name) => {
                    names.insert(name.clone(), id);
                    stems.extend(name.match_indices('|').map(|(at, _)| name[..at].to_owned()));
                }
                AtomTest::Where(condition) => {
                    attributes.extend(condition.tests().iter().map(|test| test.attribute.clone()))
                }
            }
        }
        Self {
            program: program.clone(),
            names,
            tests_interfaces: attributes.contains("interface"),
            tested: attributes.iter().map(|name| (name.clone(), database.column(name))).collect(),
            selected: Map::default(),
            stems,
            signatures: Interner::default(),
            signature: Vec::new(),
            markers: narrow(program.equations.iter().map(|equation| equation.markers.len()).max().unwrap_or(0)),
        }
    }

    /// All the symbol classes so far.
    pub fn classes(&self) -> Label {
        Label { start: self.markers, end: self.markers + narrow(self.signatures.len()) }
    }

    pub fn atoms(&self, symbol: Symbol) -> impl Iterator<Item = AtomId> {
        self.signatures.get(symbol.0 - self.markers).iter().copied().filter(|&atom| atom != IS_DROP)
    }

    pub fn matches(&self, atom: AtomId, symbol: Symbol) -> bool {
        self.signatures.get(symbol.0 - self.markers).binary_search(&atom).is_ok()
    }

    /// Whether the spec might treat one of a node's interfaces otherwise than the node.
    pub fn tells_interfaces_apart(&self, node: &str) -> bool {
        self.tests_interfaces || self.stems.contains(node)
    }

    /// The symbol of a location that answers to `names`. Only `drop` has no attributes.
    pub fn symbol(&mut self, names: &[&str], attributes: Option<Attributes>, database: &Database) -> Symbol {
        self.signature.clear();
        if !self.names.is_empty() {
            self.signature.extend(names.iter().filter_map(|&name| self.names.get(name)));
        }
        if let Some(attributes) = attributes {
            self.select(attributes, database);
        } else {
            self.signature.push(IS_DROP);
        }
        self.signature.order();
        self.signature.dedup();
        Symbol(self.markers + self.signatures.intern(&self.signature))
    }

    /// Makes the symbol class of a location that matches `atom`, and is otherwise like those of `base`.
    pub fn reserve(&mut self, atom: AtomId, base: Symbol) {
        let mut signature: Vec<AtomId> = self.atoms(base).chain([atom]).collect();
        signature.order();
        signature.dedup();
        self.signatures.intern(&signature);
    }

    /// Adds the `where`s that match. Most locations agree with an earlier one in all that is tested.
    fn select(&mut self, attributes: Attributes, database: &Database) {
        let spellings = |(name, column): &(String, Option<usize>)| -> Vec<&str> {
            let built_in = match name.as_str() {
                "device" => vec![attributes.device, attributes.row.map(|row| database.name(row))],
                "vrf" => vec![attributes.vrf],
                "interface" => vec![attributes.interface],
                _ => Vec::new(),
            };
            if built_in.iter().any(Option::is_some) {
                return built_in.into_iter().flatten().collect();
            }
            let listed = attributes.row.zip(*column).and_then(|(row, column)| database.attribute(row, column));
            listed.into_iter().flat_map(AttributeValue::spellings).collect()
        };
        let values: Vec<Vec<&str>> = self.tested.iter().map(spellings).collect();
        // UTF-8 never uses these two bytes.
        let mut key = Vec::new();
        for spellings in &values {
            for spelling in spellings {
                key.extend(spelling.bytes().chain([0xfe]));
            }
            key.push(0xff);
        }
        let selected = self.selected.entry(key).or_insert_with(|| {
            let accepts = |test: &AttributeTest| {
                let position = self.tested.iter().position(|(name, _)| *name == test.attribute);
                position.is_some_and(|position| values[position].iter().any(|value| test.accepts(value)))
            };
            let selects = |atom: &Atom| matches!(&atom.test, AtomTest::Where(condition) if condition.holds(&accepts));
            self.program.checked_atoms().filter(|(_, atom)| selects(atom)).map(|(id, _)| id).collect()
        });
        self.signature.extend(&*selected);
    }
}
