/** The menu of a device or a link in the graph. Each choice writes one item into the intent. */

import { html, nothing, type TemplateResult } from "lit";
import type { ClassDetail, GraphLink, GraphNode } from "../engine/protocol.ts";
import { editWithUndo } from "../model/expect.ts";
import { quoted, withItem } from "../model/intent-edit.ts";
import type { Workbench } from "../model/workbench.ts";

const MAX_PREFIXES = 8;

function write(bench: Workbench, item: string): void {
  editWithUndo(bench, withItem(bench.settings.spec, item), `The intent now has \`${item}\`.`);
}

/** `via` for all traffic is seldom meant, so it is for the destinations of the class on show. */
function guard({ traffic }: ClassDetail): string {
  // The pieces of a default route are many, and go by the route's name.
  const pieces = traffic.map(({ dstIp }) => dstIp);
  const field = pieces.length > MAX_PREFIXES && traffic[0]?.route ? "route" : "dstPrefix";
  const values = [...new Set(field === "route" ? traffic.map(({ route }) => route) : pieces)];
  if (values.length === 0 || values.includes(undefined)) return "";
  return ` for (${field} ${values.length > 1 ? `in (${values.join(", ")})` : `== ${values[0]}`})`;
}

const deviceOf = ({ id }: GraphNode): string => id.split("|")[0] ?? id;

function renaming(bench: Workbench, { graph }: ClassDetail, node: GraphNode): TemplateResult {
  const isNew = !node.present.before;
  const side = isNew ? "after" : "before";
  const twin = graph.nodes.find(({ present, drop }) => !present[side] && !drop);
  // Not a form, which a sandboxed frame may not submit.
  const rename = (event: Event) => {
    const typed = (event.target as Element).parentElement?.querySelector("input")?.value.trim();
    const own = quoted(deviceOf(node));
    const other = typed && quoted(typed);
    if (other) write(bench, isNew ? `rename(${other}, ${own})` : `rename(${own}, ${other})`);
  };
  const label = isNew ? "Its old name" : "Its new name";
  return html`<p class="wrap"><input type="text" aria-label=${label} placeholder=${label} .value=${twin ? deviceOf(twin) : ""}
      @keydown=${(event: KeyboardEvent) => event.key === "Enter" && rename(event)} /><button @click=${rename}>Rename</button></p>`;
}

export function menu(
  bench: Workbench,
  detail: ClassDetail,
  item: GraphNode | GraphLink,
): TemplateResult | typeof nothing {
  const ends = "id" in item ? [item.id] : [item.from, item.to];
  const names = ends.map(quoted);
  const isDrop = detail.graph.nodes.some(({ id, drop }) => drop && ends.includes(id));
  if (isDrop || names.includes(undefined)) return nothing;
  const choice = (label: string, text: string, meaning: string) =>
    html`<button title=${meaning} @click=${() => write(bench, text)}>${label}</button>`;
  return html`<div class="menu" role="group" aria-label="Add to the intent">
    <p class="wrap"><span class="muted">Intend to</span>
      ${choice("Drain", `drain(${names.join(", ")})`, "No path may go through it after the change")}
      ${choice("Add", `add(${names.join(", ")})`, "New paths go through it")}
      ${choice("Go via", `via(${names.join(" ")})${guard(detail)}`, "This traffic must be delivered through it")}</p>
    ${"id" in item ? renaming(bench, detail, item) : nothing}
  </div>`;
}
