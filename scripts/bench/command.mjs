/** Times the command, and a peer's. */

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, readSync } from "node:fs";
import { command, fail } from "../lib/shell.mjs";

/**
 * The wall time of the command, from its start until its output is written to `report`.
 * @param {string[]} args
 * @param {string} report
 */
export async function timeCommand(args, report) {
  const out = openSync(report, "w");
  const start = performance.now();
  const [status] = await once(spawn(command, args, { stdio: ["ignore", out, "inherit"] }), "exit");
  const seconds = (performance.now() - start) / 1000;
  closeSync(out);
  if (status !== 0 && status !== 1) fail(`It was not decided: rela ${args.slice(0, 11).join(" ")}`);
  return seconds;
}

/**
 * @param {string[]} args
 * @param {string} report
 * @returns {Promise<{ seconds: number, classes: number }>}
 */
export async function timeCheck(args, report) {
  const seconds = await timeCommand(["check", "--format", "json", ...args], report);
  const [file, head] = [openSync(report, "r"), Buffer.alloc(500)];
  readSync(file, head, 0, head.length, 0);
  closeSync(file);
  return { seconds, classes: Number(/"total": (\d+)/.exec(head.toString())?.[1]) };
}

/**
 * Seconds a class, or a line. If the peer prints JSON with `seconds`, that counts, which leaves out its start-up.
 * @param {string} template A shell command, with {spec}, {locations} and {file} to fill in.
 * @param {Record<string, string>} paths
 * @param {number} classes
 */
export function timePeer(template, paths, classes) {
  const line = template.replace(
    /\{(spec|locations|file)\}/g,
    (_, name) => `'${paths[name]?.replaceAll("'", "'\\''")}'`,
  );
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(line, {
    shell: true,
    encoding: "utf8",
    maxBuffer: 1 << 30,
  });
  if (status !== 0) fail(`The peer failed: ${line}\n${stderr.slice(-500)}`);
  return (
    Number(/"seconds": *([\d.]+)/.exec(stdout)?.[1] ?? (performance.now() - start) / 1000) / classes
  );
}
