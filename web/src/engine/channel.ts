/** Requests to one instance of the engine, wherever it runs. Replies come in order. */

import type { Calls, Message, Reply, Tick } from "./protocol.ts";
import type { Bytes } from "./types.ts";

/** A worker died. All that it held is gone. */
export class CrashError extends Error {}

export interface Listener {
  reply(reply: Reply): void;
  tick(tick: Tick): void;
  fail(error: Error): void;
}

export interface Transport {
  send(message: Message): void;
  close(): void;
}

export type Connect = (listener: Listener) => Transport;

export class Channel {
  onTick: ((tick: Tick) => void) | undefined;
  readonly #transport: Transport;
  readonly #waiting: { resolve(answer: unknown): void; reject(error: Error): void }[] = [];
  #failure: Error | undefined;

  /** `onDeath` is told if the instance ends other than by `close`. */
  constructor(
    connect: Connect,
    private readonly onDeath?: (error: Error) => void,
  ) {
    this.#transport = connect({
      reply: (reply) => this.#receive(reply),
      tick: (tick) => this.onTick?.(tick),
      fail: (error) => this.#die(error),
    });
  }

  get isClosed(): boolean {
    return this.#failure !== undefined;
  }

  call<Name extends keyof Calls>(
    name: Name,
    fields: Calls[Name][0],
    files: Bytes[] = [],
  ): Promise<Calls[Name][1]> {
    return new Promise((resolve, reject) => {
      if (this.#failure) return reject(this.#failure);
      this.#transport.send({ name, fields, files });
      this.#waiting.push({ resolve: (answer) => resolve(answer as Calls[Name][1]), reject });
    });
  }

  /** Ends the instance at once. Every call, waiting or later, rejects with `reason`. */
  close(reason: Error): void {
    this.#failure ??= reason;
    this.#transport.close();
    for (const call of this.#waiting.splice(0)) call.reject(this.#failure);
  }

  #die(error: Error): void {
    if (this.isClosed) return;
    this.close(error);
    this.onDeath?.(error);
  }

  #receive(reply: Reply): void {
    if ("crash" in reply) this.#die(new CrashError(reply.crash));
    else if ("error" in reply) this.#waiting.shift()?.reject(new Error(reply.error));
    else this.#waiting.shift()?.resolve(reply.answer);
  }
}
