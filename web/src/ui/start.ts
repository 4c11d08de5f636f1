/** The three ways to start: drop captures, paste a router's output, or type paths. */

import { html, type TemplateResult } from "lit";
import type { Side } from "../engine/report.ts";
import { memory } from "../model/memory.ts";
import { typedFile } from "../model/typed.ts";
import type { Workbench } from "../model/workbench.ts";
import { picker } from "./data.ts";
import type { Dialog } from "./dialog.ts";
import { openHelp, SAMPLE_PATHS } from "./help.ts";

const SIDES: Side[] = ["before", "after"];
const PATHS_FILE = "paths.txt";

export class Start {
  /** The text in the fields of the dialog for pasting. */
  readonly #pasted = new Map<string, string>();

  /** With `isPage`, that text outlasts a reload. */
  constructor(
    private readonly bench: Workbench,
    private readonly dialog: Dialog,
    private readonly showFile: (name: string) => void,
    private readonly isPage: () => boolean,
  ) {}

  render(): TemplateResult {
    return html`<div class="start">
      <div><h2>Drop captures</h2>
        <p>A folder of each router’s <code>show ip route</code> from before the change, and one from after. Batfish’s and SuzieQ’s exports work too.</p>
        <p class="wrap">${picker("Choose captures", "folder", this.bench)}<button class="link" @click=${() => openHelp(this.dialog)}>What to capture</button></p></div>
      <div><h2>Paste output</h2>
        <p>Copy a router’s table from your terminal. One snapshot is enough to look around.</p>
        <p><button @click=${() => this.openPaste()}>Paste a router’s output</button></p></div>
      <div><h2>Type paths</h2>
        <p>A few paths from a ticket, such as <code>edge1 > core1 > dc1</code>, before and after.</p>
        <p><button @click=${() => this.#typePaths()}>Type paths</button></p></div>
    </div>`;
  }

  openPaste(): void {
    const type = (field: string) => (event: Event) =>
      this.#set(field, (event.target as HTMLInputElement).value);
    this.dialog.open("Paste a router’s output", () => {
      const isEmpty = SIDES.every((side) => !this.#get(side).trim());
      return html`<p>Paste whole tables, with the prompt and the command if you have them. A field may hold several routers.</p>
        ${SIDES.map((side) => html`<label><b>From ${side} the change</b><textarea class="mono" rows="7" wrap="off" spellcheck="false" .value=${this.#get(side)} @input=${type(side)}></textarea></label>`)}
        <p class="spread"><label class="choice">Router’s name <input type="text" placeholder="if it has no prompt" .value=${this.#get("name")} @input=${type("name")} /></label>
          <button class="primary" ?disabled=${isEmpty} @click=${() => this.#takePasted()}>Read it</button></p>`;
    });
  }

  #get(field: string): string {
    return this.#pasted.get(field) ?? (this.isPage() ? memory.pasted(field) : "");
  }

  #set(field: string, text: string): void {
    this.#pasted.set(field, text);
    if (this.isPage()) memory.savePasted(field, text);
    this.dialog.changed();
  }

  #takePasted(): void {
    const sides = SIDES.filter((side) => this.#get(side).trim());
    const taken = new Set(this.bench.inputs.map(({ name }) => name));
    let serial = 1;
    while (sides.some((side) => taken.has(`${side}/router${serial}.log`))) serial++;
    const stem = this.#get("name").trim().replaceAll(/[/\\]/g, "-") || `router${serial}`;
    const files = sides.map((side) => {
      const name = `${side}/${stem}.log`;
      return { name, file: typedFile(name, this.#get(side)) };
    });
    for (const field of [...SIDES, "name"]) this.#set(field, "");
    this.dialog.close();
    void this.bench.load(files, "added");
  }

  async #typePaths(): Promise<void> {
    const file = typedFile(PATHS_FILE, SAMPLE_PATHS);
    await this.bench.load([{ name: PATHS_FILE, file }], "dropped");
    this.showFile(PATHS_FILE);
  }
}
