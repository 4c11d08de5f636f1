/** Running programs, and the few facts about the checkout that every script needs. */

import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const command = join(root, "target/release/rela");

/**
 * Stops with a message for the person who ran the script.
 * @param {string} message
 * @returns {never}
 */
export function fail(message) {
  console.error(`\n${message}`);
  process.exit(1);
}

/**
 * Runs a program in the checkout, and stops if it fails.
 * @param {string} program
 * @param {string[]} args
 * @param {Record<string, string>} [env]
 */
export function run(program, args, env = {}) {
  const result = spawnSync(program, args, {
    cwd: root,
    stdio: "inherit",
    env: { ...process.env, ...env },
  });
  if (result.status !== 0)
    fail(`Failed: ${program} ${args.join(" ")}${result.error ? ` (${result.error.message})` : ""}`);
}

/**
 * What a program prints, or null if it is absent or fails.
 * @param {string} program
 * @param {string[]} args
 * @returns {string | null}
 */
export function ask(program, args) {
  const result = spawnSync(program, args, { cwd: root, encoding: "utf8", timeout: 120_000 });
  return result.status === 0 ? result.stdout.trim() : null;
}

/**
 * The first of these programs that is on the PATH.
 * @param {string[]} names
 * @returns {string | undefined}
 */
export function which(names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/**
 * A program that npm installed in the checkout.
 * @param {string} name
 */
export const tool = (name) => join(root, "node_modules/.bin", name);

/**
 * When a file, or anything in a folder, last changed.
 * @param {string} path
 * @returns {number}
 */
function modified(path) {
  const stat = statSync(path, { throwIfNoEntry: false });
  const inside = stat?.isDirectory()
    ? readdirSync(path).map((name) => modified(join(path, name)))
    : [];
  return Math.max(stat?.mtimeMs ?? 0, ...inside);
}

/**
 * Whether `output` is absent or older than one of `inputs`. Paths are within the checkout.
 * @param {string} output
 * @param {string[]} inputs
 */
export function isStale(output, inputs) {
  const built = modified(join(root, output));
  return built === 0 || inputs.some((input) => modified(join(root, input)) > built);
}
