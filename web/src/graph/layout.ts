/** Positions from left to right, by dagre. */

import { Graph, layout as dagre } from "@dagrejs/dagre";
import type { Box, Folded } from "./fold.ts";

export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

export interface Layout extends Size {
  /** By their centres. */
  boxes: Map<string, Point & Size>;
  edges: Map<string, { path: string; middle: Point }>;
}

/** Past these, laying out would hold the page up for seconds. */
export const MAX_BOXES = 400;
export const MAX_EDGES = 1200;
const MAX_LABEL = 28;
/** Of the monospaced font that labels are set in. */
const CHARACTER_WIDTH = 7.25;
const BOX_HEIGHT = 24;

export function caption({ kind, label, members }: Box): string {
  const short = label.length > MAX_LABEL ? `${label.slice(0, MAX_LABEL - 9)}…${label.slice(-8)}` : label;
  return kind === "group" ? `${short} ×${members.length}` : short;
}

/** A curve that leaves and reaches each point level. */
function curve([first, ...rest]: Point[]): string {
  let last = first ?? { x: 0, y: 0 };
  const pieces = rest.map((point) => {
    const [from, x] = [last, Math.round((last.x + point.x) / 2)];
    last = point;
    return `C${x} ${from.y} ${x} ${point.y} ${point.x} ${point.y}`;
  });
  return `M${first?.x} ${first?.y}${pieces.join("")}`;
}

export function layOut({ boxes, edges }: Folded): Layout {
  const graph = new Graph();
  graph.setGraph({ rankdir: "LR", nodesep: 12, edgesep: 9, ranksep: 58, marginx: 22, marginy: 26 });
  for (const box of boxes) graph.setNode(box.id, { width: Math.round(caption(box).length * CHARACTER_WIDTH) + 14, height: BOX_HEIGHT });
  for (const { from, to } of edges) if (from !== to) graph.setEdge(from, to, {});
  dagre(graph);
  const placed = new Map(boxes.map(({ id }) => [id, graph.node(id) as Point & Size]));
  const routes = edges.map(({ id, from, to }): [string, { path: string; middle: Point }] => {
    const [a, b] = [graph.node(from) as Point & Size, graph.node(to) as Point & Size];
    if (from === to) {
      const top = a.y - a.height / 2;
      return [id, { path: `M${a.x + 10} ${top}c14 -20 -34 -20 -20 0`, middle: { x: a.x, y: top - 15 } }];
    }
    const between: Point[] = (graph.edge(from, to).points ?? []).slice(1, -1).map(({ x, y }: Point) => ({ x: Math.round(x), y: Math.round(y) }));
    const way = Math.sign(b.x - a.x) || 1;
    // An edge against the flow meets its boxes a little lower, so that it does not hide its twin.
    const port = (box: Point & Size, side: number) => ({ x: box.x + (side * box.width) / 2, y: box.y + (way < 0 ? 6 : 0) });
    return [id, { path: curve([port(a, way), ...between, port(b, -way)]), middle: between[Math.floor(between.length / 2)] ?? a }];
  });
  const { width = 0, height = 0 } = boxes.length > 0 ? graph.graph() : {};
  return { width, height, boxes: placed, edges: new Map(routes) };
}
