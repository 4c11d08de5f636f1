/** One instance of the WebAssembly engine, on the thread that this runs on. */

import { initSync, Verifier } from "../../generated/rela.js";
import type { Message, Reply, Tick } from "./protocol.ts";
import type { Bytes } from "./types.ts";

export class Instance {
  readonly #verifier: Verifier;
  #loaded: Bytes[] = [];

  constructor(module: WebAssembly.Module) {
    initSync({ module });
    this.#verifier = new Verifier();
  }

  handle({ name, fields, files }: Message, onTick: (...tick: Tick) => void): Reply {
    if (name === "load") this.#loaded = files;
    try {
      return { answer: this.#verifier.call({ [name]: fields }, name === "read" ? this.#loaded : files, onTick) };
    } catch (thrown) {
      return typeof thrown === "string" ? { error: thrown } : { crash: String(thrown) };
    }
  }

  free(): void {
    try {
      this.#verifier.free();
    } catch {
      // After a trap it is still borrowed, and cannot be freed.
    }
  }
}
