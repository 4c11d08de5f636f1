/** What the change did, worst first. Choosing an outcome filters the classes. */

import { html, nothing, type TemplateResult } from "lit";
import type { ClassPlace, Outcome } from "../engine/report.ts";
import { draftIntent, expectOutcome } from "../model/expect.ts";
import type { Workbench } from "../model/workbench.ts";
import { classes } from "../words.ts";
import type { Dialog } from "./dialog.ts";

export interface OutcomesContext {
  bench: Workbench;
  dialog: Dialog;
  isReadOnly: boolean;
}

export function openClass(bench: Workbench, place: ClassPlace): void {
  bench.triage.setFilter({
    place,
    status: undefined,
    outcome: undefined,
    spec: undefined,
    search: undefined,
  });
}

function askForReason({ bench, dialog }: OutcomesContext, { id, text }: Outcome): void {
  const submit = (event: SubmitEvent) => {
    event.preventDefault();
    const reason = String(new FormData(event.target as HTMLFormElement).get("reason")).trim();
    if (!reason) return dialog.say("Give a reason.");
    dialog.close();
    void expectOutcome(bench, id, reason);
  };
  // A sandboxed frame submits no form, so the button and Enter raise the event themselves.
  const raise = (event: Event) => {
    if (event instanceof KeyboardEvent && event.key !== "Enter") return;
    event.preventDefault();
    (event.target as Element).closest("form")?.dispatchEvent(new SubmitEvent("submit"));
  };
  dialog.open(
    "Expect a drop or a loop",
    () => html`<form class="reason" @submit=${submit}>
      <p><b class="fail">${text}.</b></p>
      <p>The reason goes into the spec, and the verdict will say that harm is excused.</p>
      <label>Why is this meant? <input type="text" name="reason" autofocus autocomplete="off" @keydown=${raise}></label>
      <button type="button" class="primary" @click=${raise}>Expect it</button>
    </form>`,
  );
}

function outcome(context: OutcomesContext, item: Outcome, isExcused: boolean): TemplateResult {
  const { bench, isReadOnly } = context;
  const { id, text, detail, exception, isHarm } = item;
  const isChosen = bench.triage.filter.outcome === id;
  const choose = () =>
    bench.triage.setFilter({
      outcome: isChosen ? undefined : id,
      spec: undefined,
      search: undefined,
      status: isExcused ? undefined : "failed",
    });
  const expect = () => (isHarm ? askForReason(context, item) : expectOutcome(bench, id));
  const lead = exception ? text.slice(0, -exception.text.length) : text;
  return html`<li class="outcome ${isHarm ? "harm" : ""} ${isExcused ? "excused" : ""}">
    <button class="row" aria-pressed=${isChosen} @click=${choose}>
      <span class="grow"><b>${isExcused ? "Excused: " : nothing}${lead}${exception ? html`<mark>${exception.text}</mark>` : nothing}</b>
        <span class="muted">${classes(item.classes)}${detail && "; "}${detail}</span></span>
    </button>
    <span class="choices">
      ${isReadOnly || isExcused ? nothing : html`<button ?disabled=${!bench.checker.results} title="Add to the spec that this is meant" @click=${expect}>Expect this</button>`}
      ${exception ? html`<button class="link" @click=${() => openClass(bench, exception.example)}>Show the exception</button>` : nothing}
    </span>
  </li>`;
}

export const outcomeList = (
  context: OutcomesContext,
  outcomes: Outcome[],
  areExcused = false,
): TemplateResult[] => outcomes.map((item) => outcome(context, item, areExcused));

export function draftButton({ bench, isReadOnly }: OutcomesContext): unknown {
  if (isReadOnly) return nothing;
  return html`<button ?disabled=${!bench.checker.results} title="Replace the spec by an intent that explains the change, and excuses no harm" @click=${() => draftIntent(bench)}>Draft an intent</button>`;
}
