/** Bundles the page, the widget and the npm package. The worker and the engine travel inside each. */

import { createHash } from "node:crypto";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build, transform } from "esbuild";
import { root, run, tool } from "./shell.mjs";

/** @param {string} path */
const read = (path) => readFileSync(join(root, path));

/** The text of each file in examples/, by its path there. */
function examples() {
  const paths = ["paper", "cookbook"].flatMap((folder) =>
    readdirSync(join(root, "examples", folder)).map((name) => `${folder}/${name}`),
  );
  // One router's captures stand together, since they are nearly the same and so compress well.
  for (const router of readdirSync(join(root, "examples/lab/before")).sort())
    for (const state of ["before", "drain", "forgotten-static"])
      paths.push(`lab/${state}/${router}`);
  paths.push("lab/change.rela");
  return Object.fromEntries(paths.map((path) => [path, read(`examples/${path}`).toString()]));
}

/** @type {Record<string, () => unknown>} */
const EMBEDDED = {
  "embedded:wasm": () => read("web/generated/rela.wasm.lzma").toString("base64"),
  "embedded:worker": () => bundle("web/src/engine/worker.ts", "iife"),
  "embedded:examples": examples,
};

/** @type {import("esbuild").Plugin} */
const embed = {
  name: "embed",
  setup(plugin) {
    plugin.onResolve({ filter: /^embedded:/ }, ({ path }) => ({ path, namespace: "embedded" }));
    plugin.onLoad({ filter: /./, namespace: "embedded" }, async ({ path }) => ({
      contents: `export default ${JSON.stringify(await EMBEDDED[path]?.())}`,
    }));
    // The library's one class holds its encoder too, which the page never uses.
    plugin.onLoad({ filter: /lzma1.lib.encoder\.js$/ }, () => ({
      contents: "export class Encoder {}",
    }));
    plugin.onLoad({ filter: /\.css$/ }, async ({ path }) => {
      const { code } = await transform(readFileSync(path, "utf8"), {
        loader: "css",
        minify: true,
        target: "chrome111",
      });
      return { contents: code, loader: "text" };
    });
  },
};

/**
 * @param {string} entry
 * @param {"iife" | "esm"} format
 * @returns {Promise<string>}
 */
async function bundle(entry, format) {
  const options = {
    entryPoints: [entry],
    absWorkingDir: root,
    format,
    plugins: [embed],
    target: "es2022",
  };
  const { outputFiles } = await build({
    ...options,
    bundle: true,
    minify: true,
    write: false,
    legalComments: "eof",
    logLevel: "error",
  });
  // A script is decoded as its host page is, which need not be UTF-8. esbuild escapes all but templates.
  const escaped = (/** @type {string} */ unit) =>
    `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return (outputFiles[0]?.text ?? "").replace(/[\u0080-\uffff]/g, escaped);
}

/**
 * @param {string} folder
 * @param {Record<string, string>} files
 */
function writeFolder(folder, files) {
  rmSync(join(root, folder), { recursive: true, force: true });
  mkdirSync(join(root, folder), { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(root, folder, name), text);
}

/** The page is one file, so that it opens from disk and asks nothing of a server's MIME types. */
export async function buildWeb() {
  const script = (await bundle("web/src/page.ts", "iife")).replace(/<(?=!--|\/?script)/gi, "\\x3c");
  const hash = createHash("sha256").update(script).digest("base64");
  const html = read("web/index.html")
    .toString()
    .replace("SCRIPT_HASH", hash)
    .replace("<script></script>", () => `<script>${script}</script>`);
  writeFolder("web/dist", {
    "index.html": html,
    "rela-verifier.js": await bundle("web/src/widget.ts", "iife"),
  });
}

export async function buildPackage() {
  writeFolder("pkg/dist", { "index.js": await bundle("pkg/src/index.ts", "esm") });
  run(tool("tsc"), ["-p", "pkg/tsconfig.json"]);
  copyFileSync(join(root, "web/dist/rela-verifier.js"), join(root, "pkg/dist/rela-verifier.js"));
  copyFileSync(join(root, "LICENSE"), join(root, "pkg/LICENSE"));
}
