/** The Share and Embed dialogs. Network data goes in only when the user asks for it. */

import { html, nothing, type TemplateResult } from "lit";
import type { Workbench } from "../model/workbench.ts";
import { CHAT_LENGTH, encodeLink, MAX_UNPACKED_BYTES } from "../share/link.ts";
import { type EmbedOptions, iframeSnippet, scriptSnippet } from "../share/snippets.ts";
import { serialize, storeFiles, type Workspace } from "../share/workspace.ts";
import { bytes, counted, number, sentence } from "../words.ts";
import { checkbox, select } from "./controls.ts";
import type { Dialog } from "./dialog.ts";

type Scope = "spec" | "class" | "all";

const pageAddress = (): string => location.href.replace(/[?#].*/, "");

export class Sharing {
  #scope: Scope = "spec";
  #made: { workspace: Workspace; fragment: string } | undefined;
  #error = "";
  readonly #options: EmbedOptions = { theme: "auto", readonly: false };

  constructor(
    private readonly dialog: Dialog,
    private readonly bench: Workbench,
  ) {
    void this.#choose("spec");
  }

  share(): void {
    this.dialog.open("Share", () => {
      const link = this.#made ? `${pageAddress()}#${this.#made.fragment}` : "";
      const length = html`<p class="note"><b class="inconclusive">⚠</b> At ${number(link.length)} characters, this link is too long for many chat tools. A workspace file is safer.</p>`;
      return html`${this.#contents()}${this.dialog.copyable("Link", link, 3)}${link.length > CHAT_LENGTH ? length : nothing}
        <p class="spread"><span class="muted">All of it is in the link itself. No server sees or keeps it.</span>
          <button @click=${() => this.#save()}>Save as a workspace file</button></p>`;
    });
  }

  embed(): void {
    const set = (change: Partial<EmbedOptions>) => {
      Object.assign(this.#options, change);
      this.dialog.changed();
    };
    this.dialog.open("Embed", () => {
      const [made, options] = [this.#made, this.#options];
      const themes = ["auto", "light", "dark"].map((theme) => [theme, theme] as const);
      return html`${this.#contents()}
        <p class="wrap"><label class="choice">Theme ${select("Theme", options.theme, themes, (theme) => set({ theme: theme as EmbedOptions["theme"] }))}</label>
          ${checkbox("Read-only", options.readonly, (readonly) => set({ readonly }))}</p>
        ${this.dialog.copyable("As an iframe, which most wikis take", made ? iframeSnippet(pageAddress(), made.fragment, options) : "", 3)}
        ${this.dialog.copyable("As a script, for pages that allow one", made ? scriptSnippet(pageAddress(), made.workspace, made.fragment, options) : "", 3)}
        ${/^(file:|https?:\/\/(localhost|127\.))/.test(pageAddress()) ? html`<p class="note"><b class="inconclusive">⚠</b> This address works only on your machine. Put Rela’s two files on a server that your readers can reach, and embed from there.</p>` : nothing}`;
    });
  }

  #contents(): TemplateResult {
    const { example, inputs, triage, checker } = this.bench;
    const option = (scope: Scope, label: string, isReady: unknown) => html`<label class="choice">
      <input type="radio" name="scope" .checked=${scope === this.#scope} ?disabled=${!isReady} @change=${() => this.#choose(scope)} />${label}</label>`;
    const size = bytes(inputs.reduce((sum, input) => sum + input.size, 0));
    const files = this.#made?.workspace.files?.map(({ name }) => name) ?? [];
    const data =
      this.#scope === "spec"
        ? "No paths and no locations, beyond what the spec names."
        : html`<b>It holds network data:</b> ${files.slice(0, 6).join(", ")}${files.length > 6 ? ", …" : ""}.`;
    return html`<fieldset><legend>Include</legend>
        ${option("spec", example ? "The spec, its settings and the choice of example" : "The spec and its settings only", true)}
        ${option("class", "Also the selected flow class, with the locations that it needs", checker.results && triage.detail && triage.detail.status !== "undecided")}
        ${option("all", `Also all the data (${counted(inputs.length, "file")}, ${size})`, inputs.length > 0 && !example)}
      </fieldset>
      <p class=${this.#error ? "fail" : ""} role="status">${this.#error || (this.#made ? data : "Packing…")}</p>`;
  }

  async #workspace(room?: number): Promise<Workspace> {
    const { settings, inputs, triage, checker, workspace, excerpt } = this.bench;
    const view = triage.detail && { filter: triage.filter, position: triage.position };
    if (this.#scope === "all")
      return { ...settings, excerpt, view, files: await storeFiles(inputs, room) };
    // A filter may hold an address, which is network data unless it is an example's.
    if (this.#scope === "spec") return workspace.example ? { ...workspace, view } : workspace;
    const { state } = checker;
    if (!triage.detail || state.status !== "done") throw new Error("No flow class is selected.");
    const { verdict, classes, caveats } = state.summary;
    // The locations that are cut out already have the chosen column as their groups.
    return {
      ...settings,
      groupBy: undefined,
      excerpt: excerpt ?? {
        verdict,
        total: classes.total,
        failed: classes.failed,
        caveats,
      },
      files: await state.results.ask({ kind: "extract", at: triage.detail.ref }),
    };
  }

  async #choose(scope: Scope): Promise<void> {
    this.#scope = scope;
    this.#made = undefined;
    this.#error = "";
    this.dialog.say("");
    try {
      const workspace = await this.#workspace(MAX_UNPACKED_BYTES / 8);
      const fragment = await encodeLink(workspace);
      if (scope === this.#scope) this.#made = { workspace, fragment };
    } catch (error) {
      if (scope === this.#scope)
        this.#error =
          scope === "all"
            ? "The data is too much for a link. Share it as a workspace file instead."
            : sentence((error as Error).message);
    }
    this.dialog.changed();
  }

  async #save(): Promise<void> {
    this.dialog.say("Packing…");
    try {
      await this.dialog.deliver(
        "rela-workspace.json",
        new Blob([serialize(await this.#workspace())], { type: "application/json" }),
      );
    } catch (error) {
      this.dialog.say(sentence((error as Error).message));
    }
  }
}
