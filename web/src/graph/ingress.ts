/** The choice of the one ingress whose paths are drawn. */

import { html, nothing, type TemplateResult } from "lit";
import type { GraphNode, PathGraph } from "../engine/protocol.ts";
import { number } from "../words.ts";

export const ingresses = ({ nodes }: PathGraph): GraphNode[] =>
  nodes.filter(({ source }) => source.before || source.after);

/** Those at fault come first. "" stands for all. */
export function ingressChoice(
  graph: PathGraph,
  chosen: string,
  choose: (ingress: string) => void,
): TemplateResult | typeof nothing {
  const all = ingresses(graph).sort((a, b) => Number(b.faultyIngress) - Number(a.faultyIngress));
  if (all.length < 2) return nothing;
  return html`<select aria-label="Ingress to draw" @change=${(event: Event) => choose((event.target as HTMLSelectElement).value)}>
    <option value="" .selected=${chosen === ""}>From all ${number(all.length)}</option>
    ${all.map(({ id, faultyIngress }) => html`<option value=${id} .selected=${id === chosen}>From ${id}${faultyIngress ? " ✕" : ""}</option>`)}
  </select>`;
}
