/** Peak memory, from /proc. Elsewhere than on Linux it is NaN. */

import { readdirSync, readFileSync } from "node:fs";

/** @param {string} path */
function read(path) {
  try {
    return readFileSync(path, "utf8");
  } catch {
    // The process has ended.
    return "";
  }
}

/**
 * @param {number | string} pid
 * @returns {string[]}
 */
function descendants(pid) {
  try {
    const children = readdirSync(`/proc/${pid}/task`).flatMap((task) =>
      read(`/proc/${pid}/task/${task}/children`).split(" ").filter(Boolean),
    );
    return children.flatMap((child) => [child, ...descendants(child)]);
  } catch {
    return [];
  }
}

/**
 * The most megabytes that all of this script's child processes held together while `work` ran, as
 * their proportional set size. Sampling takes time, so nothing is timed meanwhile.
 * @param {() => Promise<unknown>} work
 */
export async function peakMegabytes(work) {
  let peak = 0;
  const size = (/** @type {string} */ pid) =>
    Number(/^Pss:\s+(\d+)/m.exec(read(`/proc/${pid}/smaps_rollup`))?.[1] ?? 0);
  const timer = setInterval(() => {
    peak = Math.max(
      peak,
      descendants(process.pid).reduce((sum, pid) => sum + size(pid), 0),
    );
  }, 50);
  await work().finally(() => clearInterval(timer));
  return peak === 0 ? Number.NaN : (peak * 1024) / 1e6;
}
