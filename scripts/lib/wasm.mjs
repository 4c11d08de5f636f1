/** Builds the engine for WebAssembly into web/generated: its bindings, and the module packed. */

import { readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { WASM_TARGET, wasmBindgen, wasmToolchain } from "./setup.mjs";
import { isStale, root, run, tool } from "./shell.mjs";
import { intoStreams } from "./streams.mjs";

const OUTPUT = "web/generated/rela.wasm.lzma";

/**
 * Both are unstable, and worth a tenth of the page between them. The first lets `optimize(speed)` exempt the hot
 * loops from a build for size. The second leaves the source lines out of panics; the command still gives them.
 */
const SMALL_BUILD = ["--cfg", "small_build", "-Zlocation-detail=none"];

/** Builds the library for WebAssembly, and returns the folder of the output. */
function cargoWasm() {
  const { cargo, args, env, targetDir } = wasmToolchain();
  // Panic messages would otherwise carry the builder's home folder into the page.
  const flags = ["-Ctarget-feature=+simd128", `--remap-path-prefix=${homedir()}=~`].join("\x1f");
  const target = [
    "-p",
    "rela",
    "--lib",
    "--features",
    "bindings",
    "--locked",
    "--profile",
    "wasm",
    "--target",
    WASM_TARGET,
    "--target-dir",
    targetDir,
  ];
  run(cargo, ["rustc", "--crate-type", "cdylib", ...target, ...args, "--", ...SMALL_BUILD], {
    RUSTC_BOOTSTRAP: "rela",
    ...env,
    CARGO_ENCODED_RUSTFLAGS: flags,
  });
  return join(targetDir, WASM_TARGET, "wasm");
}

export async function buildWasm() {
  if (
    !isStale(OUTPUT, [
      "crate/src",
      "crate/Cargo.toml",
      "Cargo.toml",
      "Cargo.lock",
      "scripts/lib/wasm.mjs",
      "scripts/lib/streams.mjs",
    ])
  )
    return;
  const folder = cargoWasm();
  run(wasmBindgen(), [
    "--target",
    "web",
    "--omit-default-module-path",
    "--out-dir",
    "web/generated",
    join(folder, "rela.wasm"),
  ]);
  const module = "web/generated/rela_bg.wasm";
  const features = [
    "simd",
    "bulk-memory",
    "bulk-memory-opt",
    "nontrapping-float-to-int",
    "sign-ext",
    "reference-types",
    "multivalue",
  ];
  run(tool("wasm-opt"), [
    "-Os",
    // Browsers optimize a hot function whole, so merging those with one caller would only delay that.
    "--one-caller-inline-max-function-size=60",
    // Instances of one generic function then stand together, and compress well.
    "--reorder-functions-by-name",
    "--strip-debug",
    "--strip-producers",
    ...features.map((name) => `--enable-${name}`),
    module,
    "-o",
    module,
  ]);
  const { compress } = await import("lzma1");
  writeFileSync(join(root, OUTPUT), compress(intoStreams(readFileSync(join(root, module))), 7));
}
