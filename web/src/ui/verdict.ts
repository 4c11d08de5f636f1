/** The banner: the verdict, or why there is none and what to do about that. */

import { html, nothing, type TemplateResult } from "lit";
import type { Summary } from "../engine/report.ts";
import type { Progress } from "../engine/types.ts";
import type { Workbench } from "../model/workbench.ts";
import { advice, bytes, classes, counted, number, problem, sentence } from "../words.ts";
import { prose } from "./prose.ts";

const WORDS = { pass: "✓ Pass", fail: "✕ Fail", inconclusive: "? Inconclusive" };

interface Banner {
  tone: string;
  word: string;
  text: string;
  more?: unknown;
  action?: [label: string, run: () => void];
}

/** A pass with caveats is not plain green. */
function concluded({ verdict, headline, caveats, errors: [error] }: Summary): Banner {
  const text = headline.charAt(0).toUpperCase() + headline.slice(1);
  if (caveats.length > 0) return { tone: "inconclusive", word: "⚠ Pass", text };
  const isUnread = verdict === "inconclusive" && error;
  return { tone: verdict, word: WORDS[verdict], text: isUnread ? problem(error) : text };
}

function tallies({ classes: counts, warnings, errors }: Summary): TemplateResult {
  const statuses = (["failed", "undecided", "unchecked", "passed"] as const).filter(
    (status) => counts[status] > 0,
  );
  return html`${statuses.map((status) => html`<span>${number(counts[status])} ${status}</span>`)}
    ${errors.length > 0 ? html`<b class="fail">${counted(errors.length, "file")} not read</b>` : nothing}
    ${warnings.length > 0 ? html`<b class="inconclusive">⚠ ${counted(warnings.length, "warning")}</b>` : nothing}`;
}

function working(progress: Progress | undefined): Pick<Banner, "text" | "more"> {
  if (!progress) return { text: "" };
  const { phase, totalBytes, violations, fraction, secondsLeft } = progress;
  const left =
    secondsLeft !== null &&
    (secondsLeft < 90
      ? `${Math.ceil(secondsLeft)} s left`
      : `${Math.round(secondsLeft / 60)} min left`);
  const facts = [
    phase === "reading" && `${bytes(progress.bytes)} of ${bytes(totalBytes)}`,
    classes(progress.classes),
    `${counted(violations, "violation")} so far`,
    left,
  ];
  return {
    text: "",
    more: html`${facts.map((fact) => (fact ? html`<span>${fact}</span>` : nothing))}<progress aria-label="Progress" .value=${fraction}></progress>`,
  };
}

function banner(bench: Workbench, showSpec: () => void): Banner {
  const { state } = bench.checker;
  const again = (label: string): Banner["action"] => [label, () => bench.recheck()];
  const none = { tone: "neutral", word: "No verdict" };
  switch (state.status) {
    case "done":
      return { ...concluded(state.summary), more: tallies(state.summary) };
    case "running":
      return {
        tone: "neutral",
        word: "Checking…",
        ...working(state.progress),
        action: ["Cancel", () => bench.checker.cancel()],
      };
    case "refused": {
      const { span, message, code } = state.diagnostic;
      const word = code === "locations" ? "Bad locations" : "Spec refused";
      return {
        tone: "inconclusive",
        word,
        text: sentence(message).replace(/\.$/, ""),
        more: html`<span>${prose(advice(state.diagnostic))}</span>`,
        action: span && [`Line ${span.line}`, showSpec],
      };
    }
    case "crashed":
      return {
        ...none,
        text: "A worker crashed or ran out of memory",
        more: `Try again, or with fewer files or the command. (${state.message})`,
        action: again("Check again"),
      };
    case "blocked":
      return { ...none, tone: "inconclusive", text: state.message };
    case "unopened":
      return { ...none, tone: "inconclusive", text: state.message, action: again("Dismiss") };
    case "cancelled":
      return { ...none, text: "The check was cancelled", action: again("Check again") };
    case "held":
      return {
        ...none,
        text: "The last check of this spec did not finish, so it was not started again",
        action: again("Check anyway"),
      };
    case "empty":
      return { ...none, text: "Add the paths from before and after the change" };
  }
}

export function verdict(bench: Workbench, showSpec: () => void): TemplateResult {
  const { tone, word, text, more, action } = banner(bench, showSpec);
  return html`<div class="verdict ${tone}">
    <p role="status"><b class="word">${word}</b> <span class="headline">${prose(text)}</span></p>
    <p class="more">${more}</p>
    ${action ? html`<button @click=${action[1]}>${action[0]}</button>` : nothing}
  </div>`;
}
