//! Holds each ingress of a class to the rules, and gathers those that break them in the same way.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::kinds::{Ingress, Kinds};
use super::rules::{Broken, Rules};
use crate::automata::{Symbol, TooLarge};
use crate::network::{Names, Sides};
use crate::rir::{Intent, SubSpecId};
use crate::util::intern::{Interner, Map, Set};
use crate::util::sort::Sort;
use crate::verify::alphabet::Alphabet;
use crate::verify::decision::Decision;
use crate::verify::expectations::is_blocked;
use crate::verify::fault::{Breach, Fault};
use crate::verify::finding::{Difference, Finding};
use crate::verify::locations::{LocatedGraph, LocationId, LocationTable};
use crate::verify::marks::MarkComparison;
use crate::verify::product::Product;
use crate::verify::selector::Way;

pub struct IntentCheck<'a> {
    pub intent: &'a Intent,
    pub locations: &'a LocationTable,
    pub names: &'a Names,
    /// With devices renamed, and their alphabet.
    pub graphs: &'a Sides<LocatedGraph<'a>>,
    pub alphabet: &'a Alphabet,
}

/// The ingresses that break one item in one way.
#[derive(Default)]
struct Group {
    /// Each with the kinds of its paths that show it.
    ingresses: BTreeMap<Symbol, BTreeSet<usize>>,
    ways: BTreeSet<Rc<Way>>,
}

impl IntentCheck<'_> {
    /// `product` runs the intent's patterns, over what `symbol` makes of the letters. If there is no
    /// finding, the marks that changed all the same are added to `decision`.
    pub fn run(
        &self,
        product: &mut Product,
        symbol: impl Fn(Symbol) -> Symbol,
        decision: &mut Decision,
    ) -> Result<Vec<Finding>, TooLarge> {
        let class = Kinds::new(self.alphabet, product, symbol)?;
        let marks = MarkComparison::new(self.locations, self.names, self.alphabet, self.graphs)?;
        let has_cycle = Sides::from_fn(|side| self.graphs[side].graph.has_cycle);
        let mut ingresses: Vec<Ingress> = class.ingresses().collect();
        ingresses.order_by_key(|ingress| ingress.patterns);
        let mut groups: BTreeMap<(Breach, SubSpecId), Group> = BTreeMap::new();
        let mut watched: Set<LocationId> = Set::default();
        let mut kinds = Vec::new();
        let Decision { selection, entered, expectations, .. } = decision;
        for way in &selection.ways {
            let Some(items) = expectations.items_for(self.intent, way, entered) else { continue };
            for alike in ingresses.chunk_by(|a, b| a.patterns == b.patterns) {
                let Some(items) = expectations.items_at(&items, alike[0].patterns, entered) else { continue };
                if !is_blocked(&items) {
                    watched.extend(alike.iter().filter_map(|ingress| self.alphabet.location(ingress.letter)));
                }
                for ingress in alike {
                    kinds.clear();
                    kinds.extend(class.of(ingress));
                    let (ingress, has_changed_marks) = (ingress.letter, marks.changed_in_place(ingress.letter));
                    let rules =
                        Rules { class: &class, ingress, kinds: &kinds, items: &items, has_cycle, has_changed_marks };
                    for Broken { item, breach, kinds } in rules.check(entered)? {
                        let group = groups.entry((breach, item)).or_default();
                        group.ingresses.entry(ingress).or_default().extend(kinds);
                        group.ways.insert(way.clone());
                    }
                }
            }
            entered.order();
            entered.dedup();
        }
        if groups.is_empty() {
            decision.changed_marks.extend(marks.all(|ingress| watched.contains(&ingress))?);
        }
        groups.into_iter().map(|((breach, item), group)| self.finding(&class, &marks, item, breach, group)).collect()
    }

    fn finding(
        &self,
        class: &Kinds,
        marks: &MarkComparison,
        item: SubSpecId,
        breach: Breach,
        group: Group,
    ) -> Result<Finding, TooLarge> {
        let mut ingresses: Vec<LocationId> =
            group.ingresses.keys().filter_map(|&letter| self.alphabet.location(letter)).collect();
        ingresses.order();
        let (difference, marks) = if breach == Breach::MarksChanged {
            let (paths, marks) = marks.in_place(|ingress| ingresses.binary_search(&ingress).is_ok())?;
            (Difference { unexpected: paths, ..Difference::default() }, marks)
        } else {
            (paths_of(class, &group)?, Vec::new())
        };
        Ok(Finding {
            sub_spec: item,
            inputs: Sides { before: difference.missing.clone(), after: difference.unexpected.clone() },
            difference,
            fault: Some(Fault { breach, ingresses, ways: group.ways.into_iter().collect(), marks, alphabet: None }),
            ..Finding::default()
        })
    }
}

/// The paths that show a fault: those that are gone, and those that are there after the change.
fn paths_of(class: &Kinds, group: &Group) -> Result<Difference, TooLarge> {
    let mut sets: Interner<usize> = Interner::default();
    let mut set_of: Map<Symbol, u32> = Map::default();
    for (&ingress, kinds) in &group.ingresses {
        set_of.insert(ingress, sets.intern(&kinds.iter().copied().collect::<Vec<_>>()));
    }
    let paths = |is_lost: bool| {
        let keeps =
            |set, kind: usize| class.kinds[kind].is_lost() == is_lost && sets.get(set).binary_search(&kind).is_ok();
        class.paths(|ingress| set_of.get(&ingress).copied(), keeps)
    };
    Ok(Difference { missing: paths(true)?, unexpected: paths(false)? })
}
