//! The shortcut for a class that did not change. Only `drain`, `via` and `block` can fail it.

use crate::network::{Graph, Names};
use crate::rir::{Action, Intent, Item};
use crate::util::sort::Sort;
use crate::verify::decision::Decision;
use crate::verify::locations::LocationTable;
use crate::verify::product::{Position, Product};
use crate::verify::walk::Walker;

/// Whether a class passes that has this graph on both sides, as far as a walk can tell: false means
/// only that the full comparison must decide. `product` runs the intent's patterns.
pub fn passes_unchanged(
    intent: &Intent,
    product: &mut Product,
    walker: &mut Walker,
    locations: &LocationTable,
    names: &Names,
    graph: &Graph,
    decision: &mut Decision,
) -> bool {
    product.tidy();
    let first_hop = |source| product.step(Product::START, locations.of_node(graph.vertex(source).node).symbol);
    let mut ingresses: Vec<Position> = graph.sources().map(first_hop).collect();
    ingresses.order();
    ingresses.dedup();
    let Decision { selection, entered, expectations, .. } = decision;
    let mut demands: Vec<&Item> = Vec::new();
    for way in &selection.ways {
        let Some(items) = expectations.items_for(intent, way, entered) else { continue };
        for &ingress in &ingresses {
            let applying = expectations.items_at(&items, product.accepting(ingress), entered).into_iter().flatten();
            demands.extend(
                applying.filter(|item| matches!(item.action, Action::Drain(_) | Action::Via(_) | Action::Block)),
            );
        }
    }
    demands.order_by_key(|item| item.sub_spec);
    demands.dedup_by_key(|item| item.sub_spec);
    // Every path is held to the demands of every ingress, which is safe and nearly always exact.
    let meets_all = |accepting: &[u32]| {
        let matches = |pattern| accepting.binary_search(&pattern).is_ok();
        demands.iter().all(|item| match &item.action {
            Action::Drain(target) => !matches(target.through.pattern),
            Action::Via(part) => matches(part.pattern) && !matches(Intent::DROPPED) && !graph.has_cycle,
            _ => matches(Intent::DROPPED),
        })
    };
    product.check().is_ok() && (demands.is_empty() || walker.all_paths(product, locations, names, graph, meets_all))
}
