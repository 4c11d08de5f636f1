import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { findWebKitDriver } from "../scripts/lib/setup.mjs";
import { expect, test } from "./harness.ts";

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

const SHOWN = `
  const root = document.querySelector("rela-verifier")?.shadowRoot;
  return { verdict: root?.querySelector(".verdict")?.textContent ?? "", boxes: root?.querySelectorAll(".canvas .box").length ?? 0 };`;

/** Playwright drives only its own build of WebKit, so this speaks WebDriver to the system's. */
test("the first example verifies and draws in Safari's engine", async ({ site }) => {
  test.skip(!findWebKitDriver(), "WebKitWebDriver or xvfb-run is not installed");
  test.slow();
  const port = await freePort();
  const driver = spawn(
    "xvfb-run",
    ["-a", findWebKitDriver(), "--host=127.0.0.1", `--port=${port}`],
    { stdio: "ignore", detached: true },
  );
  const send = async (method, path, body) => {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, {
      method,
      body: body && JSON.stringify(body),
    });
    const { value } = await response.json();
    if (!response.ok) throw new Error(JSON.stringify(value));
    return value;
  };
  try {
    await expect(() => send("GET", "/status")).toPass({ timeout: 30_000 });
    const { sessionId } = await send("POST", "/session", { capabilities: {} });
    const session = `/session/${sessionId}`;
    await send("POST", `${session}/url`, { url: site.page });
    await expect(async () => {
      const { verdict, boxes } = await send("POST", `${session}/execute/sync`, {
        script: SHOWN,
        args: [],
      });
      expect(verdict).toContain("Fail");
      expect(boxes).toBeGreaterThan(2);
    }).toPass({ timeout: 90_000 });
    await send("DELETE", session);
  } finally {
    process.kill(-driver.pid);
  }
});
