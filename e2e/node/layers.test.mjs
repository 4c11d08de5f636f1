import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { root } from "../../scripts/lib/shell.mjs";

/** Each folder may import only from those before it. */
function assertLayered(base, layers, imports) {
  for (const [position, layer] of layers.entries()) {
    for (const name of readdirSync(join(root, base, layer), { recursive: true }).filter((each) =>
      /\.(rs|ts)$/.test(each),
    )) {
      for (const [, used] of readFileSync(join(root, base, layer, name), "utf8").matchAll(
        imports,
      )) {
        assert.ok(layers.indexOf(used) <= position, `${layer}/${name} imports from ${used}`);
      }
    }
  }
}

test("imports point one way", () => {
  assertLayered(
    "crate/src",
    [
      "util",
      "automata",
      "network",
      "routing",
      "input",
      "syntax",
      "rir",
      "verify",
      "report",
      "run",
      "wasm",
      "cli",
    ],
    /crate::(\w+)/g,
  );
  assertLayered(
    "web/src",
    ["engine", "share", "model", "graph", "editor", "ui"],
    /from "\.\.\/(\w+)\//g,
  );
});
