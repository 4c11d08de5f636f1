/**
 * `rela check --format json`, `rela diff` and `rela paths` on top of the npm package, so that the shared suites can
 * drive WebAssembly.
 */

import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { diff, draft, paths, RefusedError, verify } from "../../pkg/dist/index.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    ...Object.fromEntries(
      ["spec", "format", "jobs", "granularity", "to", "from"].map((name) => [
        name,
        { type: "string" },
      ]),
    ),
    ...Object.fromEntries(
      ["locations", "before", "after"].map((name) => [name, { type: "string", multiple: true }]),
    ),
    strict: { type: "boolean" },
    intent: { type: "boolean" },
  },
});

/** A file that is named twice is one object, as it is one file to the command. */
const contents = new Map();

function read(name) {
  if (!statSync(name).isDirectory()) {
    if (!contents.has(name)) contents.set(name, readFileSync(name));
    return [{ name, data: contents.get(name) }];
  }
  return readdirSync(name)
    .sort()
    .flatMap((entry) => read(join(name, entry)));
}

const [subcommand, ...changes] = positionals;
const { spec, locations = [], before = [], after = [], ...settings } = values;
try {
  const options = {
    ...settings,
    files: changes.flatMap(read),
    locations: locations.flatMap(read),
    before: before.flatMap(read),
    after: after.flatMap(read),
  };
  if (subcommand === "paths") process.stdout.write((await paths(options)).text);
  else if (subcommand === "diff") {
    const { outcomes, changed, errors, undecided } = await diff(options);
    if (values.intent) process.stdout.write(await draft(options));
    else console.log(JSON.stringify(outcomes));
    process.exitCode = errors.length + undecided.length > 0 ? 2 : Math.min(changed, 1);
  } else {
    const report = await verify({ ...options, spec: readFileSync(spec, "utf8") });
    console.log(JSON.stringify(report));
    process.exitCode = ["pass", "fail", "inconclusive"].indexOf(report.verdict);
  }
} catch (error) {
  console.error(error.message);
  process.exitCode = error instanceof RefusedError || subcommand === "paths" ? 2 : 3;
}
