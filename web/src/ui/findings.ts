/** What the run found, most urgent first: unread input, outcomes, what is excused, warnings, coverage. */

import { html, nothing, type TemplateResult } from "lit";
import type { Coverage, Diagnostic, Problem, Span, Summary } from "../engine/report.ts";
import { advice, classes, number, problem, sentence } from "../words.ts";
import { type OutcomesContext, openClass, outcomeList } from "./outcomes.ts";
import { prose } from "./prose.ts";

const LISTED_PROBLEMS = 20;
const LISTED_SUB_SPECS = 300;

export interface FindingsContext extends OutcomesContext {
  showSpan(span: Span): void;
}

function subSpec(context: FindingsContext, row: Coverage): TemplateResult {
  const tone = row.failed > 0 ? "fail" : row.entered > 0 ? "pass" : "inconclusive";
  return html`<li class="sub-spec">
    <p class="spread">
      <span><b class=${tone} aria-hidden="true">${{ fail: "✕", pass: "✓", inconclusive: "∅" }[tone]}</b>
        <button class="link mono" title="Show it in the spec" @click=${() => context.showSpan(row.span)}>${row.item ?? row.spec}</button></span>
      <span class="muted">applies to ${classes(row.entered)}, <span class=${row.failed > 0 ? "fail" : ""}>${number(row.failed)} failed</span></span>
    </p>
  </li>`;
}

function warning(context: FindingsContext, diagnostic: Diagnostic): TemplateResult {
  const { message, span, example } = diagnostic;
  return html`<li class="note"><b class="inconclusive">⚠</b> ${prose(sentence(message))} <span class="muted">${prose(advice(diagnostic))}</span>
    ${span ? html`<button class="link" @click=${() => context.showSpan(span)}>Line ${span.line}</button>` : nothing}
    ${example ? html`<button class="link" @click=${() => openClass(context.bench, example)}>Show the first</button>` : nothing}</li>`;
}

export function problemRows(problems: Problem[]): TemplateResult[] {
  return problems
    .slice(0, LISTED_PROBLEMS)
    .map(
      (each) =>
        html`<li class="note"><b class="fail">${each.index === undefined ? "Not read" : "Undecided"}</b> ${prose(problem(each))}</li>`,
    );
}

export function findings(context: FindingsContext, summary: Summary): TemplateResult {
  const { errors, undecided, coverage, warnings } = summary;
  const rows = coverage.toSorted((a, b) => b.failed - a.failed).slice(0, LISTED_SUB_SPECS);
  const problems = problemRows([...errors, ...undecided]);
  const unlisted = errors.length + summary.classes.undecided - problems.length;
  return html`<ul class="findings">
    ${problems}
    ${unlisted > 0 ? html`<li class="note muted">and ${number(unlisted)} more, which an export or the list of undecided classes shows</li>` : nothing}
    ${outcomeList(context, summary.outcomes)}
    ${outcomeList(context, summary.excused, true)}
    ${warnings.map((each) => warning(context, each))}
    ${rows.map((row) => subSpec(context, row))}
  </ul>`;
}
