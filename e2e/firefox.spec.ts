import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { findFirefox } from "../scripts/lib/setup.mjs";
import { expect, MOVED, test } from "./harness.ts";

/** Playwright drives only its own build of Firefox, so the page tells the test's server how it went. */
const script = `
  const element = document.querySelector("rela-verifier");
  addEventListener("error", ({ message }) => fetch("/result/" + message));
  element.addEventListener("rela-report", ({ detail }) => {
    const timer = setInterval(() => {
      const boxes = element.shadowRoot.querySelectorAll(".canvas .box").length;
      if (boxes === 0 && !detail.error) return;
      clearInterval(timer);
      fetch("/result/" + [detail.verdict, detail.classes.total, boxes, detail.error].join("-"));
    }, 50);
  });
  element.load([new File([${JSON.stringify(MOVED)}], "paths")]);`;

/** Keeps Firefox from calling anywhere but the test's server. */
const PREFERENCES = {
  "network.dns.disabled": true,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
};

test("the widget verifies and draws in Firefox", async ({ site }, info) => {
  test.skip(!findFirefox(), "Firefox is not installed");
  site.publish(
    "/wiki",
    `<!doctype html><script src="${site.script}"></script><rela-verifier></rela-verifier><script>${script}</script>`,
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
      .toBe("/result/fail-2-4-");
  } finally {
    if (firefox.kill()) await once(firefox, "exit");
  }
});
