/**
 * `rela check --format json`, `rela diff` and `rela paths` on top of the npm package, so that the shared
 * suites can drive WebAssembly.
 * It serves `wasm-client.mjs` on a socket, since a start costs more than most cases do.
 */

import { readdirSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:net";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { diff, draft, paths, RefusedError, verify } from "../../pkg/dist/index.js";

const OPTIONS = {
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
};

async function run({ args, cwd }) {
  // A file that is named twice is one object, as it is one file to the command.
  const contents = new Map();
  const read = (name) => {
    const path = resolve(cwd, name);
    if (statSync(path).isDirectory())
      return readdirSync(path)
        .sort()
        .flatMap((entry) => read(join(name, entry)));
    if (!contents.has(path)) contents.set(path, readFileSync(path));
    return [{ name, data: contents.get(path) }];
  };
  try {
    const { values, positionals } = parseArgs({ args, allowPositionals: true, options: OPTIONS });
    const { spec, locations = [], before = [], after = [], ...settings } = values;
    const options = {
      ...settings,
      files: positionals.slice(1).flatMap(read),
      locations: locations.flatMap(read),
      before: before.flatMap(read),
      after: after.flatMap(read),
    };
    if (args[0] === "paths") return { status: 0, stdout: (await paths(options)).text, stderr: "" };
    if (args[0] === "diff") {
      const { outcomes, changed, errors, undecided } = await diff(options);
      const status = errors.length + undecided.length > 0 ? 2 : Math.min(changed, 1);
      const stdout = values.intent ? await draft(options) : JSON.stringify(outcomes);
      return { status, stdout, stderr: "" };
    }
    const report = await verify({ ...options, spec: readFileSync(resolve(cwd, spec), "utf8") });
    const status = ["pass", "fail", "inconclusive"].indexOf(report.verdict);
    return { status, stdout: JSON.stringify(report), stderr: "" };
  } catch (error) {
    const status = error instanceof RefusedError || args[0] === "paths" ? 2 : 3;
    return { status, stdout: "", stderr: `${error.message}\n` };
  }
}

createServer({ allowHalfOpen: true }, (client) => {
  const chunks = [];
  client.on("data", (chunk) => chunks.push(chunk));
  client.on("end", async () => {
    client.end(JSON.stringify(await run(JSON.parse(Buffer.concat(chunks)))));
  });
}).listen(process.argv[2], () => console.log("ready"));
