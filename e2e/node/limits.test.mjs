/** Each limit of docs/limits.md on files and on a spec's text, just below and just above, under caps. */

import assert from "node:assert/strict";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { command } from "../../scripts/lib/shell.mjs";
import { execute, folder, rela, SAME } from "./support.mjs";

const MEMORY_KILOBYTES = 3_000_000;
const CPU_SECONDS = 60;
const MB = 1 << 20;
const STILL = "both a b\nend\n";

/** The caps tell a blow-up from an answer. They are no measure of speed. */
function check(t, files) {
  const cwd = folder(t, { spec: SAME, ...files });
  const names = Object.keys(files).filter((name) => name !== "spec");
  const script = `ulimit -v ${MEMORY_KILOBYTES}; ulimit -t ${CPU_SECONDS}; exec "$0" "$@"`;
  const args = ["-c", script, command, "check", "--jobs", "2", "--spec", "spec", ...names];
  const { status, stdout, stderr } = execute("sh", args, { cwd });
  return { status, said: (stdout + stderr).slice(-3000) };
}

const times = (count, item) => Array.from({ length: count }, (_, i) => item(i));
const padded = (start, end, bytes, filler = " ") =>
  start + filler.repeat(bytes - start.length - end.length) + end;
const GRAPH = '{"nodeToOutEdgesMap":{},"sourceNodes":["a"],"sinkNodes":["a"]}';
const RECORD = `{"graphBefore":${GRAPH},"graphAfter":${GRAPH},"x":`;
const choice = (name, count) => `{${times(count, (i) => name + i).join(" ")}}`;

function tarOf(count) {
  const member = Buffer.alloc(1024);
  member.write(
    `0000644\0${"0000000\0".repeat(2)}${STILL.length.toString(8).padStart(11, "0")}\0`,
    100,
  );
  member.write("        0", 148);
  member.write("ustar\x0000", 257);
  member.write("p");
  member.write(
    `${member
      .reduce((sum, byte) => sum + byte)
      .toString(8)
      .padStart(6, "0")}\0`,
    148,
  );
  member.write(STILL, 512);
  return Buffer.concat([...times(count, () => member), Buffer.alloc(1024)]);
}

/** The limit's name in its message, its size, and the files of a given size. */
const LIMITS = [
  ["size limit of 1 MB", MB, (n) => ({ spec: padded(SAME, "", n), paths: STILL })],
  [
    "nesting limit of 64",
    64,
    (n) => ({ spec: `spec s := ${"(".repeat(n)}.*${")".repeat(n)} : preserve`, paths: STILL }),
  ],
  [
    "limit of 250000 states",
    16,
    (n) => ({ spec: `spec s := !(.* "a"${" .".repeat(n)}) : preserve`, paths: STILL }),
  ],
  ["size limit of 64 MB", 64 * MB, (n) => ({ paths: padded(`${RECORD}"`, '"}', n, "x") })],
  [
    "line 2 passes the size limit of 64 MB",
    64 * MB,
    (n) => ({ paths: `both a\n${padded("both a", "\n", n)}end\n` }),
  ],
  ["nesting limit of 100", 100, (n) => ({ paths: `${RECORD}${"[".repeat(n)}${"]".repeat(n)}}` })],
  ["limit of 4096 bytes", 4096, (n) => ({ paths: `both ${"r".repeat(n)}\nend` })],
  [
    "limit of 4000000 links",
    2000,
    (n) => ({ paths: `both ${choice("a", 2000)} ${choice("b", n)}\nend` }),
  ],
  [
    "size limit of 256 MB",
    256 * MB,
    (n) => ({ paths: STILL, locations: padded('{"a":"A"', "}", n) }),
  ],
  [
    "limit of 1000000 devices",
    1_000_000,
    (n) => ({
      paths: "both r1\nend",
      locations: `name,site\n${times(n, (i) => `r${i},s${i}\n`).join("")}`,
    }),
  ],
  [
    "limit of 10000000 values",
    100_000,
    (n) => ({
      paths: "both r1\nend",
      locations: `name,${times(100, (i) => `c${i}`)}\n${times(n, (i) => `r${i}${",x".repeat(100)}\n`).join("")}`,
    }),
  ],
  ["decompression limit", 64 * MB, (n) => ({ paths: gzipSync(padded(`${RECORD}0}`, "", n)) })],
  ["limit of 100000 files", 100_000, (n) => ({ paths: tarOf(n) })],
];

for (const [name, size, files] of LIMITS) {
  test(`${name}: at it there is a pass, and past it a message`, (t) => {
    const below = check(t, files(size));
    assert.equal(below.status, 0, below.said);
    const above = check(t, files(size + 1));
    assert.equal(above.status, 2, above.said);
    assert.ok(above.said.includes(name), above.said);
  });
}

const LARGE = {
  "a location map with 20,000 different columns": [
    0,
    () => ({
      paths: "both r1\nend",
      locations: JSON.stringify(
        Object.fromEntries(times(20_000, (i) => [`r${i}`, { [`c${i}`]: "x" }])),
      ),
    }),
  ],
  "a path of 200,000 hops": [
    1,
    () => ({ paths: `before ${times(200_000, (i) => `r${i}`).join(" ")}\nafter r0 drop\nend` }),
  ],
  "225,000 links over 434 nodes": [
    1,
    () => ({
      paths: `${times(45_000, (i) => `both e${i % 250} a${Math.floor(i / 250)} c d f g\n`).join("")}after e0 drop\nend`,
    }),
  ],
  "a changed flow at the limit of links": [
    1,
    () => ({ paths: `both ${choice("a", 1999)} ${choice("b", 2000)}\nafter a0 drop\nend` }),
  ],
};

for (const [name, [expected, files]] of Object.entries(LARGE)) {
  test(`${name} gets a verdict`, (t) => {
    const { status, said } = check(t, files());
    assert.equal(status, expected, said);
  });
}

test("standard input beside a file that cannot be cut gives one verdict for any number of jobs", (t) => {
  const inner = `${RECORD}0}`;
  const cwd = folder(t, { spec: SAME, nested: `${RECORD}[${times(70_000, () => inner)}]}` });
  const report = (jobs) =>
    rela(cwd, `check --format json --jobs ${jobs} --spec spec - nested`, `${inner}\n`.repeat(9000))
      .stdout;
  assert.equal(JSON.parse(report(1)).classes.passed, 9001);
  assert.equal(report(2), report(1));
});
