/** Routers' captures come by the folder. A *lot* is the files that are given one side together. */

import type { Side } from "../engine/report.ts";
import { type Input, isPaths } from "../engine/types.ts";

export interface Lot {
  /** The folder that its files share, or "". */
  folder: string;
  side: Side | null;
  inputs: Input[];
}

export const isCapture = ({ format }: Input): boolean => format === "router capture";
export const opposite = (side: Side): Side => (side === "before" ? "after" : "before");

const foldersOf = ({ name }: Input): string[] => name.split("/").slice(0, -1);

function sharedFolders(inputs: readonly Input[]): string[] {
  const shared = inputs[0] ? foldersOf(inputs[0]) : [];
  for (const input of inputs) {
    const own = foldersOf(input);
    const differing = shared.findIndex((folder, depth) => folder !== own[depth]);
    if (differing >= 0) shared.length = differing;
  }
  return shared;
}

/**
 * The captures of each side. Those with no side are one lot, unless they lie in just two folders,
 * which may be the two sides.
 */
export function lots(inputs: readonly Input[]): Lot[] {
  const captures = inputs.filter(isCapture);
  const withSide = (side: Side | null) => captures.filter((input) => input.side === side);
  const loose = withSide(null);
  const depth = sharedFolders(loose).length;
  const branches = [...new Set(loose.map((input) => foldersOf(input)[depth]))];
  const looseLots =
    branches.length === 2
      ? branches.map((branch) => loose.filter((input) => foldersOf(input)[depth] === branch))
      : [loose];
  return [withSide("before"), withSide("after"), ...looseLots]
    .filter((own) => own.length > 0)
    .map((own) => ({
      folder: sharedFolders(own).join("/"),
      side: own[0]?.side ?? null,
      inputs: own,
    }));
}

/** Of just two lots, choosing one's side settles the other's. */
export function withLotSide(inputs: readonly Input[], chosen: Lot, side: Side): Input[] {
  const own = new Set(chosen.inputs);
  const isPair = lots(inputs).length === 2;
  return inputs.map((input) => {
    if (own.has(input)) return { ...input, side };
    return isPair && isCapture(input) ? { ...input, side: opposite(side) } : input;
  });
}

/** Whether the paths are all of one state of the network, so that there is nothing to compare. */
export function isLone(inputs: readonly Input[]): boolean {
  const paths = inputs.filter((input) => isPaths(input) && input.role !== "unreadable");
  const side = paths[0]?.side;
  if (side === undefined || paths.some((input) => input.role !== "snapshot" || input.side !== side))
    return false;
  const others = paths.filter((input) => !isCapture(input));
  return side !== null || lots(paths).length + others.length === 1;
}
