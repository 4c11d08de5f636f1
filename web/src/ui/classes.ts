/** The list of flow classes: its filters, and one page of it. */

import { html, nothing, type TemplateResult } from "lit";
import type { ClassRow, ClassStatus } from "../engine/protocol.ts";
import type { Summary } from "../engine/report.ts";
import { PAGE_SIZE, type Triage } from "../model/triage.ts";
import { number, trafficKey } from "../words.ts";
import { select } from "./controls.ts";

export const STATUS_MARKS: Record<ClassStatus, [sign: string, tone: string]> = {
  failed: ["✕", "fail"],
  undecided: ["?", "inconclusive"],
  unchecked: ["–", "muted"],
  passed: ["✓", "pass"],
};

const STEPS: Record<string, number> = {
  ArrowDown: 1,
  ArrowUp: -1,
  PageDown: PAGE_SIZE,
  PageUp: -PAGE_SIZE,
  End: Infinity,
  Home: -Infinity,
};

function row(triage: Triage, item: ClassRow, position: number): TemplateResult {
  const { status, traffic, trafficCount, specs, changed, file, index } = item;
  const [sign, tone] = STATUS_MARKS[status];
  return html`<li class="row" role="option" id="class-${position}" aria-selected=${position === triage.position} @click=${() => triage.go(position)}>
    <b class=${tone} role="img" aria-label=${status}>${sign}</b>
    <span class="grow clip mono">${(traffic[0] && trafficKey(traffic[0])) || "no traffic given"}${trafficCount > 1 ? html` <span class="muted">+${trafficCount - 1}</span>` : nothing}</span>
    <span class="clip ${specs.length > 0 ? "mono" : "muted"}">${specs.join(", ") || (changed ? "changed" : "")}</span>
    <span class="muted" title=${file}>#${index}</span>
  </li>`;
}

function filters(triage: Triage, { classes, coverage }: Summary): TemplateResult {
  const { status, spec, search } = triage.filter;
  const statuses = (Object.keys(STATUS_MARKS) as ClassStatus[])
    .filter((each) => classes[each] > 0)
    .map((each) => [each, `${number(classes[each])} ${each}`] as const);
  const specs = [
    ...new Set(coverage.filter(({ failed }) => failed > 0).map((each) => each.spec)),
  ].map((name) => [name, name] as const);
  const setStatus = (value: string) =>
    triage.setFilter({
      status: (value || undefined) as ClassStatus | undefined,
      cause: undefined,
      spec: undefined,
    });
  const setSpec = (value: string) =>
    triage.setFilter({ spec: value || undefined, cause: undefined, status: "failed" });
  return html`${select("Status", status ?? "", [...statuses, ["", `All ${number(classes.total)}`]], setStatus)}
    ${specs.length > 1 ? select("Sub-spec", spec ?? "", [["", "Any sub-spec"], ...specs], setSpec) : nothing}
    <input type="search" class="grow" placeholder="Prefix or device" aria-label="Filter by address, prefix or device" .value=${search ?? ""}
      @input=${(event: InputEvent) => triage.setFilter({ search: (event.target as HTMLInputElement).value })} />`;
}

export function classList(triage: Triage, summary: Summary): TemplateResult {
  const { page, offset, filter } = triage;
  const press = (event: KeyboardEvent) => {
    if (!STEPS[event.key]) return;
    event.preventDefault();
    triage.step(STEPS[event.key] ?? 0);
  };
  const narrowing = filter.cause ? "One cause" : filter.place && "One class";
  const list = html`<ul class="scroll" role="listbox" aria-label="Flow classes" tabindex="0" aria-activedescendant=${triage.chosen ? `class-${triage.position}` : nothing} @keydown=${press}>
    ${page.rows.map((item, i) => row(triage, item, offset + i))}</ul>`;
  return html`<div class="bar"><h2>Classes</h2>${filters(triage, summary)}</div>
    ${narrowing ? html`<p class="spread strip">${narrowing} <button class="link" @click=${() => triage.setFilter({ cause: undefined })}>Show all</button></p>` : nothing}
    ${page.rows.length > 0 ? list : html`<p class="placeholder">${summary.classes.total > 0 ? "No class matches. Clear the filter, or choose another status." : "No flow class was read."}</p>`}
    ${
      page.total > PAGE_SIZE
        ? html`<p class="spread strip">
          <button class="link" ?disabled=${offset === 0} @click=${() => triage.go(offset - PAGE_SIZE)}>Previous page</button>
          <span class="muted">${number(offset + 1)}–${number(offset + page.rows.length)} of ${number(page.total)}</span>
          <button class="link" ?disabled=${offset + PAGE_SIZE >= page.total} @click=${() => triage.go(offset + PAGE_SIZE)}>Next page</button></p>`
        : nothing
    }`;
}
