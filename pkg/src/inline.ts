/** Runs the engine on this thread, where there are no web workers. It yields between parts. */

import type { Connect } from "../../web/src/engine/channel.ts";
import { Instance } from "../../web/src/engine/instance.ts";
import { engineModule } from "../../web/src/engine/module.ts";

export const inline: Connect = (listener) => {
  let isClosed = false;
  const ready = engineModule().then((module) => new Instance(module));
  ready.catch(listener.fail);
  const later = (step: (instance: Instance) => void) =>
    void ready.then(
      (instance) => setTimeout(step, 0, instance),
      () => {},
    );
  return {
    send: (message) =>
      later((instance) => isClosed || void instance.handle(message, () => {}).then(listener.reply)),
    close() {
      if (!isClosed) later((instance) => instance.free());
      isClosed = true;
    },
  };
};
