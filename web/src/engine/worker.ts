/** The worker's entry. Its first message is the compiled module, and each later one gets one reply. */

import { Instance } from "./instance.ts";
import type { Message } from "./protocol.ts";

let instance: Instance | undefined;

self.onmessage = ({ data }: MessageEvent<WebAssembly.Module | Message>) => {
  if (data instanceof WebAssembly.Module) instance = new Instance(data);
  else self.postMessage(instance?.handle(data, (...tick) => self.postMessage(tick)) ?? { crash: "the engine did not start" });
};
self.onmessageerror = () => self.postMessage({ crash: "a message did not arrive" });
