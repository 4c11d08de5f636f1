import { spawnSync } from "node:child_process";
import { writeCaptures } from "../scripts/bench/captures.mjs";
import { writeChange } from "../scripts/bench/generate.mjs";
import { command } from "../scripts/lib/shell.mjs";
import {
  button,
  drop,
  expect,
  expectVerdict,
  exported,
  MOVED,
  MOVED_VERDICT,
  pick,
  SAME,
  specEditor,
  test,
} from "./harness.ts";

const CLASSES = "3,000 flow classes";

/** Lets a test hold back the workers' reads, count them, and make one worker's engine trap. */
function instrument() {
  Object.defineProperty(navigator, "hardwareConcurrency", { value: 3 });
  const post = Worker.prototype.postMessage;
  window.probe = { reads: 0, parts: [], delay: 0, trapAt: 0, warmUp: [], readers: new Set() };
  Worker.prototype.postMessage = function (message) {
    if (message.request?.kind === "warmUp")
      this.addEventListener("message", ({ data }) => probe.warmUp.push(data.type));
    if (!message.request?.extents?.length) return post.call(this, message);
    // The task's second byte is its part. There is no part 127, so the engine panics, which is a trap.
    const { task } = message.request;
    probe.parts.push(task[1]);
    probe.readers.add(this);
    if (++probe.reads === probe.trapAt) task[1] = 127;
    setTimeout(() => post.call(this, message), probe.delay);
  };
}

const probe = (page, settings) =>
  page.evaluate((all) => Object.assign(window.probe, { reads: 0, parts: [], ...all }), settings);
const reads = (page) => page.evaluate(() => window.probe.reads);
const files = (info) => writeChange(info.outputPath(), 3000, false);

test.beforeEach(({ context }) => context.addInitScript(instrument));

test("several workers give the report of one job", async ({ app }, info) => {
  await pick(app, files(info));
  await expectVerdict(app, CLASSES);
  const report = await exported(app, "JSON");
  const input = await app.locator("rela-verifier").evaluate((element) => element.spec);
  const args = [
    "check",
    "--jobs",
    "1",
    "--format",
    "json",
    "--spec",
    "-",
    "chunk_0000.json",
    "chunk_0001.json",
    "chunk_0002.json",
  ];
  expect(report).toBe(
    spawnSync(command, args, { cwd: info.outputPath(), input, encoding: "utf8" }).stdout,
  );
  expect(JSON.parse(report).violations.length).toBeGreaterThan(50);
});

test("long work shows progress, and can be cancelled", async ({ app }, info) => {
  await probe(app, { delay: 1500 });
  await pick(app, files(info));
  await expectVerdict(app, /MB of \d+ MB.*flow classes.*violations so far/s);
  await button(app, "Cancel").click();
  await expectVerdict(app, "The check was cancelled");
  await expect.poll(() => app.workers().length).toBe(1);
  await probe(app, { delay: 0 });
  await button(app, "Check again").click();
  await expectVerdict(app, CLASSES);
});

test("work on routing tables shows progress, can be cancelled, and is shared among workers", async ({
  app,
}, info) => {
  const folder = info.outputPath("fabric");
  writeCaptures("fabric", folder, 0.2);
  await probe(app, { delay: 1500 });
  await app.evaluate(() => {
    const input = Object.assign(document.createElement("input"), {
      type: "file",
      id: "folder",
      webkitdirectory: true,
    });
    input.onchange = () => document.querySelector("rela-verifier").load(input.files);
    document.body.append(input);
  });
  await app.setInputFiles("#folder", folder);
  await expectVerdict(app, /MB of \d+ MB.*violations so far/s);
  await button(app, "Cancel").click();
  await expectVerdict(app, "The check was cancelled");
  await probe(app, { delay: 0 });
  await button(app, "Check again").click();
  await expectVerdict(app, "320 of 1,920 flow classes");
  expect(await app.evaluate(() => probe.readers.size)).toBeGreaterThan(1);
  const report = await exported(app, "JSON");
  const input = await app.locator("rela-verifier").evaluate((element) => element.spec);
  const args = ["check", "--jobs", "1", "--format", "json", "--spec", "-", "fabric"];
  const alone = spawnSync(command, args, { cwd: info.outputPath(), input, maxBuffer: 1 << 30 });
  const { outcomes, violations } = JSON.parse(alone.stdout);
  const unplaced = (key, value) => (key === "file" ? undefined : value);
  const shared = JSON.parse(report);
  expect(JSON.stringify([shared.outcomes, shared.violations], unplaced)).toBe(
    JSON.stringify([outcomes, violations], unplaced),
  );
});

test("the idle page warms its engine up, and then ends that worker", async ({ app }) => {
  await expect.poll(() => app.evaluate(() => probe.warmUp.at(-1))).toBe("answer");
  await expect.poll(() => app.workers().length).toBe(2);
});

test("an edit overtakes the run before it, and no part is read twice", async ({ app }, info) => {
  await app.evaluate(() => {
    window.verdicts = [];
    addEventListener("rela-report", ({ detail }) => verdicts.push(detail.verdict));
  });
  await probe(app, { delay: 1500 });
  await pick(app, files(info));
  await expect.poll(() => reads(app)).toBeGreaterThan(0);
  await specEditor(app).fill("rir always := PreState <= .*");
  await expectVerdict(app, `Pass 3,000 of ${CLASSES}`);
  await specEditor(app).fill(SAME);
  await expectVerdict(app, `of ${CLASSES} break`);
  const [parts, verdicts] = await app.evaluate(() => [probe.parts, window.verdicts]);
  expect([parts.length, verdicts]).toEqual([new Set(parts).size, ["pass", "fail"]]);
});

test("a worker that traps gives no verdict, and the page recovers", async ({ app }, info) => {
  await probe(app, { trapAt: 5 });
  await pick(app, files(info));
  await expectVerdict(app, "No verdict A worker crashed");
  await button(app, "Check again").click();
  await expectVerdict(app, CLASSES);
});

test("a state that crashed is not run again by itself", async ({ app }) => {
  await probe(app, { trapAt: 1 });
  await button(app, "Try 1").click();
  await expectVerdict(app, "A worker crashed");
  await app.reload();
  await expectVerdict(app, "did not finish");
  expect(await reads(app)).toBe(0);
  await button(app, "Check anyway").click();
  await expectVerdict(app, "5 of 14");
});

test("the workers survive specs at and past the limits", async ({ app }) => {
  const chain = (first, next, length) =>
    [first, ...Array.from({ length }, (_, i) => next(i))].join("\n");
  await drop(app, { paths: MOVED });
  for (const [spec, outcome] of [
    [`spec s := .* "a" ${". ".repeat(40)}: preserve`, "size limit of 250000 states"],
    [`spec s := ${"(".repeat(64)}.*${")".repeat(64)} : preserve`, MOVED_VERDICT],
    [`spec s := ${"(".repeat(9999)}`, "nesting limit of 64"],
    [
      `${chain("regex r0 := .", (i) => `regex r${i + 1} := r${i}*`, 495)} spec s := r495 : preserve`,
      MOVED_VERDICT,
    ],
    [chain("regex r0 := .", (i) => `regex r${i + 1} := r${i} r${i}`, 99), "expansion limit"],
    [chain("spec s0 := .* : preserve", (i) => `spec s${i + 1} := { s${i} }`, 495), MOVED_VERDICT],
  ]) {
    await app
      .locator("rela-verifier")
      .evaluate((element, text) => Object.assign(element, { spec: text }).spec, spec);
    await expectVerdict(app, outcome);
  }
});
