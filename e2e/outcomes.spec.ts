import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import {
  button,
  drop,
  expect,
  expectAccessible,
  expectVerdict,
  exported,
  hasShared,
  pathList,
  SAME,
  shared,
  specText,
  test,
} from "./harness.ts";

const INTENT = "intent change := nochange\n";
const OUTAGE = pathList(
  ["10.0.0.1", "s a t", "s b t"],
  ["10.0.0.2", "s a t", "s b t"],
  ["10.0.0.3", "s c t", "s c drop"],
  ["10.0.0.4", "r a t", "r a t"],
);
const outcomes = (page) => page.locator(".outcome");
const rows = (page) => page.getByRole("listbox", { name: "Flow classes" }).getByRole("option");

test("outcomes lead, worst first, and choosing one filters the classes", async ({ app }) => {
  await drop(app, { paths: OUTAGE, "spec.rela": SAME });
  await expect(outcomes(app)).toHaveText([
    /Traffic to 10\.0\.0\.3 is now dropped at c/,
    /a no longer carries traffic, except 10\.0\.0\.4 from r/,
  ]);
  await expect(app.locator(".outcome mark")).toHaveText("except 10.0.0.4 from r");
  await outcomes(app).last().getByRole("button").first().click();
  await expect(rows(app)).toHaveText([/10\.0\.0\.1/, /10\.0\.0\.2/]);
  await button(app, "Show the exception").click();
  await expect(rows(app)).toHaveText([/10\.0\.0\.4/]);
  await expectAccessible(app);
});

test("expecting a drop asks why, and the pass admits to it everywhere", async ({ app }) => {
  await drop(app, { paths: pathList(["10.0.0.3", "s c t", "s c drop"]), "spec.rela": INTENT });
  await expectVerdict(app, "1 of 1");
  await button(app, "Expect this").click();
  await button(app, "Expect it").click();
  await expect(app.getByRole("dialog")).toContainText("Give a reason");
  await app.getByLabel("Why is this meant?").fill("retired in CHG-7");
  await app.keyboard.press("Enter");
  const caveat = "meets the spec, but it excuses new drops or loops in 1 flow class";
  await expectVerdict(app, caveat);
  await expect(app.locator(".verdict")).not.toHaveClass(/\bpass\b/);
  await expect(outcomes(app)).toHaveText([/Excused: Traffic to 10\.0\.0\.3 is now dropped at c/]);
  expect(await specText(app)).toContain(
    "// Reason: retired in CHG-7\n    block for (dstPrefix == 10.0.0.3)",
  );
  for (const format of ["HTML", "Markdown"]) {
    const report = await exported(app, format);
    for (const part of [caveat, "Excused", "retired in CHG-7"]) expect(report).toContain(part);
  }
});

test("a draft excuses the drain, but neither its exception nor the drop", async ({ app }) => {
  await drop(app, { paths: OUTAGE, "spec.rela": SAME });
  await expectVerdict(app, "3 of 4");
  await button(app, "Draft an intent").click();
  await expectVerdict(app, "2 of 4");
  expect(await specText(app)).toContain('drain("a")');
  await expect(outcomes(app)).toHaveText([/dropped at c/, /10\.0\.0\.4 still goes through a/]);
  await button(app, "Undo").click();
  await expectVerdict(app, "3 of 4");
});

test("the HTML report has the graphs and the digests, and names stay text", async ({
  app,
  site,
}) => {
  const markup = "</pre></style><script>alert(1)</script><img src=x onerror=alert(2)>";
  const paths = pathList(["10.0.0.1", `s "${markup}" t`, `s "${markup}" drop`]);
  await drop(app, { "<b>paths": paths, "spec.rela": `// ${markup}\n${SAME}` });
  await expectVerdict(app, "1 of 1");
  expect(await exported(app, "SVG")).toContain(">Traffic to 10.0.0.1</text>");
  const report = await exported(app, "HTML");
  expect(report).toContain(createHash("sha256").update(paths).digest("hex"));
  site.requests.length = 0;
  await app.goto(site.publish("/report", report));
  await expect(app.locator(".outcomes b")).toHaveText(
    `Traffic to 10.0.0.1 is now dropped at ${markup}`,
  );
  await expect(app.locator("script, td b")).toHaveCount(0);
  await expect(app.locator("img")).toHaveCount(1);
  expect(await app.locator("img").evaluate((image) => image.naturalWidth)).toBeGreaterThan(100);
  expect(site.requests).toEqual(["/report"]);
  await expectAccessible(app);
});

test("the backbone's outage cannot be clicked into a green pass", async ({ app }) => {
  test.skip(!hasShared, "the shared data is absent");
  const file = (name) => readFileSync(shared(`data/backbone/${name}.json`));
  await drop(app, { change: file("change"), groups: file("groups"), "spec.rela": SAME });
  await expect(outcomes(app)).toHaveText([
    /170\.129\.152\.22 is now dropped at Device2162/,
    /Device1009/,
    /Device1009/,
  ]);
  for (const left of ["3 of 112", "1 of 112"]) {
    await button(app, "Expect this").last().click();
    await expectVerdict(app, left);
  }
  await button(app, "Expect this").click();
  await app.getByLabel("Why is this meant?").fill("a test");
  await button(app, "Expect it").click();
  await expectVerdict(app, "112 of 112 flow classes meet the spec, but it excuses new drops");
  expect(await specText(app)).toContain("// Expected: Traffic to 170.129.152.22 is now dropped");
});
