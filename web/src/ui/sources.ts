/** The tabs of text: the spec, its RIR, and the small files that can be edited in place. */

import { html, nothing, type TemplateResult } from "lit";
import { Editor } from "../editor/editor.ts";
import type { Diagnostic, Span } from "../engine/report.ts";
import type { Workbench } from "../model/workbench.ts";
import { advice, sentence } from "../words.ts";

const MAX_FILE_TABS = 4;
const TYPING_MILLISECONDS = 300;
/** Tabs go by these, or by `file:` and a name. */
const [SPEC, RIR] = ["Spec", "RIR"];

export class Sources {
  #tab = SPEC;
  readonly #editors = new Map<string, Editor>();
  /** Typed text that the workbench has not yet taken in. */
  readonly #drafts = new Map<string, string>();

  constructor(
    private readonly bench: Workbench,
    private readonly root: () => ShadowRoot,
    private readonly changed: () => void,
  ) {}

  showSpan(span: Span): void {
    this.#choose(SPEC);
    requestAnimationFrame(() => this.#editors.get(SPEC)?.select(span));
  }

  render(isReadOnly: boolean): TemplateResult {
    const { inputs, settings, checker } = this.bench;
    const files = inputs
      .filter(({ text, name, fileName }) => text !== null && name === fileName)
      .slice(0, MAX_FILE_TABS);
    const tabs = [SPEC, RIR, ...new Set(files.map(({ name }) => `file:${name}`))];
    if (!tabs.includes(this.#tab)) this.#tab = SPEC;
    for (const tab of this.#editors.keys()) if (!tabs.includes(tab)) this.#editors.delete(tab);
    if (this.#tab === RIR) void checker.analyze();

    const rir = checker.info ? (checker.info.rir ?? "// The spec has an error.") : "";
    const file =
      this.#drafts.get(this.#tab) ?? files.find(({ name }) => `file:${name}` === this.#tab)?.text;
    const text = file ?? (this.#tab === SPEC ? settings.spec : rir);
    const editor = this.#editor(text);
    editor.show(text, isReadOnly || this.#tab === RIR);
    const diagnostics = this.#diagnostics();
    if (this.#tab === SPEC && diagnostics)
      editor.mark(
        diagnostics,
        checker.state.status === "done" ? checker.state.summary.coverage : [],
      );
    const error =
      checker.state.status === "empty"
        ? diagnostics?.find(({ severity }) => severity === "error")
        : undefined;

    const press = (event: KeyboardEvent) => {
      const step = { ArrowLeft: tabs.length - 1, ArrowRight: 1 }[event.key];
      const next = (tabs.indexOf(this.#tab) + (step ?? 0)) % tabs.length;
      if (!step) return;
      this.#choose(tabs[next] ?? SPEC);
      ((event.currentTarget as Element).children[next] as HTMLElement).focus();
    };
    const button = (tab: string) =>
      html`<button class="clip" role="tab" aria-selected=${tab === this.#tab} tabindex=${tab === this.#tab ? 0 : -1} @click=${() => this.#choose(tab)}>${tab.replace(/^file:(.*\/)?/, "")}</button>`;
    return html`<div class="bar tabs" role="tablist" aria-label="Texts" @keydown=${press}>${tabs.map(button)}</div>
      <div class="editor" role="tabpanel" aria-label=${this.#tab.replace("file:", "")}>${editor.dom}</div>
      ${error ? html`<p class="note fail" role="alert">${sentence(error.message)} ${advice(error)}</p>` : nothing}`;
  }

  #choose(tab: string): void {
    this.#tab = tab;
    this.changed();
  }

  /** Undefined while a run is on its way. The old marks then stay, and move with the text. */
  #diagnostics(): Diagnostic[] | undefined {
    const { state, info } = this.bench.checker;
    if (state.status === "done") return state.summary.warnings;
    if (state.status === "refused") return [state.diagnostic];
    if (state.status === "running") return undefined;
    return info?.spec === this.bench.settings.spec ? info.diagnostics : [];
  }

  #editor(text: string): Editor {
    const [tab, { bench }] = [this.#tab, this];
    const root = this.root();
    const create = () => {
      if (tab === RIR) return new Editor(text, { label: RIR, root, isSpec: true });
      if (tab !== SPEC)
        return new Editor(text, {
          label: tab.slice(5),
          root,
          isSpec: false,
          onType: (typed) => this.#typeFile(tab, typed),
        });
      return new Editor(text, {
        label: SPEC,
        root,
        isSpec: true,
        onType: (spec) => bench.edit({ spec }, true),
        vocabulary: () => bench.checker.vocabulary,
        explain: async () => {
          await bench.checker.analyze();
          const { info } = bench.checker;
          return info?.spec === bench.settings.spec ? info.sentences : [];
        },
      });
    };
    const editor = this.#editors.get(tab) ?? create();
    this.#editors.set(tab, editor);
    return editor;
  }

  #typeFile(tab: string, text: string): void {
    this.#drafts.set(tab, text);
    this.bench.checker.enter({ status: "running" });
    setTimeout(async () => {
      if (this.#drafts.get(tab) === text) await this.bench.rewrite(tab.slice(5), text);
      if (this.#drafts.get(tab) === text) this.#drafts.delete(tab);
    }, TYPING_MILLISECONDS);
  }
}
