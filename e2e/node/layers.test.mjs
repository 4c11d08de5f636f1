import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { root } from "../../scripts/lib/shell.mjs";
import { rings, rustImports, typeScriptImports } from "./imports.mjs";
import { folder } from "./support.mjs";

const rust = rustImports(join(root, "crate/src"));
const typeScript = typeScriptImports(join(root, "web/src"));

/** Each folder may import only from those before it. */
function assertLayered(imports, order) {
  const layers = order.split(" ");
  const position = (file) => layers.indexOf(file.split("/")[0]);
  for (const [file, used] of imports) {
    if (!file.includes("/")) continue;
    assert.notEqual(position(file), -1, `${file} is in no layer`);
    for (const other of used)
      assert.ok(position(other) <= position(file), `${file} imports ${other}`);
  }
}

test("imports point one way", () => {
  assertLayered(rust, "util automata network routing input syntax rir verify report run wasm cli");
  assertLayered(typeScript, "engine share model graph editor ui");
});

test("no files import each other", () => {
  assert.deepEqual([...rings(rust), ...rings(typeScript)], []);
});

test("a ring is found through a re-export and a nested `use`", (t) => {
  const base = folder(t, {
    "lib.rs": "mod a;\nmod b;\npub use a::First;",
    "a.rs": "use super::{b::{Other, Second}};",
    "b.rs": "fn second() -> crate::First {}",
  });
  assert.deepEqual(rings(rustImports(base)), ["a.rs -> b.rs -> a.rs"]);
});
