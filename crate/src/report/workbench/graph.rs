//! A class's two graphs as one, with the links at fault marked. The page only lays it out.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::loops::components;
use crate::automata::{Dfa, StateId, Symbol};
use crate::network::disposition::is_disposition;
use crate::network::{DROP, Flags, FlowClass, Granularity, NodeId, Side, Sides, split_node};
use crate::report::listing::Lister;
use crate::report::model::Violation;
use crate::util::intern::Set;
use crate::util::sort::sorted_map;
use crate::verify::{Alphabet, Decision, Finding, LocationId, Name, SubSpecPaths};

#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PathGraph {
    nodes: Vec<Node>,
    links: Vec<Link>,
    /// The node of each hop name that the class's listed paths use. `any(…)` has none.
    hops: Vec<(Name, Name)>,
}

#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "GraphNode"))]
#[serde(rename_all = "camelCase")]
struct Node {
    id: Name,
    group: Option<String>,
    attributes: Vec<(String, String)>,
    present: Sides<bool>,
    source: Sides<bool>,
    sink: Sides<bool>,
    drop: bool,
    faulty_ingress: bool,
}

#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "GraphLink"))]
#[serde(rename_all = "camelCase")]
struct Link {
    from: Name,
    to: Name,
    /// The inbound interfaces (maybe none are named), unless that side lacks the link.
    before: Option<BTreeSet<String>>,
    after: Option<BTreeSet<String>>,
    /// It lies on a missing path, or on a real path behind one. It may be on neither side.
    missing: bool,
    /// It lies on an unexpected path.
    unexpected: bool,
    /// It is what breaks the spec, and not just on the way there.
    breaks: bool,
    /// After the change, it lies on a forwarding loop.
    loops: bool,
    /// The items and branches that speak of a path over it, by their positions among the spec's sentences.
    subject_of: Vec<usize>,
}

/// Hops in a row: the node of the first, and the letter of the second.
type Steps = Set<(LocationId, Symbol)>;

struct Drawing<'a, 'l> {
    lister: &'a Lister<'l>,
    nodes: BTreeMap<Name, Node>,
    links: BTreeMap<(Name, Name), Link>,
}

pub fn draw(
    lister: &Lister,
    class: &FlowClass,
    decision: &Decision,
    violation: &Violation,
    subjects: &[SubSpecPaths],
) -> PathGraph {
    let mut drawing = Drawing { lister, nodes: BTreeMap::new(), links: BTreeMap::new() };
    drawing.add_graphs(class);
    for finding in decision.findings() {
        drawing.blame(finding);
    }
    for SubSpecPaths { sub_spec, paths } in subjects {
        drawing.mark(lister.alphabet, &steps(lister.alphabet, paths), &|link| {
            if link.subject_of.last() != Some(&sub_spec.index()) {
                link.subject_of.push(sub_spec.index());
            }
        });
    }
    let hops = sorted_map(lister.hops());
    // Paths that a spec demands may have links, and nodes, that neither graph has.
    let demanded = violation
        .reasons
        .iter()
        .filter(|reason| reason.comparisons.is_empty())
        .flat_map(|reason| &reason.missing.paths);
    for pair in demanded.flat_map(|path| path.windows(2)) {
        if let (Some(from), Some(to)) = (hops.get(&pair[0]), hops.get(&pair[1])) {
            let link = drawing.link(from, to);
            link.missing = true;
            link.breaks |= link.after.is_none();
        }
    }
    for ingress in &violation.ingress {
        drawing.node(ingress).faulty_ingress = true;
    }
    PathGraph {
        nodes: drawing.nodes.into_values().collect(),
        links: drawing.links.into_values().collect(),
        hops: hops.into_iter().collect(),
    }
}

impl Drawing<'_, '_> {
    fn node(&mut self, name: &Name) -> &mut Node {
        let locations = self.lister.locations;
        self.nodes.entry(name.clone()).or_insert_with(|| {
            let row = if locations.granularity == Granularity::Group {
                None
            } else {
                locations.database.find(split_node(name).0)
            };
            let attributes = row.into_iter().flat_map(|row| locations.database.attributes(row));
            let attributes = attributes
                .map(|(column, value)| (locations.database.columns()[column].clone(), value.text().to_owned()))
                .collect();
            Node {
                id: name.clone(),
                group: row.and_then(|row| locations.group(row)).map(str::to_owned),
                attributes,
                drop: **name == *DROP,
                ..Node::default()
            }
        })
    }

    fn link(&mut self, from: &Name, to: &Name) -> &mut Link {
        self.node(from);
        self.node(to);
        self.links.entry((from.clone(), to.clone())).or_insert_with(|| Link {
            from: from.clone(),
            to: to.clone(),
            ..Link::default()
        })
    }

    fn add_graphs(&mut self, class: &FlowClass) {
        let Lister { locations, names, .. } = *self.lister;
        let by_group = locations.granularity == Granularity::Group;
        let name = |node: NodeId| &locations.location(locations.of_node(node).location).name;
        let mut members: BTreeMap<&Name, BTreeSet<&str>> = BTreeMap::new();
        for (side, graph) in class.sides().iter() {
            for vertex in &graph.vertices {
                let node = self.node(name(vertex.node));
                node.present[side] = true;
                node.source[side] |= vertex.flags.has(Flags::SOURCE);
                node.sink[side] |= vertex.flags.has(Flags::SINK);
                for mark in vertex.mark_texts(names) {
                    let label = if is_disposition(mark) { format!("ends {side}") } else { side.to_string() };
                    let attribute = (label, mark.to_owned());
                    if !node.attributes.contains(&attribute) {
                        node.attributes.push(attribute);
                    }
                }
                if name(vertex.node) != names.node_name(vertex.node) {
                    members.entry(name(vertex.node)).or_default().insert(names.node_name(vertex.node));
                }
            }
            let components = (side == Side::After && graph.has_cycle).then(|| components(graph));
            for edge in &graph.edges {
                let (from, to) = (graph.vertex(edge.from).node, graph.vertex(edge.to).node);
                if by_group && name(from) == name(to) {
                    continue;
                }
                let link = self.link(name(from), name(to));
                link.loops |= components.as_ref().is_some_and(|of| of[edge.from.index()] == of[edge.to.index()]);
                let interfaces = names.members(edge.bundle).iter().map(|&member| names.interface_name(member));
                let label = |interface: &str| {
                    if by_group { format!("{}|{interface}", names.node_name(to)) } else { interface.to_owned() }
                };
                let labels = if side == Side::Before { &mut link.before } else { &mut link.after };
                labels.get_or_insert_default().extend(interfaces.map(label));
            }
        }
        for (group, devices) in members {
            self.node(group).attributes.push(("devices".to_owned(), Vec::from_iter(devices).join(", ")));
        }
    }

    /// Flags the links of the paths at fault, and among them those that break the spec: the steps
    /// that no acceptable path takes, or failing that those that changed, or failing that all.
    fn blame(&mut self, finding: &Finding) {
        let alphabet =
            finding.fault.as_ref().and_then(|fault| fault.alphabet.as_deref()).unwrap_or(self.lister.alphabet);
        let Sides { before: lost, after: stray } = finding.paths_at_fault().map(|paths| steps(alphabet, &paths));
        let Sides { before, after } = Sides::from_fn(|side| steps(alphabet, &alphabet.paths[side]));
        let changed: Steps = lost.difference(&after).chain(stray.difference(&before)).copied().collect();
        let forbidden = finding.rewriting.as_ref().and_then(|rewriting| {
            let acceptable = steps(alphabet, &rewriting.images.before.preimage(&rewriting.relations.after).ok()?);
            Some(&(&stray - &acceptable) | &(&steps(alphabet, &finding.difference.missing) - &after))
        });
        let forbidden = forbidden.or_else(|| {
            finding.fault.as_ref()?;
            let acceptable = alphabet.paths.after.minus(&finding.difference.unexpected).ok()?;
            (!acceptable.is_empty()).then(|| &stray - &steps(alphabet, &acceptable))
        });
        let candidates = [forbidden.unwrap_or_default(), changed, &lost | &stray];
        let breaking = candidates.into_iter().find(|steps| !steps.is_empty()).unwrap_or_default();
        self.mark(alphabet, &lost, &|link| link.missing = true);
        self.mark(alphabet, &stray, &|link| link.unexpected = true);
        self.mark(alphabet, &breaking, &|link| link.breaks = true);
    }

    fn mark(&mut self, alphabet: &Alphabet, steps: &Steps, mark: &dyn Fn(&mut Link)) {
        let name = |location| self.lister.locations.name(location);
        let ends: Vec<_> =
            steps.iter().filter_map(|&(from, letter)| Some((name(from), name(alphabet.location(letter)?)))).collect();
        for ends in &ends {
            if let Some(link) = self.links.get_mut(ends) {
                mark(link);
            }
        }
    }
}

fn steps(alphabet: &Alphabet, paths: &Dfa) -> Steps {
    let mut entered_by = vec![Set::default(); paths.len()];
    for arc in paths.all_arcs() {
        entered_by[arc.to.index()].extend(arc.label.symbols().filter_map(|letter| alphabet.location(letter)));
    }
    let from_state = |state: StateId| {
        let letters = move || paths.arcs(state).iter().flat_map(|arc| arc.label.symbols());
        entered_by[state.index()].iter().flat_map(move |&from| letters().map(move |letter| (from, letter)))
    };
    paths.states().flat_map(from_state).collect()
}
