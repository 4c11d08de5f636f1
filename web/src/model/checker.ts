/** Runs a check whenever what is to be checked changes, and holds where that stands. */

import type { Engine } from "../engine/engine.ts";
import type { InputWarning, SpecInfo, Vocabulary } from "../engine/protocol.ts";
import type { Summary } from "../engine/report.ts";
import type { Results } from "../engine/results.ts";
import { isPaths, type Progress, type RunRequest, type RunResult } from "../engine/types.ts";
import { GRANULARITIES } from "../share/workspace.ts";
import { isLone } from "./lots.ts";

/** One snapshot alone, which can be browsed though nothing is verified. */
export interface Look {
  /** For its files, errors, tables and number of classes. */
  summary: Summary;
  warnings: InputWarning[];
  results: Results;
}

type Ending = Exclude<RunResult<Results>, { status: "overtaken" }>;
export type State =
  | Ending
  /** There is nothing to compare yet. */
  | { status: "empty"; look?: Look }
  | { status: "running"; progress?: Progress }
  /** Files, a link or a workspace could not be taken in. What was there before still is. */
  | { status: "unopened"; message: string }
  /** It did not end well last time, and waits to be asked. */
  | { status: "held" };

/** The results that a state has to browse. */
export function browsable(state: State): Pick<Look, "results" | "summary"> | undefined {
  if (state.status === "done") return state;
  return state.status === "empty" ? state.look : undefined;
}

export class Checker {
  state: State = { status: "empty" };
  /** The last finished run of this data. It stays in view, dimmed, while the next is on its way. */
  shown: Summary | undefined;
  /** Present if what is shown is one snapshot alone. */
  look: Look | undefined;
  vocabulary: Vocabulary = { devices: [], groups: [], attributes: [] };
  /** What the spec says on its own, once that has been asked. */
  info: (SpecInfo & { spec: string }) | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** Counts changes, so that an answer to an earlier state is known for one. */
  #version = 0;
  #waiting: (() => void)[] = [];

  constructor(
    private readonly engine: Engine,
    private readonly request: () => RunRequest,
    private readonly entered: (state: State) => void,
  ) {
    engine.onCrash = (message) => this.enter({ status: "crashed", message });
  }

  get results(): Results | undefined {
    return this.state.status === "done" ? this.state.results : undefined;
  }

  /** Resolves when no run is under way. */
  settled(): Promise<void> {
    return this.state.status === "running"
      ? new Promise((resolve) => this.#waiting.push(resolve))
      : Promise.resolve();
  }

  /** Voids whatever is under way or was found. */
  enter(state: State): void {
    clearTimeout(this.#timer);
    this.#version++;
    this.#set(state);
  }

  /** Withdraws the verdict at once, and checks again after `delay` milliseconds without a change. */
  schedule(delay = 0): void {
    const hasPaths = this.request().inputs.some(isPaths);
    this.enter({ status: hasPaths ? "running" : "empty" });
    if (!hasPaths) this.engine.cancel();
    const version = this.#version;
    if (delay > 0)
      this.#timer = setTimeout(() => void (hasPaths ? this.#run() : this.analyze()), delay);
    // A timer would wait for the page to be drawn, which the workers need not.
    else if (hasPaths) queueMicrotask(() => version === this.#version && void this.#run());
  }

  cancel(): void {
    this.engine.cancel();
    this.enter({ status: "cancelled" });
  }

  /** Nothing, if it was overtaken or could not run. The caller edits the spec, which checks again. */
  async draft(): Promise<string | undefined> {
    this.enter({ status: "running" });
    const version = this.#version;
    const result = await this.engine.draft(this.request());
    if (version !== this.#version || result.status === "overtaken") return undefined;
    if (result.status !== "done" && result.status !== "refused") return void this.#set(result);
    if (result.status === "done") return result.text;
    this.schedule();
    throw new Error(result.diagnostic.message);
  }

  async analyze(): Promise<void> {
    const { spec } = this.request();
    const info =
      this.info?.spec === spec ? undefined : await this.engine.analyze(spec).catch(() => undefined);
    if (!info) return;
    this.info = { ...info, spec };
    this.entered(this.state);
  }

  #set(state: State): void {
    this.state = state;
    if (!["running", "refused"].includes(state.status)) {
      this.look = state.status === "empty" ? state.look : undefined;
      this.shown = state.status === "done" ? state.summary : this.look?.summary;
    }
    this.entered(state);
    if (state.status !== "running") for (const resolve of this.#waiting.splice(0)) resolve();
  }

  async #look(
    request: RunRequest,
    tick: (progress: Progress) => void,
  ): Promise<State | { status: "overtaken" }> {
    const result = await this.engine.look(request, tick);
    if (result.status !== "done") return result;
    const { overview, results, summary: compared } = result;
    // The snapshot was compared with itself, which says nothing.
    const summary: Summary = { ...compared, verdict: "inconclusive", errors: overview.errors };
    return { status: "empty", look: { summary, warnings: overview.warnings, results } };
  }

  async #run(): Promise<void> {
    const version = this.#version;
    const isCurrent = () => version === this.#version;
    const request = this.request();
    if (request.granularity && !GRANULARITIES.includes(request.granularity)) {
      const message = `the granularity must be interface, device or group, not "${request.granularity}"`;
      return this.#set({
        status: "refused",
        diagnostic: { severity: "error", code: "granularity", message },
      });
    }
    const tick = (progress: Progress) => isCurrent() && this.#set({ status: "running", progress });
    const result = await (isLone(request.inputs)
      ? this.#look(request, tick)
      : this.engine.run(request, tick));
    if (!isCurrent() || result.status === "overtaken") return;
    // Asked ahead of the classes, so that a quick edit does not leave the editor without names.
    const names = browsable(result)
      ?.results.ask({ kind: "vocabulary" })
      .catch(() => this.vocabulary);
    this.#set(result);
    if (!names) return;
    if (this.look) void this.analyze();
    this.vocabulary = await names;
    this.entered(this.state);
  }
}
