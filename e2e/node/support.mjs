import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { command, root } from "../../scripts/lib/shell.mjs";

export const SAME = "spec same := .* : preserve\n";
export const MOVED = "flow 10.0.0.1\nbefore s a t\nafter s b t\nend\n";
export const shared = (path) => join(root, "../shared", path);
export const needsShared = { skip: !existsSync(shared("data")) && "the shared data is absent" };

/** A temporary folder with these files, for the length of a test. */
export function folder(t, files = {}) {
  const path = mkdtempSync(join(tmpdir(), "rela-test-"));
  t.after(() => rmSync(path, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(path, name)), { recursive: true });
    writeFileSync(join(path, name), content);
  }
  return path;
}

export const execute = (program, args, options) =>
  spawnSync(program, args, { encoding: "utf8", maxBuffer: 1 << 30, ...options });
export const rela = (cwd, line, input) => execute(command, line.split(" "), { cwd, input });
