/** Puts the panes together: tiled on the page, stacked in a widget, and partly behind tabs in a frame. */

import { html, nothing, type TemplateResult } from "lit";
import type { Span, Summary } from "../engine/report.ts";
import { GraphView } from "../graph/view.ts";
import { NO_CHANGE } from "../model/examples.ts";
import type { Trail } from "../model/trail.ts";
import type { Workbench } from "../model/workbench.ts";
import { ClassList } from "./classes.ts";
import { dataPane } from "./data.ts";
import { type DetailContext, picture, why } from "./detail.ts";
import { Dialog } from "./dialog.ts";
import { openExamples } from "./examples.ts";
import { openExport } from "./export.ts";
import { dropped } from "./files.ts";
import { findings } from "./findings.ts";
import { openHelp } from "./help.ts";
import { lookBanner, lookNotes } from "./look.ts";
import { draftButton } from "./outcomes.ts";
import { openRecent } from "./recent.ts";
import { Sharing } from "./sharing.ts";
import { Sources } from "./sources.ts";
import { splitter } from "./splitter.ts";
import { Start } from "./start.ts";
import { strips } from "./strips.ts";
import { tabList } from "./tabs.ts";
import { verdict } from "./verdict.ts";

export interface Appearance {
  layout: "page" | "compact" | "framed";
  isReadOnly: boolean;
  theme: string;
  setTheme(theme: "light" | "dark"): void;
}

export class Screen {
  /** Only the page has one. */
  trail: Trail | undefined;
  readonly #dialog: Dialog;
  readonly #sources: Sources;
  readonly #graph: GraphView;
  readonly #classes: ClassList;
  readonly #start: Start;
  #isDraggedOver = false;
  #isEnlarged = false;
  /** The pane below the graph, in a frame. */
  #tab = "";

  constructor(
    private readonly bench: Workbench,
    private readonly root: () => ShadowRoot,
    readonly changed: () => void,
  ) {
    this.#dialog = new Dialog(changed);
    // Wherever there is a page to scroll, the wheel is for that.
    this.#graph = new GraphView(changed, () => {
      const page = root().querySelector(".app.page");
      return page !== null && page.scrollHeight <= page.clientHeight;
    });
    this.#sources = new Sources(bench, root, changed, (subSpec) => this.#graph.point(subSpec));
    this.#classes = new ClassList(bench);
    const showFile = (name: string) => {
      this.#tab = "Spec";
      this.#sources.showFile(name);
    };
    this.#start = new Start(bench, this.#dialog, showFile, () => this.trail !== undefined);
  }

  /** `j` and `k` step through the classes, unless they are being typed. Escape leaves Enlarge. */
  press(event: KeyboardEvent): void {
    const isWithin = (selector: string) => (event.composedPath()[0] as Element).closest?.(selector);
    if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
    if (event.key === "Escape" && !this.#dialog.isOpen) this.#enlarge(false);
    const step = { j: 1, k: -1 }[event.key];
    if (step && !isWithin("input, textarea, select, .cm-editor, dialog"))
      this.bench.triage.step(step);
  }

  /** To be called after each render. */
  settle(): void {
    this.#dialog.settle();
    this.#classes.settle(this.root());
  }

  render(appearance: Appearance): TemplateResult {
    const drag = (event: DragEvent) => this.#drag(event, appearance.isReadOnly);
    const layout = appearance.layout === "framed" ? "compact framed" : appearance.layout;
    return html`<div class="app ${layout} ${this.#isDraggedOver ? "dragged" : ""}" data-theme=${appearance.theme} lang="en"
        @dragover=${drag} @dragleave=${drag} @drop=${drag}>
      <div class="frame">
        ${this.#header(appearance)}${strips(this.bench)}
        ${appearance.layout === "framed" ? this.#framed(appearance) : this.#tiled(appearance)}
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

  #enlarge(isEnlarged: boolean): void {
    this.#isEnlarged = isEnlarged;
    this.changed();
  }

  #showSpan(span: Span): void {
    this.#tab = "Spec";
    this.#sources.showSpan(span);
  }

  #header({ layout, isReadOnly, theme, setTheme }: Appearance): TemplateResult {
    const dialog = this.#dialog;
    const { bench, trail } = this;
    const flipTheme = () => setTheme(theme === "dark" ? "light" : "dark");
    const exporter = html`<button ?disabled=${!bench.checker.results} @click=${() => openExport(dialog, bench, this.#graph)}>Export</button>`;
    const help = html`<button @click=${() => openHelp(dialog)}>Help</button>`;
    if (layout !== "page")
      return html`<div class="top"><b class="brand">Rela</b><span class="grow clip muted">Checked in your browser. Nothing is uploaded.</span>${exporter}${help}</div>`;
    return html`<div class="top">
      <h1 class="brand">Rela</h1><span class="grow clip muted">See what a network change did, from your routers’ tables. Prove that nothing else moved.</span>
      <span class="actions">
        ${isReadOnly ? nothing : html`<button class="primary" @click=${() => bench.replaceBy({ spec: NO_CHANGE })}>New</button>`}
        ${trail && !isReadOnly ? html`<button @click=${() => openRecent(dialog, trail)}>Recent</button>` : nothing}
        <button @click=${() => openExamples(dialog, bench)}>Examples</button>${exporter}
        <button @click=${() => new Sharing(dialog, bench).share()}>Share</button>
        <button @click=${() => new Sharing(dialog, bench).embed()}>Embed</button>
      </span>${help}
      <button aria-label="Switch between the light and dark theme" title="Light or dark" @click=${flipTheme}>◐</button>
    </div>`;
  }

  #verdict(): TemplateResult {
    const { bench } = this;
    const { state, look } = bench.checker;
    const showError = () =>
      state.status === "refused" && state.diagnostic.span && this.#showSpan(state.diagnostic.span);
    return look && state.status === "empty"
      ? lookBanner(look, bench.inputs)
      : verdict(bench, showError);
  }

  #tiled(appearance: Appearance): TemplateResult {
    const { shown, state } = this.bench.checker;
    const results = (summary: Summary) =>
      html`<div class="results ${this.#resultClasses()}" ?inert=${state.status === "refused"}>
        <div class="triage">
          ${this.#findings(appearance, summary)}${splitter("Width of the findings", true, 62)}
          <div class="pane classes">${this.#classes.render(summary)}</div>
        </div>
        ${splitter("Height of the lists", false, 27)}
        <div class="detail ${this.bench.triage.detail ? "" : "bare"}">${this.#picture(appearance)}${splitter("Height of the graph", false, 62)}${this.#why(appearance)}</div>
      </div>`;
    return html`<div class="main">
      ${this.#verdict()}
      <div class="author">${this.#editor(appearance)}${splitter("Height of the editor", false, 70)}${this.#data(appearance)}</div>
      ${splitter("Width of the editor", true, 30)}
      ${shown ? results(shown) : this.#vacancy(appearance)}
    </div>`;
  }

  /** The verdict and the graph stay in view, whatever the height of the frame. */
  #framed(appearance: Appearance): TemplateResult {
    const { shown, state } = this.bench.checker;
    const panes: Record<string, () => unknown> = {
      ...(shown && {
        Findings: () => this.#findings(appearance, shown),
        Why: () => this.#why(appearance),
        Classes: () => html`<div class="pane classes">${this.#classes.render(shown)}</div>`,
      }),
      Spec: () => this.#editor(appearance),
      Data: () => this.#data(appearance),
    };
    const tabs = Object.keys(panes);
    const tab = tabs.includes(this.#tab) ? this.#tab : (tabs[0] ?? "");
    const isOfResults = tab !== "Spec" && tab !== "Data";
    const choose = (chosen: string) => {
      this.#tab = chosen;
      this.changed();
    };
    return html`${this.#verdict()}
      ${shown ? html`<div class="results ${this.#resultClasses()}" ?inert=${state.status === "refused"}>${this.#picture(appearance)}</div>` : this.#vacancy(appearance)}
      <div class="lower">${tabList("Panes", tabs, tab, choose)}<div class="panel ${isOfResults ? this.#resultClasses() : ""}" role="tabpanel" aria-label="${tab} pane">${panes[tab]?.()}</div></div>`;
  }

  #resultClasses(): string {
    const isCurrent =
      ["done", "empty"].includes(this.bench.checker.state.status) && !this.bench.triage.isBehind;
    return `${this.#isEnlarged && this.bench.triage.detail ? "enlarged" : ""} ${isCurrent ? "" : "outdated"}`;
  }

  #vacancy({ isReadOnly }: Appearance): TemplateResult {
    const { status } = this.bench.checker.state;
    if (status === "empty" && !isReadOnly)
      return html`<div class="results vacant">${this.#start.render()}</div>`;
    const text = {
      empty: "No paths were given.",
      running: "What the change did, the flow classes and their graphs will appear here.",
    }[status as string];
    return html`<div class="results vacant"><p class="placeholder">${text ?? "There is no result. The line above says why."}</p></div>`;
  }

  #editor({ isReadOnly }: Appearance): TemplateResult {
    return html`<div class="pane sources">${this.#sources.render(isReadOnly)}</div>`;
  }

  #data({ isReadOnly }: Appearance): TemplateResult {
    const context = { bench: this.bench, dialog: this.#dialog, isReadOnly };
    return html`<div class="pane data">${dataPane(context, () => this.#start.openPaste())}</div>`;
  }

  #findings({ isReadOnly }: Appearance, shown: Summary): TemplateResult {
    const { bench } = this;
    const { look } = bench.checker;
    if (look)
      return html`<div class="pane"><div class="bar"><h2>One snapshot</h2></div>
        <div class="scroll" role="group" aria-label="Notes" tabindex="0">${lookNotes(look)}</div></div>`;
    const context = {
      bench,
      dialog: this.#dialog,
      isReadOnly,
      showSpan: (span: Span) => this.#showSpan(span),
    };
    return html`<div class="pane"><div class="bar"><h2>${shown.outcomes.length > 0 ? "Outcomes" : "Coverage"}</h2><span class="grow"></span>${draftButton(context)}</div>
      <div class="scroll">${findings(context, shown)}</div></div>`;
  }

  #detailContext({ isReadOnly }: Appearance): DetailContext {
    return { bench: this.bench, dialog: this.#dialog, graph: this.#graph, isReadOnly };
  }

  #picture(appearance: Appearance): TemplateResult {
    const { detail } = this.bench.triage;
    if (!detail)
      return html`<div class="pane picture"><p class="placeholder">Choose a flow class to see its paths.</p></div>`;
    const enlarge = html`<button class="toggle" aria-pressed=${this.#isEnlarged} @click=${() => this.#enlarge(!this.#isEnlarged)}>Enlarge</button>`;
    return picture(this.#detailContext(appearance), detail, enlarge);
  }

  #why(appearance: Appearance): TemplateResult | typeof nothing {
    const { detail } = this.bench.triage;
    return detail ? why(this.#detailContext(appearance), detail) : nothing;
  }
}
