/** The dialog of recent workspaces, where keeping them is turned on and they are wiped. */

import { html, nothing } from "lit";
import type { RecentEntry } from "../model/recent.ts";
import type { Trail } from "../model/trail.ts";
import { bytes } from "../words.ts";
import { checkbox } from "./controls.ts";
import type { Dialog } from "./dialog.ts";

export function openRecent(dialog: Dialog, trail: Trail): void {
  const { recent } = trail;
  const wipe = async () => {
    await trail.wipe();
    if (!recent.problem)
      dialog.say("Wiped: the recent workspaces, and the text that was kept for this tab.");
  };
  const row = (entry: RecentEntry) => {
    const open = () => {
      dialog.close();
      void trail.openRecent(entry);
    };
    const time = new Date(entry.time).toLocaleString([], {
      dateStyle: "medium",
      timeStyle: "short",
    });
    return html`<button class="row" @click=${open}><b class="grow">${entry.title}</b><span class="muted">${bytes(entry.files.size)}, ${time}</span></button>`;
  };
  void recent.refresh();
  dialog.open(
    "Recent workspaces",
    () => html`
    ${checkbox("Keep my workspaces, with their network data, in this browser", recent.isOn, (isOn) => (isOn ? recent.turnOn() : wipe()))}
    <p class="muted">The last ten are kept, on this machine only and not encrypted. Without this, Rela keeps only your spec, and what you type for as long as the tab lives.</p>
    ${recent.entries.length > 0 ? html`<div>${recent.entries.map(row)}</div>` : nothing}
    ${recent.problem ? html`<p class="fail">${recent.problem}</p>` : nothing}
    <p><button @click=${wipe}>Wipe all network data</button></p>`,
  );
}
