/** Any class's graph as an SVG file, without showing it. */

import { svg } from "lit";
import type { PathGraph } from "../engine/protocol.ts";
import { arrangeFor } from "./arrange.ts";
import { arrowheads, drawScene } from "./draw.ts";
import { exportSvg } from "./export.ts";
import { legend } from "./legend.ts";

/** Of the space that it is folded to fit. */
const HEIGHT = 420;

/** Undefined if there is nothing to draw. The colours are those in force at `themed`. */
export function still(graph: PathGraph, title: string, themed: Element): string | undefined {
  const { folded, layout } = arrangeFor(graph, HEIGHT);
  if (!layout) return undefined;
  const drawing = svg`${arrowheads}${drawScene({ folded, layout, lit: undefined, current: "" })}`;
  return exportSvg(drawing, layout, legend(folded), title, themed);
}
