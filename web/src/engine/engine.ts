/** When workers start and end, and which run they serve. */

import { Channel, type Connect, CrashError } from "./channel.ts";
import { BlockedError } from "./module.ts";
import { Pool } from "./pool.ts";
import { watchProgress } from "./progress.ts";
import type { EngineInput, SpecInfo } from "./protocol.ts";
import { Results } from "./results.ts";
import {
  type Bytes,
  type DraftResult,
  type Input,
  isPaths,
  type LookResult,
  type LookSettings,
  type NamedBytes,
  type Progress,
  type RunRequest,
  type RunResult,
  type Unfinished,
} from "./types.ts";
import { WARM_UP_SPECS, warmUpFiles } from "./warm-up.ts";

const MAX_WORKERS = 8;
/** Workers that hold less have no memory worth giving back. */
const SMALL_BYTES = 1 << 20;
/** To hand a picked file to a worker holds up the page while the browser looks at it on disk. */
const BATCH_FILES = 100;

/** The run that someone is waiting for. */
interface Run<Result = never> {
  end(result: Result | Unfinished): void;
}

/** Asks the pool for a run. `results` are for the questions that follow it. */
type Work<Result> = (pool: Pool, inputs: EngineInput[], results: Results) => Promise<Result>;

const sourceNumbers = new WeakMap<Bytes, number>();
let nextSource = 0;

/** One number always means the same bytes, so that the driver can tell what it has read already. */
function sourceOf(data: Bytes): number {
  const source = sourceNumbers.get(data) ?? nextSource++;
  sourceNumbers.set(data, source);
  return source;
}

const forEngine = ({ file, fileName, text, ...input }: Input): EngineInput => input;

async function inspectBatch(helper: Channel, given: readonly NamedBytes[]): Promise<Input[]> {
  const files = given.map(({ name, data }) => ({ name, source: sourceOf(data) }));
  const found = await helper.call(
    { kind: "inspect", files },
    new Map(given.map(({ data }) => [sourceOf(data), data])),
  );
  return given.flatMap(({ name, data }, i) =>
    (found[i] ?? []).map(({ input, text }) => ({ ...input, file: data, fileName: name, text })),
  );
}

export class Engine {
  /** Told when a worker dies between runs, and takes the results with it. */
  onCrash: ((message: string) => void) | undefined;
  #pool: Pool | undefined;
  /** The paths that the pool was last asked to read. */
  #paths: readonly Input[] = [];
  /** Identifies and analyzes beside the pool, so that neither waits for a run nor ends with one. */
  #helper: Channel | undefined;
  #awaited: Run | undefined;
  #running: Run | undefined;
  #latest: Run | undefined;
  /** Settles when the workers have finished with the last run. */
  #idle: Promise<void> = Promise.resolve();

  constructor(
    private readonly connect: Connect,
    private readonly maxWorkers = Math.min(navigator.hardwareConcurrency || 1, MAX_WORKERS),
  ) {}

  /** Tells files apart by content. An archive gives one input for each of its members. */
  async inspect(given: readonly NamedBytes[]): Promise<Input[]> {
    const helper = this.#help();
    const batches: Promise<Input[]>[] = [];
    for (let start = 0; start < given.length; start += BATCH_FILES) {
      batches.push(inspectBatch(helper, given.slice(start, start + BATCH_FILES)));
      // The next is handed over while the helper works on this one.
      await Promise.race(batches.slice(-2));
    }
    return (await Promise.all(batches)).flat();
  }

  analyze(spec: string): Promise<SpecInfo> {
    return this.#help().call({ kind: "analyze", spec });
  }

  /** Has the browser optimize the engine, for every worker of the page. It takes one core for a moment. */
  async warmUp(): Promise<void> {
    const inputs = await this.inspect(warmUpFiles());
    await this.#help().call(
      { kind: "warmUp", inputs: inputs.map(forEngine), specs: WARM_UP_SPECS },
      new Map(inputs.map(({ origin, file }) => [origin.source, file])),
    );
  }

  /** Never rejects. A later run overtakes this one, and reuses what it has read. */
  run(request: RunRequest, onProgress?: (progress: Progress) => void): Promise<RunResult<Results>> {
    const work: Work<RunResult<Results>> = async (pool, inputs, results) => {
      const strict = request.strict ?? false;
      const outcome = await pool.ask({ kind: "check", request: { ...request, strict, inputs } });
      return outcome.status === "done" ? { ...outcome, results } : outcome;
    };
    return this.#start(request.inputs, work, onProgress);
  }

  /** A run with no spec and no verdict. In its results, the classes that changed count as failed. */
  look(
    request: LookSettings,
    onProgress?: (progress: Progress) => void,
  ): Promise<LookResult<Results>> {
    const work: Work<LookResult<Results>> = async (pool, inputs, results) => {
      const outcome = await pool.ask({ kind: "look", request: { ...request, inputs } });
      return outcome.status === "done" ? { ...outcome, results } : outcome;
    };
    return this.#start(request.inputs, work, onProgress);
  }

  /** Drafts an intent. It takes the place of the last run, whose results can no longer be asked. */
  draft(request: LookSettings): Promise<DraftResult> {
    return this.#start(request.inputs, (pool, inputs) =>
      pool.ask({ kind: "draft", request: { ...request, inputs } }),
    );
  }

  #start<Result>(
    inputs: readonly Input[],
    work: Work<Result>,
    onProgress?: (progress: Progress) => void,
  ): Promise<Result | Unfinished> {
    const paths = inputs.filter(isPaths);
    const isSame =
      paths.length === this.#paths.length && paths.every((input, i) => input === this.#paths[i]);
    const isSmall = this.#paths.reduce((sum, input) => sum + input.size, 0) < SMALL_BYTES;
    // For new paths there are new workers: only so is memory given back, or a long part cut short.
    if (!isSame && (this.#awaited || !isSmall)) this.#closePool();
    this.#paths = paths;
    this.#awaited?.end({ status: "overtaken" });
    const endWatch = onProgress && watchProgress(() => this.#pool?.progress, onProgress);
    return new Promise<Result | Unfinished>((end) => {
      const run = { end };
      this.#awaited = run;
      this.#latest = run;
      this.#idle = this.#idle.then(() => this.#serve(run, inputs, work));
    }).finally(endWatch);
  }

  cancel(): void {
    if (!this.#awaited) return;
    if (this.#pool?.progress?.phase !== "checking") this.#closePool();
    this.#finish(this.#awaited, { status: "cancelled" });
  }

  /** Ends the workers and forgets the data. A later call starts anew. */
  dispose(): void {
    this.cancel();
    this.#closePool();
    this.#helper?.close(new Error("Reading the files was cut short. Add them again."));
    this.#latest = undefined;
  }

  #help(): Channel {
    if (!this.#helper || this.#helper.isClosed) this.#helper = new Channel(this.connect);
    return this.#helper;
  }

  #closePool(): void {
    this.#pool?.close(new Error("The workers were ended."));
    this.#pool = undefined;
  }

  /** One worker's death ends them all: a verdict from the rest would be a verdict on a part. */
  #fail(error: Error): void {
    this.#closePool();
    this.#latest = undefined;
    const status = error instanceof BlockedError ? "blocked" : "crashed";
    if (this.#awaited) this.#finish(this.#awaited, { status, message: error.message });
    else this.onCrash?.(error.message);
  }

  #finish<Result>(run: Run<Result>, result: Result | Unfinished): void {
    if (this.#awaited === run) this.#awaited = undefined;
    run.end(result);
  }

  async #serve<Result>(
    run: Run<Result>,
    inputs: readonly Input[],
    work: Work<Result>,
  ): Promise<void> {
    if (this.#awaited !== run) return;
    this.#running = run;
    this.#pool ??= new Pool({
      connect: this.connect,
      maxWorkers: this.maxWorkers,
      isRunWanted: () => this.#running === this.#awaited,
      workerDied: (error) => this.#fail(error),
    });
    const pool = this.#pool;
    pool.useFiles(new Map(inputs.map(({ origin, file }) => [origin.source, file])));
    try {
      const results = new Results(pool, () => this.#latest === run && this.#pool === pool);
      this.#finish(run, await work(pool, inputs.map(forEngine), results));
    } catch (error) {
      if (this.#awaited === run)
        this.#fail(error instanceof Error ? error : new CrashError(String(error)));
    }
  }
}
