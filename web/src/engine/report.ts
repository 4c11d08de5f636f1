// Generated from the Rust types by `RELA_GENERATE=1 cargo test generated`. Do not edit.

import type { TrafficKey } from "../traffic-fields.ts";

export type { TrafficKey };

/**
 * What was understood of a router's capture.
 */
export type CaptureSummary = { devices: Array<string>, 
/**
 * Such as "Cisco IOS". Empty if the file holds only the output of other commands.
 */
dialect: string, 
/**
 * Those that forward.
 */
routes: number, 
/**
 * The commands whose output was not read.
 */
passedOver: Array<string>, };

/**
 * Violations of one sub-spec with the same links lost and gained. Both are empty if no link changed.
 */
export type Cause = { id: string, spec: string, 
/**
 * For an intent: the item, as it is written.
 */
item?: string, classes: number, lost: Array<Link>, gained: Array<Link>, example: ClassPlace, };

export type ClassCounts = { total: number, passed: number, failed: number, 
/**
 * No check applies to their traffic.
 */
unchecked: number, 
/**
 * They could not be read, or deciding them passed a limit.
 */
undecided: number, };

export type ClassPlace = { file: string, 
/**
 * Counts from 0 within the file.
 */
index: number, };

export type Comparison = { text: string, holds: boolean, 
/**
 * What a measure such as `count` gave.
 */
value?: string, 
/**
 * What it was held against, if that is another measure.
 */
bound?: string, 
/**
 * Within `each`: the ingress that it is of.
 */
ingress?: string, missing?: PathSet, unexpected?: PathSet, };

export type Coverage = { spec: string, 
/**
 * For an intent: the item, as it is written.
 */
item?: string, span: Span, entered: number, failed: number, };

/**
 * An error or a warning.
 */
export type Diagnostic = { severity: Severity, code: string, message: string, help?: string, 
/**
 * Present if it concerns a place in the spec.
 */
span?: Span, 
/**
 * Present if it concerns flow classes: their number, and the first.
 */
classes?: number, example?: ClassPlace, 
/**
 * The spec names its code after `allowing`, so that a strict check lets it pass.
 */
allowed?: boolean, };

export type Disposition = { side: Side, node: string, disposition: string, };

/**
 * Why a next hop that could not be followed may be a captured device all the same.
 */
export type Doubt = "link-local" | "shared-subnet" | "no-addresses" | "ambiguous" | "unresolved" | "missing-vrf" | "hidden-tunnel";

export type FileRole = "change" | "snapshot" | "locations" | "spec" | "unused" | "unreadable";

export type FileUse = { file: string, role: FileRole, 
/**
 * For people, such as "path list".
 */
format: string, side?: Side, 
/**
 * The flow classes of a change, or the records of a snapshot.
 */
records?: number, 
/**
 * The number of devices that it lists.
 */
devices?: number, capture?: CaptureSummary, };

/**
 * What counts as one hop.
 */
export type Granularity = "interface" | "device" | "group";

export type KnownLink = { from: LinkEnd, to: LinkEnd, sides: Array<Side>, };

/**
 * `from` is `None` where traffic enters the network, and `to` where it leaves.
 */
export type Link = { from: string | null, to: string | null, };

export type LinkEnd = { node: string, interface: string | null, };

/**
 * What an input says happens at a node, and the hops cannot show.
 */
export type Mark = { side: Side, node: string, mark: string, };

export type NodeRoutes = { node: string, 
/**
 * It is on a path of both sides, and sends the traffic another way after the change.
 */
parts: boolean, 
/**
 * `None` where the node has no route.
 */
before: RouteUsed | null, after: RouteUsed | null, };

/**
 * One thing that the change did, to any number of classes. Lists hold the first ten by name.
 */
export type Outcome = { id: string, kind: OutcomeKind, 
/**
 * Traffic is newly dropped, or newly loops.
 */
isHarm: boolean, 
/**
 * One sentence, which ends with the exception if there is one.
 */
text: string, 
/**
 * What the sentence leaves out, in words.
 */
detail: string, classes: number, traffic: Array<string>, ingress: Array<string>, 
/**
 * The last hops that the old and the new paths have in common.
 */
partings: Array<string>, exception?: OutcomeException, example: ClassPlace, };

/**
 * The traffic that still goes through a device which nearly all has left.
 */
export type OutcomeException = { 
/**
 * From the word "except" on.
 */
text: string, classes: number, example: ClassPlace, };

/**
 * Worst first.
 */
export type OutcomeKind = "dropped" | "looping" | "delivered" | "ends-elsewhere" | "still-used" | "unmet" | "no-longer-used" | "newly-used" | "fewer-paths" | "longer-paths" | "rerouted" | "marks-changed" | "still-dropped";

export type PathSet = { 
/**
 * A decimal number of any size, or `"infinite"`.
 */
count: string, 
/**
 * All of them up to ten, else the ten shortest. An `any` shows as one hop, `any(target)`.
 */
paths: Array<Array<string>>, };

/**
 * Input that was not read, or a class that was not decided.
 */
export type Problem = { file: string, index?: number, 
/**
 * It names the line or the byte.
 */
message: string, };

export type Reason = { 
/**
 * The sub-spec that is broken.
 */
spec: string, 
/**
 * For an intent: the item, as it is written.
 */
item?: string, 
/**
 * For an intent: what is wrong, in words, and at which ingresses.
 */
message?: string, ingress?: Array<string>, 
/**
 * The `id` of its cause.
 */
cause: string, 
/**
 * Expected after the change, and not there.
 */
missing: PathSet, 
/**
 * There after the change, and not allowed.
 */
unexpected: PathSet, 
/**
 * All that the sub-spec expects after the change, and all that it found. Absent for a formula.
 */
expected?: PathSet, observed?: PathSet, 
/**
 * The real paths behind `missing` and `unexpected`, where the sub-spec rewrites paths.
 */
fromBefore?: PathSet, fromAfter?: PathSet, 
/**
 * For a formula: the comparisons that made it false.
 */
comparisons?: Array<Comparison>, };

/**
 * The JSON report, version 1: the same from the command, the package and the page.
 */
export type Report = { violations: Array<Violation>, version: 1, verdict: Verdict, 
/**
 * Why the verdict is what it is, with the caveats.
 */
headline: string, 
/**
 * The ways in which a pass says less than it seems to.
 */
caveats: Array<string>, granularity: Granularity, classes: ClassCounts, 
/**
 * What happened in the violations, worst first.
 */
outcomes: Array<Outcome>, 
/**
 * New drops and loops that the spec lets pass.
 */
excused: Array<Outcome>, 
/**
 * Each `ignore` item that applied, in words.
 */
ignored: Array<string>, 
/**
 * Files that were not read to their end. Any of these rules out a pass.
 */
errors: Array<Problem>, 
/**
 * The first 1,000 undecided classes.
 */
undecided: Array<Problem>, warnings: Array<Diagnostic>, coverage: Array<Coverage>, 
/**
 * The 200 largest of `causeCount` causes, largest first.
 */
causes: Array<Cause>, causeCount: number, 
/**
 * Every file that was given, with what it was taken for.
 */
files: Array<FileUse>, 
/**
 * What was understood of the network, if the paths are from routing tables.
 */
tables?: Understood, };

export type ReportFormat = "json" | "markdown" | "csv" | "junit" | "html";

/**
 * A route as its router has it.
 */
export type RouteUsed = { prefix: string, text: string, file: string, 
/**
 * `None` for a route that the table does not list, and an interface's address implies.
 */
line: number | null, };

/**
 * The pieces of a class are forwarded alike, but each by routes of its own. These are one address's.
 */
export type Routes = { address: string, 
/**
 * The class's traffic in words, as in "0.0.0.0/0, less 14 longer routes".
 */
pieces: string, 
/**
 * The number of nodes at which the paths before and after part.
 */
partings: number, nodes: Array<NodeRoutes>, };

export type Severity = "error" | "warning";

export type Side = "before" | "after";

/**
 * A stretch of the spec as editors count it: in UTF-16 units, and by line and column from 1.
 */
export type Span = { from: number, to: number, line: number, column: number, };

/**
 * The report without its violations, which are streamed.
 */
export type Summary = { version: 1, verdict: Verdict, 
/**
 * Why the verdict is what it is, with the caveats.
 */
headline: string, 
/**
 * The ways in which a pass says less than it seems to.
 */
caveats: Array<string>, granularity: Granularity, classes: ClassCounts, 
/**
 * What happened in the violations, worst first.
 */
outcomes: Array<Outcome>, 
/**
 * New drops and loops that the spec lets pass.
 */
excused: Array<Outcome>, 
/**
 * Each `ignore` item that applied, in words.
 */
ignored: Array<string>, 
/**
 * Files that were not read to their end. Any of these rules out a pass.
 */
errors: Array<Problem>, 
/**
 * The first 1,000 undecided classes.
 */
undecided: Array<Problem>, warnings: Array<Diagnostic>, coverage: Array<Coverage>, 
/**
 * The 200 largest of `causeCount` causes, largest first.
 */
causes: Array<Cause>, causeCount: number, 
/**
 * Every file that was given, with what it was taken for.
 */
files: Array<FileUse>, 
/**
 * What was understood of the network, if the paths are from routing tables.
 */
tables?: Understood, };

export type Understood = { note: string, 
/**
 * Those that some route uses.
 */
links: Array<KnownLink>, unknownNextHops: Array<UnknownNextHop>, };

export type UnknownNextHop = { node: string, interface: string | null, address: string | null, 
/**
 * Its name as the last hop of a path.
 */
hop: string, 
/**
 * `None` if nothing suggests that it is a captured device.
 */
doubt: Doubt | null, sides: Array<Side>, };

export type Verdict = "pass" | "fail" | "inconclusive";

/**
 * A flow class that breaks the spec.
 */
export type Violation = { file: string, 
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
