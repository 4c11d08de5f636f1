/** `npm test`: every test, with all the set-up that it needs. */

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { installBrowsers, installSiteGenerators } from "./lib/setup.mjs";
import { root, run, tool } from "./lib/shell.mjs";
import { buildAll } from "./lib/steps.mjs";

await buildAll();
installBrowsers();
installSiteGenerators();
run("cargo", ["test", "--locked"]);
const products = readdirSync(join(root, "e2e/node")).filter((name) => name.endsWith(".test.mjs"));
run("node", ["--test", ...products.map((name) => `e2e/node/${name}`)]);
run(tool("playwright"), ["test"]);
