/** `npm run quick`: the Rust tests, and the conformance cases through a debug build of the command. */

import { existsSync } from "node:fs";
import { join } from "node:path";
import { root, run } from "./lib/shell.mjs";

const conformance = join(root, "../shared/conformance");

// One call builds both, so that they are compiled side by side.
run("cargo", ["build", "--locked", "--quiet", "--bins", "--tests"]);
run("cargo", ["test", "--locked", "--quiet", "--lib"]);
if (existsSync(conformance)) {
  for (const cases of [[], ["--cases", join(conformance, "intents/cases.jsonl")]])
    run("python3", [join(conformance, "run"), ...cases, "target/debug/rela"]);
} else console.log("The conformance cases are absent, and were skipped.");
