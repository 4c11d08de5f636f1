/** The entry of rela-verifier.js. */

import { define } from "./element.ts";

define();
