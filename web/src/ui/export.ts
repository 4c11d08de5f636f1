/** The Export dialog. The engine writes the reports, just as it does for the command. */

import { html } from "lit";
import type { ClassDetail, Figure } from "../engine/protocol.ts";
import type { ReportFormat } from "../engine/report.ts";
import { still } from "../graph/still.ts";
import type { GraphView } from "../graph/view.ts";
import type { Workbench } from "../model/workbench.ts";
import { number, trafficKey } from "../words.ts";
import type { Dialog } from "./dialog.ts";

const FORMATS: [format: ReportFormat, label: string, file: string, type: string, use: string][] = [
  [
    "html",
    "HTML",
    "rela-report.html",
    "text/html",
    "for the change ticket, with graphs; prints well",
  ],
  ["markdown", "Markdown", "rela-report.md", "text/markdown", "the same without graphs"],
  [
    "csv",
    "CSV",
    "rela-report.csv",
    "text/csv",
    "a row for each violation, safe to open in a spreadsheet",
  ],
  ["json", "JSON", "rela-report.json", "application/json", "the whole report, for programs"],
];

/** The outcomes that get a graph in the HTML report. */
const DRAWN_OUTCOMES = 5;
const NAMED_KEYS = 2;

function flowName({ traffic, routes, file, index }: ClassDetail): string {
  const more =
    traffic.length > NAMED_KEYS ? ` and ${number(traffic.length - NAMED_KEYS)} more` : "";
  const keys = routes?.pieces || traffic.slice(0, NAMED_KEYS).map(trafficKey).join(", ") + more;
  return keys ? `Traffic to ${keys}` : `${file} #${index}`;
}

/** In the light theme, as the report is. `root` has the page's styles. */
async function figures({ checker }: Workbench, root: Node): Promise<Figure[]> {
  const { results, shown } = checker;
  if (!results || !shown) return [];
  const drawn: Figure[] = [];
  for (const { id, example, exception } of [...shown.outcomes, ...shown.excused].slice(
    0,
    DRAWN_OUTCOMES,
  )) {
    for (const place of exception ? [example, exception.example] : [example]) {
      const { rows } = await results.ask({ kind: "list", query: { place }, offset: 0, limit: 1 });
      if (!rows[0]) continue;
      const detail = await results.ask({ kind: "detail", at: rows[0].ref });
      const light = root.appendChild(
        Object.assign(document.createElement("div"), { className: "app" }),
      );
      const caption = flowName(detail);
      const svg = still(detail.graph, caption, light);
      light.remove();
      if (svg) drawn.push({ outcome: id, caption, svg });
    }
  }
  return drawn;
}

export function openExport(dialog: Dialog, bench: Workbench, graph: GraphView): void {
  const report = async (format: ReportFormat, file: string, type: string, root: Node) => {
    dialog.say("Writing the report…");
    try {
      // Blobs, which a browser may keep on disk, since a million violations take gigabytes.
      const pieces: Blob[] = [];
      const drawn = format === "html" ? await figures(bench, root) : [];
      for await (const text of bench.checker.results?.report(format, drawn) ?? []) {
        if (!dialog.isOpen) return;
        pieces.push(new Blob([text]));
      }
      if (pieces.length > 0) await dialog.deliver(file, new Blob(pieces, { type }));
    } catch (error) {
      dialog.say(`The report was not written. ${(error as Error).message}`);
    }
  };
  const picture = () => {
    const { detail } = bench.triage;
    const svg = detail && graph.toSvg(flowName(detail));
    if (svg) void dialog.deliver("rela-graph.svg", new Blob([svg], { type: "image/svg+xml" }));
    else dialog.say("There is no graph on show.");
  };
  const choice = (label: string, use: string, run: (event: Event) => unknown, isReady: unknown) =>
    html`<button class="row" ?disabled=${!isReady} @click=${run}><b class="lead">${label}</b><span class="muted">${use}</span></button>`;
  dialog.open(
    "Export",
    () => html`<div>
    ${FORMATS.map(([format, label, file, type, use]) => choice(label, use, (event) => report(format, file, type, (event.target as Node).getRootNode()), bench.checker.results))}
    ${choice("SVG", "the graph as it is now drawn", picture, bench.triage.detail)}</div>`,
  );
}
