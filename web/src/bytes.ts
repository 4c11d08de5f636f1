/** Base64 and compression, with nothing that needs a secure context. */

export function toBase64(bytes: Uint8Array): string {
  const pieces = [];
  for (let at = 0; at < bytes.length; at += 0x6000)
    pieces.push(btoa(String.fromCharCode(...bytes.subarray(at, at + 0x6000))));
  return pieces.join("");
}

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

const readers = new Set<unknown>();

/** Keeps a stream's reader alive while it is used. Chromium may collect one that only waits, and then it waits forever. */
export function holding<Reader, T>(
  reader: Reader,
  use: (reader: Reader) => Promise<T>,
): Promise<T> {
  readers.add(reader);
  return use(reader).finally(() => readers.delete(reader));
}

/** Passes `data` through a stream. Gives null as soon as the result passes `limit` bytes. */
export async function transformed(
  data: Blob,
  through: GenericTransformStream,
  limit = Infinity,
): Promise<Uint8Array<ArrayBuffer> | null> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  await holding(data.stream().pipeThrough<Uint8Array>(through).getReader(), async (reader) => {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      chunks.push(next.value);
      size += next.value.length;
      if (size > limit) return reader.cancel();
    }
  });
  if (size > limit) return null;
  const whole = new Uint8Array(size);
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
}
