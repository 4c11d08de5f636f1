/** `rela check --format json` on top of the npm package, so that the conformance suite can drive WebAssembly. */

import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { RefusedError, verify } from "../../pkg/dist/index.js";

const options = Object.fromEntries(
  ["spec", "format", "locations", "granularity", "before", "after"].map((name) => [
    name,
    { type: "string" },
  ]),
);
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const files = (...names) =>
  names.filter(Boolean).map((name) => ({ name, data: readFileSync(name) }));
try {
  const report = await verify({
    spec: readFileSync(values.spec, "utf8"),
    granularity: values.granularity,
    files: files(...positionals.slice(1), values.locations),
    before: files(values.before),
    after: files(values.after),
  });
  console.log(JSON.stringify(report));
  process.exitCode = ["pass", "fail", "inconclusive"].indexOf(report.verdict);
} catch (error) {
  console.error(error.message);
  process.exitCode = error instanceof RefusedError ? 2 : 3;
}
