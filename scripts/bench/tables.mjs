/** The rows on routing tables. */

import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DRAINED, writeCaptures } from "./captures.mjs";
import { timeCheck, timeCommand, timePeer } from "./command.mjs";
import { median, ratio, record, row } from "./figures.mjs";
import { peakMegabytes } from "./memory.mjs";
import { timeVerdict, withPage } from "./page.mjs";

const NO_CHANGE = "spec nochange := .* : preserve";
const INTENTS = {
  fabric: `intent change := drain("${DRAINED}")`,
  wan: 'intent change := drain("wan-0")',
};
const PEER_LINES = 20_000;

/**
 * @param {"fabric" | "wan"} shape
 * @param {{ scratch: string, rounds: number, peer: string | undefined }} options
 */
export async function benchTables(shape, { scratch, rounds, peer }) {
  const [full, tenth] = [join(scratch, shape), join(scratch, `${shape}-tenth`)];
  const [lines, tenthLines] = [writeCaptures(shape, full, 1), writeCaptures(shape, tenth, 0.1)];
  const [same, intent, report] = ["same.rela", "intent.rela", "report"];
  writeFileSync(join(scratch, same), NO_CHANGE);
  writeFileSync(join(scratch, intent), INTENTS[shape]);
  /** @type {(folder: string, jobs: number) => string[]} */
  const inputs = (folder, jobs) => [
    ...["--before", join(folder, "before"), "--after", join(folder, "after")],
    ...["--jobs", String(jobs)],
  ];
  /** @type {(spec: string, folder: string, jobs: number) => Promise<number>} */
  const check = async (spec, folder, jobs) => {
    const args = ["--spec", join(scratch, spec), ...inputs(folder, jobs)];
    return (await timeCheck(args, join(scratch, report))).seconds;
  };
  /** @type {(label: string) => Promise<void>} */
  const pageRound = (label) =>
    withPage(full, async (page) => {
      record(`${label} drop`, await timeVerdict(page, NO_CHANGE, true));
      await page.waitForTimeout(1000);
      record(`${label} edit`, await timeVerdict(page, INTENTS[shape], false));
    });

  const commandPeak = await peakMegabytes(() => check(same, full, 2));
  for (let round = 0; round < rounds; round++) {
    record(shape, await check(same, full, 1));
    record(`${shape} two jobs`, await check(same, full, 2));
    record(`${shape} tenth`, await check(same, tenth, 1));
    if (shape !== "fabric") continue;
    record("drain", await check(intent, full, 1));
    record("diff", await timeCommand(["diff", ...inputs(full, 1)], join(scratch, report)));
  }
  const perLine = median(shape) / lines;
  row(`${shape}: ns a line, one job`, perLine * 1e9, "", `${lines} lines`);
  if (peer) {
    const [first = ""] = readdirSync(join(full, "before"));
    const sample = readFileSync(join(full, "before", first), "utf8").split("\n", PEER_LINES);
    writeFileSync(join(scratch, "sample.log"), sample.join("\n"));
    const theirs = timePeer(peer, { file: join(scratch, "sample.log") }, sample.length);
    const basis = `${(theirs * 1e6).toFixed(1)} µs a line`;
    row(`${shape}: times faster than the peer's parsing`, theirs / perLine, "≥ 300", basis);
  }
  if (shape === "fabric") {
    for (const name of ["drain", "diff"])
      ratio(`fabric: ${name} against no change`, name, shape, "≤ 1.5");
  }
  const scale = tenthLines / lines;
  ratio(`${shape}: time a line, against a tenth`, shape, `${shape} tenth`, "≤ 1.3", scale);
  ratio(`${shape}: speed-up of two jobs`, shape, `${shape} two jobs`, "≥ 1.6");
  row(`${shape}: command, peak MB`, commandPeak, "≤ 500", "two jobs");

  const pagePeak = await peakMegabytes(() => pageRound("sampled"));
  for (let round = 0; round < rounds; round++) await pageRound(shape);
  ratio(`${shape}: page against the command`, `${shape} drop`, `${shape} two jobs`, "≤ 3");
  ratio(`${shape}: page, edit against drop`, `${shape} edit`, `${shape} drop`, "≤ 0.15");
  row(`${shape}: page, peak MB of the whole browser`, pagePeak, "≤ 1500", "");
  rmSync(full, { recursive: true });
}
