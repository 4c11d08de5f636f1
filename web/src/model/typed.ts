/** Files whose text the user typed or pasted, and so has nowhere else. */

import type { Input } from "../engine/types.ts";

const texts = new WeakMap<object, string>();

export function typedFile(name: string, text: string): File {
  const file = new File([text], name);
  texts.set(file, text);
  return file;
}

/** Undefined for a file that came from elsewhere. */
export const typedText = ({ file, text }: Input): string | undefined =>
  texts.has(file) ? (text ?? texts.get(file)) : undefined;
