/** The tabs of text: the spec, its RIR, and the small files that can be edited in place. */

import { html, nothing, type TemplateResult } from "lit";
import { Editor } from "../editor/editor.ts";
import type { Diagnostic, Span } from "../engine/report.ts";
import type { Workbench } from "../model/workbench.ts";
import { advice, sentence } from "../words.ts";
import { prose } from "./prose.ts";
import { tabList } from "./tabs.ts";

const MAX_FILE_TABS = 4;
/** An intent is no equation, so only the paper's statements have an RIR worth a tab. */
const HAS_RIR = /^[^/#\n]*\b(p?spec|rir)\b/m;
/** Tabs go by these, or by `file:` and a name. */
const [SPEC, RIR] = ["Spec", "RIR"];

export class Sources {
  #tab = SPEC;
  readonly #editors = new Map<string, Editor>();

  constructor(
    private readonly bench: Workbench,
    private readonly root: () => ShadowRoot,
    private readonly changed: () => void,
    /** The pointer has come to rest on an item or a branch of the spec that was checked, or has left it. */
    private readonly point: (subSpec: number | undefined) => void,
  ) {}

  showSpan(span: Span): void {
    this.#choose(SPEC);
    requestAnimationFrame(() => this.#editors.get(SPEC)?.select(span));
  }

  showFile(name: string): void {
    this.#choose(`file:${name}`);
    requestAnimationFrame(() =>
      this.#editors.get(`file:${name}`)?.select({ from: 0, to: 0, line: 1, column: 1 }),
    );
  }

  render(isReadOnly: boolean): TemplateResult {
    const { inputs, settings, checker } = this.bench;
    const files = inputs
      .filter(({ text, name, fileName }) => text !== null && name === fileName)
      .slice(0, MAX_FILE_TABS);
    const tabs = [
      SPEC,
      ...(HAS_RIR.test(settings.spec) ? [RIR] : []),
      ...new Set(files.map(({ name }) => `file:${name}`)),
    ];
    if (!tabs.includes(this.#tab)) this.#tab = SPEC;
    for (const tab of this.#editors.keys()) if (!tabs.includes(tab)) this.#editors.delete(tab);
    if (this.#tab === RIR) void checker.analyze();

    const rir = checker.info ? (checker.info.rir ?? "// The spec has an error.") : "";
    const file = files.find(({ name }) => `file:${name}` === this.#tab);
    const text =
      (file && (this.bench.drafts.get(file.name) ?? file.text)) ??
      (this.#tab === SPEC ? settings.spec : rir);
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

    const caption = (tab: string) => tab.replace(/^file:(.*\/)?/, "");
    return html`${tabList("Texts", tabs, this.#tab, (tab) => this.#choose(tab), caption)}
      <div class="editor" role="tabpanel" aria-label=${this.#tab.replace("file:", "")}>${editor.dom}</div>
      ${error ? html`<p class="note fail" role="alert">${prose(`${sentence(error.message)} ${advice(error)}`)}</p>` : nothing}`;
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
          onType: (typed) => bench.type(tab.slice(5), typed),
        });
      return new Editor(text, {
        label: SPEC,
        root,
        isSpec: true,
        onType: (spec) => bench.edit({ spec }, true),
        vocabulary: () => bench.checker.vocabulary,
        point: (subSpec) => this.point(bench.checker.results ? subSpec : undefined),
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
}
