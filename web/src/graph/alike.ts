/**
 * Finds the nodes that play one part in a graph, such as the racks of a fabric. Nodes at which
 * different things happened are never alike, so folding them together hides no change.
 */

import type { GraphLink, PathGraph } from "../engine/protocol.ts";

/**
 * A number for each node, shared by those that are alike: by their own marks and changed links, and
 * then for at most `rounds` rounds by what their neighbours are like.
 */
export function likenesses(
  { nodes, links }: PathGraph,
  kindOf: (link: GraphLink) => string,
  rounds: number,
): Map<string, number> {
  const kinds = links.map(
    (link) => kindOf(link) + (link.breaks ? "!" : "") + (link.loops ? "↻" : ""),
  );
  let likeness = new Map<string, number>();
  let count = 0;
  for (let round = 0; round <= rounds; round++) {
    const traits = new Map(nodes.map(({ id }) => [id, new Set<string>()]));
    for (const [i, { from, to }] of links.entries()) {
      if (round === 0 && kinds[i] === "kept") continue;
      traits.get(from)?.add(`to ${likeness.get(to)} ${kinds[i]}`);
      traits.get(to)?.add(`from ${likeness.get(from)} ${kinds[i]}`);
    }
    const numbers = new Map<string, number>();
    const next = new Map<string, number>();
    for (const { id, present, source, sink, drop, faultyIngress } of nodes) {
      const own = likeness.get(id) ?? JSON.stringify([present, source, sink, drop, faultyIngress]);
      const key = `${own} ${[...(traits.get(id) ?? [])].sort()}`;
      if (!numbers.has(key)) numbers.set(key, numbers.size);
      next.set(id, numbers.get(key) ?? 0);
    }
    likeness = next;
    if (numbers.size === count) break;
    count = numbers.size;
  }
  return likeness;
}

/** What some names have in common, as in `agg*-0`. */
export function commonName(names: string[]): string {
  const pieces = names.map((name) => name.split(/(\d+)/));
  const [first = []] = pieces;
  const isShared = (i: number) => pieces.every((own) => own[i] === first[i]);
  const differInNumbers =
    pieces.every((own) => own.length === first.length) &&
    first.every((_, i) => i % 2 === 1 || isShared(i));
  if (differInNumbers) return first.map((piece, i) => (isShared(i) ? piece : "*")).join("");
  const stems = new Set(pieces.map(([stem]) => stem));
  return stems.size <= 2 ? [...stems].map((stem) => `${stem}*`).join(", ") : `${names[0]}, …`;
}
