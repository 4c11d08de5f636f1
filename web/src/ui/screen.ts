/** Puts the panes together. The page and the widget differ only in their header and their styles. */

import { html, nothing, type TemplateResult } from "lit";
import type { Span } from "../engine/report.ts";
import { GraphView } from "../graph/view.ts";
import type { Workbench } from "../model/workbench.ts";
import { number, trafficKey } from "../words.ts";
import { classList, STATUS_MARKS } from "./classes.ts";
import { dataPane } from "./data.ts";
import { Dialog } from "./dialog.ts";
import { openExport } from "./export.ts";
import { dropped } from "./files.ts";
import { findings } from "./findings.ts";
import { openExamples, openHelp, story } from "./guide.ts";
import { reasons } from "./reasons.ts";
import { Sharing } from "./sharing.ts";
import { Sources } from "./sources.ts";
import { splitter } from "./splitter.ts";
import { verdict } from "./verdict.ts";

export interface Appearance {
  isPage: boolean;
  isReadOnly: boolean;
  theme: string;
  setTheme(theme: "light" | "dark"): void;
}

export class Screen {
  readonly #dialog: Dialog;
  readonly #sources: Sources;
  readonly #graph: GraphView;
  #isDraggedOver = false;
  #isEnlarged = false;
  #shownRow: unknown;

  constructor(
    private readonly bench: Workbench,
    private readonly root: () => ShadowRoot,
    private readonly changed: () => void,
  ) {
    this.#dialog = new Dialog(changed);
    this.#sources = new Sources(bench, root, changed);
    // Wherever there is a page to scroll, the wheel is for that.
    this.#graph = new GraphView(changed, () => {
      const page = root().querySelector(".app.page");
      return page !== null && page.scrollHeight <= page.clientHeight;
    });
  }

  /** `j` and `k` step through the classes, unless they are being typed. */
  press(event: KeyboardEvent): void {
    const step = { j: 1, k: -1 }[event.key];
    const isTyping = (event.composedPath()[0] as Element).closest?.(
      "input, textarea, select, .cm-editor, dialog",
    );
    if (step && !isTyping && !event.ctrlKey && !event.metaKey && !event.altKey)
      this.bench.triage.step(step);
  }

  /** To be called after each render. */
  settle(): void {
    this.#dialog.settle();
    const row = this.root().querySelector<HTMLElement>("[role=option][aria-selected=true]");
    const list = row?.parentElement;
    if (!row || !list || this.#shownRow === this.bench.triage.chosen) return;
    this.#shownRow = this.bench.triage.chosen;
    // Not `scrollIntoView`, which would move the page around a widget too.
    list.scrollTop = Math.max(
      row.offsetTop + row.offsetHeight - list.clientHeight,
      Math.min(list.scrollTop, row.offsetTop),
    );
  }

  render(look: Appearance): TemplateResult {
    const { bench } = this;
    const { state } = bench.checker;
    const showError = () =>
      state.status === "refused" &&
      state.diagnostic.span &&
      this.#sources.showSpan(state.diagnostic.span);
    const drag = (event: DragEvent) => this.#drag(event, look.isReadOnly);
    return html`<div class="app ${look.isPage ? "page" : "compact"} ${this.#isDraggedOver ? "dragged" : ""}" data-theme=${look.theme} lang="en"
        @dragover=${drag} @dragleave=${drag} @drop=${drag}>
      <div class="frame">
        ${this.#header(look)}${story(bench)}${this.#notice()}
        <div class="main">
          ${verdict(bench, showError)}
          <div class="author">
            <div class="pane sources">${this.#sources.render(look.isReadOnly)}</div>
            ${splitter("Height of the editor", false, 70)}
            <div class="pane data">${dataPane(bench, look.isReadOnly)}</div>
          </div>
          ${splitter("Width of the editor", true, 32)}
          ${this.#results(look)}
        </div>
      </div>
      ${this.#dialog.render()}
    </div>`;
  }

  #drag(event: DragEvent, isReadOnly: boolean): void {
    const transfer = event.dataTransfer;
    if (!transfer?.types.includes("Files")) return;
    // Left to the browser, a drop would open the file in place of the page.
    event.preventDefault();
    event.stopPropagation();
    transfer.dropEffect = isReadOnly ? "none" : "copy";
    if (event.type === "drop" && !isReadOnly) void this.bench.load(dropped(transfer), "dropped");
    this.#isDraggedOver = event.type === "dragover" && !isReadOnly;
    this.changed();
  }

  #header({ isPage, theme, setTheme }: Appearance): TemplateResult {
    const [dialog, { bench }] = [this.#dialog, this];
    const flipTheme = () => setTheme(theme === "dark" ? "light" : "dark");
    const exporter = html`<button ?disabled=${!bench.checker.results} @click=${() => openExport(dialog, bench, this.#graph)}>Export</button>`;
    const help = html`<button @click=${() => openHelp(dialog)}>Help</button>`;
    if (!isPage)
      return html`<div class="top"><b class="brand">Rela</b><span class="grow clip muted">Checked in your browser. Nothing is uploaded.</span>${exporter}${help}</div>`;
    return html`<div class="top">
      <h1 class="brand">Rela</h1><span class="grow clip muted">Write what a network change should do. Rela proves it, or shows the flows that break it.</span>
      <button @click=${() => openExamples(dialog, bench)}>Examples</button>${exporter}
      <button @click=${() => new Sharing(dialog, bench).share()}>Share</button>
      <button @click=${() => new Sharing(dialog, bench).embed()}>Embed</button>${help}
      <button aria-label="Switch between the light and dark theme" title="Light or dark" @click=${flipTheme}>◐</button>
    </div>`;
  }

  #notice(): TemplateResult | typeof nothing {
    const { notice } = this.bench;
    if (!notice) return nothing;
    return html`<div class="notice ${notice.isError ? "error" : ""}" role="alert"><span>${notice.text}</span>
      ${notice.action ? html`<button class="link" @click=${notice.action.run}>${notice.action.label}</button>` : nothing}
      <span class="grow"></span><button class="quiet" aria-label="Dismiss" @click=${() => this.bench.tell(undefined)}>✕</button></div>`;
  }

  #results({ isReadOnly }: Appearance): TemplateResult {
    const { bench } = this;
    const { shown, state } = bench.checker;
    if (!shown) {
      const text = {
        empty: isReadOnly
          ? "No paths were given."
          : "Drop a change file here, or two snapshots, with a file of locations if the spec uses groups.",
        running: "The causes, the flow classes and their graphs will appear here.",
      }[state.status as string];
      return html`<div class="results vacant"><p class="placeholder">${text ?? "There is no result. The line above says why."}</p></div>`;
    }
    const context = { bench, isReadOnly, showSpan: (span: Span) => this.#sources.showSpan(span) };
    return html`<div class="results ${this.#isEnlarged ? "enlarged" : ""} ${state.status === "done" ? "" : "outdated"}" ?inert=${state.status === "refused"}>
      <div class="triage">
        <div class="pane causes"><div class="bar"><h2>${shown.causeCount > 0 ? "Causes and coverage" : "Coverage"}</h2></div>
          <div class="scroll">${findings(context, shown)}</div></div>
        ${splitter("Width of the causes", true, 50)}
        <div class="pane classes">${classList(bench.triage, shown)}</div>
      </div>
      ${splitter("Height of the lists", false, 27)}
      ${this.#detail()}
    </div>`;
  }

  #detail(): TemplateResult {
    const { triage } = this.bench;
    const { detail, position, page } = triage;
    if (!detail)
      return html`<div class="detail vacant"><p class="placeholder">Choose a flow class to see its paths.</p></div>`;
    this.#graph.show(detail.graph);
    const [sign, tone] = STATUS_MARKS[detail.status];
    const [key, ...otherKeys] = detail.traffic;
    const enlarge = () => {
      this.#isEnlarged = !this.#isEnlarged;
      this.changed();
    };
    return html`<div class="detail">
      <div class="pane picture">
        <div class="bar title"><h2 class=${tone}>${sign} ${detail.status}</h2>
          <span class="grow clip"><b class="mono">${key && trafficKey(key)}</b>
            <span class="muted">${otherKeys.length > 0 ? `and ${number(otherKeys.length)} more, ` : ""}${detail.file} #${detail.index}</span></span>
          <span class="muted">${number(position + 1)} of ${number(page.total)}</span>
          <span class="cluster">
            <button aria-label="Previous class" title="Previous class (k)" ?disabled=${position === 0} @click=${() => triage.step(-1)}>↑ <kbd>k</kbd></button>
            <button aria-label="Next class" title="Next class (j)" ?disabled=${position + 1 >= page.total} @click=${() => triage.step(1)}>↓ <kbd>j</kbd></button>
          </span></div>
        ${this.#graph.render(html`<button class="toggle" aria-pressed=${this.#isEnlarged} @click=${enlarge}>Enlarge</button>`)}
      </div>
      ${splitter("Height of the graph", false, 66)}
      <div class="pane why"><div class="scroll reasons" role="group" aria-label="Reasons" tabindex="0">${reasons(this.#graph, detail)}</div></div>
    </div>`;
  }
}
