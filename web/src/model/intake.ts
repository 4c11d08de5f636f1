/** Where newly given files go among those already there. */

import type { Side } from "../engine/report.ts";
import { type Input, isPaths } from "../engine/types.ts";
import { isCapture, isLone, opposite } from "./lots.ts";

/** A file from a folder goes by its path. */
export interface Given {
  file: File;
  name: string;
  /** It was given as locations. */
  isDeclared?: boolean;
}

export const given = (file: File): Given => ({ file, name: file.webkitRelativePath || file.name });

export const isSnapshot = (input: Input): boolean =>
  input.role === "snapshot" || input.side !== null;

function lacksASide(inputs: readonly Input[]): boolean {
  const sides = inputs.filter(isSnapshot).map((input) => input.side);
  return (
    sides.length > 0 && (sides.length === 1 || (!sides.includes(null) && new Set(sides).size === 1))
  );
}

/** Whether each is the captures of one state of the network, and the two may be before and after. */
function areTwoFolders(old: readonly Input[], fresh: readonly Input[]): boolean {
  const one = old.find(isCapture);
  const other = fresh.find(isCapture);
  if (!one || !other || !isLone(old) || !isLone(fresh)) return false;
  return one.side === null || one.side !== other.side;
}

/** Captures with no side are told apart by their folders, so a second lot needs one of its own. */
function apartFrom(old: readonly Input[], fresh: readonly Input[]): readonly Input[] {
  const isLoose = (input: Input) => isCapture(input) && input.side === null;
  const top = ({ name }: Input) => name.slice(0, name.indexOf("/") + 1);
  const taken = new Set(old.filter(isLoose).map(top));
  if (!fresh.some((input) => isLoose(input) && taken.has(top(input)))) return fresh;
  return fresh.map((input) => ({
    ...input,
    name: `second/${input.name}`,
    fileName: `second/${input.fileName}`,
  }));
}

/** How files were given: dropped or picked, with the Add button, or by a program. */
export type Manner = "dropped" | "added" | "loaded";

/**
 * New paths replace the old, and new locations likewise. But a snapshot joins one that awaits its other
 * half, and a person's slip with a file that cannot be read displaces nothing.
 */
export function replaced(old: readonly Input[], fresh: readonly Input[], manner: Manner): Input[] {
  const paths = fresh.filter(
    (input) => isPaths(input) && (input.role !== "unreadable" || manner === "loaded"),
  );
  const completes = [...old, ...paths].some(isCapture)
    ? areTwoFolders(old, paths)
    : lacksASide(old) &&
      paths.every(isSnapshot) &&
      lacksASide(paths) &&
      !paths.some((input) => hasRival(input, old));
  const isReplaced = (input: Input) =>
    input.role === "locations"
      ? fresh.some(({ role }) => role === "locations")
      : paths.length > 0 && !completes;
  const isRenewed = (input: Input) =>
    input.role === "unreadable" && fresh.some(({ name }) => name === input.name);
  const kept = old.filter((input) => !isReplaced(input) && !isRenewed(input));
  return [...kept, ...apartFrom(kept, fresh)];
}

/** Whether a snapshot would be united with an earlier one. Other formats refuse what comes twice. */
const isRival = (input: Input, other: Input): boolean =>
  input.side !== null && input.side === other.side && input.format === "snapshot";

const hasRival = (input: Input, old: readonly Input[]): boolean =>
  old.some((other) => isRival(input, other));

export interface Addition {
  inputs: Input[];
  /** Present if some file may have been meant to take another's place. */
  clash?: { text: string; inputsIfReplaced: Input[] };
}

/** Nothing that was there goes, and nothing is united with it unasked. */
export function added(old: readonly Input[], fresh: readonly Input[]): Addition {
  const names = new Set(old.map(({ name }) => name));
  const isNamesake = (input: Input, other: Input) =>
    input.name === other.name &&
    (!isSnapshot(input) || (input.side === other.side && input.side !== null));
  const inputs = [...old];
  let text: string | undefined;
  for (const input of fresh) {
    if (hasRival(input, old)) {
      text = `There is a snapshot from ${input.side} the change already. Give ${input.name} a side to unite the two.`;
    } else if (old.some((other) => isNamesake(input, other))) {
      text ??= `There is a ${input.name} already, and both are in use.`;
    }
    inputs.push(withFreeName(hasRival(input, old) ? { ...input, side: null } : input, names));
  }
  const kept = old.filter(
    (other) => !fresh.some((input) => isRival(input, other) || isNamesake(input, other)),
  );
  return text ? { inputs, clash: { text, inputsIfReplaced: [...kept, ...fresh] } } : { inputs };
}

/** Reports and tabs go by names, so two files must not share one. */
function withFreeName(input: Input, taken: Set<string>): Input {
  if (!taken.has(input.name)) return input;
  let number = 2;
  const numbered = () => input.fileName.replace(/(\.[^./]*)?$/, ` (${number})$1`);
  const name = () => numbered() + input.name.slice(input.fileName.length);
  while (taken.has(name())) number++;
  return { ...input, name: name(), fileName: numbered() };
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
