/** What helps a newcomer: the examples, the strip that tells an example's story, and the cheat sheet. */

import { html, nothing, type TemplateResult } from "lit";
import { COOKBOOK, EXAMPLES, type Example, PAPER } from "../model/examples.ts";
import { memory } from "../model/memory.ts";
import type { Workbench } from "../model/workbench.ts";
import type { Dialog } from "./dialog.ts";

export function story(bench: Workbench): TemplateResult | typeof nothing {
  const { example } = bench;
  if (!example) return nothing;
  const version = (each: Example) =>
    html`<button class="toggle" aria-pressed=${each === example} @click=${() => bench.openExample(each)}>${each.version}</button>`;
  return html`<div class="story"><b>Example: ${example.title}</b>
    <span class="cluster" role="group" aria-label="Version of the change">${EXAMPLES.filter(({ title }) => title === example.title).map(version)}</span>
    <span>${example.story}</span></div>`;
}

export function openExamples(dialog: Dialog, bench: Workbench): void {
  const choice = (label: string, text: string, open: () => unknown) => {
    const choose = () => {
      dialog.close();
      open();
    };
    return html`<button class="row" @click=${choose}><b class="lead">${label}</b><span class="muted">${text}</span></button>`;
  };
  const own = memory.own();
  const recipes = COOKBOOK.filter(({ id }) => !id.endsWith("-faulty"));
  dialog.open(
    "Examples",
    () => html`
    <div><h3>The paper’s change, which took four tries and three weeks</h3>
      ${PAPER.map((each) => choice(each.version, each.story.replace(/^.*?\. /, ""), () => bench.openExample(each)))}</div>
    <div><h3>Cookbook</h3>
      ${recipes.map((each) => choice(each.title, /^\/\/ (.*)/.exec(each.spec)?.[1] ?? "", () => bench.openExample(each)))}</div>
    ${own ? choice("Your own spec", "as you last edited it", () => bench.open(own)) : nothing}`,
  );
}

const SHEET: [string, string][] = [
  ["intent change := a, b", "what the change is for; all else must stay"],
  ['drain("r1")   add("r1", "r2")', "traffic leaves, or joins, a router or a link"],
  ['via("r1")   block   ignore', "delivered through it; not delivered; not checked"],
  ["keep(2)   stretch(1)", "at least two paths; at most one hop longer"],
  ['… from ("r1") for (dstPort == 22)', "an item for some ingresses or traffic"],
  ['"r1"   .   drop', "a location, any one hop, a drop"],
  ['where(group == "core")', "locations by their attributes"],
  ["a b   a | b   a*   [^a]", "in a row, either, repeated, any hop but"],
  ["zone : preserve", "paths in the zone stay as they are"],
  ["zone : any(p)", "they become at least one path of p"],
  ["zone : add(p)   remove(p)", "all of p appear, or disappear"],
  ["zone : replace(p, q)   drop", "p becomes all of q; the zone becomes a drop"],
  ["{ a; b }", "a for the start of a path, b for its rest"],
  ["a else b", "b for the paths outside a’s zone"],
  ["(qos == 46) -> a otherwise b", "in a pspec: a spec for some of the traffic"],
  ["j   k", "keys: the next and the previous flow class"],
  ["Ctrl+Space", "key: complete a name"],
];

export function openHelp(dialog: Dialog): void {
  dialog.open(
    "How Rela works",
    () => html`
    <p>Give Rela the forwarding paths of every flow before and after a change, and write what should change. It proves that exactly that happened, or shows the flows that break it. Everything runs in this browser.</p>
    <dl class="sheet-list">${SHEET.map(([code, meaning]) => html`<dt class="mono">${code}</dt><dd>${meaning}</dd>`)}</dl>
    <p class="muted">Rela implements “Relational Network Verification” (Xu et al., SIGCOMM 2024).</p>`,
  );
}
