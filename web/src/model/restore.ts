/** From a workspace's stored files back to inputs, with the sides and names that the user gave them. */

import type { Engine } from "../engine/engine.ts";
import type { Input } from "../engine/types.ts";
import { restoreFile, type StoredFile } from "../share/workspace.ts";
import { inspect } from "./arrival.ts";
import { typedFile } from "./typed.ts";

export async function restoreInputs(engine: Engine, stored: StoredFile[]): Promise<Input[]> {
  const origins = new Map<unknown, StoredFile>();
  const files = stored.map((each) => {
    const file =
      each.isTyped && each.text !== undefined ? typedFile(each.name, each.text) : restoreFile(each);
    origins.set(file, each);
    return { file, name: each.name };
  });
  return (await inspect(engine, files)).flatMap((found) => {
    const { inputs: listed, isTyped, text } = origins.get(found.file) ?? {};
    // Half-typed text may be unreadable, and must stay editable.
    const input = isTyped && found.role === "unreadable" ? { ...found, text: text ?? null } : found;
    // A file that has become unreadable no longer shows its members, and must not go unnoticed.
    const fallback = !listed || input.name === input.fileName ? [input] : [];
    const named = listed?.filter(({ name }) => name === input.name) ?? [];
    if (input.role === "workspace" || (input.role === "spec" && named.length === 0)) return [];
    return (named.length > 0 ? named : fallback).map(({ side, isDeclared, device }) => ({
      ...input,
      side,
      isDeclared: isDeclared ?? false,
      device: device ?? null,
    }));
  });
}
