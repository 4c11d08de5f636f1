/**
 * Generated `show ip route` captures of IOS, from before and after a change.
 *
 * - `fabric`: pods of racks under four planes of spines, 1,016 routers at full scale. One spine is drained.
 * - `wan`: a ring of 12 routers, each with 830,000 BGP routes. One prefix in a hundred moves to the next exit.
 */

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { generator, times } from "./generate.mjs";

export const DRAINED = "spine-0-0";
const [PLANES, SPINES_PER_PLANE, RACKS_PER_POD, PODS] = [4, 4, 16, 50];
const [RING, PREFIXES] = [12, 830_000];

/** @type {(bits: number) => string} */
const dotted = (bits) => [24, 16, 8, 0].map((shift) => (bits >>> shift) & 255).join(".");

/** Ages differ from line to line, as a router's do. */
const AGES = times(997, (i) => [`${1 + (i % 51)}w${i % 7}d`, `${1 + (i % 6)}d1${i % 10}h`][i % 2]);

/** `ntc-templates` takes no line for a route until it has seen the gateway's. */
const HEAD = [
  "Codes: L - local, C - connected, S - static",
  "",
  "Gateway of last resort is not set",
  "",
];

/** @typedef {{ lines: string[], hops: Map<string, string>, ports: number }} Router */

class Routers {
  /** @type {Map<string, Router>} */
  #routers = new Map();
  #links = 0;

  /**
   * @param {string} name
   * @returns {Router}
   */
  #router(name) {
    const router = this.#routers.get(name) ?? { lines: [], hops: new Map(), ports: 0 };
    this.#routers.set(name, router);
    return router;
  }

  /** @type {(name: string, subnet: string, address: string, port?: string) => string} */
  attach(name, subnet, address, port = `GigabitEthernet1/${this.#router(name).ports++}`) {
    const { lines } = this.#router(name);
    lines.push(`C        ${subnet} is directly connected, ${port}`);
    if (subnet !== `${address}/32`)
      lines.push(`L        ${address}/32 is directly connected, ${port}`);
    return port;
  }

  /** @type {(one: string, other: string) => void} */
  cable(one, other) {
    const first = 0x64400000 + 2 * this.#links++;
    const [subnet, even, odd] = [`${dotted(first)}/31`, dotted(first), dotted(first + 1)];
    this.#router(one).hops.set(other, `${odd}, AGE, ${this.attach(one, subnet, even)}`);
    this.#router(other).hops.set(one, `${even}, AGE, ${this.attach(other, subnet, odd)}`);
  }

  /** @type {(name: string, prefix: string, neighbours: string[]) => void} */
  route(name, prefix, neighbours) {
    const { lines, hops } = this.#router(name);
    const start = `O        ${prefix}`;
    for (const [i, neighbour] of neighbours.entries()) {
      const hop = hops.get(neighbour)?.replace("AGE", `${AGES[lines.length % AGES.length]}`);
      lines.push(`${i === 0 ? start : " ".repeat(start.length)} [110/30] via ${hop}`);
    }
  }

  /**
   * Returns the number of lines written.
   * @type {(folder: string, moreLines?: (name: string) => string[]) => number}
   */
  write(folder, moreLines = () => []) {
    mkdirSync(folder, { recursive: true });
    let count = 0;
    for (const [name, { lines }] of this.#routers) {
      const all = [`${name}#show ip route`].concat(HEAD, lines, moreLines(name), `${name}#`);
      writeFileSync(join(folder, `${name}.log`), `${all.join("\n")}\n`);
      count += all.length;
    }
    return count;
  }
}

/** @type {(folder: string, scale: number, isAfter: boolean) => number} */
function fabric(folder, scale, isAfter) {
  const routers = new Routers();
  const planes = times(PLANES, (plane) => times(SPINES_PER_PLANE, (i) => `spine-${plane}-${i}`));
  const pods = times(Math.round(PODS * scale), (pod) => ({
    aggs: times(PLANES, (plane) => `agg-${pod}-${plane}`),
    racks: times(RACKS_PER_POD, (rack) => `rack-${pod}-${rack}`),
  }));
  for (const { aggs, racks } of pods) {
    for (const [plane, agg] of aggs.entries())
      for (const other of racks.concat(planes[plane] ?? [])) routers.cable(agg, other);
  }
  const inUse = planes.map((spines) => spines.filter((spine) => !isAfter || spine !== DRAINED));
  let subnet = 0x0a000000;
  for (const home of pods) {
    for (const target of home.racks) {
      subnet += 256;
      const prefix = `${dotted(subnet)}/24`;
      routers.attach(target, prefix, dotted(subnet + 1));
      for (const [plane, agg] of home.aggs.entries())
        for (const spine of planes[plane] ?? []) routers.route(spine, prefix, [agg]);
      for (const pod of pods) {
        for (const [plane, agg] of pod.aggs.entries())
          routers.route(agg, prefix, pod === home ? [target] : (inUse[plane] ?? []));
        for (const rack of pod.racks) if (rack !== target) routers.route(rack, prefix, pod.aggs);
      }
    }
  }
  return routers.write(folder);
}

/** @type {(folder: string, scale: number, isAfter: boolean) => number} */
function wan(folder, scale, isAfter) {
  const routers = new Routers();
  /** @type {(position: number) => string} */
  const name = (position) => `wan-${(position + RING) % RING}`;
  for (let at = 0; at < RING; at++) {
    routers.cable(name(at), name(at + 1));
    routers.attach(name(at), `198.18.${at}.0/30`, `198.18.${at}.2`);
    routers.attach(name(at), `198.19.0.${at}/32`, `198.19.0.${at}`, "Loopback0");
  }
  for (let at = 0; at < RING; at++) {
    for (let ahead = 1; ahead < RING; ahead++) {
      const ways = [];
      if (2 * ahead <= RING) ways.push(name(at + 1));
      if (2 * ahead >= RING) ways.push(name(at - 1));
      routers.route(name(at), `198.19.0.${(at + ahead) % RING}/32`, ways);
    }
  }
  const random = generator(3);
  // Each prefix has a /21 to itself, but for the few that cover others.
  const routes = times(Math.round(PREFIXES * scale), (i) => {
    const length = i % 32 === 0 ? 16 : [24, 24, 24, 24, 23, 22][random(6)];
    const exit = (random(RING) + (isAfter && i % 100 === 0 ? 1 : 0)) % RING;
    return { prefix: `${dotted(0x0b000000 + i * 2048)}/${length}`, exit };
  });
  return routers.write(folder, (own) =>
    routes.map(({ prefix, exit }, i) => {
      const hop =
        own === name(exit) ? `[20/0] via 198.18.${exit}.1` : `[200/0] via 198.19.0.${exit}`;
      return `B        ${prefix} ${hop}, ${AGES[i % AGES.length]}`;
    }),
  );
}

/**
 * Writes `before` and `after` in the folder, and returns the number of their lines.
 * @type {(shape: "fabric" | "wan", folder: string, scale: number) => number}
 */
export function writeCaptures(shape, folder, scale) {
  const write = { fabric, wan }[shape];
  return write(join(folder, "before"), scale, false) + write(join(folder, "after"), scale, true);
}
