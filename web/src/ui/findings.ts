/** What the run found, most urgent first: unread input, causes by sub-spec with coverage, warnings. */

import { html, nothing, type TemplateResult } from "lit";
import type {
  Cause,
  ClassPlace,
  Coverage,
  Diagnostic,
  Link,
  Span,
  Summary,
} from "../engine/report.ts";
import type { Workbench } from "../model/workbench.ts";
import { advice, counted, link, number, problem, sentence } from "../words.ts";

const LISTED_LINKS = 4;
const LISTED_PROBLEMS = 20;

export interface FindingsContext {
  bench: Workbench;
  isReadOnly: boolean;
  showSpan(span: Span): void;
}

function openClass({ bench }: FindingsContext, place: ClassPlace): void {
  bench.triage.setFilter({
    place,
    status: undefined,
    cause: undefined,
    spec: undefined,
    search: undefined,
  });
}

function links(kind: string, sign: string, all: Link[]): TemplateResult | typeof nothing {
  const more = all.length - LISTED_LINKS;
  if (all.length === 0) return nothing;
  return html`<span class="links ${kind}" title=${all.map(link).join("\n")}><b>${sign}</b>
    ${all.slice(0, LISTED_LINKS).map(link).join(", ")}${more > 0 ? ` and ${more} more` : ""}</span>`;
}

function cause(
  context: FindingsContext,
  { id, item, classes, lost, gained }: Cause,
): TemplateResult {
  const { bench } = context;
  const isChosen = bench.triage.filter.cause === id;
  const choose = () =>
    bench.triage.setFilter({ cause: isChosen ? undefined : id, spec: undefined, status: "failed" });
  return html`<li class="cause">
    <button class="row" aria-pressed=${isChosen} @click=${choose}>
      <b class="count">${number(classes)}×</b>
      <span class="grow">${links("removed", "lost", lost)}${links("added", "gained", gained)}${lost.length + gained.length === 0 ? "No link changed" : nothing}</span>
    </button>
    ${context.isReadOnly || item ? nothing : html`<button ?disabled=${!bench.checker.results} aria-label="Accept as a side effect" title="Accept as a side effect: add a clause that permits just this change for just this traffic" @click=${() => bench.accept(id)}>Accept</button>`}
  </li>`;
}

function subSpec(context: FindingsContext, row: Coverage, causes: Cause[]): TemplateResult {
  const tone = row.failed > 0 ? "fail" : row.entered > 0 ? "pass" : "inconclusive";
  return html`<li class="sub-spec">
    <p class="spread">
      <span><b class=${tone} aria-hidden="true">${{ fail: "✕", pass: "✓", inconclusive: "∅" }[tone]}</b>
        <button class="link mono" title="Show it in the spec" @click=${() => context.showSpan(row.span)}>${row.item ?? row.spec}</button></span>
      <span class="muted">${number(row.entered)} entered, <span class=${row.failed > 0 ? "fail" : ""}>${number(row.failed)} failed</span></span>
    </p>
    <ul>${causes.map((each) => cause(context, each))}</ul>
  </li>`;
}

function warning(context: FindingsContext, diagnostic: Diagnostic): TemplateResult {
  const { message, span, example } = diagnostic;
  return html`<li class="note"><b class="inconclusive">⚠</b> ${sentence(message)} <span class="muted">${advice(diagnostic)}</span>
    ${span ? html`<button class="link" @click=${() => context.showSpan(span)}>Line ${span.line}</button>` : nothing}
    ${example ? html`<button class="link" @click=${() => openClass(context, example)}>Show the first</button>` : nothing}</li>`;
}

export function findings(
  context: FindingsContext,
  { errors, undecided, classes, coverage, causes, causeCount, warnings }: Summary,
): TemplateResult {
  const rows = coverage.toSorted((a, b) => b.failed - a.failed);
  // Branches that share a name show its causes once.
  const causesOf = (row: Coverage) => {
    const isSame = ({ spec, item }: Coverage | Cause) => spec === row.spec && item === row.item;
    return rows.find(isSame) === row ? causes.filter(isSame) : [];
  };
  const section = (list: Coverage[]) =>
    list.slice(0, 300).map((row) => subSpec(context, row, causesOf(row)));
  const problems = [...errors, ...undecided].slice(0, LISTED_PROBLEMS);
  const unlisted = errors.length + classes.undecided - problems.length;
  return html`<ul class="findings">
    ${problems.map((each) => html`<li class="note"><b class="fail">${each.index === undefined ? "Not read" : "Undecided"}</b> ${problem(each)}</li>`)}
    ${unlisted > 0 ? html`<li class="note muted">and ${number(unlisted)} more, which an export or the list of undecided classes shows</li>` : nothing}
    ${section(rows.filter(({ failed }) => failed > 0))}
    ${causeCount > causes.length ? html`<li class="note muted">and ${counted(causeCount - causes.length, "smaller cause")}</li>` : nothing}
    ${warnings.map((each) => warning(context, each))}
    ${section(rows.filter(({ failed }) => failed === 0))}
  </ul>`;
}
