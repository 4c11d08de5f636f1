/** The class on show: its graph, and why it has its status. */

import { html, nothing, type TemplateResult } from "lit";
import type { ClassDetail } from "../engine/protocol.ts";
import type { Annotate, GraphView } from "../graph/view.ts";
import { number, trafficKey } from "../words.ts";
import { STATUS_MARKS } from "./classes.ts";
import { menu } from "./menu.ts";
import { lonePaths, reasons } from "./reasons.ts";
import { type RoutesContext, routesOfClass, routesOfNode } from "./routes.ts";

export interface DetailContext extends RoutesContext {
  graph: GraphView;
  isReadOnly: boolean;
}

function title({ bench }: DetailContext, detail: ClassDetail): TemplateResult {
  const { triage, checker } = bench;
  const { position, page } = triage;
  const [sign, tone] = STATUS_MARKS[detail.status];
  const [key, ...otherKeys] = detail.traffic;
  const traffic = detail.routes?.pieces ?? (key && trafficKey(key));
  const place = `${otherKeys.length > 0 ? `and ${number(otherKeys.length)} more, ` : ""}${detail.file} #${detail.index}`;
  return html`<div class="bar title">${checker.look ? html`<h2>To</h2>` : html`<h2 class=${tone}>${sign} ${detail.status}</h2>`}
    <span class="grow clip" title=${traffic ?? ""}><b class="mono">${traffic}</b> ${detail.routes ? nothing : html`<span class="muted">${place}</span>`}</span>
    <span class="muted">${number(position + 1)} of ${number(page.total)}</span>
    <span class="cluster">
      <button aria-label="Previous class" title="Previous class (k)" ?disabled=${position === 0} @click=${() => triage.step(-1)}>↑ <kbd>k</kbd></button>
      <button aria-label="Next class" title="Next class (j)" ?disabled=${position + 1 >= page.total} @click=${() => triage.step(1)}>↓ <kbd>j</kbd></button>
    </span></div>`;
}

export function picture(
  context: DetailContext,
  detail: ClassDetail,
  extraControls: TemplateResult,
): TemplateResult {
  const { bench, graph, isReadOnly } = context;
  const annotate: Annotate = (item, isPinned) => {
    const routes = "id" in item && detail.routes?.nodes.find(({ node }) => node === item.id);
    const offer = isPinned
      ? menu(bench, detail, item)
      : html`<p class="muted">Click for its menu.</p>`;
    return html`${routes ? routesOfNode(context, routes) : nothing}${isReadOnly ? nothing : offer}`;
  };
  graph.show(detail.graph);
  return html`<div class="pane picture">${title(context, detail)}${graph.render(extraControls, annotate)}</div>`;
}

export function why(context: DetailContext, detail: ClassDetail): TemplateResult {
  const { bench, graph } = context;
  const routes = routesOfClass(context, detail, graph.ingress);
  return html`<div class="pane why"><div class="scroll reasons" role="group" aria-label="Reasons" tabindex="0">
    ${bench.checker.look ? lonePaths(graph, detail, routes) : reasons(graph, detail, routes)}</div></div>`;
}
