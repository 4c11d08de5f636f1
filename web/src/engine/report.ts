/** The JSON report, version 1: the same from the command, the package and the page. */

import type { TrafficKey } from "../traffic-fields.ts";

export type Granularity = "interface" | "device" | "group";
export type Verdict = "pass" | "fail" | "inconclusive";
export type ReportFormat = "json" | "markdown" | "csv" | "junit";

export interface ClassCounts {
  total: number;
  passed: number;
  failed: number;
  /** No check applies to their traffic. */
  unchecked: number;
  /** They could not be read, or deciding them passed a limit. */
  undecided: number;
}

export interface PathSet {
  /** A decimal number of any size, or `"infinite"`. */
  count: string;
  /** All of them up to ten, else the ten shortest. An `any` shows as one hop, `any(target)`. */
  paths: string[][];
}

export type { TrafficKey };

/** A stretch of the spec. `from` and `to` count UTF-16 units from 0; `line` and `column` count from 1. */
export interface Span {
  from: number;
  to: number;
  line: number;
  column: number;
}

/** One comparison of a formula, and how it came out. */
export interface Comparison {
  text: string;
  holds: boolean;
  /** What `count` or `ecmp` measured. */
  value?: string;
  missing?: PathSet;
  unexpected?: PathSet;
}

export interface Reason {
  /** The sub-spec that is broken. */
  spec: string;
  /** The `id` of its cause. */
  cause: string;
  /** Expected after the change, and not there. */
  missing: PathSet;
  /** There after the change, and not allowed. */
  unexpected: PathSet;
  /** All that the sub-spec expects after the change, and all that it found. Absent for a formula. */
  expected?: PathSet;
  observed?: PathSet;
  /** The real paths behind `missing` and `unexpected`, where the sub-spec rewrites paths. */
  fromBefore?: PathSet;
  fromAfter?: PathSet;
  /** For a formula: the comparisons that made it false. */
  comparisons?: Comparison[];
}

/** How paths end at a node, where the input says so (`NO_ROUTE`) or the graph just stops (`BLACK_HOLE`). */
export interface Disposition {
  side: "before" | "after";
  node: string;
  disposition: string;
}

export interface Violation {
  file: string;
  /** Counts from 0 within the file. */
  index: number;
  traffic: TrafficKey[];
  /** The first hops of the paths at fault. */
  ingress: string[];
  before: PathSet;
  after: PathSet;
  reasons: Reason[];
  dispositions?: Disposition[];
}

/** A link. `from` is null where traffic enters the network, and `to` is null where it leaves. */
export interface Link {
  from: string | null;
  to: string | null;
}

export interface ClassPlace {
  file: string;
  index: number;
}

/** Violations of one sub-spec with the same links lost and gained. Both are empty if no link changed. */
export interface Cause {
  id: string;
  spec: string;
  classes: number;
  lost: Link[];
  gained: Link[];
  example: ClassPlace;
}

/** One top-level `else` branch, or one formula. */
export interface Coverage {
  spec: string;
  span: Span;
  entered: number;
  failed: number;
}

export interface Diagnostic {
  severity: "error" | "warning";
  code: string;
  message: string;
  help?: string;
  /** Present if it concerns a place in the spec. */
  span?: Span;
  /** Present if it concerns flow classes: their number, and the first. */
  classes?: number;
  example?: ClassPlace;
}

/** Input that was not read, or a class that was not decided. */
export interface Problem {
  file: string;
  index?: number;
  /** The message names the line or byte. */
  message: string;
}

export interface Summary {
  version: 1;
  verdict: Verdict;
  granularity: Granularity;
  classes: ClassCounts;
  /** Files that were not read to their end. Any of these rules out a pass. */
  errors: Problem[];
  /** The first 1,000 undecided classes. */
  undecided: Problem[];
  warnings: Diagnostic[];
  coverage: Coverage[];
  /** The 200 largest of `causeCount` causes, largest first. */
  causes: Cause[];
  causeCount: number;
}

export interface Report extends Summary {
  violations: Violation[];
}
