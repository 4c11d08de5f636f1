/** Which boxes and edges a chosen path, an ingress, a search or a part of the spec lights up. */

import type { PathGraph } from "../engine/protocol.ts";
import type { Lit } from "./draw.ts";
import type { Folded } from "./fold.ts";
import { reached } from "./reach.ts";

export type Spotlight =
  | { path: string[] }
  | { ingress: string }
  | { search: string }
  /** An item or a branch, by its position among the spec's sentences. */
  | { subSpec: number };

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
  const onward = "ingress" in spotlight ? reached(graph.links, [spotlight.ingress]) : undefined;
  for (const node of onward ?? []) lit.add(box(node));
  for (const { from, to, subjectOf } of graph.links) {
    if ("subSpec" in spotlight ? subjectOf.includes(spotlight.subSpec) : onward?.has(from))
      lit
        .add(box(from))
        .add(box(to))
        .add(`${box(from)} ${box(to)}`);
  }
  return lit;
}
