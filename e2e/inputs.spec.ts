import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { command } from "../scripts/lib/shell.mjs";
import {
  button,
  downloaded,
  dragIn,
  drop,
  expect,
  expectVerdict,
  fileList,
  MOVED,
  MOVED_VERDICT,
  pathList,
  pick,
  SAME,
  specText,
  test,
} from "./harness.ts";

const snapshot = (hops) => {
  const graph = {
    nodeToOutEdgesMap: { s: Object.fromEntries(hops.map((hop) => [hop, []])) },
    sourceNodes: ["s"],
    sinkNodes: hops,
  };
  return JSON.stringify([{ ipTrafficKeys: [{ dstIp: "10.0.0.1" }], graph }]);
};
const GROWS = "rir grows := PreState <= PostState";

test("snapshots with clear names find their sides, which one click swaps", async ({ app }) => {
  await drop(app, { "net-after.json.gz": gzipSync(snapshot(["a", "b"])), "intent.txt": GROWS });
  await expectVerdict(app, "the one from before it is missing");
  await drop(app, { "net-before.json": snapshot(["a"]) });
  await expectVerdict(app, "Pass");
  await button(app, "Swap sides").click();
  await expectVerdict(app, "Fail");
});

test("snapshots with unclear names are not guessed at", async ({ app }) => {
  await drop(app, {
    "monday.json": snapshot(["a"]),
    "tuesday.json": snapshot(["a", "b"]),
    spec: GROWS,
  });
  await expectVerdict(app, "say whether it is from before or after");
  await button(app.getByLabel("Side of monday.json"), "before").click();
  await expectVerdict(app, "Pass");
});

test("a folder's files each find their place, and groups come from any column", async ({
  app,
}, info) => {
  const folder = info.outputPath("change");
  mkdirSync(join(folder, "deep"), { recursive: true });
  const table = Buffer.from(
    "\ufeffName;Role\r\nS;edge\r\nA;core\r\nB;core\r\nT;edge\r\n",
    "utf16le",
  );
  for (const [name, content] of Object.entries({
    "deep/a": MOVED,
    b: table,
    c: `${SAME}// found`,
    ".DS_Store": "\0",
  }))
    writeFileSync(join(folder, name), content);
  await app.getByLabel("Folder").setInputFiles(folder);
  await expectVerdict(app, MOVED_VERDICT);
  expect(await specText(app)).toContain("// found");
  await app.getByLabel("Granularity").selectOption("group");
  await expectVerdict(app, "Choose the column to group by");
  await app.getByLabel("Group by").selectOption("role");
  await expectVerdict(app, "2 of 2 flow classes meet");
});

test("a folder and a zip, dragged from the desktop", async ({ app }, info) => {
  const folder = info.outputPath("change");
  mkdirSync(join(folder, "deep"), { recursive: true });
  // More files than a browser lists in one batch.
  for (let i = 0; i < 120; i++) writeFileSync(join(folder, "deep", String(i)), MOVED);
  // Onto the editor, which must not take the files for text.
  await dragIn(app, [folder, resolve("e2e/fixtures/snapshots.zip")]);
  await expectVerdict(app, "121 of 241 flow classes break");
  await expect(app.locator(".app")).not.toHaveClass(/dragged/);
  expect(await specText(app)).not.toContain("flow");
});

test("a bad file rules out a pass, and costs nothing that was loaded", async ({ app }) => {
  await drop(app, { good: pathList(["10.0.0.1", "a", "a"]) });
  await expectVerdict(app, "Pass");
  await drop(app, { "cut.json": '[{"graphBefore": {' });
  await expectVerdict(app, "Inconclusive");
  await expect(app.locator(".findings")).toContainText("cut.json: it is cut off");
});

test("an unreadable file can be removed again", async ({ app }) => {
  await drop(app, { good: pathList(["10.0.0.1", "a", "a"]), "notes.txt": "Dear team" });
  await expectVerdict(app, "Inconclusive");
  await button(app, "Remove notes.txt").click();
  await expectVerdict(app, "Pass");
});

test("hostile names stay text, and exports are the command's", async ({ app }, info) => {
  const [markup, folder] = ["<img src=x onerror=alert(1)>", info.outputPath()];
  writeFileSync(
    join(folder, "paths"),
    pathList(["10.0.0.1", `"=cmd()" __proto__ "${markup}"`, '"=cmd()" "<!--" "-->"']),
  );
  writeFileSync(join(folder, "spec"), SAME);
  await pick(app, [join(folder, "paths"), join(folder, "spec")]);
  await expect(app.locator(".canvas .box", { hasText: markup })).toBeVisible();
  await expect(app.locator(".outcome")).toContainText(markup);
  await expect(app.locator("img[src]")).toHaveCount(0);
  await button(app, "Export").click();
  const exported = (label) =>
    downloaded(app, () => app.getByRole("dialog").getByRole("button", { name: label }).click());
  for (const format of ["JSON", "CSV", "Markdown"]) {
    const script = `"$0" check --format ${format.toLowerCase()} --spec spec paths || test $? = 1`;
    expect(await exported(format)).toBe(
      execFileSync("sh", ["-c", script, command], { cwd: folder, encoding: "utf8" }),
    );
  }
  const svg = await exported("SVG");
  const parsed = await app.evaluate((text) => {
    const image = new DOMParser().parseFromString(text, "image/svg+xml");
    return {
      foreign: image.querySelectorAll("img, parsererror").length,
      labels: [...image.querySelectorAll(".box text")].map((label) => label.textContent),
    };
  }, svg);
  expect(parsed).toEqual({
    foreign: 0,
    labels: expect.arrayContaining([markup, "=cmd()", "<!--", "-->"]),
  });
  expect(svg).not.toContain("var(--");
});

const add = (scope, name, text) =>
  scope
    .getByLabel("Add", { exact: true })
    .setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
test("each file is listed with what it gave, and a stray one rules out a pass", async ({ app }) => {
  await drop(app, {
    paths: "both s t\nend",
    a: SAME,
    b: "spec gone := .* : drop",
    job: '{"state": "pending"}',
  });
  await expectVerdict(app, "Inconclusive job: it was taken for a location map");
  await expect(fileList(app)).toContainText(
    /path list, 1 flow class.*spec, unused.*location map, 1 device/s,
  );
  await button(app, "Use as locations").click();
  await expectVerdict(app, "Pass");
});

test("Add keeps a file of the same name, and offers to replace it", async ({ app }) => {
  await drop(app, { "paths.txt": MOVED });
  await expectVerdict(app, MOVED_VERDICT);
  await add(app, "paths.txt", "both s t\nend");
  await expectVerdict(app, "1 of 3 flow classes breaks");
  await expect(fileList(app)).toContainText("paths (2).txt");
  await button(app, "Replace the earlier").click();
  await expectVerdict(app, "Pass 1 of 1");
});

test("Add does not unite two snapshots of one side", async ({ app }) => {
  await drop(app, { before: snapshot(["a", "b"]), after: snapshot(["a", "b"]) });
  await expectVerdict(app, "Pass");
  await add(app, "after-2", snapshot(["a"]));
  await expectVerdict(app, "Inconclusive after-2: it is one snapshot");
  await button(app, "Replace the earlier").click();
  await expectVerdict(app, "Fail");
});

test("one file on both sides is known for one", async ({ app }, info) => {
  writeFileSync(info.outputPath("x.json"), snapshot(["a"]));
  await pick(app, info.outputPath("x.json"));
  await expect(fileList(app)).toContainText("x.json");
  await pick(app, info.outputPath("x.json"));
  await expect(button(app, "after")).toHaveCount(2);
  await button(app, "after").last().click();
  await expect(app.getByText("is both the snapshot from before")).toBeVisible();
});

test("load() of a file with no paths gives no verdict on the earlier ones", async ({ app }) => {
  const load = (...texts) =>
    app.locator("rela-verifier").evaluate(async (element, all) => {
      const events = [];
      element.addEventListener("rela-report", ({ detail }) =>
        events.push([detail.verdict, detail.classes.total]),
      );
      await element.load(all.map((text) => new File([text], "data")));
      await new Promise((resolve) => setTimeout(resolve));
      return events;
    }, texts);
  for (const stray of [['{"state": "pending"}'], ['{"message": "Bad Gateway"}'], ["[]"], []]) {
    expect(await load(MOVED)).toEqual([["fail", 2]]);
    expect(await load(...stray)).toEqual([["inconclusive", 0]]);
  }
  await load(MOVED);
  expect(await load("name,group\na,G\n")).toEqual([["fail", 2]]);
});
