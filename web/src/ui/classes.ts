/** The list of flow classes: its filters, and one page of it. */

import { html, nothing, type TemplateResult } from "lit";
import type { ClassFilter, ClassRow, ClassStatus } from "../engine/protocol.ts";
import type { Summary } from "../engine/report.ts";
import { PAGE_SIZE, type Triage } from "../model/triage.ts";
import type { Workbench } from "../model/workbench.ts";
import { destination, number, trafficKey } from "../words.ts";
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

const CHANGED = "changed";

function row(triage: Triage, item: ClassRow, position: number, isLone: boolean): TemplateResult {
  const { status, traffic, trafficCount, pieces, specs, changed, file, index } = item;
  const [sign, tone] = STATUS_MARKS[status];
  return html`<li class="row" role="option" id="class-${position}" aria-selected=${position === triage.position} @click=${() => triage.go(position)}>
    ${isLone ? nothing : html`<b class=${tone} role="img" aria-label=${status}>${sign}</b>`}
    <span class="grow clip mono" title=${pieces ?? nothing}>${pieces || (traffic[0] && trafficKey(traffic[0])) || "no traffic given"}${trafficCount > 1 && !pieces ? html` <span class="muted">+${trafficCount - 1}</span>` : nothing}</span>
    <span class="clip ${specs.length > 0 ? "mono" : "muted"}">${specs.join(", ") || (changed ? "changed" : "")}</span>
    <span class="muted" title=${file}>#${index}</span>
  </li>`;
}

/** Replaces the whole filter. */
function filterBy(triage: Triage, filter: ClassFilter): void {
  const cleared = Object.fromEntries(Object.keys(triage.filter).map((key) => [key, undefined]));
  triage.setFilter({ ...cleared, ...filter });
}

function choices(triage: Triage, { classes, coverage }: Summary): TemplateResult {
  const { status, spec, changed, search } = triage.filter;
  const statuses: [string, string][] = (Object.keys(STATUS_MARKS) as ClassStatus[])
    .filter((each) => classes[each] > 0)
    .map((each) => [each, `${number(classes[each])} ${each}`]);
  if (classes.passed > 0) statuses.push([CHANGED, "Passed, changed"]);
  const specs = [
    ...new Set(coverage.filter(({ failed }) => failed > 0).map((each) => each.spec)),
  ].map((name) => [name, name] as const);
  const setStatus = (value: string) =>
    filterBy(
      triage,
      value === CHANGED
        ? { search, status: "passed", changed: true }
        : { search, status: (value || undefined) as ClassStatus | undefined },
    );
  const setSpec = (value: string) =>
    filterBy(triage, { search, spec: value || undefined, status: "failed" });
  return html`${select("Status", changed ? CHANGED : (status ?? ""), [...statuses, ["", `All ${number(classes.total)}`]], setStatus)}
    ${specs.length > 1 ? select("Sub-spec", spec ?? "", [["", "Any part"], ...specs], setSpec) : nothing}`;
}

export class ClassList {
  #shownRow: ClassRow | undefined;
  /** The filter that looking up an address has set aside. */
  #setAside: ClassFilter | undefined;

  constructor(private readonly bench: Workbench) {}

  /** Brings a newly chosen class into view. To be called after each render. */
  settle(root: ShadowRoot): void {
    const row = root.querySelector<HTMLElement>("[role=option][aria-selected=true]");
    const list = row?.parentElement;
    if (!row || !list || this.#shownRow === this.bench.triage.chosen) return;
    this.#shownRow = this.bench.triage.chosen;
    // Not `scrollIntoView`, which would move the page around a widget too.
    list.scrollTop = Math.max(
      row.offsetTop + row.offsetHeight - list.clientHeight,
      Math.min(list.scrollTop, row.offsetTop),
    );
  }

  render(summary: Summary): TemplateResult {
    const { triage, checker } = this.bench;
    const { page, offset, filter } = triage;
    const isLone = checker.look !== undefined;
    const press = (event: KeyboardEvent) => {
      if (!STEPS[event.key]) return;
      event.preventDefault();
      triage.step(STEPS[event.key] ?? 0);
    };
    const narrowing = filter.outcome ? "One outcome" : filter.place && "One class";
    const list = html`<ul class="scroll" role="listbox" aria-label="Flow classes" tabindex="0" aria-activedescendant=${triage.chosen ? `class-${triage.position}` : nothing} @keydown=${press}>
      ${page.rows.map((item, i) => row(triage, item, offset + i, isLone))}</ul>`;
    const placeholder =
      summary.classes.total === 0
        ? "No flow class was read."
        : this.#setAside && filter.search
          ? "There is no path to that address."
          : "No class matches. Clear the filter, or choose another status.";
    return html`<div class="bar"><h2>Classes</h2>${isLone ? nothing : choices(triage, summary)}
        <input type="search" class="grow" placeholder="Address or device" aria-label="Filter by address, prefix or device" .value=${filter.search ?? ""}
          @input=${(event: InputEvent) => this.#search((event.target as HTMLInputElement).value)} /></div>
      ${narrowing ? html`<p class="spread strip">${narrowing} <button class="link" @click=${() => filterBy(triage, { status: filter.status, search: filter.search })}>Show all</button></p>` : nothing}
      ${page.rows.length > 0 ? list : html`<p class="placeholder">${placeholder}</p>`}
      ${
        page.total > PAGE_SIZE
          ? html`<p class="spread strip">
            <button class="link" ?disabled=${offset === 0} @click=${() => triage.go(offset - PAGE_SIZE)}>Previous page</button>
            <span class="muted">${number(offset + 1)}–${number(offset + page.rows.length)} of ${number(page.total)}</span>
            <button class="link" ?disabled=${offset + PAGE_SIZE >= page.total} @click=${() => triage.go(offset + PAGE_SIZE)}>Next page</button></p>`
          : nothing
      }`;
  }

  /** One address is looked up among all the classes, whatever their status. */
  #search(search: string): void {
    const { triage } = this.bench;
    // New data has emptied the field, and what was set aside is of the old.
    if (!triage.filter.search) this.#setAside = undefined;
    if (destination(search) && !search.includes("/")) {
      this.#setAside ??= triage.filter;
      filterBy(triage, { status: undefined, search });
    } else if (this.#setAside) {
      filterBy(triage, { status: undefined, ...this.#setAside, search });
      this.#setAside = undefined;
    } else {
      triage.setFilter({ search });
    }
  }
}
