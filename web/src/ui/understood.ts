/** What was made of the routers' captures, and the place to correct a side or a device's name. */

import { html, nothing, type TemplateResult } from "lit";
import type { CaptureSummary, Doubt, LinkEnd, Side, Summary } from "../engine/report.ts";
import type { Input } from "../engine/types.ts";
import { isCapture, type Lot, lots } from "../model/lots.ts";
import type { Workbench } from "../model/workbench.ts";
import { counted, number, sentence } from "../words.ts";
import { sideChoice } from "./controls.ts";
import type { Dialog } from "./dialog.ts";
import { prose } from "./prose.ts";

const LISTED = 40;
const LISTED_NAMES = 8;

const DOUBTS: Record<Doubt, string> = {
  "link-local": "link-local, and maybe a captured device",
  "shared-subnet": "on a subnet with a device whose address is unknown",
  "no-addresses": "maybe a device whose addresses were not captured",
  ambiguous: "several devices could be meant",
  unresolved: "the table does not lead to it",
  "missing-vrf": "in a VRF that was not captured",
  "hidden-tunnel": "the tunnel’s far end is not shown",
};

type Captures = (input: Input) => CaptureSummary | undefined;

/** What each file gave. One snapshot alone is read as if from before, whatever its side. */
export function capturesOf(summary: Summary | undefined): Captures {
  const byPlace = new Map<string, CaptureSummary | undefined>();
  for (const { file, side, capture } of summary?.files ?? [])
    byPlace.set(`${side ?? null} ${file}`, capture);
  return ({ name, side }) => byPlace.get(`${side} ${name}`) ?? byPlace.get(`before ${name}`);
}

const devicesOf = (lot: Lot, captures: Captures): Set<string> =>
  new Set(lot.inputs.flatMap((input) => captures(input)?.devices ?? []));

/** As in "7 devices, 215 routes, FRR". */
export function lotFacts(lot: Lot, captures: Captures): string {
  const read = lot.inputs.flatMap((input) => captures(input) ?? []);
  const routes = read.reduce((sum, each) => sum + each.routes, 0);
  if (routes === 0) return counted(lot.inputs.length, "capture");
  const dialects = new Set(read.map(({ dialect }) => dialect).filter(Boolean));
  const devices = counted(devicesOf(lot, captures).size, "device");
  return [devices, counted(routes, "route"), ...dialects].join(", ");
}

function sides(inputs: readonly Input[], captures: Captures): TemplateResult[] {
  const all = lots(inputs);
  return all.map((lot) => {
    const other = lot.side && all.find(({ side }) => side && side !== lot.side);
    const there = other && devicesOf(other, captures);
    const alone = there ? [...devicesOf(lot, captures)].filter((name) => !there.has(name)) : [];
    const names =
      alone.slice(0, LISTED_NAMES).join(", ") + (alone.length > LISTED_NAMES ? ", …" : "");
    return html`<li><b>${{ before: "Before", after: "After" }[lot.side as Side] ?? "No side"}:</b> ${lotFacts(lot, captures)}.
      ${alone.length > 0 ? html`<span class="inconclusive">⚠ Only on this side: ${names}.</span>` : nothing}</li>`;
  });
}

interface Row {
  /** What the filter looks in. */
  words: string;
  cells(): unknown[];
}

function table(title: string, heads: string[], all: Row[], filter: string): TemplateResult {
  const rows = all.filter(({ words }) => words.toLowerCase().includes(filter));
  const more = rows.length - LISTED;
  return html`<details open><summary><b>${title}</b> (${filter && `${number(rows.length)} of `}${number(all.length)})</summary>
    ${
      rows.length > 0
        ? html`<div class="sheet-table" role="group" aria-label=${title} tabindex="0"><table>
          <thead><tr>${heads.map((head) => html`<th>${head}</th>`)}</tr></thead>
          <tbody>${rows.slice(0, LISTED).map((row) => html`<tr>${row.cells().map((cell) => html`<td>${cell}</td>`)}</tr>`)}</tbody></table></div>`
        : nothing
    }
    ${more > 0 ? html`<p class="muted">And ${number(more)} more. The filter finds them.</p>` : nothing}</details>`;
}

function fileRows(bench: Workbench, summary: Summary | undefined, isReadOnly: boolean): Row[] {
  const captures = capturesOf(summary);
  const problems = new Map(summary?.errors.map(({ file, message }) => [file, message]));
  const hasProblem = ({ name }: Input) => Number(problems.has(name));
  const files = bench.inputs.filter(isCapture).sort((a, b) => hasProblem(b) - hasProblem(a));
  return files.map((input) => {
    const { devices = [], dialect = "", routes = 0, passedOver = [] } = captures(input) ?? {};
    const correct = (change: Partial<Input>) =>
      bench.setInputs(
        bench.inputs.map((other) => (other === input ? { ...input, ...change } : other)),
      );
    const rename = (event: Event) =>
      correct({ device: (event.target as HTMLInputElement).value.trim() || null });
    const remove = () => bench.replaceInputs(bench.inputs.filter((other) => other !== input));
    const problem = problems.get(input.name);
    const cells = () => [
      html`<span class="mono">${input.name}</span>
        ${problem ? html`<p class="fail">${prose(sentence(problem))}</p>` : nothing}
        ${passedOver.length > 0 ? html`<p class="muted">Passed over: ${passedOver.join("; ")}</p>` : nothing}`,
      devices.length > 1 || isReadOnly
        ? devices.slice(0, LISTED_NAMES).join(", ") +
          (devices.length > LISTED_NAMES ? ` and ${devices.length - LISTED_NAMES} more` : "")
        : html`<input type="text" class="mono" aria-label="Device of ${input.name}" .value=${input.device ?? devices[0] ?? ""} @change=${rename} />`,
      sideChoice(input.name, input.side, (side) => correct({ side }), isReadOnly),
      dialect,
      number(routes),
      isReadOnly
        ? nothing
        : html`<button class="quiet" aria-label="Remove ${input.name}" @click=${remove}>✕</button>`,
    ];
    return { words: `${input.name} ${devices.join(" ")} ${dialect} ${problem ?? ""}`, cells };
  });
}

const end = ({ node, interface: port }: LinkEnd): string => (port ? `${node} ${port}` : node);
const plainRow = (...cells: string[]): Row => ({ words: cells.join(" "), cells: () => cells });

export function openUnderstood(dialog: Dialog, bench: Workbench, isReadOnly: boolean): void {
  let filter = "";
  let summary: Summary | undefined;
  const narrow = (event: Event) => {
    filter = (event.target as HTMLInputElement).value;
    dialog.changed();
  };
  const body = () => {
    // The last reading stays while a correction is being checked.
    summary = bench.checker.shown ?? summary;
    const { links = [], unknownNextHops = [], note } = summary?.tables ?? {};
    const when = (on: Side[]) =>
      bench.checker.look ? "" : on.length > 1 ? "both" : `${on[0]} only`;
    const linkRows = links.map(({ from, to, sides: on }) => plainRow(end(from), end(to), when(on)));
    const hopRows = unknownNextHops
      .toSorted((a, b) => Number(b.doubt !== null) - Number(a.doubt !== null))
      .map((hop) =>
        plainRow(
          end(hop),
          hop.address ?? hop.hop,
          hop.doubt ? `⚠ ${DOUBTS[hop.doubt]}` : "no captured device has it",
          when(hop.sides),
        ),
      );
    const wanted = filter.trim().toLowerCase();
    return html`<ul>${sides(bench.inputs, capturesOf(summary))}</ul>
      ${note ? html`<p class="muted">${sentence(note)}</p>` : nothing}
      <input type="search" placeholder="Device, file, interface or address" aria-label="Filter what was understood" .value=${filter} @input=${narrow} />
      ${table("Captures", ["File", "Device", "Side", "Format", "Routes", isReadOnly ? "" : "Remove"], fileRows(bench, summary, isReadOnly), wanted)}
      ${table("Next hops that were not followed", ["At", "Next hop", "Why", "Sides"], hopRows, wanted)}
      ${table("Links that were worked out", ["From", "To", "Sides"], linkRows, wanted)}`;
  };
  dialog.open("What was understood", body, true);
}
