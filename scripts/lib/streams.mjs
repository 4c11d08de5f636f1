/**
 * Sorts a WebAssembly module's operands into streams by their kind, which LZMA packs a tenth smaller than the
 * module itself. `web/src/engine/streams.ts` puts them back, and describes the layout.
 *
 * It need not understand the code: any byte that is taken for an instruction is put back the same way.
 */

const CODE_SECTION = 10;

/** @type {(first: number, last: number) => number[]} */
const range = (first, last) => Array.from({ length: last - first + 1 }, (_, i) => first + i);

/** For each stream, the instructions whose operand goes there. */
const STREAMS = [
  range(0x28, 0x3e), // loads and stores
  range(0x20, 0x22), // locals
  [0x41], // i32.const
  [0x10], // call
  [0x0c, 0x0d], // branches
];

/**
 * The position after a number in LEB128.
 * @type {(bytes: Uint8Array, at: number) => number}
 */
function afterNumber(bytes, at) {
  let end = at;
  while ((bytes[end] ?? 0) > 127) end++;
  return end + 1;
}

/** @type {(module: Uint8Array) => { start: number, end: number }} */
function findCode(module) {
  for (let at = 8; at < module.length; ) {
    const start = afterNumber(module, at + 1);
    const size = module
      .subarray(at + 1, start)
      .reduceRight((sum, byte) => sum * 128 + (byte & 127), 0);
    if (module[at] === CODE_SECTION) return { start, end: start + size };
    at = start + size;
  }
  throw new Error("the module has no code");
}

/** @type {(module: Uint8Array) => Uint8Array} */
export function intoStreams(module) {
  const streamOf = new Uint8Array(256);
  for (const [i, instructions] of STREAMS.entries())
    for (const instruction of instructions) streamOf[instruction] = i + 1;
  const { start, end } = findCode(module);
  /** @type {number[][]} */
  const [instructions = [], ...operands] = [[], ...STREAMS.map(() => [])];
  let at = start;
  while (at < end) {
    const instruction = module[at++] ?? 0;
    instructions.push(instruction);
    const stream = operands[(streamOf[instruction] ?? 0) - 1];
    if (!stream) continue;
    // The alignment of a load or a store follows from the instruction.
    if (stream === operands[0]) instructions.push(module[at++] ?? 0);
    const next = afterNumber(module, at);
    stream.push(...module.subarray(at, next));
    at = next;
  }
  const parts = [module.subarray(0, start), instructions, ...operands, module.subarray(at)];
  const lengths = Uint32Array.from([parts.length, ...parts.map((part) => part.length)]);
  const all = [new Uint8Array(lengths.buffer), streamOf, ...parts];
  return Buffer.concat(all.map((part) => Uint8Array.from(part)));
}
