/** What a box or an edge stands for: a node's attributes, or the interfaces of parallel links. */

import { html, nothing, type TemplateResult } from "lit";
import type { GraphLink } from "../engine/protocol.ts";
import { KIND_NAMES } from "./draw.ts";
import { type Box, type Edge, linkKind } from "./fold.ts";

const LISTED = 60;

function interfaces({ before, after }: GraphLink): TemplateResult[] {
  return [...new Set([...(before ?? []), ...(after ?? [])])].map((name) => {
    const [kind, sign] = !after?.includes(name)
      ? ["removed", "− "]
      : before?.includes(name)
        ? ["kept", ""]
        : ["added", "+ "];
    return html`<li class=${kind}>${sign}${name}</li>`;
  });
}

export function inspectEdge({ links }: Edge): TemplateResult {
  const entry = (link: GraphLink) => html`
    <p><b class="mono">${link.from} → ${link.to}</b><br />${KIND_NAMES[linkKind(link)]}${link.loops ? ", in a loop" : nothing}${link.breaks ? html`, <b>breaks the spec</b>` : nothing}</p>
    <ul class="mono">${interfaces(link)}</ul>`;
  return html`${links.slice(0, LISTED).map(entry)}${links.length > LISTED ? html`<p>and ${links.length - LISTED} more</p>` : nothing}`;
}

export function inspectBox({ kind, label, members }: Box): TemplateResult {
  if (kind !== "node") {
    return html`<p><b class="mono">${label}</b>${kind === "alike" ? `: ${members.length} that forward alike` : nothing}<br />Click, or press Enter, to unfold.</p>
      <ul class="mono">${members.slice(0, LISTED).map(({ id }) => html`<li>${id}</li>`)}</ul>`;
  }
  const [node] = members;
  const sides = (name: string, { before, after } = { before: false, after: false }) =>
    before === after ? [] : [[name, before ? "before only" : "after only"]];
  const rows = [
    ...(node?.attributes ?? []),
    ...sides("on a path", node?.present),
    ...sides("ingress", node?.source),
    ...sides("egress", node?.drop ? undefined : node?.sink),
  ];
  return html`<p><b class="mono">${label}</b></p>${rows.length > 0 ? html`<dl>${rows.map(([name, value]) => html`<dt>${name}</dt><dd>${value}</dd>`)}</dl>` : nothing}`;
}
