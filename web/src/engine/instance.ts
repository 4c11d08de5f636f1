/** One worker of the engine, on the thread that this runs on. WebAssembly must be set up there first. */

import { EngineWorker } from "../../generated/rela.js";
import type { Message, Reply } from "./messages.ts";
import { asItIs, heads, PartBuffer, type Prefetched, slices } from "./prefetch.ts";
import type { Tick, WorkerRequest } from "./protocol.ts";
import type { Files } from "./types.ts";

export class Instance {
  readonly #worker = new EngineWorker();
  readonly #buffer = new PartBuffer();
  #files: Files = new Map();
  #last: Promise<void> = Promise.resolve();

  constructor(private readonly reply: (reply: Reply) => void) {}

  /** Replies come in the order of the messages. */
  handle(message: Message): void {
    this.#last = this.#last.then(async () => this.reply(await this.#answer(message)));
  }

  free(): void {
    try {
      this.#worker.free();
    } catch {
      // After a trap it is still borrowed, and cannot be freed.
    }
  }

  async #answer({ request, files }: Message): Promise<Reply> {
    try {
      this.#files = files ?? this.#files;
      const atHand = await this.#prefetch(request);
      const open = (source: number): Prefetched | undefined => {
        const file = this.#files.get(source);
        return atHand.get(source) ?? (file && asItIs(file));
      };
      const onTick = (tick: Tick) => this.reply({ type: "tick", tick });
      return { type: "answer", answer: this.#worker.call(request, open, onTick) };
    } catch (thrown) {
      return { type: typeof thrown === "string" ? "error" : "crash", message: String(thrown) };
    }
  }

  async #prefetch(request: WorkerRequest): Promise<Map<number, Prefetched>> {
    if (request.kind === "inspect") return heads(this.#files);
    const extents = request.kind === "task" ? request.extents : [];
    if (extents.length > 1) return slices(this.#files, extents);
    const [extent] = extents;
    const file = extent && this.#files.get(extent.source);
    return new Map(file ? [[extent.source, await this.#buffer.fill(file, extent)]] : []);
  }
}
