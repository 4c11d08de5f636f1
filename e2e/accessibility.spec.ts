import {
  button,
  drop,
  expect,
  expectAccessible,
  expectVerdict,
  labFiles,
  specEditor,
  test,
} from "./harness.ts";

for (const [colorScheme, width] of [
  ["light", 1440],
  ["dark", 1440],
  ["light", 390],
  ["dark", 600],
]) {
  test.describe(`${colorScheme}, ${width} px`, () => {
    test.use({ colorScheme, viewport: { width, height: 900 } });

    test("axe finds nothing serious, and nothing overflows", async ({ app }) => {
      await expect(app.locator(".app")).toHaveAttribute("data-theme", colorScheme);
      await app.locator(".canvas svg").waitFor();
      await expectAccessible(app);
      expect(
        await app.locator(".app").evaluate((root) => root.scrollWidth - root.clientWidth),
      ).toBe(0);
      for (const dialog of ["Examples", "Export", "Embed"]) {
        await button(app, dialog).click();
        await expectAccessible(app);
        await app.keyboard.press("Escape");
      }
      await drop(app, {
        paths: "both a\nflow\nbefore a\nend",
        junk: "?",
        spec: 'spec s := "x" : preserve',
      });
      await expectVerdict(app, "Inconclusive");
      await expectAccessible(app);
      await button(app, "Clear").click();
      await specEditor(app).fill("spec");
      await expect(app.getByRole("alert").last()).toContainText("expected a name");
      await expectAccessible(app);
    });
  });
}

for (const colorScheme of ["light", "dark"]) {
  test(`axe finds nothing serious in the screens of routing tables, ${colorScheme}`, async ({
    lab,
  }) => {
    test.slow();
    await lab.emulateMedia({ colorScheme });
    await lab.getByRole("button", { name: /^branch1, ingress/ }).click();
    await expectAccessible(lab);
    for (const dialog of ["What was understood", "Help", "Recent", "Paste"]) {
      await button(lab, dialog).click();
      await expectAccessible(lab);
      await lab.keyboard.press("Escape");
    }
    await button(lab, "New").click();
    await button(lab, "Type paths").waitFor();
    await expectAccessible(lab);
    await drop(lab, labFiles("before", "before"));
    await lab.locator(".canvas svg").waitFor();
    await expectAccessible(lab);
  });
}

test("the keyboard alone reaches the lists, the panes and the graph", async ({ app }) => {
  const tabTo = async (locator) => {
    for (
      let i = 0;
      i < 80 && !(await locator.evaluate((element) => element.matches(":focus")));
      i++
    )
      await app.keyboard.press("Tab");
    await expect(locator).toBeFocused();
  };
  await tabTo(app.getByRole("separator", { name: "Width of the editor" }));
  const { width } = await app.locator(".author").boundingBox();
  await app.keyboard.press("ArrowRight");
  expect((await app.locator(".author").boundingBox()).width).toBeGreaterThan(width);
  await tabTo(app.getByRole("listbox"));
  await app.keyboard.press("End");
  await expect(app.locator(".title")).toContainText("8 of 8");
  await expect(app.locator(".reasons")).toContainText("Breaks nochange");
  await tabTo(app.locator(".canvas [tabindex='0']"));
  await expect(app.getByRole("note")).toContainText(/group\s*CX/);
  await app.keyboard.press("ArrowRight");
  await expect(app.getByRole("note")).toContainText("→ c1-");
});

test("the chosen theme is kept", async ({ app }) => {
  await app.getByRole("button", { name: "dark theme" }).click();
  await app.reload();
  await expect(app.locator(".app")).toHaveAttribute("data-theme", "dark");
});
