/** The headless API of the npm package. */

import { Engine } from "../../web/src/engine/engine.ts";
import { inWorker } from "../../web/src/engine/in-worker.ts";
import type {
  Diagnostic,
  Granularity,
  Report,
  Side,
  Summary,
} from "../../web/src/engine/report.ts";
import {
  type Input,
  isPaths,
  type NamedBytes,
  type Unfinished,
} from "../../web/src/engine/types.ts";
import { inline } from "./inline.ts";

export type * from "../../web/src/engine/report.ts";

/** A file's content. A string is the text itself, not a path. */
export type Content = string | Uint8Array | Blob;
/** Reports call a file by its `name`, which a `File` has of its own. */
export type Source = Content | { name: string; data: Content };

export interface InputOptions {
  /** Paths and locations in any supported format, told apart by content. */
  files?: readonly Source[] | undefined;
  /** The snapshots from before and after the change. */
  before?: readonly Source[] | undefined;
  after?: readonly Source[] | undefined;
  /** Locations that are used as such even if they name no device on any path. */
  locations?: readonly Source[] | undefined;
  signal?: AbortSignal | undefined;
}

export interface PathsOptions extends InputOptions {
  /** Only the traffic to this address or prefix. */
  to?: string | undefined;
  /** Only the paths from this node or device. */
  from?: string | undefined;
  /** If absent: `text`. */
  format?: "text" | "json" | undefined;
}

export interface Paths {
  text: string;
  /** Doubts about the input, such as a next hop that may be a captured device. */
  warnings: { code: string; message: string; help: string }[];
}

export interface VerifyOptions extends InputOptions {
  /** The text of the spec. */
  spec: string;
  /** If absent: the spec's own statement, else `device`. */
  granularity?: Granularity | undefined;
  /** The column of the locations that defines groups. */
  groupBy?: string | undefined;
  /** Makes a pass with warnings inconclusive. */
  strict?: boolean | undefined;
}

export type DiffOptions = InputOptions & Pick<VerifyOptions, "granularity" | "groupBy">;

/** What a change did. It is all of that only if there are no `errors` and nothing is `undecided`. */
export interface Diff extends Pick<Summary, "outcomes" | "errors" | "undecided" | "warnings"> {
  classes: number;
  /** The classes whose paths or marks differ. */
  changed: number;
}

/** The spec has an error or passed a limit, or the locations cannot be used. Nothing was verified. */
export class RefusedError extends Error {
  override readonly name = "RefusedError";

  constructor(readonly diagnostic: Diagnostic) {
    super(
      diagnostic.span ? `${diagnostic.message} (line ${diagnostic.span.line})` : diagnostic.message,
    );
  }
}

const hasWorkers = typeof Worker === "function" && typeof document === "object";

async function named(source: Source, fallback: string): Promise<NamedBytes> {
  const { name, data } =
    typeof source === "object" && "data" in source
      ? source
      : { name: (source as File).name, data: source };
  if (typeof data === "string")
    return { name: name ?? fallback, data: new TextEncoder().encode(data) };
  if (!ArrayBuffer.isView(data) && !(data instanceof Blob))
    throw new TypeError(`${name ?? fallback} must be a string, a Uint8Array or a Blob`);
  // Only a worker can read a Blob without waiting.
  return {
    name: name ?? fallback,
    data: data instanceof Blob && !hasWorkers ? new Uint8Array(await data.arrayBuffer()) : data,
  };
}

/** An input with what its option says of it. */
function placed(input: Input, option: "files" | "locations" | Side): Input {
  const { role } = input;
  if (option === "files" && role !== "workspace") return input;
  if (option === "locations" && (role === "locations" || role === "unreadable"))
    return { ...input, isDeclared: true };
  if ((option === "before" || option === "after") && isPaths(input))
    return { ...input, side: option };
  throw new TypeError(`${input.name} is a ${input.format}, which does not belong in \`${option}\``);
}

/** Gives `work` an engine and the files as it has told them apart, and ends the engine afterwards. */
async function withEngine<Result>(
  options: InputOptions,
  work: (engine: Engine, inputs: Input[]) => Promise<Result>,
): Promise<Result> {
  const { signal } = options;
  const engine = hasWorkers ? new Engine(inWorker) : new Engine(inline, 1);
  const abort = () => engine.dispose();
  signal?.addEventListener("abort", abort);
  try {
    const inputs: Input[] = [];
    for (const option of ["files", "before", "after", "locations"] as const) {
      const sources = (options[option] ?? []).map((source, i) => named(source, `${option}[${i}]`));
      for (const input of await engine.inspect(await Promise.all(sources)))
        inputs.push(placed(input, option));
    }
    signal?.throwIfAborted();
    return await work(engine, inputs);
  } catch (error) {
    throw signal?.aborted ? signal.reason : error;
  } finally {
    signal?.removeEventListener("abort", abort);
    engine.dispose();
  }
}

function unfinished(result: Unfinished): Error {
  if (result.status === "refused") return new RefusedError(result.diagnostic);
  return new Error(
    `The check did not finish: ${"message" in result ? result.message : result.status}`,
  );
}

/**
 * Checks a change against a spec, and gives the report that the command and the page give. A bad file
 * is in the report, and rules out a pass. A bad spec rejects with {@link RefusedError}.
 */
export async function verify(options: VerifyOptions): Promise<Report> {
  const { spec, granularity, groupBy, strict } = options;
  if (typeof spec !== "string") throw new TypeError("spec must be the text of a spec");
  return await withEngine(options, async (engine, inputs) => {
    const result = await engine.run({ spec, inputs, granularity, groupBy, strict });
    if (result.status !== "done") throw unfinished(result);
    const report: Report = { ...result.summary, violations: [] };
    // Each violation is a line, so the report is never one string, whose length has a limit.
    for await (const entries of result.results.entries("json")) {
      for (const line of entries.split("\n"))
        if (line.length > 1) report.violations.push(JSON.parse(line.replace(/,$/, "")));
    }
    return report;
  });
}

/** The outcomes of a change, as `rela diff` tells them. */
export async function diff(options: DiffOptions): Promise<Diff> {
  const { granularity, groupBy } = options;
  return await withEngine(options, async (engine, inputs) => {
    const result = await engine.look({ inputs, granularity, groupBy });
    if (result.status !== "done") throw unfinished(result);
    const { classes, outcomes, errors, undecided, warnings } = result.summary;
    return {
      classes: classes.total,
      changed: classes.failed,
      outcomes,
      errors,
      undecided,
      warnings,
    };
  });
}

/** The intent that `rela diff --intent` prints. It rejects where the command exits with 2. */
export async function draft(options: DiffOptions): Promise<string> {
  const { granularity, groupBy } = options;
  return await withEngine(options, async (engine, inputs) => {
    const result = await engine.draft({ inputs, granularity, groupBy });
    if (result.status !== "done") throw unfinished(result);
    return result.text;
  });
}

/**
 * The paths of a change, or of one snapshot alone, as `rela paths` prints them. It rejects where the
 * command exits with 2.
 */
export async function paths(options: PathsOptions): Promise<Paths> {
  const { to, from, format = "text" } = options;
  return await withEngine(options, async (engine, inputs) => {
    const result = await engine.look({ inputs });
    if (result.status !== "done") throw unfinished(result);
    let text = "";
    for await (const piece of result.results.paths({ to, from, format })) text += piece;
    return { text, warnings: result.overview.warnings };
  });
}
