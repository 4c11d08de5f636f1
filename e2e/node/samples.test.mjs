import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { command } from "../../scripts/lib/shell.mjs";
import { execute, folder, MOVED, needsShared, SAME, shared } from "./support.mjs";

test("every shared sample is read, or refused with advice", needsShared, (t) => {
  const cwd = folder(t, { spec: SAME, paths: MOVED });
  const samples = readdirSync(shared("data"), { recursive: true }).filter((name) =>
    /\.(json|csv)$/.test(name),
  );
  assert.ok(samples.length > 20);
  for (const name of samples) {
    const path = shared(`data/${name}`);
    const inputs = /groups|netbox/.test(name)
      ? ["--locations", path, "paths"]
      : /change|diff-/.test(name)
        ? [path]
        : ["--before", path, "--after", path];
    const { status, stderr } = execute(
      command,
      ["check", "--format", "json", "--spec", "spec", ...inputs],
      { cwd },
    );
    if (/csv|-str/.test(name))
      assert.match(stderr, /to_json\("paths.json", orient="records"\)/, name);
    else if (/node-failure/.test(name)) assert.match(stderr, /maxTraces=/, name);
    else assert.deepEqual([status < 2, stderr], [true, ""], name);
  }
});
