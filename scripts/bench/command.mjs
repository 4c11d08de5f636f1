/** Times the command, and a peer's. */

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, readSync } from "node:fs";
import { command, fail } from "../lib/shell.mjs";

/**
 * The wall time of one `rela check`, from its start until its JSON report is written to `report`.
 * @param {string[]} args
 * @param {string} report
 * @returns {Promise<{ seconds: number, classes: number }>}
 */
export async function timeCheck(args, report) {
  const out = openSync(report, "w+");
  const start = performance.now();
  const [status] = await once(
    spawn(command, ["check", "--format", "json", ...args], { stdio: ["ignore", out, "inherit"] }),
    "exit",
  );
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0 && status !== 1)
    fail(`The check was not decided: rela check ${args.slice(0, 8).join(" ")}`);
  const head = Buffer.alloc(500);
  readSync(out, head, 0, head.length, 0);
  closeSync(out);
  return { seconds, classes: Number(/"total": (\d+)/.exec(head.toString())?.[1]) };
}

/**
 * Seconds a class. If the peer prints JSON with `seconds`, that counts, which leaves out its start-up.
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
