// Generated from the Rust types by `RELA_GENERATE=1 cargo test generated`. Do not edit.

import type { TrafficKey } from "../traffic-fields.ts";
import type { ClassPlace, Diagnostic, Disposition, Granularity, Mark, PathSet, Problem, Reason, ReportFormat, Routes, Side, Span, Summary, Understood } from "./report.ts";

export type Answer = { "kind": "check", "value": CheckOutcome } | { "kind": "list", "value": ClassPage } | { "kind": "look", "value": LookOutcome } | { "kind": "paths", "value": PathsPiece } | { "kind": "detail", "value": ClassDetail } | { "kind": "extract", "value": Array<TextFile> } | { "kind": "vocabulary", "value": Vocabulary } | { "kind": "expect", "value": string } | { "kind": "draft", "value": DraftOutcome } | { "kind": "frame", "value": Frame } | { "kind": "entries", "value": ReportPiece };

export type Attribute = { name: string, values: Array<string>, };

export type CheckOutcome = { "status": "done", summary: Summary, } | { "status": "refused", diagnostic: Diagnostic, };

export type CheckRequest = { spec: string, 
/**
 * Paths are read again only if their inputs differ from the last run's.
 */
inputs: Array<EngineInput>, 
/**
 * If absent: the spec's own statement, else `device`.
 */
granularity?: Granularity, 
/**
 * The column of the locations that defines groups. If absent: `group`.
 */
groupBy?: string, strict: boolean, };

export type ClassDetail = { ref: ClassRef, status: ClassStatus, 
/**
 * The sub-specs whose zones its paths enter.
 */
entered: Array<string>, 
/**
 * Why it is undecided or unchecked, and the warnings that it earns.
 */
notes: Array<string>, 
/**
 * Empty if the class is undecided, or too large to draw.
 */
graph: PathGraph, file: string, 
/**
 * Counts from 0 within the file.
 */
index: number, traffic: Array<TrafficKey>, 
/**
 * The first hops of the paths at fault.
 */
ingress: Array<string>, before: PathSet, after: PathSet, reasons: Array<Reason>, dispositions?: Array<Disposition>, 
/**
 * All else that the input says of its paths and their hops cannot show.
 */
marks?: Array<Mark>, 
/**
 * For a class of routing tables: the routes where its paths part. In the page's detail, those of every hop.
 */
routes?: Routes, };

/**
 * A class is selected if all that is given holds of it.
 */
export type ClassFilter = { status?: ClassStatus, 
/**
 * The `id` of an outcome.
 */
outcome?: string, 
/**
 * The name of a broken sub-spec.
 */
spec?: string, 
/**
 * An address or prefix, or else part of the name of a node, a group or a flow.
 */
search?: string, place?: ClassPlace, 
/**
 * Whether its paths differ.
 */
changed?: boolean, };

export type ClassPage = { 
/**
 * All that the query selects.
 */
total: number, rows: Array<ClassRow>, };

/**
 * A class by its part and its position there. Refs sort in the order of the input.
 */
export type ClassRef = { part: PartId, offset: number, };

export type ClassRow = { ref: ClassRef, status: ClassStatus, 
/**
 * The first three keys, of `trafficCount`.
 */
traffic: Array<TrafficKey>, trafficCount: number, 
/**
 * Its traffic in words, where the keys are pieces of routes.
 */
pieces: string | null, 
/**
 * The broken sub-specs.
 */
specs: Array<string>, 
/**
 * Whether its paths differ.
 */
changed: boolean, file: string, 
/**
 * Counts from 0 within the file.
 */
index: number, };

export type ClassStatus = "passed" | "failed" | "unchecked" | "undecided";

/**
 * One worker's classes so far.
 */
export type Counts = { read: number, decided: number, violations: number, };

export type DraftOutcome = { "status": "done", text: string, } | { "status": "refused", diagnostic: Diagnostic, };

/**
 * A file, or one member of an archive.
 */
export type EngineInput = { 
/**
 * The file's name, and for a member its path within.
 */
name: string, origin: Origin, 
/**
 * Its bytes in its source, or 0 for a pipe.
 */
size: number, 
/**
 * Whether reading may start at any offset.
 */
seekable: boolean, role: Role, 
/**
 * The title of its format, such as "path list".
 */
format: string, framing: Framing, 
/**
 * Why it is unreadable, with advice.
 */
problem: string | null, 
/**
 * For a snapshot: given, or guessed from a clear name.
 */
side: Side | null, 
/**
 * The user gave it as locations, so it need not prove that it is.
 */
isDeclared: boolean, 
/**
 * The device that the user says a capture is from.
 */
device: string | null, };

export type EngineProgress = { phase: Phase, bytes: number, 
/**
 * A pipe counts as 0.
 */
totalBytes: number, classes: number, violations: number, 
/**
 * Of the phase, from 0 to 1.
 */
fraction: number, };

/**
 * Where the reading of a part begins, and about how many bytes of its files it takes.
 */
export type Extent = { source: number, start: number, bytes: number, };

/**
 * A drawing that the page gives for the HTML report.
 */
export type Figure = { 
/**
 * The `id` of the outcome that it shows.
 */
outcome: string, caption: string, svg: string, };

/**
 * What stands around the violations in a report.
 */
export type Frame = { head: string, tail: string, };

/**
 * How a file holds its records, as seen at its start.
 */
export type Framing = { inArray: boolean, firstKey: string, };

export type GraphLink = { from: string, to: string, 
/**
 * The inbound interfaces (maybe none are named), unless that side lacks the link.
 */
before: Array<string> | null, after: Array<string> | null, 
/**
 * It lies on a missing path, or on a real path behind one. It may be on neither side.
 */
missing: boolean, 
/**
 * It lies on an unexpected path.
 */
unexpected: boolean, 
/**
 * It is what breaks the spec, and not just on the way there.
 */
breaks: boolean, 
/**
 * After the change, it lies on a forwarding loop.
 */
loops: boolean, 
/**
 * The items and branches that speak of a path over it, by their positions among the spec's sentences.
 */
subjectOf: Array<number>, };

export type GraphNode = { id: string, group: string | null, attributes: Array<[string, string]>, present: Sides<boolean>, source: Sides<boolean>, sink: Sides<boolean>, drop: boolean, faultyIngress: boolean, };

/**
 * A doubt about the input, which the report gives as a warning.
 */
export type InputWarning = { 
/**
 * Stable across releases, for programs and `allowing` to match on.
 */
code: string, message: string, help: string, };

export type Inspected = { input: EngineInput, 
/**
 * The decoded content of a spec or a workspace, and of a path list or locations up to 256 KB.
 */
text: string | null, };

export type LookOutcome = { "status": "done", overview: Overview, 
/**
 * Of a check that nothing changed. Its verdict is not the user's.
 */
summary: Summary, } | { "status": "refused", diagnostic: Diagnostic, };

export type LookRequest = { inputs: Array<EngineInput>, granularity?: Granularity, groupBy?: string, };

/**
 * Where a member's bytes lie in an archive.
 */
export type Member = { start: number, end: number, packing: Packing, };

export type NamedSource = { name: string, source: number, };

/**
 * Where a file's bytes are: in a source, and maybe in one member of it.
 */
export type Origin = { source: number, member: Member | null, };

/**
 * What was read. It has no verdict, as nothing was verified.
 */
export type Overview = { 
/**
 * The paths are of one snapshot, so each class has the same graph on both sides.
 */
isLone: boolean, classes: number, errors: Array<Problem>, warnings: Array<InputWarning>, tables: Understood | null, };

export type Packing = { "Zip": { deflated: boolean, crc: number, } } | "Tar" | "TarGzip";

/**
 * A part's position in its plan.
 */
export type PartId = number;

export type PathGraph = { nodes: Array<GraphNode>, links: Array<GraphLink>, 
/**
 * The node of each hop name that the class's listed paths use. `any(…)` has none.
 */
hops: Array<[string, string]>, };

/**
 * Where the writing of paths stands.
 */
export type PathsCursor = { at: ClassRef, 
/**
 * Some class has been written.
 */
hasWritten: boolean, 
/**
 * Some class, written or not, has a path from where it was asked.
 */
hasStart: boolean, };

export type PathsFormat = "text" | "json";

/**
 * Some whole classes, and where to go on from if there may be more.
 */
export type PathsPiece = { text: string, next: PathsCursor | null, };

export type PathsRequest = { 
/**
 * An address or a prefix.
 */
to?: string, 
/**
 * A node or a device.
 */
from?: string, format: PathsFormat, };

export type Phase = "reading" | "checking";

/**
 * Where the writing of a report's violations stands.
 */
export type ReportCursor = { at: ClassRef, isFirst: boolean, };

/**
 * Some whole violations of a report, and where to go on from if there may be more.
 */
export type ReportPiece = { text: string, next: ReportCursor | null, };

export type Request = { "kind": "check", request: CheckRequest, } | { "kind": "list", query: ClassFilter, offset: number, limit: number, } | { "kind": "look", request: LookRequest, } | { "kind": "paths", request: PathsRequest, from: PathsCursor | null, } | { "kind": "detail", at: ClassRef, to?: string, } | { "kind": "extract", at: ClassRef, } | { "kind": "vocabulary", } | { "kind": "expect", outcome: string, reason?: string, } | { "kind": "draft", request: LookRequest, } | { "kind": "frame", format: ReportFormat, figures?: Array<Figure>, } | { "kind": "entries", format: ReportFormat, from: ReportCursor | null, };

/**
 * What a file is for.
 */
export type Role = "change" | "snapshot" | "locations" | "spec" | "workspace" | "unreadable";

export type Sentence = { span: Span, text: string, };

export type Sides<T> = { before: T, after: T, };

/**
 * What a spec says on its own, with no data.
 */
export type SpecInfo = { diagnostics: Array<Diagnostic>, 
/**
 * The RIR as text, unless there are errors.
 */
rir: string | null, 
/**
 * What each checked item, branch and formula demands.
 */
sentences: Array<Sentence>, };

export type TextFile = { name: string, text: string, };

/**
 * Word from within the reading of a part.
 */
export type Tick = { 
/**
 * Of this part.
 */
bytes: number, counts: Counts, };

export type Vocabulary = { devices: Array<string>, groups: Array<string>, attributes: Array<Attribute>, };

export type WorkerAnswer = { "kind": "inspect", "value": Array<Array<Inspected>> } | { "kind": "analyze", "value": SpecInfo } | { "kind": "warmUp", "value": null } | { "kind": "task", "value": Uint8Array };

export type WorkerRequest = { "kind": "inspect", files: Array<NamedSource>, } | { "kind": "analyze", spec: string, } | { "kind": "warmUp", inputs: Array<EngineInput>, specs: Array<string>, } | { "kind": "task", task: Uint8Array, extents: Array<Extent>, };
