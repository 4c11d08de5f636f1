import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { joinArrays, writeChange, writeNetwork } from "../../scripts/bench/generate.mjs";
import { execute, folder, MOVED, rela, SAME } from "./support.mjs";

const STILL = "both s t\nend\n";

test("exit codes follow the verdict", (t) => {
  const cwd = folder(t, {
    spec: SAME,
    loose: `regex unused := .\n${SAME}`,
    moved: MOVED,
    still: STILL,
    empty: "",
  });
  for (const [line, status, said] of [
    ["--spec spec still", 0, /^PASS: 1 of 1 flow class meets the spec$/m],
    ["--spec spec still moved", 1, /breaks same\n +missing: 1 path\n +s → a → t\n.*FAIL: 1 of 2/s],
    ["--spec spec still empty", 2, /empty: it is empty.*INCONCLUSIVE/s],
    ["--spec spec still absent", 2, /absent: No such file.*INCONCLUSIVE/s],
    ["--spec loose still", 0, /warning\[unused-definition\]/],
    ["--spec loose --strict still", 2, /allows no warnings/],
    ["--spec spec --before still --after moved", 2, /path list, not the snapshot from before/],
    ["--spec spec --locations moved still", 2, /takes a location database/],
    ["--spec absent still", 2, /absent: No such file/],
    ["still", 2, /give one with --spec/],
    ["spec loose still", 2, /choose one with --spec/],
  ]) {
    const { status: got, stdout, stderr } = rela(cwd, `check ${line}`);
    assert.equal(got, status, line);
    assert.match(stdout + stderr, said);
  }
});

test("a refused spec is underlined, and nothing in it or in the data reaches the terminal raw", (t) => {
  const cwd = folder(t, {
    bad: "// \x1b[2J\nspec s := .* : presrve // \x1b[2J",
    spec: SAME,
    paths: MOVED.replace("b t", '"\x1b]0;x\x07" t'),
  });
  const refused = rela(cwd, "check --spec bad --format json paths");
  assert.deepEqual([refused.status, refused.stdout], [2, ""]);
  assert.match(refused.stderr, /bad:2:16.*\n +\| {16}\^{7}\n.*did you mean `preserve`/s);
  assert.ok(!(refused.stderr + rela(cwd, "check --spec spec paths").stdout).includes("\x1b"));
});

test("a folder's files each find their place", (t) => {
  const cwd = folder(t, {
    "job/intent": SAME,
    "job/sites.csv": "name,role\na,core\nb,core\n",
    "job/x/paths.gz": gzipSync(MOVED),
    "job/.DS_Store": "\0",
  });
  assert.deepEqual(
    [
      rela(cwd, "check job").status,
      rela(cwd, "check job --granularity group --group-by role").status,
    ],
    [1, 0],
  );
});

test("explain prints the RIR", (t) => {
  const { status, stdout } = rela(
    folder(t, { spec: 'spec s := "a" .* : any("b")' }),
    "explain spec",
  );
  assert.equal(status, 0);
  assert.match(
    stdout,
    /rel s_pre := cross\("a" \.\* \| "b", #1\)\n.*image\(PreState, s_pre\)\s+== image\(PostState, s_post\)/s,
  );
});

test("reports are the same for any number of jobs, and from a pipe", (t) => {
  const cwd = folder(t, { none: "spec none := .* : remove(.*)" });
  writeNetwork(cwd);
  joinArrays(writeChange(cwd, 2500, true), `${cwd}/one.json`);
  const bytes = readFileSync(`${cwd}/one.json`);
  // With `none` every class fails, and the violations pass through temporary files.
  for (const spec of ["terms37.rela", "none"]) {
    const report = (rest, input) =>
      rela(cwd, `check --format json --spec ${spec} --locations groups.json ${rest}`, input).stdout;
    const expected = report("--jobs 1 one.json");
    assert.ok(report("--jobs 5 one.json") === expected);
    assert.ok(
      report("-", gzipSync(bytes, { level: 1 })).replaceAll("(standard input)", "one.json") ===
        expected,
    );
    const { classes, violations } = JSON.parse(expected);
    assert.deepEqual(
      [classes.total, violations.length],
      [2500, spec === "none" ? 2500 : classes.failed],
    );
  }
});

test("bash completes subcommands and their values", (t) => {
  const cwd = folder(t);
  const complete = (...words) => {
    const script = `${rela(cwd, "completions bash").stdout}
      COMP_WORDS=(rela ${words.join(" ")}); COMP_CWORD=${words.length}
      _rela rela ${words.at(-1)} ${words.at(-2) ?? "rela"}; echo "\${COMPREPLY[@]}"`;
    return execute("bash", [], { cwd, input: script }).stdout.trim();
  };
  assert.deepEqual([complete("ch"), complete("check", "--granularity", "gr")], ["check", "group"]);
});
