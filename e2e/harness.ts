/** A file server, and the few things that every browser test does. */

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { inflateSync } from "node:zlib";
import AxeBuilder from "@axe-core/playwright";
import { test as base, expect } from "@playwright/test";
import { root } from "../scripts/lib/shell.mjs";

export { expect };
export const SAME = "spec same := .* : preserve\n";
export const LAB_VERDICT = "2 of 41 flow classes break the spec";
export const dist = (name) => join(root, "web/dist", name);
export const shared = (path) => join(root, "../shared", path);
export const hasShared = existsSync(shared("data"));

/** Serves web/dist under a sub-path with no useful MIME type, and whatever a test publishes. */
async function startSite() {
  const routes = new Map();
  const requests = [];
  const server = createServer((request, response) => {
    const path = request.url.split("?")[0];
    // A browser asks for this of its own accord, at times after the test whose page it was for.
    if (request.url !== "/favicon.ico") requests.push(path);
    const [body, headers] = routes.get(path) ?? [];
    response.writeHead(body === undefined ? 404 : 200, headers).end(body);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const url = (path, host = "localhost") => `http://${host}:${server.address().port}${path}`;
  const publish = (path, body, headers = {}) => {
    routes.set(path, [body, { "content-type": "text/html; charset=utf-8", ...headers }]);
    return url(path);
  };
  const page = publish("/tools/rela/index.html", readFileSync(dist("index.html")));
  publish("/tools/rela/rela-verifier.js", readFileSync(dist("rela-verifier.js")), {
    "content-type": "application/octet-stream",
  });
  const close = () => {
    server.close();
    server.closeAllConnections();
  };
  // The script comes from another origin than any page that embeds it.
  return {
    url,
    publish,
    page,
    script: url("/tools/rela/rela-verifier.js", "127.0.0.1"),
    requests,
    close,
  };
}

export const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  site: async ({}, use) => {
    const site = await startSite();
    await use(site);
    site.close();
  },
  page: async ({ page }, use) => {
    const errors = [];
    page.on("pageerror", (error) => errors.push(error.message));
    await use(page);
    expect(errors).toEqual([]);
  },
  /** The page as a newcomer finds it. */
  lab: async ({ page, site }, use) => {
    await page.goto(site.page);
    await expectVerdict(page, LAB_VERDICT);
    await use(page);
  },
  /** The page of a visitor who last had the paper's example open. */
  app: async ({ page, site }, use) => {
    const spec = readFileSync(join(root, "examples/paper/change.rela"), "utf8");
    await page.goto(site.publish("/blank", ""));
    await page.evaluate(
      (workspace) => localStorage.setItem("rela.workspace", workspace),
      JSON.stringify({ relaWorkspace: 1, spec, example: "paper-2" }),
    );
    site.requests.length = 0;
    await page.goto(site.page);
    await expectVerdict(page, "8 of 14 flow classes break the spec");
    await use(page);
  },
});

export const expectVerdict = (scope, text) => expect(scope.locator(".verdict")).toContainText(text);
export const button = (scope, name) => scope.getByRole("button", { name, exact: true });
export const specEditor = (scope) => scope.getByRole("textbox", { name: "Spec", exact: true });
export const specText = (scope) =>
  scope.locator("rela-verifier").evaluate((element) => element.spec);

/** Drops files, given by name as text or bytes. */
export async function drop(scope, files) {
  const entries = Object.entries(files).map(([name, content]) => [
    name,
    Buffer.from(content).toString("base64"),
  ]);
  await scope.locator(".app").evaluate((target, all) => {
    const dataTransfer = new DataTransfer();
    for (const [name, content] of all)
      dataTransfer.items.add(
        new File([Uint8Array.from(atob(content), (c) => c.charCodeAt(0))], name),
      );
    target.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, entries);
}

/** Drags files and folders from the desktop to where the page has its editor. */
export async function dragIn(page, files) {
  const data = { items: [], files, dragOperationsMask: 1 };
  const session = await page.context().newCDPSession(page);
  for (const type of ["dragEnter", "dragOver", "drop"])
    await session.send("Input.dispatchDragEvent", { type, x: 200, y: 200, data });
}

/** The folder of the lab's captures in one state. */
export const labFolder = (state) =>
  join(root, state === "loop" ? "e2e/fixtures/lab" : "examples/lab", state);

/** Those captures for `drop`, as if in `folder`. */
export const labFiles = (state, folder) =>
  Object.fromEntries(
    readdirSync(labFolder(state)).map((name) => [
      `${folder}/${name}`,
      readFileSync(join(labFolder(state), name)),
    ]),
  );

export async function shareLink(page, scope) {
  await button(page, "Share").click();
  await page.getByRole("radio").nth(["spec", "class", "all"].indexOf(scope)).check();
  const field = page.getByRole("textbox", { name: "Link" });
  await expect(field).not.toHaveValue("");
  const link = await field.inputValue();
  await button(page, "Close").click();
  return link;
}

export const linkContent = (link) =>
  inflateSync(Buffer.from(link.split("#v1:")[1], "base64url")).toString();

export async function expectAccessible(page) {
  const { violations } = await new AxeBuilder({ page }).analyze();
  const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
  expect(
    serious.map(
      ({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html.slice(0, 200)).join("\n")}`,
    ),
  ).toEqual([]);
}

/** The size on screen of the text of a graph's label. */
export const labelPixels = (label) =>
  label.evaluate((text) => parseFloat(getComputedStyle(text).fontSize) * text.getCTM().a);

export const pick = (scope, paths) => scope.getByLabel("Open files").setInputFiles(paths);

/** Does something that starts a download, and returns the file's text. */
export async function downloaded(page, action) {
  const [download] = await Promise.all([page.waitForEvent("download"), action()]);
  return readFileSync(await download.path(), "utf8");
}

/** A path list of flows, each a key with its path before and after. */
export const pathList = (...flows) =>
  `${flows.map(([key, before, after]) => `flow ${key}\nbefore ${before}\nafter ${after}\n`).join("")}end\n`;
export const MOVED = pathList(["10.0.0.1", "s a t", "s b t"], ["10.0.0.2", "s a t", "s a t"]);
export const MOVED_VERDICT = "1 of 2 flow classes breaks the spec";

export async function exported(page, label) {
  await button(page, "Export").click();
  const choice = page.getByRole("dialog").getByRole("button", { name: label });
  const text = await downloaded(page, () => choice.click());
  await button(page, "Close").click();
  return text;
}

export const drawn = (scope, name) => scope.locator(".canvas").getByRole("button", { name });
export const fileList = (scope) => scope.getByRole("group", { name: "Files" });
