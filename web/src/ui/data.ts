/** The files in use: what each was taken for, the sides of snapshots, and how locations are seen. */

import { html, nothing, type TemplateResult } from "lit";
import type { Granularity } from "../engine/report.ts";
import { type Input, isPaths } from "../engine/types.ts";
import { isSnapshot, swapped, withSide } from "../model/intake.ts";
import type { Workbench } from "../model/workbench.ts";
import { GRANULARITIES } from "../share/workspace.ts";
import { bytes, counted, gave, sentence } from "../words.ts";
import { checkbox, select } from "./controls.ts";
import { picked } from "./files.ts";

/** Of the plain change files. Any file that needs a look is always listed. */
const LISTED = 8;

function sides(bench: Workbench, input: Input, isReadOnly: boolean): TemplateResult {
  const option = (side: "before" | "after") =>
    html`<button class="toggle" aria-pressed=${input.side === side} ?disabled=${isReadOnly} @click=${() => bench.setInputs(withSide(bench.inputs, input, side))}>${side}</button>`;
  return html`<span class="cluster" role="group" aria-label="Side of ${input.name}">${option("before")}${option("after")}</span>`;
}

function entry(bench: Workbench, input: Input, isReadOnly: boolean): TemplateResult {
  const { name, format, size, side } = input;
  const { files = [], errors = [] } = bench.checker.shown ?? {};
  const use = files.find((each) => each.file === name && (each.side ?? null) === side);
  const problem =
    input.problem ??
    (isPaths(input) ? undefined : errors.find(({ file }) => file === name)?.message);
  const facts = [format, !input.problem && ((use && gave(use)) || bytes(size))]
    .filter(Boolean)
    .join(", ");
  const declare = () =>
    bench.setInputs(
      bench.inputs.map((other) => (other === input ? { ...input, isDeclared: true } : other)),
    );
  const canDeclare = problem && input.role === "locations" && !input.isDeclared && !isReadOnly;
  const remove = () => bench.setInputs(bench.inputs.filter((other) => other !== input));
  return html`<li>
    <p class="file">
      <span class="grow clip mono" title=${name}>${name}</span>
      <span class="clip ${problem ? "fail" : "muted"}" title="${facts}, ${bytes(size)}">${facts}</span>
      ${isSnapshot(input) ? sides(bench, input, isReadOnly) : nothing}
      ${isReadOnly ? nothing : html`<button class="quiet" aria-label="Remove ${name}" @click=${remove}>✕</button>`}
    </p>
    ${problem ? html`<p class="note fail">${sentence(problem)} ${canDeclare ? html`<button @click=${declare}>Use as locations</button>` : nothing}</p>` : nothing}
  </li>`;
}

function picker(label: string, kind: "open" | "folder" | "add", bench: Workbench): TemplateResult {
  const load = (event: Event) => {
    const files = picked(event.target as HTMLInputElement);
    if (files.length > 0) void bench.load(files, kind === "add" ? "added" : "dropped");
  };
  return html`<label class="button ${kind === "open" ? "primary" : ""}">${label}<input class="unseen" type="file" multiple ?webkitdirectory=${kind === "folder"} @change=${load} /></label>`;
}

function settings(bench: Workbench, isReadOnly: boolean): TemplateResult {
  const { granularity, groupBy, strict } = bench.settings;
  const columns = new Set([
    ...bench.checker.vocabulary.attributes.map(({ name }) => name),
    groupBy ?? "group",
  ]);
  const stated = granularity ? undefined : bench.checker.shown?.granularity;
  const levels = [
    ["", stated ? `auto (${stated})` : "auto"] as const,
    ...GRANULARITIES.map((level) => [level, level] as const),
  ];
  columns.delete("group");
  const groupings = [["", "group"] as const, ...[...columns].map((name) => [name, name] as const)];
  return html`<div class="bar plain">
    <label class="choice">Granularity ${select("Granularity", granularity ?? "", levels, (value) => bench.edit({ granularity: (value || undefined) as Granularity | undefined }), isReadOnly)}</label>
    ${columns.size > 0 ? html`<label class="choice">Group by ${select("Group by", groupBy ?? "", groupings, (value) => bench.edit({ groupBy: value || undefined }), isReadOnly)}</label>` : nothing}
    <span title="A pass with warnings becomes inconclusive">${checkbox("Strict", strict ?? false, (value) => bench.edit({ strict: value || undefined }), isReadOnly)}</span>
  </div>`;
}

export function dataPane(bench: Workbench, isReadOnly: boolean): TemplateResult {
  const { inputs } = bench;
  const unlisted = new Set(inputs.filter((input) => input.role === "change").slice(LISTED));
  const size = [...unlisted].reduce((sum, input) => sum + input.size, 0);
  return html`
    <div class="bar"><h2>Data</h2><span class="grow"></span>
      ${inputs.some(({ side }) => side) && !isReadOnly ? html`<button @click=${() => bench.setInputs(swapped(inputs))}>Swap sides</button>` : nothing}
      ${isReadOnly ? nothing : html`${picker("Open files", "open", bench)}${picker("Folder", "folder", bench)}`}
      ${isReadOnly || inputs.length === 0 || bench.example ? nothing : html`${picker("Add", "add", bench)}<button @click=${() => bench.setInputs([])}>Clear</button>`}
    </div>
    <div class="scroll" role="group" aria-label="Files" tabindex=${isReadOnly ? 0 : nothing}>
      <ul>
        ${inputs.filter((input) => !unlisted.has(input)).map((input) => entry(bench, input, isReadOnly))}
        ${unlisted.size > 0 ? html`<li class="note muted">and ${counted(unlisted.size, "more change file")}, ${bytes(size)}</li>` : nothing}
      </ul>
      ${
        isReadOnly || (inputs.length > 0 && !bench.example)
          ? nothing
          : html`<p class="drop-hint"><b>Drop your files here.</b> Nothing is uploaded.<br />
            <span class="muted">Change files, snapshots, Batfish, SuzieQ, path lists; locations as JSON, CSV or NetBox; zip or gzip.</span></p>`
      }
    </div>
    ${settings(bench, isReadOnly)}`;
}
