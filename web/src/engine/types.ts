/** What the page and the engine say to each other, beyond the report. None of it is public. */

import type {
  ClassPlace,
  Diagnostic,
  Granularity,
  Summary,
  TrafficKey,
  Violation,
} from "./report.ts";

export type Side = "before" | "after";
export type InputKind = "change" | "snapshot" | "locations" | "spec" | "workspace" | "unreadable";

/** A file's content: a worker reads a Blob in slices. */
export type Bytes = Blob | Uint8Array;

/** The engine's own description of an input. Its other fields are passed back untouched. */
export interface RawInput {
  name: string;
  origin: { source: number };
  size: number;
  side: Side | null;
}

/** A file, or one member of a zip, told apart by its content. */
export interface Input {
  /** The dropped file. The members of a zip share one. */
  readonly file: Bytes;
  readonly fileName: string;
  /** The file's name, and for a member its path within. */
  readonly name: string;
  readonly size: number;
  readonly kind: InputKind;
  /** For people: "change file", "path list", "Batfish answer", "location table"… */
  readonly format: string;
  /** For a snapshot: guessed from a clear name, else null. Copy the input to change it. */
  readonly side: Side | null;
  /** The decoded content of a spec or a workspace, and of a path list or locations up to 256 KB. */
  readonly text: string | null;
  /** Why it is unreadable, with advice. */
  readonly problem: string | null;
  /** Where the engine finds it within `file`. */
  readonly origin: RawInput;
}

export interface RunRequest {
  spec: string;
  /**
   * Paths and locations; specs and workspaces are passed over. An unreadable input, or a snapshot
   * with no side, becomes an error in the summary. Paths are read again only if their inputs differ.
   */
  inputs: readonly Input[];
  /** If absent: the spec's own statement, else `device`. */
  granularity?: Granularity | undefined;
  /** The column of the locations that defines groups. If absent: `group`. */
  groupBy?: string | undefined;
  strict?: boolean | undefined;
}

export interface Progress {
  phase: "reading" | "checking";
  bytes: number;
  totalBytes: number;
  classes: number;
  violations: number;
  /** From 0 to 1. */
  fraction: number;
  secondsLeft: number | null;
}

export type RunResult<Results> =
  | { status: "done"; summary: Summary; results: Results }
  /** The spec has errors, or passed a limit. */
  | { status: "refused"; diagnostic: Diagnostic }
  /** A later run took its place: show nothing. */
  | { status: "overtaken" }
  | { status: "cancelled" }
  /** A worker trapped or ran out of memory. The next run starts new workers and reads again. */
  | { status: "crashed"; message: string }
  /** The host forbids workers or WebAssembly. The message says what to allow. */
  | { status: "blocked"; message: string };

/** What a spec says on its own, with no data. */
export interface SpecInfo {
  diagnostics: Diagnostic[];
  /** The RIR as text, or null if there are errors. */
  rir: string | null;
}

/** The names in the loaded data, for completion and filters. */
export interface Vocabulary {
  devices: string[];
  groups: string[];
  /** The columns of the locations, each with up to 1,000 of its values. */
  attributes: { name: string; values: string[] }[];
}

export type ClassStatus = "passed" | "failed" | "unchecked" | "undecided";

/** Identifies a class for as long as the same paths stay loaded. */
export interface ClassRef {
  part: number;
  offset: number;
}

export interface ClassQuery {
  status?: ClassStatus | undefined;
  /** The `id` of a cause. */
  cause?: string | undefined;
  /** The name of a broken sub-spec. */
  spec?: string | undefined;
  /** An address or prefix that overlaps a key; otherwise, part of a device's or group's name, in any case. */
  search?: string | undefined;
  place?: ClassPlace | undefined;
  offset: number;
  limit: number;
}

export interface ClassRow {
  ref: ClassRef;
  file: string;
  index: number;
  status: ClassStatus;
  /** The first three keys, of `trafficCount`. */
  traffic: TrafficKey[];
  trafficCount: number;
  /** The broken sub-specs. */
  specs: string[];
  /** Whether its graphs differ. */
  changed: boolean;
}

export interface ClassPage {
  total: number;
  rows: ClassRow[];
}

/** A device (`name` or `name|vrf`), at group granularity a group, or `drop`. */
export interface GraphNode {
  id: string;
  group: string | null;
  attributes: [name: string, value: string][];
  /** A node on neither side is one that the spec expects. */
  present: { before: boolean; after: boolean };
  source: { before: boolean; after: boolean };
  sink: { before: boolean; after: boolean };
  drop: boolean;
  /** Whether a path at fault starts here. */
  faultyIngress: boolean;
}

export interface GraphLink {
  from: string;
  to: string;
  /** The inbound interfaces (maybe none are named), or null if that side lacks the link. */
  before: string[] | null;
  after: string[] | null;
  /** It lies on a missing path, or on a real path behind one. It may be on neither side. */
  missing: boolean;
  /** It lies on an unexpected path. */
  unexpected: boolean;
  /** It is what breaks the spec, and not just on the way there. */
  breaks: boolean;
}

/** Before and after in one graph, which may have cycles. */
export interface PathGraph {
  nodes: GraphNode[];
  links: GraphLink[];
  /** The node of each hop name that the class's listed paths use. `any(…)` has none. */
  hops: [hop: string, node: string][];
}

/** Any class in full. `reasons` is empty unless it failed, and the graph is empty if it was not read. */
export interface ClassDetail extends Violation {
  ref: ClassRef;
  status: ClassStatus;
  /** The sub-specs whose zones its paths enter. */
  entered: string[];
  /** Why it is undecided or unchecked, and the warnings that it earns. */
  notes: string[];
  graph: PathGraph;
}

export interface TextFile {
  name: string;
  text: string;
}

/** The results that were asked about belong to an earlier run. */
export class StaleError extends Error {}
