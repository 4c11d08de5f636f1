/** Which boxes and edges a chosen path, an ingress or a search lights up. */

import type { PathGraph } from "../engine/protocol.ts";
import type { Lit } from "./draw.ts";
import type { Folded } from "./fold.ts";

export type Spotlight = { path: string[] } | { ingress: string } | { search: string };

export function lighting(graph: PathGraph, folded: Folded, spotlight: Spotlight | undefined): Lit {
  if (!spotlight) return undefined;
  const box = (node: string | undefined) => folded.boxOf.get(node ?? "") ?? "";
  const lit = new Set<string>();
  if ("search" in spotlight) {
    const text = spotlight.search.trim().toLowerCase();
    const found = graph.nodes.filter(({ id, group }) =>
      `${id}\n${group ?? ""}`.toLowerCase().includes(text),
    );
    return text ? new Set(found.map(({ id }) => box(id))) : undefined;
  }
  if ("path" in spotlight) {
    const nodeOf = new Map(graph.hops);
    const boxes = spotlight.path.map((hop) => box(nodeOf.get(hop)));
    for (const [i, id] of boxes.entries()) lit.add(id).add(`${id} ${boxes[i + 1]}`);
    return lit;
  }
  // A set's iterator also visits what is added on the way.
  const reached = new Set([spotlight.ingress]);
  for (const node of reached) {
    lit.add(box(node));
    for (const { to } of graph.links.filter(({ from }) => from === node)) {
      reached.add(to);
      lit.add(`${box(node)} ${box(to)}`);
    }
  }
  return lit;
}
