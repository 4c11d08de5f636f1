/** Why a class has its status, as in the paper's Table 1. Each path and ingress lights up the graph. */

import { html, nothing, type TemplateResult } from "lit";
import type { ClassDetail } from "../engine/protocol.ts";
import type { Comparison, Mark, PathSet, Reason } from "../engine/report.ts";
import type { Spotlight } from "../graph/lighting.ts";
import type { GraphView } from "../graph/view.ts";
import { counted, exact, number, pathCount, sentence, trafficKey } from "../words.ts";
import { prose } from "./prose.ts";

const LISTED_KEYS = 200;
const LISTED_MARKS = 20;
const LISTED_INGRESSES = 12;
type Part = TemplateResult | typeof nothing;

function highlightButton(
  graph: GraphView,
  spotlight: Spotlight,
  className: string,
  content: unknown,
): TemplateResult {
  const isOn = JSON.stringify(graph.spotlight) === JSON.stringify(spotlight);
  return html`<button class="mono ${className}" aria-pressed=${isOn} @click=${() => graph.light(isOn ? undefined : spotlight)}>${content}</button>`;
}

function paths(
  graph: GraphView,
  title: string,
  set: PathSet | undefined,
  tone = "",
  gloss = "",
): Part {
  if (!set) return nothing;
  const isWhole = set.count === String(set.paths.length);
  const hops = (path: string[]) =>
    path.map(
      (hop, i) =>
        html`${i > 0 ? html` <span class="muted">→</span> ` : nothing}<span class="hop">${hop}</span>`,
    );
  return html`<div class="paths">
    <p><b class=${tone}>${title}</b> ${pathCount(set)}<span class="muted">${gloss && `, ${gloss}`}${isWhole ? "" : ` (${set.paths.length} shown)`}</span></p>
    ${set.paths.map((path) => highlightButton(graph, { path }, "row", html`<span>${path.length > 0 ? hops(path) : "(no hops)"}</span>`))}
  </div>`;
}

const some = (set: PathSet | undefined): PathSet | undefined =>
  set?.count === "0" ? undefined : set;
const unlike = (set: PathSet | undefined, other: PathSet) =>
  JSON.stringify(set) === JSON.stringify(other) ? undefined : some(set);

function comparison(
  graph: GraphView,
  { text, holds, value, bound, ingress, missing, unexpected }: Comparison,
): TemplateResult {
  return html`<p>${ingress ? html`From <code>${ingress}</code>, ` : nothing}<code>${text}</code> is <b>${holds ? "true" : "false"}</b>${value ? `: it is ${exact(value)}` : ""}${bound ? `, against ${exact(bound)}` : ""}.</p>
    <div class="columns">${paths(graph, "Only on the left", some(missing), "missing")}${paths(graph, "Only on the right", some(unexpected), "unexpected")}</div>`;
}

/** `routes` follow the words of a message, and stand before its paths. */
function reason(graph: GraphView, each: Reason, routes: Part): TemplateResult {
  const { spec, missing, unexpected, comparisons, item, message } = each;
  if (message)
    return html`<h3>Breaks <code>${spec}: ${item}</code></h3>
      <p>${prose(message)}.</p>${routes}
      <div class="columns">
        ${paths(graph, "Lost", some(missing), "missing", "before the change")}
        ${paths(graph, "At fault", some(unexpected), "unexpected", "after the change")}
      </div>`;
  return html`<h3>Breaks <code>${spec}</code></h3>${routes}
    ${
      comparisons?.map((part) => comparison(graph, part)) ??
      html`<div class="columns">
        ${paths(graph, "Missing", some(missing), "missing", "expected afterwards")}
        ${paths(graph, "Unexpected", some(unexpected), "unexpected", "not allowed afterwards")}
      </div>
      <details><summary>All that <code>${spec}</code> expected and observed</summary><div class="columns">
        ${paths(graph, "Expected", each.expected)}${paths(graph, "Observed", each.observed)}
        ${paths(graph, "Behind the missing", unlike(each.fromBefore, missing), "", "before the change")}
        ${paths(graph, "Behind the unexpected", unlike(each.fromAfter, unexpected), "", "after the change")}
      </div></details>`
    }`;
}

const warnings = (notes: string[]): TemplateResult[] =>
  notes.map(
    (note) => html`<p class="note"><b class="inconclusive">⚠</b> ${prose(sentence(note))}</p>`,
  );

/** A mark that both sides have is said once. */
function marks(all: Mark[]): TemplateResult {
  const merged = new Map<string, Mark & { when: string }>();
  for (const each of all) {
    const key = JSON.stringify([each.node, each.mark]);
    const when = { before: "Before", after: "After" }[each.side];
    merged.set(key, { ...each, when: merged.has(key) ? "Before and after" : when });
  }
  return html`${[...merged.values()].slice(0, LISTED_MARKS).map(({ when, node, mark }) => html`<p>${when}: <code>${node}</code> ${mark}</p>`)}
    ${merged.size > LISTED_MARKS ? html`<p class="muted">More marks are on the nodes of the graph.</p>` : nothing}`;
}

/** For one snapshot alone, of which nothing is asked. */
export function lonePaths(
  graph: GraphView,
  { notes, before }: ClassDetail,
  routes: Part,
): TemplateResult {
  return html`${warnings(notes)}<div class="columns">${routes}${paths(graph, "In this snapshot", before)}</div>`;
}

export function reasons(graph: GraphView, detail: ClassDetail, routes: Part): TemplateResult {
  const { status, ingress, entered, notes, traffic, before, after, dispositions } = detail;
  return html`
    ${status === "failed" ? nothing : warnings(notes)}
    ${status === "passed" ? html`<p>${entered.length > 0 ? html`It meets <code>${entered.join(", ")}</code>.` : "None of its paths is in any zone, so nothing was asked of it."}</p>` : nothing}
    ${detail.reasons.length > 0 ? detail.reasons.map((each, i) => reason(graph, each, i === 0 ? routes : nothing)) : routes}
    ${
      ingress.length > 0
        ? html`<p class="wrap">Ingress at fault ${ingress.slice(0, LISTED_INGRESSES).map((name) => highlightButton(graph, { ingress: name }, "chip", name))}
          ${ingress.length > LISTED_INGRESSES ? `and ${number(ingress.length - LISTED_INGRESSES)} more` : nothing}</p>`
        : nothing
    }
    ${status === "failed" ? warnings(notes) : nothing}
    ${dispositions?.map(({ side, node, disposition }) => html`<p>${side === "before" ? "Before" : "After"}: <code>${disposition}</code> at <code>${node}</code></p>`)}
    ${marks(detail.marks ?? [])}
    ${
      status === "undecided"
        ? nothing
        : html`<details ?open=${status !== "failed"}><summary>Before: ${pathCount(before)}. After: ${pathCount(after)}</summary>
          <div class="columns">${paths(graph, "Before", before)}${paths(graph, "After", after)}</div></details>`
    }
    ${
      traffic.length > 1
        ? html`<details><summary>${counted(traffic.length, "traffic key")}</summary>
          <p class="mono">${traffic.slice(0, LISTED_KEYS).map(trafficKey).join(", ")}${traffic.length > LISTED_KEYS ? ", …" : ""}</p></details>`
        : nothing
    }`;
}
