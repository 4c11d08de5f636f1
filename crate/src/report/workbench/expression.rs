//! Writes a set of a class's own paths as an expression of the spec language, by eliminating states.

use std::collections::BTreeMap;

use super::accept_error::AcceptError;
use crate::automata::{Dfa, StateId, Symbol};
use crate::input::quote;
use crate::network::{DROP, split_node};
use crate::report::listing::Lister;
use crate::util::sort::Sort;
use crate::verify::QuotedName;

const MAX_BYTES: usize = 100_000;
const MAX_STATES: usize = 2_000;

/// Alternatives, of which the empty string is the empty path.
type Choice = Vec<String>;

fn factor(choice: &Choice) -> String {
    let mut options: Vec<&str> = choice.iter().map(String::as_str).filter(|option| !option.is_empty()).collect();
    options.order();
    match (&options[..], options.len() < choice.len()) {
        ([], _) => String::new(),
        ([only], false) => (*only).to_owned(),
        (_, is_optional) => format!("({}){}", options.join(" | "), if is_optional { "?" } else { "" }),
    }
}

pub fn expression(lister: &Lister, paths: &Dfa) -> Result<String, AcceptError> {
    let paths = paths.clone().minimize();
    if paths.len() > MAX_STATES {
        return Err(AcceptError::TooManyPaths);
    }
    // States are numbered by a walk in the order of names, so that every worker writes the same text.
    let (start, end) = (paths.len(), paths.len() + 1);
    let mut edges = BTreeMap::new();
    edges.insert((start, 0), vec![String::new()]);
    let mut order = vec![StateId(0)];
    for from in 0..paths.len() {
        let mut steps: Vec<_> =
            paths.arcs(order[from]).iter().flat_map(|arc| arc.label.symbols().map(|letter| (letter, arc.to))).collect();
        steps.order_by_key(|&(letter, _)| lister.rank(letter));
        for (letter, state) in steps {
            let to = order.iter().position(|&known| known == state).unwrap_or(order.len());
            if to == order.len() {
                order.push(state);
            }
            edges.entry((from, to)).or_default().push(hop(lister, letter)?);
        }
        if paths.is_final(order[from]) {
            edges.insert((from, end), vec![String::new()]);
        }
    }
    while let Some(state) = cheapest(&edges, paths.len()) {
        eliminate(&mut edges, state)?;
    }
    let Some(mut choice) = edges.remove(&(start, end)) else { return Ok("empty".to_owned()) };
    choice.order();
    Ok(choice.join("\n    | "))
}

/// The inner state whose elimination repeats the least text.
fn cheapest(edges: &BTreeMap<(usize, usize), Choice>, states: usize) -> Option<usize> {
    #[derive(Clone, Copy, Default)]
    struct Load {
        edges: u64,
        bytes: u64,
    }
    let mut inbound = vec![Load::default(); states + 2];
    let mut outbound = inbound.clone();
    for (&(from, to), choice) in edges {
        for load in [&mut inbound[to], &mut outbound[from]] {
            load.edges += 1;
            load.bytes += choice.iter().map(|option| option.len() as u64).sum::<u64>();
        }
    }
    let cost = |&state: &usize| {
        let (ins, outs) = (inbound[state], outbound[state]);
        ins.bytes * outs.edges.saturating_sub(1) + outs.bytes * (ins.edges - 1)
    };
    (0..states).filter(|&state| inbound[state].edges > 0).min_by_key(cost)
}

fn eliminate(edges: &mut BTreeMap<(usize, usize), Choice>, state: usize) -> Result<(), AcceptError> {
    let repeated = edges.remove(&(state, state)).map_or(String::new(), |choice| format!("({})*", factor(&choice)));
    let touching: Vec<_> = edges.extract_if(.., |&(from, to), _| from == state || to == state).collect();
    let mut written = 0;
    for &((from, _), ref inbound) in touching.iter().filter(|(ends, _)| ends.1 == state) {
        for &((_, to), ref outbound) in touching.iter().filter(|(ends, _)| ends.0 == state) {
            let parts = [factor(inbound), repeated.clone(), factor(outbound)];
            let text = parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ");
            written += text.len();
            if written > MAX_BYTES {
                return Err(AcceptError::TooManyPaths);
            }
            edges.entry((from, to)).or_default().push(text);
        }
    }
    Ok(())
}

/// The locations of a letter, and no others of the class.
///
/// A VRF or an interface is picked with `where`, never as `"node|interface"`. In a class that lacks it,
/// such a name would become a location of its own, which `"node"` in another clause would then demand.
fn hop(lister: &Lister, letter: Symbol) -> Result<String, AcceptError> {
    let quoted = |name: &str| quote(name).ok_or_else(|| AcceptError::Unquotable(name.to_owned()));
    let Some((node, _)) = lister.member(letter, 0).filter(|(node, _)| ***node != *DROP) else {
        return Ok(DROP.to_owned());
    };
    let (device, vrf) = split_node(node);
    let kin = || {
        lister.letters().filter_map(|other| lister.member(other, 0)).filter(|(other, _)| split_node(other).0 == device)
    };
    let interfaces = (0..lister.size(letter)).filter_map(|nth| lister.member(letter, nth)?.1);
    let interfaces = interfaces.map(quoted).collect::<Result<Vec<_>, _>>()?;
    let vrf_test = match vrf {
        Some(vrf) => Some(format!("vrf == {}", quoted(vrf)?)),
        None => kin().any(|(other, _)| other != node).then(|| "not vrf =~ \"\"".to_owned()),
    };
    let interface_test = match &interfaces[..] {
        [] => kin().any(|(_, interface)| interface.is_some()).then(|| "not interface =~ \"\"".to_owned()),
        [only] => Some(format!("interface == {only}")),
        several => Some(format!("interface in ({})", several.join(", "))),
    };
    let tests: Vec<String> = vrf_test.into_iter().chain(interface_test).collect();
    let mut parts = vec![quoted(device)?];
    if !tests.is_empty() {
        parts.push(format!("& where({})", tests.join(" and ")));
    }
    // The user's own spec may hold such names.
    if vrf.is_none() && interfaces.is_empty() {
        for QuotedName { name, .. } in &lister.locations.quoted_names {
            if matches!(split_node(name), (stem, Some(_)) if stem == device) {
                parts.push(format!("\\ {}", quoted(name)?));
            }
        }
    }
    Ok(if parts.len() == 1 { parts.concat() } else { format!("({})", parts.join(" ")) })
}
