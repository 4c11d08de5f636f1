//! Finds the edges that lie on a forwarding loop, by Kosaraju's two walks, in linear time.

use crate::network::{Graph, VertexId};

/// By vertex, a number that two vertices share if each leads to the other. So an edge lies on a loop
/// exactly if its two ends have one number.
pub fn components(graph: &Graph) -> Vec<usize> {
    let mut predecessors = vec![Vec::new(); graph.vertices.len()];
    for edge in &graph.edges {
        predecessors[edge.to.index()].push(edge.from.index());
    }
    const UNSEEN: usize = usize::MAX;
    let mut numbers = vec![UNSEEN; graph.vertices.len()];
    for root in finishing_order(graph).into_iter().rev() {
        let mut pending = vec![root];
        while let Some(vertex) = pending.pop() {
            if numbers[vertex] == UNSEEN {
                numbers[vertex] = root;
                pending.extend(&predecessors[vertex]);
            }
        }
    }
    numbers
}

/// The vertices in the order in which a depth-first walk is done with them.
fn finishing_order(graph: &Graph) -> Vec<usize> {
    let mut order = Vec::new();
    let mut is_seen = vec![false; graph.vertices.len()];
    let mut edges_taken = vec![0; graph.vertices.len()];
    for start in graph.ids() {
        if is_seen[start.index()] {
            continue;
        }
        is_seen[start.index()] = true;
        let mut path: Vec<VertexId> = vec![start];
        while let Some(&vertex) = path.last() {
            let Some(edge) = graph.edges_from(vertex).get(edges_taken[vertex.index()]) else {
                order.push(vertex.index());
                path.pop();
                continue;
            };
            edges_taken[vertex.index()] += 1;
            if !is_seen[edge.to.index()] {
                is_seen[edge.to.index()] = true;
                path.push(edge.to);
            }
        }
    }
    order
}
