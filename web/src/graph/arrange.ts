/** Chooses how much to fold, so that a graph opens large enough to read. */

import type { PathGraph } from "../engine/protocol.ts";
import { type Folded, type Folds, fold, foldableGroups, isMesh, quietNodes } from "./fold.ts";
import { type Layout, layOut } from "./layout.ts";

/** Past these, laying out would hold the page up for seconds. */
const [MAX_BOXES, MAX_EDGES] = [400, 1200];
/** With more edges than this, a layout is not even tried while there is more to fold. */
const CROWDED_EDGES = 90;
/** A drawing that is wider shrinks its names too far, even in a wide pane. */
const MAX_READABLE_WIDTH = 1400;
/** A graph with no more nodes than this opens whole. */
export const FEW_NODES = 12;
/** Nodes that are alike so many hops away are taken to be alike throughout. */
export const ALIKE_HOPS = 8;

export interface Arrangement {
  folds: Folds;
  folded: Folded;
  /** Absent if there is nothing to draw, or too much. */
  layout: Layout | undefined;
}

export function arrange(graph: PathGraph, folds: Folds, maxEdges = MAX_EDGES): Arrangement {
  const folded = fold(graph, folds);
  const canDraw =
    folded.boxes.length > 0 && folded.boxes.length <= MAX_BOXES && folded.edges.length <= maxEdges;
  return { folds, folded, layout: canDraw ? layOut(folded) : undefined };
}

const isReadable = ({ layout }: Arrangement, height: number): boolean =>
  layout !== undefined && layout.height * 0.8 <= height && layout.width <= MAX_READABLE_WIDTH;

/** Opens on the part that changed. The last resort has a box for each kind of change, and few more. */
function arrangeByChange(graph: PathGraph, height: number): Arrangement {
  const folds = (stretches: boolean, alike?: number): Folds => ({
    groups: new Set(),
    stretches,
    alike,
    revealed: new Set(),
  });
  const attempts = [
    folds(false),
    folds(false, ALIKE_HOPS),
    folds(true),
    folds(true, ALIKE_HOPS),
    folds(true, 1),
  ];
  for (const attempt of attempts) {
    const arranged = arrange(graph, attempt, CROWDED_EDGES);
    if (isReadable(arranged, height)) return arranged;
  }
  return arrange(graph, folds(true, 0));
}

/** Groups in which nothing happened fold first, the large before the small. Others fold only at need. */
export function arrangeFor(graph: PathGraph, height: number): Arrangement {
  const quiet = quietNodes(graph);
  const all = [...foldableGroups(graph)];
  if (graph.nodes.length > FEW_NODES && (isMesh(graph) || all.length === 0))
    return arrangeByChange(graph, height);
  const calm = all.filter(([, members]) => members.every(({ id }) => quiet.has(id)));
  const folds = (groups: typeof all, stretches = false): Folds => ({
    groups: new Set(groups.map(([name]) => name)),
    stretches,
    revealed: new Set(),
  });
  const attempts: [groups: typeof all, leastScale: number, maxEdges: number][] = [
    [[], 0.8, CROWDED_EDGES],
    [calm.filter(([, members]) => members.length > 4), 0.8, CROWDED_EDGES],
    [calm, 0.55, MAX_EDGES / 4],
    [all, 0.4, MAX_EDGES / 4],
  ];
  let last: Arrangement | undefined;
  for (const [groups, leastScale, maxEdges] of attempts) {
    if (!last?.layout || last.folds.groups.size < groups.length)
      last = arrange(graph, folds(groups), maxEdges);
    if (last.layout && last.layout.height * leastScale <= height) return last;
  }
  const folded = arrange(graph, folds(all, !isMesh(graph)));
  return folded.layout ? folded : arrangeByChange(graph, height);
}
