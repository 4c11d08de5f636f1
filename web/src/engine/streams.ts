/**
 * Puts the engine together from the streams that `scripts/lib/streams.mjs` made of it.
 *
 * They start with the number of parts and each one's length, as 32-bit numbers, and then for each instruction the
 * stream of its operand, from 1. The parts are: all before the code, its instructions, each stream, and all after.
 */

const INSTRUCTIONS = 256;
/** The instructions of this stream have one more byte beside them. */
const MEMORY_STREAM = 1;

export function fromStreams(packed: Uint8Array): Uint8Array<ArrayBuffer> {
  const numbers = new DataView(packed.buffer, packed.byteOffset);
  const count = numbers.getUint32(0, true);
  const streamOf = packed.subarray(4 + 4 * count);
  const starts = [4 + 4 * count + INSTRUCTIONS];
  for (let i = 0; i < count; i++)
    starts.push((starts[i] ?? 0) + numbers.getUint32(4 + 4 * i, true));
  const [head = 0, code = 0, codeEnd = 0] = starts;
  const next = Uint32Array.from(starts.slice(1));
  const module = new Uint8Array(packed.length - head);
  module.set(packed.subarray(head, code));
  let filled = code - head;
  for (let at = code; at < codeEnd; ) {
    const instruction = packed[at++] ?? 0;
    module[filled++] = instruction;
    const stream = streamOf[instruction] ?? 0;
    if (stream === 0) continue;
    if (stream === MEMORY_STREAM) module[filled++] = packed[at++] ?? 0;
    let from = next[stream] ?? 0;
    do module[filled++] = packed[from] ?? 0;
    while ((packed[from++] ?? 0) > 127);
    next[stream] = from;
  }
  module.set(packed.subarray(starts[count - 1]), filled);
  return module;
}
