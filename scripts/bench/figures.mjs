/** Timings by name, and the rows of the table that is made of them. */

/** @type {Map<string, number[]>} */
const samples = new Map();

/** @type {(name: string, seconds: number) => void} */
export const record = (name, seconds) =>
  void samples.set(name, [...(samples.get(name) ?? []), seconds]);

/** @type {(name: string) => number} */
export function median(name) {
  const sorted = (samples.get(name) ?? []).toSorted((a, b) => a - b);
  return sorted[sorted.length >> 1] ?? Number.NaN;
}

/** @type {(measure: string, value: number, target: string, basis: string) => void} */
export function row(measure, value, target, basis) {
  const shown = value >= 100 ? Math.round(value) : value.toPrecision(3);
  console.log(`| ${measure} | ${shown} | ${target} | ${basis} |`);
}

/** @type {(measure: string, a: string, b: string, target: string, scale?: number) => void} */
export function ratio(measure, a, b, target, scale = 1) {
  const basis = `${median(a).toFixed(3)} s, ${median(b).toFixed(3)} s`;
  row(measure, (median(a) / median(b)) * scale, target, basis);
}
