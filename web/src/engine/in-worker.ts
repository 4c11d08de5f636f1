/** Runs an instance in a web worker. */

import source from "embedded:worker";
import { type Connect, CrashError } from "./channel.ts";
import type { Reply } from "./messages.ts";
import { BlockedError, engineModule } from "./module.ts";

const NO_WORKERS =
  "This page does not let Rela start its workers. Add blob: to the worker-src of its Content Security Policy, or embed Rela in an iframe.";

let workerUrl: string | undefined;

/**
 * A classic worker from a blob. No other kind starts in all of: a file opened from disk, a sandboxed
 * iframe, and a script from another origin.
 */
export const inWorker: Connect = (listener) => {
  let isClosed = false;
  const started = engineModule().then((module) => {
    if (isClosed) return undefined;
    workerUrl ??= URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
    const worker = new Worker(workerUrl);
    worker.onmessage = ({ data }: MessageEvent<Reply>) => listener.reply(data);
    worker.onmessageerror = () => listener.fail(new CrashError("a reply did not arrive"));
    worker.onerror = (event) => {
      event.preventDefault();
      // A worker that was never allowed to load has no error to tell of.
      listener.fail(event.message ? new CrashError(event.message) : new BlockedError(NO_WORKERS));
    };
    worker.postMessage(module);
    return worker;
  });
  const ready = started.catch((error: unknown) =>
    listener.fail(error instanceof BlockedError ? error : new BlockedError(NO_WORKERS)),
  );
  return {
    send: (message) =>
      void ready
        .then((worker) => worker?.postMessage(message))
        .catch((error) => listener.fail(new CrashError(String(error)))),
    close: () => {
      isClosed = true;
      void ready.then((worker) => worker?.terminate());
    },
  };
};
