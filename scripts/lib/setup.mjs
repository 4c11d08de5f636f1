/** Installs what a new machine lacks. It imports no package, since it runs before there are any. */

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ask, fail, isStale, root, run, tool, which } from "./shell.mjs";

export const WASM_TARGET = "wasm32-unknown-unknown";

export function installPackages() {
  if (isStale("node_modules/.package-lock.json", ["package-lock.json"]))
    run("npm", ["ci", "--include=dev", "--ignore-scripts"]);
}

/**
 * System packages are installed only by root. Anyone else is given the command.
 * @param {string[]} packages
 */
function installDebian(packages) {
  const install = ["install", "-y", "--no-install-recommends", ...packages];
  if (process.getuid?.() !== 0) {
    fail(
      `Some system packages are needed. Run this, then try again:\n\n  sudo apt-get update && sudo apt-get ${install.join(" ")}`,
    );
  }
  run("apt-get", ["update"]);
  run("apt-get", install, { DEBIAN_FRONTEND: "noninteractive" });
}

/**
 * @param {string} rustc
 * @param {string} path
 */
function hasInSysroot(rustc, path) {
  const sysroot = ask(rustc, ["--print", "sysroot"]);
  return sysroot !== null && existsSync(join(sysroot, "lib/rustlib", path));
}

/**
 * A cargo that can build for WebAssembly: rustup's if it can have the target, or else Debian's,
 * which builds the standard library from source.
 * @returns {{ cargo: string, args: string[], env: Record<string, string>, targetDir: string }}
 */
export function wasmToolchain() {
  const host =
    /^host: (.*)$/m.exec(ask("rustc", ["-vV"]) ?? "")?.[1] ??
    fail("Rust is needed: see https://rustup.rs");
  const hasDebian = () =>
    existsSync("/usr/bin/cargo") && hasInSysroot("/usr/bin/rustc", "src/rust/library/std");
  if (
    hasInSysroot("rustc", WASM_TARGET) ||
    (!hasDebian() && ask("rustup", ["target", "add", WASM_TARGET]) !== null)
  ) {
    return { cargo: "cargo", args: [], env: {}, targetDir: "target" };
  }
  if (!which(["apt-get"]))
    fail(`Rust's WebAssembly target is needed: rustup target add ${WASM_TARGET}`);
  if (!hasDebian()) installDebian(["rustc-web", "cargo-web", "rust-web-src"]);
  const linker = join(
    ask("rustc", ["--print", "sysroot"]) ?? "",
    "lib/rustlib",
    host,
    "bin/rust-lld",
  );
  return {
    cargo: "/usr/bin/cargo",
    args: ["-Zbuild-std=std,panic_abort"],
    env: {
      RUSTC: "/usr/bin/rustc",
      RUSTC_BOOTSTRAP: "1",
      CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: linker,
    },
    targetDir: "target/debian",
  };
}

/** The `wasm-bindgen` command of the very version that the crate links. */
export function wasmBindgen() {
  const version =
    /name = "wasm-bindgen"\r?\nversion = "(.*)"/.exec(
      readFileSync(join(root, "Cargo.lock"), "utf8"),
    )?.[1] ?? "";
  const own = join(root, "target/tools/bin/wasm-bindgen");
  const found = [own, "wasm-bindgen"].find(
    (program) => ask(program, ["--version"]) === `wasm-bindgen ${version}`,
  );
  if (found) return found;
  run("cargo", [
    "install",
    "wasm-bindgen-cli",
    "--version",
    version,
    "--debug",
    "--bin",
    "wasm-bindgen",
    "--root",
    "target/tools",
    "--force",
  ]);
  return own;
}

/** The path of a Chromium to drive, or undefined for Playwright's own. `CHROMIUM` overrides the search. */
export const findChromium = () =>
  process.env.CHROMIUM ?? which(["chromium", "google-chrome", "chromium-browser"]);

/** `FIREFOX` overrides the search. */
export const findFirefox = () => process.env.FIREFOX ?? which(["firefox-esr", "firefox"]);

/** Safari's engine, with the X server that it needs. */
export const findWebKitDriver = () => which(["xvfb-run"]) && which(["WebKitWebDriver"]);

const SITE_GENERATORS = ["mkdocs-material>=9.5,<10", "sphinx>=8,<10"];

/**
 * A program of the site generators that the widget is tested in, if they are installed.
 * @param {"mkdocs" | "sphinx-build"} name
 */
export function siteGenerator(name) {
  const path = join(root, "target/wikis/bin", name);
  // A Python environment stops working when its folder is moved.
  return ask(path, ["--version"]) === null ? undefined : path;
}

/** They go into a Python environment of their own. With no Python, their tests are skipped. */
export function installSiteGenerators() {
  if (!which(["python3"]) || (siteGenerator("mkdocs") && siteGenerator("sphinx-build"))) return;
  if (ask("python3", ["-m", "venv", "--clear", "target/wikis"]) === null) {
    if (!canUseApt()) return;
    installDebian(["python3-venv"]);
    run("python3", ["-m", "venv", "--clear", "target/wikis"]);
  }
  run(join(root, "target/wikis/bin/pip"), ["install", "--quiet", ...SITE_GENERATORS]);
}

const canUseApt = () => which(["apt-get"]) !== undefined && process.getuid?.() === 0;

export function installBrowsers() {
  const lacking = [
    findChromium() ? [] : ["chromium", "fonts-dejavu-core"],
    findFirefox() ? [] : ["firefox-esr"],
    findWebKitDriver() ? [] : ["webkit2gtk-driver", "xvfb", "xauth"],
  ].flat();
  if (canUseApt() && lacking.length > 0) installDebian(lacking);
  if (!findChromium()) run(tool("playwright"), ["install", "chromium"]);
}
