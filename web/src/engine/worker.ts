/** The worker's entry. Its first message is the compiled module, and each later one gets one reply. */

import { initSync } from "../../generated/rela.js";
import { Instance } from "./instance.ts";
import type { Message, Reply } from "./messages.ts";

const reply = (message: Reply): void => self.postMessage(message);
let instance: Instance | undefined;

self.onmessage = ({ data }: MessageEvent<WebAssembly.Module | Message>) => {
  if (data instanceof WebAssembly.Module) {
    initSync({ module: data });
    instance = new Instance(reply);
  } else instance?.handle(data);
};
self.onmessageerror = () => reply({ type: "crash", message: "a message did not arrive" });
