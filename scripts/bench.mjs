/** `npm run bench`: the figures of docs/performance.md, each a ratio within this one run. */

import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { gzipSync } from "node:zlib";
import { timeCheck, timePeer } from "./bench/command.mjs";
import { median, ratio, record, row } from "./bench/figures.mjs";
import { joinArrays, writeChange, writeNetwork, writeSnapshots } from "./bench/generate.mjs";
import { peakMegabytes } from "./bench/memory.mjs";
import { installBrowsers } from "./lib/setup.mjs";
import { buildAll } from "./lib/steps.mjs";

const USAGE = `npm run bench -- [options]
  --inputs DIR      change files, each a JSON array (default: 21,168 generated classes)
  --locations FILE  their location database
  --specs DIR       holds nochange.rela, terms4.rela, terms10.rela and terms37.rela
  --million         also time a million generated classes (10 GB in the temporary folder)
  --large DIR       the same, on these change files
  --peer COMMAND    another verifier, with {spec}, {locations} and {file} to fill in
  --tables          time routing tables instead (1.2 GB in the temporary folder); the peer gets {file}
  --runs N          rounds in the page, and a third of the command's; the median counts (default 5)`;

const text = /** @type {const} */ ({ type: "string" });
const flag = /** @type {const} */ ({ type: "boolean" });
const { values: options } = parseArgs({
  options: {
    inputs: text,
    locations: text,
    specs: text,
    large: text,
    peer: text,
    runs: text,
    million: flag,
    tables: flag,
    help: flag,
  },
});
if (options.help) {
  console.log(USAGE);
  process.exit(0);
}
await buildAll();
installBrowsers();
// The bundler's own process would count towards the peaks of memory.
await (await import("esbuild")).stop();
const { timeJsonParse, timeVerdict, withPage } = await import("./bench/page.mjs");

const scratch = mkdtempSync(join(tmpdir(), "rela-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
process.on("SIGINT", () => process.exit(130));
const rounds = Number(options.runs ?? 5);
const TABLE_HEAD = "| Measure | Result | Target | From |\n|---|--:|--:|---|";

if (options.tables) {
  const { benchTables } = await import("./bench/tables.mjs");
  console.log(TABLE_HEAD);
  for (const shape of /** @type {const} */ (["fabric", "wan"]))
    await benchTables(shape, { scratch, rounds, peer: options.peer });
  process.exit(0);
}
writeNetwork(scratch);

/** @type {(path: string) => string} */
const given = (path) => resolve(process.env.INIT_CWD ?? ".", path);
/** @type {(folder: string) => string[]} */
const listed = (folder) => readdirSync(given(folder)).map((name) => join(given(folder), name));
/** @type {(name: string) => string} */
const spec = (name) =>
  join(
    options.specs && /^(nochange|terms)/.test(name) ? given(options.specs) : scratch,
    `${name}.rela`,
  );
/** @type {(name: string) => string} */
const specText = (name) => readFileSync(spec(name), "utf8");
/** @type {(files: string[]) => string} */
const megabytes = (files) =>
  `${Math.round(files.reduce((sum, file) => sum + statSync(file).size, 0) / 1e6)} MB`;

const locations = given(options.locations ?? join(scratch, "groups.json"));
const many = options.inputs ? listed(options.inputs) : writeChange(join(scratch, "many"), 21_168);
const one = join(scratch, "one.json");
joinArrays(many, one);
const gzipped = `${one}.gz`;
writeFileSync(gzipped, gzipSync(readFileSync(one)));
const snapshots = writeSnapshots(many, scratch);
const [fewChanged, allChanged] = [false, true].map((isAllChanged) =>
  writeChange(join(scratch, `changed-${isAllChanged}`), 5040, { isAllChanged }),
);

/** @type {(name: string, jobs: number, files: string[], ...more: string[]) => ReturnType<typeof timeCheck>} */
const check = (name, jobs, files, ...more) =>
  timeCheck(
    ["--spec", spec(name), "--locations", locations, "--jobs", String(jobs), ...more, ...files],
    join(scratch, "report.json"),
  );

/** @type {(name: string, files: string[]) => Promise<void>} */
async function pageRound(name, files) {
  await withPage([...files, locations], async (page) => {
    record(`${name} drop`, await timeVerdict(page, specText("terms10"), true));
    // Until the first graph is drawn, as it would be before anyone edits.
    await page.waitForTimeout(1000);
    record(`${name} edit`, await timeVerdict(page, specText("terms37"), false));
  });
}

const { classes } = await check("nochange", 1, many);
// The measures take turns, so that a slow spell of the machine falls on all of them. The command's
// are short, so they get more rounds, and come first, before a closing browser can disturb them.
for (let round = 0; round < rounds * 3; round++) {
  for (const name of ["nochange", "terms4", "terms10", "terms37"])
    record(name, (await check(name, 1, many)).seconds);
  for (const name of ["nochange", "terms37"])
    record(`${name} interface`, (await check(name, 1, many, "--granularity", "interface")).seconds);
  record("two jobs", (await check("terms10", 2, many)).seconds);
  for (const jobs of [1, 2]) {
    for (const [name, files] of Object.entries({
      "one file": [one],
      "one gzip file": [gzipped],
      "two snapshots": snapshots,
    }))
      record(`${name} ${jobs}`, (await check("terms10", jobs, files)).seconds);
  }
  for (const name of ["image", "each"]) record(name, (await check(name, 1, many)).seconds);
  record("few changed", (await check("any", 1, fewChanged ?? [])).seconds);
  record("all changed", (await check("any", 1, allChanged ?? [])).seconds);
}
for (let round = 0; round < rounds; round++) {
  await pageRound("page", many);
  record("parse", await withPage(many, timeJsonParse));
}

console.log(
  `\n${classes} classes in ${many.length} files, ${megabytes(many)}; ${cpus().length} cores of ${cpus()[0]?.model}\n`,
);
console.log(TABLE_HEAD);
for (const [name = "", target = ""] of options.peer
  ? [
      ["nochange", "≥ 100"],
      ["terms4", "≥ 2000"],
    ]
  : []) {
  const [file = ""] = many;
  const peer = timePeer(
    options.peer ?? "",
    { spec: spec(name), locations, file },
    (await check(name, 1, [file])).classes,
  );
  const own = median(name) / classes;
  row(
    `Times faster than the peer, one job, ${name}`,
    peer / own,
    target,
    `${(peer * 1e3).toFixed(2)} ms, ${(own * 1e6).toFixed(1)} µs a class`,
  );
}
ratio("terms37 against nochange", "terms37", "nochange", "≤ 2");
for (const name of ["nochange", "terms37"])
  ratio(`Interface against device, ${name}`, `${name} interface`, name, "≤ 1.5");
ratio("Speed-up of two jobs, many files", "terms10", "two jobs", "≥ 1.6");
for (const [name, target] of Object.entries({
  "one file": 1.6,
  "one gzip file": 1.4,
  "two snapshots": 1.6,
}))
  ratio(`Speed-up of two jobs, ${name}`, `${name} 1`, `${name} 2`, `≥ ${target}`);
ratio("Every class changed and passing, against few", "all changed", "few changed", "≤ 2");
for (const name of ["image", "each"])
  ratio(`Every ingress is kept, by \`${name}\`, against nochange`, name, "nochange", "≤ 1.5");
ratio("Page, drop to verdict, against JSON.parse", "page drop", "parse", "≤ 0.35");
ratio("Page, edit to verdict, against JSON.parse", "page edit", "parse", "≤ 0.1");

const large = options.large
  ? listed(options.large)
  : options.million && writeChange(join(scratch, "large"), 1_000_000, { isCompact: true });
if (large) {
  // The first reading brings the files into the system's cache, as for the small inputs.
  let total = 0;
  const commandPeak = await peakMegabytes(
    async () => (total = (await check("terms10", 2, large)).classes),
  );
  const pagePeak = await peakMegabytes(() => pageRound("sampled", large));
  record("large", (await check("terms10", 2, large)).seconds);
  await pageRound("large page", large);
  ratio(
    `Command, time a class at ${total} against ${classes}`,
    "large",
    "two jobs",
    "≤ 1.2",
    classes / total,
  );
  ratio("Page, the same", "large page drop", "page drop", "≤ 1.2", classes / total);
  row(
    "Page, seconds from an edit to the verdict",
    median("large page edit"),
    "",
    `${total} classes`,
  );
  row("Command, peak MB", commandPeak, "≤ 300", megabytes(large));
  row("Page, peak MB of the whole browser", pagePeak, "≤ 1500", megabytes(large));
}
