/** The files in use: what each was taken for, the sides of snapshots, and how locations are seen. */

import { html, nothing, type TemplateResult } from "lit";
import type { Granularity } from "../engine/report.ts";
import { type Input, isPaths } from "../engine/types.ts";
import { isSnapshot, swapped, withSide } from "../model/intake.ts";
import { isCapture, type Lot, lots, withLotSide } from "../model/lots.ts";
import type { Workbench } from "../model/workbench.ts";
import { GRANULARITIES } from "../share/workspace.ts";
import { bytes, counted, gave, sentence } from "../words.ts";
import { checkbox, select, sideChoice } from "./controls.ts";
import type { Dialog } from "./dialog.ts";
import { picked } from "./files.ts";
import { prose } from "./prose.ts";
import { capturesOf, lotFacts, openUnderstood } from "./understood.ts";

/** Of the plain change files, and of those that could not be read. */
const LISTED = 8;

interface DataContext {
  bench: Workbench;
  dialog: Dialog;
  isReadOnly: boolean;
}

function removal({ bench, isReadOnly }: DataContext, name: string, gone: Input[]): unknown {
  const remove = () => {
    const own = new Set(gone);
    void bench.replaceInputs(bench.inputs.filter((input) => !own.has(input)));
  };
  return isReadOnly
    ? nothing
    : html`<button class="quiet" aria-label="Remove ${name}" @click=${remove}>✕</button>`;
}

function lotEntry(context: DataContext, lot: Lot): TemplateResult {
  const { bench, isReadOnly } = context;
  const name = lot.folder ? `${lot.folder}/` : counted(lot.inputs.length, "file");
  const facts = lotFacts(lot, capturesOf(bench.checker.shown));
  return html`<li class="file">
    <span class="grow clip mono" title=${name}>${name.replace(/.*\/(?=.)/, "")}</span><span class="facts muted">${facts}</span>
    ${sideChoice(name, lot.side, (side) => bench.setInputs(withLotSide(bench.inputs, lot, side)), isReadOnly)}${removal(context, name, lot.inputs)}
  </li>`;
}

function entry(context: DataContext, input: Input): TemplateResult {
  const { bench, isReadOnly } = context;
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
  return html`<li>
    <p class="file">
      <span class="grow clip mono" title=${name}>${name}</span>
      <span class="clip ${problem ? "fail" : "muted"}" title="${facts}, ${bytes(size)}">${facts}</span>
      ${isSnapshot(input) ? sideChoice(name, side, (chosen) => bench.setInputs(withSide(bench.inputs, input, chosen)), isReadOnly) : nothing}
      ${removal(context, name, [input])}
    </p>
    ${problem ? html`<p class="note fail">${prose(sentence(problem))} ${canDeclare ? html`<button @click=${declare}>Use as locations</button>` : nothing}</p>` : nothing}
  </li>`;
}

export function picker(
  label: string,
  kind: "open" | "folder" | "add",
  bench: Workbench,
): TemplateResult {
  const load = (event: Event) => {
    const files = picked(event.target as HTMLInputElement);
    if (files.length > 0) void bench.load(files, kind === "add" ? "added" : "dropped");
  };
  return html`<label class="button">${label}<input class="unseen" type="file" multiple ?webkitdirectory=${kind === "folder"} @change=${load} /></label>`;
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
    ${checkbox("Strict: no pass with warnings", strict ?? false, (value) => bench.edit({ strict: value || undefined }), isReadOnly)}
  </div>`;
}

export function dataPane(context: DataContext, paste: () => void): TemplateResult {
  const { bench, dialog, isReadOnly } = context;
  const { inputs } = bench;
  const beyondListed = (role: Input["role"]) =>
    inputs.filter((input) => input.role === role).slice(LISTED);
  const changes = beyondListed("change");
  const unread = beyondListed("unreadable");
  const unlisted = new Set([...changes, ...unread]);
  const size = changes.reduce((sum, input) => sum + input.size, 0);
  const captures = lots(inputs);
  const isOwn = inputs.length > 0 && !bench.example;
  const canSwap = inputs.some(({ side }) => side) && !isReadOnly;
  return html`
    <div class="bar"><h2>Data</h2><span class="grow"></span>
      ${isReadOnly ? nothing : html`${picker("Open files", "open", bench)}${picker("Folder", "folder", bench)}<button @click=${paste}>Paste</button>`}
      ${isOwn && !isReadOnly ? picker("Add", "add", bench) : nothing}
    </div>
    <div class="scroll" role="group" aria-label="Files" tabindex=${isReadOnly ? 0 : nothing}>
      <ul>
        ${captures.map((lot) => lotEntry(context, lot))}
        ${inputs.filter((input) => !isCapture(input) && !unlisted.has(input)).map((input) => entry(context, input))}
        ${changes.length > 0 ? html`<li class="note muted">and ${counted(changes.length, "more change file")}, ${bytes(size)}</li>` : nothing}
        ${unread.length > 0 ? html`<li class="file"><span class="grow fail">and ${counted(unread.length, "more file")} not read</span>${removal(context, "the further unread files", unread)}</li>` : nothing}
      </ul>
      <p class="wrap file-actions">
        ${captures.length > 0 ? html`<button class="link" @click=${() => openUnderstood(dialog, bench, isReadOnly)}>What was understood</button>` : nothing}
        <span class="grow"></span>
        ${canSwap ? html`<button class="link" @click=${() => bench.setInputs(swapped(inputs))}>Swap sides</button>` : nothing}
        ${isOwn && !isReadOnly ? html`<button class="link" @click=${() => bench.replaceInputs([])}>Clear</button>` : nothing}
      </p>
      ${isReadOnly || isOwn ? nothing : html`<p class="drop-hint"><b>Drop your files here.</b> Nothing is uploaded.</p>`}
    </div>
    ${settings(bench, isReadOnly)}`;
}
