/** From a class's graph to what is drawn: devices fold into groups, and unchanged stretches away. */

import type { GraphLink, GraphNode, PathGraph } from "../engine/protocol.ts";
import { commonName, likenesses } from "./alike.ts";
import { reached } from "./reach.ts";

/** `changed` is a link on both sides whose interfaces differ, or a mix of others folded together. */
export type EdgeKind = "kept" | "removed" | "added" | "changed" | "expected";

export interface Box {
  id: string;
  kind: "node" | "group" | "stretch" | "alike";
  label: string;
  members: GraphNode[];
  /** The links that are hidden within it. */
  inner: GraphLink[];
}

export interface Edge {
  id: string;
  from: string;
  to: string;
  kind: EdgeKind;
  fault: "missing" | "unexpected" | null;
  loops: boolean;
  links: GraphLink[];
}

export interface Folded {
  boxes: Box[];
  edges: Edge[];
  /** The id of each node's box. */
  boxOf: Map<string, string>;
}

export interface Folds {
  groups: Set<string>;
  stretches: boolean;
  /** If nodes that are alike fold: up to how many hops away they must be alike. */
  alike?: number | undefined;
  /** Nodes that the user has brought back out of a fold. */
  revealed: Set<string>;
}

export function linkKind({ before, after }: GraphLink): EdgeKind {
  if (before && after) return before.join("\n") === after.join("\n") ? "kept" : "changed";
  return before ? "removed" : after ? "added" : "expected";
}

function fault(links: GraphLink[]): Edge["fault"] {
  const breaking = links.filter((link) => link.breaks);
  if (breaking.length === 0) return null;
  return breaking.some(
    (link) =>
      link.unexpected && link.after && (!link.missing || !link.before || linkKind(link) === "kept"),
  )
    ? "unexpected"
    : "missing";
}

/** The nodes at which nothing changed or broke. */
export function quietNodes({ nodes, links }: PathGraph): Set<string> {
  const isSteady = ({ present, source, sink }: GraphNode) =>
    [present, source, sink].every(({ before, after }) => before === after);
  const quiet = new Set(nodes.filter(isSteady).map(({ id }) => id));
  for (const link of links.filter(
    (each) => each.breaks || each.loops || linkKind(each) !== "kept",
  )) {
    quiet.delete(link.from);
    quiet.delete(link.to);
  }
  return quiet;
}

/** Whether most nodes are ingresses, as in a graph from routing tables. */
export const isMesh = ({ nodes }: PathGraph): boolean =>
  nodes.filter(({ source }) => source.before || source.after).length >
  Math.max(2, nodes.length / 2);

/** In a mesh, the stretches are what leads to a change, what follows one, and the rest. */
function meshStretches(graph: PathGraph, revealed: Set<string>): Map<string, string> {
  const quiet = quietNodes(graph);
  const changed = graph.nodes.map(({ id }) => id).filter((id) => !quiet.has(id));
  const following = reached(graph.links, changed);
  const leading = reached(
    graph.links.map(({ from, to }) => ({ from: to, to: from })),
    changed,
  );
  const inner = graph.nodes.filter(
    ({ id, sink }) => quiet.has(id) && !revealed.has(id) && !sink.before,
  );
  return new Map(inner.map(({ id }) => [id, `${leading.has(id)} ${following.has(id)}`]));
}

/** Names each stretch after one of its nodes. Where paths start and end stays in view. */
function stretches(graph: PathGraph, revealed: Set<string>): Map<string, string> {
  if (isMesh(graph)) return meshStretches(graph, revealed);
  const quiet = quietNodes(graph);
  const inner = graph.nodes.filter(
    ({ id, source, sink }) => quiet.has(id) && !revealed.has(id) && !source.before && !sink.before,
  );
  const leader = new Map(inner.map(({ id }) => [id, id]));
  const find = (start: string): string => {
    let id = start;
    while (leader.get(id) !== id) id = leader.get(id) ?? id;
    leader.set(start, id);
    return id;
  };
  for (const { from, to } of graph.links)
    if (leader.has(from) && leader.has(to)) leader.set(find(from), find(to));
  return new Map(inner.map(({ id }) => [id, find(id)]));
}

function collect<T>(items: T[], key: (item: T) => string | undefined): Map<string, T[]> {
  const lists = new Map<string, T[]>();
  for (const item of items) {
    const name = key(item);
    if (name !== undefined) (lists.get(name) ?? lists.set(name, []).get(name))?.push(item);
  }
  return lists;
}

/** The groups that have several nodes here, and so can fold. */
export function foldableGroups({ nodes }: PathGraph): Map<string, GraphNode[]> {
  return new Map(
    [...collect(nodes, ({ group }) => group ?? undefined)].filter(
      ([, members]) => members.length > 1,
    ),
  );
}

export function fold(graph: PathGraph, folds: Folds): Folded {
  const boxes: Box[] = [];
  const boxOf = new Map<string, string>();
  // Ids are numbers, since the layout keeps them as keys of plain objects and names are users' text.
  const add = (kind: Box["kind"], label: string, members: GraphNode[]) => {
    const id = String(boxes.length);
    boxes.push({ id, kind, label, members, inner: [] });
    for (const member of members) boxOf.set(member.id, id);
  };
  const stretchOf = folds.stretches ? stretches(graph, folds.revealed) : new Map<string, string>();
  for (const members of collect(graph.nodes, ({ id }) => stretchOf.get(id)).values()) {
    if (members.length > 1) add("stretch", `${members.length} unchanged`, members);
  }
  const unplaced = () => graph.nodes.filter(({ id }) => !boxOf.has(id));
  for (const [group, members] of foldableGroups({ ...graph, nodes: unplaced() }))
    if (folds.groups.has(group)) add("group", group, members);
  if (folds.alike !== undefined) {
    const likeness = likenesses(graph, linkKind, folds.alike);
    const foldable = unplaced().filter(({ id }) => !folds.revealed.has(id));
    for (const members of collect(foldable, ({ id }) => String(likeness.get(id))).values())
      if (members.length > 1) add("alike", commonName(members.map(({ id }) => id)), members);
  }
  for (const node of unplaced()) add("node", node.id, [node]);

  const edges: Edge[] = [];
  for (const [id, links] of collect(
    graph.links,
    ({ from, to }) => `${boxOf.get(from)} ${boxOf.get(to)}`,
  )) {
    const [from = "", to = ""] = id.split(" ");
    const box = boxes[Number(from)];
    const [kind = "kept", ...others] = new Set(links.map(linkKind));
    if (from === to && (box?.kind === "group" || box?.kind === "stretch")) box.inner = links;
    else
      edges.push({
        id,
        from,
        to,
        kind: others.length > 0 ? "changed" : kind,
        fault: fault(links),
        loops: links.some((link) => link.loops),
        links,
      });
  }
  return { boxes, edges, boxOf };
}

/** How many parallel links an edge stands for on one side. */
export function width(edge: Edge, side: "before" | "after"): number {
  return edge.links.reduce(
    (sum, link) => sum + (link[side] ? Math.max(1, link[side].length) : 0),
    0,
  );
}
