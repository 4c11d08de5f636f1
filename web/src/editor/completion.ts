/** Completes keywords, definitions, attributes, and the names in the loaded data. */

import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import type { Vocabulary } from "../engine/protocol.ts";
import { GRANULARITIES } from "../share/workspace.ts";
import { FIELDS, PROTOCOLS } from "../traffic-fields.ts";
import { type Context, contextOf } from "./context.ts";
import {
  BUILT_INS,
  CLAUSES,
  CONNECTIVES,
  FUNCTIONS,
  GUARD_OPERATORS,
  ITEMS,
  MODIFIERS,
  STATEMENTS,
} from "./language.ts";

const options = (labels: Iterable<string>, detail: string, boost = 0): Completion[] =>
  [...labels].map((label) => ({ label, detail, boost }));

const fields = (boost: number): Completion[] =>
  options(
    FIELDS.map(({ name }) => name),
    "traffic",
    boost,
  );

/** What may stand in an intent outside its sets of paths. */
function inIntent({ calls, previous }: Context): Completion[] | undefined {
  if (calls[0] === "for") return [...fields(1), ...options(GUARD_OPERATORS, "")];
  if (calls.length > 0) return undefined;
  if (previous === ":=" || previous === ",")
    return Object.entries(ITEMS).map(([label, detail]) => ({ label, detail }));
  return [...options(CLAUSES, "", 1), ...options(STATEMENTS, "")];
}

function quoted(
  context: CompletionContext,
  before: string,
  start: string,
  vocabulary: Vocabulary,
  codes: string[],
): CompletionResult {
  const attribute = /(\w+)\s*(?:==|!=|=~|\bin\s*\([^()]*)\s*$/.exec(
    before.slice(0, -start.length),
  )?.[1];
  const devices = options(vocabulary.devices, "device");
  const values =
    attribute === "group"
      ? vocabulary.groups
      : vocabulary.attributes.find(({ name }) => name === attribute)?.values;
  const isAllowing = contextOf(before.slice(0, -start.length)).calls[0] === "allowing";
  const found = isAllowing
    ? options(new Set(codes), "warning")
    : !attribute
      ? [...devices, ...options(vocabulary.groups, "group")]
      : ["device", "name"].includes(attribute)
        ? devices
        : options(values ?? [], attribute);
  const quote = start.charAt(0);
  const closing = context.state.sliceDoc(context.pos, context.pos + 1) === quote ? "" : quote;
  return {
    from: context.pos - start.length + 1,
    options: found.map((option) => ({ ...option, apply: option.label + closing })),
    validFor: /^[^"']*$/,
  };
}

/** `codes` are those of the warnings on show. */
export function complete(
  context: CompletionContext,
  vocabulary: Vocabulary,
  codes: string[],
): CompletionResult | null {
  const before = context.state.sliceDoc(0, context.pos);
  const line = before.slice(before.lastIndexOf("\n") + 1);
  const [unclosed] =
    /["'#].*|\/\/.*/.exec(
      line.replace(/"[^"]*"|'[^']*'|(["'#].*|\/\/.*)/g, (_, rest?: string) => rest ?? " "),
    ) ?? [];
  if (unclosed)
    return /^["']/.test(unclosed) ? quoted(context, before, unclosed, vocabulary, codes) : null;

  const word = /[A-Za-z_]\w*$/.exec(line)?.[0] ?? "";
  const lead = before.slice(0, before.length - word.length);
  const isInWhere = /\bwhere\s*\((?:[^()]|\([^()]*\))*\(?[^()]*$/.test(
    lead.slice(-300).replace(/\bwhere\s*\((?:[^()]|\([^()]*\))*\)/g, ""),
  );
  const isNaming = /\b(intent|regex|p?spec|rel|rir)\s+$/.test(lead.slice(-20));
  if (
    isNaming ||
    /\d/.test(lead.slice(-1)) ||
    (!word && !context.explicit && !(isInWhere && lead.endsWith("(")))
  )
    return null;
  // A word that is already whole offers nothing, so that Enter after it starts a new line.
  const result = (found: Completion[]) =>
    found.some(({ label, apply }) => label === word && !apply)
      ? null
      : { from: lead.length, options: found };
  if (isInWhere)
    return result([
      ...options(
        new Set([...vocabulary.attributes.map(({ name }) => name), "device", "vrf", "interface"]),
        "attribute",
        1,
      ),
      ...options(GUARD_OPERATORS, ""),
    ]);
  if (/\bgranularity\s+$/.test(lead.slice(-20))) return result(options(GRANULARITIES, ""));
  if (/\bprotocol\s*([=!]=|in\s*\([^()]*)\s*$/.test(lead.slice(-200)))
    return result(options(PROTOCOLS, "protocol"));
  const place = contextOf(lead);
  const ofIntent = place.statement === "intent" ? inIntent(place) : undefined;
  if (ofIntent) return result(ofIntent);
  if (/:\s*$/.test(lead.slice(-20))) return result(options(MODIFIERS, "modifier"));
  const definitions = [...before.matchAll(/\b(intent|regex|p?spec|rel|rir)\s+(\w+)\s*:=/g)].flatMap(
    ([, kind = "", name = ""]) => options([name], kind, 1),
  );
  const locations = options([...vocabulary.devices, ...vocabulary.groups], "location", -1).map(
    (option) => ({ ...option, apply: `"${option.label}"` }),
  );
  return result([
    ...definitions,
    ...options([...STATEMENTS, ...CONNECTIVES, ...BUILT_INS, "drop"], ""),
    ...(place.statement === "pspec" ? fields(0) : []),
    ...options(place.statement === "rir" ? FUNCTIONS : [], ""),
    ...options(place.statement === "check" ? ["allowing"] : [], ""),
    ...locations,
  ]);
}
