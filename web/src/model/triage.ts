/** Browsing a finished run: the filter, the page of classes that it selects, and the class on show. */

import type { ClassDetail, ClassFilter, ClassPage, ClassRow } from "../engine/protocol.ts";
import type { Summary } from "../engine/report.ts";
import type { Results } from "../engine/results.ts";
import { StaleError } from "../engine/types.ts";
import { destination } from "../words.ts";

export const PAGE_SIZE = 50;

export class Triage {
  filter: ClassFilter = {};
  page: ClassPage = { total: 0, rows: [] };
  /** Of the page's first row, among all that the filter selects. */
  offset = 0;
  /** Of the chosen class, likewise. */
  position = 0;
  detail: ClassDetail | undefined;
  #results: Results | undefined;
  #fetchedFrom: Results | undefined;
  /** Whether the user chose the status, which is then kept from run to run. */
  #isStatusChosen = false;
  #isBusy = false;
  #isOutdated = false;

  constructor(
    private readonly changed: () => void,
    private readonly complain: (error: unknown) => void,
  ) {}

  get chosen(): ClassRow | undefined {
    return this.page.rows[this.position - this.offset];
  }

  /** The page and the detail are still those of an earlier run. */
  get isBehind(): boolean {
    return this.#fetchedFrom !== undefined && this.#fetchedFrom !== this.#results;
  }

  clear(): void {
    this.filter = {};
    this.page = { total: 0, rows: [] };
    this.offset = 0;
    this.position = 0;
    this.detail = undefined;
    this.#results = undefined;
    this.#fetchedFrom = undefined;
    this.#isStatusChosen = false;
  }

  /** Keeps as much of the filter as still selects something. */
  show(results: Results, { classes, outcomes, excused, coverage }: Summary): void {
    const { status, outcome, spec, search, changed } = this.filter;
    const keepsStatus = this.#isStatusChosen && (status === undefined || classes[status] > 0);
    const kept = [...outcomes, ...excused].find(({ id }) => id === outcome);
    this.filter = {
      status: keepsStatus
        ? status
        : (["failed", "undecided"] as const).find((each) => classes[each] > 0),
      outcome: kept?.id,
      spec: coverage.find((row) => row.spec === spec && row.failed > 0)?.spec,
      search,
      changed,
    };
    if (kept && excused.includes(kept)) this.filter.status = undefined;
    this.#results = results;
    this.go(0);
  }

  setFilter(change: ClassFilter): void {
    this.#isStatusChosen ||=
      "status" in change && !("outcome" in change) && !change.spec && !change.place;
    this.filter = { ...this.filter, place: undefined, ...change };
    this.go(0);
  }

  step(by: number): void {
    const position = Math.max(0, Math.min(this.page.total - 1, this.position + by));
    if (position !== this.position) this.go(position);
  }

  go(position: number): void {
    this.position = position;
    this.#isOutdated = true;
    this.changed();
    if (!this.#isBusy) void this.#fetch();
  }

  /** One request at a time, for the latest wish, so that quick typing builds no queue in the workers. */
  async #fetch(): Promise<void> {
    this.#isBusy = true;
    while (this.#isOutdated && this.#results) {
      this.#isOutdated = false;
      const [results, offset] = [this.#results, this.position - (this.position % PAGE_SIZE)];
      try {
        const page = await results.ask({
          kind: "list",
          query: this.filter,
          offset,
          limit: PAGE_SIZE,
        });
        const row = page.rows[this.position - offset];
        const detail =
          row &&
          (await results.ask({ kind: "detail", at: row.ref, to: destination(this.filter.search) }));
        if (!this.#isOutdated && results === this.#results) {
          this.page = page;
          this.offset = offset;
          this.detail = detail;
          this.#fetchedFrom = results;
        }
      } catch (error) {
        if (!(error instanceof StaleError)) this.complain(error);
      }
    }
    this.#isBusy = false;
    this.changed();
  }
}
