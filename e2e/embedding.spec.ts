import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import {
  button,
  dist,
  drop,
  expect,
  expectVerdict,
  LAB_VERDICT,
  MOVED,
  MOVED_VERDICT,
  SAME,
  specEditor,
  test,
} from "./harness.ts";

const wiki = (site, body) =>
  `<!doctype html><html lang="en"><title>Wiki</title><script src="${site.script}"></script>${body}`;

async function verifies(scope) {
  await drop(scope, { paths: MOVED });
  await expectVerdict(scope, MOVED_VERDICT);
  await expect(button(scope, "s, ingress at fault")).toBeVisible();
}

test("from a script on another origin, in a non-secure context", async ({ page, site }) => {
  site.publish("/wiki", wiki(site, "<rela-verifier></rela-verifier>"));
  await page.goto(site.url("/wiki", "wiki.test"));
  expect(await page.evaluate(() => isSecureContext)).toBe(false);
  await verifies(page);
});

test("in a page that is not in UTF-8", async ({ page, site }) => {
  const headers = { "content-type": "text/html; charset=windows-1252" };
  await page.goto(site.publish("/wiki", wiki(site, "<rela-verifier></rela-verifier>"), headers));
  await verifies(page);
  await expect(button(page, "Zoom out")).toHaveText("−");
});

test("as one file opened from disk", async ({ page }) => {
  await page.goto(pathToFileURL(dist("index.html")).href);
  await verifies(page);
});

test("in an iframe with only allow-scripts, where exports are offered as text", async ({
  page,
  site,
}) => {
  await page.goto(
    site.publish(
      "/wiki",
      `<iframe sandbox="allow-scripts" width="900" height="850" src="${site.page}?embed"></iframe>`,
    ),
  );
  const frame = page.frameLocator("iframe");
  await verifies(frame);
  await button(frame, "Export").click();
  await frame.getByRole("button", { name: "Markdown" }).click();
  await expect(frame.getByRole("textbox", { name: "Content" })).toHaveValue(/^# FAIL/);
  await button(frame, "Copy: Content").click();
  await expect(frame.getByRole("dialog")).toContainText(/Copied|press Ctrl\+C/);
});

for (const [width, height] of [
  [700, 760],
  [1000, 1100],
  [360, 760],
]) {
  test(`an iframe of ${width} by ${height} px holds the verdict and the whole graph`, async ({
    page,
    site,
  }) => {
    await page.setViewportSize({ width: 1200, height: 1200 });
    const iframe = `<iframe sandbox="allow-scripts" width="${width}" height="${height}" src="${site.page}?embed"></iframe>`;
    await page.goto(site.publish("/wiki", iframe));
    const frame = page.frameLocator("iframe");
    await expectVerdict(frame, LAB_VERDICT);
    await frame.locator(".canvas svg").waitFor();
    for (const pane of ["Why", "Classes", "Spec", "Data"]) {
      await frame.getByRole("tab", { name: pane }).first().click();
      for (const part of [".verdict", ".world", ".lower"])
        await expect(frame.locator(part)).toBeInViewport({ ratio: 0.99 });
    }
    for (const part of ["html", ".app"])
      expect(await frame.locator(part).evaluate((all) => all.scrollHeight - all.clientHeight)).toBe(
        0,
      );
  });
}

test("keys that are pressed in a widget stop there", async ({ page, site }) => {
  const listen = `<script>heard = [];
    for (const type of ["keydown", "keypress", "keyup"]) document.addEventListener(type, (event) => heard.push(event.key))</script>`;
  await page.goto(
    site.publish("/wiki", wiki(site, `${listen}<input><rela-verifier spec=""></rela-verifier>`)),
  );
  await specEditor(page).pressSequentially("// s");
  await expect(specEditor(page)).toHaveText("// s");
  await page.locator("body > input").press("x");
  expect(await page.evaluate(() => heard)).toEqual(["x", "x", "x"]);
});

test("copying works over plain http", async ({ page, site }) => {
  await page.goto(site.page.replace("localhost", "wiki.test"));
  await button(page, "Share").click();
  await button(page, "Copy: Link").click();
  await expect(page.getByRole("dialog")).toContainText("Copied.");
  await button(page, "Close").click();
  await specEditor(page).press("ControlOrMeta+v");
  await expect(specEditor(page)).toContainText("index.html#v1:");
});

test("both snippets of the Embed dialog work as they are", async ({ app, site }) => {
  await button(app, "Embed").click();
  await app.getByLabel("Theme", { exact: true }).selectOption("dark");
  await app.getByLabel("Read-only").check();
  const snippets = await app
    .getByRole("dialog")
    .getByRole("textbox")
    .evaluateAll((fields) => fields.map((field) => field.value));
  await app.goto(site.publish("/wiki", `<!doctype html>${snippets.join("")}`));
  for (const scope of [app.frameLocator("iframe"), app]) {
    await expectVerdict(scope, "8 of 14");
    await expect(scope.locator(".app")).toHaveAttribute("data-theme", "dark");
    await scope.getByRole("tab", { name: "Spec" }).first().click();
    await expect(specEditor(scope)).toHaveAttribute("aria-readonly", "true");
    await expect(scope.getByLabel("Open files")).toHaveCount(0);
  }
});

test("attributes, the spec property, load() and the report event", async ({ page, site }) => {
  site.publish("/change.json", MOVED);
  site.publish("/groups.json", '{"a": "G", "b": "G"}');
  const listen =
    "<script>reports = []; addEventListener('rela-report', (event) => reports.push(event.detail))</script>";
  await page.goto(
    site.publish(
      "/wiki",
      wiki(
        site,
        `${listen}<rela-verifier spec="${SAME}" granularity="group" src="change.json" locations="groups.json"></rela-verifier>`,
      ),
    ),
  );
  await expectVerdict(page, "2 of 2 flow classes meet");
  const reports = await page.locator("rela-verifier").evaluate(async (element, paths) => {
    const next = () =>
      new Promise((resolve) => addEventListener("rela-report", resolve, { once: true }));
    element.removeAttribute("granularity");
    await element.load([new File([paths], "paths")]);
    element.spec = "nonsense";
    await next();
    element.setAttribute("src", "absent.json");
    await next();
    return window.reports;
  }, MOVED);
  expect(reports.map(({ verdict }) => verdict)).toEqual([
    "pass",
    "fail",
    "inconclusive",
    "inconclusive",
  ]);
  expect(reports[1].classes).toEqual({
    total: 2,
    passed: 1,
    failed: 1,
    unchecked: 0,
    undecided: 0,
  });
  expect(reports[3].error).toContain("absent.json could not be fetched: the server answered 404");
});

test("files named beside a damaged link are not checked against another spec", async ({
  page,
  site,
}) => {
  site.publish("/same", SAME);
  site.publish(
    "/wiki",
    wiki(site, '<rela-verifier link="v1:damaged" src="/same"></rela-verifier>'),
  );
  await page.goto(site.url("/wiki"));
  await expectVerdict(page, /link/);
  // Long enough for a run on the files to have ended.
  await page.evaluate(() =>
    fetch("/same").then(() => new Promise((done) => setTimeout(done, 1000))),
  );
  await expectVerdict(page, /link/);
});

test("several widgets keep apart, start workers only when needed, and end them on removal", async ({
  page,
  site,
}) => {
  const hostile =
    "<style>* { color: rgb(255, 0, 255) !important; letter-spacing: 9px; font-size: 40px }</style><button>Host</button>";
  await page.goto(
    site.publish(
      "/wiki",
      wiki(
        site,
        `${hostile}<rela-verifier></rela-verifier><rela-verifier spec="spec gone := .* : drop"></rela-verifier>`,
      ),
    ),
  );
  const [first, second] = [0, 1].map((i) => page.locator("rela-verifier").nth(i));
  await expectVerdict(second, "Add the paths");
  expect(page.workers()).toHaveLength(0);
  await verifies(first);
  await drop(second, { paths: MOVED });
  await expectVerdict(second, "2 of 2 flow classes break");
  await expectVerdict(first, MOVED_VERDICT);
  await expect(first.locator(".top .muted")).toHaveCSS("letter-spacing", "normal");
  await expect(first.locator(".app")).toHaveCSS("color", "rgb(27, 32, 40)");
  expect(
    await page.evaluate(() => document.styleSheets.length + document.adoptedStyleSheets.length),
  ).toBe(1);
  await page.evaluate(() => {
    window.removed = [...document.querySelectorAll("rela-verifier")];
    for (const element of removed) element.remove();
  });
  await expect.poll(() => page.workers().length).toBe(0);
  await page.evaluate(() => document.body.append(removed[0]));
  await expectVerdict(page, MOVED_VERDICT);
});

test("a host's CSP gets a message that says what to allow", async ({ page, site }) => {
  const scripts = `default-src 'none'; script-src ${new URL(site.script).origin}`;
  for (const [policy, outcome] of [
    [`${scripts}; worker-src blob:`, "Add 'wasm-unsafe-eval'"],
    [`${scripts} 'wasm-unsafe-eval'`, "Add blob: to the worker-src"],
    [`${scripts} 'wasm-unsafe-eval'; worker-src blob:`, MOVED_VERDICT],
  ]) {
    await page.goto(
      site.publish("/wiki", wiki(site, "<rela-verifier></rela-verifier>"), {
        "content-security-policy": policy,
      }),
    );
    await drop(page, { paths: MOVED });
    await expectVerdict(page, outcome);
  }
});

test("the page's own CSP lets nothing out, from the page or its workers", async ({ app, site }) => {
  const attempt = (url) =>
    fetch(url, { mode: "no-cors" }).then(
      () => "sent",
      () => "blocked",
    );
  for (const scope of [app, ...app.workers()])
    expect(await scope.evaluate(attempt, site.url("/leak"))).toBe("blocked");
  await app.evaluate(
    (src) => new Promise((onerror) => Object.assign(new Image(), { onerror, src })),
    site.url("/leak"),
  );
  expect(site.requests).not.toContain("/leak");
});

test("the page and the widget meet their budget of 900 KB gzipped", () => {
  for (const name of ["index.html", "rela-verifier.js"])
    expect(gzipSync(readFileSync(dist(name))).length, name).toBeLessThanOrEqual(900_000);
});

test("the package verifies in a browser", async ({ page, site }) => {
  site.publish("/package.js", readFileSync("pkg/dist/index.js"), {
    "content-type": "text/javascript",
  });
  await page.goto(site.publish("/app", "<!doctype html>"));
  const report = await page.evaluate(
    async ([spec, paths]) =>
      (await import("/package.js")).verify({ spec, files: [new File([paths], "mine")] }),
    [SAME, MOVED],
  );
  expect(report.violations).toMatchObject([
    { file: "mine", index: 0, reasons: [{ missing: { count: "1", paths: [["s", "a", "t"]] } }] },
  ]);
});
