import assert from "node:assert/strict";
import { test } from "node:test";
import { command, root } from "../../scripts/lib/shell.mjs";
import { execute, needsShared, shared } from "./support.mjs";

for (const kind of ["readers/", "specs/", "limits/"]) {
  test(`the shared cases of ${kind} pass`, needsShared, (t) => {
    const args = [shared("cases/run"), "--only", kind, `'${command}'`];
    const { status, stdout, stderr } = execute("python3", args, { cwd: root });
    assert.equal(status, 0, stdout + stderr);
    t.diagnostic(stdout.trim());
  });
}
