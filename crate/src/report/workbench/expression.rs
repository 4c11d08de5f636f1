//! Writes a set of a class's own paths as an expression of the spec language, by eliminating states.

use std::collections::BTreeMap;

use crate::automata::sort::Sort;
use crate::automata::{Dfa, StateId, Symbol};
use crate::input::quote;
use crate::network::DROP;
use crate::report::listing::Lister;
use crate::verify::Letter;

const MAX_BYTES: usize = 100_000;
const MAX_STATES: usize = 2_000;
const TOO_MANY: &str = "the change involves too many paths to write down; check at a coarser granularity";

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

pub fn expression(lister: &mut Lister, paths: &Dfa) -> Result<String, String> {
    let paths = paths.clone().minimize();
    if paths.len() > MAX_STATES {
        return Err(TOO_MANY.to_owned());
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
            order.extend((to == order.len()).then_some(state));
            edges.entry((from, to)).or_default().extend(hops(lister, letter)?);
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
    // By state: the number and the length of its inbound edges, then of its outbound ones.
    let mut loads = vec![[(0u64, 0u64); 2]; states + 2];
    for (&(from, to), choice) in edges {
        let length = choice.iter().map(|option| option.len() as u64).sum::<u64>();
        for (state, side) in [(to, 0), (from, 1)] {
            loads[state][side] = (loads[state][side].0 + 1, loads[state][side].1 + length);
        }
    }
    let cost = |&state: &usize| {
        let [(ins, in_length), (outs, out_length)] = loads[state];
        in_length * outs.saturating_sub(1) + out_length * (ins - 1)
    };
    (0..states).filter(|&state| loads[state][0].0 > 0).min_by_key(cost)
}

fn eliminate(edges: &mut BTreeMap<(usize, usize), Choice>, state: usize) -> Result<(), String> {
    let repeated = edges.remove(&(state, state)).map_or(String::new(), |choice| format!("({})*", factor(&choice)));
    let mut touching = Vec::new();
    edges.retain(|&ends, choice| {
        touching.extend((ends.0 == state || ends.1 == state).then(|| (ends, std::mem::take(choice))));
        !choice.is_empty()
    });
    let mut written = 0;
    for &((from, _), ref inbound) in touching.iter().filter(|(ends, _)| ends.1 == state) {
        for &((_, to), ref outbound) in touching.iter().filter(|(ends, _)| ends.0 == state) {
            let parts = [factor(inbound), repeated.clone(), factor(outbound)];
            let text = parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ");
            written += text.len();
            if written > MAX_BYTES {
                return Err(TOO_MANY.to_owned());
            }
            edges.entry((from, to)).or_default().push(text);
        }
    }
    Ok(())
}

/// Each location of a letter. A quoted node also matches its VRFs and interfaces, so any that the
/// class has are taken out.
fn hops(lister: &mut Lister, letter: Symbol) -> Result<Choice, String> {
    let quoted = |name: &str| quote(name).ok_or_else(|| format!("the name {name} cannot be written in a spec"));
    let mut written = Vec::new();
    for nth in 0..lister.size(letter) {
        let name = lister.name(letter, nth, None);
        let mut within = Vec::new();
        let is_node = matches!(lister.alphabet.letter(letter), Letter::Location(_));
        for other in lister.letters().filter(|_| is_node) {
            if lister.member(other, 0).is_some_and(|(node, _)| node.starts_with(&*name)) {
                within.extend(
                    (0..lister.size(other))
                        .map(|nth| lister.name(other, nth, None))
                        .filter(|other| other.starts_with(&format!("{name}|"))),
                );
            }
        }
        within.order();
        let parts = std::iter::once(&name).chain(&within).map(|name| quoted(name)).collect::<Result<Vec<_>, _>>()?;
        written.push(match &parts[..] {
            [_] if *name == *DROP => name.to_string(),
            [only] => only.clone(),
            _ => format!("({})", parts.join(" \\ ")),
        });
    }
    Ok(written)
}
