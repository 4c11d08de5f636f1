/** Has the engine write into the spec: one outcome that is expected, or the draft of a whole intent. */

import { StaleError } from "../engine/types.ts";
import type { Workbench } from "./workbench.ts";

export function editWithUndo(bench: Workbench, spec: string, text: string): void {
  const before = bench.settings.spec;
  bench.edit({ spec });
  const run = () => bench.edit({ spec: before });
  bench.tell({ text, action: { label: "Undo", run }, isFleeting: true });
}

async function rewrite(
  bench: Workbench,
  write: () => Promise<string | undefined> | undefined,
  words: { done: string; failed: string },
): Promise<void> {
  try {
    const spec = await write();
    if (spec !== undefined) editWithUndo(bench, spec, words.done);
  } catch (error) {
    const { message } = error as Error;
    bench.complain(error instanceof StaleError ? error : new Error(`${words.failed}: ${message}.`));
  }
}

/** A drop or a loop needs a reason. */
export const expectOutcome = (bench: Workbench, outcome: string, reason?: string): Promise<void> =>
  rewrite(bench, () => bench.checker.results?.ask({ kind: "expect", outcome, reason }), {
    done: "The spec now expects that outcome.",
    failed: "Cannot expect it",
  });

export const draftIntent = (bench: Workbench): Promise<void> =>
  rewrite(bench, () => bench.checker.draft(), {
    done: "The spec is now a draft of what the change did. Take out whatever was not meant.",
    failed: "Cannot draft an intent",
  });
