/** The suites of ../shared, through the command and through WebAssembly. */

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { test } from "node:test";
import { command, root } from "../../scripts/lib/shell.mjs";
import { execute, folder, needsShared, shared } from "./support.mjs";

const SUITES = {
  "the conformance cases": ["conformance/run"],
  "those of intents": ["conformance/run", "--cases", shared("conformance/intents/cases.jsonl")],
  "the answers of real kernels": ["conformance/kernel"],
  "the situations with intents": ["cases/run", "--only", "intents/"],
  "the situations with tables": ["cases/run", "--only", "tables/"],
  "the situations with outcomes": ["cases/run", "--only", "outcomes/"],
  "the situations with specs that ask nothing": ["cases/run", "--only", "specs/"],
};

/** These ask for more of the command than `wasm-command.mjs` has. */
const NATIVE_SUITES = {
  "the situations with files": ["cases/run", "--only", "readers/"],
  "the situations with limits": ["cases/run", "--only", "limits/"],
};

function assertPasses(t, [script, ...flags], program) {
  const { status, stdout, stderr } = execute("python3", [shared(script), ...flags, program]);
  assert.equal(status, 0, stdout + stderr);
  t.diagnostic(stdout.trim());
}

async function wasmProgram(t) {
  const socket = join(folder(t), "socket");
  const server = spawn("node", [join(root, "e2e/node/wasm-command.mjs"), socket], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  t.after(() => server.kill());
  await once(server.stdout, "readable");
  return `node '${join(root, "e2e/node/wasm-client.mjs")}' '${socket}'`;
}

for (const [name, suite] of Object.entries({ ...SUITES, ...NATIVE_SUITES }))
  test(`${name} pass natively`, needsShared, (t) => assertPasses(t, suite, `'${command}'`));

for (const [name, suite] of Object.entries(SUITES)) {
  test(`${name} pass through WebAssembly`, needsShared, async (t) =>
    assertPasses(t, suite, await wasmProgram(t)),
  );
}
