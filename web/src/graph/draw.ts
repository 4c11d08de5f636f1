/** A laid-out graph as SVG. Every difference shows in a shape or a sign as well as in a colour. */

import { nothing, type SVGTemplateResult, svg } from "lit";
import type { Side } from "../engine/report.ts";
import { type Box, type Edge, type EdgeKind, type Folded, linkKind, width } from "./fold.ts";
import { caption, type Layout, type Point } from "./layout.ts";

export const KIND_NAMES: Record<EdgeKind, string> = {
  kept: "kept",
  removed: "before only",
  added: "after only",
  changed: "partly changed",
  expected: "expected, never there",
};
const SIGNS: Record<EdgeKind, string> = {
  kept: "",
  removed: "−",
  added: "+",
  changed: "±",
  expected: "?",
};

/** The ids of the boxes and edges that stand out, while the rest is dimmed. */
export type Lit = Set<string> | undefined;

export interface Scene {
  folded: Folded;
  layout: Layout;
  lit: Lit;
  /** The one item that the Tab key stops at. */
  current: string;
}

const classes = (...names: (string | false | null | undefined)[]): string =>
  names.filter(Boolean).join(" ");
const dimming = (lit: Lit, id: string) => lit && (lit.has(id) ? "lit" : "dim");

export const arrowheads = svg`<defs>${[
  "kept",
  "removed",
  "added",
  "changed",
  "expected",
  "missing",
  "unexpected",
].map(
  (
    kind,
  ) => svg`<marker id="to-${kind}" class=${kind} viewBox="0 0 8 8" refX="7.5" refY="4" markerWidth="7" markerHeight="7"
    markerUnits="userSpaceOnUse" orient="auto"><path d="M0 .5 8 4 0 7.5z"/></marker>`,
)}</defs>`;

export function count(edge: Edge, side: Side | undefined): string {
  const [before, after] = [width(edge, "before"), width(edge, "after")];
  if (!side && before > 0 && after > 0 && before !== after) return `${before}→${after}`;
  const number = side ? width(edge, side) : Math.max(before, after);
  return number > 1 ? `×${number}` : "";
}

function describeEdge(edge: Edge, { boxes }: Folded): string {
  const [from, to] = [edge.from, edge.to].map((id) => boxes[Number(id)]?.label);
  return `${from} to ${to}: ${KIND_NAMES[edge.kind]}${edge.fault ? `, ${edge.fault}, breaks the spec` : ""}${edge.loops ? ", in a loop" : ""}`;
}

function drawEdge(edge: Edge, scene: Scene, side: Side | undefined): SVGTemplateResult {
  const path = scene.layout.edges.get(edge.id)?.path;
  return svg`<g class=${classes("edge", edge.kind, edge.fault, edge.loops && "loops", dimming(scene.lit, edge.id))} data-id=${edge.id} role="button"
      tabindex=${scene.current === edge.id && side !== "after" ? 0 : -1} aria-label=${describeEdge(edge, scene.folded)}>
    <path class="halo" d=${path}/><path class="line" d=${path} marker-end="url(#to-${edge.loops ? "unexpected" : (edge.fault ?? edge.kind)})"/>
  </g>`;
}

/** Lit edges, and then the last ones, have first choice of a place. A tag with none free is left out. */
function drawTags(edges: Edge[], scene: Scene, side: Side | undefined): SVGTemplateResult[] {
  const taken: (Point & { half: number })[] = [];
  const isLit = ({ id }: Edge) => Number(scene.lit?.has(id) ?? false);
  return edges
    .toSorted((a, b) => isLit(a) - isLit(b))
    .reverse()
    .flatMap((edge) => {
      const text = [
        SIGNS[edge.kind] || (edge.fault && "!"),
        edge.loops && "loop",
        count(edge, side),
      ]
        .filter(Boolean)
        .join(" ");
      const half = text.length * 3 + (edge.kind === "kept" && !edge.fault && !edge.loops ? 0.5 : 3);
      const isFree = ({ x, y }: Point) =>
        taken.every(
          (other) => Math.abs(other.x - x) > other.half + half + 1 || Math.abs(other.y - y) > 12,
        );
      const spot = text && scene.layout.edges.get(edge.id)?.spots.find(isFree);
      if (!spot) return [];
      taken.push({ ...spot, half });
      return svg`<g class=${classes("tag", edge.kind, edge.loops ? "unexpected" : edge.fault, dimming(scene.lit, edge.id))} transform="translate(${spot.x.toFixed(1)} ${spot.y.toFixed(1)})" aria-hidden="true">
      <rect x=${-half} y="-5.5" width=${half * 2} height="11" rx="5.5"/><text>${text}</text>
    </g>`;
    });
}

/** `kept`, `removed` or `added`, by which sides have a flag. Undefined if neither does. */
export function presence(
  box: Box,
  flag: "present" | "source" | "sink",
  side: Side | undefined,
): EdgeKind | undefined {
  const before = box.members.some((node) => node[flag].before);
  const after = box.members.some((node) => node[flag].after);
  if (side && !(side === "before" ? before : after)) return undefined;
  return before ? (after ? "kept" : "removed") : after ? "added" : undefined;
}

function drawBox(box: Box, scene: Scene, side: Side | undefined): SVGTemplateResult {
  const { x = 0, y = 0, width: w = 0, height: h = 0 } = scene.layout.boxes.get(box.id) ?? {};
  const isDrop = box.members.some((node) => node.drop);
  const [state, source, sink] = [
    presence(box, "present", undefined) ?? "expected",
    presence(box, "source", side),
    !isDrop && presence(box, "sink", side),
  ];
  const isFaulty = box.members.some((node) => node.faultyIngress);
  const hidden = box.inner.some((link) => link.breaks)
    ? "!"
    : box.inner.some((link) => linkKind(link) !== "kept") && "±";
  const roles = [
    box.kind !== "node" && "folded",
    source && `ingress${isFaulty ? " at fault" : ""}`,
    sink && "egress",
    state !== "kept" && KIND_NAMES[state],
  ];
  const [left, right, top] = [-w / 2, w / 2, -h / 2];
  return svg`<g class=${classes("box", box.kind, state, isDrop && "drop", dimming(scene.lit, box.id))} transform="translate(${x} ${y})" data-id=${box.id}
      role="button" tabindex=${scene.current === box.id && side !== "after" ? 0 : -1} aria-label=${[box.label, ...roles].filter(Boolean).join(", ")}>
    ${box.kind === "group" || box.kind === "alike" ? svg`<rect x=${left + 3} y=${top - 3} width=${w} height=${h} rx="4"/>` : nothing}
    ${isDrop ? svg`<path class="shape" d="M${left + 7} ${top}H${right - 7}l7 7v${h - 14}l-7 7H${left + 7}l-7 -7v${14 - h}z"/>` : svg`<rect class="shape" x=${left} y=${top} width=${w} height=${h} rx="4"/>`}
    <text>${caption(box)}</text>
    ${source ? svg`<path class=${classes("end", source, isFaulty && "faulty")} d="M${left - 11} -6l9 6-9 6z"/>` : nothing}
    ${sink ? svg`<circle class=${classes("end", sink)} cx=${right} cy=${top} r="4.5"/>` : nothing}
    ${sink && sink !== "kept" ? svg`<text class=${classes("sign", sink)} x=${right + 10} y=${top - 3}>${SIGNS[sink]}</text>` : nothing}
    ${source && source !== "kept" ? svg`<text class=${classes("sign", source)} x=${left - 8} y="-12">${SIGNS[source]}</text>` : nothing}
    ${hidden ? svg`<text class=${classes("sign", hidden === "!" && "unexpected")} x=${left + 4} y=${top - 8}>${hidden}</text>` : nothing}
  </g>`;
}

/** Both sides overlaid, or just one. What the spec expects and neither has is drawn with the after side. */
export function drawScene(scene: Scene, side?: Side): SVGTemplateResult {
  const isShown = (before: boolean, after: boolean) =>
    !side || (side === "before" ? before : after || !before);
  const edges = scene.folded.edges.filter((edge) =>
    isShown(width(edge, "before") > 0, width(edge, "after") > 0),
  );
  const rank = (edge: Edge) => (edge.loops ? 3 : edge.fault ? 2 : Number(edge.kind !== "kept"));
  edges.sort((a, b) => rank(a) - rank(b));
  const boxes = scene.folded.boxes.filter((box) =>
    isShown(!!presence(box, "present", "before"), !!presence(box, "present", "after")),
  );
  return svg`${edges.map((edge) => drawEdge(edge, scene, side))}${drawTags(edges, scene, side)}${boxes.map((box) => drawBox(box, scene, side))}`;
}
