/** Stands in for the command: passes its arguments to `wasm-command.mjs`, whose socket is the first. */

import { connect } from "node:net";
import { json } from "node:stream/consumers";

const [socket, ...args] = process.argv.slice(2);
const { status, stdout, stderr } = await json(
  connect(socket).end(JSON.stringify({ args, cwd: process.cwd() })),
);
process.stdout.write(stdout);
process.stderr.write(stderr);
process.exitCode = status;
