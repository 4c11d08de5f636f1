/** What passes between the page's thread and a worker, and how an answer is matched to its request. */

import type { Tick, WorkerAnswer, WorkerRequest } from "./protocol.ts";
import type { Files } from "./types.ts";

export interface Message {
  request: WorkerRequest;
  /** They take the place of those that the worker had. */
  files?: Files | undefined;
}

/** Each message gets one of the first three, and before it any number of ticks. */
export type Reply =
  | { type: "answer"; answer: WorkerAnswer }
  /** A message for the user. The worker is still sound. */
  | { type: "error"; message: string }
  /** The worker trapped, and nothing that it holds can be trusted. */
  | { type: "crash"; message: string }
  | { type: "tick"; tick: Tick };

interface Tagged {
  kind: string;
  value: unknown;
}

export type ValueOf<Answer, Kind> = Answer extends { kind: Kind; value: infer Value }
  ? Value
  : never;

/** The value of an answer, which must bear the tag of its request. */
export function answerTo<Answer extends Tagged, Kind extends string>(
  kind: Kind,
  answer: Answer,
): ValueOf<Answer, Kind> {
  if (answer.kind !== kind) throw new Error(`asked for ${kind}, and got ${answer.kind}`);
  return answer.value as ValueOf<Answer, Kind>;
}
