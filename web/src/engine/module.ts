/**
 * The engine's WebAssembly, which is embedded so that nothing is ever fetched. Sorted into streams and
 * packed with LZMA, it is a quarter smaller than gzip makes it, and so fits the page's budget.
 */

import packed from "embedded:wasm";
import { decompress } from "lzma1";
import init from "../../generated/rela.js";
import { fromBase64 } from "../bytes.ts";
import { fromStreams } from "./streams.ts";

/** The host page or the browser does not let the engine run. */
export class BlockedError extends Error {}

let compiled: Promise<WebAssembly.Module> | undefined;
let instantiated: Promise<unknown> | undefined;

async function compile(): Promise<WebAssembly.Module> {
  try {
    return await WebAssembly.compile(fromStreams(decompress(fromBase64(packed))));
  } catch (error) {
    throw new BlockedError(
      /content.security|csp|unsafe-eval|disallowed/i.test(String(error))
        ? "This page's Content Security Policy blocks WebAssembly. Add 'wasm-unsafe-eval' to its script-src, or embed Rela in an iframe."
        : `This browser cannot run Rela, which needs WebAssembly with SIMD (${String(error)}).`,
    );
  }
}

/** Compiled once, and shared by every worker of every widget on the page. */
export function engineModule(): Promise<WebAssembly.Module> {
  compiled ??= compile();
  return compiled;
}

/** For the drivers, which do little, and for workers that have no thread of their own. */
export function engineOnThisThread(): Promise<unknown> {
  instantiated ??= engineModule().then((module) => init({ module_or_path: module }));
  return instantiated;
}
