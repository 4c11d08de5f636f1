/** npm runs this when the repository is installed by its git URL, where no built file is. */

import { buildPackage } from "./lib/steps.mjs";

await buildPackage();
