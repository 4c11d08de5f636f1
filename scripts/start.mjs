/** `npm start`: builds what is missing, and serves the page on this machine alone. */

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { join } from "node:path";
import { fail, root } from "./lib/shell.mjs";
import { buildPage } from "./lib/steps.mjs";

/** @type {Record<string, [file: string, type: string]>} */
const ROUTES = {
  "/": ["index.html", "text/html"],
  "/index.html": ["index.html", "text/html"],
  "/rela-verifier.js": ["rela-verifier.js", "text/javascript"],
};

await buildPage();
const server = createServer(async (request, response) => {
  const route = ROUTES[request.url?.split("?")[0] ?? ""];
  const body = route && (await readFile(join(root, "web/dist", route[0])).catch(() => undefined));
  response.writeHead(body ? 200 : 404, {
    "content-type": `${body ? route[1] : "text/plain"}; charset=utf-8`,
    "cache-control": "no-cache",
  });
  response.end(body ?? "Not found\n");
});
let port = Number(process.env.PORT ?? 8080);
server.on("error", (error) => {
  if (process.env.PORT || !error.message.includes("EADDRINUSE"))
    fail(`Cannot serve the page: ${error.message}`);
  server.listen(++port, "127.0.0.1");
});
server.listen(port, "127.0.0.1", () => console.log(`Rela is at http://localhost:${port}/`));
