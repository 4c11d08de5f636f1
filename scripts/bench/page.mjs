/** Times the built page in Chromium. */

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "@playwright/test";
import { findChromium } from "../lib/setup.mjs";
import { root } from "../lib/shell.mjs";

/**
 * Runs `work` on the page, in a new browser in which these files have been picked but not yet loaded.
 * @template T
 * @param {string[] | string} files Or a folder.
 * @param {(page: import("@playwright/test").Page) => Promise<T>} work
 */
export async function withPage(files, work) {
  const executablePath = findChromium();
  const browser = await chromium.launch(executablePath ? { executablePath } : {});
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    await page.goto(pathToFileURL(join(root, "web/dist/index.html")).href);
    await page.locator(".canvas svg").waitFor();
    await page.evaluate(
      (isFolder) =>
        void document.body.append(
          Object.assign(document.createElement("input"), {
            id: "files",
            type: "file",
            multiple: true,
            webkitdirectory: isFolder,
          }),
        ),
      !Array.isArray(files),
    );
    await page.setInputFiles("#files", files);
    // A new browser is busy with itself for a moment, and the page warms its engine up, as it does for a user.
    await page.waitForTimeout(1500);
    return await work(page);
  } finally {
    await browser.close();
  }
}

/**
 * Sets the spec, loads the files if `isNew`, and times until the verdict.
 * @param {import("@playwright/test").Page} page
 * @param {string} spec
 * @param {boolean} isNew
 * @returns {Promise<number>} seconds
 */
export function timeVerdict(page, spec, isNew) {
  return page.evaluate(
    ([text, loads]) =>
      new Promise((resolve, reject) => {
        const element = /** @type {HTMLElementTagNameMap["rela-verifier"]} */ (
          document.querySelector("rela-verifier")
        );
        const start = performance.now();
        element.addEventListener("rela-report", ({ detail }) => {
          if (detail.verdict === "inconclusive")
            reject(new Error(`The check was not decided: ${detail.error}`));
          resolve((performance.now() - start) / 1000);
        });
        element.spec = text;
        const { files } = /** @type {HTMLInputElement} */ (document.querySelector("#files"));
        if (loads) void element.load(files ?? []);
      }),
    /** @type {const} */ ([spec, isNew]),
  );
}

/**
 * The seconds in which one thread only reads the files and parses them.
 * @param {import("@playwright/test").Page} page
 */
export function timeJsonParse(page) {
  return page.evaluate(async () => {
    const start = performance.now();
    for (const file of /** @type {HTMLInputElement} */ (document.querySelector("#files")).files ??
      [])
      JSON.parse(await file.text());
    return (performance.now() - start) / 1000;
  });
}
