import { readFileSync } from "node:fs";
import {
  button,
  drop,
  expect,
  expectVerdict,
  hasShared,
  labelPixels,
  MOVED,
  MOVED_VERDICT,
  SAME,
  shared,
  specEditor,
  specText,
  test,
} from "./harness.ts";

const options = (page) => page.getByRole("listbox").getByRole("option");

test("dropped files get a verdict and a graph, and nothing is requested", async ({ app, site }) => {
  const requests = [];
  app
    .context()
    .on("request", (request) => request.url().startsWith("blob:") || requests.push(request.url()));
  await drop(app, { "change.txt": MOVED });
  await expectVerdict(app, MOVED_VERDICT);
  await expect(button(app, "s to a: before only, missing, breaks the spec")).toBeAttached();
  await expect(button(app, "s to b: after only, unexpected, breaks the spec")).toBeAttached();
  await expect(button(app, "s, ingress at fault")).toBeVisible();
  expect([requests, site.requests]).toEqual([[], ["/tools/rela/index.html"]]);
});

test("the paper's change, in its four versions", async ({ app }) => {
  const outcomes = app.locator(".outcome");
  await button(app, "Try 1").click();
  await expect(outcomes).toHaveText([/did not change, and does not meet e2e\s+5 flow classes/]);
  await button(app, "Try 2").click();
  await expect(outcomes).toHaveText([
    /no longer goes through group B1\s+5 flow classes.*breaks e2e/s,
    /no longer goes through group B1\s+3 flow classes.*by way of group C2.*breaks nochange/s,
  ]);
  await outcomes.last().getByRole("button").first().click();
  await expect(options(app)).toHaveText([/nochange/, /nochange/, /nochange/]);
  await button(app, "Try 3").click();
  await expectVerdict(app, "5 of 14");
  await expect(button(app, "a3-1 to b3-1: after only, unexpected, breaks the spec")).toBeAttached();
  await expect(button(app, "a1-1 to a2-1: after only")).toBeAttached();
  await expect(app.locator(".reasons")).toContainText("ax-1 → any(a1 a2 a3 d1) → dx-1");
  await button(app, "Try 4").click();
  await expectVerdict(app, "Pass 14 of 14 flow classes meet the spec");
  await expect(app.locator(".reasons")).toContainText("It meets e2e");
});

test("each recipe of the cookbook opens with one click", async ({ app }) => {
  for (let i = 6; i < 28; i++) {
    await button(app, "Examples").click();
    await app.getByRole("dialog").locator(".row").nth(i).click();
    await expectVerdict(app, "5 of 5 flow classes meet");
    await button(app, "With a fault").click();
    await expectVerdict(app, "1 of 5 flow classes breaks");
  }
});

test("triage of the real sample", async ({ app }) => {
  test.skip(!hasShared, "the shared data is absent");
  await drop(
    app,
    Object.fromEntries(
      ["change.json", "groups.json"].map((name) => [
        name,
        readFileSync(shared(`data/backbone/${name}`)),
      ]),
    ),
  );
  await expectVerdict(app, "4 of 112 flow classes break the spec");
  for (const index of [1, 12, 51, 60]) {
    await expect(app.locator(".title")).toContainText(`change.json #${index}`);
    await expect(app.locator(".canvas .edge:is(.missing, .unexpected)").first()).toBeAttached();
    await app.keyboard.press("j");
  }
  const filter = app.getByLabel("Filter by address");
  await filter.fill("170.129.0.0/16");
  await expect(options(app)).toHaveText([/170\.129\.152\.22/]);
  await expect(app.locator(".reasons")).toContainText("Missing 48 paths");
  await filter.fill("");
  await app.getByLabel("Status").selectOption("passed");
  await button(app, "Next page").click();
  await expect(app.locator(".classes")).toContainText("51–100 of 108");
});

test("the real sample's largest classes open large enough to read", async ({ app }) => {
  test.skip(!hasShared, "the shared data is absent");
  const classes = JSON.parse(readFileSync(shared("data/backbone/change.json"), "utf8"));
  // One has the most devices, and the other the most links.
  for (const index of [30, 53]) {
    await drop(app, {
      [`class${index}`]: JSON.stringify([classes[index]]),
      groups: readFileSync(shared("data/backbone/groups.json")),
    });
    await expect(app.locator(".title")).toContainText(`class${index}`);
    const label = app.locator(".node text").first();
    await expect.poll(() => labelPixels(label)).toBeGreaterThan(8);
  }
});

test("an expected outcome goes, the other stays, and a further change still fails", async ({
  app,
}) => {
  const original = await specText(app);
  await button(app, "Expect this").last().click();
  await expectVerdict(app, "5 of 14");
  await expect(app.locator(".outcome")).toHaveText([/breaks e2e/]);
  expect(await specText(app)).toContain("spec sideEffect1 := lost1 : replace(lost1, gained1)");
  const paths = readFileSync("examples/paper/v2.paths", "utf8");
  await app.getByRole("tab", { name: "v2.paths" }).click();
  await app.getByRole("textbox", { name: "v2.paths" }).press("ControlOrMeta+a");
  await app.keyboard.insertText(paths.replace("{c2-1 c2-2} > {d1-1", "c2-1 > {d1-1"));
  await expectVerdict(app, "6 of 14");
  await button(app, "Undo").click();
  expect(await specText(app)).toBe(original);
});

test("the editor checks, explains and completes as one types", async ({ app }) => {
  await expect(app.locator(".counts")).toHaveText(["5 of 5 failed", "3 of 9 failed"]);
  await specEditor(app).fill("spec s := .* : presrve");
  await expectVerdict(app, "Did you mean preserve?");
  await expect(app.locator(".cm-lintRange-error")).toHaveText("presrve");
  const complete = async (typed, choice) => {
    await app.keyboard.type(typed);
    await app.locator(".cm-completionLabel").getByText(choice, { exact: true }).click();
  };
  await specEditor(app).fill("regex mine := ");
  await complete("whe", "where");
  await complete("(reg", "region");
  await complete(' == "', "C");
  await app.keyboard.press("End");
  await complete("\nspec s := .* mi", "mine");
  await complete(' "c2', "c2-1");
  await app.keyboard.press("End");
  await complete(" .* : rem", "remove");
  await app.keyboard.type("(.*)");
  expect(await specText(app)).toBe(
    'regex mine := where(region == "C")\nspec s := .* mine "c2-1" .* : remove(.*)',
  );
  await expectVerdict(app, "3 of 14");
  await app.getByRole("tab", { name: "RIR" }).click();
  await expect(app.getByRole("textbox", { name: "RIR" })).toContainText("image(PreState, s_pre)");
});

test("the editor completes, colours, counts and explains an intent", async ({ app }) => {
  await drop(app, { paths: "flow 10.0.0.1\nboth edge1 {core1 core2} dc1\nend" });
  await expectVerdict(app, "1 of 1 flow class");
  const complete = async (typed, choice) => {
    await app.keyboard.type(typed);
    await app.locator(".cm-completionLabel").getByText(choice, { exact: true }).click();
  };
  await specEditor(app).fill("intent change := ");
  await complete("dra", "drain");
  await complete('("cor', "core1");
  await app.keyboard.press("End");
  await complete(" fo", "for");
  await complete(" (pro", "protocol");
  await complete(" != ic", "icmp");
  expect(await specText(app)).toBe('intent change := drain("core1") for (protocol != icmp)');
  await expectVerdict(app, "1 of 1 flow class breaks");
  await expect(app.locator(".reasons")).toContainText("edge1 still sends 10.0.0.1 through core1.");
  await expect(app.locator(".counts")).toHaveText(["drain: 1 of 1 failed", "nochange: 1 class"]);
  await expect(app.locator(".token-keyword")).toHaveText(["intent", "for"]);
  await app.locator(".token-modifier", { hasText: "drain" }).hover();
  await expect(app.locator(".sentence")).toContainText("no path may go through core1");
  await specEditor(app).fill('intent change := add("core1")');
  await expectVerdict(app, "a part of the intent did nothing");
});

test("the graph folds, lights up, opens and moves", async ({ app }) => {
  const boxes = app.locator(".canvas .box");
  await expect(boxes).toHaveCount(16);
  await button(app, "Fold groups").click();
  await expect(boxes).toHaveCount(9);
  await app.getByRole("button", { name: /^B3, folded/ }).click();
  await expect(boxes).toHaveCount(10);
  await button(app, "b3-1").hover();
  await expect(app.getByRole("note")).toContainText(/region\s*B/);
  await app.locator(".paths .row").nth(1).click();
  await expect(app.locator(".canvas .edge.lit")).toHaveCount(6);
  await app.getByLabel("Find a device").fill("b3-2");
  await expect(app.locator(".canvas .box.lit")).toHaveText("b3-2");
  await button(app, "Side by side").click();
  await expect(app.locator(".canvas .side")).toHaveText(["before", "after"]);
  await button(app, "Side by side").click();

  await drop(app, { paths: "before s u v w a@e1@e2 t\nafter s u v w a@e2@e3@e4 b\nend" });
  await expect(app.locator(".canvas .tag", { hasText: "2→3" })).toBeVisible();
  await button(app, "Fold unchanged").click();
  await expect(button(app, "2 unchanged, folded")).toBeVisible();
  await app.getByRole("button", { name: /^w to a/ }).press("Enter");
  await expect(app.getByRole("note").locator("li")).toHaveText(["− e1", "e2", "+ e3", "+ e4"]);
  const view = () => app.locator(".world").getAttribute("transform");
  const fitted = await view();
  for (const key of ["+", "Shift+ArrowRight"]) {
    await app.keyboard.press(key);
    expect(await view()).not.toBe(fitted);
    await button(app, "Fit").dispatchEvent("click");
    expect(await view()).toBe(fitted);
  }
});

test("trying an example leaves one's own spec saved", async ({ app, site }) => {
  await drop(app, { paths: MOVED, spec: `${SAME}// mine` });
  await expectVerdict(app, MOVED_VERDICT);
  await button(app, "Examples").click();
  await app.getByRole("button", { name: /^Try 1/ }).click();
  await expectVerdict(app, "5 of 14");
  await app.getByLabel("Granularity").selectOption("group");
  await app.goto("about:blank");
  await app.goto(site.page);
  await expect(specEditor(app)).toContainText("// mine");
});

test("the spec survives a reload", async ({ app }) => {
  await specEditor(app).fill(`${SAME}// mine`);
  await expect(app.locator(".sub-spec")).toHaveText([/same/]);
  await app.reload();
  await expect(specEditor(app)).toContainText("// mine");
  await expectVerdict(app, "8 of 14");
});
