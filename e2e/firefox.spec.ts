import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { findFirefox } from "../scripts/lib/setup.mjs";
import { expect, MOVED, test } from "./harness.ts";

/** Playwright drives only its own build of Firefox, so the page tells the test's server how it went. */
const script = `
  document.querySelector("rela-verifier").load([new File([${JSON.stringify(MOVED)}], "paths")]);
  const timer = setInterval(() => {
    const roots = [document, frames[0].document].map((each) => each.querySelector("rela-verifier")?.shadowRoot);
    if (!roots.every((root) => root?.querySelector(".canvas .box"))) return;
    clearInterval(timer);
    fetch("/result/" + roots.map((root) => parseInt(root.querySelector(".headline").textContent)).join("-"));
  }, 50);`;

/** Keeps Firefox from calling anywhere but the test's server. */
const PREFERENCES = {
  "network.dns.disabled": true,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
};

test("the widget and the page verify and draw in Firefox", async ({ site }, info) => {
  test.skip(!findFirefox(), "Firefox is not installed");
  site.publish(
    "/wiki",
    `<!doctype html><script src="${site.script}"></script><rela-verifier></rela-verifier><iframe src="/tools/rela/index.html"></iframe><script>${script}</script>`,
  );
  const profile = info.outputPath("profile");
  mkdirSync(profile);
  writeFileSync(
    join(profile, "user.js"),
    Object.entries(PREFERENCES)
      .map(([name, value]) => `user_pref("${name}", ${value});\n`)
      .join(""),
  );
  const firefox = spawn(
    findFirefox(),
    ["--headless", "--no-remote", "--profile", profile, site.url("/wiki", "127.0.0.1")],
    { stdio: "ignore" },
  );
  try {
    await expect
      .poll(() => site.requests.find((path) => path.startsWith("/result/")), { timeout: 50_000 })
      .toBe("/result/1-2");
  } finally {
    if (firefox.kill()) await once(firefox, "exit");
  }
});
