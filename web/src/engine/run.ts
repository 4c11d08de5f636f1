/** Takes a set of workers through one run. What they have read stays with them for the next. */

import type { Channel } from "./channel.ts";
import type { Counts, Extent, Refusal } from "./protocol.ts";
import type { Summary } from "./report.ts";
import type { Bytes, Input, Progress, RawInput, RunRequest } from "./types.ts";

/** How long a worker decides stored classes before it looks for a newer request. */
const TURN_MILLISECONDS = 40;
/** Drawing progress takes a core from the workers, so it is told only this often. */
const PROGRESS_MILLISECONDS = 300;

/** The paths that the workers hold, or are part way through. */
export interface Loaded {
  inputs: Input[];
  extents: Extent[];
  /** By part, for those handed out so far. */
  owners: Channel[];
  receipts: unknown[];
  isSettled: boolean;
}

export interface Crew {
  channels: [Channel, ...Channel[]];
  loaded?: Loaded;
  located?: { inputs: Input[]; groupBy: string | undefined };
}

/** Thrown between steps once the run is no longer wanted. */
export class Superseded extends Error {}

export const isPaths = (input: Input): boolean =>
  ["change", "snapshot", "unreadable"].includes(input.kind);

export function sameInputs(a: readonly Input[], b: readonly Input[]): boolean {
  return (
    a.length === b.length &&
    a.every((input, i) => input.origin === b[i]?.origin && input.side === b[i]?.side)
  );
}

/** Inputs as the engine takes them, with the files that their numbers refer to. */
function wire(inputs: readonly Input[]): [RawInput[], Bytes[]] {
  const numbers = new Map<Bytes, number>();
  const raw = inputs.map(({ file, origin, side }) => {
    if (!numbers.has(file)) numbers.set(file, numbers.size);
    return { ...origin, side, origin: { ...origin.origin, source: numbers.get(file) ?? 0 } };
  });
  return [raw, [...numbers.keys()]];
}

const sum = (numbers: Iterable<number>): number => [...numbers].reduce((a, b) => a + b, 0);
export const bytesOf = (extents: Extent[]): number => sum(extents.map(({ bytes }) => bytes));
const isRefusal = (answer: Refusal | string | null): answer is Refusal =>
  typeof answer === "object" && answer !== null;

export class Run {
  readonly #counts = new Map<Channel, Counts>();
  /** The bytes read so far of the part that each worker is in. */
  readonly #partial = new Map<Channel, number>();
  #bytes = 0;
  #reported = performance.now();
  #phase: { name: Progress["phase"]; since: number; from: number } | undefined;

  constructor(
    private readonly crew: Crew,
    private readonly partBytes: number,
    private readonly isWanted: () => boolean,
    private readonly onProgress: (progress: Progress) => void,
  ) {}

  async complete(request: RunRequest): Promise<Summary | Refusal> {
    const [first] = this.crew.channels;
    await Promise.all([this.#load(request.inputs.filter(isPaths)), this.#locate(request)]);
    const refusal = await this.#readAll(request);
    if (refusal) return refusal;
    await this.#each((channel) => this.#catchUp(channel));
    const tallies = await this.#each((channel) => channel.call("tally", {}));
    const causes =
      tallies.find(isRefusal) ??
      (await first.call("merge", {
        tallies: tallies.filter((tally) => typeof tally === "string"),
      }));
    if (isRefusal(causes)) return causes;
    const changes = await this.#each((channel) => channel.call("changes", { causes }));
    return first.call("summarize", { changes, strict: request.strict ?? false });
  }

  async #each<T>(step: (channel: Channel) => Promise<T>): Promise<T[]> {
    const results = await Promise.all(this.crew.channels.map(step));
    if (!this.isWanted()) throw new Superseded();
    return results;
  }

  async #load(inputs: Input[]): Promise<void> {
    const { crew, partBytes } = this;
    if (crew.loaded && sameInputs(crew.loaded.inputs, inputs)) return;
    const [raw, files] = wire(inputs);
    const fields = { inputs: raw, partBytes };
    const [extents = []] = await Promise.all(
      crew.channels.map((channel) => channel.call("load", fields, files)),
    );
    crew.loaded = { inputs, extents, owners: [], receipts: [], isSettled: false };
  }

  async #locate({ inputs: all, groupBy }: RunRequest): Promise<void> {
    const { crew } = this;
    const inputs = all.filter((input) => input.kind === "locations");
    if (crew.located && sameInputs(crew.located.inputs, inputs) && crew.located.groupBy === groupBy)
      return;
    const [raw, files] = wire(inputs);
    await Promise.all(
      crew.channels.map((channel) => channel.call("locate", { inputs: raw, groupBy }, files)),
    );
    crew.located = { inputs, groupBy };
  }

  /** Starts the check and reads what is unread, twice if the parts of a file did not meet. */
  async #readAll({ spec, granularity }: RunRequest): Promise<Refusal | undefined> {
    const refusal = (
      await this.#each((channel) => channel.call("start", { spec, granularity }))
    ).find(isRefusal);
    const { loaded, channels } = this.crew;
    if (refusal || !loaded || loaded.isSettled) return refusal;
    this.#bytes = bytesOf(loaded.extents.slice(0, loaded.owners.length));
    await this.#each((channel) => this.#read(channel, loaded));
    const [extents] = await Promise.all(
      channels.map((channel) => channel.call("settle", { receipts: loaded.receipts })),
    );
    loaded.isSettled = !extents;
    if (!extents) return undefined;
    Object.assign(loaded, { extents, owners: [], receipts: [] });
    return this.#readAll({ spec, granularity, inputs: [] });
  }

  async #read(channel: Channel, loaded: Loaded): Promise<void> {
    // After an edit, what this worker has already stored comes first, so that the counts stay true.
    if (loaded.owners.includes(channel)) await this.#catchUp(channel);
    while (loaded.owners.length < loaded.extents.length && this.isWanted()) {
      const part = loaded.owners.push(channel) - 1;
      const extent = loaded.extents[part] as Extent;
      channel.onTick = ([bytes, stored, violations]) => {
        this.#partial.set(channel, Math.min(bytes, extent.bytes));
        this.#report(channel, { stored, decided: stored, violations });
      };
      const { receipt, progress } = await channel.call("read", { part, extent });
      loaded.receipts[part] = receipt;
      this.#bytes += extent.bytes;
      this.#partial.delete(channel);
      this.#report(channel, progress);
    }
  }

  async #catchUp(channel: Channel): Promise<void> {
    for (let left = 1; left > 0 && this.isWanted(); ) {
      const answer = await channel.call("catchUp", { milliseconds: TURN_MILLISECONDS });
      left = answer.left;
      this.#report(channel, answer.progress);
    }
  }

  #report(channel: Channel, counts: Counts): void {
    this.#counts.set(channel, counts);
    const total = (field: keyof Counts) =>
      sum([...this.#counts.values()].map((each) => each[field]));
    const name = this.crew.loaded?.isSettled ? "checking" : "reading";
    const totalBytes = bytesOf(this.crew.loaded?.extents ?? []);
    const bytes = name === "reading" ? this.#bytes + sum(this.#partial.values()) : totalBytes;
    const fraction =
      name === "reading" ? bytes / (totalBytes || 1) : total("decided") / (total("stored") || 1);
    const now = performance.now();
    if (this.#phase?.name !== name) this.#phase = { name, since: now, from: fraction };
    const [elapsed, done] = [(now - this.#phase.since) / 1000, fraction - this.#phase.from];
    const secondsLeft = elapsed > 0.3 && done > 0 ? (elapsed * (1 - fraction)) / done : null;
    if (now - this.#reported < PROGRESS_MILLISECONDS) return;
    this.#reported = now;
    this.onProgress({
      phase: name,
      bytes,
      totalBytes,
      classes: total("decided"),
      violations: total("violations"),
      fraction,
      secondsLeft,
    });
  }
}
