/** Positions from left to right. dagre chooses the columns and the order within each. */

import { layout as dagre, Graph } from "@dagrejs/dagre";
import type { Box, Folded } from "./fold.ts";

export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

export interface Route {
  path: string;
  /** Where a tag may sit, best first. */
  spots: Point[];
}

export interface Layout extends Size {
  /** By their centres. */
  boxes: Map<string, Point & Size>;
  edges: Map<string, Route>;
}

const MAX_LABEL = 28;
/** Of the monospaced font that labels are set in. */
const CHARACTER_WIDTH = 7.25;
const BOX_HEIGHT = 24;
const BOW = 24;
const [BOX_GAP, LANE_GAP, MARGIN] = [12, 5, 24];
const [MIN_COLUMN_GAP, MAX_COLUMN_GAP] = [30, 120];

export function caption({ kind, label, members }: Box): string {
  const short =
    label.length > MAX_LABEL ? `${label.slice(0, MAX_LABEL - 9)}…${label.slice(-8)}` : label;
  return kind === "group" || kind === "alike" ? `${short} ×${members.length}` : short;
}

/** A curve that leaves and reaches each point level. */
function curve(first: Point, rest: Point[]): Route {
  const pieces = rest.map((to, i) => {
    const from = rest[i - 1] ?? first;
    const [dx, dy] = [to.x - from.x, to.y - from.y];
    const at = (t: number) => ({
      x: from.x + dx * t * (1.5 * (1 - t) + t * t),
      y: from.y + dy * t * t * (3 - 2 * t),
    });
    return {
      path: `C${from.x + dx / 2} ${from.y} ${from.x + dx / 2} ${to.y} ${to.x} ${to.y}`,
      spots: [0.5, 0.35, 0.65, 0.25].map(at),
    };
  });
  return {
    path: `M${first.x} ${first.y}${pieces.map(({ path }) => path).join("")}`,
    spots: pieces.flatMap(({ spots }) => spots),
  };
}

/**
 * Sets the columns side by side, each stacked tightly about the middle in dagre's order. dagre itself
 * leaves room for every edge between two columns, which makes a full mesh many times too tall.
 */
function pack(items: (Point & Partial<Size>)[]): Size {
  const room = ({ height }: Partial<Size>) => (height ? height + BOX_GAP : LANE_GAP);
  const places = [...new Set(items.map(({ x }) => x))].sort((a, b) => a - b);
  const columns = places.map((x) => items.filter((item) => item.x === x).sort((a, b) => a.y - b.y));
  const heights = columns.map((column) => column.reduce((sum, item) => sum + room(item), 0));
  const height = Math.max(...heights) + 2 * MARGIN - BOX_GAP;
  // Long paths give up space between their hops, to keep their names readable.
  const gap = Math.max(MIN_COLUMN_GAP, Math.min(MAX_COLUMN_GAP, 154 - 12 * columns.length));
  let left = MARGIN;
  for (const [i, column] of columns.entries()) {
    const width = Math.max(...column.map((item) => item.width ?? 0));
    let top = (height - (heights[i] ?? 0)) / 2;
    for (const item of column) {
      Object.assign(item, { x: left + width / 2, y: top + room(item) / 2 });
      top += room(item);
    }
    left += width + gap;
  }
  return { width: left - gap + MARGIN, height };
}

export function layOut({ boxes, edges }: Folded): Layout {
  const graph = new Graph();
  graph.setGraph({ rankdir: "LR" });
  for (const box of boxes)
    graph.setNode(box.id, {
      width: Math.round(caption(box).length * CHARACTER_WIDTH) + 14,
      height: BOX_HEIGHT,
    });
  for (const { from, to } of edges) if (from !== to) graph.setEdge(from, to, {});
  dagre(graph);
  const placed = new Map(boxes.map(({ id }) => [id, graph.node(id) as Point & Size]));
  // dagre gives an edge a point in each column and one between each two. Only the former steer round boxes.
  const lanesOf = (points: Point[] = []) => points.slice(1, -1).filter((_, i) => i % 2 === 1);
  const lanes = new Map(
    edges.map(({ id, from, to }) => [id, lanesOf(graph.edge(from, to)?.points)]),
  );
  const size = pack([...placed.values(), ...[...lanes.values()].flat()]);
  const rankWidths = new Map<number, number>();
  for (const { x, width } of placed.values())
    rankWidths.set(x, Math.max(width, rankWidths.get(x) ?? 0));
  const routes = edges.map(({ id, from, to }): [string, Route] => {
    const [a, b] = [graph.node(from) as Point & Size, graph.node(to) as Point & Size];
    if (from === to) {
      const top = a.y - a.height / 2;
      return [
        id,
        { path: `M${a.x + 10} ${top}c14 -20 -34 -20 -20 0`, spots: [{ x: a.x, y: top - 15 }] },
      ];
    }
    const way = Math.sign(b.x - a.x) || 1;
    // An edge against the flow meets its boxes a little lower, so that it does not hide its twin.
    const port = (box: Point & Size, side: number) => ({
      x: box.x + (side * box.width) / 2,
      y: box.y + (way < 0 ? 6 : 0),
    });
    const passes = (lanes.get(id) ?? []).flatMap(({ x, y }) =>
      [-1, 1].map((side) => ({ x: x + (side * way * (rankWidths.get(x) ?? 0)) / 2, y })),
    );
    // Between neighbouring columns it bows too, so that the two links of a loop can be told apart.
    if (way < 0 && passes.length === 0)
      passes.push({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 + BOW });
    return [id, curve(port(a, way), [...passes, port(b, -way)])];
  });
  return { ...size, boxes: placed, edges: new Map(routes) };
}
