/** The Export dialog. The engine writes the reports, just as it does for the command. */

import { html } from "lit";
import type { ReportFormat } from "../engine/report.ts";
import type { GraphView } from "../graph/view.ts";
import type { Workbench } from "../model/workbench.ts";
import type { Dialog } from "./dialog.ts";

const FORMATS: [format: ReportFormat, label: string, file: string, type: string, use: string][] = [
  ["markdown", "Markdown", "rela-report.md", "text/markdown", "for the change ticket"],
  [
    "csv",
    "CSV",
    "rela-report.csv",
    "text/csv",
    "a row for each violation, safe to open in a spreadsheet",
  ],
  ["json", "JSON", "rela-report.json", "application/json", "the whole report, for programs"],
];

export function openExport(dialog: Dialog, bench: Workbench, graph: GraphView): void {
  const report = async (format: ReportFormat, file: string, type: string) => {
    dialog.say("Writing the report…");
    try {
      // Blobs, which a browser may keep on disk, since a million violations take gigabytes.
      const pieces: Blob[] = [];
      for await (const text of bench.checker.results?.report(format) ?? []) {
        if (!dialog.isOpen) return;
        pieces.push(new Blob([text]));
      }
      if (pieces.length > 0) await dialog.deliver(file, new Blob(pieces, { type }));
    } catch (error) {
      dialog.say(`The report was not written. ${(error as Error).message}`);
    }
  };
  const picture = () => {
    const { file, index } = bench.triage.detail ?? {};
    const svg = graph.toSvg(`${file} #${index}`);
    if (svg) void dialog.deliver("rela-graph.svg", new Blob([svg], { type: "image/svg+xml" }));
    else dialog.say("There is no graph on show.");
  };
  const choice = (label: string, use: string, run: () => unknown, isReady: unknown) =>
    html`<button class="row" ?disabled=${!isReady} @click=${run}><b class="lead">${label}</b><span class="muted">${use}</span></button>`;
  dialog.open(
    "Export",
    () => html`<div>
    ${FORMATS.map(([format, label, file, type, use]) => choice(label, use, () => report(format, file, type), bench.checker.results))}
    ${choice("SVG", "the graph as it is now drawn", picture, bench.triage.detail)}</div>`,
  );
}
