/** A CodeMirror editor, for the spec, its RIR, or a small file. */

import {
  acceptCompletion,
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import {
  Annotation,
  Compartment,
  EditorState,
  type Extension,
  type StateEffect,
} from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import type { Sentence, Vocabulary } from "../engine/protocol.ts";
import type { Coverage, Diagnostic, Span } from "../engine/report.ts";
import { complete } from "./completion.ts";
import { counts, setCounts } from "./counts.ts";
import { specLanguage } from "./language.ts";
import { sentences, worded } from "./sentences.ts";

export interface EditorOptions {
  label: string;
  root: ShadowRoot;
  isSpec: boolean;
  onType?: (text: string) => void;
  vocabulary?: () => Vocabulary;
  /** Analyses the text on show. */
  explain?: () => Promise<Sentence[]>;
  /** Told which of those sentences is on show. */
  point?: (position: number | undefined) => void;
}

/** Marks a change that the user did not type. */
const given = Annotation.define<true>();

export class Editor {
  readonly #view: EditorView;
  readonly #access = new Compartment();
  #isReadOnly = false;
  /** As it was given, which may have other line ends than the editor's. */
  #text: string;
  #marked = "";
  #codes: string[] = [];

  constructor(
    text: string,
    { label, root, isSpec, onType, vocabulary, explain, point }: EditorOptions,
  ) {
    this.#text = text;
    const typed = EditorView.updateListener.of(({ docChanged, transactions, state }) => {
      if (!docChanged || transactions.some((transaction) => transaction.annotation(given))) return;
      this.#text = state.doc.toString();
      onType?.(this.#text);
    });
    const completion: Extension = vocabulary
      ? [
          autocompletion({
            override: [(context) => complete(context, vocabulary(), this.#codes)],
            icons: false,
          }),
          closeBrackets(),
        ]
      : [];
    const extensions = [
      lineNumbers(),
      history(),
      isSpec ? [specLanguage, bracketMatching(), counts, EditorView.lineWrapping] : [],
      completion,
      explain
        ? sentences(
            async () => (await explain()).map(({ span, text }) => ({ ...this.#range(span), text })),
            (position) => point?.(position),
          )
        : [],
      // Tab otherwise leaves the editor, so that the keyboard is never trapped in it.
      keymap.of([
        { key: "Tab", run: acceptCompletion },
        ...closeBracketsKeymap,
        ...defaultKeymap,
        ...historyKeymap,
      ]),
      EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
      // A dropped file is for the verifier, not to be pasted in.
      EditorView.domEventHandlers({ drop: (event) => event.dataTransfer?.types.includes("Files") }),
      this.#access.of([]),
      typed,
    ];
    this.#view = new EditorView({ doc: text, extensions, root });
  }

  get dom(): HTMLElement {
    return this.#view.dom;
  }

  /** Replaces what differs, as one step that Undo takes back. */
  show(text: string, isReadOnly: boolean): void {
    if (isReadOnly !== this.#isReadOnly)
      this.#view.dispatch({
        effects: this.#access.reconfigure(EditorState.readOnly.of(isReadOnly)),
      });
    this.#isReadOnly = isReadOnly;
    if (text === this.#text) return;
    const [old, fresh] = [this.#view.state.doc.toString(), text.replace(/\r\n?/g, "\n")];
    const from = fresh.startsWith(old.trimEnd()) ? old.trimEnd().length : 0;
    this.#text = text;
    this.#marked = "";
    const effects: StateEffect<unknown>[] = [setCounts.of([])];
    if (from > 0) effects.push(EditorView.scrollIntoView(from, { y: "nearest" }));
    this.#view.dispatch({
      changes: { from, to: old.length, insert: fresh.slice(from) },
      annotations: [given.of(true), isolateHistory.of("full")],
      effects,
    });
    if (from === 0) this.#view.scrollDOM.scrollTop = 0;
  }

  /** Their spans must be of the text on show. */
  mark(diagnostics: Diagnostic[], coverage: Coverage[]): void {
    const marked = JSON.stringify([diagnostics, coverage]);
    if (marked === this.#marked) return;
    this.#marked = marked;
    const warnings = diagnostics.filter(({ severity }) => severity === "warning");
    // A spec has errors while it is typed, and then no warnings are known.
    if (warnings.length > 0) this.#codes = warnings.map(({ code }) => code);
    const placed = diagnostics.flatMap(({ span, severity, message: cause, help }) => {
      const message = help ? `${cause}\n${help}` : cause;
      const renderMessage = () => worded(message, "");
      return span ? [{ ...this.#range(span), severity, message, renderMessage }] : [];
    });
    this.#view.dispatch(setDiagnostics(this.#view.state, placed), {
      effects: setCounts.of(coverage),
    });
  }

  select(span: Span): void {
    const { from, to } = this.#range(span);
    this.#view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.#view.focus();
  }

  /** The editor counts a CRLF as one. */
  #range({ from, to }: Span): { from: number; to: number } {
    const place = (offset: number) =>
      Math.min(
        this.#text.slice(0, offset).replaceAll("\r\n", "\n").length,
        this.#view.state.doc.length,
      );
    return { from: place(from), to: place(to) };
  }
}
