/** Writes one more item into a spec's intent. It edits text only: the engine says what that means. */

import { NO_CHANGE } from "./examples.ts";

export const TOKEN = /(?:\/\/|#).*|"[^"\n]*"|'[^'\n]*'|\w+|[:=!]=|\S/g;
/** `intent` starts a statement too, but may also be a name. */
export const RESERVED_STATEMENT = /^(regex|p?spec|rel|rir|check|granularity)$/;

interface Statement {
  keyword: string;
  /** The tokens after the keyword. */
  words: string[];
  /** Where its last token ends. */
  end: number;
}

function statements(spec: string): Statement[] {
  const tokens = [...spec.matchAll(TOKEN)].filter(([text]) => !/^(\/\/|#|;)/.test(text));
  const found: Statement[] = [];
  for (const [i, { 0: text, index }] of tokens.entries()) {
    const end = index + text.length;
    const last = found.at(-1);
    if (RESERVED_STATEMENT.test(text) || (text === "intent" && tokens[i + 2]?.[0] === ":=")) {
      found.push({ keyword: text, words: [], end });
    } else if (last) {
      last.words.push(text);
      last.end = end;
    }
  }
  return found;
}

/** A name as a string of the language, which has no escapes. Undefined if there is none. */
export function quoted(name: string): string | undefined {
  const quote = ['"', "'"].find((mark) => !name.includes(mark));
  return quote && !/[\r\n]/.test(name) ? `${quote}${name}${quote}` : undefined;
}

/** Whatever was checked stays checked, unless it only said that nothing changes. */
export function withItem(spec: string, item: string): string {
  const all = statements(spec);
  const fresh = (name: string) => `intent ${name} :=\n    ${item}\n`;
  if (spec.trim() === NO_CHANGE.trim()) return fresh("change");
  const checks = all.filter(({ keyword }) => keyword === "check");
  const definitions = all.filter(({ keyword }) => /^(intent|p?spec|rir)$/.test(keyword));
  const checked =
    checks.length > 0
      ? definitions.filter(({ words }) => checks.some((c) => c.words.includes(words[0] ?? "")))
      : definitions.slice(-1);
  const intent = checked.findLast(({ keyword }) => keyword === "intent");
  if (intent) {
    const comma = [",", ":="].includes(intent.words.at(-1) ?? "") ? "" : ",";
    // A comment stays on the line of the item that it is about.
    const comment = /^[ \t]*(\/\/|#).*/.exec(spec.slice(intent.end))?.[0] ?? "";
    return `${spec.slice(0, intent.end)}${comma}${comment}\n    ${item}${spec.slice(intent.end + comment.length)}`;
  }
  let name = "change";
  for (let n = 2; all.some(({ words }) => words[0] === name); n++) name = `change${n}`;
  const names = checks.length > 0 ? [name] : [...checked.map(({ words }) => words[0]), name];
  const check = checked.length > 0 ? `check ${names.join(", ")}\n` : "";
  return `${spec.trimEnd()}\n\n${fresh(name)}${check}`.trimStart();
}
