/** The Examples dialog. */

import { html, nothing } from "lit";
import { COOKBOOK, LAB, PAPER } from "../model/examples.ts";
import { memory } from "../model/memory.ts";
import type { Workbench } from "../model/workbench.ts";
import type { Dialog } from "./dialog.ts";
import { prose } from "./prose.ts";

export function openExamples(dialog: Dialog, bench: Workbench): void {
  const choice = (label: string, text: string, open: () => unknown) => {
    const choose = () => {
      dialog.close();
      open();
    };
    return html`<button class="row" @click=${choose}><b class="lead">${label}</b><span class="muted">${prose(text)}</span></button>`;
  };
  const own = memory.own();
  const recipes = COOKBOOK.filter(({ id }) => !id.endsWith("-faulty"));
  dialog.open(
    "Examples",
    () => html`
    <div><h3>Draining a router, from the tables of a lab</h3>
      ${LAB.map((each) => choice(each.version, each.story, () => bench.openExample(each)))}</div>
    <div><h3>The paper’s change, which took four tries and three weeks</h3>
      ${PAPER.map((each) => choice(each.version, each.story.replace(/^.*?\. /, ""), () => bench.openExample(each)))}</div>
    <div><h3>Cookbook</h3>
      ${recipes.map((each) => choice(each.title, /^\/\/ (.*)/.exec(each.spec)?.[1] ?? "", () => bench.openExample(each)))}</div>
    ${own ? choice("Your own spec", "as you last edited it", () => bench.replaceBy(own)) : nothing}`,
  );
}
