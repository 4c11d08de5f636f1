import { readFileSync } from "node:fs";
import {
  button,
  drawn,
  drop,
  expect,
  expectVerdict,
  LAB_VERDICT,
  labFiles,
  MOVED,
  MOVED_VERDICT,
  SAME,
  specEditor,
  specText,
  test,
} from "./harness.ts";

const pathsEditor = (page) => page.getByRole("textbox", { name: "paths.txt" });
const stored = (page) =>
  page.evaluate(async () =>
    JSON.stringify([localStorage, sessionStorage, history.state, await indexedDB.databases()]),
  );

async function typePaths(page, text) {
  await button(page, "New").click();
  await button(page, "Type paths").click();
  await expect(pathsEditor(page)).toBeFocused();
  await pathsEditor(page).fill(text);
}

test("the first screen shows the forgotten static route, and the correction is one click away", async ({
  lab,
}) => {
  await expect(lab.getByRole("group", { name: "Routes" })).toContainText(
    /branch1.*S 10\.2\.0\.0\/25.*after\/branch1\.log:25/s,
  );
  await expect(drawn(lab, /^branch1 to core1.*breaks the spec/)).toBeAttached();
  await expect(lab.getByRole("tab")).toHaveText(["Spec"]);
  await button(lab, "Corrected").click();
  await expectVerdict(lab, "Pass");
  await button(lab, "Examples").click();
  await lab.getByRole("button", { name: /^Try 2/ }).click();
  await expectVerdict(lab, "8 of 14");
});

test("typed paths outlast a reload, also half typed, and end with the tab", async ({
  lab,
  site,
}) => {
  await typePaths(lab, MOVED);
  await expectVerdict(lab, MOVED_VERDICT);
  await lab.reload();
  await expectVerdict(lab, MOVED_VERDICT);
  await lab.getByRole("tab", { name: "paths.txt" }).click();
  await pathsEditor(lab).fill("bef");
  await expectVerdict(lab, "Inconclusive");
  await lab.reload();
  await lab.getByRole("tab", { name: "paths.txt" }).click();
  await expect(pathsEditor(lab)).toHaveText("bef");
  const other = await lab.context().newPage();
  await other.goto(site.page);
  expect(await stored(other)).not.toMatch(/10\.0\.0\.1|bef"/);
});

test("a router's output is pasted, and outlasts a reload", async ({ lab }) => {
  const capture = (state) => readFileSync(`examples/lab/${state}/branch1.log`, "utf8");
  await button(lab, "New").click();
  await button(lab, "Paste a router’s output").click();
  await lab.getByLabel("From before the change").fill(capture("drain"));
  await lab.reload();
  await button(lab, "Paste a router’s output").click();
  await button(lab, "Read it").click();
  await expectVerdict(lab, "the one from after it is missing");
  await button(lab, "Paste").click();
  await lab.getByLabel("From after the change").fill(capture("forgotten-static"));
  await button(lab, "Read it").click();
  await expect(lab.locator(".title")).toContainText(/failed.*10\.2\.0\.0\/25/s);
  await lab.reload();
  await expect(lab.locator(".title")).toContainText(/failed.*10\.2\.0\.0\/25/s);
});

test("Help has each platform's commands as the manual gives them, and a path list that checks", async ({
  lab,
}) => {
  const manual = readFileSync("docs/tables.md", "utf8");
  await button(lab, "Help").click();
  const platforms = await lab.getByLabel("Platform").getByRole("option").allTextContents();
  expect(platforms).toEqual(expect.arrayContaining(["Junos", "Batfish", "SuzieQ"]));
  for (const platform of platforms) {
    await lab.getByLabel("Platform").selectOption(platform);
    const commands = await lab.getByRole("textbox", { name: "Commands" }).inputValue();
    for (const command of commands.trim().split("\n")) expect(manual).toContain(command);
  }
  await button(lab, "Copy: Commands").click();
  await expect(lab.getByRole("dialog")).toContainText("Copied.");
  const paths = await lab.getByRole("textbox", { name: "A path list" }).inputValue();
  await button(lab, "Close").click();
  await drop(lab, { paths });
  await expectVerdict(lab, "1 of 2 flow classes breaks");
});

test("a file that Rela does not read is called what it is, with the next step", async ({ lab }) => {
  await drop(lab, {
    trace: "traceroute to 10.0.0.1 (10.0.0.1), 30 hops max\n 1  10.0.0.254  0.3 ms\n",
    config: "hostname r1\n!\nrouter ospf 1\n",
    ticket: "%PDF-1.7\n",
    napalm: '{"10.0.0.0/8": [{"outgoing_interface": "eth0", "current_active": true}]}',
    genie: '{"vrf": {"default": {"address_family": {"ipv4": {"routes": {}}}}}}',
  });
  const files = lab.getByRole("group", { name: "Files" });
  await expect(files).toContainText(/a traceroute.*configuration.*a PDF.*NAPALM.*Genie/s);
  await expect(files.locator("code").first()).toHaveText("show ip route");
  await expect(lab.locator(".app")).not.toContainText("`");
});

test("each replacement can be undone, and Back and Forward go through them", async ({ lab }) => {
  await drop(lab, { paths: MOVED, spec: `${SAME}// mine` });
  await expectVerdict(lab, MOVED_VERDICT);
  for (const replace of [
    () => button(lab, "Clear").click(),
    () => button(lab, "New").click(),
    () => drop(lab, { other: "both a b\nend" }),
  ]) {
    await replace();
    await button(lab, "Undo").waitFor();
    await expect(lab.locator(".verdict")).not.toContainText(MOVED_VERDICT);
    await button(lab, "Undo").click();
    await expectVerdict(lab, MOVED_VERDICT);
  }
  await button(lab, "Examples").click();
  await lab.getByRole("button", { name: /^Try 1/ }).click();
  await expectVerdict(lab, "5 of 14");
  await lab.goBack();
  await expectVerdict(lab, MOVED_VERDICT);
  expect(await specText(lab)).toContain("// mine");
  await lab.goForward();
  await expectVerdict(lab, "5 of 14");
  await lab.evaluate(() => history.go(-8));
  await expectVerdict(lab, LAB_VERDICT);
});

test("files are kept only once the user turns that on, and one click wipes them", async ({
  lab,
  site,
}) => {
  const files = { ...labFiles("before", "before"), ...labFiles("loop", "after") };
  await drop(lab, files);
  await expect(lab.locator(".title")).toContainText("10.2.0.128/25");
  expect(await stored(lab)).not.toMatch(/core2|rela\.recent/);
  await lab.reload();
  await expect(lab.getByRole("alert")).toContainText("did not keep 14 files");

  await drop(lab, files);
  await button(lab, "Recent").click();
  await lab.getByLabel("Keep my workspaces").check();
  await expect(lab.getByRole("dialog")).toContainText("before, after (14 files)");
  await lab.reload();
  await expect(lab.locator(".title")).toContainText("10.2.0.128/25");

  const other = await lab.context().newPage();
  await other.goto(site.page);
  await button(other, "Recent").click();
  await other.getByRole("button", { name: /^before, after/ }).click();
  await expect(other.locator(".title")).toContainText("10.2.0.128/25");
  await button(other, "Recent").click();
  await expect(other.getByRole("button", { name: /^before, after/ })).toHaveCount(1);
  await button(other, "Wipe all network data").click();
  await expect(other.getByRole("dialog")).toContainText("Wiped");
  await expect(other.getByLabel("Keep my workspaces")).not.toBeChecked();
  expect(await stored(other)).not.toContain("rela.recent");
});

test("a reload gives no verdict on the typed part of the data", async ({ lab }) => {
  await typePaths(lab, "both a b\nend");
  await expectVerdict(lab, "Pass");
  await lab
    .getByLabel("Add", { exact: true })
    .setInputFiles({ name: "more", mimeType: "text/plain", buffer: Buffer.from(MOVED) });
  await expectVerdict(lab, "1 of 3");
  for (let i = 0; i < 2; i++) {
    await lab.reload();
    await expectVerdict(lab, "No verdict This browser did not keep 1 file");
  }
});

test("the menus of a device and a link write the intent", async ({ lab }) => {
  const choose = async (item, choice, written, verdict) => {
    await drawn(lab, item).press("Enter");
    await button(lab.getByRole("group", { name: "Add to the intent" }), choice).click();
    await expect.poll(() => specText(lab)).toBe(written);
    await expectVerdict(lab, verdict);
    await button(lab, "Undo").click();
    await expectVerdict(lab, MOVED_VERDICT);
    await lab.keyboard.press("Escape");
    await drawn(lab, item).press("Escape");
  };
  await drop(lab, { paths: MOVED });
  await expectVerdict(lab, MOVED_VERDICT);
  const intent = (item) => `intent change :=\n    ${item}\n`;
  await choose(/^a, before/, "Drain", intent('drain("a")'), MOVED_VERDICT);
  await choose(/^a, before/, "Rename", intent('rename("a", "b")'), MOVED_VERDICT);
  await choose(/^s to a/, "Drain", intent('drain("s", "a")'), MOVED_VERDICT);
  await choose(/^b, after/, "Add", intent('add("b")'), "Pass");
  await choose(/^s to b/, "Go via", intent('via("s" "b") for (dstPrefix == 10.0.0.1)'), "Pass");
  for (const [spec, written] of [
    [
      "intent i := keep(1) // why\nregex r := .",
      'intent i := keep(1), // why\n    add("b")\nregex r := .',
    ],
    [SAME, `${SAME}\n${intent('add("b")')}check same, change\n`],
  ]) {
    await lab
      .locator("rela-verifier")
      .evaluate((element, text) => Object.assign(element, { spec: text }).spec, spec);
    await expectVerdict(lab, MOVED_VERDICT);
    await choose(/^b, after/, "Add", written, spec === SAME ? MOVED_VERDICT : "Pass");
  }
});

test("at 390 px the header fits, and at 1280 by 720 nothing is clipped", async ({ app }) => {
  await app.setViewportSize({ width: 1280, height: 720 });
  for (const part of [
    app.locator(".drop-hint"),
    app.locator(".outcome").nth(1),
    app.locator(".world"),
  ])
    await expect(part).toBeInViewport({ ratio: 0.99 });
  await app.setViewportSize({ width: 390, height: 800 });
  for (const each of await app.locator(".top button").all())
    await expect(each).toBeInViewport({ ratio: 0.99 });
  expect((await app.locator(".brand").boundingBox()).height).toBeLessThan(30);
});

test("Escape leaves Enlarge, the legend has every mark, and Strict says what it does", async ({
  lab,
}) => {
  await drop(lab, { paths: "before s a@e1@e2 t\nafter s a@e1@e2 u\nend" });
  await expect(lab.getByRole("list", { name: "Legend" })).toContainText(
    /×n\s*parallel links.*egress before only/s,
  );
  await button(lab, "Enlarge").click();
  await expect(specEditor(lab)).toBeHidden();
  await lab.keyboard.press("Escape");
  await expect(specEditor(lab)).toBeVisible();
  await expect(lab.getByLabel("Strict: no pass with warnings")).toBeVisible();
});
