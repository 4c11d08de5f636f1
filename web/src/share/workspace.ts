/**
 * The workspace, version 1: all that a share link or a saved file holds.
 *
 * Users keep these for years. A field may be added, but one that changes its meaning needs a new
 * version and a migration here. `e2e/fixtures` holds frozen samples.
 */

import { fromBase64, toBase64, transformed } from "../bytes.ts";
import type { ClassFilter } from "../engine/protocol.ts";
import type { Granularity, Side, Verdict } from "../engine/report.ts";
import type { Input } from "../engine/types.ts";

export const VERSION = 1;
export const GRANULARITIES: readonly Granularity[] = ["interface", "device", "group"];
/** The engine reads a workspace whole, up to 256 MB. */
const MAX_STORED_BYTES = 250e6;
/** Larger files are stored gzipped, which the engine reads as it is. */
const GZIP_FROM_BYTES = 4 << 20;

export interface Settings {
  spec: string;
  granularity?: Granularity | undefined;
  groupBy?: string | undefined;
  strict?: boolean | undefined;
}

export interface StoredFile {
  name: string;
  /** One of these two. */
  text?: string;
  base64?: string;
  /** The inputs of this file that are in use, with their sides. If absent, all are. */
  inputs?: StoredInput[];
  /** Its text was typed in the page. */
  isTyped?: boolean;
}

interface StoredInput {
  name: string;
  side: Side | null;
  isDeclared?: boolean;
  /** The name that the user gave to a capture's device. */
  device?: string;
}

/** The whole check that the one flow class in the files was cut from. */
export interface Excerpt {
  verdict: Verdict;
  total: number;
  failed: number;
  /** Why a pass was not a plain one, as in "has 2 warnings". */
  caveats: string[];
}

/** The list of classes as it was filtered, and the chosen one's position in it. */
export interface View {
  filter: ClassFilter;
  position: number;
}

export interface Workspace extends Settings {
  /** The id of a built-in example, whose files are the data. */
  example?: string | undefined;
  files?: StoredFile[] | undefined;
  excerpt?: Excerpt | undefined;
  view?: View | undefined;
}

export const NEWER = "was made by a newer version of Rela. Open it there.";

/** The version comes first, because the engine tells a workspace by its first key. */
export const serialize = (workspace: Workspace): string =>
  JSON.stringify({ relaWorkspace: VERSION, ...workspace });

type Fields = Record<string, unknown>;
const isFields = (value: unknown): value is Fields => typeof value === "object" && value !== null;
const isOptional = (value: unknown, type: string): boolean =>
  value === undefined || typeof value === type;
const isListOf = (value: unknown, test: (item: Fields) => boolean): boolean =>
  value === undefined ||
  (Array.isArray(value) && value.every((item) => isFields(item) && test(item)));

function isStoredFile({ name, text, base64, inputs }: Fields): boolean {
  const isInput = (input: Fields) =>
    typeof input.name === "string" &&
    isOptional(input.device, "string") &&
    [null, "before", "after"].includes(input.side as Side);
  return (
    typeof name === "string" && typeof (text ?? base64) === "string" && isListOf(inputs, isInput)
  );
}

const isCount = (value: unknown): boolean => Number.isInteger(value) && (value as number) >= 0;

const isExcerpt = (value: unknown): boolean =>
  isFields(value) &&
  ["pass", "fail", "inconclusive"].includes(value.verdict as string) &&
  [value.total, value.failed].every(isCount) &&
  Array.isArray(value.caveats) &&
  value.caveats.every((text) => typeof text === "string");

function isView(value: unknown): boolean {
  if (!isFields(value) || !isFields(value.filter) || !isCount(value.position)) return false;
  const { status, changed, place, ...texts } = value.filter;
  return (
    [undefined, "passed", "failed", "unchecked", "undecided"].includes(status as string) &&
    isOptional(changed, "boolean") &&
    (place === undefined ||
      (isFields(place) && typeof place.file === "string" && isCount(place.index))) &&
    Object.values(texts).every((text) => typeof text === "string")
  );
}

/** Throws a message that starts with `what`, such as "This link". */
export function parse(text: string, what: string): Workspace {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw new Error(`${what} is cut off or damaged.`);
  }
  if (isFields(value) && Number(value.relaWorkspace) > VERSION) throw new Error(`${what} ${NEWER}`);
  const isValid =
    isFields(value) &&
    value.relaWorkspace === VERSION &&
    typeof value.spec === "string" &&
    [undefined, ...GRANULARITIES].includes(value.granularity as Granularity) &&
    [value.groupBy, value.example].every((field) => isOptional(field, "string")) &&
    isOptional(value.strict, "boolean") &&
    isListOf(value.files, isStoredFile) &&
    (value.excerpt === undefined || isExcerpt(value.excerpt)) &&
    (value.view === undefined || isView(value.view));
  if (!isValid) throw new Error(`${what} is damaged: it does not hold a Rela workspace.`);
  return value as Workspace;
}

export function restoreFile({ name, text, base64 }: StoredFile): File {
  return new File([text ?? fromBase64(base64 ?? "")], name);
}

async function storeContent(
  file: Blob,
  room: number,
): Promise<Pick<StoredFile, "text" | "base64">> {
  const magic = await file.slice(0, 2).text();
  const isPlain = magic !== "PK" && !magic.startsWith("\x1f");
  const bytes = await transformed(
    file,
    isPlain && file.size > GZIP_FROM_BYTES ? new CompressionStream("gzip") : new TransformStream(),
    room * 0.75,
  );
  if (!bytes)
    throw new Error("The data is too large to store. Share the spec alone, or one flow class.");
  try {
    const text = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
    if (!text.includes("\0")) return { text };
  } catch {
    // It is not UTF-8, so its bytes are stored.
  }
  return { base64: toBase64(bytes) };
}

export const listing = ({ name, side, isDeclared, device }: Input): StoredInput => ({
  name,
  side,
  ...(isDeclared && { isDeclared }),
  ...(device && { device }),
});

/** Stores the files behind some inputs, within about `room` characters. */
export async function storeFiles(
  inputs: readonly Input[],
  room = MAX_STORED_BYTES,
): Promise<StoredFile[]> {
  const stored: StoredFile[] = [];
  let left = room;
  const groups = new Map<unknown, Map<string, Input[]>>();
  for (const input of inputs) {
    const byName = groups.get(input.file) ?? new Map<string, Input[]>();
    groups.set(
      input.file,
      byName.set(input.fileName, [...(byName.get(input.fileName) ?? []), input]),
    );
  }
  for (const own of [...groups.values()].flatMap((byName) => [...byName.values()])) {
    const content = await storeContent(own[0]?.file as Blob, left);
    left -= JSON.stringify(content).length;
    stored.push({
      name: own[0]?.fileName ?? "",
      ...content,
      inputs: own.map(listing),
    });
  }
  return stored;
}
