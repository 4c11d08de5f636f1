/** One instance of the WebAssembly engine, on the thread that this runs on. */

import { initSync, Verifier } from "../../generated/rela.js";
import { asItIs, heads, PartBuffer, type Prefetched } from "./prefetch.ts";
import type { Calls, Message, Reply, Tick } from "./protocol.ts";
import type { Bytes } from "./types.ts";

export class Instance {
  readonly #verifier: Verifier;
  readonly #buffer = new PartBuffer();
  #loaded: Bytes[] = [];
  #last: Promise<unknown> = Promise.resolve();

  constructor(module: WebAssembly.Module) {
    initSync({ module });
    this.#verifier = new Verifier();
  }

  /** Replies come in the order of the messages. Never rejects. */
  handle(message: Message, onTick: (...tick: Tick) => void): Promise<Reply> {
    const reply = this.#last
      .then(() => this.#prefetch(message))
      .then(
        (files): Reply => ({
          answer: this.#verifier.call({ [message.name]: message.fields }, files, onTick),
        }),
      )
      .catch((thrown: unknown) =>
        typeof thrown === "string" ? { error: thrown } : { crash: String(thrown) },
      );
    this.#last = reply;
    return reply;
  }

  async #prefetch({ name, fields, files }: Message): Promise<Prefetched[]> {
    if (name === "inspect") return heads(files);
    if (name === "load") this.#loaded = files;
    if (name !== "read") return files.map(asItIs);
    const { extent } = fields as Calls["read"][0];
    return this.#loaded
      .map(asItIs)
      .with(extent.source, await this.#buffer.fill(this.#loaded[extent.source] as Bytes, extent));
  }

  free(): void {
    try {
      this.#verifier.free();
    } catch {
      // After a trap it is still borrowed, and cannot be freed.
    }
  }
}
