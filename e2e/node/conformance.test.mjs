import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { command, root } from "../../scripts/lib/shell.mjs";
import { execute, folder, MOVED, needsShared, SAME, shared } from "./support.mjs";

for (const [name, program] of [
  ["natively", `'${command}'`],
  ["through WebAssembly", "node e2e/node/wasm-command.mjs"],
]) {
  test(`the conformance suite passes ${name}`, needsShared, (t) => {
    const { status, stdout, stderr } = execute("python3", [shared("conformance/run"), program], {
      cwd: root,
    });
    assert.equal(status, 0, stdout + stderr);
    t.diagnostic(stdout.trim());
  });
}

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
