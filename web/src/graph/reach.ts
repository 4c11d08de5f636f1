/** Following a graph's links: what lies on from some nodes, and the part that one ingress uses. */

import type { GraphLink, PathGraph } from "../engine/protocol.ts";

/** The nodes that `links` lead to from `starts`, those included, nearest first. */
export function reached(
  links: readonly Pick<GraphLink, "from" | "to">[],
  starts: Iterable<string>,
): Set<string> {
  const onward = new Map<string, string[]>();
  for (const { from, to } of links) (onward.get(from) ?? onward.set(from, []).get(from))?.push(to);
  const nodes = new Set(starts);
  // A set's iterator also visits what is added on the way.
  for (const node of nodes) for (const next of onward.get(node) ?? []) nodes.add(next);
  return nodes;
}

/** Each side keeps what the ingress reaches on that side. */
export function fromIngress(graph: PathGraph, ingress: string): PathGraph {
  const start = graph.nodes.find(({ id }) => id === ingress);
  if (!start) return graph;
  const on = (side: "before" | "after") =>
    reached(
      graph.links.filter((link) => link[side]),
      start.source[side] ? [ingress] : [],
    );
  const before = on("before");
  const after = on("after");
  const isExpected = (link: GraphLink) => !link.before && !link.after;
  const isBlamed = start.faultyIngress || !graph.nodes.some((node) => node.faultyIngress);
  const expected = isBlamed ? graph.links.filter(isExpected) : [];
  const shown = reached(expected, [...before, ...after]);
  const links = graph.links.flatMap((link) => {
    if (isExpected(link)) return isBlamed && shown.has(link.from) ? [link] : [];
    const own = {
      ...link,
      before: before.has(link.from) ? link.before : null,
      after: after.has(link.from) ? link.after : null,
      loops: link.loops && after.has(link.from),
      breaks: link.breaks && isBlamed,
    };
    return isExpected(own) ? [] : [own];
  });
  const nodes = graph.nodes
    .filter(({ id }) => shown.has(id))
    .map((node) => {
      const present = { before: before.has(node.id), after: after.has(node.id) };
      return {
        ...node,
        present,
        source: node === start ? node.source : { before: false, after: false },
        sink: {
          before: node.sink.before && present.before,
          after: node.sink.after && present.after,
        },
        faultyIngress: node === start && node.faultyIngress,
      };
    });
  return { ...graph, nodes, links };
}
