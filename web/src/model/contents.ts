/** What a verifier has open, and how new files or a workspace change that. */

import type { Engine } from "../engine/engine.ts";
import type { Input } from "../engine/types.ts";
import type { Excerpt, Settings, Workspace } from "../share/workspace.ts";
import { EXAMPLES, type Example, NO_CHANGE } from "./examples.ts";
import { added, type Manner, replaced } from "./intake.ts";
import { restoreInputs } from "./restore.ts";

/** All that Undo brings back. */
export interface Contents {
  settings: Settings;
  inputs: readonly Input[];
  /** The example whose files are the inputs. */
  example: Example | undefined;
  /** Present if the data is one class out of a larger check. */
  excerpt: Excerpt | undefined;
}

export function withData(
  old: Contents,
  data: Input[],
  manner: Manner,
): { contents: Contents; clash: ReturnType<typeof added>["clash"] } {
  const settings = { ...old.settings };
  // An example's spec says nothing about the user's network.
  if (old.example && settings.spec === old.example.spec) settings.spec = NO_CHANGE;
  if (manner !== "added" && data.some(({ role }) => role === "locations"))
    settings.groupBy = undefined;
  const earlier = old.example ? [] : old.inputs;
  const { inputs, clash } =
    manner === "added"
      ? added(earlier, data)
      : { inputs: replaced(earlier, data, manner), clash: undefined };
  return { contents: { settings, inputs, example: undefined, excerpt: undefined }, clash };
}

/** An example that this release does not have leaves no inputs. */
export async function fromWorkspace(engine: Engine, workspace: Workspace): Promise<Contents> {
  const { spec, granularity, groupBy, strict, files, excerpt } = workspace;
  const example = files ? undefined : EXAMPLES.find(({ id }) => id === workspace.example);
  const inputs = await restoreInputs(engine, files ?? example?.files ?? []);
  return { settings: { spec, granularity, groupBy, strict }, inputs, example, excerpt };
}

/** Whether some spec or file of the user's own is open no more. */
export function losesOwnWork(old: Contents, fresh: Contents): boolean {
  const isSpecKept = [old.example?.spec, NO_CHANGE, fresh.settings.spec].includes(
    old.settings.spec,
  );
  const kept = new Set(fresh.inputs);
  return !isSpecKept || (!old.example && old.inputs.some((input) => !kept.has(input)));
}
