/** Colours for the spec language. It only colours: the engine alone says what a spec means. */

import {
  HighlightStyle,
  StreamLanguage,
  type StringStream,
  syntaxHighlighting,
} from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";
import { FIELDS } from "../traffic-fields.ts";

export const STATEMENTS = [
  "intent",
  "regex",
  "spec",
  "pspec",
  "rel",
  "rir",
  "check",
  "granularity",
];
export const MODIFIERS = ["preserve", "add", "remove", "replace", "drop", "any"];
export const GUARD_OPERATORS = ["and", "or", "not", "in"];
export const CONNECTIVES = ["else", "otherwise", ...GUARD_OPERATORS];
export const BUILT_INS =
  "where empty epsilon PreState PostState image preimage id cross compose count ecmp".split(" ");

/** The words from here on are not reserved, so their colour depends on where they stand. */
export const FUNCTIONS = ["each", "length"];
export const CLAUSES = ["from", "for"];
export const ITEMS: Record<string, string> = {
  drain: "no traffic through a router or link",
  add: "new paths through a router or link",
  via: "delivered, and through these hops",
  block: "not delivered",
  rename: "a device under a new name",
  keep: "at least so many paths",
  stretch: "at most so many hops longer",
  ignore: "not checked",
  nochange: "everything stays",
};

interface Place {
  /** The keyword of the statement. */
  statement: string;
  /** How many parentheses are open. */
  depth: number;
}

function colourOf(word: string, stream: StringStream, place: Place): string | null {
  const isBefore = (pattern: RegExp) => Boolean(stream.match(pattern, false));
  if (isBefore(/^\s*:=/)) return "labelName";
  if (STATEMENTS.includes(word) && (word !== "intent" || isBefore(/^\s+\w+\s*:=/))) {
    place.statement = word;
    place.depth = 0;
    return "keyword";
  }
  if (place.statement === "intent" && place.depth === 0) {
    if (Object.hasOwn(ITEMS, word)) return "modifier";
    if (CLAUSES.includes(word)) return "keyword";
  }
  if (CONNECTIVES.includes(word) || (word === "allowing" && isBefore(/^\s*\(/))) return "keyword";
  if (MODIFIERS.includes(word)) return "modifier";
  const isField = FIELDS.some(({ name }) => name === word) && isBefore(/^\s*([=!]=|in\b)/);
  const isCall = FUNCTIONS.includes(word) && isBefore(/^\s*\(/);
  return BUILT_INS.includes(word) || isField || isCall ? "atom" : null;
}

const language = StreamLanguage.define<Place>({
  languageData: { commentTokens: { line: "//" } },
  startState: () => ({ statement: "", depth: 0 }),
  token(stream, place) {
    if (stream.match(/^(\/\/|#).*/)) return "comment";
    if (stream.match(/^("[^"]*"?|'[^']*'?)/)) return "string";
    if (stream.match(/^([\da-f]*:[\da-f]*:[\da-f:]*|\d+(\.\d+)*)([/-]\d+)?/i)) return "number";
    if (stream.match(/^\w+/)) return colourOf(stream.current(), stream, place);
    const mark = stream.next()?.trim();
    if (mark === "(") place.depth += 1;
    if (mark === ")") place.depth = Math.max(0, place.depth - 1);
    return mark ? "operator" : null;
  },
});

const names = [
  "comment",
  "string",
  "number",
  "operator",
  "keyword",
  "modifier",
  "atom",
  "labelName",
] as const;

export const specLanguage: Extension = [
  language,
  syntaxHighlighting(
    HighlightStyle.define(names.map((name) => ({ tag: tags[name], class: `token-${name}` }))),
  ),
];
