/** `npm run build`: the command, web/dist and pkg. */

import { buildAll } from "./lib/steps.mjs";

await buildAll();
console.log("Built target/release/rela, web/dist and pkg.");
