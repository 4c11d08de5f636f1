/** The key to a graph's marks, drawn with the graph's own styles. */

import { nothing, type SVGTemplateResult, svg } from "lit";
import { KIND_NAMES } from "./draw.ts";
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
export function legend({ edges }: Folded): LegendEntry[] {
  const kinds = (Object.keys(KIND_NAMES) as EdgeKind[]).filter((kind) =>
    edges.some((edge) => edge.kind === kind && !edge.fault),
  );
  const faults = (["missing", "unexpected"] as const).flatMap((fault) => {
    const kind = edges.find((edge) => edge.fault === fault)?.kind;
    return kind ? [{ label: `${fault}: breaks the spec`, mark: line(kind, fault) }] : [];
  });
  return [
    ...faults,
    ...kinds.map((kind) => ({ label: KIND_NAMES[kind], mark: line(kind) })),
    { label: "ingress", mark: svg`<path class="end kept" d="M14 1l9 6-9 6z"/>` },
    { label: "egress", mark: svg`<circle class="end kept" cx="19" cy="7" r="4.5"/>` },
  ];
}
