/** The package's own types are its source, which does not pass our stricter settings. */

export function compress(data: Uint8Array, level: number): Uint8Array;
export function decompress(data: Uint8Array): Uint8Array;
