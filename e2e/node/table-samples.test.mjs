// Real captures: whole networks pass against themselves, and single outputs agree with other parsers.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { isIP } from "node:net";
import { test } from "node:test";
import { command } from "../../scripts/lib/shell.mjs";
import { execute, folder, needsShared, SAME, shared } from "./support.mjs";

const tables = (path) => shared(`tables/${path}`);
const within = (path) => readdirSync(tables(path)).map((name) => `${path}/${name}`);

test("every captured network is read whole and passes against itself", needsShared, (t) => {
  const cwd = folder(t, { spec: SAME });
  const networks = [
    ...["lab/wan/before", "lab/fabric/before"]
      .flatMap(within)
      .filter((path) => /-(text|json)$/.test(path)),
    ...within("vendors"),
    ...within("suzieq").map((path) => `${path}/tables`),
    "internet2",
    "stanford",
    "batfish",
  ];
  assert.ok(networks.length > 30);
  for (const network of networks) {
    const sides = ["--before", tables(network), "--after", tables(network)];
    const { status, stderr } = execute(command, ["check", "--spec", "spec", ...sides], { cwd });
    assert.equal(status, 0, `${network}: ${stderr}`);
  }
});

const isAddress = (text) => isIP(text) !== 0;

function canonical(address) {
  const bare = address.replace(/^::ffff:(?=\d+\.)/i, "");
  return bare.includes(":") ? new URL(`http://[${bare}]`).hostname.slice(1, -1) : bare;
}

/** A prefix as the bits of its network, after its family. */
function bits(prefix) {
  const [address, length] = prefix.split("/");
  if (!address.includes(":")) {
    const octets = address.split(".").map((octet) => Number(octet).toString(2).padStart(8, "0"));
    return `4 ${octets.join("").slice(0, Number(length ?? 32))}`;
  }
  const [head, tail] = canonical(address)
    .split("::")
    .map((half) => half.split(":").filter(Boolean));
  const groups = [
    ...head,
    ...Array(8 - head.length - (tail?.length ?? 0)).fill("0"),
    ...(tail ?? []),
  ];
  const digits = groups.map((group) => Number.parseInt(group, 16).toString(2).padStart(16, "0"));
  return `6 ${digits.join("").slice(0, Number(length ?? 128))}`;
}

/** Next-hop addresses by prefix, over all VRFs. */
class Routes extends Map {
  add(prefix, words) {
    const key = bits(prefix);
    if (!this.has(key)) this.set(key, { prefix, hops: new Set() });
    for (const word of words.map((each) => String(each).split("%")[0]).filter(isAddress))
      if (word !== "0.0.0.0") this.get(key).hops.add(canonical(word));
  }
}

function ours(path) {
  const { stdout, stderr } = execute(command, ["paths", "--format", "json", path]);
  const keys = JSON.parse(stdout || "[]").flatMap((each) => each.ipTrafficKeys);
  // The text shows the routes of one address, so ask for one address of each route.
  const addresses = new Map(keys.map((key) => [key.route, key.dstIp.split("/")[0]]));
  const routes = new Routes();
  for (const address of addresses.values()) {
    const text = execute(command, ["paths", "--to", address, path]).stdout;
    for (const [, prefix, hops] of text.matchAll(
      /^ +(?:.*? )?([\da-f:.]+\/\d+) (.*) \(.*:\d+\)$/gm,
    ))
      routes.add(prefix, hops.replaceAll(/, from \S+/g, "").split(/[ ,;]+/));
  }
  return { routes, stderr };
}

/** Every key and string below a value, less what is about something other than the next hop. */
function words(value) {
  if (typeof value !== "object" || value === null) return [value];
  return Object.entries(value)
    .filter(([key]) => !/^(route|src|learned.from|rt-destination)$/.test(key))
    .flatMap(([key, inner]) => [key, ...words(inner)]);
}

function ntcRoutes(rows, routes) {
  for (const row of rows) {
    const network = row.network ?? row.ip_address;
    // "Route not found" gives them a row with nothing in it.
    if (!network) continue;
    const prefix =
      network === "default"
        ? "0.0.0.0/0"
        : row.prefix_length
          ? `${network}/${row.prefix_length}`
          : network;
    routes.add(prefix, [row.nexthop_ip, row.next_hop, row.nexthop].flat());
  }
}

function genieRoutes(value, routes) {
  if (typeof value !== "object" || value === null) return;
  for (const [key, inner] of Object.entries(value)) {
    if (/^(inet|mpls)\.3$|^mpls\.0$/.test(key)) continue;
    if (isAddress(key.split("/")[0]) && key.includes("/")) routes.add(key, words(inner));
    else if (isAddress(key) && inner.mask) {
      for (const [mask, route] of Object.entries(inner.mask))
        routes.add(`${key}/${bits(mask).replaceAll(/^4 |0/g, "").length}`, words(route));
    } else genieRoutes(inner, routes);
  }
}

/** Loopback, multicast, broadcast and link-local routes make no paths. */
const UNROUTED = [
  "127.0.0.0/8",
  "224.0.0.0/4",
  "255.255.255.255",
  "0.0.0.0",
  "169.254.0.0/16",
  "fe80::/10",
  "ff00::/8",
];

/** The lines of a sample that say why the other parser has a next hop or a route that forwards nothing. */
const IDLE_HOP = [
  // NX-OS: not a best path, or the router's own address.
  (hop) =>
    new RegExp(`^\\s*(\\*\\*)?via ${hop}[,%]|via ${hop}[,%].*(local|direct|hsrp|am|hmm)\\b`, "im"),
  // IOS XR: a backup, or a local route.
  (hop) => new RegExp(`via ${hop},.*\\(!\\)|^L .* via ${hop},`, "im"),
  // Linux: a default route with a higher metric.
  (hop) => new RegExp(`^default via ${hop} .*metric`, "m"),
  // CEF: a host heard on a subnet.
  (hop) => new RegExp(`^${hop}/32 +${hop} `, "m"),
];
const IDLE_ROUTE = [
  (address) => new RegExp(`^\\s*broadcast ${address} `, "m"),
  (address) => new RegExp(`^${address}/32 +(receive|attached|${address} )`, "m"),
];

function differences(text, found, expected) {
  const notes = [];
  const isCovered = (key) =>
    key.length < 131 &&
    [0, 1].every((bit) => found.has(key + bit) || (hasLonger(key + bit) && isCovered(key + bit)));
  const hasLonger = (key) => [...found.keys()].some((other) => other.startsWith(key));
  for (const [key, { prefix, hops }] of expected) {
    if (UNROUTED.some((range) => key.startsWith(bits(range)))) continue;
    const own = found.get(key)?.hops;
    if (
      !own &&
      !isCovered(key) &&
      !IDLE_ROUTE.some((line) => line(prefix.split("/")[0]).test(text))
    )
      notes.push(`we lack ${prefix}`);
    for (const hop of own ? hops : [])
      if (!own.has(hop) && !IDLE_HOP.some((line) => line(hop).test(text)))
        notes.push(`we lack ${hop} for ${prefix}`);
    for (const hop of own ?? []) if (!hops.has(hop)) notes.push(`they lack ${hop} for ${prefix}`);
  }
  for (const [key, { prefix }] of found) if (!expected.has(key)) notes.push(`they lack ${prefix}`);
  return notes;
}

const KNOWN_DIFFERENCES = {
  // Their template has no rule for a `local` route.
  "ntc-linux_ip_route_show.txt": ["they lack 10.0.0.1/32"],
  // Of two default routes with one metric, the kernel uses the first.
  "ntc-linux_ip_route_show2.txt": ["we lack 172.21.240.1 for 0.0.0.0/0"],
};

test("routes agree with what other parsers read in the samples", needsShared, (t) => {
  const samples = within("samples")
    .flatMap(within)
    .filter((path) => /(route|routing|cef).*\.txt$/i.test(path));
  const found = {};
  let compared = 0;
  let refused = 0;
  for (const sample of samples) {
    const { routes, stderr } = ours(tables(sample));
    if (/only a part of the table|look-up of one prefix/.test(stderr) && routes.size === 0) {
      refused += 1;
      continue;
    }
    assert.doesNotMatch(stderr, /not understood/, sample);
    const parsed = JSON.parse(readFileSync(tables(sample.replace(/txt$/, "parsed.json")), "utf8"));
    const expected = new Routes();
    if (parsed.parsed_sample) ntcRoutes(parsed.parsed_sample, expected);
    else if (parsed["route-information"]) {
      for (const table of parsed["route-information"]["route-table"])
        for (const route of table.rt.filter((each) => each["rt-destination"]))
          expected.add(route["rt-destination"], words(route));
    } else genieRoutes(parsed, expected);
    const notes = differences(readFileSync(tables(sample), "utf8"), routes, expected);
    if (notes.length > 0) found[sample.split("/").pop()] = notes;
    compared += routes.size;
  }
  assert.deepEqual(found, KNOWN_DIFFERENCES);
  assert.ok(compared > 300);
  t.diagnostic(
    `${compared} routes of ${samples.length - refused} samples; ${refused} look-ups refused`,
  );
});
