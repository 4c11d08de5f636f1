/** From files as they arrive to inputs that the engine has told apart. */

import type { Engine } from "../engine/engine.ts";
import type { Input } from "../engine/types.ts";
import type { Given } from "./intake.ts";
import { typedFile } from "./typed.ts";

/** Holds a rejection back until the queue comes to it, so that it is never an unhandled one. */
export function withHeldRejection<T>(value: Promise<T> | T): Promise<() => T> {
  const rethrow = (error: unknown) => () => {
    throw error;
  };
  return Promise.resolve(value).then((result) => () => result, rethrow);
}

export async function inspect(engine: Engine, files: Given[]): Promise<Input[]> {
  if (files.length === 0) return [];
  const declared = new Set<unknown>(
    files.filter((each) => each.isDeclared).map(({ file }) => file),
  );
  const found = await engine.inspect(files.map(({ file, name }) => ({ name, data: file })));
  return found.map((input) => ({ ...input, isDeclared: declared.has(input.file) }));
}

/** Half-typed text may look like anything. It stays editable, and rules out a pass. */
export async function inspectTyped(
  engine: Engine,
  name: string,
  text: string,
): Promise<Input | undefined> {
  const read = async (content: string) =>
    (await inspect(engine, [{ file: typedFile(name, content), name }]))[0];
  const input = await read(text);
  const data = input && !["spec", "workspace"].includes(input.role) ? input : await read("");
  return data && { ...data, text };
}

/** Larger files are not compared. */
const MAX_COMPARED_BYTES = 64 << 20;

/** A file that is given a second time is the first one, so that the engine can tell if it is on both sides. */
async function sameAsEarlier(file: File, old: readonly Input[]): Promise<File> {
  for (const { file: earlier, role } of old) {
    if (role !== "snapshot" || !(earlier instanceof File) || file.size > MAX_COMPARED_BYTES)
      continue;
    const path = (each: File) => each.webkitRelativePath || each.name;
    if (
      path(earlier) !== path(file) ||
      earlier.size !== file.size ||
      earlier.lastModified !== file.lastModified
    )
      continue;
    const one = new Uint8Array(await earlier.arrayBuffer());
    const other = new Uint8Array(await file.arrayBuffer());
    if (one.every((byte, i) => byte === other[i])) return earlier;
  }
  return file;
}

/** Only a lone file is looked for among the earlier ones: that is how a snapshot is given twice by a slip. */
export async function knownAgain(files: Given[], old: readonly Input[]): Promise<Given[]> {
  const [only] = files;
  return only && files.length === 1
    ? [{ ...only, file: await sameAsEarlier(only.file, old) }]
    : files;
}
