/** Where in a statement the cursor stands, as far as the text before it tells. */

import { RESERVED_STATEMENT, TOKEN } from "../model/intent-edit.ts";

export interface Context {
  /** The statement's keyword, or "" before the first. */
  statement: string;
  /** The word before each parenthesis that is open, outermost first, or "" where there is none. */
  calls: string[];
  /** The last word or punctuation mark. Any string counts as `"`. */
  previous: string;
}

export function contextOf(text: string): Context {
  const context: Context = { statement: "", calls: [], previous: "" };
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (/^(\/\/|#)/.test(token)) continue;
    const startsIntent =
      token === "intent" && /^intent\s+\w+\s*:=/.test(text.slice(index, index + 300));
    if (startsIntent || RESERVED_STATEMENT.test(token)) {
      context.statement = token;
      context.calls = [];
    } else if (token === "(") {
      context.calls.push(/^\w/.test(context.previous) ? context.previous : "");
    } else if (token === ")") {
      context.calls.pop();
    }
    context.previous = /^["']/.test(token) ? '"' : token;
  }
  return context;
}
