/** Which source files import which, read from their text. Test modules are left out. */

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";

const filesOf = (base, extension) =>
  readdirSync(base, { recursive: true }).filter((name) => name.endsWith(extension));

/** `a::{b, c::{d as e}}` gives `a::b` and `a::c::d as e`. */
function flatten(tree) {
  const innermost = /([\w:]*)\{([^{}]*)\}/;
  let text = tree;
  while (innermost.test(text)) {
    text = text.replace(innermost, (_, prefix, members) =>
      members
        .split(",")
        .filter((member) => member.trim())
        .map((member) => prefix + member.trim())
        .join(","),
    );
  }
  return text.split(",").map((path) => path.trim());
}

function readModule(base, file) {
  const code = readFileSync(join(base, file), "utf8")
    .replace(/^#\[cfg\(test\)\]\n(pub\S* )?mod \w+ \{[\s\S]*/m, "")
    .replace(/^\s*\/\/.*$/gm, "");
  const used = [];
  const exported = new Map();
  const useStatement = /^\s*(pub\S* )?use ([^;]+);/gm;
  for (const [, isPublic, tree] of code.matchAll(useStatement)) {
    for (const entry of flatten(tree)) {
      const [path, alias] = entry.split(" as ");
      const steps = path.split("::");
      if (isPublic) exported.set(alias ?? steps.at(-1), steps);
      else used.push(steps);
    }
  }
  for (const [path] of code.replace(useStatement, "").matchAll(/\b[a-z_]+(::\w+)+/g))
    used.push(path.split("::"));
  return { file, used, exported };
}

/** For each Rust file, the files that define what it uses. Re-exports are followed, and are no import themselves. */
export function rustImports(base) {
  const modules = new Map();
  for (const file of filesOf(base, ".rs").filter(
    (name) => !/(^|\/)(tests|testing|main)\b/.test(name),
  )) {
    const name = `crate/${file}`.replace(/(\/mod|\/lib)?\.rs$/, "");
    modules.set(name, readModule(base, file));
  }
  const definer = (module, [step, ...rest]) => {
    if (step === "crate") return definer("crate", rest);
    if (step === "self") return definer(module, rest);
    if (step === "super") return definer(dirname(module), rest);
    if (modules.has(`${module}/${step}`)) return definer(`${module}/${step}`, rest);
    const origin = modules.get(module).exported.get(step);
    return origin && origin[0] !== step ? definer(module, [...origin, ...rest]) : module;
  };
  const imports = new Map();
  for (const [module, { file, used }] of modules) {
    const files = used.map((steps) => modules.get(definer(module, steps)).file);
    imports.set(file, new Set(files.filter((other) => other !== file)));
  }
  return imports;
}

export function typeScriptImports(base) {
  const imports = new Map();
  for (const file of filesOf(base, ".ts")) {
    const paths = [...readFileSync(join(base, file), "utf8").matchAll(/from "(\.[^"]+)"/g)]
      .map(([, path]) => join(base, dirname(file), `${path.replace(/\.[jt]s$/, "")}.ts`))
      .filter((path) => existsSync(path));
    imports.set(file, new Set(paths.map((path) => relative(base, path))));
  }
  return imports;
}

/** Rings of files that import each other, each as `a -> b -> a`. Where there are any, at least one is given. */
export function rings(imports) {
  const found = [];
  const visited = new Set();
  const visit = (file, trail) => {
    if (trail.includes(file)) found.push([...trail.slice(trail.indexOf(file)), file].join(" -> "));
    if (visited.has(file)) return;
    visited.add(file);
    for (const next of imports.get(file) ?? []) visit(next, [...trail, file]);
  };
  for (const file of imports.keys()) visit(file, []);
  return found;
}
