/** The one modal dialog, and what its contents have in common. */

import { html, nothing, type TemplateResult } from "lit";
import { createRef, ref } from "lit/directives/ref.js";
import { copy, download, mayDenyDownloads } from "./output.ts";

/** More than this is too slow in a text field. */
const MAX_SHOWN_BYTES = 2 << 20;

export class Dialog {
  #content: { title: string; body(): TemplateResult; isWide: boolean } | undefined;
  #message = "";
  readonly #element = createRef<HTMLDialogElement>();

  constructor(readonly changed: () => void) {}

  get isOpen(): boolean {
    return this.#content !== undefined;
  }

  open(title: string, body: () => TemplateResult, isWide = false): void {
    this.#content = { title, body, isWide };
    this.say("");
  }

  close(): void {
    this.#content = undefined;
    this.#element.value?.close();
    this.changed();
  }

  say(message: string): void {
    this.#message = message;
    this.changed();
  }

  /** Downloads a file. Where that may be denied, it also shows the text for copying. */
  async deliver(name: string, data: Blob): Promise<void> {
    download(name, data);
    if (!mayDenyDownloads()) return this.say(`Saved as ${name}.`);
    const text = data.size <= MAX_SHOWN_BYTES ? await data.text() : undefined;
    const advice =
      text === undefined
        ? "open Rela in a tab of its own: the file is too large to copy from here."
        : "copy the text from here.";
    this.open(
      name,
      () =>
        html`<p>If no download began, the page around Rela forbids it. Then ${advice}</p>${text === undefined ? nothing : this.copyable("Content", text, 12)}`,
    );
  }

  copyable(label: string, text: string, rows: number): TemplateResult {
    const take = async (event: Event) => {
      const field = (event.target as Element).closest(".copyable")?.querySelector("textarea");
      if (field)
        this.say(
          (await copy(field))
            ? "Copied."
            : "Copying is not allowed here. The text is selected: press Ctrl+C or ⌘C.",
        );
    };
    return html`<div class="copyable">
      <p class="spread"><b>${label}</b><button class="primary" aria-label="Copy: ${label}" ?disabled=${!text} @click=${take}>Copy</button></p>
      <textarea class="mono" readonly rows=${rows} aria-label=${label} .value=${text}></textarea></div>`;
  }

  /** To be called after each render. */
  settle(): void {
    if (this.#content && !this.#element.value?.open) this.#element.value?.showModal();
  }

  render(): TemplateResult {
    const clickBackdrop = (event: Event) => event.target === this.#element.value && this.close();
    return html`<dialog ${ref(this.#element)} class=${this.#content?.isWide ? "wide" : ""} aria-label=${this.#content?.title ?? nothing} @cancel=${() => this.close()} @click=${clickBackdrop}>
      ${
        this.#content &&
        html`<div class="sheet">
          <div class="spread"><h2>${this.#content.title}</h2><button class="quiet" aria-label="Close" @click=${() => this.close()}>✕</button></div>
          ${this.#content.body()}<p class="muted" role="status">${this.#message}</p></div>`
      }</dialog>`;
  }
}
