import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { diff, draft } from "../../pkg/dist/index.js";
import { command } from "../../scripts/lib/shell.mjs";
import { execute, folder, MOVED, needsShared, rela, SAME, shared } from "./support.mjs";

const BACKBONE = [shared("data/backbone/change.json"), shared("data/backbone/groups.json")];
const lab = (change) => [
  ...["--before", shared(`tables/lab/${change.split("/")[0]}/before/linux-text`)],
  ...["--after", shared(`tables/lab/${change}/linux-text`)],
];
/** The sentences that `rela diff` prints. */
const said = (inputs) =>
  [...execute(command, ["diff", ...inputs]).stdout.matchAll(/^\d+\. (.*)$/gm)].map(
    ([, text]) => text,
  );
const flows = (count, after) =>
  `${Array.from({ length: count }, (_, i) => `flow 10.0.${i}.1\nbefore s a t\nafter ${after}\n`).join("")}end\n`;

test("the backbone's outage comes first, and the rest names its router", needsShared, () => {
  const [first, ...others] = said(BACKBONE);
  assert.equal(first, "Traffic to 170.129.152.22 is now dropped at Device2162");
  assert.equal(others.length, 2);
  for (const text of others) assert.match(text, /Device1009/);
});

test("each change of the lab reads as what was done", needsShared, () => {
  const expected = {
    "wan/drain": ["core1 no longer carries traffic"],
    "wan/drain-forgotten-static": [
      "core1 no longer carries traffic, except 10.2.0.0/25 from branch1",
      "Traffic to 10.2.0.0/25 no longer uses the link between branch1 and core2",
    ],
    "wan/move-prefix": [
      "Traffic to 198.51.100.0/24 now ends at 192.0.2.9 (behind edge2) instead of 192.0.2.5 (behind edge1)",
    ],
    "wan/link-shut": [
      "Traffic to 10.0.0.10/31 (addresses of links) is now dropped at edge1 and edge2",
    ],
    "wan/black-hole": ["Traffic to 10.1.128.0/17 is now dropped at edge1 and edge2"],
    "wan/loop": ["Traffic to 10.2.0.128/25 now loops between core2 and edge1"],
    "fabric/drain": ["spine1 no longer carries traffic"],
  };
  for (const [change, sentences] of Object.entries(expected))
    assert.deepEqual(said(lab(change)), sentences, change);
});

test("a draft ignores the addresses of links, and no others", needsShared, () => {
  const { stdout } = execute(command, ["diff", "--intent", ...lab("wan/drain")]);
  const items = stdout.replace(/^\s*\/\/.*\n/gm, "");
  assert.match(items, /^intent change :=\s+drain\("core1"\),\s+ignore for \([^"]*\)\n$/);
  for (const address of items.match(/\d+\.[\d./]+/g)) assert.match(address, /^10\.0\.[01]\./);
});

test("the package gives the outcomes and the drafts of the command", needsShared, async (t) => {
  const spec = join(folder(t, { spec: "intent unchanged := nochange" }), "spec");
  const file = (name) => ({ name, data: readFileSync(name) });
  const within = (path) =>
    readdirSync(path)
      .sort()
      .map((name) => file(join(path, name)));
  const tables = lab("fabric/drain-one-uplink-left");
  for (const [inputs, options] of [
    [BACKBONE, { files: BACKBONE.map(file) }],
    [tables, { before: within(tables[1]), after: within(tables[3]) }],
  ]) {
    const report = execute(command, ["check", "--spec", spec, "--format", "json", ...inputs]);
    assert.deepEqual((await diff(options)).outcomes, JSON.parse(report.stdout).outcomes);
    assert.equal(await draft(options), execute(command, ["diff", "--intent", ...inputs]).stdout);
  }
});

test("diff exits as diff(1) does", (t) => {
  const cut = flows(2, "s b t").replace("end\n", "");
  const cwd = folder(t, { moved: MOVED, same: flows(1, "s a t"), cut });
  for (const flag of ["", "--intent "]) {
    const statuses = ["same", "moved", "cut", "absent"].map(
      (file) => rela(cwd, `diff ${flag}${file}`).status,
    );
    assert.deepEqual(statuses, [0, 1, 2, 2], flag);
  }
  assert.match(rela(cwd, "diff cut").stdout, /not all of the input was compared/);
  assert.match(rela(cwd, "diff --intent -", MOVED).stdout, /drain\("a"\)/);
});

test("text leads with the outcomes, and shows all violations only on request", (t) => {
  const cwd = folder(t, { spec: SAME, paths: flows(40, "s b t") });
  const shown = (text) => text.match(/^paths #\d+/gm).length;
  const { stdout } = rela(cwd, "check --spec spec paths");
  assert.match(stdout, /^Outcomes\n {2}1\. a no longer carries traffic\n +40 flow classes/);
  assert.match(stdout, /and 38 more violations, which --all shows/);
  assert.deepEqual(
    [shown(stdout), shown(rela(cwd, "check --all --spec spec paths").stdout)],
    [2, 40],
  );
});

test("a ticket's digests are those of the files, also from a pipe or an archive", (t) => {
  const cwd = folder(t, { spec: SAME, plain: MOVED, "paths.gz": gzipSync(MOVED) });
  execute("tar", ["czf", "all.tgz", "plain"], { cwd });
  const row = (file) => {
    const bytes = readFileSync(join(cwd, file));
    return ` ${bytes.length} | ${createHash("sha256").update(bytes).digest("hex")} |`;
  };
  for (const [given, file] of [
    ["paths.gz", "paths.gz"],
    ["-", "plain"],
    ["all.tgz", "plain"],
  ]) {
    const { stdout } = rela(cwd, `check --format markdown --spec spec ${given}`, MOVED);
    assert.ok(stdout.includes(row(file)), stdout);
  }
});
