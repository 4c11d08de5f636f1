/** One snapshot alone: what stands in the place of the verdict and of the findings. */

import { html, type TemplateResult } from "lit";
import type { Input } from "../engine/types.ts";
import type { Look } from "../model/checker.ts";
import { opposite } from "../model/lots.ts";
import { classes, counted, sentence } from "../words.ts";
import { problemRows } from "./findings.ts";
import { prose } from "./prose.ts";

export function lookBanner({ summary }: Look, inputs: readonly Input[]): TemplateResult {
  const side = inputs.find((input) => input.role === "snapshot")?.side;
  const text = side
    ? `This is the snapshot from ${side} the change; the one from ${opposite(side)} it is missing`
    : "This is one snapshot; a check needs one from before the change and one from after";
  const unread = new Set(summary.errors.map(({ file }) => file)).size;
  return html`<div class="verdict neutral">
    <p role="status"><b class="word">No verdict</b> <span class="headline">${text}</span></p>
    <p class="more"><span>${classes(summary.classes.total)}</span>${unread > 0 ? html`<b class="fail">${counted(unread, "file")} not read</b>` : ""}</p>
  </div>`;
}

export function lookNotes({ summary, warnings }: Look): TemplateResult {
  return html`<ul class="findings">
    ${problemRows(summary.errors)}
    <li class="note">Type an address to see its paths, and point at a router for its route. Drop the other snapshot for a verdict.</li>
    ${warnings.map(({ message, help }) => html`<li class="note"><b class="inconclusive">⚠</b> ${prose(sentence(message))} <span class="muted">${prose(sentence(help))}</span></li>`)}
  </ul>`;
}
