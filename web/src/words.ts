/** Numbers and data in words. The page is in English, so its numbers are too. */

import type { Diagnostic, FileUse, PathSet, Problem, TrafficKey } from "./engine/report.ts";
import { FIELDS } from "./traffic-fields.ts";

export const number = (value: number | bigint): string => value.toLocaleString("en-US");
export const counted = (value: number, one: string, many = `${one}s`): string =>
  `${number(value)} ${value === 1 ? one : many}`;
export const classes = (value: number): string => counted(value, "flow class", "flow classes");
export const sentence = (text: string): string =>
  text.charAt(0).toUpperCase() + text.slice(1) + (/[.?!]$/.test(text) ? "" : ".");

/** An exact count from the engine. */
export const exact = (count: string): string =>
  count === "infinite" ? "infinitely many" : number(BigInt(count));
export const pathCount = ({ count }: PathSet): string =>
  count === "0" ? "no paths" : `${exact(count)} ${count === "1" ? "path" : "paths"}`;

export function bytes(size: number): string {
  const power = Math.min(3, Math.floor(Math.log10(size || 1) / 3));
  const value = size / 1000 ** power;
  return `${value.toFixed(power > 0 && value < 10 ? 1 : 0)} ${["B", "kB", "MB", "GB"][power]}`;
}

export function trafficKey(traffic: TrafficKey): string {
  const saysNothing = (key: string, value: string | number) =>
    (key === "srcIp" && (value === "0.0.0.0" || value === "::")) ||
    (key === "route" && value === traffic.dstIp);
  const words: string[] = [];
  for (const { key, lead, isInFlowName } of FIELDS) {
    const value = traffic[key];
    if (value === undefined || saysNothing(key, value) || (isInFlowName && traffic.flow)) continue;
    words.push(`${lead}${value}`);
  }
  if (traffic.flow) words.push(traffic.flow);
  return words.join(" ");
}

export const problem = ({ file, index, message }: Problem): string =>
  `${file}${index === undefined ? "" : ` #${index}`}${file && ": "}${message}`;
/** What a file gave, or that it was not used. */
export function gave({ role, records, devices, capture }: FileUse): string {
  if (role === "unused") return "unused";
  if (capture) return counted(capture.routes, "route");
  if (devices !== undefined) return counted(devices, "device");
  if (records === undefined) return "";
  return role === "change" ? classes(records) : counted(records, "record");
}

export const advice = ({ help }: Diagnostic): string => (help ? sentence(help) : "");

/** The text if it is an address or a prefix. */
export function destination(text: string | undefined): string | undefined {
  const [, address = "", length] =
    /^([\da-f.:]+)(?:\/(0|[1-9]\d*))?$/i.exec(text?.trim() ?? "") ?? [];
  const isV6 = address.includes(":");
  try {
    // The browser's parser knows every spelling. One that it would mend, as `10.1`, is refused.
    const { hostname } = new URL(`http://${isV6 ? `[${address}]` : address}`);
    if (!isV6 && !(hostname === address && /^(\d+\.){3}\d+$/.test(address))) return undefined;
  } catch {
    return undefined;
  }
  return Number(length ?? 0) <= (isV6 ? 128 : 32) ? text?.trim() : undefined;
}
