import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  button,
  downloaded,
  dragIn,
  drawn,
  drop,
  expect,
  expectVerdict,
  fileList,
  labelPixels,
  labFiles,
  labFolder,
  linkContent,
  shareLink,
  specEditor,
  test,
} from "./harness.ts";

const lookUp = (scope, address) => scope.getByLabel("Filter by address").fill(address);

/** Copies a state of the lab to a folder of this name. */
function folder(info, state, name) {
  cpSync(labFolder(state), info.outputPath(name), { recursive: true });
  return info.outputPath(name);
}

async function expectLoop(scope) {
  await expectVerdict(scope, "Fail");
  await lookUp(scope, "10.2.0.200");
  await expect(scope.locator(".title")).toContainText("10.2.0.128/25");
  await expect(drawn(scope, /^core2 to edge1: after only.*in a loop/)).toBeAttached();
  await expect(drawn(scope, /^edge1 to core2.*in a loop/)).toBeAttached();
  await expect(scope.locator(".canvas .loops")).toHaveCount(2);
}

test("two folders of the lab, dropped together, show the loop and the route behind it", async ({
  lab,
}, info) => {
  await dragIn(lab, [folder(info, "before", "before"), folder(info, "loop", "after")]);
  await expect(lab.locator(".story")).toHaveCount(0);
  await expectLoop(lab);
  const routes = lab.getByRole("group", { name: "Routes" });
  await expect(routes).toContainText(/The paths part at\s+core2, for 10\.2\.0\.200/);
  await routes.getByRole("button", { name: /^after\/core2\.log:\d+$/ }).click();
  await expect(lab.getByRole("dialog").locator("mark")).toContainText("S>* 10.2.0.128/25");
  await lab.keyboard.press("Escape");
  await drawn(lab, /^dc1, ingress/).hover();
  await expect(lab.getByRole("note")).toContainText(
    /before.*10\.2\.0\.0\/24.*before\/dc1\.log:\d+.*after\/dc1\.log:\d+/s,
  );
});

test("one folder is enough to look around, and the second brings the verdict", async ({
  lab,
}, info) => {
  await dragIn(lab, [folder(info, "before", "precheck")]);
  await expectVerdict(lab, "No verdict This is the snapshot from before");
  await expect(fileList(lab)).toContainText(/7 devices, \d+ routes, FRR/);
  await lookUp(lab, "8.8.8.8");
  await expect(lab.locator(".title")).toContainText("0.0.0.0/0, less");
  await expect(drawn(lab, /^edge1 to 192\.0\.2\.5/)).toBeAttached();
  await expect(lab.getByRole("group", { name: "Routes" })).toContainText("precheck/core1.log:9");
  await expect(lab.locator(".results")).not.toContainText(/passed|✓/);
  await expect(button(lab, "Export")).toBeDisabled();
  await dragIn(lab, [folder(info, "loop", "postcheck")]);
  await expectLoop(lab);
});

test("folders whose names say no side are not guessed at, even if they share a name", async ({
  lab,
}) => {
  for (const second of ["tuesday", "monday"]) {
    await button(lab, "New").click();
    await drop(lab, labFiles("before", "monday"));
    await expectVerdict(lab, "This is one snapshot");
    await drop(lab, labFiles("loop", second));
    await expectVerdict(lab, "Inconclusive");
    await button(lab.getByLabel("Side of monday/", { exact: true }), "before").click();
    await expectLoop(lab);
  }
});

test("an address is found whatever its status, and passing classes can be narrowed to the changed", async ({
  lab,
}) => {
  const rows = lab.getByRole("listbox").getByRole("option");
  await lookUp(lab, "10.1.0.9");
  await expect(lab.locator(".title")).toContainText(/passed.*10\.1\.0\.0\/24/s);
  await lookUp(lab, "");
  await expect(rows).toHaveText([/10\.2\.0\.0\/25/, /10\.2\.0\.1/]);
  await lab.getByLabel("Status").selectOption("passed");
  await expect(lab.locator(".title")).toContainText("passed");
  await expect(rows.filter({ hasNotText: "changed" }).first()).toBeAttached();
  const changed = await rows.filter({ hasText: "changed" }).count();
  await lab.getByLabel("Status").selectOption("changed");
  await expect(rows).toHaveText(Array(changed).fill(/changed/));
  expect(changed).toBeGreaterThan(0);
});

test("a wrong name and side are corrected, and links and workspaces keep that", async ({
  lab,
  browser,
}) => {
  const {
    "after/dc1.log": misnamed,
    "after/dc2.log": misplaced,
    ...rest
  } = labFiles("before", "after");
  await drop(lab, {
    ...labFiles("before", "before"),
    ...rest,
    "after/dc1.log": misnamed.toString().replaceAll("dc1#", "localhost#"),
    "before/late.log": misplaced,
    "after/spare.log":
      "spare# show ip route\nC>* 10.9.0.0/24 is directly connected, lan, 00:01:28\nspare#\n",
  });
  await button(lab, "What was understood").click();
  const dialog = lab.getByRole("dialog");
  await expect(dialog).toContainText("Only on this side: localhost");
  await expect(dialog).toContainText("no filters, NAT");
  await expect(dialog.getByRole("group", { name: "Links" })).toContainText(
    /core1 eth\d\s*edge1 eth\d/,
  );
  await expect(dialog.getByRole("group", { name: "Next hops" })).toContainText("192.0.2.5");
  await dialog.getByLabel("Device of after/dc1.log").fill("dc1");
  await lab.keyboard.press("Enter");
  await button(dialog.getByLabel("Side of before/late.log"), "after").click();
  await expect(dialog).toContainText("Only on this side: spare.");
  await button(dialog, "Remove after/spare.log").click();
  await expect(dialog).not.toContainText("Only on this side");
  await button(lab, "Close").click();
  await expectVerdict(lab, "Pass");

  const page = await browser.newPage();
  await page.goto(await shareLink(lab, "all"));
  await expectVerdict(page, "Pass");
  await page.close();
  await button(lab, "Share").click();
  await lab.getByRole("radio", { name: "all the data" }).check();
  const workspace = await downloaded(lab, () => button(lab, "Save as a workspace file").click());
  await button(lab, "Close").click();
  await button(lab, "New").click();
  await expectVerdict(lab, "No verdict");
  await drop(lab, { workspace });
  await expectVerdict(lab, "Pass");
});

test("a link to one class holds only its paths, and says what it is a part of", async ({
  lab,
  browser,
}) => {
  await lookUp(lab, "10.1.0.9");
  await expect(lab.locator(".title")).toContainText("10.1.0.0/24");
  const link = await shareLink(lab, "class");
  expect(linkContent(link)).not.toMatch(/show ip route|10\.2\.0\.|198\.51/);
  const page = await browser.newPage();
  await page.goto(link);
  await expect(page.locator(".title")).toContainText(/passed.*10\.1\.0\.0\/24/s);
  await expect(page.locator(".excerpt")).toContainText(
    "1 of 41 flow classes. When it was shared, the whole check failed: 2 broke",
  );
  await button(lab, "Corrected").click();
  await expectVerdict(lab, "Pass");
  await expect(lab.locator(".title")).toContainText("passed");
  await page.goto(await shareLink(lab, "class"));
  await expect(page.locator(".excerpt")).toContainText("passed, but it ignores 21 flow classes");
  await page.close();
});

test("the widget looks at one snapshot, and checks two", async ({ page, site }) => {
  const listen =
    "<script>verdicts = []; addEventListener('rela-report', ({ detail }) => verdicts.push(detail.verdict))</script>";
  await page.goto(
    site.publish(
      "/wiki",
      `<!doctype html>${listen}<script src="${site.script}"></script><rela-verifier></rela-verifier>`,
    ),
  );
  await drop(page, labFiles("before", "before"));
  await expectVerdict(page, "the one from after it is missing");
  await drop(page, labFiles("loop", "after"));
  await expectLoop(page);
  await button(page, "What was understood").click();
  await expect(page.getByRole("dialog")).toContainText("After: 7 devices");
  expect(await page.evaluate(() => [verdicts, sessionStorage.length, localStorage.length])).toEqual(
    [["inconclusive", "fail"], 0, 0],
  );
});

/** 50 pods of 16 racks and 4 switches, under 16 spines, with the routes to one rack. */
function writeFabric(path, isDrained) {
  const range = (length) => Array.from({ length }, (_, i) => i);
  const tables = new Map([["tor0-0", "tor0-0,10.0.0.0/24,connected,lan\n"]]);
  const add = (device, row) => tables.set(device, `${tables.get(device) ?? ""}${device},${row}\n`);
  let links = 0;
  const link = (from, to, isUsed = true) => {
    const port = `eth${links++}`;
    const address = (end) => `172.16.${links >> 7}.${2 * (links % 128) + end}`;
    for (const [end, device] of [from, to].entries()) {
      add(device, `${address(0)}/31,connected,${port}`);
      add(device, `${address(end)}/32,local,${port}`);
    }
    if (isUsed) add(from, `10.0.0.0/24,${address(1)},${port}`);
  };
  for (const pod of range(50)) {
    for (const plane of range(4)) {
      const agg = `agg${pod}-${plane}`;
      for (const tor of range(16).map((rack) => `tor${pod}-${rack}`))
        tor === "tor0-0" ? link(agg, tor) : link(tor, agg);
      for (const spine of range(4).map((i) => `spine${plane}-${i}`))
        pod === 0 ? link(spine, agg) : link(agg, spine, !isDrained || spine !== "spine0-0");
    }
  }
  mkdirSync(path, { recursive: true });
  for (const [device, rows] of tables)
    writeFileSync(join(path, `${device}.csv`), `device,prefix,next hop,interface\n${rows}`);
  return path;
}

test("a fabric of 1,016 routers opens readable, on the part that changed", async ({
  lab,
}, info) => {
  test.slow();
  await dragIn(lab, [
    writeFabric(info.outputPath("before"), false),
    writeFabric(info.outputPath("after"), true),
  ]);
  await expect(fileList(lab)).toContainText(/1,016 devices.*1,016 devices/s, { timeout: 120_000 });
  await expect(drawn(lab, /^agg\*-0 to spine0-0: before only/)).toBeAttached();
  const labels = lab.locator(".canvas .box > text:first-of-type");
  expect(await labels.count()).toBeLessThan(15);
  expect(await labelPixels(labels.first())).toBeGreaterThan(9);
  await expect(labels.filter({ hasText: "tor*-*" })).toHaveText("tor*-* ×784");

  await lab.getByLabel("Ingress to draw").selectOption("tor7-3");
  await expect(labels.filter({ hasText: "×12" })).toHaveText("spine*-* ×12");
  await lab.getByLabel("Ingress to draw").selectOption("agg7-0");
  await expect(labels).toHaveText([
    "agg0-0",
    "agg7-0",
    "spine0-0",
    "spine0-1",
    "spine0-2",
    "spine0-3",
    "tor0-0",
  ]);
  await expect(drawn(lab, /^spine0-0 to agg0-0: before only/)).toBeAttached();

  await button(lab, "What was understood").click();
  const rows = lab.getByRole("group", { name: "Captures" }).locator("tbody tr");
  await expect(rows).toHaveCount(40);
  await lab.getByLabel("Filter what was understood").fill("tor49-15");
  await expect(rows).toHaveText([/before\/tor49-15/, /after\/tor49-15/]);
});

test("resting on an item says what it demands, and lights its paths", async ({ lab }) => {
  await lab.locator(".canvas svg").waitFor();
  await specEditor(lab).getByText("drain", { exact: true }).hover();
  await expect(lab.locator(".sentence")).toContainText("o path may go through");
  await expect(drawn(lab, /^branch1 to core1/)).toHaveClass(/\blit\b/);
  await expect(drawn(lab, /^core2 to dc2/)).toHaveClass(/\bdim\b/);
  await lab.locator(".brand").hover();
  await expect(lab.locator(".canvas .dim")).toHaveCount(0);
});
