/** A driver and its workers. The driver, which is Rust, says what each worker does; this carries the messages. */

import { Verifier } from "../../generated/rela.js";
import { Channel, type Connect } from "./channel.ts";
import { answerTo, type ValueOf } from "./messages.ts";
import { engineOnThisThread } from "./module.ts";
import type { Answer, EngineProgress, Extent, Request, WorkerRequest } from "./protocol.ts";
import type { Files } from "./types.ts";

interface Owner {
  connect: Connect;
  maxWorkers: number;
  /** A run ends between two tasks once it is not. */
  isRunWanted(): boolean;
  workerDied(error: Error): void;
}

export class Pool {
  #files: Files = new Map();
  readonly #channels: Channel[] = [];
  #verifier: Verifier | undefined;
  #failure: Error | undefined;

  constructor(private readonly owner: Owner) {}

  get progress(): EngineProgress | undefined {
    return this.#verifier?.progress();
  }

  /** The files of the next run. They are sent to the workers again only if they are others. */
  useFiles(files: Files): void {
    const isSame =
      files.size === this.#files.size && [...files.keys()].every((key) => this.#files.has(key));
    if (!isSame) this.#files = files;
  }

  async ask<Asked extends Request>(request: Asked): Promise<ValueOf<Answer, Asked["kind"]>> {
    await engineOnThisThread();
    if (this.#failure) throw this.#failure;
    this.#verifier ??= new Verifier(
      this.owner.maxWorkers,
      (worker: number, task: Uint8Array, extents: Extent[]) =>
        this.#send(worker, { kind: "task", task, extents }),
      () => this.owner.isRunWanted(),
    );
    try {
      return answerTo<Answer, Asked["kind"]>(request.kind, await this.#verifier.ask(request));
    } catch (thrown) {
      throw this.#failure ?? (thrown instanceof Error ? thrown : new Error(String(thrown)));
    }
  }

  /** Ends the workers at once. Every question, waiting or later, rejects with `reason`. */
  close(reason: Error): void {
    this.#failure ??= reason;
    for (const channel of this.#channels) channel.close(reason);
    this.#verifier?.free();
    this.#verifier = undefined;
  }

  async #send(worker: number, task: WorkerRequest): Promise<unknown> {
    if (this.#failure) throw this.#failure;
    this.#channels[worker] ??= new Channel(this.owner.connect, {
      died: (error) => this.owner.workerDied(error),
      ticked: (tick) => this.#verifier?.tick(worker, tick),
    });
    return this.#channels[worker].call(task, this.#files);
  }
}
