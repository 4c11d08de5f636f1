/** Runs a check whenever what is to be checked changes, and holds where that stands. */

import type { Engine } from "../engine/engine.ts";
import type { SpecInfo, Vocabulary } from "../engine/protocol.ts";
import type { Summary } from "../engine/report.ts";
import type { Results } from "../engine/results.ts";
import { isPaths, type Progress, type RunRequest, type RunResult } from "../engine/types.ts";
import { GRANULARITIES } from "../share/workspace.ts";

type Ending = Exclude<RunResult<Results>, { status: "overtaken" }>;
export type State =
  | Ending
  /** There are no paths yet. */
  | { status: "empty" }
  | { status: "running"; progress?: Progress }
  /** Files, a link or a workspace could not be taken in. What was there before still is. */
  | { status: "unopened"; message: string }
  /** It did not end well last time, and waits to be asked. */
  | { status: "held" };

export class Checker {
  state: State = { status: "empty" };
  /** The last finished run of this data. It stays in view, dimmed, while the next is on its way. */
  shown: Summary | undefined;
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
    this.#timer = setTimeout(
      () => (hasPaths ? void this.#run() : delay > 0 && void this.analyze()),
      delay,
    );
  }

  cancel(): void {
    this.engine.cancel();
    this.enter({ status: "cancelled" });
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
    if (state.status === "done") this.shown = state.summary;
    else if (!["running", "refused"].includes(state.status)) this.shown = undefined;
    this.entered(state);
    if (state.status !== "running") for (const resolve of this.#waiting.splice(0)) resolve();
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
    const result = await this.engine.run(
      request,
      (progress) => isCurrent() && this.#set({ status: "running", progress }),
    );
    if (!isCurrent() || result.status === "overtaken") return;
    this.#set(result);
    if (result.status !== "done") return;
    this.vocabulary = await result.results.ask({ kind: "vocabulary" }).catch(() => this.vocabulary);
    this.entered(this.state);
  }
}
