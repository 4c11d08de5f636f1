/** Paths from routing tables, held to the answers of Batfish and of SuzieQ. */

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { command } from "../../scripts/lib/shell.mjs";
import { execute, folder, needsShared, SAME, shared } from "./support.mjs";

function succeed(...args) {
  const { status, stdout, stderr } = execute(command, args);
  assert.equal(status, 0, stderr);
  return stdout;
}

const readJson = (path) => JSON.parse(readFileSync(shared(path), "utf8"));
const sorted = (paths) => [...new Set(paths.map((hops) => hops.join(" ")))].sort();

/** The paths that tables give, each hop as `node` or, with `interfaces`, as `node@inbound interface`. */
function pathsOf(tables, from, to, interfaces) {
  const found = [];
  const args = ["paths", "--format", "json", "--from", from, "--to", to, shared(tables)];
  for (const { graph } of JSON.parse(succeed(...args))) {
    const walk = (node, hops) => {
      if (graph.sinkNodes.includes(node)) found.push(hops);
      for (const [next, names] of Object.entries(graph.nodeToOutEdgesMap[node] ?? {}))
        for (const hop of interfaces ? names.map((name) => `${next}@${name}`) : [next])
          walk(next, [...hops, hop]);
    };
    if (graph.sourceNodes.includes(from)) walk(from, [from]);
  }
  return found;
}

test("tables give Batfish's own traces", needsShared, () => {
  for (const name of ["accepted", "denied-in"]) {
    const answer = readJson(`data/batfish/traceroute-ecmp-${name}.json`);
    const [{ rows }] = answer.answerElements ?? answer;
    assert.ok(rows.length > 0);
    for (const { Flow, Traces } of rows) {
      const hop = ({ node, steps }, i) =>
        i === 0 ? node.name : `${node.name}@${steps[0].detail.inputInterface.interface}`;
      assert.deepEqual(
        sorted(pathsOf("tables/batfish", Flow.ingressNode, Flow.dstIp, true)),
        sorted(Traces.map(({ hops }) => hops.map(hop))),
      );
    }
  }
});

test("tables give SuzieQ's own paths, but for tunnels and bridges", needsShared, () => {
  let compared = 0;
  for (const network of readdirSync(shared("tables/suzieq"))) {
    for (const { command: asked, rows } of readJson(`tables/suzieq/${network}/path-answers.json`)) {
      const [from, to] = ["src", "dest"].map((end) => asked.match(`--${end}=(\\S+)`)[1]);
      // Within a subnet, the way is bridged.
      if (from.startsWith("172.16.3.") && to.startsWith("172.16.3.")) continue;
      const inVrf = rows.some(({ vrf }) => vrf !== "default");
      const theirs = [...new Set(rows.map(({ pathid }) => pathid))].map((id) => {
        const hops = rows.filter(({ pathid }) => pathid === id).map(({ hostname }) => hostname);
        // SuzieQ lists a tunnel's underlay, and may list the last device twice.
        return hops.filter((hop, i) => hop !== hops[i - 1] && !(inVrf && hop.startsWith("spine")));
      });
      const starts = rows.filter(({ hopCount }) => hopCount === 0);
      const nodes = starts.map(
        ({ hostname, vrf }) => hostname + (vrf === "default" ? "" : `|${vrf}`),
      );
      const ours = [...new Set(nodes)]
        .flatMap((node) => pathsOf(`tables/suzieq/${network}/tables`, node, to, false))
        // SuzieQ leaves out a next hop whose far end discards the traffic.
        .filter((hops) => hops.at(-1) !== "drop")
        .map((hops) => hops.map((node) => node.split("|")[0]));
      assert.deepEqual(sorted(ours), sorted(theirs), asked);
      compared += 1;
    }
  }
  assert.equal(compared, 7);
});

test("Internet2's forwarding tables resolve into its 13 links", needsShared, (t) => {
  const tables = shared("tables/internet2");
  const spec = join(folder(t, { spec: SAME }), "spec");
  const args = ["check", "--format", "json", "--spec", spec, "--before", tables, "--after", tables];
  const { links } = JSON.parse(succeed(...args)).tables;
  assert.equal(sorted(links.map(({ from, to }) => [from.node, to.node])).length, 13);
});

test("the paths of each change read back to the same report", needsShared, (t) => {
  const cwd = folder(t, { spec: `granularity interface\n${SAME}` });
  const essence = ({ stdout }) => {
    const { verdict, classes, violations } = JSON.parse(stdout);
    const found = violations.map(({ traffic, before, after }) => ({ traffic, before, after }));
    return { verdict, classes, found };
  };
  const check = ["check", "--format", "json", "--spec", "spec"];
  for (const network of ["wan", "fabric"]) {
    const lab = shared(`tables/lab/${network}`);
    for (const state of readdirSync(lab)) {
      const sides = ["--before", `${lab}/before/frr-text`, "--after", `${lab}/${state}/frr-text`];
      const input = succeed("paths", "--format", "json", ...sides);
      assert.deepEqual(
        essence(execute(command, [...check, "-"], { cwd, input })),
        essence(execute(command, [...check, ...sides], { cwd })),
        `${network}/${state}`,
      );
    }
  }
});
