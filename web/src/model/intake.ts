/** Where newly given files go among those already there. */

import type { Side } from "../engine/report.ts";
import { type Input, isPaths } from "../engine/types.ts";

const opposite = (side: Side): Side => (side === "before" ? "after" : "before");
export const isSnapshot = (input: Input): boolean =>
  input.role === "snapshot" || input.side !== null;

function lacksASide(inputs: readonly Input[]): boolean {
  const sides = inputs.filter(isSnapshot).map((input) => input.side);
  return (
    sides.length > 0 && (sides.length === 1 || (!sides.includes(null) && new Set(sides).size === 1))
  );
}

/** How files were given: dropped or picked, with the Add button, or by a program. */
export type Manner = "dropped" | "added" | "loaded";

/**
 * New paths replace the old, and new locations likewise, unless they are added. But a snapshot joins
 * one that awaits its other half, and a person's slip with a file that cannot be read displaces nothing.
 */
export function merge(old: readonly Input[], fresh: readonly Input[], manner: Manner): Input[] {
  const paths = fresh.filter(
    (input) => isPaths(input) && (input.role !== "unreadable" || manner === "loaded"),
  );
  const completes = lacksASide(old) && paths.every(isSnapshot) && lacksASide(paths);
  const replaces = (input: Input) =>
    isPaths(input)
      ? paths.length > 0 && !completes
      : fresh.some(({ role }) => role === "locations");
  const isRenewed = (input: Input) =>
    !isSnapshot(input) && fresh.some(({ name }) => name === input.name);
  return [
    ...old.filter((input) => (manner === "added" || !replaces(input)) && !isRenewed(input)),
    ...fresh,
  ];
}

/** Of just two snapshots, choosing one's side settles the other's. */
export function withSide(inputs: readonly Input[], chosen: Input, side: Side): Input[] {
  const isPair = inputs.filter(isSnapshot).length === 2;
  return inputs.map((input) => {
    if (input === chosen) return { ...input, side };
    return isPair && isSnapshot(input) ? { ...input, side: opposite(side) } : input;
  });
}

export function swapped(inputs: readonly Input[]): Input[] {
  return inputs.map((input) => (input.side ? { ...input, side: opposite(input.side) } : input));
}
