/** The steps of a build, each with the set-up that it needs. */

import { installPackages } from "./setup.mjs";
import { run } from "./shell.mjs";
import { buildWasm } from "./wasm.mjs";

export async function buildPage() {
  installPackages();
  await buildWasm();
  // The bundler can be imported only once the packages are there.
  const bundler = await import("./bundle.mjs");
  await bundler.buildWeb();
  return bundler;
}

export async function buildPackage() {
  await (await buildPage()).buildPackage();
}

export async function buildAll() {
  await buildPackage();
  run("cargo", ["build", "--release", "--locked"]);
}
