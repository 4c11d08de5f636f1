import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { RefusedError, verify } from "../../pkg/dist/index.js";
import { root, tool } from "../../scripts/lib/shell.mjs";
import { execute, folder, MOVED, rela, SAME } from "./support.mjs";

const PROGRAM = `
import { type Report, verify } from "rela-verifier";
import type { ReportDetail } from "rela-verifier/widget";

export const listen = (): void => document.querySelector("rela-verifier")?.addEventListener("rela-report", ({ detail }) => detail satisfies ReportDetail);
const report: Report = await verify({ spec: ${JSON.stringify(SAME)}, files: [${JSON.stringify(MOVED)}] });
console.log(report.verdict, report.violations[0]?.reasons[0]?.unexpected.paths.join());
// @ts-expect-error There is no such granularity.
export const wrong = () => verify({ spec: "", granularity: "router" });
`;

/** Installs the package in an empty project, and uses it there. `source` gives what to install. */
function assertWorksFrom(t, source) {
  const cwd = folder(t, { "package.json": '{ "type": "module" }', "main.ts": PROGRAM });
  const run = (program, ...args) => {
    const { status, stdout, stderr } = execute(program, args, { cwd });
    assert.equal(status, 0, stdout + stderr);
    return stdout.trim();
  };
  run("npm", "install", "--offline", source(run));
  run(tool("tsc"), "--strict", "--module", "nodenext", "--target", "es2022", "main.ts");
  assert.equal(run("node", "main.js"), "fail s,b,t");
}

test("the tarball installs in an empty project, type-checks and verifies", (t) => {
  assertWorksFrom(t, (run) => `./${run("npm", "pack", "--silent", `${root}/pkg`)}`);
});

test("so does the repository, by its git URL", (t) => {
  // Its `prepare` takes minutes on a fresh clone, so here a copy of what that builds stands in for it.
  const { devDependencies, ...manifest } = JSON.parse(readFileSync(`${root}/package.json`, "utf8"));
  assert.match(
    readFileSync(`${root}/${manifest.scripts.prepare.split(" ")[1]}`, "utf8"),
    /buildPackage\(\)/,
  );
  manifest.scripts.prepare = `mkdir -p pkg && cp -r '${root}/pkg/dist' pkg/`;
  const repository = folder(t, {
    "package.json": JSON.stringify(manifest),
    ".gitignore": readFileSync(`${root}/.gitignore`),
  });
  assertWorksFrom(t, (run) => {
    const git = (...args) =>
      run(
        "git",
        "-C",
        repository,
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@localhost",
        ...args,
      );
    git("init");
    git("add", ".");
    git("commit", "--message", "test");
    return `git+file://${repository}`;
  });
});

test("the report is the command's, for each kind of content", async (t) => {
  const expected = JSON.parse(
    rela(folder(t, { spec: SAME, paths: MOVED }), "check --format json --spec spec paths").stdout,
  );
  for (const file of [
    { name: "paths", data: MOVED },
    { name: "paths", data: Buffer.from(MOVED) },
    new File([MOVED], "paths"),
  ]) {
    assert.deepEqual(await verify({ spec: SAME, files: [file] }), expected);
  }
});

test("no input is no pass, and misuse rejects", async () => {
  assert.equal((await verify({ spec: SAME })).verdict, "inconclusive");
  assert.match(
    (await verify({ spec: SAME, files: ["change.json"] })).errors[0].message,
    /not a change file/,
  );
  await assert.rejects(
    verify({ spec: "spec", files: [MOVED] }),
    (error) => error instanceof RefusedError && error.diagnostic.span.line === 1,
  );
  await assert.rejects(verify({ spec: SAME, files: [MOVED], granularity: "router" }), /router/);
  await assert.rejects(verify({ spec: SAME, files: [7] }), TypeError);
  await assert.rejects(verify({ spec: SAME, files: [MOVED], signal: AbortSignal.abort() }), {
    name: "AbortError",
  });
});
