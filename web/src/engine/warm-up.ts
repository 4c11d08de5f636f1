/**
 * Made-up inputs, on which the engine runs while the page is idle. The browser then optimizes its hot loops,
 * which it would otherwise do during the user's first large run, and on the cores that the run needs.
 */

import type { NamedBytes } from "./types.ts";

const TIERS = 7;
const WIDTH = 4;
const RECORDS = 700;
const ROUTERS = 6;
const ROUTES = 2500;
const LOCATIONS = 3000;

const times = <T>(length: number, item: (i: number) => T): T[] =>
  Array.from({ length }, (_, i) => item(i));

function graph(width: number): object {
  const tier = (depth: number): string[] =>
    times(depth < TIERS ? width : 0, (i) => `r${depth}-${i}`);
  const links = (depth: number) => tier(depth + 1).map((to) => [to, [`${to}/0`, `${to}/1`]]);
  const nodes = times(TIERS, (depth) =>
    tier(depth).map((from) => [from, Object.fromEntries(links(depth))]),
  );
  return {
    nodeToOutEdgesMap: Object.fromEntries(nodes.flat()),
    sourceNodes: tier(0),
    sinkNodes: tier(TIERS - 1),
  };
}

function changeFile(): string {
  const ipTrafficKeys = times(10, (i) => ({ srcIp: "0.0.0.0", dstIp: `192.0.2.${i}`, qos: 0 }));
  const record = (width: number): string =>
    JSON.stringify({ ipTrafficKeys, graphBefore: graph(WIDTH), graphAfter: graph(width) }, null, 1);
  const [same, changed] = [record(WIDTH), record(WIDTH - 1)];
  return `[${times(RECORDS, (i) => (i % 4 === 0 ? changed : same))}]`;
}

function locations(): string {
  const groups = times(LOCATIONS, (i) => [
    `r${i % TIERS}-${Math.floor(i / TIERS)}`,
    `g${i % TIERS}`,
  ]);
  return JSON.stringify(Object.fromEntries(groups), null, 1);
}

/** Of a router in a chain. */
function capture(router: number): string {
  const own = [router, router + 1].map(
    (link, i) => `C 10.0.${link}.0/30 is directly connected, Gi0/${i}`,
  );
  const hop = `[20/0] via 10.0.${router + 1}.2, 1d02h`;
  const routes = times(ROUTES, (i) => `B        20.${i >> 8}.${i & 255}.0/24 ${hop}`);
  return [`r${router}#show ip route`, ...own, ...routes].join("\n");
}

export const WARM_UP_SPECS = [
  'spec moved := .* "r2-3" where(group == "g3") .* : any(.*) else .* : preserve',
  'intent moved := drain("r2-3")',
  "spec same := .* : preserve",
];

export function warmUpFiles(): NamedBytes[] {
  const captures = times(ROUTERS, capture);
  const texts = ["before", "after"].flatMap((side) =>
    captures.map((text, router) => ({ name: `${side}/r${router}.log`, text })),
  );
  texts.push(
    { name: "change.json", text: changeFile() },
    { name: "groups.json", text: locations() },
  );
  return texts.map(({ name, text }) => ({ name, data: new TextEncoder().encode(text) }));
}
