import { readFileSync } from "node:fs";
import { deflateSync, gzipSync } from "node:zlib";
import {
  button,
  downloaded,
  drop,
  expect,
  expectVerdict,
  linkContent,
  MOVED,
  MOVED_VERDICT,
  SAME,
  shareLink,
  specEditor,
  specText,
  test,
} from "./harness.ts";

const LOCATIONS = "name,group,owner\na,core,ann\nb,core,bo\nvault,secret,cy\n";
const fixture = (name) => readFileSync(`e2e/fixtures/${name}`, "utf8");
const encode = (json) => `v1:${deflateSync(json).toString("base64url")}`;

async function inNewProfile(browser, link, verdict) {
  const page = await browser.newPage();
  await page.goto(link);
  await expectVerdict(page, verdict);
  const reasons = verdict.includes("break") && (await page.locator(".reasons").textContent());
  await page.close();
  return reasons;
}

test("a link carries the spec, the granularity and the example", async ({ app, browser }) => {
  await button(app, "Try 3").click();
  await app.getByLabel("Granularity").selectOption("group");
  await expectVerdict(app, "5 of 14");
  expect(
    await inNewProfile(browser, await shareLink(app, "spec"), "5 of 14 flow classes break"),
  ).toContain("AX → A1 → A2 → A3 → B3");
});

test("data goes into a link only when asked for, and only as much", async ({ app, browser }) => {
  await drop(app, { paths: MOVED, locations: LOCATIONS });
  await expectVerdict(app, MOVED_VERDICT);
  const reasons = await app.locator(".reasons").textContent();
  const [spec, one, all] = [
    await shareLink(app, "spec"),
    await shareLink(app, "class"),
    await shareLink(app, "all"),
  ];
  expect(linkContent(spec)).not.toMatch(/10\.0\.0|core/);
  expect(linkContent(one)).not.toMatch(/10\.0\.0\.2|vault|ann/);
  await inNewProfile(browser, spec, "Add the paths");
  expect(await inNewProfile(browser, one, "1 of 1 flow class breaks")).toBe(reasons);
  expect(await inNewProfile(browser, all, MOVED_VERDICT)).toBe(reasons);
});

test("a long link is warned of, and a workspace file opens by drop", async ({ app }) => {
  const noise = Array.from({ length: 600 }, (_, i) => `r${(i * i * 7919) % 1000003},g${i}\n`).join(
    "",
  );
  await drop(app, {
    "paths.gz": gzipSync(MOVED),
    locations: LOCATIONS.replaceAll(/,\w+$/gm, "") + noise,
    spec: `${SAME}// saved`,
  });
  await expectVerdict(app, MOVED_VERDICT);
  await button(app, "Share").click();
  await app.getByRole("radio", { name: "all the data" }).check();
  await expect(app.getByRole("dialog")).toContainText("too long for many chat tools");
  const workspace = await downloaded(app, () => button(app, "Save as a workspace file").click());
  await app.evaluate(() => localStorage.clear());
  await app.reload();
  await drop(app, { workspace });
  await expectVerdict(app, MOVED_VERDICT);
  expect(await specText(app)).toContain("// saved");
});

test("a link leaves the visitor's own spec alone", async ({ app, site }) => {
  await specEditor(app).fill(`${SAME}// mine`);
  const link = `${site.page}#${encode(JSON.stringify({ relaWorkspace: 1, spec: `${SAME}// theirs`, example: "no-change" }))}`;
  await app.goto(link);
  await expectVerdict(app, "5 of 5");
  await specEditor(app).fill(`${SAME}// theirs, edited`);
  await app.reload();
  await expect(specEditor(app)).toContainText("theirs, edited");
  await button(app, "Back to your own").click();
  await expect(specEditor(app)).toContainText("// mine");
  expect(site.requests.filter((path) => path !== "/tools/rela/index.html")).toEqual([]);
});

test("a bad link gets a plain message, gives no verdict, and loses nothing", async ({
  app,
  site,
}) => {
  await specEditor(app).fill(`${SAME}// mine`);
  const good = encode(JSON.stringify({ relaWorkspace: 1, spec: SAME }));
  for (const [fragment, message] of [
    [good.slice(0, -3), "cut off or damaged"],
    [good.replace("v1", "v2"), "newer version"],
    [encode(JSON.stringify({ relaWorkspace: 1, spec: 7 })), "does not hold a Rela workspace"],
    [encode(" ".repeat(40 << 20)), "too large"],
  ]) {
    await app.goto("about:blank");
    await app.goto(`${site.page}#${fragment}`);
    await expect(app.getByRole("alert")).toContainText(message);
    await expectVerdict(app, "No verdict");
    await expect(specEditor(app)).toContainText("// mine");
  }
});

test("frozen version 1 links and workspaces still open", async ({ app, browser, site }) => {
  for (const [fragment, verdict] of Object.entries(JSON.parse(fixture("links-v1.json"))))
    await inNewProfile(browser, `${site.page}#${fragment}`, verdict);
  await drop(app, { workspace: fixture("workspace-v1.json") });
  await expectVerdict(app, "1 of 1 flow class breaks");
  await expect(app.locator(".reasons")).toContainText("edge → spine");
  await drop(app, {
    workspace: fixture("workspace-v1.json").replace('"relaWorkspace":1', '"relaWorkspace":2'),
  });
  await expectVerdict(app, "newer version");
});

test("what the first release kept in a browser still opens", async ({ page, site }) => {
  const storage = JSON.parse(fixture("storage-v1.json"));
  await page.goto(site.publish("/blank", ""));
  await page.evaluate((all) => {
    for (const [name, entries] of Object.entries(all)) Object.assign(window[name], entries);
  }, storage);
  await page.goto(site.page);
  await expectVerdict(page, "of 14 flow classes break");
  await expect(specEditor(page)).toContainText("// kept");
  await expect(page.getByLabel("Granularity")).toHaveValue("group");
  await expect(page.locator(".app")).toHaveAttribute("data-theme", "dark");
  await page.goto(`${site.page}#${storage.sessionStorage["rela.link"]}`);
  await expect(specEditor(page)).toContainText("// drafted");
});

test("a link opens on the class that was chosen", async ({ app, browser }) => {
  await app.getByLabel("Status").selectOption("passed");
  await app.getByRole("option").filter({ hasText: "#" }).nth(2).click();
  await expect(app.locator(".title")).toContainText(/passed.*3 of 6/s);
  const title = await app.locator(".title").textContent();
  const page = await browser.newPage();
  await page.goto(await shareLink(app, "spec"));
  await expect(page.locator(".title")).toHaveText(title);
  await page.close();
});
