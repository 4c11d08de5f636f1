import { defineConfig } from "@playwright/test";
import { findChromium } from "./scripts/lib/setup.mjs";

export default defineConfig({
  testDir: "e2e",
  testMatch: "*.spec.ts",
  timeout: 60_000,
  expect: { timeout: 15_000 },
  forbidOnly: true,
  fullyParallel: true,
  workers: 2,
  reporter: "list",
  use: {
    viewport: { width: 1440, height: 900 },
    actionTimeout: 15_000,
    launchOptions: {
      executablePath: findChromium(),
      // Plain http on any name but localhost is a non-secure context, as on many company networks.
      args: ["--host-resolver-rules=MAP wiki.test 127.0.0.1", "--no-proxy-server"],
    },
  },
});
