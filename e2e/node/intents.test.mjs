import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { command, root } from "../../scripts/lib/shell.mjs";
import { execute, needsShared, shared } from "./support.mjs";

const SUITES = {
  "the conformance cases of intents": [
    "conformance/run",
    "--cases",
    shared("conformance/intents/cases.jsonl"),
  ],
  "the situations with intents": ["cases/run", "--only", "intents/"],
  "the situations with specs that ask nothing": ["cases/run", "--only", "specs/"],
};

for (const [how, program] of [
  ["natively", `'${command}'`],
  ["through WebAssembly", `node '${join(root, "e2e/node/wasm-command.mjs")}'`],
]) {
  for (const [name, [script, ...flags]] of Object.entries(SUITES)) {
    test(`${name} pass ${how}`, needsShared, (t) => {
      const { status, stdout, stderr } = execute("python3", [shared(script), ...flags, program]);
      assert.equal(status, 0, stdout + stderr);
      t.diagnostic(stdout.trim());
    });
  }
}
