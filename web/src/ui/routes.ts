/** From a path back to the routers' own words: each node's route before and after, and its place. */

import { html, nothing, type TemplateResult } from "lit";
import type { ClassDetail } from "../engine/protocol.ts";
import type { NodeRoutes, RouteUsed, Side } from "../engine/report.ts";
import { reached } from "../graph/reach.ts";
import type { Workbench } from "../model/workbench.ts";
import { number } from "../words.ts";
import type { Dialog } from "./dialog.ts";

const LISTED_NODES = 6;
/** More ingresses at fault than this say less than the routers where their paths part. */
const FEW_INGRESSES = 2;
const CONTEXT_LINES = 5;
const MAX_OPENED_BYTES = 64 << 20;

export interface RoutesContext {
  bench: Workbench;
  dialog: Dialog;
}

async function showLine(dialog: Dialog, name: string, file: Blob, line: number): Promise<void> {
  const text = await file.text();
  const byFeeds = text.split("\n");
  // As the engine counts: a carriage return ends a line only where line feeds are rare.
  const byReturns = text.split("\r");
  const lines = byReturns.length - 1 > 4 * (byFeeds.length - 1) ? byReturns : byFeeds;
  const first = Math.max(1, line - CONTEXT_LINES);
  const shown = lines.slice(first - 1, line + CONTEXT_LINES).map((each, i) => {
    const row = `${String(first + i).padStart(6)}  ${each.slice(0, 400).replace(/[^\P{Cc}\t]/gu, "")}\n`;
    return first + i === line ? html`<mark>${row}</mark>` : row;
  });
  dialog.open(name, () => html`<pre class="mono lines" tabindex="0">${shown}</pre>`, true);
}

function place({ bench, dialog }: RoutesContext, { file, line }: RouteUsed, side: Side): unknown {
  if (line === null) return html`<span class="muted">from an interface’s address</span>`;
  const namesakes = bench.inputs.filter(({ name }) => name === file);
  const input = namesakes.find((each) => each.side === side) ?? namesakes[0];
  const isPlain = input?.seekable && !input.origin.member && input.size <= MAX_OPENED_BYTES;
  const content = isPlain && input.file;
  if (!(content instanceof Blob)) return html`<span class="muted">${file}:${line}</span>`;
  const open = () => showLine(dialog, file, content, line).catch((error) => bench.complain(error));
  return html`<button class="link place" title="Show this line of the capture" @click=${open}>${file}:${line}</button>`;
}

export function routesOfNode(context: RoutesContext, routes: NodeRoutes): TemplateResult {
  const isLone = context.bench.checker.look !== undefined;
  const row = (side: Side) => {
    const route = routes[side];
    return html`<dt>${isLone ? "route" : side}</dt>
      <dd>${route ? html`<code>${route.text}</code> ${place(context, route, side)}` : "no route"}</dd>`;
  };
  return html`<dl class="routes">${row("before")}${isLone ? nothing : row("after")}</dl>`;
}

/** The routes that explain a class: of the ingresses at fault, and where their paths part. */
export function routesOfClass(
  context: RoutesContext,
  { routes, graph, ingress: atFault }: ClassDetail,
  chosenIngress: string,
): TemplateResult | typeof nothing {
  if (!routes) return nothing;
  const byName = new Map(routes.nodes.map((each) => [each.node, each]));
  // At group granularity, the graph does not go by the routers' names.
  const starts = (chosenIngress ? [chosenIngress] : atFault).filter((name) => byName.has(name));
  const names = starts.length > 0 ? reached(graph.links, starts) : byName.keys();
  const onward = [...names].flatMap((name) => byName.get(name) ?? []);
  const leading = starts.length <= FEW_INGRESSES ? starts : [];
  const telling = onward.filter(({ node, parts }) => parts || leading.includes(node));
  const all = onward.some(({ parts }) => parts) ? telling : onward;
  const role = ({ node, parts }: NodeRoutes) =>
    parts ? "The paths part at" : atFault.includes(node) ? "The ingress at fault," : "At";
  return html`<div class="partings" role="group" aria-label="Routes">
    ${all.slice(0, LISTED_NODES).map((each) => html`<p>${role(each)} <b class="mono">${each.node}</b><span class="muted">, for ${routes.address}</span></p>${routesOfNode(context, each)}`)}
    ${all.length > LISTED_NODES ? html`<p class="muted">And ${number(all.length - LISTED_NODES)} more. Point at a router in the graph for its routes.</p>` : nothing}
  </div>`;
}
