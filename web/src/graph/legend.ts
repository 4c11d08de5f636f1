/** The key to a graph's marks, drawn with the graph's own styles. */

import { nothing, type SVGTemplateResult, svg } from "lit";
import { count, KIND_NAMES, presence } from "./draw.ts";
import type { EdgeKind, Folded } from "./fold.ts";

export interface LegendEntry {
  label: string;
  /** Fits 26 by 14. */
  mark: SVGTemplateResult;
}

function line(kind: EdgeKind, fault = ""): SVGTemplateResult {
  return svg`<g class="edge ${kind} ${fault}">${fault ? svg`<path class="halo" d="M3 7h20"/>` : nothing}<path class="line" d="M1 7h24"/></g>`;
}

/** Only the marks that occur. */
export function legend({ boxes, edges }: Folded): LegendEntry[] {
  const kinds = (Object.keys(KIND_NAMES) as EdgeKind[]).filter((kind) =>
    edges.some((edge) => edge.kind === kind && !edge.fault),
  );
  const faults = (["missing", "unexpected"] as const).flatMap((fault) => {
    const kind = edges.find((edge) => edge.fault === fault)?.kind;
    return kind ? [{ label: `${fault}: breaks the spec`, mark: line(kind, fault) }] : [];
  });
  const counts = edges.map((edge) => count(edge, undefined));
  const tag = (sample: string | undefined, label: string): LegendEntry[] =>
    sample
      ? [{ label, mark: svg`<g class="tag kept"><text x="13" y="7">${sample}</text></g>` }]
      : [];
  const parallel = counts.some((text) => text.startsWith("×"));
  const stacked = boxes.some(({ kind }) => kind === "group" || kind === "alike");
  const many = [parallel && "parallel links", stacked && "devices folded"].filter(Boolean);
  const ends = (
    flag: "source" | "sink",
    name: string,
    shape: (kind: string) => SVGTemplateResult,
  ) =>
    (["kept", "removed", "added"] as const)
      .filter((kind) =>
        boxes.some((box) => presence(box, flag, undefined) === kind && !box.members[0]?.drop),
      )
      .map((kind) => ({
        label: kind === "kept" ? name : `${name} ${KIND_NAMES[kind]}`,
        mark: shape(kind),
      }));
  const triangle = (kind: string) => svg`<path class="end ${kind}" d="M14 1l9 6-9 6z"/>`;
  const isBlamed = boxes.some(({ members }) => members.some((node) => node.faultyIngress));
  return [
    ...faults,
    ...(edges.some(({ loops }) => loops)
      ? [
          {
            label: "loop",
            mark: svg`<g class="edge loops"><path class="line" d="M3 4q10-5 20 0M3 10q10 5 20 0"/></g>`,
          },
        ]
      : []),
    ...kinds.map((kind) => ({ label: KIND_NAMES[kind], mark: line(kind) })),
    ...tag(many.length > 0 ? "×n" : undefined, many.join(", or ")),
    ...tag(counts.some((text) => text.includes("→")) ? "m→n" : undefined, "links before and after"),
    ...ends("source", "ingress", triangle),
    ...(isBlamed ? [{ label: "ingress at fault", mark: triangle("faulty") }] : []),
    ...ends("sink", "egress", (kind) => svg`<circle class="end ${kind}" cx="19" cy="7" r="4.5"/>`),
  ];
}
