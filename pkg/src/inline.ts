/** Runs a worker on this thread, where there are no web workers. It yields between parts. */

import type { Connect } from "../../web/src/engine/channel.ts";
import { Instance } from "../../web/src/engine/instance.ts";
import { engineOnThisThread } from "../../web/src/engine/module.ts";

export const inline: Connect = (listener) => {
  let isClosed = false;
  // A tick would reach the driver in the middle of the worker's own call.
  const ready = engineOnThisThread().then(
    () => new Instance((reply) => reply.type !== "tick" && listener.reply(reply)),
  );
  ready.catch(listener.fail);
  const later = (step: (instance: Instance) => void) =>
    void ready.then(
      (instance) => setTimeout(step, 0, instance),
      () => {},
    );
  return {
    send: (message) => later((instance) => isClosed || instance.handle(message)),
    close() {
      if (!isClosed) later((instance) => instance.free());
      isClosed = true;
    },
  };
};
