/**
 * A synthetic backbone of the shape of the paper's: 2,460 devices in 456 groups, and classes of about
 * 10 traffic keys, 28 devices, 56 links and 190 interfaces. One class in 28 changes. Half of the rest
 * list their two equal graphs in different orders.
 */

import { closeSync, mkdirSync, openSync, readFileSync, writeFileSync, writeSync } from "node:fs";
import { join } from "node:path";

const [DEVICES, GROUPS, TIERS, ROUTES] = [2460, 456, 8, 400];
const CLASSES_PER_FILE = 1008;

/**
 * A seeded source of whole numbers below a bound (mulberry32).
 * @param {number} seed
 * @returns {(bound: number) => number}
 */
export function generator(seed) {
  let state = seed;
  return (bound) => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) % bound;
  };
}

/** @type {<T>(length: number, item: (i: number) => T) => T[]} */
export const times = (length, item) => Array.from({ length }, (_, i) => item(i));

/** Each route is a group of each tier. Routes funnel through few groups in the middle, as in a backbone. */
function routes() {
  const random = generator(1);
  const choices = [57, 20, 6, 4, 4, 8, 24, 57];
  return times(ROUTES, () =>
    times(TIERS, (tier) => tier * (GROUPS / TIERS) + random(choices[tier] ?? 1)),
  );
}

/** @type {Map<number, string[]>} */
const bundles = new Map();

/**
 * The same two devices always have the same parallel links.
 * @param {number} from
 * @param {number} to
 */
function bundle(from, to) {
  const key = from * DEVICES + to;
  if (!bundles.has(key)) {
    const random = generator(key);
    bundles.set(
      key,
      times([1, 2, 2, 2, 3, 4, 5, 8][random(8)] ?? 1, () => `Interface${random(100_000)}`),
    );
  }
  return bundles.get(key);
}

/**
 * @param {number[][]} layers
 * @param {boolean} isReversed
 */
function graph(layers, isReversed) {
  /** @type {<T>(items: T[]) => T[]} */
  const ordered = (items) => (isReversed ? items.toReversed() : items);
  const entries = layers.flatMap((layer, tier) =>
    layer.map((from) => {
      const next = (layers[tier + 1] ?? []).filter(
        (_, i) => i === 0 || i % layer.length === layer.indexOf(from) || (from + i) % 4 > 1,
      );
      return [
        `Device${from}`,
        Object.fromEntries(ordered(next).map((to) => [`Device${to}`, bundle(from, to)])),
      ];
    }),
  );
  const names = (/** @type {number[] | undefined} */ layer) =>
    ordered(layer ?? []).map((device) => `Device${device}`);
  return {
    nodeToOutEdgesMap: Object.fromEntries(ordered(entries)),
    sourceNodes: names(layers[0]),
    sinkNodes: names(layers.at(-1)),
  };
}

/**
 * @param {(bound: number) => number} random
 * @param {number[]} route
 * @param {boolean} mustChange
 */
function flowClass(random, route, mustChange) {
  const layers = route.map((group) => {
    const first = random(5);
    return times(2 + random(4), (i) => group + ((first + i) % 5) * GROUPS);
  });
  const changed = random(28) === 0 || mustChange ? 1 + random(TIERS - 1) : -1;
  const after = layers.map((layer, tier) => (tier === changed ? layer.slice(0, -1) : layer));
  const key = () => ({
    srcIp: "0.0.0.0",
    dstIp: times(4, () => 1 + random(222)).join("."),
    qos: 4,
  });
  return {
    ipTrafficKeys: times(random(16) === 0 ? random(280) + 1 : 1, key),
    graphBefore: graph(layers, false),
    graphAfter: graph(after, random(2) === 0),
  };
}

/**
 * A spec of so many terms, over groups that the routes pass through.
 * @param {number} terms
 */
function spec(terms) {
  const [all, random] = [routes(), generator(terms)];
  /** @type {string[]} */
  const steps = [];
  for (let left = terms - 1; left > 0; ) {
    const [route, tier] = [all[random(ROUTES)] ?? [], 1 + random(TIERS - 3)];
    const [a, b, c] = route.slice(tier).map((group) => `where(group == "Group${group}")`);
    const hasParts = left >= 3 && terms > 4 && steps.length % 2 === 0;
    const middle = steps.length % 12 === 4 ? `remove(${b})` : `any(${b} | ${c})`;
    steps.push(
      hasParts
        ? `{ .* ${a} : preserve; ${b} : ${middle}; ${c} .* : preserve }`
        : `.* ${a} ${b} .* : ${steps.length % 3 === 2 ? "preserve" : `any(.* ${b} .*)`}`,
    );
    left -= hasParts ? 3 : 1;
  }
  const chain = [...steps.keys()].map((i) => `step${i} else `).join("");
  return `${steps.map((step, i) => `spec step${i} := ${step}\n`).join("")}spec nochange := .* : preserve\nspec change := ${chain}nochange\n`;
}

/**
 * Writes groups.json and the specs.
 * @param {string} folder
 */
export function writeNetwork(folder) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    join(folder, "groups.json"),
    JSON.stringify(Object.fromEntries(times(DEVICES, (i) => [`Device${i}`, `Group${i % GROUPS}`]))),
  );
  for (const [name, terms] of Object.entries({ nochange: 1, terms4: 4, terms10: 10, terms37: 37 }))
    writeFileSync(join(folder, `${name}.rela`), spec(terms));
  writeFileSync(join(folder, "any.rela"), "spec moved := .* : any(.*)");
  writeFileSync(
    join(folder, "image.rela"),
    "rel first := id(.) cross(.*, epsilon)\nrir kept := image(PreState, first) <= image(PostState, first)",
  );
  writeFileSync(
    join(folder, "each.rela"),
    "rir kept := each(count(PreState) <= 0 or count(PostState) >= 1)",
  );
}

/**
 * Writes change files, and returns their paths.
 * @param {string} folder
 * @param {number} classes
 * @param {{ isCompact?: boolean, isAllChanged?: boolean }} shape
 */
export function writeChange(folder, classes, { isCompact = false, isAllChanged = false } = {}) {
  mkdirSync(folder, { recursive: true });
  const [all, random] = [routes(), generator(2)];
  return times(Math.ceil(classes / CLASSES_PER_FILE), (number) => {
    const path = join(folder, `chunk_${String(number).padStart(4, "0")}.json`);
    const records = times(Math.min(CLASSES_PER_FILE, classes - number * CLASSES_PER_FILE), () =>
      flowClass(random, all[random(ROUTES)] ?? [], isAllChanged),
    );
    writeFileSync(path, JSON.stringify(records, null, isCompact ? 0 : 2));
    return path;
  });
}

/**
 * Writes the two sides of some change files as snapshots, and returns the arguments that name them.
 * @param {string[]} files
 * @param {string} folder
 */
export function writeSnapshots(files, folder) {
  /** @type {Record<string, unknown>[]} */
  const records = files.flatMap((file) => JSON.parse(readFileSync(file, "utf8")));
  return Object.entries({ before: "graphBefore", after: "graphAfter" }).flatMap(([side, key]) => {
    const path = join(folder, `${side}.json`);
    const own = records.map((each) => ({ ipTrafficKeys: each.ipTrafficKeys, graph: each[key] }));
    writeFileSync(path, JSON.stringify(own, null, 2));
    return [`--${side}`, path];
  });
}

/**
 * Joins files, each an array of records, into one.
 * @param {string[]} files
 * @param {string} path
 */
export function joinArrays(files, path) {
  const file = openSync(path, "w");
  let separator = "[";
  for (const each of files) {
    const array = readFileSync(each);
    writeSync(file, separator);
    writeSync(file, array.subarray(array.indexOf("[") + 1, array.lastIndexOf("]")));
    separator = ",";
  }
  writeSync(file, "]\n");
  closeSync(file);
}
