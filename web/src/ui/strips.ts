/** The lines above the verdict: an example's story, where a shared class is from, and notices. */

import { html, nothing, type TemplateResult } from "lit";
import { EXAMPLES, type Example } from "../model/examples.ts";
import type { Workbench } from "../model/workbench.ts";
import type { Excerpt } from "../share/workspace.ts";
import { classes, number } from "../words.ts";
import { prose } from "./prose.ts";

function story(bench: Workbench, example: Example): TemplateResult {
  const version = (each: Example) =>
    html`<button class="toggle" aria-pressed=${each === example} @click=${() => bench.openExample(each)}>${each.version}</button>`;
  return html`<div class="story"><b>Example: ${example.title}</b>
    <span class="cluster" role="group" aria-label="Version of the change">${EXAMPLES.filter(({ title }) => title === example.title).map(version)}</span>
    <span>${prose(example.story)}</span></div>`;
}

function origin({ verdict, total, failed, caveats }: Excerpt): TemplateResult {
  const whole = {
    fail: `failed: ${number(failed)} broke the spec`,
    pass: caveats.length > 0 ? `passed, but it ${caveats.join(" and ")}` : "passed",
    inconclusive: "was inconclusive",
  }[verdict];
  return html`<p class="notice excerpt"><span><b>This is 1 of ${classes(total)}.</b> When it was shared, the whole check ${whole}.</span></p>`;
}

export function strips(bench: Workbench): TemplateResult {
  const { example, excerpt, notice } = bench;
  return html`${example ? story(bench, example) : nothing}${excerpt ? origin(excerpt) : nothing}
    ${
      notice
        ? html`<div class="notice ${notice.isError ? "error" : ""}" role="alert"><span>${prose(notice.text)}</span>
          ${notice.action ? html`<button class="link" @click=${notice.action.run}>${notice.action.label}</button>` : nothing}
          <span class="grow"></span><button class="quiet" aria-label="Dismiss" @click=${() => bench.tell(undefined)}>✕</button></div>`
        : nothing
    }`;
}
