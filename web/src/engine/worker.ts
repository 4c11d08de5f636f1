/** The worker's entry. Its first message is the compiled module, and each later one gets one reply. */

import { Instance } from "./instance.ts";
import type { Message } from "./protocol.ts";

let instance: Instance | undefined;

self.onmessage = ({ data }: MessageEvent<WebAssembly.Module | Message>) => {
  if (data instanceof WebAssembly.Module) instance = new Instance(data);
  else
    void instance
      ?.handle(data, (...tick) => self.postMessage(tick))
      .then((reply) => self.postMessage(reply));
};
self.onmessageerror = () => self.postMessage({ crash: "a message did not arrive" });
