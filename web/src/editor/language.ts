/** Colours for the spec language. It only colours: the engine alone says what a spec means. */

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";
import { FIELDS } from "../traffic-fields.ts";

export const STATEMENTS = ["regex", "spec", "pspec", "rel", "rir", "check", "granularity"];
export const MODIFIERS = ["preserve", "add", "remove", "replace", "drop", "any"];
export const CONNECTIVES = ["else", "otherwise", "and", "or", "not", "in"];
export const BUILT_INS = [
  ..."where empty epsilon PreState PostState image preimage id cross compose count ecmp".split(" "),
  ...FIELDS.map(({ name }) => name),
];

const language = StreamLanguage.define({
  languageData: { commentTokens: { line: "//" } },
  token(stream) {
    if (stream.match(/^(\/\/|#).*/)) return "comment";
    if (stream.match(/^("[^"]*"?|'[^']*'?)/)) return "string";
    if (stream.match(/^([\da-f]*:[\da-f]*:[\da-f:]*|\d+(\.\d+)*)(\/\d+)?/i)) return "number";
    if (!stream.match(/^\w+/)) return stream.next()?.trim() ? "operator" : null;
    const word = stream.current();
    if (STATEMENTS.includes(word) || CONNECTIVES.includes(word)) return "keyword";
    if (MODIFIERS.includes(word)) return "modifier";
    return BUILT_INS.includes(word) ? "atom" : stream.match(/^\s*:=/, false) ? "labelName" : null;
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
