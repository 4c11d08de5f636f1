/**
 * Reads ahead for the engine, which cannot wait. What is not at hand it reads itself, synchronously,
 * but in Chromium that costs about twice as much as streaming into a buffer that is used again.
 */

import { holding } from "../bytes.ts";
import type { Extent } from "./protocol.ts";
import type { Bytes, Files } from "./types.ts";

/** An offset, the bytes from there that are at hand, and where to get the rest. */
export type Prefetched = [start: number, held: Uint8Array, rest?: Blob];

const NOTHING = new Uint8Array(0);
const MAX_BYTES = 32 << 20;
/** For the record that straddles a part's end. */
const MARGIN_BYTES = 256 << 10;
/** Enough to tell nearly any file's format. */
const HEAD_BYTES = 16 << 10;

export const asItIs = (file: Bytes): Prefetched =>
  ArrayBuffer.isView(file) ? [0, file] : [0, NOTHING, file];

export function heads(files: Files): Promise<Map<number, Prefetched>> {
  return slices(
    files,
    [...files.keys()].map((source) => ({ source, start: 0, bytes: HEAD_BYTES })),
  );
}

/** Reads small extents side by side. Those of one archive are read as one, if they lie close. */
export async function slices(files: Files, extents: Extent[]): Promise<Map<number, Prefetched>> {
  const spans = new Map<number, { start: number; end: number }>();
  for (const { source, start, bytes } of extents) {
    const span = spans.get(source) ?? { start, end: start };
    const end = Math.max(span.end, start + bytes);
    if (end - span.start <= MAX_BYTES) spans.set(source, { start: span.start, end });
  }
  const found = new Map<number, Prefetched>();
  const reads = [...spans].map(async ([source, { start, end }]) => {
    const file = files.get(source);
    if (!file || ArrayBuffer.isView(file)) return;
    // To slice a file costs a quarter as much as to read a small one.
    const part = start === 0 && end >= file.size ? file : file.slice(start, end);
    found.set(source, [start, new Uint8Array(await part.arrayBuffer()), file]);
  });
  // A failure is left for the engine's own reading to meet and report.
  await Promise.allSettled(reads);
  return found;
}

export class PartBuffer {
  #buffer = new ArrayBuffer(0);

  /** The result is good until the next call. */
  async fill(file: Bytes, { start, bytes }: Extent): Promise<Prefetched> {
    if (ArrayBuffer.isView(file)) return asItIs(file);
    const slice = file.slice(start, start + Math.min(bytes + MARGIN_BYTES, MAX_BYTES));
    if (this.#buffer.byteLength < slice.size)
      this.#buffer = new ArrayBuffer(Math.min(slice.size * 2, MAX_BYTES));
    try {
      return await holding(slice.stream().getReader({ mode: "byob" }), async (reader) => {
        let filled = 0;
        while (filled < slice.size) {
          const { value, done } = await reader.read(
            new Uint8Array(this.#buffer, filled, slice.size - filled),
          );
          if (done) return asItIs(file);
          this.#buffer = value.buffer;
          filled += value.length;
        }
        await reader.cancel();
        return [start, new Uint8Array(this.#buffer, 0, filled), file];
      });
    } catch {
      // As above. A browser without byte streams ends here too.
      return asItIs(file);
    }
  }
}
