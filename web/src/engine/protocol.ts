/** The requests that a worker answers. `crate/src/wasm/protocol.rs` is the other side. */

import type { Diagnostic, Granularity, ReportFormat, Summary } from "./report.ts";
import type {
  Bytes,
  ClassDetail,
  ClassQuery,
  ClassRef,
  ClassRow,
  InputKind,
  RawInput,
  SpecInfo,
  TextFile,
  Vocabulary,
} from "./types.ts";

export interface Counts {
  stored: number;
  decided: number;
  violations: number;
}

/** Where the reading of a part begins, and about how many bytes it takes. */
export interface Extent {
  source: number;
  start: number;
  bytes: number;
}

export interface Refusal {
  refusal: Diagnostic;
}

type Query = Omit<ClassQuery, "offset" | "limit">;
type Empty = Record<string, never>;

/** For each request, its fields and its answer. */
export interface Calls {
  inspect: [
    { names: string[] },
    {
      input: RawInput;
      kind: InputKind;
      title: string;
      text: string | null;
      problem: string | null;
    }[],
  ];
  analyze: [{ spec: string }, SpecInfo];
  load: [{ inputs: RawInput[]; partBytes: number }, Extent[]];
  locate: [{ inputs: RawInput[]; groupBy: string | undefined }, null];
  start: [{ spec: string; granularity: Granularity | undefined }, Refusal | null];
  read: [{ part: number; extent: Extent }, { receipt: unknown; progress: Counts }];
  settle: [{ receipts: unknown[] }, Extent[] | null];
  catchUp: [{ milliseconds: number }, { left: number; progress: Counts }];
  tally: [Empty, Refusal | string];
  merge: [{ tallies: string[] }, Refusal | string];
  changes: [{ causes: string }, string];
  summarize: [{ changes: string[]; strict: boolean }, Summary];
  select: [{ query: Query }, [part: number, count: number][]];
  rows: [{ query: Query; part: number; skip: number; take: number }, ClassRow[]];
  detail: [{ at: ClassRef }, ClassDetail];
  extract: [{ at: ClassRef }, TextFile[]];
  vocabulary: [Empty, Vocabulary];
  permits: [{ cause: string }, string];
  accept: [{ permits: string[] }, string];
  frame: [{ format: ReportFormat }, [head: string, tail: string]];
  entries: [
    { format: ReportFormat; at: ClassRef; isFirst: boolean },
    [text: string, next: number | null],
  ];
}

export interface Message {
  name: keyof Calls;
  fields: object;
  /** Those of `load` are kept, for each `read` after it. */
  files: Bytes[];
}

/** Within one `read`: its bytes so far, and the worker's classes and violations in all. */
export type Tick = [bytes: number, stored: number, violations: number];

export type Reply =
  | { answer: unknown }
  /** A message for the user. The worker is still sound. */
  | { error: string }
  /** The worker trapped, and nothing that it holds can be trusted. */
  | { crash: string };
