/** A pool of workers: when they start and end, and which run they serve. */

import { Channel, type Connect, CrashError } from "./channel.ts";
import { BlockedError } from "./module.ts";
import { Results } from "./results.ts";
import { bytesOf, type Crew, isPaths, Run, Superseded, sameInputs } from "./run.ts";
import type { Bytes, Input, Progress, RunRequest, RunResult, SpecInfo } from "./types.ts";

const MAX_WORKERS = 8;
/** Each part costs a few milliseconds to open, so parts are large, but enough to keep all workers busy. */
const [MIN_PART_BYTES, MAX_PART_BYTES] = [4 << 20, 24 << 20];
const PARTS_PER_WORKER = 4;

export interface NamedBytes {
  name: string;
  data: Bytes;
}

/** The run that someone is waiting for. */
interface Current {
  end(result: RunResult<Results>): void;
  onProgress: ((progress: Progress) => void) | undefined;
}

export class Engine {
  /** Told when a worker dies between runs, and takes the results with it. */
  onCrash: ((message: string) => void) | undefined;
  #crew: Crew | undefined;
  /** Identifies and analyzes beside the crew, so that neither waits for a run nor ends with one. */
  #helper: Channel | undefined;
  #current: Current | undefined;
  #latest: object | undefined;
  /** Settles when the workers have finished with the last run. */
  #idle: Promise<void> = Promise.resolve();

  constructor(
    private readonly connect: Connect,
    private readonly maxWorkers = Math.min(navigator.hardwareConcurrency || 1, MAX_WORKERS),
  ) {}

  /** Tells files apart by content. A zip gives one input for each of its members. */
  async inspect(files: readonly NamedBytes[]): Promise<Input[]> {
    const data = files.map((file) => file.data);
    const found = await this.#help().call(
      "inspect",
      { names: files.map((file) => file.name) },
      data,
    );
    return found.map(({ input, kind, title, text, problem }) => {
      const { name, size, side } = input;
      const { name: fileName, data: file } = files[input.origin.source] as NamedBytes;
      return {
        file,
        fileName,
        name,
        size,
        kind,
        format: title,
        side,
        text,
        problem,
        origin: input,
      };
    });
  }

  analyze(spec: string): Promise<SpecInfo> {
    return this.#help().call("analyze", { spec });
  }

  /** Never rejects. A later run overtakes this one, and reuses what it has read. */
  run(request: RunRequest, onProgress?: (progress: Progress) => void): Promise<RunResult<Results>> {
    const paths = request.inputs.filter(isPaths);
    const { loaded } = this.#crew ?? {};
    const bytes = paths.reduce((sum, input) => sum + input.size, 0);
    const workers = Math.min(this.maxWorkers, 1 + Math.floor(bytes / MIN_PART_BYTES));
    const partBytes = Math.ceil(
      Math.max(MIN_PART_BYTES, Math.min(MAX_PART_BYTES, bytes / workers / PARTS_PER_WORKER)),
    );
    // For new paths there are new workers: only so is memory given back, or a long part cut short.
    const isWorthKeeping =
      workers === 1 && !this.#current && loaded && bytesOf(loaded.extents) < MIN_PART_BYTES / 4;
    if (!(loaded && sameInputs(loaded.inputs, paths)) && !isWorthKeeping) this.#disband();
    this.#current?.end({ status: "overtaken" });
    return new Promise((end) => {
      const current = { end, onProgress };
      [this.#current, this.#latest] = [current, current];
      this.#idle = this.#idle.then(() => this.#serve(current, request, workers, partBytes));
    });
  }

  cancel(): void {
    if (!this.#current) return;
    if (!this.#crew?.loaded?.isSettled) this.#disband();
    this.#finish(this.#current, { status: "cancelled" });
  }

  /** Ends the workers and forgets the data. A later call starts anew. */
  dispose(): void {
    this.cancel();
    this.#disband();
    this.#helper?.close(new Superseded("Reading the files was cut short. Add them again."));
    this.#latest = undefined;
  }

  #help(): Channel {
    if (!this.#helper || this.#helper.isClosed) this.#helper = new Channel(this.connect);
    return this.#helper;
  }

  #disband(): void {
    for (const channel of this.#crew?.channels ?? []) channel.close(new Superseded());
    this.#crew = undefined;
  }

  #hire(workers: number): Crew {
    if (this.#crew && !this.#crew.channels.some((channel) => channel.isClosed)) return this.#crew;
    this.#disband();
    const hire = () => new Channel(this.connect, (error) => this.#mourn(error));
    this.#crew = { channels: [hire(), ...Array.from({ length: workers - 1 }, hire)] };
    return this.#crew;
  }

  /** One worker's death ends them all: a verdict from the rest would be a verdict on a part. */
  #mourn(error: Error): void {
    this.#disband();
    this.#latest = undefined;
    if (this.#current)
      this.#finish(this.#current, {
        status: error instanceof BlockedError ? "blocked" : "crashed",
        message: error.message,
      });
    else this.onCrash?.(error.message);
  }

  #finish(current: Current, result: RunResult<Results>): void {
    if (this.#current === current) this.#current = undefined;
    current.end(result);
  }

  async #serve(
    current: Current,
    request: RunRequest,
    workers: number,
    partBytes: number,
  ): Promise<void> {
    const isWanted = () => this.#current === current;
    if (!isWanted()) return;
    const crew = this.#hire(workers);
    try {
      // While an overtaken run finishes its last part, that is the progress of the one that waits.
      const outcome = await new Run(crew, partBytes, isWanted, (progress) =>
        this.#current?.onProgress?.(progress),
      ).complete(request);
      const results = new Results(crew, () => this.#latest === current && this.#crew === crew);
      this.#finish(
        current,
        "refusal" in outcome
          ? { status: "refused", diagnostic: outcome.refusal }
          : { status: "done", summary: outcome, results },
      );
    } catch (error) {
      if (!(error instanceof Superseded) && this.#crew === crew)
        this.#mourn(error instanceof Error ? error : new CrashError(String(error)));
    }
  }
}
