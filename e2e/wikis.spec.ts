/** Both snippets in sites that real generators built, with their own scripts and styles. */

import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { extname, join } from "node:path";
import { siteGenerator } from "../scripts/lib/setup.mjs";
import { encodeLink } from "../web/src/share/link.ts";
import { iframeSnippet, scriptSnippet } from "../web/src/share/snippets.ts";
import {
  expect,
  expectVerdict,
  MOVED,
  MOVED_VERDICT,
  SAME,
  specEditor,
  specText,
  test,
} from "./harness.ts";

const TYPES = { ".html": "text/html; charset=utf-8", ".css": "text/css", ".js": "text/javascript" };

const GENERATORS = {
  MkDocs: {
    program: siteGenerator("mkdocs"),
    args: ["build", "--quiet", "--site-dir", "built"],
    sources: (snippet) => ({
      "mkdocs.yml": "site_name: Runbooks\ntheme:\n  name: material\n  font: false\n",
      "docs/index.md": `# Drain of core1\n\nThe check of the change:\n\n${snippet}\n`,
    }),
  },
  Sphinx: {
    program: siteGenerator("sphinx-build"),
    args: ["-q", ".", "built"],
    sources: (snippet) => ({
      "conf.py": 'project = "Runbooks"\n',
      "index.rst": `Drain of core1\n==============\n\n.. raw:: html\n\n${snippet.replace(/^/gm, "   ")}\n`,
    }),
  },
};

/** Builds a site of one page, publishes it, and gives its address. */
function publishSite({ program, args, sources }, snippet, site, folder) {
  mkdirSync(join(folder, "docs"), { recursive: true });
  for (const [name, text] of Object.entries(sources(snippet)))
    writeFileSync(join(folder, name), text);
  execFileSync(program, args, { cwd: folder, stdio: "pipe" });
  for (const name of readdirSync(join(folder, "built"), { recursive: true })) {
    const path = join(folder, "built", name);
    if (statSync(path).isFile())
      site.publish(`/wiki/${name}`, readFileSync(path), {
        "content-type": TYPES[extname(name)] ?? "application/octet-stream",
      });
  }
  return site.url("/wiki/index.html");
}

const workspace = { spec: SAME, files: [{ name: "paths", text: MOVED }] };
const look = { theme: "auto", readonly: false };

for (const [name, generator] of Object.entries(GENERATORS)) {
  test.describe(name, () => {
    test.skip(!generator.program, `${name} is not installed`);

    test("the script verifies, and keys stop at the widget", async ({ page, site }, info) => {
      const snippet = scriptSnippet(site.page, workspace, await encodeLink(workspace), look);
      const address = publishSite(generator, snippet, site, info.outputPath("site"));
      await page.goto(address);
      await expectVerdict(page, MOVED_VERDICT);
      await specEditor(page).click();
      await page.keyboard.press("Control+End");
      // Each of these is a shortcut of one of the sites.
      await page.keyboard.type("// s f n p . ,");
      await expect.poll(() => specText(page)).toBe(`${SAME}// s f n p . ,`);
      await expect(specEditor(page)).toBeFocused();
      expect(page.url()).toBe(address);
      await page.screenshot({ path: info.outputPath("script.png"), fullPage: true });
    });

    test("the iframe verifies, with its verdict and graph in view", async ({
      page,
      site,
    }, info) => {
      const snippet = iframeSnippet(site.page, await encodeLink(workspace), look);
      await page.setViewportSize({ width: 1440, height: 1500 });
      await page.goto(publishSite(generator, snippet, site, info.outputPath("site")));
      const frame = page.frameLocator("iframe");
      await expectVerdict(frame, MOVED_VERDICT);
      await expect(frame.locator(".verdict")).toBeInViewport({ ratio: 1 });
      await expect(frame.locator(".canvas")).toBeInViewport({ ratio: 0.99 });
      await page.screenshot({ path: info.outputPath("iframe.png"), fullPage: true });
    });
  });
}
