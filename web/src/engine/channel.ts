/** Requests to one worker, wherever it runs. Replies come in order. */

import { answerTo, type Message, type Reply, type ValueOf } from "./messages.ts";
import type { Tick, WorkerAnswer, WorkerRequest } from "./protocol.ts";
import type { Files } from "./types.ts";

/** A worker died. All that it held is gone. */
export class CrashError extends Error {}

export interface Listener {
  reply(reply: Reply): void;
  fail(error: Error): void;
}

export interface Transport {
  send(message: Message): void;
  close(): void;
}

export type Connect = (listener: Listener) => Transport;

interface Observer {
  /** The worker ended other than by `close`. */
  died(error: Error): void;
  ticked(tick: Tick): void;
}

export class Channel {
  readonly #transport: Transport;
  readonly #waiting: { resolve(answer: WorkerAnswer): void; reject(error: Error): void }[] = [];
  #failure: Error | undefined;
  /** Those that the worker has. */
  #files: Files | undefined;

  constructor(
    connect: Connect,
    private readonly observer?: Observer,
  ) {
    this.#transport = connect({
      reply: (reply) => this.#receive(reply),
      fail: (error) => this.#die(error),
    });
  }

  get isClosed(): boolean {
    return this.#failure !== undefined;
  }

  async call<Asked extends WorkerRequest>(
    request: Asked,
    files?: Files,
  ): Promise<ValueOf<WorkerAnswer, Asked["kind"]>> {
    if (this.#failure) throw this.#failure;
    this.#transport.send({ request, files: files === this.#files ? undefined : files });
    this.#files = files;
    const answer = await new Promise<WorkerAnswer>((resolve, reject) =>
      this.#waiting.push({ resolve, reject }),
    );
    return answerTo<WorkerAnswer, Asked["kind"]>(request.kind, answer);
  }

  /** Ends the worker at once. Every call, waiting or later, rejects with `reason`. */
  close(reason: Error): void {
    this.#failure ??= reason;
    this.#transport.close();
    for (const call of this.#waiting.splice(0)) call.reject(this.#failure);
  }

  #die(error: Error): void {
    if (this.isClosed) return;
    this.close(error);
    this.observer?.died(error);
  }

  #receive(reply: Reply): void {
    if (this.isClosed) return;
    if (reply.type === "tick") this.observer?.ticked(reply.tick);
    else if (reply.type === "crash") this.#die(new CrashError(reply.message));
    else if (reply.type === "error") this.#waiting.shift()?.reject(new Error(reply.message));
    else this.#waiting.shift()?.resolve(reply.answer);
  }
}
