/** Questions about a finished run, answered by whichever workers hold the classes. */

import type { Channel } from "./channel.ts";
import type { ReportFormat } from "./report.ts";
import type { Crew } from "./run.ts";
import {
  type ClassDetail,
  type ClassPage,
  type ClassQuery,
  type ClassRef,
  StaleError,
  type TextFile,
  type Vocabulary,
} from "./types.ts";

/** Every method rejects with `StaleError` once another run has begun. */
export class Results {
  readonly #first: Channel;

  constructor(
    private readonly crew: Crew,
    private readonly isCurrent: () => boolean,
  ) {
    [this.#first] = crew.channels;
  }

  /** In the order of the input. */
  async list({ offset, limit, ...query }: ClassQuery): Promise<ClassPage> {
    const counts = (await this.#all((channel) => channel.call("select", { query })))
      .flat()
      .sort(([a], [b]) => a - b);
    const pages = [];
    let total = 0;
    for (const [part, count] of counts) {
      const skip = Math.max(0, offset - total);
      const take = Math.min(count, offset + limit - total) - skip;
      if (take > 0)
        pages.push(
          this.#owner(part, (channel) => channel.call("rows", { query, part, skip, take })),
        );
      total += count;
    }
    return { total, rows: (await Promise.all(pages)).flat() };
  }

  detail(at: ClassRef): Promise<ClassDetail> {
    return this.#owner(at.part, (channel) => channel.call("detail", { at }));
  }

  /** One class, and the locations that it needs, as files that give the same result. */
  extract(at: ClassRef): Promise<TextFile[]> {
    return this.#owner(at.part, (channel) => channel.call("extract", { at }));
  }

  vocabulary(): Promise<Vocabulary> {
    return this.#fresh(() => this.#first.call("vocabulary", {}));
  }

  /** The whole spec, extended to permit one cause. */
  async accept(cause: string): Promise<string> {
    const permits = await this.#all((channel) => channel.call("permits", { cause }));
    return this.#fresh(() => this.#first.call("accept", { permits }));
  }

  /** The report, a few megabytes at a time. */
  async *report(format: ReportFormat): AsyncGenerator<string> {
    const [head, tail] = await this.#fresh(() => this.#first.call("frame", { format }));
    yield head;
    yield* this.entries(format);
    yield tail;
  }

  /** The violations of the report, in pieces that end between two. */
  async *entries(format: ReportFormat): AsyncGenerator<string> {
    let isFirst = true;
    for (const part of this.crew.loaded?.owners.keys() ?? []) {
      for (let offset: number | null = 0; offset !== null; ) {
        const at: ClassRef = { part, offset };
        const [text, next] = await this.#owner(part, (channel) =>
          channel.call("entries", { format, at, isFirst }),
        );
        isFirst &&= text === "";
        offset = next;
        yield text;
      }
    }
  }

  async #fresh<T>(ask: () => Promise<T>): Promise<T> {
    const check = () => {
      if (!this.isCurrent()) throw new StaleError("The check has changed since.");
    };
    check();
    return ask().finally(check);
  }

  #all<T>(ask: (channel: Channel) => Promise<T>): Promise<T[]> {
    return this.#fresh(() => Promise.all(this.crew.channels.map(ask)));
  }

  #owner<T>(part: number, ask: (channel: Channel) => Promise<T>): Promise<T> {
    return this.#fresh(() => ask(this.crew.loaded?.owners[part] ?? this.#first));
  }
}
