/** `npm run lint`: formatting and lints on all code, and types on the source. */

import { installPackages } from "./lib/setup.mjs";
import { run, tool } from "./lib/shell.mjs";
import { buildWasm } from "./lib/wasm.mjs";

installPackages();
run("cargo", ["fmt", "--all", "--check"]);
run(tool("biome"), ["ci", "--error-on-warnings"]);
run("cargo", [
  "clippy",
  "--locked",
  "--all-targets",
  "--features",
  "bindings",
  "--",
  "-D",
  "warnings",
]);
// The type checker needs the engine's bindings.
await buildWasm();
run(tool("tsc"), []);
