/** What the page and the engine say to each other, beyond the generated types. None of it is public. */

import type {
  CheckRequest,
  EngineInput,
  EngineProgress,
  LookRequest,
  Overview,
} from "./protocol.ts";
import type { Diagnostic, Summary } from "./report.ts";

/** A file's content: a worker reads a Blob in slices. */
export type Bytes = Blob | Uint8Array;

/** By the number of their source. */
export type Files = ReadonlyMap<number, Bytes>;

/** A file, or one member of an archive, told apart by its content. Copy it to change its side. */
export interface Input extends Readonly<EngineInput> {
  /** The dropped file. The members of an archive share one. */
  readonly file: Bytes;
  readonly fileName: string;
  /** The decoded content of a spec or a workspace, and of a path list or locations up to 256 KB. */
  readonly text: string | null;
}

/** Whether it holds paths, or may have been meant to. */
export const isPaths = (input: Input): boolean =>
  ["change", "snapshot", "unreadable"].includes(input.role);

export interface RunRequest extends Omit<CheckRequest, "inputs" | "strict"> {
  /** An unreadable input, or a snapshot with no side, becomes an error in the summary. */
  inputs: readonly Input[];
  strict?: boolean | undefined;
}

export interface LookSettings extends Omit<LookRequest, "inputs"> {
  /** One snapshot alone will do. */
  inputs: readonly Input[];
}

export interface Progress extends EngineProgress {
  secondsLeft: number | null;
}

export type RunResult<Results> =
  { status: "done"; summary: Summary; results: Results } | Unfinished;

export type LookResult<Results> =
  { status: "done"; overview: Overview; summary: Summary; results: Results } | Unfinished;

export type DraftResult = { status: "done"; text: string } | Unfinished;

export type Unfinished =
  /** The spec has errors, or passed a limit. */
  | { status: "refused"; diagnostic: Diagnostic }
  /** A later run took its place: show nothing. */
  | { status: "overtaken" }
  | { status: "cancelled" }
  /** A worker trapped or ran out of memory. The next run starts new workers and reads again. */
  | { status: "crashed"; message: string }
  /** The host forbids workers or WebAssembly. The message says what to allow. */
  | { status: "blocked"; message: string };

/** The results that were asked about belong to an earlier run. */
export class StaleError extends Error {}

export interface NamedBytes {
  name: string;
  data: Bytes;
}
