import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { root } from "../../scripts/lib/shell.mjs";
import { rela } from "./support.mjs";

const blocks = readFileSync(join(root, "README.md"), "utf8").split("```");
const lab = join(root, "examples/lab");

test("the README's intent passes the correct drain and fails the faulty one", () => {
  const spec = blocks.find((block) => block.includes("intent change :="));
  const check = (after) =>
    rela(lab, `check --strict --spec - --before before --after ${after}`, spec);
  assert.deepEqual([check("drain").status, check("forgotten-static").status], [0, 1]);
});

test("the README's commands print what it shows", () => {
  const session = blocks.find((block) => block.startsWith("console"));
  const commands = session.split("$ rela ").slice(1);
  assert.equal(commands.length, 2);
  for (const [line, ...shown] of commands.map((text) => text.trim().split("\n"))) {
    const { stdout } = rela(lab, line);
    for (const expected of shown) assert.ok(stdout.includes(expected), `${expected}\n${stdout}`);
  }
});
